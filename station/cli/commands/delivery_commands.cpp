#include <fmt/core.h>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/erp/deliveries.hpp"
#include "station/erp/outbox.hpp"
#include "station/settings.hpp"

namespace station::cli {
namespace {

nlohmann::json delivery_json(const Delivery& row, const std::string& lot) {
    const auto or_null = [](const std::string& text) { return text.empty() ? nlohmann::json() : nlohmann::json(text); };
    return {{"line", row.line},
            {"part", row.part},
            {"quantity", row.quantity},
            {"supplier", or_null(row.supplier)},
            {"order_number", or_null(row.order_number)},
            {"date_code", or_null(row.date_code)},
            {"due", or_null(row.due)},
            {"lot_name", or_null(row.lot_name)},
            {"opened_as", or_null(lot)}};
}

Answer list_deliveries(const Arguments& arguments) {
    const std::filesystem::path file =
        arguments.has("FILE") ? arguments.path("FILE") : load_settings(arguments.path("--settings")).erp.deliveries;
    if (file.empty()) {
        throw specs::Error("Name the spreadsheet, or give it as deliveries under [erp] in the station's settings.");
    }
    const Deliveries deliveries = read_deliveries(file);
    db::Database database = records_to_read(arguments);
    const std::vector<std::string> lots = lots_of_deliveries(database, deliveries.rows, arguments.has("--sim"));

    Answer answer{.json = {{"deliveries", nlohmann::json::array()},
                           {"problems", nlohmann::json::array()},
                           {"unread_columns", deliveries.unread_columns}}};
    Rows table{{"Part", "Quantity", "Supplier", "Order", "Date code", "Due", "Lot name", "Opened as"}};
    for (std::size_t i = 0; i < lots.size(); ++i) {
        const Delivery& row = deliveries.rows[i];
        if (lots[i].empty() || !arguments.has("--awaited")) {
            table.push_back({row.part, std::to_string(row.quantity), row.supplier, row.order_number, row.date_code,
                             row.due, row.lot_name, lots[i]});
            answer.json["deliveries"].push_back(delivery_json(row, lots[i]));
        }
    }
    answer.text = table.size() == 1 ? "No delivery is expected." : columns(table);
    if (!deliveries.unread_columns.empty()) {
        std::vector<std::string> headings;
        headings.reserve(deliveries.unread_columns.size());
        for (const std::string& heading : deliveries.unread_columns) {
            headings.push_back(specs::in_quotes(heading));
        }
        tell("Columns that are not read: " + specs::join_words(headings));
    }
    for (const DeliveryProblem& problem : deliveries.problems) {
        tell(describe(problem).english());
        answer.json["problems"].push_back(
            {{"line", problem.line == 0 ? nlohmann::json() : nlohmann::json(problem.line)},
             {"message", problem.message},
             {"left_out", problem.left_out}});
        answer.status = problem.line == 0 ? answer.status : specs::Verdict::review;
    }
    return answer;
}

Answer send_to_erp(const Arguments& arguments) {
    const std::filesystem::path folder = load_settings(arguments.path("--settings")).erp.outbox;
    if (folder.empty()) {
        throw specs::Error(
            "No folder is set for the ERP system. Give it as outbox under [erp] in the station's settings.");
    }
    db::Database database = station_database(arguments);
    std::vector<std::filesystem::path> files;
    for (const std::string& lot : arguments.texts("LOT")) {
        files.push_back(hand_over(database, folder, lot));
    }
    if (files.empty()) {
        files = hand_over_pending(database, folder);
    }
    Answer answer{files.empty() ? "Nothing is owed to the ERP system." : "", {{"files", nlohmann::json::array()}}};
    for (const std::filesystem::path& file : files) {
        answer.text += fmt::format("{}Wrote {}", answer.text.empty() ? "" : "\n", file.string());
        answer.json["files"].push_back(file.string());
    }
    return answer;
}

}  // namespace

std::vector<Command> delivery_commands() {
    return {
        {"deliveries", "List the expected deliveries in a spreadsheet, with the lots opened for them",
         with_settings_option({{"FILE", "FILE", "An .xlsx, CSV or TSV file; without it, the one in the settings"},
                               {"--awaited", "", "Only those that have no lot yet"},
                               {"--sim", "", "Look among simulated lots"}}),
         list_deliveries},
        {"erp", "The folder that an ERP system watches for closed lots"},
        {"erp send", "Write the files that the ERP system is still owed, or those of some lots again",
         with_settings_option({repeated_option("LOT", "LOT", "A closed lot to send, even if it was sent before")}),
         send_to_erp},
    };
}

}  // namespace station::cli
