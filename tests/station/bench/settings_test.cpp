#include "station/settings.hpp"

#include "drivers/bench.hpp"
#include "specs/support/file.hpp"
#include "station/settings/form.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"

namespace {

using namespace std::chrono_literals;
using drivers::Line;

const std::string& example() {
    static const std::string text = specs::read_file("station/install/station.toml", specs::mebibyte);
    return text;
}

station::Settings changed(const std::vector<std::pair<std::string, std::string>>& changes) {
    std::string text = example();
    for (const auto& [from, to] : changes) {
        text.replace(text.find(from), from.size(), to);
    }
    return station::read_settings(text, "station.toml");
}

station::Settings changed(const std::string& from, const std::string& to) {
    return changed({{from, to}});
}

/// The example, with the commented camera of that type in place of its own.
station::Settings with_camera(const std::string& type) {
    std::string text = example().substr(0, example().find("[camera]")) + "[camera]\n";
    for (std::size_t at = example().find("#   type = \"" + type); example().compare(at, 4, "#   ") == 0;) {
        const std::size_t next = example().find('\n', at) + 1;
        text += example().substr(at + 1, next - at - 1);
        at = next;
    }
    return station::read_settings(text, "station.toml");
}

}  // namespace

TEST_CASE("the example settings describe a whole bench") {
    const station::Settings settings = changed({});
    CHECK(settings.name == "Bench 1");
    CHECK(settings.settle_limit == 3s);
    CHECK_FALSE(settings.exposure);
    const drivers::Wiring& wiring = wiring_of(settings);
    CHECK(wiring.fixture.supply_volts == 5.0);
    CHECK(wiring.fixture.read_back);
    CHECK(wiring.fixture.pinout.size() == 20);
    CHECK(wiring.pins.data == std::vector{20, 21, 22, 23, 24, 25, 26, 27});
    CHECK(wiring.pins.lines.at(Line::e) == 19);
    CHECK(wiring.pins.active_low.contains(Line::shifter_enable));
    CHECK(wiring.camera.width == 3840);
    REQUIRE(wiring.meters.size() == 4);
    CHECK(wiring.meters[1].shunt_ohm == 0.1);
    CHECK(wiring.meters[3].minus == "1-0044");
    CHECK(wiring.meters[3].tolerance == Approx(0.003));

    CHECK(with_camera("genicam").transfer == vision::Transfer::linear);
    CHECK_THAT(with_camera("gstreamer").wiring->camera.device, Mentions("{exposure_us}"));
}

TEST_CASE("the first release's example settings describe the same bench as they did") {
    const drivers::Wiring wiring = wiring_of(station::load_settings("tests/station/bench/released-1.0.0.toml"));
    CHECK(wiring.fixture.backlight_volts == 5.0);
    CHECK(wiring.fixture.read_back);
    CHECK(wiring.pins.lines.at(Line::pass_lamp) == 7);
    CHECK(wiring.pins.active_low.contains(Line::fail_lamp));
    CHECK(wiring.meters.size() == 4);
    CHECK_FALSE(wiring.supply);
}

TEST_CASE("shifts, the recorder and the side light are read as people write them") {
    const station::Settings settings =
        changed({{R"(# shifts = ["06:00", "14:00")", R"(shifts = ["6.30", "１４：００")"},
                 {"budget_gb = 10", "budget_gb = 0.5"},
                 {"# side_light", "side_light"}});
    CHECK(settings.known_sample_shifts == std::vector<std::chrono::minutes>{390min, 14h, 22h});
    CHECK(settings.recorder.budget_bytes == 500'000'000);
    CHECK(settings.recorder.pass_share == Approx(0.05));
    CHECK(wiring_of(settings).pins.lines.at(Line::side_light) == 14);
    CHECK_THROWS_WITH(changed(R"(# shifts = ["06:00")", R"(shifts = ["24:00")"), Mentions("not a time of day"));
    CHECK_THROWS_WITH(changed("pass_percent = 5", "pass_percent = 500"), Mentions("pass_percent"));
}

TEST_CASE("a 5 V module is read only through a level shifter") {
    const std::vector<std::pair<std::string, std::string>> bare = {{"shifter_direction = 16", ""},
                                                                   {"shifter_enable = 4", ""}};
    CHECK_FALSE(changed(bare).wiring->fixture.read_back);
    auto asked = bare;
    asked.emplace_back("# read_back = false", "read_back = true");
    CHECK_THROWS_WITH(changed(asked), Mentions("would put 5 V on the computer's pins"));
    asked.emplace_back("supply_volts = 5.0", "supply_volts = 3.3");
    CHECK(changed(asked).wiring->fixture.read_back);

    CHECK_FALSE(changed("rw = 18", "").wiring->fixture.read_back);
    CHECK_FALSE(changed("# read_back", "read_back").wiring->fixture.read_back);
}

TEST_CASE("each mistake in the settings is named with its line and its remedy") {
    CHECK_THROWS_WITH(changed("rs = 17", "rs = 20"),
                      Mentions("station.toml:49: pins.rs: Line 20 is used by pins.data"));
    CHECK_THROWS_WITH(changed("20, 21,", "20, 20,"), Mentions("pins.data: Line 20"));
    CHECK_THROWS_WITH(changed("20, 21,", "20,"), Mentions("must list 8 lines"));
    CHECK_THROWS_WITH(changed("module_power = 12", ""), Mentions("pins.module_power: It is missing"));
    CHECK_THROWS_WITH(changed("shifter_enable = 4", ""), Mentions("needs both"));
    CHECK_THROWS_WITH(changed("lid = 5", "lidd = 5"), Mentions("pins.lidd: Unknown key"));
    CHECK_THROWS_WITH(changed("lid = 5", "lid = 5.5"), Mentions("pins.lid:"));
    CHECK_THROWS_WITH(changed(R"(["shifter_enable")", R"(["cs1")"), Mentions("are in the part's spec"));
    CHECK_THROWS_WITH(changed("supply_volts = 5.0", "supply_volts = 12"), Mentions("from 1.5 to 6"));
    CHECK_THROWS_WITH(changed("supply_volts = 5.0", "supply_volts = nan"), Mentions("fixture.supply_volts:"));
    CHECK_THROWS_WITH(changed("supply_volts = 5.0", "supply_volts = 3,3"), Mentions("station.toml:25"));
    CHECK_THROWS_WITH(changed(R"("v4l2")", R"("webcam")"), Mentions("Choose v4l2, genicam or gstreamer"));
    CHECK_THROWS_WITH(changed("turn_deg = 0", "turn_deg = 45"), Mentions("0, 90, 180 or 270"));
    CHECK_THROWS_WITH(changed("shunt_ohm = 1.0", ""), Mentions("meters.logic_current.shunt_ohm: It is missing"));
    CHECK_THROWS_WITH(changed("[meters.drive_voltage]", "[meters.drive]"), Mentions("meters.drive: Unknown key"));
    CHECK_THROWS_WITH(changed({{"e = 19", ""}, {"gain = 0", "gain = true"}}),
                      Mentions("pins.e:") && Mentions("camera.gain:"));
    CHECK_THROWS_WITH(station::read_settings("[fixture]\nsupply_volts = 5", "half.toml"),
                      Mentions("A bench needs [pins]"));

    CHECK(changed("supply_volts = 5.0", R"(Supply_Volts = "3,3 V")").wiring->fixture.supply_volts == 3.3);
}

TEST_CASE("settings are read however Windows saved them, up to a limit") {
    const tests::ScratchFolder folder;
    std::string utf16 = "\xFF\xFE";
    for (const char letter : example()) {
        utf16 += letter == '\n' ? std::string("\r\0\n\0", 4) : std::string{letter, '\0'};
    }
    CHECK(station::load_settings(folder.write("utf16.toml", utf16)).wiring->pins.lines.at(Line::rs) == 17);
    CHECK(station::load_settings(folder.write("bom.toml", "\xEF\xBB\xBFname = \"\xE4\xB8\x80\xE5\x8F\xB7\"")).name ==
          "\xE4\xB8\x80\xE5\x8F\xB7");

    CHECK_THROWS_WITH(station::load_settings(folder / "absent.toml"), Mentions("absent.toml"));
    CHECK_THROWS_WITH(station::load_settings(folder.write("large.toml", std::string(70000, '#'))),
                      Mentions("large.toml"));
    CHECK_THROWS_WITH(station::load_settings(folder.write("deep.toml", "a = " + std::string(20000, '['))),
                      Mentions("deep.toml"));
    std::string dotted;
    for (int level = 0; level < 20000; ++level) {
        dotted += "a.";
    }
    CHECK_THROWS_WITH(station::load_settings(folder.write("dotted.toml", dotted + "a = 1")), Mentions("nested"));
}

TEST_CASE("missing hardware is an error, and never the simulator") {
    const station::Settings desk =
        station::read_settings("name = 'Office'\n[camera]\ntransfer = 'Linear'", "desk.toml");
    CHECK(desk.transfer == vision::Transfer::linear);
    CHECK_THROWS_WITH(open_bench(desk), Mentions("No fixture is set up: desk.toml has no [pins]"));
    CHECK_THROWS_WITH(open_bench(changed(R"(["pinctrl-rp1", "pinctrl-bcm2711"])", R"("no-such-chip")")),
                      Mentions("GPIO chip"));
}

TEST_CASE("the shop floor's settings have defaults, and the example's can be put to use") {
    const station::Settings plain = changed({});
    CHECK(plain.language == specs::Language::en);
    CHECK(plain.sound);
    CHECK_FALSE(plain.scanner);
    CHECK(plain.erp.outbox.empty());

    const station::Settings set = changed({{"# language", "language"},
                                           {"# sound", "sound"},
                                           {"# [scanner]\n# port", "[scanner]\nbaud = 115200\nport"},
                                           {"# outbox", "outbox"},
                                           {"# deliveries", "deliveries"}});
    CHECK(set.language == specs::Language::zh_cn);
    CHECK_FALSE(set.sound);
    CHECK(set.scanner == station::ScannerPort{"/dev/ttyACM0", 115200});
    CHECK(set.erp.outbox == "/mnt/erp/iqc");
    CHECK(set.erp.deliveries == "/mnt/erp/deliveries.xlsx");
    CHECK(station::read_settings("[erp]\noutbox = 'out'", "/etc/lcdqc/station.toml").erp.outbox == "/etc/lcdqc/out");
}

TEST_CASE("the shop floor's settings are refused with the remedy") {
    const auto read = [](const char* toml) { return station::read_settings(toml, "station.toml"); };
    CHECK_THROWS_WITH(read("language = 'fr'"), Mentions("zh-CN"));
    CHECK_THROWS_WITH(read("[scanner]\nbaud = 9600"), Mentions("/dev/ttyACM0"));
    CHECK_THROWS_WITH(read("[scanner]\nport = 'COM3'"), Mentions("must be a device"));
    CHECK_THROWS_WITH(read("[scanner]\nport = '/dev/ttyS0'\nbaud = 9601"), Mentions("57600 or 115200"));
    CHECK_THROWS_WITH(read(R"(erp.outbox = '\\server\iqc')"), Mentions("Mount the share"));
}

TEST_CASE("the shop floor's form sets a desk's settings, and takes them out again") {
    const std::vector<station::SettingField> fields = station::shop_floor_fields();
    station::TypedSettings typed = station::typed_settings("", fields);
    typed["language"] = "zh-TW";
    typed["sound"] = "false";
    typed["scanner.port"] = "/dev/ttyUSB0";
    typed["erp.outbox"] = "/mnt/品保";
    const std::string toml = station::with_typed_settings("", fields, typed);
    const station::Settings set = station::read_settings(toml, "station.toml");
    CHECK(set.language == specs::Language::zh_tw);
    CHECK_FALSE(set.sound);
    CHECK(set.scanner == station::ScannerPort{"/dev/ttyUSB0", 9600});
    CHECK(set.erp.outbox == "/mnt/品保");
    CHECK_FALSE(set.wiring);
    CHECK(station::typed_settings(toml, fields) == typed);

    typed["scanner.port"] = "";
    CHECK_FALSE(station::read_settings(station::with_typed_settings(toml, fields, typed), "station.toml").scanner);
}
