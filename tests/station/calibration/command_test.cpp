#include <nlohmann/json.hpp>

#include "drivers/sim/optics/renderer.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/rendered.hpp"
#include "vision/files/frame_folder.hpp"

namespace tests {
namespace {

namespace sim = drivers::sim;

constexpr const char* part = "GENERIC-1602-BLUE";
constexpr const char* password = "a long password\n";

/// One module with a spot of 0.17 mm, put down anew for each trial.
void save_trials(const std::filesystem::path& folder, unsigned trials) {
    const specs::Part module = specs::shipped_part(part);
    const specs::Geometry& geometry = module.geometry;
    sim::Glass glass = sim::clean_glass(geometry, module.display.polarity);
    glass.defects.push_back(sim::spot(specs::DefectKind::white_spot, {19.6, 3.1}, 0.17, 0.17));
    for (unsigned trial = 1; trial <= trials; ++trial) {
        vision::save_frames(folder / std::to_string(trial),
                            tests::photograph(glass, sim::placed_anew({.mm_per_pixel = 0.024}, trial), trial));
    }
}

}  // namespace

TEST_CASE("calibrate needs an engineer, and the next test checks the pitch by it") {
    const Program program;
    CHECK_THAT(program.ask({"calibrate", "--show", "--sim"}).value("message", ""), Mentions("no calibration"));
    auto calibration = program.ask({"calibrate", "--sim", "--part", part}, password);
    CHECK(calibration["lens"]["mm_per_pixel"].get<double>() == Approx(sim::Conditions().mm_per_pixel).epsilon(0.001));
    CHECK(calibration["hot_pixels"] == nlohmann::json::array());
    CHECK(calibration["dust"] == nlohmann::json::array());

    CHECK_THAT(program.ask({"calibrate", "--sim", "--part", part}, "another password\n").value("message", ""),
               Mentions("password"));
    CHECK_THAT(
        program.ask({"calibrate", "--sim", "--part", part, "--plant", "open-column"}, password).value("message", ""),
        Mentions("good one"));
    CHECK(program.ask({"calibrate", "--show", "--sim"}) == calibration);
    CHECK(program.run({"calibrate", "--show"}).status == 2);

    CHECK_THAT(program.ask({"test", "--sim", "--part", part})["measurements"].dump(), Mentions("pitch_error"));
}

TEST_CASE("calibrate says what it needs") {
    const Program program;
    CHECK_THAT(program.run({"calibrate"}).err, Mentions("--target"));
    CHECK_THAT(program.run({"calibrate", "--target", "--sim"}).err, Mentions("does not go with"));
    CHECK(program.run({"calibrate", "--write-target", program.home / "target.png"}).status == 2);
    CHECK(program.run({"calibrate", "--write-target", program.home / "target.pdf"}).status == 0);
    CHECK(std::filesystem::exists(program.home / "target.pdf"));
}

TEST_CASE("a study on the simulator finds the planted spot in every trial") {
    auto study = Program().ask({"study", "--sim", "--part", part, "--plant", "small-spot", "--trials", "5"});
    auto& spot = study["spreads"].at(0);
    CHECK(spot["seen"] == 5);
    CHECK(spot["mean"].get<double>() == Approx(0.17).margin(0.015));
    CHECK(spot["deviation"].get<double>() > 0);
    CHECK(spot["share_of_tolerance"].get<double>() < 0.3);
    CHECK(study["simulated"] == true);
}

TEST_CASE("saved frames serve a study and a calibration") {
    const Program program;
    save_trials(program.home / "study" / "样品 A", 2);
    auto study = program.ask({"study", "--part", part, "--frames", program.home / "study"});
    CHECK(study["modules"].at(0)["module"] == "样品 A");
    CHECK(study["spreads"].at(0)["seen"] == 2);
    CHECK_THAT(program.run({"study", "--part", part, "--frames", program.home / "study" / "样品 A" / "1"}).err,
               Mentions("two trials"));

    auto calibration =
        program.ask({"calibrate", "--part", part, "--frames", program.home / "study" / "样品 A"}, password);
    CHECK(calibration["lens"]["mm_per_pixel"].get<double>() == Approx(0.024).epsilon(0.001));
    CHECK(calibration["dust"].is_null());
}

}  // namespace tests
