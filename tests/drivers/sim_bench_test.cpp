#include <opencv2/core.hpp>

#include <set>

#include "drivers/exposure.hpp"
#include "drivers/powered_module.hpp"
#include "drivers/sim/liquid_crystal.hpp"
#include "drivers/sim/ready_defects.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "tests/support/catch.hpp"

namespace {

using namespace std::chrono_literals;
namespace sim = drivers::sim;

const specs::Part& character_part() {
    return specs::shipped_part("GENERIC-1602-BLUE");
}

sim::BenchOptions coarse(double brightness = 1) {
    return {.conditions = {.mm_per_pixel = 0.06, .brightness = brightness}};
}

drivers::Photo photo_after(sim::SimBench& bench, drivers::Duration wait) {
    return bench.camera().capture(bench.clock().now() + wait);
}

}  // namespace

TEST_CASE("the liquid crystal takes its rise and fall times") {
    sim::Module module = sim::good_module(character_part(), 1);
    module.rise_time = 100ms;
    module.fall_time = 300ms;
    sim::LiquidCrystal crystal(module);
    const drivers::Time start(1h);
    crystal.drive(sim::DotLevels(80 * 16, 1), start);
    CHECK(crystal.levels_at(start + 4795us)[0] == Approx(0.1).margin(0.001));
    CHECK(crystal.levels_at(start + 104795us)[0] == Approx(0.9).margin(0.001));
    crystal.drive(sim::DotLevels(80 * 16, 0), start + 10s);
    CHECK(crystal.levels_at(start + 10s + 314385us)[0] == Approx(0.1).margin(0.001));
}

TEST_CASE("the simulated camera sees the glass follow the pins") {
    sim::SimBench bench(coarse());
    bench.load(character_part(), sim::good_module(character_part(), 1));
    const auto green = [](const drivers::Photo& photo) { return cv::mean(photo.preview)[1]; };
    CHECK(green(photo_after(bench, 0s)) < 5);

    drivers::PoweredModule module(bench, character_part());
    const double off = green(photo_after(bench, 1s));
    module.display().show(*specs::standard_pattern("on", character_part().geometry));
    const drivers::Time shown = bench.clock().now();
    const drivers::Photo early = photo_after(bench, 0s);
    const drivers::Photo settled = photo_after(bench, 1s);
    CHECK(early.exposure_start >= shown);
    CHECK(off + 3 < green(early));
    CHECK(green(early) + 3 < green(settled));
    CHECK(settled.develop().size() == bench.camera().state().frame_size);
    CHECK(cv::mean(early.develop())[1] == Approx(green(early)).margin(4));  // as it was then, not as it is now

    CHECK(cv::norm(settled.develop(), photo_after(bench, 0s).develop()) > 0);
    bench.set_camera_fault(sim::CameraFault::frozen);
    CHECK(cv::norm(photo_after(bench, 0s).develop(), photo_after(bench, 0s).develop()) == 0);
    bench.set_camera_fault(sim::CameraFault::unplugged);
    CHECK_THROWS_AS(photo_after(bench, 0s), specs::Error);
}

TEST_CASE("a module that is put back lies differently") {
    sim::SimBench bench(coarse());
    bench.load(character_part(), sim::good_module(character_part(), 1));
    const auto picture = [&] {
        const drivers::PoweredModule module(bench, character_part());
        return photo_after(bench, 1s).preview;
    };
    const cv::Mat first = picture();
    CHECK(cv::norm(first, picture(), cv::NORM_INF) < 12);
    bench.place_again();
    CHECK(cv::norm(first, picture(), cv::NORM_INF) > 50);
}

TEST_CASE("a good module's readings lie inside its part's limits") {
    for (const specs::Part& shipped : specs::shipped_parts()) {
        sim::SimBench bench;
        bench.load(shipped, sim::good_module(shipped, GENERATE(1U, 2U, 3U)));
        const drivers::PoweredModule module(bench, shipped);
        for (const specs::Measurement& reading : bench.meters().read()) {
            if (const specs::Limit* limit = shipped.limit_for(reading.quantity)) {
                CAPTURE(shipped.number, name_of(reading.quantity));
                CHECK(reading.value - reading.uncertainty > limit->min.value_or(-1));
                CHECK(reading.value + reading.uncertainty < limit->max.value_or(1e9));
            }
        }
    }
}

TEST_CASE("ready-made defects are planted by name") {
    sim::Module module = sim::good_module(character_part(), 1);
    sim::plant(module, "Black-Spot");
    sim::plant(module, "black-spot");
    REQUIRE(module.glass.defects.size() == 2);
    CHECK(module.glass.defects[0].finding.size_mm() == Approx(0.45));
    CHECK(module.glass.defects[0].finding.x_mm != module.glass.defects[1].finding.x_mm);
    CHECK_THROWS_WITH(sim::plant(module, "gremlin"), Mentions("black-spot, white-spot"));
}

TEST_CASE("planted marks have opacities from wide ranges, each its own") {
    using Case = std::tuple<std::string, double, double>;
    const auto [name, least, most] = GENERATE(Case{"speck", 0.55, 1}, Case{"white-spot", 0.55, 1}, Case{"hair", 0.7, 1},
                                              Case{"scratch", 0.7, 1}, Case{"bubble", 0.4, 0.9});
    std::set<double> opacities;
    for (unsigned seed = 0; seed < 100; ++seed) {
        sim::Module module = sim::good_module(character_part(), seed);
        sim::plant(module, name);
        sim::plant(module, name);
        opacities.insert({module.glass.defects[0].opacity, module.glass.defects[1].opacity});
    }
    CHECK(opacities.size() == 200);
    CHECK(*opacities.begin() == Approx(least + 0.01).margin(0.01));
    CHECK(*opacities.rbegin() == Approx(most - 0.01).margin(0.01));
}

TEST_CASE("a short between columns two apart shows in the signature") {
    const specs::Geometry& geometry = character_part().geometry;
    for (unsigned seed = 0; seed < 20; ++seed) {
        const sim::Module good = sim::good_module(character_part(), seed);
        sim::Module bad = good;
        sim::plant(bad, "short-two-apart");
        const std::vector<int>& columns = bad.glass.defects.at(0).finding.columns;
        CHECK((columns[1] == columns[0] + 2 && columns[0] / 5 == columns[1] / 5));
        const auto shows_in = [&](const specs::Pattern& pattern) {
            return sim::settled_levels(bad.glass, pattern) != sim::settled_levels(good.glass, pattern);
        };
        CHECK_FALSE(shows_in(*specs::standard_pattern("checker", geometry)));
        CHECK(shows_in(specs::signature_patterns(geometry).at(0)));
    }
}

TEST_CASE("an exposure is found from far too dark or too bright") {
    const double brightness = GENERATE(0.05, 0.5, 30.0);
    sim::SimBench bench(coarse(brightness));
    bench.load(character_part(), sim::good_module(character_part(), 1));
    drivers::PoweredModule module(bench, character_part());
    const drivers::Duration exposure = drivers::find_exposure(bench, module.display(), character_part());
    CHECK(drivers::milliseconds_in(exposure) * brightness == Approx(20).epsilon(0.15));
    CHECK(bench.camera().state().exposure == exposure);
}

TEST_CASE("when no exposure will do, the remedy is named") {
    const auto search = [](double brightness) {
        sim::SimBench bench(coarse(brightness));
        bench.load(character_part(), sim::good_module(character_part(), 1));
        drivers::PoweredModule module(bench, character_part());
        drivers::find_exposure(bench, module.display(), character_part());
    };
    CHECK_THROWS_WITH(search(0.001), Mentions("too dark"));
    CHECK_THROWS_WITH(search(1000), Mentions("too bright"));
}
