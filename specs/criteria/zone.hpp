#pragma once

#include <optional>
#include <vector>

#include "specs/finding.hpp"

namespace specs {

/// The zones that a finding may belong to, the strictest first; an empty entry is outside them. A spot has the zone of
/// its centre, and a line the strictest that its path reaches. Only a line without a path can have several.
/// A finding by eye has the zone that it was given.
std::vector<std::optional<Zone>> zones_of(const Geometry& geometry, const Finding& finding);

}  // namespace specs
