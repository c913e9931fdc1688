// What the recorder adds to a verdict, and `lcdqc recheck` of a thousand simulated units.
#include <array>
#include <cstdio>
#include <nlohmann/json.hpp>

#include "drivers/sim/ready_defects.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "station/dirt/wipe.hpp"
#include "station/heap.hpp"
#include "station/recorder/frame_store.hpp"
#include "station/recorder/recorder.hpp"
#include "station/settings.hpp"
#include "station/testing/tester.hpp"
#include "tests/bench/figures.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/small_part.hpp"

namespace {

namespace sim = drivers::sim;
using Clock = std::chrono::steady_clock;

constexpr int kept_units = 1'000;
constexpr int timed_units = 21;
constexpr double most_delay_ms = 50;
const std::string large_part = "FB12864GL-FGBW-02";

double milliseconds_since(Clock::time_point start) {
    return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

/// Each test runs once alone, and once while the frames of the one before are being written.
void time_verdicts(tests::Figures& figures) {
    const tests::ScratchFolder folder;
    db::Database database(folder / "timed.db");
    const specs::Part part = specs::shipped_part(large_part);
    sim::SimBench bench;
    station::Recorder recorder;
    std::optional<station::Recording> last;
    double longest_handover_ms = 0;
    const station::TestHooks hooks{.keep_frames = [&](const station::Recording& recording) { last = recording; }};
    std::vector<double> delays;
    for (int unit = 0; unit < timed_units; ++unit) {
        sim::Module module = sim::good_module(part, unit);
        sim::plant(module, "black-spot");
        const auto timed_test = [&] {
            bench.load(part, module);
            const auto start = Clock::now();
            station::test_unit(database, bench, {}, {part.number}, hooks);
            return milliseconds_since(start);
        };
        const double alone = timed_test();
        const auto start = Clock::now();
        recorder.add(last.value());
        longest_handover_ms = std::max(longest_handover_ms, milliseconds_since(start));
        delays.push_back(timed_test() - alone);
        recorder.wait_until_idle();
    }
    figures.at_most("window: handing over the frames, longest, ms", longest_handover_ms, most_delay_ms);
    figures.at_most("window: delay of the next verdict, median, ms", tests::median(delays), most_delay_ms);

    const station::FrameStore store(database.path());
    tests::Figures::show(fmt::format("kept for one {}, MB", large_part),
                         1e-6 * static_cast<double>(store.bytes()) / timed_units);
    const auto start = Clock::now();
    station::record_after_exit(last.value());
    figures.at_most("command line: handing over the frames, ms", milliseconds_since(start), most_delay_ms);
    station::read_circumstances(last->folder);  // waits for the writer
}

/// A quarter have a defect, and some are dusty and tested again after a wipe.
void keep_units(db::Database& database) {
    constexpr std::array kinds{"black-spot",      "open-column", "hair",         "dust",  "stuck-line",
                               "borderline-spot", "pinhole",     "high-current", "empty", "surface-scratch"};
    const specs::Part part = tests::small_part();
    db::add_revision(database, db::next_revision(part, {}, "benchmark", "a small part"));
    sim::SimBench bench(
        {.conditions = {.mm_per_pixel = 0.025, .margin_mm = 1.5}, .frame_period = std::chrono::milliseconds(150)});
    station::Recorder recorder;
    int kept = 0;
    const station::TestHooks hooks{.keep_frames = [&](const station::Recording& recording) {
        recorder.add(recording);
        recorder.wait_until_idle();
        ++kept;
    }};
    const station::Settings settings{.recorder = {.pass_share = 1}};
    for (int unit = 0; kept < kept_units; ++unit) {
        sim::Module module = sim::good_module(part, unit);
        if (unit % 4 == 0) {
            sim::plant(module, kinds.at(unit / 4 % kinds.size()));
        }
        bench.load(part, module);
        const station::TestRequest request{part.number, std::to_string(unit)};
        if (station::asks_for_cleaning(station::test_unit(database, bench, settings, request, hooks).result.reasons)) {
            bench.place_again();
            station::test_unit(database, bench, settings, request, hooks);
        }
    }
}

void recheck_units(tests::Figures& figures) {
    const tests::ScratchFolder folder;
    db::Database database(folder / "kept.db");
    keep_units(database);

    const std::filesystem::path program = std::filesystem::canonical("/proc/self/exe").parent_path() / "lcdqc";
    setenv("LCDQC_PROGRAM", program.c_str(), 1);
    setenv("LCDQC_KEPT", database.path().c_str(), 1);
    const auto start = Clock::now();
    const std::unique_ptr<FILE, int (*)(FILE*)> output(
        // NOLINTNEXTLINE(cert-env33-c): the command is fixed text, and the paths come by the environment
        popen(R"(echo $$; exec "$LCDQC_PROGRAM" recheck --db "$LCDQC_KEPT" --json 2>&1)", "r"), pclose);
    std::array<char, 1 << 16> line{};
    const auto next_line = [&] { return std::fgets(line.data(), line.size(), output.get()) != nullptr; };
    const int process = next_line() ? std::stoi(line.data()) : 0;
    std::vector<double> resident;
    while (next_line() && line[0] == '[') {
        if (const double megabytes = tests::resident_mb(std::to_string(process)); megabytes > 0) {
            resident.push_back(megabytes);
        }
    }
    const nlohmann::json answer = nlohmann::json::parse(line.data());
    const double rechecked = answer.at("rechecked");
    const auto fifth = std::ssize(resident) / 5;
    const double early = tests::median({resident.begin() + fifth, resident.begin() + 2 * fifth});
    const double late = tests::median({resident.end() - fifth, resident.end()});
    tests::Figures::show("recheck: tests", rechecked);
    tests::Figures::show("recheck: seconds", milliseconds_since(start) / 1000);
    tests::Figures::show("recheck: lines of progress", static_cast<double>(resident.size()));
    tests::Figures::show("recheck: resident MB, last fifth", late);
    figures.at_most("recheck: memory, last fifth over second", late / early, 1.1);
    figures.at_most("recheck: tests left out", kept_units - rechecked, 0);
    figures.at_most("recheck: verdicts changed", static_cast<double>(answer.at("changed").size()), 0);
}

}  // namespace

int main() {
    station::tune_heap_for_images();
    tests::Figures figures;
    time_verdicts(figures);
    recheck_units(figures);
    return figures.exit_status();
}
