#include <fmt/core.h>

#include "db/json.hpp"
#include "reports/reports.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/language_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/cli/test_answer.hpp"
#include "station/demo.hpp"
#include "station/stop_signals.hpp"

namespace station::cli {
namespace {

Answer run(const Arguments& arguments) {
    if (arguments.has("--out")) {
        reports::format_of(arguments.path("--out"));
    }
    reports::Destination to = in_chosen_language({}, arguments);
    db::Database database(arguments.database());
    catch_stop_signals();

    nlohmann::json tests = nlohmann::json::array();
    DemoHooks hooks{.stop_requested = stop_signalled};
    hooks.opened = [](const db::Lot& lot) {
        tell(fmt::format("Simulated lot {}: {} modules {} from {}.", lot.name, lot.quantity, lot.part, lot.supplier));
    };
    hooks.tested = [&](const DemoTest& test) {
        const db::Result& result = test.result;
        tell(fmt::format("[{:2}/{}] {}  {:12}  {}{}", test.unit, test.units, result.serial, verdict_words(result),
                         headline(result), test.planted.empty() ? "" : fmt::format("  [planted: {}]", test.planted)));
        tests.push_back({{"id", result.id},
                         {"serial", result.serial},
                         {"planted", test.planted},
                         {"verdict", name_of(result.verdict)},
                         {"reason", headline(result)}});
    };
    const db::LotStatus status = run_demo(database, arguments.text("--part"), hooks);

    const std::filesystem::path records = std::filesystem::absolute(database.path());
    const std::filesystem::path report =
        arguments.has("--out") ? std::filesystem::absolute(arguments.path("--out"))
                               : records.parent_path() / (reports::file_stem_for(status.lot.name) + ".pdf");
    to.file = report;
    reports::write_lot_report(database, status.lot.id, to);
    return {fmt::format("\nLot {} (simulated). {}\nReport:   {}\nDatabase: {}\n", status.lot.name, db::describe(status),
                        report.string(), records.string()),
            {{"lot", status.lot.name},
             {"part", status.lot.part},
             {"simulated", true},
             {"decision", name_of(status.tally.decision)},
             {"tests", tests},
             {"report", report.string()},
             {"database", records.string()}}};
}

}  // namespace

std::vector<Command> demo_commands() {
    return {{"demo", "Test a simulated lot from the first pin to the report",
             with_language_options(with_settings_option(
                 {{"--part", "P", "The part number (default: the shipped part with the most tables)"},
                  {"--out", "FILE", "The lot's report (default: a PDF beside the database)"}})),
             run}};
}

}  // namespace station::cli
