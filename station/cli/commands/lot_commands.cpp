#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "db/json.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/lot_answer.hpp"
#include "station/cli/password.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/lots/draw.hpp"
#include "station/lots/suppliers.hpp"
#include "station/lots/workflow.hpp"
#include "station/parts/catalogue.hpp"
#include "station/testing/approval.hpp"

namespace station::cli {
namespace {

std::optional<specs::Packing> packing_in(const Arguments& arguments) {
    if (arguments.has("--units-per-box") != arguments.has("--boxes-per-carton")) {
        throw specs::Error("Give --units-per-box and --boxes-per-carton together.");
    }
    if (!arguments.has("--units-per-box")) {
        return std::nullopt;
    }
    return specs::Packing{static_cast<int>(arguments.integer("--units-per-box", 1, 1'000'000)),
                          static_cast<int>(arguments.integer("--boxes-per-carton", 1, 1'000'000))};
}

/// Where nobody is at a terminal to answer, opening the lot is refused with the same question.
void ask_about_supplier(db::Database& database, LotRequest& request) {
    if (request.new_supplier || isatty(STDIN_FILENO) == 0) {
        return;
    }
    for (const std::string& known : suppliers_like(database, request.supplier, request.simulated)) {
        tell(fmt::format("There is no supplier {} yet. Is it {}? Type yes or no.", specs::in_quotes(request.supplier),
                         known));
        const std::string typed = specs::lower_case(typed_line().value_or(""));
        request.new_supplier = typed == "no" || typed == "n";
        if (!request.new_supplier) {
            request.supplier = typed == "yes" || typed == "y" ? known : request.supplier;
            return;
        }
    }
}

Answer run_open(const Arguments& arguments) {
    LotRequest request{.name = arguments.text("LOT"),
                       .supplier = arguments.text("--supplier"),
                       .part = arguments.text("--part"),
                       .quantity = arguments.integer("--quantity", 1, specs::max_lot_size),
                       .order_number = arguments.text("--order"),
                       .date_code = arguments.text("--date-code"),
                       .packing = packing_in(arguments),
                       .resubmits = arguments.text("--resubmits"),
                       .full_inspection = arguments.has("--full"),
                       .simulated = arguments.has("--sim"),
                       .opened_by = operator_in(arguments),
                       .by_eye = arguments.has("--by-eye"),
                       .new_supplier = arguments.has("--new-supplier")};
    db::Database database = station_database(arguments);
    ask_about_supplier(database, request);
    const db::Lot lot = open_lot(database, request);
    if (!find_part(database, lot.part).conflicts.empty()) {
        tell(
            fmt::format("Warning: {} was edited at two stations at once. This lot uses the newer revision.", lot.part));
    }
    const db::LotStatus status = db::lot_status(database, lot);
    Answer answer = status_answer(database, status);
    answer.text += lot.full_inspection ? "" : "`lcdqc lot draw` says which units to take.\n";
    const auto unchecked =
        lot.by_eye ? std::nullopt : unchecked_without_approval(database, status.spec.part, lot.simulated);
    if (unchecked) {
        tell(fmt::format("Warning: {} `lcdqc approve` stores an approval sample.", *unchecked));
    }
    answer.json["approval_warning"] = unchecked ? nlohmann::json(*unchecked) : nlohmann::json();
    return answer;
}

Answer run_show(const Arguments& arguments) {
    db::Database database = records_to_read(arguments);
    const db::LotStatus status = db::lot_status(database, arguments.text("LOT"));
    Answer answer = status_answer(database, status);
    if (arguments.has("--units")) {
        Rows rows{{"No.", "Serial", "Tests", "Result", "State"}};
        for (const db::Unit& unit : status.units) {
            rows.push_back({unit.position == 0 ? "-" : std::to_string(unit.position), unit.serial,
                            std::to_string(unit.results.size()), db::short_id(unit.standing().id),
                            state_words(unit.outcome)});
        }
        answer.text += "\n" + columns(rows);
    }
    return answer;
}

Answer run_list(const Arguments& arguments) {
    const Selection selection = selection_in(arguments);
    db::LotFilter filter{arguments.text("--supplier"), arguments.text("--part"), std::nullopt,
                         selection.simulated,          selection.from,           selection.before};
    if (arguments.has("--open") != arguments.has("--closed")) {
        filter.open = arguments.has("--open");
    }
    db::Database database = records_to_read(arguments);
    const std::vector<db::Lot> lots = db::find_lots(database, filter, selection.limit);
    Rows rows{{"Lot", "Opened (local)", "Station", "Supplier", "Part", "Quantity", "Decision", "Disposition"}};
    for (const db::Lot& lot : lots) {
        rows.push_back({lot.name, db::local_minute_text(lot.time), lot.station, lot.supplier, lot.part,
                        std::to_string(lot.quantity),
                        std::string(!lot.rivals.empty() ? "conflict"
                                    : lot.closure       ? name_of(lot.closure->tally.decision)
                                                        : "open"),
                        std::string(lot.closure ? name_of(lot.closure->disposition) : ""),
                        lot.simulated ? "simulated" : ""});
    }
    return {lots.empty() ? "No lot matches." : columns(rows), {{"lots", lots}}};
}

Answer run_draw(const Arguments& arguments) {
    db::Database database = records_to_read(arguments);
    const db::Lot lot = db::load_lot(database, arguments.text("LOT"));
    Answer answer{lot.full_inspection ? "Every unit of this lot is inspected."
                                      : "Take these units, and test them in this order:\n",
                  {{"lot", lot.name}, {"full_inspection", lot.full_inspection}, {"draw", nlohmann::json::array()}}};
    for (const Pick& pick : units_to_draw(lot)) {
        nlohmann::json item{{"unit", pick.unit}};
        if (lot.packing) {
            item.update({{"carton", pick.carton}, {"box", pick.box}, {"place", pick.place}});
        }
        answer.json["draw"].push_back(item);
        answer.text += fmt::format("{:5}  {}\n", answer.json["draw"].size(), describe(pick));
    }
    return answer;
}

Answer run_close(const Arguments& arguments) {
    CommandBench station(arguments);
    db::Database& database = station.database();
    const db::LotStatus status = db::lot_status(database, arguments.text("LOT"));
    require_open(status.lot);
    if (!arguments.has("--disposition") && status.tally.decision == specs::LotDecision::undecided) {
        throw specs::Error(
            status.is_referred()
                ? fmt::format("{} {} An engineer gives --disposition and --reason.", describe(status),
                              status.referrals.front().text)
                : fmt::format("{} Finish the sample, or give --disposition and --reason.", describe(status)));
    }
    const std::vector<DispositionRule> rules = allowed_dispositions(status);
    const db::Disposition disposition = arguments.has("--disposition")
                                            ? db::parse_disposition(arguments.text("--disposition"))
                                            : rules.front().disposition;
    const auto rule = std::ranges::find(rules, disposition, &DispositionRule::disposition);
    const std::string reason = arguments.text("--reason");
    // Without a reason it will be refused, so no password is asked for.
    const bool by_engineer = rule != rules.end() && rule->needs_engineer && !reason.empty();
    return changed_lot_answer(
        station, by_engineer ? close_lot(database, status.lot.id, disposition, sign_in(database, arguments), reason)
                             : close_lot(database, status.lot.id, disposition, operator_in(arguments), reason));
}

}  // namespace

std::vector<Command> lot_commands() {
    const Option lot{"LOT", "LOT", "The lot's name or id", true};
    return {
        {"lot", "Work an incoming lot, from opening to decision"},
        {"lot open", "Open a lot, which fixes its spec revision and its sampling plan",
         with_settings_option({
             {"LOT", "LOT", "A name for it (default: one is made up)"},
             {"--supplier", "NAME", "Who delivered it", true},
             {"--new-supplier", "", "It is not the known supplier whose name is like it"},
             {"--part", "P", "The part number", true},
             {"--quantity", "N", "The units delivered", true},
             {"--order", "TEXT", "The order number"},
             {"--date-code", "TEXT", "The maker's date code"},
             {"--units-per-box", "N", "The packing, where it is not as the part's spec has it"},
             {"--boxes-per-carton", "N", "Goes with --units-per-box"},
             {"--resubmits", "LOT", "The returned or sorted lot that this one is again"},
             {"--full", "", "Inspect every unit instead of a sample"},
             {"--by-eye", "", "Its units are inspected with a loupe (`lcdqc eye`), and none by the camera"},
             {"--sim", "", "A lot for the simulator, kept out of the supplier's real history"},
             operator_option(),
         }),
         run_open},
        {"lot draw", "Say which units to take from the cartons", {lot}, run_draw},
        {"lot show", "Show where a lot stands", {lot, {"--units", "", "List every unit"}}, run_show},
        {"lot list", "List lots",
         with_selection_options({{"--supplier", "NAME", "Only this supplier's"},
                                 {"--part", "P", "Only this part's"},
                                 {"--open", "", "Only open ones"},
                                 {"--closed", "", "Only closed ones"}}),
         run_list},
        {"lot close", "Record the decision and what becomes of the lot",
         with_engineer_options(with_settings_option({
             lot,
             {"--disposition", "WHAT", "accept, return, sort, concession or cancel (default: what the decision says)"},
             {"--reason", "TEXT", "Why, where that is not the decision itself"},
             operator_option(),
         })),
         run_close},
    };
}

}  // namespace station::cli
