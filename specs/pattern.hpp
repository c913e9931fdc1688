#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "specs/geometry.hpp"

namespace specs {

/// Which dots are commanded on.
struct Pattern {
    std::string name;
    int columns = 0;
    int rows = 0;
    std::vector<std::uint8_t> dots;  ///< 0 or 1, row after row

    bool on(int column, int row) const { return dots[static_cast<std::size_t>(row) * columns + column] != 0; }
    bool operator==(const Pattern&) const = default;
};

/// `checker`, `checker-inv`, `block`, `on` and `off`, in the order that a test shows them: the first two fix the
/// lattice and the third the orientation, so analysis can start while the others settle.
std::vector<Pattern> standard_patterns(const Geometry& geometry);

std::optional<Pattern> standard_pattern(std::string_view name, const Geometry& geometry);

}  // namespace specs
