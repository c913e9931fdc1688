// Finds defects so wide that the background estimate includes them: stains, bands along the bezel, mura and faults of
// the backlight.
#pragma once

#include "specs/visibility.hpp"
#include "vision/candidate.hpp"
#include "vision/glass/light_field.hpp"

namespace vision {

/// What else is known of the glass when its patches are named.
struct PatchContext {
    specs::Geometry geometry;
    specs::Visibility visibility;
    int approved_modules = 0;
    cv::Mat1f swing;   ///< each dot's on-to-off difference; empty without both frames
    cv::Mat1b faulty;  ///< dots whose fault is reported
};

/// The contrast of one just-noticeable step for a patch of that area, after SEMI D31.
double noticeable_contrast(double area_mm2);

std::vector<Candidate> search_patches(const LightField& field, const FlawlessLight& flawless,
                                      const PatchContext& context);

}  // namespace vision
