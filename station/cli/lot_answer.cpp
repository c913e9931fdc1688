#include "station/cli/lot_answer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "db/json.hpp"
#include "db/lots/cautions.hpp"
#include "db/lots/conflicts.hpp"
#include "reports/wording.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/hints.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/erp/outbox.hpp"

namespace station::cli {
namespace {

using specs::Severity;

std::string particulars(db::Database& database, const db::LotStatus& status) {
    const db::Lot& lot = status.lot;
    Rows rows{
        {"Lot", lot.name + (lot.simulated ? "  (SIMULATED)" : "")},
        {"Part", fmt::format("{}, spec revision {}", lot.part, status.spec.revision.label())},
        {"Supplier", lot.supplier},
        {"Quantity", std::to_string(lot.quantity)},
        {"Order", lot.order_number},
        {"Date code", lot.date_code},
        {"Resubmits", lot.first_submission.empty() ? "" : db::load_lot(database, lot.first_submission).name},
        {"Opened", fmt::format("{} local time, at {} by {}", db::local_text(lot.time), lot.station, lot.opened_by)},
        {"Method", lot.by_eye ? "by eye" : ""},
        {"Inspection",
         lot.full_inspection
             ? "100 %"
             : reports::standard_text(lot).english() +
                   (has_levels(lot.standard) ? fmt::format(", code letter {}", lot.plan.major.letter) : "")}};
    std::erase_if(rows, [](const std::vector<std::string>& row) { return row[1].empty(); });
    return columns(rows);
}

std::string plan_text(const db::LotStatus& status) {
    Rows rows{{"Class", "AQL", "n", "Ac", "Re", "Inspected", "Defective", "Severity of inspection"}};
    for (const Severity severity : specs::sampled_severities) {
        const specs::Plan& plan = status.lot.plan.of(severity);
        const specs::ClassTally& tally = status.tally.of(severity);
        rows.push_back({std::string(name_of(severity)), reports::aql_text(status.lot.sampling(severity).aql),
                        std::to_string(plan.n), std::to_string(plan.ac), std::to_string(plan.re),
                        std::to_string(tally.inspected), std::to_string(tally.defectives),
                        reports::plan_reason(status.lot, severity).english()});
    }
    if (status.spec.part.has_critical_class() || status.tally.critical_defectives > 0) {
        rows.push_back({"critical", "-", "-", "0", "1", std::to_string(status.units_tested),
                        std::to_string(status.tally.critical_defectives), "One among all the units tested rejects."});
    }
    return columns(rows);
}

std::string next_step(const db::LotStatus& status) {
    if (!status.lot.rivals.empty()) {
        return rivals_text(status.lot);
    }
    if (status.is_referred() && status.tally.remaining == 0) {
        return "An engineer closes it, with --disposition and --reason (`lcdqc lot close`).\n";
    }
    if (const std::optional<db::Closure>& closure = status.lot.closure) {
        return fmt::format("Closed {} local time by {}: {}.{}{}\n", db::local_text(closure->time), closure->who,
                           label_of(closure->disposition), closure->reason.empty() ? "" : " Reason: ", closure->reason);
    }
    if (status.tally.decision != specs::LotDecision::undecided) {
        return "The lot is decided, and can be closed (`lcdqc lot close`).\n";
    }
    return status.units_to_test == 0 ? "" : fmt::format("Still to test: {}.\n", status.units_to_test);
}

std::string notes_text(const db::LotStatus& status) {
    std::string text;
    for (const Text& caution : db::cautions_of(status)) {
        text += fmt::format("  {}\n", caution);
    }
    for (const db::LotChange& change : status.lot.changes) {
        text += change.kind == db::LotChange::Kind::rival ? "" : fmt::format("  {}\n", reports::change_text(change));
    }
    return text;
}

}  // namespace

std::string rivals_text(const db::Lot& lot) {
    std::string text;
    for (std::size_t i = 0; i < lot.rivals.size(); ++i) {
        text += fmt::format("  {}: {}\n", i + 1, describe(lot.rivals[i]));
    }
    return text + "An engineer chooses one with `lcdqc lot settle --keep N`.\n";
}

Answer status_answer(db::Database& database, const db::LotStatus& status) {
    std::string units;
    for (const db::Unit& unit : status.units) {
        if (unit.outcome.state != db::UnitState::passed && unit.outcome.state != db::UnitState::checks_open) {
            units += unit_text(unit);
        }
    }
    const auto checks_open = std::ranges::count_if(
        status.units, [](const db::Unit& unit) { return unit.outcome.state == db::UnitState::checks_open; });
    if (checks_open > 0) {
        units += fmt::format("Waiting only for operator checks (`lcdqc lot answer`): {}.\n", checks_open);
    }
    const Text set_aside = db::units_to_set_aside(status);
    return {fmt::format("{}\n{}\n{}{}{}\n{}{}{}", particulars(database, status), plan_text(status), units,
                        units.empty() ? "" : "\n", describe(status), notes_text(status), next_step(status), set_aside),
            status};
}

Answer changed_lot_answer(CommandBench& station, const db::LotStatus& status) {
    Answer answer = status_answer(station.database(), status);
    if (!status.lot.closure) {
        return answer;
    }
    if (const std::optional<Text> warning =
            tell_erp(station.database(), station.settings().erp.outbox, status.lot.id)) {
        tell("Warning: " + with_hints(*warning));
        answer.json["erp_warning"] = *warning;
    }
    return answer;
}

}  // namespace station::cli
