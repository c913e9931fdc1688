#include <fmt/core.h>

#include <algorithm>

#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/terminal.hpp"
#include "station/doctor/doctor.hpp"
#include "station/doctor/pin_probe.hpp"
#include "station/parts/catalogue.hpp"
#include "station/stop_signals.hpp"

namespace station::cli {
namespace {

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
    const auto note = [&](const std::string& state) {
        states.push_back(state);
        tell(fmt::format("{} is {}", pin, state));
    };
    exercise_pin(opened, pin, duration, note, CommandBench::hooks().stop_requested);
    return {"The power is off.\n", {{"pin", pin}, {"states", states}, {"simulated", opened.simulated()}}};
}

Answer doctor(const Arguments& arguments) {
    CommandBench bench(arguments);
    if (arguments.has("--pin")) {
        return exercise(arguments, bench);
    }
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
    const std::vector<Check> checks = examine_station(bench.database(), simulator, bench.settings(),
                                                      part ? &*part : nullptr, {}, CommandBench::hooks());

    Answer answer{"", {{"checks", nlohmann::json::array()}, {"simulated", simulated}}};
    for (const Check& check : checks) {
        answer.text += fmt::format("{:<8} {:<12} {}\n", name_of(check.health), check.name, check.found);
        answer.text += check.remedy.empty() ? "" : fmt::format("{:<21} {}\n", "", check.remedy);
        answer.json["checks"].push_back({{"name", check.name},
                                         {"health", name_of(check.health)},
                                         {"found", check.found},
                                         {"remedy", check.remedy}});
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
             {.name = "--seconds", .value = "N", .help = "How long --pin goes on", .fallback = "60"},
         }),
         doctor}};
}

}  // namespace station::cli
