#include "station/cli/bench_options.hpp"

#include <fmt/core.h>

#include <limits>

#include "drivers/sim/ready_defects.hpp"
#include "station/cli/terminal.hpp"
#include "station/stop_signals.hpp"

namespace station::cli {

std::vector<Option> with_settings_option(std::vector<Option> options) {
    options.push_back(
        {"--settings", "FILE",
         "The station's settings (default: lcdqc/station.toml in the user's or the system's configuration)"});
    return options;
}

std::vector<Option> with_bench_options(std::vector<Option> options) {
    Option plant{
        .name = "--plant", .value = "DEFECT", .help = "With --sim: give the module this defect", .repeated = true};
    for (const drivers::sim::ReadyDefect& defect : drivers::sim::ready_defects()) {
        plant.choices.emplace_back(defect.name);
    }
    options.insert(options.end(), {{"--sim", "", "Use the simulator in place of the fixture"},
                                   plant,
                                   {"--seed", "N", "With --sim: picks the module and where its defects lie"},
                                   {"--real-time", "", "With --sim: take as long as a real bench would"}});
    return with_settings_option(std::move(options));
}

CommandBench::CommandBench(const Arguments& arguments)
    : arguments_(arguments),
      settings_(load_settings(arguments.path("--settings"))),
      database_(arguments.database(), {settings_.name}) {}

CommandBench::~CommandBench() {
    bench_.reset();
    recorder_.reset();
    if (last_recording_) {
        record_after_exit(*last_recording_);
    }
}

drivers::Bench& CommandBench::bench() {
    if (bench_) {
        return *bench_;
    }
    if (arguments_.has("--sim")) {
        using drivers::sim::Pace;
        bench_ = std::make_unique<drivers::sim::SimBench>(
            drivers::sim::BenchOptions{.pace = arguments_.has("--real-time") ? Pace::real_time : Pace::instant});
        settings_.transfer = vision::Transfer::by_depth;  // the file speaks of the real camera
    } else {
        for (const char* option : {"--plant", "--seed", "--real-time"}) {
            if (arguments_.has(option)) {
                throw specs::Error(fmt::format("{} is for the simulator. Add --sim, or leave it out.", option));
            }
        }
        bench_ = open_bench(settings_);
    }
    catch_stop_signals();
    return *bench_;
}

drivers::sim::SimBench* CommandBench::simulator() {
    return dynamic_cast<drivers::sim::SimBench*>(&bench());
}

void CommandBench::load(const specs::Part& part, std::string_view serial) {
    if (simulator() == nullptr) {
        return;
    }
    const auto seed = arguments_.has("--seed")
                          ? static_cast<unsigned>(arguments_.integer("--seed", 0, std::numeric_limits<unsigned>::max()))
                          : static_cast<unsigned>(std::hash<std::string_view>()(serial));
    drivers::sim::Module module = drivers::sim::good_module(part, seed);
    for (const std::string& defect : arguments_.texts("--plant")) {
        drivers::sim::plant(module, defect);
    }
    simulator()->load(part, module);
}

void CommandBench::ask_to(std::string_view task) {
    if (simulator() != nullptr) {
        return;
    }
    tell(fmt::format("{}, then press Enter.", task));
    if (!typed_line() || stop_signalled()) {
        throw Abandoned();
    }
}

TestHooks CommandBench::hooks() {
    return {.progress = [](const Progress& at) { tell(fmt::format("[{}/{}] {}", at.step, at.steps, at.label)); },
            .stop_requested = stop_signalled};
}

TestHooks CommandBench::recording(TestHooks hooks) {
    hooks.keep_frames = [this](const Recording& recording) {
        if (last_recording_) {
            (recorder_ ? *recorder_ : recorder_.emplace()).add(*last_recording_);
        }
        last_recording_ = recording;
    };
    return hooks;
}

}  // namespace station::cli
