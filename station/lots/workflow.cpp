#include "station/lots/workflow.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "db/ids.hpp"
#include "db/lots/history.hpp"
#include "db/names.hpp"
#include "specs/error.hpp"
#include "specs/input/text.hpp"
#include "station/parts/catalogue.hpp"

namespace station {
namespace {

using db::Disposition;
using specs::LotDecision;
using specs::Severity;

/// The date, and four characters that keep two stations from choosing the same name: "L260301-7F3A".
std::string made_up_name() {
    std::string date = db::local_date_text(db::now()).substr(2);
    std::erase(date, '-');
    return fmt::format("L{}-{:04X}", date, db::random_number() % 0x10000);
}

std::string free_name(db::Database& database, std::string_view typed) {
    std::string name = db::clean_code(typed, "The lot's name");
    if (name.empty()) {
        do {
            name = made_up_name();
        } while (db::find_lot(database, name));
    } else if (const std::optional<db::Lot> lot = db::find_lot(database, name)) {
        throw specs::Error(fmt::format("There is already a lot {}, of {} from {}, opened on {}. Choose another name.",
                                       lot->name, lot->part, lot->supplier, db::date_text(lot->time)));
    }
    return name;
}

/// As it was first spelt, so that lists and reports show one supplier.
std::string supplier_named(db::Database& database, std::string_view typed, bool simulated) {
    const std::string name = db::required_name(typed, "The supplier");
    const std::vector<db::Lot> earlier = db::find_lots(database, {.supplier = name, .simulated = simulated}, 1);
    return earlier.empty() ? name : earlier.front().supplier;
}

std::string first_submission_of(db::Database& database, std::string_view resubmitted, const db::Lot& lot) {
    const db::Lot earlier = db::load_lot(database, resubmitted);
    if (db::name_key(earlier.supplier) != db::name_key(lot.supplier) || !specs::same_name(earlier.part, lot.part) ||
        earlier.simulated != lot.simulated) {
        throw specs::Error(fmt::format("Lot {} is a {} lot of {} from {}, so this one cannot be its resubmission.",
                                       earlier.name, earlier.simulated ? "simulated" : "real", earlier.part,
                                       earlier.supplier));
    }
    if (!earlier.may_be_resubmitted()) {
        throw specs::Error(
            fmt::format("Lot {} was not returned or sorted, so it cannot be resubmitted.", earlier.name));
    }
    return earlier.first_submission.empty() ? earlier.id : earlier.first_submission;
}

db::ClassSampling sampling_of(const db::Lot& lot, Severity severity, double aql, const specs::SwitchingState& state) {
    if (lot.full_inspection) {
        return {aql, specs::Strictness::normal, "Every unit is inspected."};
    }
    if (state.discontinued) {
        throw specs::Error(fmt::format(
            "Sampling of {} from {} is discontinued for {} defects. {} An engineer must record the supplier's "
            "corrective action (`lcdqc lot corrective-action`); until then, only 100 % inspection is possible.",
            lot.part, lot.supplier, name_of(severity), state.reason));
    }
    if (state.strictness == specs::Strictness::reduced && !lot.first_submission.empty()) {
        return {aql, specs::Strictness::normal, "Normal: a resubmitted lot is never inspected on reduced."};
    }
    return {aql, state.strictness, state.reason};
}

db::Lot planned_lot(db::Database& database, const LotRequest& request, const db::Spec& spec) {
    const specs::Sampling& sampling = spec.part.sampling;
    db::Lot lot{.name = free_name(database, request.name),
                .supplier = supplier_named(database, request.supplier, request.simulated),
                .part = spec.part.number,
                .revision = spec.revision.id,
                .quantity = request.quantity,
                .order_number = db::clean_code(request.order_number, "The order number"),
                .date_code = db::clean_code(request.date_code, "The date code"),
                .packing = request.packing ? request.packing : spec.part.packing,
                .simulated = request.simulated,
                .full_inspection = request.full_inspection,
                .level = sampling.level,
                .draw_seed = db::random_number(),
                .by_eye = request.by_eye,
                .opened_by = db::clean_name(request.opened_by, "The operator's name")};
    if (lot.packing && (lot.packing->units_per_box < 1 || lot.packing->boxes_per_carton < 1)) {
        throw specs::Error("A box holds at least one unit, and a carton at least one box.");
    }
    if (!request.resubmits.empty()) {
        lot.first_submission = first_submission_of(database, request.resubmits, lot);
    }
    const db::History history = db::history_of(database, {lot.supplier, lot.part, lot.simulated}, sampling);
    lot.major = sampling_of(lot, Severity::major, sampling.major_aql, history.major);
    lot.minor = sampling_of(lot, Severity::minor, sampling.minor_aql, history.minor);
    const auto plan = [&](const db::ClassSampling& of_class) {
        return lot.full_inspection ? specs::full_inspection_plan(lot.quantity, of_class.aql)
                                   : specs::sampling_plan(lot.quantity, of_class.aql, lot.level, of_class.strictness);
    };
    lot.plan = {plan(lot.major), plan(lot.minor)};
    return lot;
}

db::LotStatus close(db::Database& database, std::string_view name_or_id, Disposition disposition, std::string_view who,
                    std::string_view reason, const Engineer* engineer) {
    db::Transaction transaction(database);
    const db::LotStatus status = db::lot_status(database, name_or_id);
    require_open(status.lot);
    const std::vector<DispositionRule> rules = allowed_dispositions(status);
    const auto rule = std::ranges::find(rules, disposition, &DispositionRule::disposition);
    if (rule == rules.end()) {
        std::vector<std::string> names;
        for (const DispositionRule& allowed : rules) {
            names.emplace_back(name_of(allowed.disposition));
        }
        throw specs::Error(fmt::format("Lot {} cannot be closed with \"{}\". {} It can be closed with {}.",
                                       status.lot.name, name_of(disposition), describe(status),
                                       specs::join_words(names, "or")));
    }
    const std::string why = db::clean_remark(reason, "The reason");
    if ((rule->needs_reason && why.empty()) || (rule->needs_engineer && engineer == nullptr)) {
        throw specs::Error(fmt::format("Closing lot {} with \"{}\" needs {}. {}", status.lot.name, name_of(disposition),
                                       rule->needs_engineer ? "an engineer and a reason" : "a reason",
                                       describe(status)));
    }
    if (engineer != nullptr) {
        engineer->log(database, disposition == Disposition::concession ? "concession" : "close_lot", status.lot.name,
                      fmt::format("{}: {}", label_of(disposition), why));
    }
    db::add_closure(database, status.lot,
                    {status.tally, status.units_tested, status.first_pass_units, disposition,
                     db::required_name(who, "The operator's name"), why});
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
    transaction.commit();
    return lot;
}

void require_open(const db::Lot& lot) {
    if (lot.closure) {
        throw specs::Error(
            fmt::format("Lot {} was closed on {} ({}) and takes nothing more. Open a new lot; one that came back is a "
                        "resubmission.",
                        lot.name, db::date_text(lot.closure->time), label_of(lot.closure->disposition)));
    }
}

db::Lot lot_for_testing(db::Database& database, std::string_view name_or_id, std::string_view part, bool simulated) {
    db::Lot lot = db::load_lot(database, name_or_id);
    require_open(lot);
    if (!part.empty() && !specs::same_name(part, lot.part)) {
        throw specs::Error(fmt::format("Lot {} is of {}, not {}. Check the part and the lot.", lot.name, lot.part,
                                       specs::in_quotes(part)));
    }
    if (lot.simulated && !simulated) {
        throw specs::Error(fmt::format("Lot {} is simulated, and takes no real result. Open a real lot.", lot.name));
    }
    if (simulated && !lot.simulated) {
        throw specs::Error(fmt::format(
            "Lot {} is real, and takes no simulated result. Open a simulated lot (`lcdqc lot open --sim`).", lot.name));
    }
    return lot;
}

void require_method(const db::Lot& lot, bool by_eye) {
    if (lot.by_eye != by_eye) {
        throw specs::Error(
            lot.by_eye
                ? fmt::format("Lot {} is inspected by eye, and takes no camera's result. Use `lcdqc eye`.", lot.name)
                : fmt::format("Lot {} is inspected by the station, and takes no result by eye. Open one with --by-eye.",
                              lot.name));
    }
}

std::vector<DispositionRule> allowed_dispositions(const db::LotStatus& status) {
    if (status.lot.closure) {
        return {};
    }
    const DispositionRule concession{Disposition::concession, true, true};
    switch (status.tally.decision) {
        case LotDecision::accept:
            return {{Disposition::accept}, {Disposition::return_to_supplier, true}, {Disposition::sort, true}};
        case LotDecision::reject:
            return {{Disposition::return_to_supplier}, {Disposition::sort}, concession};
        case LotDecision::undecided:
            break;
    }
    // Cancelling a lot that is going badly, to draw again, would defeat the plan.
    const bool has_failures = std::ranges::any_of(
        status.units, [](const db::Unit& unit) { return unit.outcome.state == db::UnitState::failed; });
    return {{Disposition::cancel, true, has_failures},
            {Disposition::return_to_supplier, true},
            {Disposition::sort, true},
            concession};
}

db::LotStatus close_lot(db::Database& database, std::string_view name_or_id, Disposition disposition,
                        std::string_view who, std::string_view reason) {
    return close(database, name_or_id, disposition, who, reason, nullptr);
}

db::LotStatus close_lot(db::Database& database, std::string_view name_or_id, Disposition disposition,
                        const Engineer& by, std::string_view reason) {
    return close(database, name_or_id, disposition, by.name(), reason, &by);
}

}  // namespace station
