#pragma once

#include <string>
#include <vector>

#include "specs/part.hpp"

namespace specs {

/// The least that a set of frames would show.
struct Optics {
    double mm_per_pixel = 0;
    double smallest_spot_mm = 0;
    double thinnest_line_mm = 0;
};

// What the station is rated to show in sound frames, in pixels.
constexpr double rated_spot_px = 1.8;
constexpr double rated_line_px = 0.54;
constexpr double coarsest_mm_per_pixel = 0.028;  ///< at which defects can be sized

/// The least camera that can pass a part.
struct CameraNeed {
    double mm_per_pixel = 0;
    int width = 0;  ///< in pixels, for the window and some bezel round it
    int height = 0;

    bool is_met_by(int pixels_across, int pixels_down) const;  ///< turned either way
};

CameraNeed camera_need(const Part& part);

/// "4260 x 2455 pixels or more, at 0.0277 mm a pixel".
Text describe(const CameraNeed& need);

/// A row that limits defects smaller than the optics show.
struct UnresolvedRow {
    std::string table;
    int row = 0;         ///< from 1; 0 for sizes that no row covers
    double size_mm = 0;  ///< the least that it limits: a spot's d or a line's W
    double needed_mm_per_pixel =
        0;      ///< with the same lens and light; zero when the row limits every size, however small
    Text text;  ///< the row, the shortfall and the resolution that would do
};

std::vector<UnresolvedRow> unresolved_rows(const Part& part, const Optics& optics);

}  // namespace specs
