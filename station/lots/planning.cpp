#include "station/lots/planning.hpp"

#include <algorithm>

#include "db/hinted_error.hpp"
#include "db/lots/history.hpp"
#include "db/lots/suppliers.hpp"
#include "specs/support/strings.hpp"

namespace station {
namespace {

db::ClassSampling sampling_of(const db::Lot& lot, specs::Severity severity, double aql,
                              const specs::SwitchingState& state) {
    if (lot.full_inspection) {
        return {aql, specs::Strictness::normal, tr("Every unit is inspected.")};
    }
    if (state.discontinued) {
        throw db::HintedError(
            tr("Sampling of {} from {} is discontinued for {} defects. {} An engineer must record the supplier's "
               "corrective action; until then, only 100 % inspection is possible.",
               lot.part, lot.supplier, label_of(severity), state.reason),
            "`lcdqc lot corrective-action` records it.");
    }
    if (state.strictness == specs::Strictness::reduced && !lot.first_submission.empty()) {
        return {aql, specs::Strictness::normal, tr("Normal: a resubmitted lot is never inspected on reduced.")};
    }
    return {aql, state.strictness, state.reason};
}

}  // namespace

void plan_by_history(db::Database& database, db::Lot& lot, const specs::Sampling& sampling) {
    const db::History history = db::history_of(database, {lot.supplier, lot.part, lot.simulated}, sampling);
    lot.standard = history.standard;
    lot.history_reached = history.next_time();
    lot.major = sampling_of(lot, specs::Severity::major, sampling.major_aql, history.major);
    lot.minor = sampling_of(lot, specs::Severity::minor, sampling.minor_aql, history.minor);
    plan_for_quantity(lot, sampling);
}

void plan_for_quantity(db::Lot& lot, specs::Sampling sampling) {
    sampling.standard = lot.standard;
    lot.plan = lot.full_inspection
                   ? specs::LotPlan{specs::full_inspection_plan(lot.quantity, lot.major.aql),
                                    specs::full_inspection_plan(lot.quantity, lot.minor.aql)}
                   : specs::lot_plan(lot.quantity, sampling, lot.major.strictness, lot.minor.strictness);
}

std::vector<db::Lot> submissions_of(db::Database& database, const db::Lot& any) {
    const std::string first = any.first_submission.empty() ? any.id : any.first_submission;
    std::vector<db::Lot> lots = db::find_lots(database, {.first_submission = first}, db::no_limit);
    std::erase_if(
        lots, [](const db::Lot& lot) { return lot.closure && lot.closure->disposition == db::Disposition::cancel; });
    std::ranges::reverse(lots);
    std::ranges::stable_sort(lots, {}, &db::Lot::history_reached);
    lots.insert(lots.begin(), db::load_lot(database, first));
    return lots;
}

void require_resubmission(db::Database& database, const db::Lot& earlier, const db::Lot& lot) {
    const db::SupplierList list(database);
    if (list.name_for(earlier.supplier) != list.name_for(lot.supplier) || !specs::same_name(earlier.part, lot.part) ||
        earlier.simulated != lot.simulated) {
        throw specs::Error(earlier.simulated
                               ? tr("Lot {} is a simulated lot of {} from {}, so this one cannot be its resubmission.",
                                    earlier.name, earlier.part, earlier.supplier)
                               : tr("Lot {} is a real lot of {} from {}, so this one cannot be its resubmission.",
                                    earlier.name, earlier.part, earlier.supplier));
    }
    if (!earlier.may_be_resubmitted()) {
        throw specs::Error(tr("Lot {} was not returned or sorted, so it cannot be resubmitted.", earlier.name));
    }
    if (const db::Lot latest = submissions_of(database, earlier).back();
        latest.id != earlier.id && latest.id != lot.id) {
        throw specs::Error(
            tr("Lot {} has come back already, as lot {}. If that one was returned too, resubmit it instead.",
               earlier.name, latest.name));
    }
    const std::int64_t returned = earlier.closure->sorted ? earlier.closure->sorted->returned : earlier.quantity;
    if (lot.quantity > returned) {
        throw specs::Error(
            tr("Only {} of lot {} went back, so {} cannot be its resubmission. Open a new lot for a new delivery.",
               returned, earlier.name, lot.quantity));
    }
}

}  // namespace station
