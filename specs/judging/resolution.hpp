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

/// A row that limits defects smaller than the optics show.
struct UnresolvedRow {
    std::string table;
    int row = 0;         ///< from 1; 0 for sizes that no row covers
    double size_mm = 0;  ///< the least that it limits: a spot's d or a line's W
    double needed_mm_per_pixel =
        0;             ///< with the same lens and light; zero when the row limits every size, however small
    std::string text;  ///< the row, the shortfall and the resolution that would do
};

std::vector<UnresolvedRow> unresolved_rows(const Part& part, const Optics& optics);

}  // namespace specs
