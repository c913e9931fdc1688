#include "station/lots/changes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "db/lots/conflicts.hpp"
#include "db/names.hpp"
#include "station/lots/planning.hpp"
#include "station/lots/suppliers.hpp"
#include "station/lots/workflow.hpp"

namespace station {
namespace {

using ChangeKind = db::LotChange::Kind;

/// Logs the change where an engineer makes it.
db::LotChange signed_change(db::Database& database, const db::Lot& lot, ChangeKind kind, Text what, const Actor& by,
                            Text reason) {
    if (by.engineer) {
        by.engineer->log(database, fmt::format("lot_{}", name_of(kind)), lot.name,
                         reason.empty() ? what : tr("{}: {}", what, reason));
    }
    return {kind, std::move(what), db::required_name(by.name, tr("The operator's name")), std::move(reason)};
}

db::Closure undisputed_closure(const db::Lot& lot) {
    if (!lot.closure) {
        throw specs::Error(tr("Lot {} is still open. Close it first.", lot.name));
    }
    if (!lot.rivals.empty()) {
        throw specs::Error(tr("Lot {} is in conflict. An engineer must settle that first.", lot.name));
    }
    return *lot.closure;
}

/// The lot that was submitted after this one, if any.
std::optional<db::Lot> resubmission_of(db::Database& database, const db::Lot& lot) {
    const std::vector<db::Lot> lots = submissions_of(database, lot);
    const auto own = std::ranges::find(lots, lot.id, &db::Lot::id);
    return own == lots.end() || own + 1 == lots.end() ? std::nullopt : std::optional(own[1]);
}

Text differences(const db::Lot& before, const db::Lot& after) {
    std::vector<Text> phrases;
    const auto compare = [&](const Phrase& change, const std::string& was, const std::string& is) {
        if (was != is) {
            phrases.push_back(change.with(was.empty() ? tr("none") : Text(was), is.empty() ? tr("none") : Text(is)));
        }
    };
    compare(phrase("supplier from {} to {}"), before.supplier, after.supplier);
    compare(phrase("quantity from {} to {}"), std::to_string(before.quantity), std::to_string(after.quantity));
    compare(phrase("order number from {} to {}"), before.order_number, after.order_number);
    compare(phrase("date code from {} to {}"), before.date_code, after.date_code);
    compare(phrase("sample from {} to {}"), std::to_string(before.plan.units_to_draw()),
            std::to_string(after.plan.units_to_draw()));
    return specs::capitalised(specs::list_and(phrases));
}

void plan_again(db::Database& database, const db::LotStatus& status, db::Lot& lot) {
    const auto units =
        status.units_where([](const db::Unit& unit) { return unit.outcome.state != db::UnitState::voided; });
    if (lot.quantity < std::ssize(units)) {
        throw specs::Error(
            tr("Lot {} has {} units on record, so its quantity cannot be {}.", lot.name, units.size(), lot.quantity));
    }
    if (!lot.first_submission.empty()) {
        const std::vector<db::Lot> lots = submissions_of(database, lot);
        require_resubmission(database, std::ranges::find(lots, lot.id, &db::Lot::id)[-1], lot);
    }
    if (lot.supplier == status.lot.supplier) {
        plan_for_quantity(lot, status.spec.part.sampling);
    } else {
        plan_by_history(database, lot, status.spec.part.sampling);
    }
}

}  // namespace

bool correction_needs_engineer(const db::LotStatus& status, const LotCorrection& correction) {
    const db::Lot& lot = status.lot;
    const bool changes_plan = correction.supplier.value_or(lot.supplier) != lot.supplier ||
                              correction.quantity.value_or(lot.quantity) != lot.quantity;
    return changes_plan && (lot.closure || has_had_failures(status));
}

db::LotStatus correct_lot(db::Database& database, std::string_view name_or_id, const LotCorrection& correction,
                          const Actor& by, std::string_view reason) {
    db::Transaction transaction(database);
    const db::LotStatus status = db::lot_status(database, name_or_id);
    db::Lot lot = status.lot;
    lot.quantity = correction.quantity.value_or(lot.quantity);
    if (!lot.closure) {
        require_open(lot);
    } else if (lot.quantity != status.lot.quantity) {
        throw specs::Error(
            tr("Lot {} was decided under the plan for {} units, so its quantity stays. An engineer can cancel it.",
               lot.name, status.lot.quantity));
    }
    if (correction_needs_engineer(status, correction) && !by.engineer) {
        throw specs::Error(
            lot.closure
                ? tr("Lot {} is closed, so only an engineer can change its supplier or quantity.", lot.name)
                : tr("Lot {} has had a failure, so only an engineer can change its supplier or quantity.", lot.name));
    }
    if (correction.supplier.value_or(lot.supplier) != lot.supplier) {
        lot.supplier =
            supplier_for_lot(database, {*correction.supplier, lot.part, lot.simulated}, correction.new_supplier);
    }
    lot.order_number = db::clean_code(correction.order_number.value_or(lot.order_number), tr("The order number"));
    lot.date_code = db::clean_code(correction.date_code.value_or(lot.date_code), tr("The date code"));
    if (!lot.closure && (lot.supplier != status.lot.supplier || lot.quantity != status.lot.quantity)) {
        plan_again(database, status, lot);
    }
    const Text what = differences(status.lot, lot);
    if (what.empty()) {
        throw specs::Error(tr("That changes nothing in lot {}.", lot.name));
    }
    db::add_correction(
        database, lot,
        signed_change(database, lot, ChangeKind::correction, what, by, db::required_remark(reason, tr("The reason"))));
    transaction.commit();
    return db::lot_status(database, lot);
}

std::vector<db::Disposition> other_dispositions(const db::Lot& lot) {
    if (!lot.closure || !lot.rivals.empty()) {
        return {};
    }
    std::vector<db::Disposition> others = db::all_dispositions();
    std::erase(others, lot.closure->disposition);
    std::erase(others, lot.closure->tally.decision == specs::LotDecision::accept ? db::Disposition::concession
                                                                                 : db::Disposition::accept);
    return others;
}

db::LotStatus change_disposition(db::Database& database, std::string_view name_or_id, db::Disposition disposition,
                                 const Engineer& by, std::string_view reason) {
    db::Transaction transaction(database);
    const db::Lot lot = db::load_lot(database, name_or_id);
    db::Closure closure = undisputed_closure(lot);
    if (const std::vector<db::Disposition> others = other_dispositions(lot);
        std::ranges::count(others, disposition) == 0) {
        throw specs::Error(tr("The decision on lot {} is \"{}\" and its disposition \"{}\". That can become {}.",
                              lot.name, label_of(closure.tally.decision), short_label_of(closure.disposition),
                              db::list_of(others)));
    }
    if (const std::optional<db::Lot> later = resubmission_of(database, lot)) {
        throw specs::Error(tr("Lot {} has come back as lot {}. Decide about that one instead.", lot.name, later->name));
    }
    const Text what = tr("Disposition from \"{}\" ({}) to \"{}\"", label_of(closure.disposition),
                         db::label_of_who(closure.who), label_of(disposition));
    closure.disposition = disposition;
    closure.who = by.name();
    closure.reason = db::required_remark(reason, tr("The reason"));
    closure.sorted.reset();
    db::add_ruling(database, lot.id, closure,
                   signed_change(database, lot, ChangeKind::disposition, what, by, closure.reason));
    transaction.commit();
    return db::lot_status(database, lot);
}

db::LotStatus record_sort(db::Database& database, std::string_view name_or_id, db::SortedQuantities quantities,
                          const Actor& by, std::string_view reason) {
    db::Transaction transaction(database);
    const db::LotStatus status = db::lot_status(database, name_or_id);
    const db::Lot& lot = status.lot;
    db::Closure closure = undisputed_closure(lot);
    const std::string why = db::clean_remark(reason, tr("The reason"));
    if (closure.disposition != db::Disposition::sort) {
        throw specs::Error(
            tr("Lot {} was closed with \"{}\", not \"sort\".", lot.name, short_label_of(closure.disposition)));
    }
    if (closure.sorted && (!by.engineer || why.empty())) {
        throw specs::Error(
            tr("The sort of lot {} is on record. Changing it needs an engineer and a reason.", lot.name));
    }
    if (std::min(quantities.accepted, quantities.returned) < 0 ||
        quantities.accepted + quantities.returned != lot.quantity) {
        throw specs::Error(tr("{} accepted and {} returned do not make the {} units of lot {}.", quantities.accepted,
                              quantities.returned, lot.quantity, lot.name));
    }
    const specs::LotTally& tally = closure.tally;
    const std::int64_t failed =
        std::max<std::int64_t>(tally.critical_defectives + tally.major.defectives + tally.minor.defectives,
                               std::ranges::count_if(status.units, [&](const db::Unit& unit) {
                                   return unit.outcome.severity || (!by.engineer && unit.outcome.taken_back());
                               }));
    if (quantities.returned < std::min(failed, lot.quantity)) {
        throw specs::Error(
            tr("{} of lot {} failed in the inspection, so at least as many must be returned.", failed, lot.name));
    }
    closure.sorted = quantities;
    const Text what = tr("Sorted: {} accepted, {} returned", quantities.accepted, quantities.returned);
    db::add_ruling(database, lot.id, closure, signed_change(database, lot, ChangeKind::sort, what, by, why));
    transaction.commit();
    return db::lot_status(database, lot);
}

db::LotStatus settle_conflict(db::Database& database, std::string_view name_or_id, std::size_t rival,
                              const Engineer& by, std::string_view reason) {
    db::Transaction transaction(database);
    const db::Lot lot = db::load_lot(database, name_or_id);
    if (rival >= lot.rivals.size()) {
        throw specs::Error(lot.rivals.empty() ? tr("Lot {} is not in conflict.", lot.name)
                                              : tr("Lot {} was finished in {} ways. Choose one of those.", lot.name,
                                                   lot.rivals.size()));
    }
    const db::Closure& kept = lot.rivals[rival];
    db::add_ruling(database, lot.id, kept,
                   signed_change(database, lot, ChangeKind::settlement, tr("Settled as {}", describe(kept)), by,
                                 db::required_remark(reason, tr("The reason"))));
    transaction.commit();
    return db::lot_status(database, lot);
}

}  // namespace station
