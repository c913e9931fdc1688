#pragma once

#include <vector>

#include "vision/inspection.hpp"

namespace vision {

/// Whether the problem can make a good module look bad, and not only hide what is wrong with a bad one.
bool can_mislead(const PictureProblem& problem);

/// Casts doubt on each candidate that a picture problem could have caused, so that a poor picture leads to a review and
/// not to a fail.
void doubt_what_pictures_explain(std::vector<Candidate>& candidates, const std::vector<PictureProblem>& problems);

}  // namespace vision
