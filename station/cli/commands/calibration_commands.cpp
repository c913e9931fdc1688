#include <fmt/core.h>

#include "reports/reports.hpp"
#include "reports/wording.hpp"
#include "specs/calibration_target.hpp"
#include "specs/support/number.hpp"
#include "station/calibration/capture.hpp"
#include "station/calibration/store.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/language_options.hpp"
#include "station/cli/password.hpp"
#include "station/cli/terminal.hpp"
#include "station/parts/catalogue.hpp"
#include "station/stop_signals.hpp"
#include "station/testing/sequence.hpp"

namespace station::cli {
namespace {

constexpr int usual_placements = 3;
constexpr int most_placements = 20;

/// A picture that will not do is asked for again, so that one slip does not cost the steps before it.
template <typename Step>
void guided_step(CommandBench& bench, std::string_view task, const Step& step) {
    constexpr int attempts = 3;
    for (int attempt = 1;; ++attempt) {
        bench.ask_to(task);
        try {
            return step();
        } catch (const specs::Error& problem) {
            if (stop_signalled()) {
                throw Abandoned();
            }
            if (attempt == attempts || bench.simulator() != nullptr) {
                throw;
            }
            tell(problem.what());
        }
    }
}

void photograph_target(vision::Calibrator& calibrator, CommandBench& bench, double print_scale) {
    const auto sheet = [&] { return photograph_sheet(bench.bench(), bench.settings().transfer); };
    guided_step(bench, "Lay the target in the fixture at the height of the glass, and light it from above", [&] {
        calibrator.add_target(photograph_sheet(bench.bench(), bench.settings().transfer, &calibrator), print_scale);
    });
    for (const char* task :
         {"Cover it with a blank white sheet", "Move the blank sheet by a few millimetres", "Move it once more"}) {
        guided_step(bench, task, [&] { calibrator.add_flat(sheet()); });
    }
}

void photograph_module(vision::Calibrator& calibrator, CommandBench& bench, const specs::Part& part, int placements) {
    for (int placement = 1; placement <= placements; ++placement) {
        tell(fmt::format("Placement {} of {}", placement, placements));
        if (bench.simulator() != nullptr && placement > 1) {
            bench.simulator()->place_again();
        }
        guided_step(bench,
                    placement == 1 ? "Put a good module in and close the lid"
                                   : "Shift the module as far as the fixture allows, and close the lid",
                    [&] {
                        add_placement(calibrator, bench.database(), bench.bench(), bench.settings(), part,
                                      {.stop_requested = stop_signalled});
                    });
    }
}

Answer answer_for(const StoredCalibration& stored, bool simulated) {
    Answer answer{fmt::format("{} calibrated by {} on {}.\n{}\n", simulated ? "The simulator was" : "The station was",
                              stored.author, db::local_text(stored.time),
                              reports::joined(specs::english(describe(stored.calibration)), "\n")),
                  stored};
    answer.json["simulated"] = simulated;
    return answer;
}

Answer write_target(const Arguments& arguments) {
    const std::filesystem::path file = arguments.path("--write-target");
    reports::write_calibration_target(in_chosen_language(file, arguments));
    return {fmt::format("Wrote {}. Print it at 100 %, and run `lcdqc calibrate --target`.\n", file.string()),
            {{"file", std::filesystem::absolute(file).string()}}};
}

vision::Calibration measure(CommandBench& bench, const Arguments& arguments, const specs::Part* part,
                            double print_scale, int placements) {
    vision::Calibrator calibrator(bench.settings().transfer);
    if (arguments.has("--frames")) {
        for (const std::string& used : add_folder(calibrator, arguments.path("--frames"), part, print_scale)) {
            tell("Used " + used);
        }
        return calibrator.finish();
    }
    if (part != nullptr) {
        bench.load(*part);
        photograph_module(calibrator, bench, *part, placements);
    } else {
        photograph_target(calibrator, bench, print_scale);
    }
    try {
        guided_step(bench, "Cap the lens, or close the lid and put out every light",
                    [&] { add_dark_frames(calibrator, bench.bench()); });
    } catch (const Abandoned&) {
        throw;
    } catch (const specs::Error&) {
        // A reflective part's front light may not go out, and the rest of the calibration is good without this.
        tell("No dark frame could be taken, so hot pixels are left as they were.");
    }
    return calibrator.finish();
}

Answer calibrate(const Arguments& arguments) {
    arguments.refuse_beside("--write-target", {"--show", "--target", "--part", "--frames"});
    arguments.refuse_beside("--show", {"--target", "--part", "--frames"});
    arguments.refuse_beside("--target", {"--part", "--frames", "--sim", "--placements"});
    arguments.refuse_beside("--frames", {"--sim", "--placements"});
    if (arguments.has("--write-target")) {
        return write_target(arguments);
    }
    if (arguments.has("--language") || arguments.has("--bilingual")) {
        throw specs::Error("--language and --bilingual are for the sheet of --write-target. Leave them out.");
    }
    CommandBench bench(arguments);
    const bool simulated = arguments.has("--sim");
    if (arguments.has("--show")) {
        if (const auto stored = latest_calibration(bench.database(), simulated)) {
            return answer_for(*stored, simulated);
        }
        throw specs::Error("There is no calibration yet. Make one with --part or --target.");
    }
    if (!arguments.has("--part") && !arguments.has("--target") && !arguments.has("--frames")) {
        throw specs::Error(
            "Say what to calibrate from: a good module (--part P), the printed target (--target), or pictures "
            "(--frames DIR).");
    }
    const auto part = arguments.has("--part")
                          ? std::optional(find_part(bench.database(), arguments.text("--part")).spec.part)
                          : std::nullopt;
    const double print_scale = arguments.has("--bar-mm") ? specs::parse_number(arguments.text("--bar-mm"), "mm") /
                                                               specs::calibration_target::bar_mm
                                                         : 1;
    const auto placements =
        arguments.has("--placements") ? arguments.integer("--placements", 1, most_placements) : usual_placements;
    if (part && !simulated && part->assumed.contains("geometry.pitch")) {
        tell(
            fmt::format("The dot pitch of {} is assumed, and a scale taken from it is no better. The printed target "
                        "needs no pitch.",
                        part->number));
    }

    // The password comes first, so that no one lays out sheets in vain. The bench is opened after it, because Ctrl-C
    // could no longer end the prompt once the bench is open.
    bench.database().require_writable();
    const Engineer engineer = sign_in(bench.database(), arguments);
    if (!arguments.has("--frames")) {
        bench.bench();
    }
    const vision::Calibration calibration =
        measure(bench, arguments, part ? &*part : nullptr, print_scale, static_cast<int>(placements));
    return answer_for(save_calibration(bench.database(), engineer, calibration, simulated), simulated);
}

}  // namespace

std::vector<Command> calibration_commands() {
    return {
        {"calibrate", "Measure the camera's scale, distortion and tone curve, and map its hot pixels and dust",
         with_language_options(with_engineer_options(with_bench_options({
             {"--part", "P", "Calibrate from a good module of this part"},
             {"--placements", "N", "How often the module is put in (default: 3, which shows dust)"},
             {"--target", "", "Calibrate from the printed target and a blank sheet"},
             {"--bar-mm", "N", "The measured length of the printed target's bars (default: 150)"},
             {"--frames", "DIR", "Take the pictures from this folder, and not from the camera"},
             {"--write-target", "FILE", "Only write the target, as a PDF to print"},
             {"--show", "", "Only show the calibration in force"},
         }))),
         calibrate},
    };
}

}  // namespace station::cli
