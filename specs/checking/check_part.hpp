#pragma once

#include <vector>

#include "specs/checking/problem.hpp"
#include "specs/part.hpp"

namespace specs {

/// Impossible geometry, wiring, limits and tables as errors; gaps and overlaps between rows as warnings.
std::vector<Problem> check_part(const Part& part);

}  // namespace specs
