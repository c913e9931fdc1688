#include <nlohmann/json.hpp>
#include <opencv2/imgproc.hpp>
#include <regex>

#include "drivers/sim/ready_defects.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "specs/support/file.hpp"
#include "station/doctor/doctor.hpp"
#include "station/doctor/pin_probe.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace {

using namespace std::chrono_literals;
using drivers::Line;
using station::Health;
namespace sim = drivers::sim;

const specs::Part& part() {
    return specs::shipped_part("GENERIC-1602-BLUE");
}

struct Surgery {
    explicit Surgery(const sim::BenchOptions& options = {}, const char* defect = nullptr) : bench(options) {
        sim::Module module = sim::good_module(part(), 1);
        if (defect != nullptr) {
            sim::plant(module, defect);
        }
        bench.load(part(), module);
    }

    std::map<std::string, station::Check> examine(const station::Settings& settings = {}) {
        std::map<std::string, station::Check> by_name;
        for (const station::Check& check : examine_station(database, &bench, settings, &part())) {
            by_name.emplace(check.name.english(), check);
        }
        CHECK(bench.is_safe());
        return by_name;
    }

    tests::ScratchFolder folder;
    db::Database database{folder / "lcdqc.db"};
    sim::SimBench bench;
};

}  // namespace

TEST_CASE("the doctor finds a good bench well, but for its calibration") {
    const auto checks = Surgery().examine();
    for (const char* name :
         {"pins", "lid", "meters", "camera", "controller", "readings", "exposure", "focus", "patterns"}) {
        CAPTURE(name, checks.at(name).found);
        CHECK(checks.at(name).health == Health::ok);
    }
    CHECK_THAT(checks.at("resolution").found.english(), Mentions("0.020"));
    CHECK_THAT(checks.at("calibration").remedy.english(), Mentions("Calibrate the camera"));
    CHECK_THAT(checks.at("disk").found.english(), Mentions("GB free"));
}

TEST_CASE("the doctor's checks have no English left in Chinese") {
    const std::regex two_english_words("[a-z]{2,} [a-z]{2,}");
    for (const char* defect : {"speck", "stuck-line", "empty", "over-current", "upside-down", "blank"}) {
        for (const auto& [name, check] : Surgery({}, defect).examine()) {
            const std::string chinese = specs::sentences({check.found, check.remedy}).in(specs::Language::zh_cn);
            CAPTURE(defect, name, chinese);
            CHECK(check.name.in(specs::Language::zh_cn) != name);
            CHECK_FALSE(std::regex_search(chinese, two_english_words));
        }
    }
}

TEST_CASE("the doctor names what is wrong") {
    CHECK(Surgery({.conditions = {.blur_px = 2.5}}).examine().at("focus").health != Health::ok);
    CHECK(Surgery({.conditions = {.mm_per_pixel = 0.05}}).examine().at("resolution").health != Health::ok);
    CHECK_THAT(Surgery({}, "stuck-line").examine().at("controller").found.english(), Mentions("is stuck"));
    CHECK(Surgery({}, "empty").examine().at("controller").health == Health::problem);
    CHECK_THAT(Surgery({.supply_volts = 3.3}).examine().at("power").found.english(), Mentions("gives 3.3 V"));

    const auto plain = Surgery({.read_back = false, .meters = false}).examine({.exposure = 5ms});
    CHECK(plain.at("pins").health == Health::warning);
    CHECK(plain.at("meters").health == Health::warning);
    CHECK_THAT(plain.at("exposure").found.english(), Mentions("tests use 5 ms"));

    Surgery unplugged;
    unplugged.bench.set_camera_fault(sim::CameraFault::unplugged);
    unplugged.bench.set_lid_closed(false);
    const auto checks = unplugged.examine();
    CHECK(checks.at("camera").health == Health::problem);
    CHECK(checks.at("lid").found == "open");
    CHECK(checks.at("module").health == Health::skipped);
}

TEST_CASE("one pin at a time is switched, and all is off afterwards") {
    sim::SimBench bench({.data_bits = 4});
    std::vector<std::string> seen;
    const auto exercise = [&](const char* name, Line watched) {
        seen.clear();
        station::exercise_pin(
            bench, name, 5s,
            [&](const Text& state) { seen.push_back(state.english() + (bench.level_of(watched) ? " 1" : " 0")); },
            [] { return false; });
        CHECK(bench.is_safe());
        CHECK_FALSE(bench.level_of(watched));
    };
    exercise("RS", Line::rs);
    CHECK(seen == std::vector<std::string>{"high 1", "low 0", "high 1"});
    exercise("db7", Line::module_power);
    CHECK(seen == std::vector<std::string>{"high 1", "low 1", "high 1"});
    exercise("pass_lamp", Line::pass_lamp);
    CHECK(seen == std::vector<std::string>{"on 1", "off 0", "on 1"});
    exercise("lid", Line::module_power);
    CHECK(seen == std::vector<std::string>{"closed 0"});
    CHECK_THROWS_WITH(exercise("db3", Line::rs), Mentions("has no line"));
}

TEST_CASE("sharpness falls with blur and does not follow the exposure") {
    cv::Mat1b sharp(64, 64, 40);
    sharp(cv::Rect(16, 16, 32, 32)) = 200;
    cv::Mat soft;
    cv::GaussianBlur(sharp, soft, {}, 1.5);
    CHECK(station::sharpness(soft) < 0.8 * station::sharpness(sharp));
    CHECK(station::sharpness(sharp / 2) == Approx(station::sharpness(sharp)));
}

TEST_CASE("lcdqc doctor goes on past each missing piece of hardware") {
    const tests::Program program;
    std::string text = specs::read_file("station/install/station.toml", specs::mebibyte);
    for (const std::string real : {"pinctrl-rp1", "pinctrl-bcm2711", "/dev/video0", "1-0040"}) {
        text.replace(text.find(real), real.size(), program.home / "absent");
    }
    const nlohmann::json answer = program.ask({"doctor", "--settings", program.home.write("station.toml", text)});
    CHECK(answer.at("verdict") == "error");
    std::vector<std::string> problems;
    for (const nlohmann::json& check : answer.at("checks")) {
        if (check.at("health") == "problem" && check.at("name") != "disk") {
            problems.push_back(check.at("name"));
        }
    }
    CHECK(problems == std::vector<std::string>{"pins", "meters", "camera"});
    CHECK(program.ask({"doctor", "--sim"}).at("simulated") == true);
}
