#include "specs/measurement.hpp"

#include <algorithm>
#include <array>

namespace specs {
namespace {

struct QuantityEntry {
    Quantity quantity;
    std::string_view name;
    Phrase label;
    std::string_view unit;
    Scale scale;
    Instrument instrument;
};

using enum Scale;
using enum Instrument;

constexpr std::array quantities{
    QuantityEntry{Quantity::contrast_ratio, "contrast_ratio", phrase("contrast ratio"), "", ratio, camera},
    QuantityEntry{Quantity::relative_contrast, "relative_contrast", phrase("contrast against the approval sample"), "",
                  share, camera},
    QuantityEntry{Quantity::ghost, "ghost", phrase("ghosting"), "", share, camera},
    QuantityEntry{Quantity::colour_shift, "colour_shift", phrase("colour shift from the approval sample"), "",
                  colour_distance, camera},
    QuantityEntry{Quantity::rainbow, "rainbow", phrase("rainbow (colour changes)"), "", count, camera},
    QuantityEntry{Quantity::evenness, "evenness", phrase("unevenness of the background"), "", ratio, camera},
    QuantityEntry{Quantity::tilt, "tilt", phrase("tilt of the dot matrix"), "°", plain, camera},
    QuantityEntry{Quantity::pitch_error, "pitch_error", phrase("dot pitch error"), "", share, camera},
    QuantityEntry{Quantity::flicker, "flicker", phrase("flicker"), "", share, camera},
    QuantityEntry{Quantity::rise_time, "rise_time", phrase("rise time"), "ms", plain, camera},
    QuantityEntry{Quantity::fall_time, "fall_time", phrase("fall time"), "ms", plain, camera},
    QuantityEntry{Quantity::logic_current, "logic_current", phrase("logic current"), "mA", plain, meter},
    QuantityEntry{Quantity::backlight_current, "backlight_current", phrase("backlight current"), "mA", plain, meter},
    QuantityEntry{Quantity::backlight_voltage, "backlight_voltage", phrase("backlight forward voltage"), "V", plain,
                  meter},
    QuantityEntry{Quantity::drive_voltage, "drive_voltage", phrase("LCD drive voltage"), "V", plain, meter},
    QuantityEntry{Quantity::backlight_luminance, "backlight_luminance", phrase("backlight luminance"), "cd/m²", plain,
                  photometer},
    QuantityEntry{Quantity::backlight_x, "backlight_x", phrase("backlight colour x"), "", plain, photometer},
    QuantityEntry{Quantity::backlight_y, "backlight_y", phrase("backlight colour y"), "", plain, photometer},
};

const QuantityEntry& entry_of(Quantity quantity) {
    return *std::ranges::find(quantities, quantity, &QuantityEntry::quantity);
}

}  // namespace

std::string_view name_of(Quantity quantity) {
    return entry_of(quantity).name;
}

Text label_of(Quantity quantity) {
    return entry_of(quantity).label;
}

std::string_view unit_of(Quantity quantity) {
    return entry_of(quantity).unit;
}

Scale scale_of(Quantity quantity) {
    return entry_of(quantity).scale;
}

Instrument instrument_of(Quantity quantity) {
    return entry_of(quantity).instrument;
}

bool is_of_backlight(Quantity quantity) {
    return name_of(quantity).starts_with("backlight");
}

std::optional<Quantity> quantity_named(std::string_view name) {
    const auto* entry = std::ranges::find(quantities, name, &QuantityEntry::name);
    return entry == quantities.end() ? std::nullopt : std::optional(entry->quantity);
}

std::vector<Quantity> all_quantities() {
    std::vector<Quantity> all(quantities.size());
    std::ranges::transform(quantities, all.begin(), &QuantityEntry::quantity);
    return all;
}

}  // namespace specs
