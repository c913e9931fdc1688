// Advice in recorded reasons. It names a job, so that it serves the window and the command line alike. The command line
// recognises these phrases, and adds the command or the option that does the job.
#pragma once

#include "specs/language/text.hpp"

namespace station::advice {

/// Its values are the quantity, and how to get a reading of it.
inline constexpr Phrase reading_required = phrase("The spec requires a reading of {}, and there is none. {}");

inline constexpr Phrase needs_sample = phrase("It needs an approval sample. Test again with one.");
inline constexpr Phrase needs_colour_sample =
    phrase("It needs colour frames and an approval sample. Test again with both.");
inline constexpr Phrase needs_calibration = phrase("Calibrate this camera, and test again.");

inline constexpr Phrase stale_frame =
    phrase("The camera gave a frame from before the pattern was shown. Run the station checks.");
inline constexpr Phrase power_stays_on = phrase(
    "The power could not be switched off. Cut it by hand before you touch the module, and run the station checks.");

}  // namespace station::advice
