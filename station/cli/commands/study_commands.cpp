#include <fmt/core.h>

#include "db/names.hpp"
#include "reports/wording.hpp"
#include "specs/support/number.hpp"
#include "station/calibration/trials.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/parts/catalogue.hpp"
#include "station/stop_signals.hpp"

namespace station::cli {
namespace {

constexpr int usual_trials = 10;
constexpr int most_trials = 100;

std::string study_text(const Study& study) {
    Rows spreads{{"Module", "Subject", "Seen", "Mean", "Std dev", "Range", "Tolerance", "Share"}};
    for (const Spread& spread : study.spreads) {
        const auto share = spread.share_of_tolerance();
        const auto varied = [&](double by) { return spread.seen > 1 ? fmt::format("{:.4f}", by) : "-"; };
        spreads.push_back({spread.module, reports::joined({spread.subject.english(), spread.size, spread.unit}, ", "),
                           fmt::format("{} of {}", spread.seen, spread.trials), fmt::format("{:.4f}", spread.mean),
                           varied(spread.deviation), varied(spread.range),
                           spread.tolerance ? specs::format_number(*spread.tolerance, 4) : "-",
                           share ? fmt::format("{:.1f} %", 100 * *share) : "-"});
    }
    Rows verdicts{{"Module", "Pass", "Fail", "Review", "Error"}};
    for (const ModuleAgreement& module : study.modules) {
        verdicts.push_back({module.module, std::to_string(module.pass), std::to_string(module.fail),
                            std::to_string(module.review), std::to_string(module.error)});
    }
    return fmt::format("{}\n{}\nVerdicts agree in {} of the trials.\n{}\nRepeatability is {}.\n", columns(spreads),
                       columns(verdicts), reports::percent(study.agreement),
                       reports::joined(specs::english(study.remarks), "\n"), name_of(study.capability));
}

void tell_trial(const Trial& trial, std::size_t number) {
    tell(fmt::format("{}, trial {}: {}. {}", trial.module, number, name_of(trial.verdict), trial.headline));
}

std::vector<Trial> trials_on_bench(CommandBench& bench, const Arguments& arguments, const specs::Part& part,
                                   TestRequest request) {
    const auto each = arguments.has("--trials") ? arguments.integer("--trials", 2, most_trials) : usual_trials;
    std::vector<Trial> trials;
    for (const std::string& serial :
         arguments.has("--serial") ? arguments.texts("--serial") : std::vector<std::string>{lone_module}) {
        request.serial = db::required_code(serial, tr("The serial"));
        bench.load(part, request.serial);
        for (int number = 1; number <= each; ++number) {
            bench.ask_to(number == 1 ? fmt::format("Put {} in and close the lid", request.serial)
                                     : "Take the module out, put it back and close the lid");
            if (bench.simulator() != nullptr) {
                bench.simulator()->place_again();
            }
            trials.push_back(trial_on_bench(bench.database(), bench.bench(), bench.settings(), request,
                                            bench.recording({.stop_requested = stop_signalled})));
            tell_trial(trials.back(), number);
        }
    }
    return trials;
}

Answer study(const Arguments& arguments) {
    arguments.refuse_beside("--frames", {"--sim", "--serial", "--trials", "--plant"});
    CommandBench bench(arguments);
    const specs::Part part = find_part(bench.database(), arguments.text("--part")).spec.part;
    const TestRequest request{.part = part.number, .operator_name = operator_in(arguments)};
    const std::vector<Trial> trials =
        arguments.has("--frames")
            ? trials_in_folder(bench.database(), arguments.path("--frames"), bench.settings(), request, tell_trial)
            : trials_on_bench(bench, arguments, part, request);
    const Study result = evaluate_study(part, trials);
    const bool simulated = arguments.has("--sim");
    save_study(bench.database(), result, request.operator_name, simulated);
    Answer answer{(simulated ? "SIMULATED\n" : "") + study_text(result), result,
                  result.capability == Capability::poor ? specs::Verdict::fail : specs::Verdict::pass};
    answer.json["simulated"] = simulated;
    return answer;
}

}  // namespace

std::vector<Command> study_commands() {
    return {{"study", "Test the same modules again and again, to see how well sizes and verdicts repeat",
             with_bench_options({
                 {"--part", "P", "The part number", true},
                 repeated_option("--serial", "S", "A module of the study; give it once for each"),
                 {"--trials", "N", "How often each module is put in (default: 10)"},
                 {"--frames", "DIR", "Take the trials from DIR/TRIAL or DIR/MODULE/TRIAL, and not from the fixture"},
                 operator_option(),
             }),
             study}};
}

}  // namespace station::cli
