#pragma once

#include "db/records/results.hpp"
#include "drivers/sim/ready_defects.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "station/lots/units.hpp"
#include "station/lots/workflow.hpp"
#include "station/settings.hpp"
#include "station/testing/approval.hpp"
#include "station/testing/tester.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/small_part.hpp"

namespace tests {

/// A simulated station with a good small module, to change before test().
struct Station {
    explicit Station(const drivers::sim::BenchOptions& options = {}) : bench(options) {
        db::add_revision(database, db::next_revision(part, {}, "engineer 1", "a part for tests"));
    }

    /// However it ends, the result is on record and the module is safe.
    db::Result test() {
        bench.load(part, module);
        for (int i = 0; i < times_put_back; ++i) {
            bench.place_again();
        }
        report = station::test_unit(database, bench, settings, request, hooks);
        const db::Result result = report.result;
        CHECK(bench.is_safe());
        CHECK(db::load_result(database, result.id).verdict == result.verdict);
        const db::UnitState state = result.verdict == specs::Verdict::error ? db::UnitState::untested : outcome().state;
        const bool checks_open = state == db::UnitState::checks_open;
        const bool passed = state == db::UnitState::passed;
        CHECK(bench.level_of(drivers::Line::pass_lamp) == (passed || state == db::UnitState::in_review));
        CHECK(bench.level_of(drivers::Line::fail_lamp) == (!passed && !checks_open));
        UNSCOPED_INFO(station::headline(result).english());
        return result;
    }

    /// Of the unit that was tested last.
    db::Outcome outcome() { return station::unit_of(database, report.result.id).outcome; }

    db::Lot open_lot(bool by_eye = false) {
        db::Lot lot = station::open_lot(database, {.supplier = "Example Supplier",
                                                   .part = part.number,
                                                   .quantity = 50,
                                                   .simulated = true,
                                                   .opened_by = "operator 1",
                                                   .by_eye = by_eye});
        request.lot = lot.id;
        return lot;
    }

    /// Another module, with those of the simulator's defects.
    void take(const std::string& serial, unsigned seed, const std::vector<std::string>& defects = {}) {
        request.serial = serial;
        request.wiped = false;
        module = drivers::sim::good_module(part, seed);
        for (const std::string& defect : defects) {
            drivers::sim::plant(module, defect);
        }
    }

    void approve_good_module() {
        bench.load(part, drivers::sim::good_module(part, 99));
        station::approve_simulated(database, part, station::measure_sample(database, bench, settings, part),
                                   "engineer 1");
    }

    void at_step(int step, const std::function<void()>& act) {
        hooks.progress = [=](const station::Progress& progress) {
            if (progress.step == step) {
                act();
            }
        };
    }

    tests::ScratchFolder folder;
    db::Database database{folder / "lcdqc.db"};
    specs::Part part = tests::small_part();
    drivers::sim::SimBench bench;
    drivers::sim::Module module = drivers::sim::good_module(part, 1);
    station::Settings settings;
    station::TestRequest request{part.number, "S1"};
    station::TestHooks hooks;
    int times_put_back = 0;
    station::TestReport report;
};

}  // namespace tests
