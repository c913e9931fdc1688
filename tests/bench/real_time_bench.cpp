// Whole tests on the simulator in real time, against what the liquid crystal and the camera alone need. The simulator
// renders its frames on the same cores, and that is counted against the station.
#include <cmath>

#include "drivers/sim/ready_defects.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "station/heap.hpp"
#include "station/settings.hpp"
#include "station/testing/tester.hpp"
#include "tests/bench/figures.hpp"
#include "tests/support/scratch_folder.hpp"
#include "vision/motion/flicker.hpp"

namespace {

using drivers::milliseconds_in;
using Clock = std::chrono::steady_clock;

constexpr int units = 7;
constexpr double way_left = 0.015;  // when the station takes a frame

/// Each pattern settles and then takes one frame; the flicker burst follows the last.
double needed_ms(const drivers::sim::Module& module, drivers::Duration frame_period, bool with_burst) {
    const double rise_ms = milliseconds_in(module.rise_time);
    const double fall_ms = milliseconds_in(module.fall_time);
    const std::vector<specs::Pattern> patterns = specs::test_patterns(module.glass.geometry);
    // The first and `on` turn dots on, `off` turns them off, and all others do both.
    const auto count = static_cast<double>(patterns.size() + (specs::font_screen(module.glass.geometry) ? 1 : 0));
    const double response_ms = 2 * rise_ms + fall_ms + (count - 3) * std::max(rise_ms, fall_ms);
    return response_ms * std::log(1 / way_left) / std::log(9.0) + count * milliseconds_in(frame_period) +
           (with_burst ? vision::flicker_burst_ms : 0);
}

struct Times {
    double whole_ms = 0;
    double share_of_need = 0;
    double after_last_frame_ms = 0;
};

/// Medians. Every other module has a defect, whose evidence takes time too.
Times time_tests(const specs::Part& part) {
    const tests::ScratchFolder folder;
    db::Database database(folder / "bench.db");
    db::add_revision(database, db::next_revision(part, {}, "benchmark", "as timed"));
    const drivers::sim::BenchOptions options{.pace = drivers::sim::Pace::real_time};
    drivers::sim::SimBench bench(options);
    Clock::time_point last_frame;
    const station::TestHooks hooks{.live = [&](const cv::Mat&) { last_frame = Clock::now(); }};

    std::vector<double> whole;
    std::vector<double> shares;
    std::vector<double> latencies;
    for (int unit = 0; unit < units; ++unit) {
        drivers::sim::Module module = drivers::sim::good_module(part, unit);
        const bool is_bad = unit % 2 == 0;
        if (is_bad) {
            drivers::sim::plant(module, "black-spot");
        }
        bench.load(part, module);
        const Clock::time_point start = Clock::now();
        const db::Result result = station::test_unit(database, bench, {}, {part.number}, hooks).result;
        latencies.push_back(milliseconds_in(Clock::now() - last_frame));
        whole.push_back(milliseconds_in(Clock::now() - start));
        shares.push_back(whole.back() /
                         needed_ms(module, options.frame_period, part.limit_for(specs::Quantity::flicker) != nullptr));
        if (result.verdict == specs::Verdict::error || is_bad != (result.verdict == specs::Verdict::fail)) {
            throw specs::Error("The verdict is wrong, so its time means nothing: " +
                               station::headline(result).english());
        }
    }
    return {tests::median(whole), tests::median(shares), tests::median(latencies)};
}

}  // namespace

int main() {
    station::tune_heap_for_images();
    tests::Figures figures;
    for (const char* number : {"G1206T2FSW6B-B1", "GENERIC-2004-YG"}) {
        specs::Part part = specs::shipped_part(number);
        const Times times = time_tests(part);
        fmt::print("{}\n", number);
        tests::Figures::show("  whole test, ms", times.whole_ms);
        figures.at_most("  as a multiple of what glass and camera need", times.share_of_need, 1.2);
        figures.at_most("  last frame to recorded verdict, ms", times.after_last_frame_ms, 150);

        std::erase_if(part.limits,
                      [](const specs::Limit& limit) { return limit.quantity == specs::Quantity::flicker; });
        figures.at_most("  the same with no flicker burst to overlap, ms", time_tests(part).after_last_frame_ms, 150);
    }
    return figures.exit_status();
}
