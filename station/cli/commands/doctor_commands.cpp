#include <fmt/core.h>

#include <algorithm>

#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/hints.hpp"
#include "station/cli/terminal.hpp"
#include "station/doctor/bundle.hpp"
#include "station/doctor/contrast.hpp"
#include "station/doctor/doctor.hpp"
#include "station/doctor/pin_probe.hpp"
#include "station/parts/catalogue.hpp"
#include "station/stop_signals.hpp"

namespace station::cli {
namespace {

Answer answer_to_checks(const std::vector<Check>& checks, bool simulated) {
    Answer answer{"", {{"checks", nlohmann::json::array()}, {"simulated", simulated}}};
    for (const Check& check : checks) {
        answer.text += fmt::format("{:<8} {:<12} {}\n", name_of(check.health), check.name, with_hints(check.found));
        answer.text += check.remedy.empty() ? "" : fmt::format("{:<21} {}\n", "", with_hints(check.remedy));
        answer.json["checks"].push_back({{"name", check.name},
                                         {"health", name_of(check.health)},
                                         {"found", check.found},
                                         {"remedy", with_hints(check.remedy)}});
    }
    if (const auto problem = std::ranges::find(checks, Health::problem, &Check::health); problem != checks.end()) {
        answer.status = specs::Verdict::error;
        answer.json["message"] = fmt::format("{}: {}", problem->name, problem->found);
    }
    answer.text += answer.status == specs::Verdict::pass
                       ? "\nNo problem was found.\n"
                       : "\nThe station cannot test until each problem is put right.\n";
    return answer;
}

Answer exercise(const Arguments& arguments, CommandBench& bench) {
    const std::string pin = arguments.text("--pin");
    const std::chrono::seconds duration(arguments.integer("--seconds", 1, 3600));
    if (arguments.has("--part")) {
        throw specs::Error(
            "--pin is for an empty socket, so it does not go with --part. Take the module out and leave out --part.");
    }
    drivers::Bench& opened = bench.bench();
    tell("Keep the socket empty. Ctrl-C ends this.");
    std::vector<std::string> states;
    const auto note = [&](const Text& state) {
        states.push_back(state.english());
        tell(fmt::format("{} is {}", pin, state));
    };
    exercise_pin(opened, pin, duration, note, CommandBench::hooks().stop_requested);
    return {"The power is off.\n", {{"pin", pin}, {"states", states}, {"simulated", opened.simulated()}}};
}

Answer set_contrast(const Arguments& arguments, CommandBench& bench) {
    if (!arguments.has("--part")) {
        throw specs::Error("--contrast needs a good module in the fixture. Name its part with --part.");
    }
    const specs::Part part = find_part(bench.database(), arguments.text("--part")).spec.part;
    const std::chrono::seconds duration(arguments.integer("--seconds", 1, 3600));
    bench.load(part);
    tell("The module stays on with the lid open. Ctrl-C ends this.");
    Check last;
    const auto note = [&](const Check& check) {
        if (std::exchange(last, check).found != check.found) {
            tell(fmt::format("{}. {}", check.found, with_hints(check.remedy)));
        }
    };
    watch_contrast(bench.bench(), part, duration, note, CommandBench::hooks());
    Answer answer = answer_to_checks({last}, bench.bench().simulated());
    answer.text += "The power is off.\n";
    return answer;
}

Answer examine(const Arguments& arguments, CommandBench& bench, const TestHooks& hooks) {
    std::optional<specs::Part> part;
    if (arguments.has("--part")) {
        part = find_part(bench.database(), arguments.text("--part")).spec.part;
    }
    // The real bench is left for the doctor to open, so that what is wrong with it becomes a check.
    const bool simulated = arguments.has("--sim") || arguments.has("--plant");
    drivers::Bench* simulator = simulated ? &bench.bench() : nullptr;
    if (simulated && part) {
        bench.load(*part);
    }
    catch_stop_signals();
    return answer_to_checks(
        examine_station(bench.database(), simulator, bench.settings(), part ? &*part : nullptr, {}, hooks), simulated);
}

/// Help is needed most when the settings or the records cannot be opened, so that does not stop it.
Answer examine_and_bundle(const Arguments& arguments) {
    BundleSources sources{settings_file(arguments.path("--settings")), arguments.database()};
    Answer answer;
    try {
        CommandBench bench(arguments);
        TestHooks hooks = CommandBench::hooks();
        hooks.live = [&](const cv::Mat& view) { sources.view = view; };
        answer = examine(arguments, bench, hooks);
    } catch (const Stopped&) {
        throw;
    } catch (const specs::Error& problem) {
        answer = answer_to_checks({{verbatim("start"), Health::problem, with_hints(problem)}}, arguments.has("--sim"));
    }
    sources.checks = answer.text;
    const std::filesystem::path file = arguments.path("--bundle");
    answer.json["bundle"] = {{"file", std::filesystem::absolute(file).string()},
                             {"contents", write_bundle(file, sources)}};
    answer.text += fmt::format("Wrote {}. It holds no records and no passwords.\n", file.string());
    return answer;
}

Answer doctor(const Arguments& arguments) {
    arguments.refuse_beside("--bundle", {"--pin", "--contrast"});
    arguments.refuse_beside("--contrast", {"--pin"});
    if (arguments.has("--bundle")) {
        return examine_and_bundle(arguments);
    }
    CommandBench bench(arguments);
    return arguments.has("--pin")        ? exercise(arguments, bench)
           : arguments.has("--contrast") ? set_contrast(arguments, bench)
                                         : examine(arguments, bench, CommandBench::hooks());
}

}  // namespace

std::vector<Command> doctor_commands() {
    return {
        {"doctor", "Check the station and say what to fix",
         with_bench_options({
             {"--part", "P", "The part of a good module in the fixture, to check exposure, focus and resolution on"},
             {.name = "--pin",
              .value = "NAME",
              .help = "Only switch one line on and off, or watch one input, with the socket empty",
              .choices = pin_names()},
             {"--contrast", "", "With --part: only show the drive voltage live, to set it by; the lid may be open"},
             {.name = "--seconds", .value = "N", .help = "How long --pin or --contrast goes on", .fallback = "60"},
             {"--bundle", "FILE", "Also pack the checks, settings, versions, log and last frames into this ZIP file"},
         }),
         doctor}};
}

}  // namespace station::cli
