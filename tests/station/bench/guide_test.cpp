#include "station/doctor/guide.hpp"

#include "specs/format/toml_edit.hpp"
#include "specs/support/file.hpp"
#include "station/doctor/bundle.hpp"
#include "station/doctor/contrast.hpp"
#include "station/settings/embedded.hpp"
#include "tests/station/testing/simulated_station.hpp"
#include "tests/support/program.hpp"

namespace {

using station::GuideTask;

std::string filled_in(const std::string& toml, GuideTask task, const station::TypedSettings& changes) {
    const auto& fields = station::guide_steps().at(static_cast<std::size_t>(task)).fields;
    station::TypedSettings typed = station::typed_settings(toml, fields);
    for (const auto& [key, value] : changes) {
        typed.at(key) = value;
    }
    return station::with_typed_settings(toml, fields, typed);
}

drivers::Wiring wiring_in(const std::string& toml) {
    return station::read_settings(toml, "station.toml").wiring.value();
}

}  // namespace

TEST_CASE("the guide changes what was typed, and nothing else") {
    const std::string start = station::settings_to_edit({});
    CHECK(station::read_settings(start, "").name.empty());
    for (const station::GuideStep& step : station::guide_steps()) {
        CHECK(filled_in(start, step.task, {}) == start);
    }
    std::string text = filled_in(start, GuideTask::pins,
                                 {{"pins.rw", "15"},
                                  {"pins.side_light", "１４"},
                                  {"pins.data", "27 26 25 24"},
                                  {"lamps.pass", "绿\"灯\\"},
                                  {"pins.start", ""}});
    CHECK_THAT(text, Mentions("rw = 15  # leave it out"));
    CHECK(wiring_in(text).pins.lines.at(drivers::Line::side_light) == 14);
    CHECK(wiring_in(text).pins.data == std::vector{27, 26, 25, 24});
    CHECK(wiring_in(text).pins.leds.at(drivers::Line::pass_lamp) == "绿\"灯\\");
    CHECK_FALSE(wiring_in(text).pins.lines.contains(drivers::Line::start));
    text = filled_in(text, GuideTask::pins, {{"lamps.pass", "green"}});
    CHECK(wiring_in(text).pins.leds.at(drivers::Line::pass_lamp) == "green");

    text = filled_in(text, GuideTask::supply,
                     {{"supply.model", "rigol-dp832"},
                      {"supply.backlight", "2"},
                      {"fixture.backlight_volts", ""},
                      {"fixture.supply_volts", "3,3 V"}});
    CHECK(wiring_in(text).supply->address == "/dev/usbtmc0");
    CHECK(wiring_in(text).fixture.supply_volts == 3.3);
    text = filled_in(text, GuideTask::supply, {{"supply.model", ""}, {"fixture.backlight_ma", "45"}});
    CHECK_FALSE(wiring_in(text).supply);

    text =
        filled_in(text, GuideTask::meters, {{"meters.drive_voltage.device", ""}, {"meters.logic_current.device", ""}});
    CHECK(wiring_in(text).meters.size() == 2);
    text = filled_in(text, GuideTask::meters, {{"meters.logic_current.device", "1-0045"}});
    CHECK(wiring_in(text).meters.at(0).shunt_ohm == 1);

    text = filled_in(text, GuideTask::camera, {{"camera.type", "gstreamer"}});
    CHECK(wiring_in(text).camera.device.starts_with("libcamerasrc"));
}

TEST_CASE("values are changed however the file writes its tables") {
    const std::string odd = GENERATE("[A.B]\nC = [1,\n  2]  # two\nd = 4", "a = { b = { c = 1, d = 4 } }",
                                     "a.b.c = 1\na.b.d = 4\n", "[a]\nb.c = 1\nb.d = 4\n");
    const std::string changed = specs::with_toml_value(specs::with_toml_value(odd, "a.b.c", "3"), "a.b.e", "'x'");
    CHECK(specs::toml_value(changed, "a.b.c") == "3");
    CHECK(specs::toml_value(changed, "a.b.d") == "4");
    CHECK(specs::toml_value(changed, "a.b.e") == "x");
    CHECK(specs::toml_value(specs::without_toml_key(odd, "a.b.c"), "a.b.d") == "4");
    CHECK(specs::toml_value(specs::without_toml_key(odd, "a.b"), "a.b.d").empty());
}

TEST_CASE("settings are saved only when they are sound, and the last ones are kept") {
    const tests::ScratchFolder folder;
    const std::string desk =
        "name = 'Office'  # by the door\n[camera]\ntransfer = 'linear'\n[recorder]\nbudget_gb = 1\n";
    const station::Settings before = station::load_settings(folder.write("station.toml", desk));
    const std::string bench = station::settings_to_edit(before);
    CHECK_THROWS_WITH(save_settings(filled_in(bench, GuideTask::pins, {{"pins.e", "17"}}), before),
                      Mentions("used by pins.rs"));
    CHECK(specs::read_file(before.file, specs::mebibyte) == desk);

    save_settings(bench, before);
    const station::Settings after = station::load_settings(before.file);
    CHECK(after.name == "Office");
    CHECK(after.recorder.budget_bytes == 1'000'000'000);
    CHECK(after.wiring);
    CHECK(specs::read_file(folder / "station.toml.bak", specs::mebibyte) == desk);
}

TEST_CASE("no step of the guide is verified before its work is done") {
    tests::Station station;
    const auto problem_of = [&](GuideTask task) {
        station.bench.load(station.part, station.module);
        const auto checks = verify_step(task, station.database, station.bench, station.settings, &station.part);
        const auto problem = std::ranges::find(checks, station::Health::problem, &station::Check::health);
        CHECK(station.bench.is_safe());
        return is_verified(checks) ? "" : problem->found.english() + " " + problem->remedy.english();
    };
    for (const GuideTask task :
         {GuideTask::calibration, GuideTask::approval, GuideTask::known_samples, GuideTask::first_module}) {
        CHECK_FALSE(problem_of(task).empty());
    }
    station.module.drive_voltage = 3.1;
    CHECK_THAT(problem_of(GuideTask::contrast), Mentions("3.10 V Raise it to 4.50 V"));
    station.take("S1", 1, {"blank"});
    CHECK_FALSE(problem_of(GuideTask::focus).empty());
    station.test();
    CHECK_THAT(problem_of(GuideTask::first_module), Mentions("no pass"));
    station.bench.set_camera_fault(drivers::sim::CameraFault::unplugged);
    CHECK_THAT(problem_of(GuideTask::camera), Mentions("no pictures"));
}

TEST_CASE("contrast is read again and again with the lid open") {
    tests::Station station;
    station.bench.load(station.part, station.module);
    station.bench.set_lid_closed(false);
    int readings = 0;
    station::watch_contrast(station.bench, station.part, std::chrono::seconds(2),
                            [&](const station::Check& check) {
                                CHECK(check.health == station::Health::ok);
                                CHECK(station.bench.level_of(drivers::Line::module_power));
                                ++readings;
                            },
                            {});
    CHECK(readings == 8);
    CHECK(station.bench.is_safe());
    const nlohmann::json answer = tests::Program().ask({"doctor", "--sim", "--contrast", "--part", "FB16109-GCNN"});
    CHECK_THAT(answer.at("checks").at(0).at("found"), Mentions("against the part's 4.70 V"));
}

TEST_CASE("a controller that does not answer comes with the usual causes") {
    const tests::Program program;
    const std::string graphic = program.run({"doctor", "--sim", "--plant", "empty", "--part", "FDCG12864B"}).out;
    CHECK_THAT(graphic, Mentions("other polarity") && Mentions("which is assumed") && Mentions("ST7920"));
    const std::string character = program.run({"doctor", "--sim", "--plant", "empty", "--part", "FB16109-GCNN"}).out;
    CHECK_THAT(character, Mentions("VDD and VSS") && !Mentions("ST7920"));
}

TEST_CASE("a bundle holds what a helper needs, and no password") {
    tests::Program program;
    const std::string secrets =
        "# server: postgresql://bench:hunter2@db/plant  host=db password='hunter2 and more'\n"
        "# rtspsrc user-pw=hunter2\n# 密码：hunter2\n# the password is hunter2\n";
    program.environment["LCDQC_SETTINGS"] = program.home.write("station.toml", "name = 'Bench 9'\n" + secrets);
    program.home.write(".local/state/lcdqc/lcdqc.log", "earlier\n" + secrets);
    program.run({"test", "--sim", "--plant", "dead-chip", "--part", "FB16109-GCNN", "--serial", "1"});
    const std::string zip = program.home / "help.zip";
    const auto unzipped = [&](const char* names) { return tests::Process({"unzip", "-p", zip, names}, {}).wait().out; };

    const nlohmann::json contents = program.ask({"doctor", "--sim", "--bundle", zip}).at("bundle").at("contents");
    for (const char* name :
         {"checks.txt", "versions.txt", "station.toml", "lcdqc.log", "view.png", "frames/checker.png"}) {
        CHECK(std::ranges::count(contents, nlohmann::json(name)) == 1);
    }
    CHECK_THAT(unzipped("versions.txt"), Mentions("lcdqc 1.") && Mentions("libgpiod"));
    CHECK_THAT(unzipped("station.toml"), Mentions("Bench 9") && Mentions("bench:(removed)@db"));
    CHECK(unzipped("*").find("hunter2") == std::string::npos);

    CHECK_THAT(program.run({"doctor", "--sim", "--bundle", program.home / "station.toml"}).err, Mentions("left alone"));
    program.home.write("station.toml", "name = Bench 9\n");
    CHECK(program.ask({"doctor", "--bundle", zip}).at("verdict") == "error");
    CHECK_THAT(unzipped("checks.txt"), Mentions("not TOML"));
    CHECK_THAT(program.run({"doctor", "--sim", "--bundle", program.home / "absent/help.zip"}).err,
               Mentions("cannot be written"));
}

TEST_CASE("the example settings are the same after they have been through a bundle") {
    CHECK(station::without_passwords(std::string(station::example_settings())) == station::example_settings());
}
