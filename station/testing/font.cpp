#include "station/testing/font.hpp"

#include <map>

namespace station {

std::optional<specs::Reason> FontComparison::reason() const {
    if (differing == 0) {
        return std::nullopt;
    }
    const bool is_other_rom = 2 * differing > compared;
    return specs::Reason{
        is_other_rom ? specs::Verdict::fail : specs::Verdict::review, specs::Severity::major, "font",
        is_other_rom ? tr("Wrong font ROM: {} of {} characters differ from the approval sample's", differing, compared)
                     : tr("Possibly another maker's controller: {} of {} characters differ from the approval sample's",
                          differing, compared)};
}

std::optional<FontComparison> compare_fonts(const specs::Geometry& geometry, const std::string& seen,
                                            const std::string& approved) {
    if (!geometry.cells || std::ssize(seen) != std::ptrdiff_t{geometry.columns} * geometry.rows ||
        approved.size() != seen.size()) {
        return std::nullopt;
    }
    struct Tally {
        int read = 0;
        bool differs = false;
    };
    const specs::Cells& cells = *geometry.cells;
    std::map<specs::Dot, Tally> characters;
    for (int dot = 0; dot < std::ssize(seen); ++dot) {
        Tally& tally = characters[{dot % geometry.columns / cells.columns, dot / geometry.columns / cells.rows}];
        if (seen[dot] != '?' && approved[dot] != '?') {
            ++tally.read;
            tally.differs = tally.differs || seen[dot] != approved[dot];
        }
    }
    FontComparison comparison;
    for (const auto& [place, tally] : characters) {
        if (4 * tally.read >= 3 * cells.columns * cells.rows) {
            ++comparison.compared;
            comparison.differing += tally.differs ? 1 : 0;
        }
    }
    return 2 * comparison.compared > std::ssize(characters) ? std::optional(comparison) : std::nullopt;
}

}  // namespace station
