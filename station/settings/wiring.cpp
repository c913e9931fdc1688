#include "station/settings/wiring.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "specs/controller.hpp"
#include "specs/input/text.hpp"

namespace station {
namespace {

using drivers::Line;
using specs::Quantity;

constexpr int last_gpio_line = 1023;
constexpr double gpio_safe_volts = 3.6;  // the most that a 3.3 V pin takes

void refuse_shared_lines(Section& section, const drivers::PinMap& pins) {
    std::map<int, std::string> users;
    const auto use = [&](int offset, const std::string& key) {
        if (const auto [user, fresh] = users.emplace(offset, key); !fresh) {
            section.complain(key, fmt::format("uses line {}, and so does pins.{}. Each signal needs a line of its own",
                                              offset, user->second));
        }
    };
    for (const int offset : pins.data) {
        use(offset, "data");
    }
    for (const auto& [line, offset] : pins.lines) {
        use(offset, std::string(name_of(line)));
    }
}

drivers::PinMap read_pins(Section section) {
    drivers::PinMap pins{section.texts("chip"), section.wholes("data", 0, last_gpio_line)};
    section.require("chip", "\"pinctrl-rp1\"");
    section.require("data", "[20, 21, 22, 23, 24, 25, 26, 27]");
    section.require("rs", "17");
    section.require("e", "19");
    section.require("module_power", "12");
    if (section.has("data") && pins.data.size() != 8 && pins.data.size() != 4) {
        section.complain("data", "must list 8 lines, DB0 to DB7, or 4, DB4 to DB7");
    }
    for (const Line line : drivers::all_lines()) {
        if (const std::optional<int> offset = section.whole(name_of(line), 0, last_gpio_line)) {
            pins.lines[line] = *offset;
        }
    }
    for (const std::string& name : section.texts("active_low")) {
        const std::optional<Line> line = drivers::line_named(specs::lower_case(name));
        if (!line || drivers::goes_to_module(*line)) {
            section.complain("active_low",
                             fmt::format("cannot hold {}. It takes the names of the fixture's own lines, such as lid; "
                                         "the levels of the module's signals are in the part's spec",
                                         specs::in_quotes(name)));
        } else {
            pins.active_low.insert(*line);
        }
    }
    if (section.has("shifter_direction") != section.has("shifter_enable")) {
        section.complain(section.has("shifter_enable") ? "shifter_direction" : "shifter_enable",
                         "is missing. A level shifter needs both of its lines");
    }
    refuse_shared_lines(section, pins);
    section.finish();
    return pins;
}

drivers::FixtureTraits read_fixture(Section section, const drivers::PinMap& pins) {
    drivers::FixtureTraits fixture{section.number("supply_volts", 1.5, 6), section.number("backlight_volts", 0, 24)};
    section.require("supply_volts", "5.0");
    if (pins.lines.contains(Line::backlight)) {
        section.require("backlight_volts", "5.0");
    }
    for (const std::string& signal : section.texts("pinout")) {
        const std::vector<std::string>& names = specs::signal_names();
        const auto known =
            std::ranges::find_if(names, [&](const std::string& name) { return specs::same_name(name, signal); });
        if (known == names.end()) {
            section.complain("pinout", fmt::format("cannot hold {}. The signals are {}", specs::in_quotes(signal),
                                                   specs::join_words(names)));
        } else {
            fixture.pinout.push_back(*known);
        }
    }
    fixture.logic_trip_ma = section.number("logic_trip_ma", 1, 1000).value_or(fixture.logic_trip_ma);
    fixture.backlight_trip_ma = section.number("backlight_trip_ma", 1, 5000).value_or(fixture.backlight_trip_ma);

    const bool has_rw = pins.lines.contains(Line::rw);
    const bool has_shifter = pins.lines.contains(Line::shifter_enable);
    fixture.read_back = section.flag("read_back").value_or(has_rw && has_shifter);
    if (fixture.read_back && !has_rw) {
        section.complain("read_back", "needs the R/W line. Add pins.rw, or set it to false");
    } else if (fixture.read_back && !has_shifter && fixture.supply_volts > gpio_safe_volts) {
        section.complain("read_back",
                         fmt::format("would put {:g} V on the computer's pins. Fit a level shifter and add "
                                     "pins.shifter_direction and pins.shifter_enable, or set it to false",
                                     *fixture.supply_volts));
    }
    section.finish();
    return fixture;
}

drivers::CameraSettings read_camera(Section& section) {
    using drivers::CameraType;
    constexpr int most_pixels_across = 16384;
    drivers::CameraSettings camera;
    section.require("type", "\"v4l2\"");
    camera.type = static_cast<CameraType>(section.choice("type", {"v4l2", "genicam", "gstreamer"}).value_or(0));
    if (camera.type == CameraType::gstreamer) {
        section.require("pipeline", "\"libcamerasrc ! video/x-raw,width=4056,height=3040\"");
        camera.device = section.text("pipeline").value_or("");
    } else {
        camera.device = section.text("device").value_or("");
        camera.width = section.whole("width", 16, most_pixels_across).value_or(0);
        camera.height = section.whole("height", 16, most_pixels_across).value_or(0);
        camera.format = section.text("format").value_or("");
        camera.gain = section.number("gain", 0, 100000);
    }
    if (camera.type == CameraType::v4l2) {
        section.require("device", "\"/dev/video0\"");
        camera.frame_rate = section.number("frame_rate", 1, 1000);
        camera.white_balance_k = section.whole("white_balance_k", 1000, 15000);
        camera.focus = section.whole("focus", 0, 100000);
        if (camera.format.size() > 4) {
            section.complain("format", "must be a code of up to four letters, such as \"YUYV\"");
        }
    }
    if (camera.type == CameraType::v4l2 || section.has("width") || section.has("height")) {
        section.require("width", "3840");
        section.require("height", "2160");
    }
    if (const std::optional<double> latency_ms = section.number("latency_ms", 0, 2000)) {
        camera.latency = drivers::from_milliseconds(*latency_ms);
    }
    camera.turn_deg = section.whole("turn_deg", 0, 270).value_or(0);
    if (camera.turn_deg % 90 != 0) {
        section.complain("turn_deg", "must be 0, 90, 180 or 270");
    }
    camera.mirror = section.flag("mirror").value_or(false);
    return camera;
}

std::vector<drivers::MeterSettings> read_meters(Section all, const drivers::FixtureTraits& fixture) {
    std::vector<drivers::MeterSettings> meters;
    for (const Quantity quantity :
         {Quantity::logic_current, Quantity::backlight_current, Quantity::backlight_voltage, Quantity::drive_voltage}) {
        Section section = all.section(name_of(quantity));
        if (!section.exists()) {
            continue;
        }
        drivers::MeterSettings meter{quantity, section.text("device").value_or("")};
        section.require("device", "\"1-0040\"");
        if (fixture.trip_ma(quantity)) {
            section.require("shunt_ohm", "0.1");
            meter.shunt_ohm = section.number("shunt_ohm", 0.001, 100).value_or(0);
        } else {
            meter.minus = section.text("minus").value_or("");
            meter.factor = section.number("factor", 0.01, 100).value_or(1);
        }
        meter.tolerance = section.number("tolerance_percent", 0, 20).value_or(100 * meter.tolerance) / 100;
        section.finish();
        meters.push_back(meter);
    }
    all.finish();
    return meters;
}

}  // namespace

std::optional<drivers::Wiring> read_wiring(Section& top, Section& camera) {
    const Section fixture = top.section("fixture");
    const Section pins = top.section("pins");
    const Section meters = top.section("meters");
    if (!fixture.exists() && !pins.exists() && !meters.exists() && !camera.has("type")) {
        return std::nullopt;
    }
    drivers::Wiring wiring;
    wiring.pins = read_pins(pins);
    wiring.fixture = read_fixture(fixture, wiring.pins);
    wiring.camera = read_camera(camera);
    wiring.meters = read_meters(meters, wiring.fixture);
    return wiring;
}

}  // namespace station
