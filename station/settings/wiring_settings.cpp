#include "station/settings/wiring_settings.hpp"

#include <algorithm>

#include "drivers/suitability.hpp"
#include "specs/format/values.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/settings/setting_values.hpp"
#include "vision/files/image_file.hpp"

namespace station {
namespace {

using drivers::Line;
using specs::Quantity;
using specs::TomlTable;
using Form = specs::Field::Form;

constexpr int last_gpio_line = 1023;
constexpr int most_pixels_across = 16384;

void refuse_shared_lines(TomlTable& table, const drivers::PinMap& pins) {
    std::map<int, std::string> users;
    const auto use = [&](int offset, const std::string& key) {
        if (const auto [user, fresh] = users.emplace(offset, key); !fresh) {
            table.complain(
                key, tr("Line {} is used by pins.{} too. Each signal needs a line of its own.", offset, user->second));
        }
    };
    for (const int offset : pins.data) {
        use(offset, "data");
    }
    for (const auto& [line, offset] : pins.lines) {
        use(offset, std::string(name_of(line)));
    }
}

Line fixture_line_named(const std::string& name) {
    const std::optional<Line> line = drivers::line_named(specs::lower_case(specs::trim(name)));
    if (!line || drivers::goes_to_module(*line)) {
        throw specs::Error(
            tr("{} is none of the fixture's own lines, such as lid. The levels of the module's signals are in "
               "the part's spec.",
               specs::in_quotes(name)));
    }
    return *line;
}

/// Each rail has one source: the fixture's own, whose value is given here, or a channel of the supply.
void check_fixed_supplies(TomlTable& table, const drivers::Wiring& wiring) {
    using drivers::Rail;
    const auto by_supply = [&](Rail rail) { return wiring.supply && wiring.supply->feeds(rail); };
    for (const auto& [key, rail] : {std::pair{"supply_volts", Rail::logic},
                                    {"backlight_volts", Rail::backlight},
                                    {"backlight_ma", Rail::backlight}}) {
        if (by_supply(rail) && table.has(key)) {
            table.complain(key,
                           tr("The programmable supply sets the {} for each part. Take this out.", label_of(rail)));
        }
    }
    const bool switched = wiring.pins.lines.contains(Line::backlight);
    if (!by_supply(Rail::logic)) {
        require_key(table, "supply_volts", "5.0");
    }
    if (table.has("backlight_ma") && table.has("backlight_volts")) {
        table.complain("backlight_ma",
                       tr("The backlight gets a current or a voltage. Take out this or backlight_volts."));
    } else if (switched && !by_supply(Rail::backlight) && !table.has("backlight_ma")) {
        require_key(table, "backlight_volts", "5.0");
    }
}

void read_v4l2(TomlTable& table, drivers::CameraSettings& camera) {
    require_key(table, "device", "\"/dev/video0\"");
    camera.frame_rate = read_number(table, "frame_rate", 1, 1000);
    camera.white_balance_k = read_whole(table, "white_balance_k", 1000, 15000);
    camera.focus = read_whole(table, "focus", 0, 100000);
    camera.bits = read_whole(table, "bits", 9, 16);
    camera.format = specs::upper_case(camera.format);
    camera.decode_jpeg = [](std::string_view bytes) { return vision::decode_image(bytes); };
    if (camera.format.size() > 4) {
        table.complain("format", tr("It must be a code of up to four letters, such as \"YUYV\"."));
    }
}

}  // namespace

drivers::PinMap read_pins(TomlTable& table) {
    require_key(table, "chip", "\"pinctrl-rp1\"");
    if (table.has("data") || table.has("e")) {  // otherwise it has only the kernel's serial buses
        require_key(table, "data", "[20, 21, 22, 23, 24, 25, 26, 27]");
        require_key(table, "rs", "17");
        require_key(table, "e", "19");
    }
    require_key(table, "module_power", "12");

    drivers::PinMap pins;
    table.each_word("chip", [&](const std::string& label) { pins.chips.push_back(specs::trim(label)); });
    table.value("data", Form::words, [&](const std::string& list) {
        for (const std::string& offset : specs::split_list(list)) {
            pins.data.push_back(static_cast<int>(specs::parse_whole_number(offset, 0, last_gpio_line)));
        }
        if (pins.data.size() != 8 && pins.data.size() != 4) {
            throw specs::Error(tr("It must list 8 lines, DB0 to DB7, or 4, DB4 to DB7."));
        }
    });
    for (const Line line : drivers::all_lines()) {
        if (const std::optional<int> offset = read_whole(table, std::string(name_of(line)), 0, last_gpio_line)) {
            pins.lines[line] = *offset;
        }
    }
    table.each_word("active_low", [&](const std::string& name) { pins.active_low.insert(fixture_line_named(name)); });
    if (table.has("shifter_direction") != table.has("shifter_enable")) {
        table.complain(table.has("shifter_enable") ? "shifter_direction" : "shifter_enable",
                       tr("It is missing. A level shifter needs both of its lines."));
    }
    refuse_shared_lines(table, pins);
    return pins;
}

void read_lamps(TomlTable& table, drivers::PinMap& pins) {
    for (const auto& [key, line] : {std::pair{"pass", Line::pass_lamp}, {"fail", Line::fail_lamp}}) {
        if (const std::optional<std::string> led = read_text(table, key)) {
            pins.leds[line] = *led;
            if (pins.lines.contains(line)) {
                table.complain(key, tr("That lamp is pins.{} too. Take one of them out.", name_of(line)));
            }
        }
    }
}

drivers::FixtureTraits read_fixture(TomlTable& table, const drivers::Wiring& wiring) {
    const drivers::PinMap& pins = wiring.pins;
    check_fixed_supplies(table, wiring);
    drivers::FixtureTraits fixture{read_number(table, "supply_volts", 1.5, 6, "V"),
                                   read_number(table, "backlight_volts", 0, 24, "V")};
    fixture.backlight_ma = read_number(table, "backlight_ma", 1, 3000, "mA");
    table.value("pinout", Form::words, [&](const std::string& list) {
        fixture.pinout = specs::parse_pinout(list);
        for (const std::string& signal : fixture.pinout) {
            if (std::ranges::count(specs::signal_names(), signal) == 0) {
                throw specs::Error(
                    tr("{} is none of {}.", specs::in_quotes(signal), specs::list_or(verbatim(specs::signal_names()))));
            }
        }
    });
    fixture.logic_trip_ma = read_number(table, "logic_trip_ma", 1, 1000, "mA").value_or(fixture.logic_trip_ma);
    fixture.backlight_trip_ma =
        read_number(table, "backlight_trip_ma", 1, 5000, "mA").value_or(fixture.backlight_trip_ma);

    fixture.spi_device = read_text(table, "spi_device").value_or("");
    fixture.i2c_device = read_text(table, "i2c_device").value_or("");
    if (pins.data.empty() && !pins.lines.contains(Line::e) && !pins.chips.empty() && fixture.spi_device.empty() &&
        fixture.i2c_device.empty()) {
        table.complain("spi_device",
                       tr("The fixture has no bus. Add pins.data, pins.rs and pins.e, or this, or i2c_device."));
    }
    const bool has_rw = pins.lines.contains(Line::rw);
    const bool has_shifter = pins.lines.contains(Line::shifter_enable);
    fixture.read_back = read_flag(table, "read_back").value_or(has_rw && has_shifter);
    if (fixture.read_back && !has_rw) {
        table.complain("read_back", tr("It needs the R/W line. Add pins.rw, or set it to false."));
    } else if (fixture.read_back && !has_shifter && fixture.supply_volts > drivers::gpio_safe_volts) {
        table.complain("read_back", tr("It would put {:g} V on the computer's pins. Fit a level shifter and add "
                                       "pins.shifter_direction and pins.shifter_enable, or set it to false.",
                                       *fixture.supply_volts));
    }
    return fixture;
}

std::optional<drivers::CameraSettings> read_camera(TomlTable& table) {
    using drivers::CameraType;
    const std::optional<std::size_t> type = read_choice(table, "type", {"v4l2", "genicam", "gstreamer"});
    if (!type) {
        if (table.has("type")) {
            table.skip_the_rest();  // which keys belong depends on the type
        }
        return std::nullopt;
    }
    drivers::CameraSettings camera{static_cast<CameraType>(*type)};
    if (camera.type == CameraType::gstreamer) {
        require_key(table, "pipeline", "\"libcamerasrc ! video/x-raw,width=4056,height=3040\"");
        camera.device = read_text(table, "pipeline").value_or("");
        camera.tuning_file = read_text(table, "tuning_file").value_or("");
    } else {
        if (camera.type == CameraType::v4l2 || table.has("width") || table.has("height")) {
            require_key(table, "width", "3840");
            require_key(table, "height", "2160");
        }
        camera.device = read_text(table, "device").value_or("");
        camera.width = read_whole(table, "width", 16, most_pixels_across).value_or(0);
        camera.height = read_whole(table, "height", 16, most_pixels_across).value_or(0);
        camera.format = read_text(table, "format").value_or("");
        camera.gain = read_number(table, "gain", 0, 100000);
    }
    if (camera.type == CameraType::v4l2) {
        read_v4l2(table, camera);
    } else if (camera.type == CameraType::genicam) {
        // Taking such a camera's linear 8-bit pictures for sRGB would put every size out, and nothing would show it.
        require_key(table, "transfer", "\"linear\"");
    }
    if (const std::optional<double> latency_ms = read_number(table, "latency_ms", 0, 2000, "ms")) {
        camera.latency = drivers::from_milliseconds(*latency_ms);
    }
    camera.turn_deg = read_whole(table, "turn_deg", 0, 270).value_or(0);
    if (camera.turn_deg % 90 != 0) {
        table.complain("turn_deg", tr("It must be 0, 90, 180 or 270."));
    }
    camera.mirror = read_flag(table, "mirror").value_or(false);
    return camera;
}

std::vector<drivers::MeterSettings> read_meters(TomlTable& table, const drivers::FixtureTraits& fixture) {
    std::vector<drivers::MeterSettings> meters;
    for (const Quantity quantity : specs::all_quantities()) {
        if (instrument_of(quantity) != specs::Instrument::meter) {
            continue;
        }
        table.table(std::string(name_of(quantity)), [&](TomlTable& one) {
            require_key(one, "device", "\"1-0040\"");
            drivers::MeterSettings meter{quantity, read_text(one, "device").value_or("")};
            if (fixture.trip_ma(quantity)) {
                require_key(one, "shunt_ohm", "0.1");
                meter.shunt_ohm = read_number(one, "shunt_ohm", 0.001, 100).value_or(0);
            } else {
                meter.minus = read_text(one, "minus").value_or("");
                meter.factor = read_number(one, "factor", 0.01, 100).value_or(1);
            }
            meter.tolerance = read_number(one, "tolerance_percent", 0, 20).value_or(100 * meter.tolerance) / 100;
            meters.push_back(meter);
        });
    }
    return meters;
}

}  // namespace station
