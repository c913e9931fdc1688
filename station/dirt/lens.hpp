// A mark that keeps its place in the picture while the modules under it change is on the lens.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "db/database.hpp"
#include "db/records/result.hpp"

namespace station {

/// So many tests in a row, this one included, must show it.
constexpr std::size_t least_lens_sightings = 3;

/// By Result::id, the findings of earlier tests that have now proved to be on the lens.
using LensSightings = std::map<std::string, std::vector<std::size_t>>;

/// Holds the findings against the tests that came just before `test`, and sets the layer of those that are, or may be,
/// on the lens. It writes nothing.
LensSightings find_lens_marks(db::Database& database, const db::ResultSummary& test, double mm_per_pixel,
                              std::vector<specs::Finding>& findings);

/// Units of open lots that failed for nothing else now owe a retest. Returns their serials.
std::vector<std::string> withdraw_lens_failures(db::Database& database, const LensSightings& sightings);

}  // namespace station
