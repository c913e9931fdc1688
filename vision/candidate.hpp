// Everything that stands out is a candidate. It ends as a finding, or is dismissed by a named rule.
#pragma once

#include <opencv2/core/types.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "specs/finding.hpp"
#include "specs/language/text.hpp"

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
    std::string stage;                   ///< the stage that found it: "off", "on", "light", "dots"
    double contrast = 0;                 ///< negative when it is dark
    double z_score = 0;                  ///< its strongest pixel's; zero when the stage has no noise model
    double seen_width_mm = 0;            ///< full width at half maximum, blur included
    bool soft = false;                   ///< faint and out of focus, like the shadow of dust in the camera
    std::vector<cv::Point2f> outline;    ///< in mm; only a wide patch has one
    std::optional<Dismissal> dismissal;  ///< absent when it is reported
};

/// Marks the finding as possibly no defect, so that a person decides, and adds the reason to its note.
void cast_doubt(specs::Finding& finding, const Text& why);

}  // namespace vision
