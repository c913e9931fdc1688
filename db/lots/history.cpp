#include "db/lots/history.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "db/ids.hpp"
#include "db/lots/lot_rows.hpp"
#include "db/lots/status.hpp"
#include "db/lots/suppliers.hpp"
#include "db/names.hpp"
#include "db/sqlite/ledger.hpp"

namespace db {
namespace {

using specs::LotDecision;
using specs::Severity;
using Kind = specs::SwitchingEvent::Kind;

/// How a lot counts, and from when.
struct Standing {
    specs::LotTally tally;
    Time decided;
    const Lot* lot = nullptr;
    std::int64_t events = 0;  ///< the tests, amendments and corrections that it rests on
};

Standing published_standing(Database& database, const Lot& lot) {
    Query row(database.connection(),
              "SELECT * FROM lot_standings WHERE lot = ? ORDER BY recorded_at DESC, id DESC LIMIT 1", {lot.id});
    return row.next() ? Standing{read_tally(row), row.time("decided_at"), &lot, row.integer("events")}
                      : Standing{.lot = &lot};
}

/// How an open lot counts. The published standing serves for another station's lot, and for one with no newer record.
Standing open_standing(Database& database, const Lot& lot) {
    const Standing published = published_standing(database, lot);
    const std::int64_t events = std::ssize(lot.changes) + database.connection().integer(
                                                              "SELECT count(*) + sum((SELECT count(*) FROM amendments "
                                                              "WHERE result = results.id)) FROM results WHERE lot = ?",
                                                              {lot.id});
    if (lot.remote || events == published.events) {
        return published;
    }
    LotStatus status = status_if_open(database, lot);
    // An operator who takes a failure back does not take the rejection out of the history.
    std::erase_if(status.referrals, [](const Referral& referral) { return !referral.had_rejected; });
    return {with_referrals_decided(status.tally, status.referrals, LotDecision::reject), time_of_decision(status), &lot,
            events};
}

/// Switching counts only first submissions that were sampled, under a standard that has switching rules.
bool is_heeded(const Lot& lot) {
    return lot.first_submission.empty() && !lot.full_inspection && has_levels(lot.standard) &&
           !(lot.closure && lot.closure->disposition == Disposition::cancel);
}

std::vector<specs::SwitchingEvent> events_of(const std::vector<Standing>& standings,
                                             const std::vector<SwitchingAct>& acts, Severity severity) {
    std::vector<specs::SwitchingEvent> events;
    events.reserve(standings.size() + acts.size());
    auto act = acts.begin();
    const auto add_acts_before = [&](Time time) {
        for (; act != acts.end() && act->time < time; ++act) {
            if (act->severity == severity) {
                events.push_back({act->kind, act->who});
            }
        }
    };
    for (const auto& [tally, decided, lot, counted_events] : standings) {
        add_acts_before(decided);
        const specs::ClassTally& of_class = tally.of(severity);
        // A rejection that neither sampled class accounts for was for a critical defect, and counts as a major one.
        const bool for_critical = tally.critical_defectives > 0 || (tally.decision == LotDecision::reject &&
                                                                    tally.minor.decision != LotDecision::reject);
        const bool lost = of_class.decision == LotDecision::reject || (severity == Severity::major && for_critical);
        // A class whose sample was cut short, when the other lost the lot, was neither accepted nor rejected.
        if (lost || of_class.decision == LotDecision::accept) {
            const specs::Plan& plan = lot->plan.of(severity);
            events.push_back({Kind::lot, lot->name, of_class.inspected, of_class.defectives, plan.ac, plan.re,
                              lot->sampling(severity).strictness, lost});
        }
    }
    add_acts_before(Time::max());
    return events;
}

std::vector<SwitchingAct> acts_of(Database& database, const SupplierList& list, const Source& source) {
    const auto act_in = [](const Query& row) {
        for (const Kind kind : {Kind::approve_reduced, Kind::restore_normal, Kind::corrective_action}) {
            if (name_of(kind) == row.text("act")) {
                return kind;
            }
        }
        throw specs::Error(tr("The database holds an unknown switching act. Run `lcdqc db check`."));
    };
    std::vector<SwitchingAct> acts;
    for (Query row(database.connection(),
                   "SELECT * FROM switching_acts WHERE part = ? AND simulated = ? AND id NOT IN left_out ORDER BY "
                   "recorded_at, id",
                   {source.part, source.simulated});
         row.next();) {
        if (const Supplier* supplier = list.find(row.text("supplier"));
            supplier != nullptr && supplier == list.find(source.supplier)) {
            acts.push_back({act_in(row), row.named<Severity>("class", {Severity::major, Severity::minor}),
                            row.text("who"), row.text("reason"), row.text("station"), row.time("recorded_at")});
        }
    }
    return acts;
}

}  // namespace

std::string_view name_of(Kind kind) {
    constexpr std::array names{"lot", "approve_reduced", "restore_normal", "corrective_action"};
    return names.at(static_cast<std::size_t>(kind));
}

Text label_of(Kind kind) {
    constexpr std::array labels{phrase_in("switching act", "lot"), phrase_in("switching act", "approve reduced"),
                                phrase_in("switching act", "restore normal"),
                                phrase_in("switching act", "corrective action")};
    return labels.at(static_cast<std::size_t>(kind));
}

void add_switching_act(Database& database, const Source& source, const SwitchingAct& act) {
    append(database.connection(), "switching_acts",
           {{"id", new_id()},
            {"supplier", source.supplier},
            {"supplier_key", name_key(source.supplier)},
            {"part", source.part},
            {"simulated", source.simulated},
            {"class", name_of(act.severity)},
            {"act", name_of(act.kind)},
            {"who", act.who},
            {"reason", act.reason},
            {"station", database.station()},
            {"recorded_at", act.time}});
}

History history_of(Database& database, const Source& source, const specs::Sampling& sampling) {
    required_name(source.supplier, tr("The supplier"));
    required_code(source.part, tr("The part number"));
    const Transaction one_state(database, Transaction::Mode::read);
    const SupplierList list(database);
    const Supplier* supplier = list.find(source.supplier);
    History history{.acts = acts_of(database, list, source),
                    .standard = supplier != nullptr && supplier->standard ? *supplier->standard : sampling.standard};
    std::vector<Lot> lots = find_lots(
        database, {.supplier = source.supplier, .part = source.part, .simulated = source.simulated}, no_limit);
    std::vector<Standing> standings;
    for (const Lot& lot : lots) {
        if (!is_heeded(lot)) {
            continue;
        }
        if (lot.closure) {
            standings.push_back({lot.closure->tally, lot.closure->decided.value_or(lot.closure->time), &lot});
        } else if (const Standing open = open_standing(database, lot); open.tally.decision != LotDecision::undecided) {
            standings.push_back(open);
            history.decided_open_lots.push_back(lot);
        }
    }
    std::ranges::sort(standings, {}, [](const Standing& one) { return std::tie(one.decided, one.lot->id); });
    history.major = specs::switching_state(sampling.major_aql, events_of(standings, history.acts, Severity::major),
                                           history.standard);
    history.minor = specs::switching_state(sampling.minor_aql, events_of(standings, history.acts, Severity::minor),
                                           history.standard);
    history.reached = std::max(standings.empty() ? Time() : standings.back().decided,
                               history.acts.empty() ? Time() : history.acts.back().time);

    std::vector<Lot*> closed;
    for (Lot& lot : lots) {
        if (lot.closure) {
            closed.push_back(&lot);
        }
    }
    std::ranges::reverse(closed);
    std::ranges::stable_sort(closed, {}, [](const Lot* lot) { return lot->closure->time; });
    history.lots.reserve(closed.size());
    for (Lot* lot : closed) {
        history.lots.push_back(std::move(*lot));
    }
    return history;
}

void publish_standings(Database& database, LotFilter filter) {
    filter.open = true;
    for (const Lot& lot : find_lots(database, filter, no_limit)) {
        if (lot.remote || !is_heeded(lot)) {
            continue;
        }
        const Standing standing = open_standing(database, lot);
        const Standing published = published_standing(database, lot);
        if (standing.events != published.events &&
            (standing.tally.decision != LotDecision::undecided || published.tally.decision != LotDecision::undecided)) {
            Connection& connection = database.connection();
            append(connection, "lot_standings",
                   joined_rows(
                       tally_row(standing.tally),
                       {{"id", new_id()},
                        {"lot", lot.id},
                        {"decided_at", standing.decided},
                        {"events", standing.events},
                        {"recorded_at",
                         time_after(connection, "SELECT max(recorded_at) AS latest FROM lot_standings WHERE lot = ?",
                                    {lot.id})}}));
        }
    }
}

}  // namespace db
