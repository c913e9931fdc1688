#include <fmt/core.h>

#include "db/records/results.hpp"
#include "specs/json.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/password.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/cli/unit_options.hpp"
#include "station/parts/catalogue.hpp"

namespace station::cli {
namespace {

Answer known_samples_answer(db::Database& database, const Settings& settings, const std::string& part,
                            db::ResultSource source, bool simulated) {
    const KnownSampleStatus status = known_sample_status(database, settings, part, source, simulated);
    Rows rows{{"Serial", "Last check", "Expected", "Description"}};
    nlohmann::json samples = nlohmann::json::array();
    for (const auto& [sample, check, due] : status.entries) {
        rows.push_back({sample.serial, describe(check).english(), describe(sample).english(), sample.description});
        samples.push_back({{"serial", sample.serial},
                           {"description", sample.description},
                           {"verdict", name_of(sample.verdict)},
                           {"findings", sample.findings},
                           {"failed_checks", sample.failed_checks},
                           {"author", sample.author},
                           {"due", status.required && due},
                           {"checked", check ? nlohmann::json(db::iso_text(check->time)) : nlohmann::json()},
                           {"mistakes", check ? check->mistakes : std::vector<Text>()}});
    }
    return {(status.entries.empty() ? fmt::format("{} has no known samples.\n", part) : columns(rows)) +
                status.obstacle().english(),
            {{"part", part},
             {"simulated", simulated},
             {"samples", samples},
             {"required", status.required},
             {"lots_may_be_tested", status.obstacle().empty()},
             {"passed", status.passed ? nlohmann::json(db::iso_text(*status.passed)) : nlohmann::json()}}};
}

specs::Part part_named(CommandBench& station, const Arguments& arguments) {
    return find_part(station.database(), arguments.text("--part")).spec.part;
}

Answer run_known_add(const Arguments& arguments) {
    arguments.refuse_beside("--result", {"--part", "--serial", "--good", "--defect", "--sim"});
    CommandBench station(arguments);
    db::Result test;
    KnownSample sample;
    if (arguments.has("--result")) {
        test = db::load_result(station.database(), arguments.text("--result"), db::Pictures::without);
        sample = known_sample_from(test);
    } else if (arguments.has("--part") && arguments.has("--serial") &&
               (arguments.has("--good") || arguments.has("--defect"))) {
        const specs::Part part = part_named(station, arguments);
        test.part = part.number;
        test.simulated = arguments.has("--sim");
        sample = known_sample_with(part, arguments.text("--serial"), defects_in(arguments));
        if (arguments.has("--good") != (sample.verdict == specs::Verdict::pass)) {
            throw specs::Error(arguments.has("--good") ? "The part's tables fail these defects, so it is not --good."
                                                       : "The part's tables allow these defects. Add --good if that is "
                                                         "meant, or check their sizes.");
        }
    } else {
        throw specs::Error("Give --result, or else --part and --serial with --good or --defect.");
    }
    sample.description = arguments.text("--description");
    register_known_sample(station.database(), sign_in(station.database(), arguments), test.part, test.simulated,
                          sample);
    return known_samples_answer(station.database(), station.settings(), test.part,
                                test.source == db::ResultSource::files ? test.source : db::ResultSource::fixture,
                                test.simulated);
}

Answer run_known_list(const Arguments& arguments) {
    db::Database database = records_to_read(arguments);
    return known_samples_answer(database, load_settings(arguments.path("--settings")),
                                find_part(database, arguments.text("--part")).spec.part.number,
                                arguments.has("--files") ? db::ResultSource::files : db::ResultSource::fixture,
                                arguments.has("--sim"));
}

Answer run_known_retire(const Arguments& arguments) {
    CommandBench station(arguments);
    const std::string part = part_named(station, arguments).number;
    retire_known_sample(station.database(), sign_in(station.database(), arguments), part, arguments.has("--sim"),
                        arguments.text("--serial"));
    return known_samples_answer(station.database(), station.settings(), part, db::ResultSource::fixture,
                                arguments.has("--sim"));
}

}  // namespace

std::vector<Command> known_commands() {
    const Option part{"--part", "P", "The part number", true};
    const Option simulated{"--sim", "", "The simulator's samples"};
    return {
        {"known", "Keep good and bad reference modules, which `test --purpose known-sample` checks the station with"},
        {"known add", "Register a reference module with what must be found on it",
         with_engineer_options(with_settings_option({
             {"--result", "ID", "A test of it whose verdict and findings you have confirmed"},
             {"--part", "P", "In place of a test: the part number"},
             {"--serial", "S", "With --part: the module's label"},
             {"--good", "", "With --part: it must pass"},
             defect_option(),
             {"--description", "TEXT", "What it is, or where it is kept"},
             simulated,
         })),
         run_known_add},
        {"known list", "List a part's known samples, and how the station last judged them",
         with_settings_option({part, {"--files", "", "The checks by `inspect`, not those on the fixture"}, simulated}),
         run_known_list},
        {"known retire", "Stop asking for a reference module",
         with_engineer_options(with_settings_option({part, {"--serial", "S", "The module's label", true}, simulated})),
         run_known_retire},
    };
}

}  // namespace station::cli
