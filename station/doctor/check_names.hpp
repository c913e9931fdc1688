// The names of the doctor's checks. Their English is also their key in JSON, so it must not change.
#pragma once

#include "specs/language/text.hpp"

namespace station::check_name {

constexpr Phrase approval_sample = phrase_in("station check", "approval sample");
constexpr Phrase backlight = phrase_in("station check", "backlight");
constexpr Phrase calibration = phrase_in("station check", "calibration");
constexpr Phrase camera = phrase_in("station check", "camera");
constexpr Phrase contrast = phrase_in("station check", "contrast");
constexpr Phrase controller = phrase_in("station check", "controller");
constexpr Phrase disk = phrase_in("station check", "disk");
constexpr Phrase exposure = phrase_in("station check", "exposure");
constexpr Phrase field = phrase_in("station check", "field");
constexpr Phrase first_module = phrase_in("station check", "first module");
constexpr Phrase focus = phrase_in("station check", "focus");
constexpr Phrase kernel = phrase_in("station check", "kernel");
constexpr Phrase known_samples = phrase_in("station check", "known samples");
constexpr Phrase lamps = phrase_in("station check", "lamps");
constexpr Phrase lid = phrase_in("station check", "lid");
constexpr Phrase meters = phrase_in("station check", "meters");
constexpr Phrase module = phrase_in("station check", "module");
constexpr Phrase patterns = phrase_in("station check", "patterns");
constexpr Phrase pins = phrase_in("station check", "pins");
constexpr Phrase power = phrase_in("station check", "power");
constexpr Phrase readings = phrase_in("station check", "readings");
constexpr Phrase resolution = phrase_in("station check", "resolution");
constexpr Phrase settings = phrase_in("station check", "settings");
constexpr Phrase supply = phrase_in("station check", "supply");

}  // namespace station::check_name
