#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "specs/language/text.hpp"

namespace specs {

/// A figure of the whole module that a part's spec may limit.
enum class Quantity {
    contrast_ratio,       ///< the brighter of on and off over the darker
    relative_contrast,    ///< on-to-off difference as a share of the approval sample's
    ghost,                ///< how far off dots move beside a solid block, as a share of the on-to-off difference
    colour_shift,         ///< distance of the background from the approval sample's, in u'v'
    rainbow,              ///< colour changes across the viewing area
    evenness,             ///< brightest over darkest of five areas of the background
    tilt,                 ///< degrees between the lattice and the window, unsigned
    pitch_error,          ///< of the dot pitch against the calibrated scale, as an unsigned share
    flicker,              ///< swing of brightness in a burst, as a share of the on-to-off difference
    rise_time,            ///< ms from 10 to 90 %
    fall_time,            ///< ms
    logic_current,        ///< mA
    backlight_current,    ///< mA
    backlight_voltage,    ///< V
    drive_voltage,        ///< V, VDD - V0
    backlight_luminance,  ///< cd/m2
    backlight_x,          ///< CIE 1931
    backlight_y,
};

/// How a quantity's number is to be read.
enum class Scale { plain, share, ratio, count, colour_distance };

/// What measures a quantity. The readings of all but the camera may be typed in.
enum class Instrument {
    camera,
    meter,       ///< on the module's supply
    photometer,  ///< never part of the fixture
};

std::string_view name_of(Quantity quantity);  ///< as in JSON, specs and the database
Text label_of(Quantity quantity);             ///< as in a sentence
std::string_view unit_of(Quantity quantity);
Scale scale_of(Quantity quantity);
Instrument instrument_of(Quantity quantity);
bool is_of_backlight(Quantity quantity);
std::optional<Quantity> quantity_named(std::string_view name);
std::vector<Quantity> all_quantities();

struct Measurement {
    Quantity quantity = Quantity::contrast_ratio;
    double value = 0;
    double uncertainty = 0;  ///< half of the 95 % interval
    bool operator==(const Measurement&) const = default;
};

}  // namespace specs
