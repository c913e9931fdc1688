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
    cv::Mat1f on_depth;               ///< each dot's light over the background's, less 1, when it is on
    cv::Mat1f off_depth;

    /// The one whose dots show the blur best.
    const FrameFit& sharpest() const { return on != nullptr ? *on : *first; }
    const FrameFit* other_than(const FrameFit& fit) const { return &fit == first ? on : first; }
    specs::Dot dot_near(cv::Point2d pixel) const { return glass.geometry.nearest_dot(glass.grid.to_glass(pixel)); }

    /// How far inside the nearest dot's edge a pixel of a frame lies; negative outside.
    double depth_in_dot(const FrameFit& fit, cv::Point2d pixel) const;
    bool is_on_lit_dot(const FrameFit& fit, cv::Point2d pixel) const;

    /// Where the same glass lies in the other frame, less where it lies in this one.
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
    bool doubtful = false;  ///< between missing electrode and something on the glass
    /// For `brightens`: the light inside it, over the background's.
    Estimate white_level;

    bool in_electrode() const { return cause == Cause::missing_electrode || cause == Cause::extra_electrode; }
};

/// What shows in every pattern is on the glass, and what shows only where dots are driven is in the electrode.
Attribution attribute(const Views& views, const FrameFit& fit, const Patch& patch, const Blob& blob);

/// The same for a traced line, whose length gives a better white level than one blob of it does.
Estimate white_level_along(const Views& views, const FrameFit& fit, const Patch& patch, const Path& path, double reach);

}  // namespace vision
