// Dusty simulated modules through a lot, with an operator who wipes up to three times.
//     dust_bench [PART [MODULES]]
#include <array>

#include "db/records/results.hpp"
#include "drivers/sim/dust.hpp"
#include "drivers/sim/ready_defects.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "station/dirt/wipe.hpp"
#include "station/heap.hpp"
#include "station/lots/units.hpp"
#include "station/lots/workflow.hpp"
#include "station/settings.hpp"
#include "station/testing/tester.hpp"
#include "tests/bench/figures.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/small_part.hpp"

namespace {

namespace sim = drivers::sim;
using db::UnitState;

constexpr int most_wipes = 3;
constexpr int most_specks = 10;

/// Most of them look like dirt, and one glints like it.
constexpr std::array defects{"black-spot", "hair",    "surface-scratch", "white-spot",
                             "scratch",    "pinhole", "bubble",          "open-column"};

struct Scenario {
    bool side_light = true;
    bool bad = false;
    bool specks_stick = false;  ///< one that a wipe leaves stays where it was, and is not pushed along
};

struct Tally {
    int passed = 0;
    int failed = 0;
    int failed_though_nothing_stayed = 0;  ///< by the simulator's truth
    int undecided = 0;
    int tests = 0;
};

bool has_speck_of(const sim::Glass& glass, const sim::Glass& before) {
    return std::ranges::any_of(glass.defects, [&](const sim::Defect& speck) {
        return speck.loose && std::ranges::count(before.defects, speck.finding, &sim::Defect::finding) > 0;
    });
}

bool is_rejectable(const specs::Part& part, const sim::Glass& glass) {
    std::vector<specs::Finding> truth(glass.defects.size());
    std::ranges::transform(glass.defects, truth.begin(), &sim::Defect::finding);
    return specs::worst_effect(specs::judge_findings(part, truth).reasons) == specs::Verdict::fail;
}

class DustyLot {
public:
    DustyLot(const specs::Part& part, const Scenario& scenario, int modules)
        : part_(part),
          scenario_(scenario),
          bench_({.conditions = {.margin_mm = 1.5},
                  .frame_period = std::chrono::milliseconds(150),
                  .side_light = scenario.side_light}) {
        db::add_revision(database_, db::next_revision(part, {}, "benchmark", "its part"));
        lot_ = station::open_lot(database_, {.supplier = "Example supplier",
                                             .part = part.number,
                                             .quantity = modules,
                                             .full_inspection = true,
                                             .simulated = true,
                                             .opened_by = "benchmark"});
    }

    void work(unsigned seed, Tally& tally) {
        sim::Dice dice(seed, sim::Dice::Use::dust);
        sim::Module module = dusty_module(seed, dice);
        bool speck_stayed = false;
        for (int wipes = 0;; ++wipes) {
            bench_.load(part_, module);
            for (int i = 0; i < wipes; ++i) {
                bench_.place_again();
            }
            const station::TestRequest request{.serial = std::to_string(seed), .lot = lot_.id, .wiped = wipes > 0};
            const db::Result result = station::test_unit(database_, bench_, {}, request).result;
            const db::Outcome outcome = station::unit_of(database_, result.id).outcome;
            ++tally.tests;
            const bool wipe_may_help = station::may_be_dirty(result) || station::asks_for_cleaning(result.reasons);
            if (wipes == most_wipes || outcome.state == UnitState::checks_open || !wipe_may_help) {
                count(seed, outcome, speck_stayed, tally);
                return;
            }
            const sim::Glass before = module.glass;
            sim::wipe(module.glass, {.drags = scenario_.specks_stick ? 0.0 : 1.0}, dice);
            speck_stayed = has_speck_of(module.glass, before);
        }
    }

private:
    sim::Module dusty_module(unsigned seed, sim::Dice& dice) const {
        sim::Module module = sim::good_module(part_, seed);
        // Some parts' tables allow one of them.
        for (unsigned kind = seed; scenario_.bad && !is_rejectable(part_, module.glass); ++kind) {
            module = sim::good_module(part_, seed);
            sim::plant(module, defects.at(kind % defects.size()));
        }
        for (int specks = dice.below(most_specks + 1); specks > 0; --specks) {
            module.glass.defects.push_back(
                sim::speck_of_dust(part_.geometry, dice.between(sim::smallest_speck_mm, sim::largest_speck_mm), dice));
        }
        return module;
    }

    void count(unsigned seed, const db::Outcome& outcome, bool speck_stayed, Tally& tally) const {
        const bool passed = outcome.state == UnitState::checks_open;  // the operator's checks are not played
        const bool failed = outcome.state == UnitState::failed;
        ++(passed ? tally.passed : failed ? tally.failed : tally.undecided);
        tally.failed_though_nothing_stayed += failed && !speck_stayed ? 1 : 0;
        if (scenario_.bad ? !failed : !passed) {
            fmt::print("  module {}: {}. {}\n", seed, label_of(outcome.state),
                       outcome.reasons.empty() ? "" : outcome.reasons.front().text);
        }
    }

    const specs::Part& part_;
    Scenario scenario_;
    tests::ScratchFolder folder_;
    db::Database database_{folder_ / "dust.db"};
    db::Lot lot_;
    sim::SimBench bench_;
};

}  // namespace

int main(int argc, char** argv) {
    station::tune_heap_for_images();
    specs::Part part = argc > 1 ? specs::shipped_part(argv[1]) : tests::small_part();
    part.number = "DUSTY";
    const int modules = argc > 2 ? std::stoi(argv[2]) : 200;
    tests::Figures figures;
    unsigned seed = 0;
    for (const bool side_light : {true, false}) {
        for (const Scenario scenario :
             {Scenario{side_light, false, false}, {side_light, false, true}, {side_light, true, false}}) {
            fmt::print("{} {} modules, {} the side light{}\n", modules, scenario.bad ? "bad" : "good",
                       side_light ? "with" : "without", scenario.specks_stick ? ", whose specks stick" : "");
            DustyLot lot(part, scenario, modules);
            Tally tally;
            for (int i = 0; i < modules; ++i) {
                lot.work(++seed, tally);
            }
            if (scenario.bad) {
                figures.at_most("  passed", tally.passed, 0);
            } else if (scenario.specks_stick) {
                // What stays through the last wipe counts, by the rule.
                tests::Figures::show("  failed", tally.failed);
                figures.at_most("  failed, though no speck stayed", tally.failed_though_nothing_stayed, 0);
            } else {
                figures.at_most("  failed", tally.failed, 0);
            }
            tests::Figures::show("  still in review", tally.undecided);
            tests::Figures::show("  tests for each", 1.0 * tally.tests / modules);
            std::fflush(stdout);
        }
    }
    return figures.exit_status();
}
