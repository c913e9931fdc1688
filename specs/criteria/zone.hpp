#pragma once

#include <optional>
#include <vector>

#include "specs/finding.hpp"

namespace specs {

/// A is the active area, and B the rest of the viewing area, with the play of the bezel all round.
enum class Zone { a, b };

/// The zones that a finding may belong to, the strictest first; an empty entry is outside them. A spot has the zone of
/// its centre, and a line the strictest that its path reaches. Only a line without a path can have several.
std::vector<std::optional<Zone>> zones_of(const Geometry& geometry, const Finding& finding);

}  // namespace specs
