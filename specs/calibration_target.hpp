// The printed calibration target, which reports/ draws and vision/ reads: black discs on a square grid.
// Sheets that have been printed stay in use, so these never change.
#pragma once

namespace specs::calibration_target {

constexpr double pitch_mm = 2;
constexpr double disc_diameter_mm = 1;
constexpr double bar_mm = 150;  ///< the bar that shows whether the printer kept the scale

}  // namespace specs::calibration_target
