// What the commands that use a bench or its settings share.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/database.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "specs/support/error.hpp"
#include "station/cli/command.hpp"
#include "station/recorder/recorder.hpp"
#include "station/settings.hpp"
#include "station/testing/hooks.hpp"

namespace station::cli {

/// `options` with --settings, which CommandBench needs.
std::vector<Option> with_settings_option(std::vector<Option> options);

/// `options` with --settings, --sim, --plant, --seed and --real-time, which CommandBench::bench() needs.
std::vector<Option> with_bench_options(std::vector<Option> options);

/// No one answered CommandBench::ask_to().
class Abandoned : public specs::Error {
public:
    Abandoned()
        : specs::Error("It was stopped before the end. Run it again at a terminal, or give pictures with --frames.") {}
};

/// The settings, the database and the bench that a command's options name.
class CommandBench {
public:
    explicit CommandBench(const Arguments& arguments);
    CommandBench(const CommandBench&) = delete;
    CommandBench& operator=(const CommandBench&) = delete;
    ~CommandBench();

    Settings& settings() { return settings_; }
    db::Database& database() { return database_; }

    /// Opened at the first call. Without --sim it is the real one, or an error. From then on a signal only asks to
    /// stop.
    drivers::Bench& bench();

    /// Null without --sim.
    drivers::sim::SimBench* simulator();

    /// With --sim, puts in a module with the planted defects. Without --seed, the same serial gives the same module.
    void load(const specs::Part& part, std::string_view serial = "");

    /// Tells the task and waits for Enter, or throws Abandoned. The simulator needs no one's hands.
    void ask_to(std::string_view task);

    /// They tell each step, and stop at a signal.
    static TestHooks hooks();

    /// `hooks`, with the frames going to the recorder.
    TestHooks recording(TestHooks hooks);

private:
    const Arguments& arguments_;
    Settings settings_;
    db::Database database_;
    std::unique_ptr<drivers::Bench> bench_;
    std::optional<Recorder> recorder_;         ///< writes earlier tests' frames while the command goes on
    std::optional<Recording> last_recording_;  ///< is written after the command has ended
};

}  // namespace station::cli
