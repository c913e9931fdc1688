#pragma once

#include <vector>

#include "vision/inspection.hpp"

namespace vision {

/// Whether the problem can make a good module look bad, and not only hide what is wrong with a bad one.
bool can_mislead(const PictureProblem& problem);

/// Unfit pictures never fail a module on what their unfitness could explain: that is left to a person.
void doubt_what_pictures_explain(std::vector<Candidate>& candidates, const std::vector<PictureProblem>& problems);

}  // namespace vision
