// Thousands of simulated units in one lot and one process: neither memory nor the time for a unit may grow.
#include <array>
#include <ctime>

#include "drivers/sim/ready_defects.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "station/heap.hpp"
#include "station/lots/workflow.hpp"
#include "station/settings.hpp"
#include "station/testing/tester.hpp"
#include "tests/bench/figures.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/small_part.hpp"

namespace {

constexpr int units = 2'000;
constexpr int block_units = 200;

/// Every block has the same mix: four good modules to a bad one.
constexpr int good_between = 5;
constexpr std::array defects{"black-spot", "open-column",  "hair",  "short-rows",
                             "stuck-line", "over-current", "empty", "pinhole"};

/// Open files or running threads.
double count_of(const char* folder) {
    return static_cast<double>(std::distance(std::filesystem::directory_iterator(folder), {}));
}

struct Block {
    double resident_mb = 0;
    double processor_ms = 0;  ///< for one unit; other programs' load does not count
    double handles = 0;
};

}  // namespace

int main() {
    station::tune_heap_for_images();
    const tests::ScratchFolder folder;
    db::Database database(folder / "soak.db");
    const specs::Part part = tests::small_part();
    db::add_revision(database, db::next_revision(part, {}, "benchmark", "a small part"));
    const db::Lot lot = station::open_lot(database, {.supplier = "Example supplier",
                                                     .part = part.number,
                                                     .quantity = units,
                                                     .full_inspection = true,
                                                     .simulated = true,
                                                     .opened_by = "benchmark"});
    // Few and small frames: every step of a test runs, in a tenth of the time.
    drivers::sim::SimBench bench(
        {.conditions = {.mm_per_pixel = 0.025, .margin_mm = 1.5}, .frame_period = std::chrono::milliseconds(150)});

    std::vector<Block> blocks;
    int bad_passed = 0;
    int good_not_passed = 0;
    fmt::print("{:>6} {:>12} {:>22}\n", "units", "resident MB", "processor ms a unit");
    for (int unit = 0; unit < units;) {
        std::vector<double> memory;
        const std::clock_t start = std::clock();
        for (const int end = unit + block_units; unit < end; ++unit) {
            drivers::sim::Module module = drivers::sim::good_module(part, unit);
            const bool is_bad = unit % good_between == 0;
            if (is_bad) {
                drivers::sim::plant(module, defects.at(unit / good_between % defects.size()));
            }
            bench.load(part, module);
            const db::Result result = station::test_unit(database, bench, {}, {.lot = lot.id}).result;
            if (is_bad == (result.verdict == specs::Verdict::pass)) {
                ++(is_bad ? bad_passed : good_not_passed);
                fmt::print("unit {} is {}: {}\n", unit, is_bad ? "bad" : "good", station::headline(result));
            }
            memory.push_back(tests::resident_mb());
        }
        blocks.push_back({tests::median(memory),
                          1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / block_units,
                          count_of("/proc/self/fd") + count_of("/proc/self/task")});
        fmt::print("{:6} {:12.1f} {:22.1f}\n", unit, blocks.back().resident_mb, blocks.back().processor_ms);
        std::fflush(stdout);
    }

    // The first block fills the caches.
    const Block& early = blocks.at(1);
    tests::Figures figures;
    figures.at_most("memory, last block over second", blocks.back().resident_mb / early.resident_mb, 1.1);
    figures.at_most("processor time, last block over second", blocks.back().processor_ms / early.processor_ms, 1.2);
    figures.at_most("files and threads gained", blocks.back().handles - early.handles, 0);
    figures.at_most("bad modules passed", bad_passed, 0);
    figures.at_most("good modules not passed", good_not_passed, 0.01 * units);
    return figures.exit_status();
}
