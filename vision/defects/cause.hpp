#pragma once

#include "vision/defects/blobs.hpp"
#include "vision/sizing/size.hpp"

namespace vision {

/// The frames that are searched.
struct Views {
    const GlassArea& glass;
    specs::Polarity polarity = specs::Polarity::positive;
    const FrameFit* first = nullptr;  ///< all dots off, or else the only frame
    const FrameFit* on = nullptr;     ///< all dots on, when `first` has them all off
    cv::Mat1f on_depth;               ///< each dot's contrast when on: its light over the background's, minus 1
    cv::Mat1f off_depth;

    /// The frame whose dots show the blur best.
    const FrameFit& sharpest() const { return on != nullptr ? *on : *first; }
    const FrameFit* other_than(const FrameFit& fit) const { return &fit == first ? on : first; }
    specs::Dot dot_near(cv::Point2d pixel) const { return glass.geometry.nearest_dot(glass.grid.to_glass(pixel)); }

    /// How far inside the nearest dot's edge a pixel of a frame lies; negative outside.
    double depth_in_dot(const FrameFit& fit, cv::Point2d pixel) const;
    bool is_on_lit_dot(const FrameFit& fit, cv::Point2d pixel) const;

    /// The shift that takes a point of the glass from this frame to the other one.
    cv::Point2d offset_to_other(const FrameFit& fit) const;
};

enum class Cause {
    absorbs,            ///< dirt on or in the glass
    brightens,          ///< a scratch, or something that undoes the polarisation
    missing_electrode,  ///< shows only where dots are driven
    extra_electrode,
};

struct Attribution {
    Cause cause = Cause::absorbs;
    bool doubtful = false;  ///< it may be either missing electrode or something on the glass
    /// For `brightens`: the light inside it, over the background's.
    Estimate white_level;

    bool in_electrode() const { return cause == Cause::missing_electrode || cause == Cause::extra_electrode; }
};

/// Decides a blob's cause. What shows in every pattern is on the glass; what shows only where dots are on is in the
/// electrode.
Attribution attribute(const Views& views, const FrameFit& fit, const Patch& patch, const Blob& blob);

/// Attribution::white_level for a traced line, measured along its whole length rather than on one blob.
Estimate white_level_along(const Views& views, const FrameFit& fit, const Patch& patch, const Path& path, double reach);

}  // namespace vision
