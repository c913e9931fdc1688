// Everything that stands out is a candidate. It ends as a finding, or is dismissed by a named rule.
#pragma once

#include <opencv2/core/types.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "specs/finding.hpp"

namespace vision {

enum class Dismissal {
    too_small,
    too_faint,
    too_shallow,
    sharper_than_lens,
    shapeless,
    grain,
    dot_edge,
    better_in_other_frame,
    part_of_another,
    under_a_fault,
    camera_flaw,
    as_approved,
    cloud,
    reflection,
    uneven_light,
};

std::string_view name_of(Dismissal rule);     ///< "too_small"
std::string_view meaning_of(Dismissal rule);  ///< for a person

struct Candidate {
    specs::Finding finding;              ///< what it is, or would be
    std::string stage;                   ///< that found it: "off", "on", "light", "dots"
    double contrast = 0;                 ///< negative when it is dark
    double z_score = 0;                  ///< of its strongest pixel; zero from a stage that has no noise model
    double seen_width_mm = 0;            ///< at half its depth, blur included
    bool soft = false;                   ///< faint and out of focus, like the shadow of dust in the camera
    std::vector<cv::Point2f> outline;    ///< in mm, of a wide patch
    std::optional<Dismissal> dismissal;  ///< absent when it is reported
};

/// Leaves it to a person whether this is a defect, and says why.
void cast_doubt(specs::Finding& finding, std::string_view why);

}  // namespace vision
