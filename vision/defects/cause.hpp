#pragma once

#include <optional>

#include "vision/defects/blobs.hpp"
#include "vision/glass/sheet.hpp"
#include "vision/sizing/size.hpp"

namespace vision {

/// The sheets that are searched, and the glass that they lie on.
struct Sheets {
    specs::Geometry geometry;
    specs::Polarity polarity = specs::Polarity::positive;
    FlatGrid grid;
    Sheet* first = nullptr;  ///< all dots off, or else the only frame
    Sheet* on = nullptr;     ///< all dots on, when `first` has them all off
    cv::Mat1f on_depth;      ///< of each dot when it is on

    /// The one whose dots show the blur best.
    const Sheet& sharpest() const { return on != nullptr ? *on : *first; }
    Sheet* other_than(const Sheet& sheet) const { return &sheet == first ? on : first; }
    specs::Dot dot_near(cv::Point2d flat_pixel) const { return geometry.nearest_dot(grid.to_glass(flat_pixel)); }

    /// How far inside the nearest dot's edge a point of a sheet lies, in flat pixels; negative outside.
    double depth_in_dot(const Sheet& sheet, cv::Point2d flat_pixel) const;
    bool is_on_lit_dot(const Sheet& sheet, cv::Point2d flat_pixel) const;

    /// Where the same glass lies in the other sheet, less where it lies in this one.
    cv::Point2d offset_to_other(const Sheet& sheet) const;
};

enum class Cause {
    absorbs,            ///< dirt on or in the glass
    brightens,          ///< a scratch, or something that undoes the polarisation
    missing_electrode,  ///< shows only where dots are driven
    extra_electrode,
};

struct Attribution {
    Cause cause = Cause::absorbs;
    bool doubtful = false;  ///< between missing electrode and something on the glass
    /// For `brightens`: the light inside it, over the background's.
    Estimate white_level;
};

/// What shows in every pattern is on the glass, and what shows only where dots are driven is in the electrode.
Attribution attribute(const Sheets& sheets, const Sheet& sheet, const Patch& patch, const Blob& blob);

/// The same for a traced line, whose length gives a better white level than one blob of it does.
Estimate white_level_along(const Sheets& sheets, const Sheet& sheet, const Patch& patch, const Path& path,
                           double reach);

}  // namespace vision
