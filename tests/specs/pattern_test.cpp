#include "specs/pattern.hpp"

#include <map>
#include <set>

#include "specs/format/shipped.hpp"
#include "tests/support/catch.hpp"

namespace {

using Patterns = std::vector<specs::Pattern>;

/// Counted dot by dot, so that the proof does not rest on tell_lines_apart().
int pairs_driven_alike(const Patterns& patterns) {
    const auto among = [&](int lines, int length, bool are_columns) {
        int pairs = 0;
        std::map<std::vector<bool>, int> seen;
        for (int line = 0; line < lines; ++line) {
            std::vector<bool> drive;
            for (const specs::Pattern& pattern : patterns) {
                for (int along = 0; along < length; ++along) {
                    drive.push_back(are_columns ? pattern.on(line, along) : pattern.on(along, line));
                }
            }
            pairs += seen[drive]++;
        }
        return pairs;
    };
    return among(patterns[0].columns, patterns[0].rows, true) + among(patterns[0].rows, patterns[0].columns, false);
}

std::size_t glyphs_in(const specs::Pattern& pattern, const specs::Cells& cell) {
    std::map<std::pair<int, int>, std::vector<bool>> characters;
    for (int row = 0; row < pattern.rows; ++row) {
        for (int column = 0; column < pattern.columns; ++column) {
            characters[{column / cell.columns, row / cell.rows}].push_back(pattern.on(column, row));
        }
    }
    std::set<std::vector<bool>> glyphs;
    for (const auto& [place, glyph] : characters) {
        glyphs.insert(glyph);
    }
    return glyphs.size();
}

/// Returns how many patterns were added to the five.
std::size_t check_signatures(const specs::Geometry& geometry) {
    CAPTURE(geometry.columns, geometry.rows);
    const Patterns patterns = specs::test_patterns(geometry);
    CHECK(pairs_driven_alike(patterns) == 0);
    CHECK(specs::tell_lines_apart(patterns));
    CHECK(pairs_driven_alike(specs::standard_patterns(geometry)) > 0);
    CHECK_FALSE(specs::tell_lines_apart(specs::standard_patterns(geometry)));
    if (geometry.cells) {
        for (const specs::Pattern& pattern : patterns) {
            CHECK(glyphs_in(pattern, *geometry.cells) <= 8);
        }
    }
    return patterns.size() - 5;
}

specs::Geometry of_characters(int across, int down, int cell_rows) {
    return {.columns = 5 * across, .rows = cell_rows * down, .cells = specs::Cells{5, cell_rows}};
}

/// FNV-1a.
std::uint32_t checksum_of(const Patterns& patterns) {
    std::uint32_t sum = 2166136261U;
    for (const specs::Pattern& pattern : patterns) {
        for (const std::uint8_t dot : pattern.dots) {
            sum = (sum ^ dot) * 16777619U;
        }
    }
    return sum;
}

}  // namespace

TEST_CASE("one more pattern gives every line of every shipped part its own signature") {
    for (const specs::Part& part : specs::shipped_parts()) {
        CAPTURE(part.number);
        CHECK(check_signatures(part.geometry) == 1);
        std::vector<std::string> names;
        for (const specs::Pattern& pattern : specs::test_patterns(part.geometry)) {
            names.push_back(pattern.name);
        }
        CHECK(names == std::vector<std::string>{"checker", "checker-inv", "block", "signature", "off", "on"});
    }
}

TEST_CASE("every line of any usual module has its own signature") {
    for (const int columns : {122, 128, 144, 160, 192, 240}) {
        for (const int rows : {32, 48, 64, 80, 128}) {
            CHECK(check_signatures({columns, rows}) == 1);
        }
    }
    for (const int cell_rows : {7, 8}) {
        for (int across = 8; across <= 40; ++across) {
            for (const int down : {1, 2, 3, 4}) {
                CAPTURE(across, down, cell_rows);
                // Eight glyphs on one line tell eight pairs of characters apart.
                CHECK(check_signatures(of_characters(across, down, cell_rows)) == (down == 1 && across > 16 ? 2 : 1));
            }
        }
    }
}

TEST_CASE("the signatures never change, since a folder may hold their frames without a bitmap") {
    CHECK(checksum_of(specs::signature_patterns({128, 64})) == 0x179E72DDU);
    CHECK(checksum_of(specs::signature_patterns(of_characters(16, 1, 8))) == 0x63E30815U);
    CHECK(checksum_of(specs::signature_patterns(of_characters(20, 4, 8))) == 0xDAA21EC1U);
    CHECK(checksum_of(specs::signature_patterns(of_characters(40, 1, 7))) == 0x3775EDDDU);
}
