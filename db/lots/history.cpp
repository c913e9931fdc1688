#include "db/lots/history.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "db/ids.hpp"
#include "db/names.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"

namespace db {
namespace {

using specs::Severity;
using Kind = specs::SwitchingEvent::Kind;

const std::string of_source = "supplier_key = ?1 AND part = ?2 AND simulated = ?3";

std::vector<Value> values_of(const Source& source) {
    return {name_key(source.supplier), source.part, source.simulated};
}

/// The standard heeds original inspection by sampling. A class whose sample was cut short, when the other class lost
/// the lot, was neither accepted nor rejected.
bool counts_for_switching(const Lot& lot, Severity severity) {
    return lot.is_closed_original() && !lot.full_inspection &&
           lot.closure->tally.of(severity).decision != specs::LotDecision::undecided;
}

std::vector<specs::SwitchingEvent> events_of(const History& history, Severity severity) {
    std::vector<specs::SwitchingEvent> events;
    auto act = history.acts.begin();
    const auto add_acts_before = [&](Time time) {
        for (; act != history.acts.end() && act->time < time; ++act) {
            if (act->severity == severity) {
                events.push_back({act->kind, act->who});
            }
        }
    };
    for (const Lot& lot : history.lots) {
        add_acts_before(lot.closure->time);
        if (counts_for_switching(lot, severity)) {
            const specs::ClassTally& tally = lot.closure->tally.of(severity);
            const specs::Plan& plan = lot.plan.of(severity);
            events.push_back({Kind::lot, lot.name, tally.inspected, tally.defectives, plan.ac, plan.re});
        }
    }
    add_acts_before(Time::max());
    return events;
}

}  // namespace

std::string_view name_of(Kind kind) {
    constexpr std::array names{"lot", "approve_reduced", "restore_normal", "corrective_action"};
    return names.at(static_cast<std::size_t>(kind));
}

Time next_time_in_history(Database& database, const Source& source) {
    Query row(database.connection(),
              "SELECT max(recorded_at) AS latest FROM (SELECT c.recorded_at FROM lots JOIN lot_closures c USING (id) "
              "WHERE " +
                  of_source + " UNION ALL SELECT recorded_at FROM switching_acts WHERE " + of_source + ")",
              values_of(source));
    row.next();
    return row.is_null("latest") ? now() : std::max(now(), row.time("latest") + std::chrono::milliseconds(1));
}

void add_switching_act(Database& database, const Source& source, const SwitchingAct& act) {
    Transaction transaction(database);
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
            {"recorded_at", next_time_in_history(database, source)}});
    transaction.commit();
}

History history_of(Database& database, const Source& source, const specs::Sampling& sampling) {
    required_name(source.supplier, "The supplier");
    required_code(source.part, "The part number");
    const Transaction one_state(database, Transaction::Mode::read);
    History history;
    history.lots = find_lots(
        database, {.supplier = source.supplier, .part = source.part, .open = false, .simulated = source.simulated},
        no_limit);
    std::sort(history.lots.begin(), history.lots.end(), [](const Lot& a, const Lot& b) {
        return std::tie(a.closure->time, a.id) < std::tie(b.closure->time, b.id);
    });
    const auto act_in = [](const Query& row) {
        for (const Kind kind : {Kind::approve_reduced, Kind::restore_normal, Kind::corrective_action}) {
            if (name_of(kind) == row.text("act")) {
                return kind;
            }
        }
        throw specs::Error("The database holds an unknown switching act. Run `lcdqc db check`.");
    };
    for (Query row(database.connection(),
                   "SELECT * FROM switching_acts WHERE " + of_source + " ORDER BY recorded_at, id", values_of(source));
         row.next();) {
        history.acts.push_back({act_in(row), row.named<Severity>("class", {Severity::major, Severity::minor}),
                                row.text("who"), row.text("reason"), row.text("station"), row.time("recorded_at")});
    }
    history.major = specs::switching_state(sampling.major_aql, events_of(history, Severity::major));
    history.minor = specs::switching_state(sampling.minor_aql, events_of(history, Severity::minor));
    return history;
}

}  // namespace db
