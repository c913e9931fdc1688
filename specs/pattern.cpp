#include "specs/pattern.hpp"

#include <utility>

namespace specs {
namespace {

template <typename Rule>
Pattern drawn(std::string name, const Geometry& geometry, Rule is_on) {
    Pattern pattern{std::move(name), geometry.columns, geometry.rows, {}};
    for (int row = 0; row < geometry.rows; ++row) {
        for (int column = 0; column < geometry.columns; ++column) {
            pattern.dots.push_back(is_on(column, row) ? 1 : 0);
        }
    }
    return pattern;
}

}  // namespace

std::vector<Pattern> standard_patterns(const Geometry& geometry) {
    return {
        drawn("checker", geometry, [](int column, int row) { return (column + row) % 2 == 0; }),
        drawn("checker-inv", geometry, [](int column, int row) { return (column + row) % 2 == 1; }),
        drawn("block", geometry,
              [&](int column, int row) { return column < geometry.columns / 4 && row < geometry.rows / 2; }),
        drawn("on", geometry, [](int, int) { return true; }),
        drawn("off", geometry, [](int, int) { return false; }),
    };
}

std::optional<Pattern> standard_pattern(std::string_view name, const Geometry& geometry) {
    for (Pattern& pattern : standard_patterns(geometry)) {
        if (pattern.name == name) {
            return std::move(pattern);
        }
    }
    return std::nullopt;
}

}  // namespace specs
