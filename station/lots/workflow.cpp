#include "station/lots/workflow.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "db/hinted_error.hpp"
#include "db/ids.hpp"
#include "db/lots/history.hpp"
#include "db/names.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/lots/planning.hpp"
#include "station/lots/suppliers.hpp"
#include "station/parts/catalogue.hpp"

namespace station {
namespace {

using db::Disposition;
using specs::LotDecision;

/// The date, and four characters that keep two stations from choosing the same name: "L260301-7F3A".
std::string made_up_name() {
    std::string date = db::local_date_text(db::now()).substr(2);
    std::erase(date, '-');
    return fmt::format("L{}-{:04X}", date, db::random_number() % 0x10000);
}

std::string free_name(db::Database& database, std::string_view typed) {
    std::string name = db::clean_code(typed, tr("The lot's name"));
    if (name.empty()) {
        do {
            name = made_up_name();
        } while (db::find_lot(database, name));
    } else if (const std::optional<db::Lot> lot = db::find_lot(database, name)) {
        throw specs::Error(tr("There is already a lot {}, of {} from {}, opened on {}. Choose another name.", lot->name,
                              lot->part, lot->supplier, db::local_date_text(lot->time)));
    }
    return name;
}

db::Lot planned_lot(db::Database& database, const LotRequest& request, const db::Spec& spec) {
    const specs::Sampling& sampling = spec.part.sampling;
    db::Lot lot{.name = free_name(database, request.name),
                .supplier = supplier_for_lot(database, {request.supplier, spec.part.number, request.simulated},
                                             request.new_supplier),
                .part = spec.part.number,
                .revision = spec.revision.id,
                .quantity = request.quantity,
                .order_number = db::clean_code(request.order_number, tr("The order number")),
                .date_code = db::clean_code(request.date_code, tr("The date code")),
                .packing = request.packing ? request.packing : spec.part.packing,
                .simulated = request.simulated,
                .full_inspection = request.full_inspection,
                .level = sampling.level,
                .draw_seed = db::random_number(),
                .by_eye = request.by_eye,
                .opened_by = db::clean_name(request.opened_by, tr("The operator's name"))};
    if (lot.packing && (lot.packing->units_per_box < 1 || lot.packing->boxes_per_carton < 1)) {
        throw specs::Error(tr("A box holds at least one unit, and a carton at least one box."));
    }
    if (!request.resubmits.empty()) {
        const db::Lot earlier = db::load_lot(database, request.resubmits);
        require_resubmission(database, earlier, lot);
        lot.first_submission = earlier.first_submission.empty() ? earlier.id : earlier.first_submission;
    }
    plan_by_history(database, lot, sampling);
    return lot;
}

/// With a referral, the engineer's disposition is the decision too.
db::Closure closure_for(const db::LotStatus& status, Disposition disposition) {
    db::Closure closure{.tally = status.tally,
                        .units_tested = status.units_tested,
                        .first_pass_units = status.first_pass_units,
                        .disposition = disposition,
                        .decided = db::time_of_decision(status)};
    std::vector<db::Referral> referrals = status.referrals;
    if (status.is_referred()) {
        for (const db::Referral& referral : referrals) {
            closure.referral = specs::sentences({closure.referral, referral.text});
        }
    } else {
        std::erase_if(referrals, [](const db::Referral& referral) { return !referral.had_rejected; });
    }
    if (disposition != Disposition::cancel) {
        closure.tally = db::with_referrals_decided(
            closure.tally, referrals, disposition == Disposition::accept ? LotDecision::accept : LotDecision::reject);
    }
    return closure;
}

db::LotStatus close(db::Database& database, std::string_view name_or_id, Disposition disposition, std::string_view who,
                    const db::Remark& reason, const Engineer* engineer) {
    db::Transaction transaction(database);
    const db::LotStatus status = db::lot_status(database, name_or_id);
    require_open(status.lot);
    const std::vector<DispositionRule> rules = allowed_dispositions(status);
    const auto rule = std::ranges::find(rules, disposition, &DispositionRule::disposition);
    if (rule == rules.end()) {
        std::vector<Disposition> allowed(rules.size());
        std::ranges::transform(rules, allowed.begin(), &DispositionRule::disposition);
        throw specs::Error(tr("Lot {} cannot be closed with \"{}\". {} It can be closed with {}.", status.lot.name,
                              short_label_of(disposition), describe(status), db::list_of(allowed)));
    }
    const Text why = db::clean_reason(reason, tr("The reason"));
    if ((rule->needs_reason && why.empty()) || (rule->needs_engineer && engineer == nullptr)) {
        const Phrase refusal = rule->needs_engineer
                                   ? phrase("Closing lot {} with \"{}\" needs an engineer and a reason. {}")
                                   : phrase("Closing lot {} with \"{}\" needs a reason. {}");
        throw specs::Error(refusal.with(status.lot.name, short_label_of(disposition), describe(status)));
    }
    if (engineer != nullptr) {
        engineer->log(database, disposition == Disposition::concession ? "concession" : "close_lot", status.lot.name,
                      tr("{}: {}", label_of(disposition), why));
    }
    db::Closure closure = closure_for(status, disposition);
    closure.who = db::required_name(who, tr("The operator's name"));
    closure.reason = why;
    std::vector<std::string> failed_serials;
    for (const db::Unit* unit : status.failed_units()) {
        failed_serials.push_back(unit->serial);
    }
    db::add_closure(database, status.lot, std::move(closure), failed_serials);
    transaction.commit();
    return db::lot_status(database, status.lot);
}

}  // namespace

db::Lot preview_lot(db::Database& database, const LotRequest& request) {
    return planned_lot(database, request, find_part(database, request.part).spec);
}

db::Lot open_lot(db::Database& database, const LotRequest& request) {
    db::Transaction transaction(database);
    db::Lot lot = planned_lot(database, request, current_spec(database, request.part));
    db::add_lot(database, lot);
    db::publish_standings(database, {.supplier = lot.supplier, .part = lot.part, .simulated = lot.simulated});
    transaction.commit();
    return lot;
}

void require_open(const db::Lot& lot) {
    if (lot.closure) {
        throw specs::Error(
            tr("Lot {} was closed on {} ({}) and takes nothing more. Open a new lot; one that came back is a "
               "resubmission.",
               lot.name, db::local_date_text(lot.closure->time), label_of(lot.closure->disposition)));
    }
    if (lot.remote) {
        throw specs::Error(
            tr("Lot {} is being worked at the station {}, and can be changed only there.", lot.name, lot.station));
    }
}

db::Lot lot_for_testing(db::Database& database, std::string_view name_or_id, std::string_view part, bool simulated) {
    db::Lot lot = db::load_lot(database, name_or_id);
    require_open(lot);
    if (!part.empty() && !specs::same_name(part, lot.part)) {
        throw specs::Error(
            tr("Lot {} is of {}, not {}. Check the part and the lot.", lot.name, lot.part, specs::in_quotes(part)));
    }
    if (lot.simulated && !simulated) {
        throw specs::Error(tr("Lot {} is simulated, and takes no real result. Open a real lot.", lot.name));
    }
    if (simulated && !lot.simulated) {
        throw db::HintedError(tr("Lot {} is real, and takes no simulated result. Open a simulated lot.", lot.name),
                              "`lcdqc lot open --sim` opens one.");
    }
    return lot;
}

bool has_had_failures(const db::LotStatus& status) {
    return std::ranges::any_of(status.units, [](const db::Unit& unit) { return !unit.outcome.has_failed_as.empty(); });
}

std::vector<DispositionRule> allowed_dispositions(const db::LotStatus& status) {
    if (status.lot.closure || status.lot.remote) {
        return {};
    }
    const DispositionRule concession{Disposition::concession, true, true};
    if (status.is_referred()) {
        const Disposition last = status.tally.remaining == 0 ? Disposition::accept : Disposition::cancel;
        return {{Disposition::return_to_supplier, true, true},
                {Disposition::sort, true, true},
                concession,
                {last, true, true}};
    }
    switch (status.tally.decision) {
        case LotDecision::accept:
            return {{Disposition::accept}, {Disposition::return_to_supplier, true}, {Disposition::sort, true}};
        case LotDecision::reject:
            return {{Disposition::return_to_supplier}, {Disposition::sort}, concession};
        case LotDecision::undecided:
            break;
    }
    // Cancelling a lot that is going badly, to draw again, would defeat the plan.
    return {{Disposition::cancel, true, has_had_failures(status)},
            {Disposition::return_to_supplier, true},
            {Disposition::sort, true},
            concession};
}

db::LotStatus close_lot(db::Database& database, std::string_view name_or_id, Disposition disposition,
                        std::string_view who, const db::Remark& reason) {
    return close(database, name_or_id, disposition, who, reason, nullptr);
}

db::LotStatus close_lot(db::Database& database, std::string_view name_or_id, Disposition disposition,
                        const Engineer& by, const db::Remark& reason) {
    return close(database, name_or_id, disposition, by.name(), reason, &by);
}

}  // namespace station
