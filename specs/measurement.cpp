#include "specs/measurement.hpp"

#include <algorithm>
#include <array>

namespace specs {
namespace {

struct QuantityEntry {
    Quantity quantity;
    std::string_view name;
    std::string_view label;
    std::string_view unit;
};

constexpr std::array quantities{
    QuantityEntry{Quantity::contrast_ratio, "contrast_ratio", "contrast ratio", ""},
    QuantityEntry{Quantity::relative_contrast, "relative_contrast", "contrast against the approval sample", ""},
    QuantityEntry{Quantity::ghost, "ghost", "ghosting", ""},
    QuantityEntry{Quantity::colour_shift, "colour_shift", "colour shift from the approval sample", ""},
    QuantityEntry{Quantity::rainbow, "rainbow", "rainbow (colour changes)", ""},
    QuantityEntry{Quantity::evenness, "evenness", "unevenness of the background", ""},
    QuantityEntry{Quantity::tilt, "tilt", "tilt of the dot matrix", "°"},
    QuantityEntry{Quantity::pitch_error, "pitch_error", "dot pitch error", ""},
    QuantityEntry{Quantity::flicker, "flicker", "flicker", ""},
    QuantityEntry{Quantity::rise_time, "rise_time", "rise time", "ms"},
    QuantityEntry{Quantity::fall_time, "fall_time", "fall time", "ms"},
    QuantityEntry{Quantity::logic_current, "logic_current", "logic current", "mA"},
    QuantityEntry{Quantity::backlight_current, "backlight_current", "backlight current", "mA"},
    QuantityEntry{Quantity::backlight_voltage, "backlight_voltage", "backlight forward voltage", "V"},
    QuantityEntry{Quantity::drive_voltage, "drive_voltage", "LCD drive voltage", "V"},
    QuantityEntry{Quantity::backlight_luminance, "backlight_luminance", "backlight luminance", "cd/m²"},
    QuantityEntry{Quantity::backlight_x, "backlight_x", "backlight colour x", ""},
    QuantityEntry{Quantity::backlight_y, "backlight_y", "backlight colour y", ""},
};

const QuantityEntry& entry_of(Quantity quantity) {
    return *std::ranges::find(quantities, quantity, &QuantityEntry::quantity);
}

}  // namespace

std::string_view name_of(Quantity quantity) {
    return entry_of(quantity).name;
}

std::string_view label_of(Quantity quantity) {
    return entry_of(quantity).label;
}

std::string_view unit_of(Quantity quantity) {
    return entry_of(quantity).unit;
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
