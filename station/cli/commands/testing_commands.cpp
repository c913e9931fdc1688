#include <fmt/core.h>

#include "drivers/suitability.hpp"
#include "specs/format/part_file.hpp"
#include "specs/support/number.hpp"
#include "station/calibration/store.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/hints.hpp"
#include "station/cli/password.hpp"
#include "station/cli/terminal.hpp"
#include "station/cli/test_answer.hpp"
#include "station/cli/unit_options.hpp"
#include "station/parts/catalogue.hpp"
#include "station/parts/trial.hpp"
#include "station/testing/approval.hpp"
#include "station/testing/explanation.hpp"

namespace station::cli {
namespace {

std::vector<specs::Measurement> ask_readings(const std::vector<specs::Quantity>& quantities) {
    constexpr int attempts = 3;
    std::vector<specs::Measurement> readings;
    for (const specs::Quantity quantity : quantities) {
        for (int attempt = 1;; ++attempt) {
            tell(fmt::format("Type the {} in {}, or nothing to leave it unchecked:", label_of(quantity),
                             unit_of(quantity)));
            try {
                if (const std::string typed = typed_line().value_or(""); !typed.empty()) {
                    readings.push_back({quantity, specs::parse_number(typed, unit_of(quantity))});
                }
                break;
            } catch (const specs::Error& mistake) {
                if (attempt == attempts) {
                    throw;
                }
                tell(mistake.what());
            }
        }
    }
    return readings;
}

TestRequest camera_request_in(const Arguments& arguments) {
    TestRequest request = request_in(arguments);
    request.explain = arguments.has("--explain");
    return request;
}

/// The unit is judged and recorded by now, so a copy that cannot be saved does not make that an error.
template <typename Saving>
void save_copy(const Arguments& arguments, std::string_view option, TestReport& report, const Saving& save) {
    try {
        if (arguments.has(option)) {
            save(arguments.path(option));
        }
    } catch (const std::runtime_error& problem) {
        report.notes.emplace_back(fmt::format("{} failed: {}", option, problem.what()));
        tell(report.notes.back().english());
    }
}

Answer answer_to_test(db::Database& database, const Arguments& arguments, TestReport report) {
    save_copy(arguments, "--save-evidence", report, [&](const auto& folder) { save_evidence(folder, report.result); });
    save_copy(arguments, "--explain", report,
              [&](const auto& folder) { save_explanation(folder, report.explanation); });
    if (report.result.verdict == specs::Verdict::error) {
        tell("lcdqc: " + with_hints(headline(report.result)));
    }
    return answer_of(database, report);
}

void apply_transfer(const Arguments& arguments, CommandBench& station) {
    Settings& settings = station.settings();
    if (arguments.text("--transfer") == "calibrated") {
        settings.transfer = transfer_in_force(station.database(), settings.transfer, false);
    } else if (arguments.has("--transfer")) {
        settings.transfer = arguments.text("--transfer") == "srgb" ? vision::Transfer::srgb : vision::Transfer::linear;
    }
}

/// Where a test is recorded: the station's database or, when --part names a spec file, nowhere.
class Destination {
public:
    Destination(const Arguments& arguments, CommandBench& station, TestRequest& request) : station_(station) {
        if (!specs::names_spec_file(request.part)) {
            return;
        }
        if (!request.lot.empty() || request.purpose != db::Purpose::test) {
            throw specs::Error(
                "A spec file is only tried, outside any lot or study. Save it with `lcdqc spec import` first.");
        }
        const specs::PartReading reading = specs::read_part_file(arguments.path("--part"));
        for (const specs::Problem& warning : reading.problems) {
            tell(describe(warning).english());
        }
        request.part = reading.part->number;
        trial_.emplace(station.database(), *reading.part);
    }

    db::Database& database() { return trial_ ? trial_->database() : station_.database(); }
    TestHooks with_recorder(const TestHooks& hooks) { return trial_ ? hooks : station_.recording(hooks); }

    Answer answer(const Arguments& arguments, TestReport report) {
        if (trial_) {
            report.notes.push_back(verbatim("This was a trial of a spec file. Nothing was recorded."));
        }
        Answer whole = answer_to_test(database(), arguments, std::move(report));
        whole.json["recorded"] = !trial_;
        return whole;
    }

private:
    CommandBench& station_;
    std::optional<TrialRecords> trial_;
};

Answer run_test(const Arguments& arguments) {
    TestRequest request = camera_request_in(arguments);
    if (specs::names_spec_file(request.part) && !arguments.has("--sim")) {
        throw specs::Error(
            "Only a spec that an engineer has saved may power a module. Add --sim, or run `lcdqc spec import`.");
    }
    CommandBench station(arguments);
    Destination destination(arguments, station, request);
    const db::Spec spec = spec_for(destination.database(), request, arguments.has("--sim"));
    drivers::require_driver(spec.part);
    station.load(spec.part, request.serial);
    TestHooks hooks = destination.with_recorder(CommandBench::hooks());
    if (arguments.has("--ask-readings")) {
        hooks.ask_readings = ask_readings;
    }
    TestReport report = test_unit(destination.database(), station.bench(), station.settings(), request, hooks);
    save_copy(arguments, "--save-frames", report,
              [&](const auto& folder) { vision::save_frames(folder, report.pictures); });
    return destination.answer(arguments, std::move(report));
}

Answer run_inspect(const Arguments& arguments) {
    TestRequest request = camera_request_in(arguments);
    CommandBench station(arguments);
    Destination destination(arguments, station, request);
    apply_transfer(arguments, station);
    const FramesOnDisk frames{arguments.path("--frames"), arguments.paths("--reference")};
    return destination.answer(arguments, inspect_unit(destination.database(), frames, station.settings(), request,
                                                      destination.with_recorder({})));
}

Answer run_approve(const Arguments& arguments) {
    arguments.refuse_beside("--frames", {"--sim"});
    CommandBench station(arguments);
    const specs::Part part = find_part(station.database(), arguments.text("--part")).spec.part;
    station.database().require_writable();
    const Engineer engineer = sign_in(station.database(), arguments);
    ApprovalSample sample;
    if (arguments.has("--frames")) {
        apply_transfer(arguments, station);
        const auto files = vision::list_frames(arguments.path("--frames"), part.geometry);
        sample = sample_from(part, observe_files(sample_setup(part, station.settings().transfer), files),
                             FrameSource::files);
        sample.tone = station.settings().transfer.curve();
    } else {
        station.load(part);
        sample = measure_sample(station.database(), station.bench(), station.settings(), part, CommandBench::hooks());
    }
    if (const auto earlier =
            arguments.has("--add") ? approval_sample(station.database(), part, sample.source) : std::nullopt) {
        sample = sample.added_to(*earlier, part.geometry);
    }
    sample = approve(station.database(), engineer, part, sample, arguments.text("--reason"));

    const vision::Appearance& look = sample.appearance;
    const bool simulated = sample.source == FrameSource::simulator;
    const std::string used_by = sample.source == FrameSource::files ? "inspect" : simulated ? "test --sim" : "test";
    return {fmt::format("The approval sample of {} is stored, with {} {}. `lcdqc {}` holds the window, the backlight{} "
                        "and contrast against it.\n"
                        "Dots give {:.3f} of the sensor's white when on, and {:.3f} when off.",
                        part.number, sample.modules.size(), sample.modules.size() == 1 ? "module" : "modules", used_by,
                        look.in_colour ? ", colour" : "", look.on_level, look.off_level),
            {{"part", part.number},
             {"used_by", used_by},
             {"simulated", simulated},
             {"modules", sample.modules.size()},
             {"on_level", look.on_level},
             {"off_level", look.off_level},
             {"background_uv", look.in_colour ? nlohmann::json(look.background_uv) : nlohmann::json()},
             {"author", sample.author},
             {"time", db::iso_text(sample.time)}}};
}

std::vector<Option> with_camera_options(std::vector<Option> options) {
    options = with_unit_options(options);
    options.front().help += ". A spec file that ends in .toml is tried, and nothing is recorded";
    options.insert(
        options.end(),
        {{"--save-evidence", "DIR", "Also write the annotated overview and the crops here"},
         {"--explain", "DIR", "Also write each stage's picture, every candidate with its fate, and the times here"}});
    return options;
}

}  // namespace

std::vector<Command> testing_commands() {
    const Option transfer{.name = "--transfer",
                          .value = "CURVE",
                          .help = "How the files' values relate to light, where 8-bit is not sRGB or 16-bit not linear",
                          .choices = {"srgb", "linear", "calibrated"}};
    return {
        {"test", "Drive the fixture, photograph, measure, judge and record",
         with_bench_options(with_camera_options({
             {"--ask-readings", "", "Ask for the readings that have no meter, while the power is on"},
             {"--save-frames", "DIR", "Also write the frames here, as `inspect` takes them"},
         })),
         run_test},
        {"inspect", "Measure, judge and record from frames on disk",
         with_settings_option(with_camera_options({
             {"--frames", "DIR", "The folder with one image for each pattern", true},
             {.name = "--reference",
              .value = "DIR",
              .help = "The same patterns from a module of the approval sample",
              .repeated = true},
             transfer,
         })),
         run_inspect},
        {"approve", "Store the approval sample that a part's modules are held against",
         with_engineer_options(with_bench_options({
             {"--part", "P", "The part number", true},
             {"--frames", "DIR", "Take the sample from these frames, for `inspect`, and not from the fixture"},
             transfer,
             {"--add", "", "Add this module to the sample in force, and do not start a new one"},
             {"--reason", "TEXT", "Which module it is, or why it replaces the last"},
         })),
         run_approve},
    };
}

}  // namespace station::cli
