#include "specs/judging/resolution.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "specs/judging/sorter.hpp"
#include "specs/support/number.hpp"

namespace specs {
namespace {

/// By place and by whether it is about lines: the least W of a line, or d of anything else, that the row limits.
std::map<std::pair<Place, bool>, Nanometres> least_limited_sizes(const Part& part, const Sorter& sorter) {
    std::map<std::pair<Place, bool>, Nanometres> sizes;
    for (const DefectKind kind : all_defect_kinds()) {
        const bool line = kind == DefectKind::line;
        for (const SizeBox& cell : sorter.cells_in(kind, SizeBox())) {
            if (!example_in(cell)) {
                continue;
            }
            const Nanometres size = line ? cell.width.least : std::max(cell.d.least, cell.width.least);
            for (const Place place : sorter.places_of(kind, cell)) {
                if (sorter.allowance_at(place).limits(part.display.polarity)) {
                    Nanometres& least = sizes.try_emplace({place, line}, size).first->second;
                    least = std::min(least, size);
                }
            }
        }
    }
    return sizes;
}

Text shortfall_text(const Text& title, const UnresolvedRow& row, bool line, const Optics& optics) {
    const Text what = line ? tr_in("what a row limits", "lines") : tr_in("what a row limits", "defects");
    const Text least_shown = line ? tr("{} mm wide", format_number(optics.thinnest_line_mm, 4))
                                  : Text(format_number(optics.smallest_spot_mm, 4) + " mm");
    if (row.size_mm == 0) {
        return tr(
            "{} limits {} however small, and the picture shows none under {}. Give the table a first row that allows "
            "any below a size",
            title, what, least_shown);
    }
    return tr(
        "{} limits {} from {} mm, and the picture shows none under {}. It needs {} mm a pixel or finer, and has {}",
        title, what, format_number(row.size_mm), least_shown, format_number(row.needed_mm_per_pixel),
        format_number(optics.mm_per_pixel, 4));
}

}  // namespace

bool CameraNeed::is_met_by(int pixels_across, int pixels_down) const {
    return (pixels_across >= width && pixels_down >= height) || (pixels_down >= width && pixels_across >= height);
}

CameraNeed camera_need(const Part& part) {
    constexpr double bezel_mm = 2;  // on each side, for the nest's play and for finding the window's edge
    double mm_per_pixel = coarsest_mm_per_pixel;
    for (const UnresolvedRow& row : unresolved_rows(part, {coarsest_mm_per_pixel, rated_spot_px * coarsest_mm_per_pixel,
                                                           rated_line_px * coarsest_mm_per_pixel})) {
        mm_per_pixel = row.needed_mm_per_pixel > 0 ? std::min(mm_per_pixel, row.needed_mm_per_pixel) : mm_per_pixel;
    }
    const auto pixels = [&](double view_mm) {
        return static_cast<int>(std::ceil((view_mm + 2 * bezel_mm) / mm_per_pixel));
    };
    return {mm_per_pixel, pixels(part.geometry.view.width), pixels(part.geometry.view.height)};
}

Text describe(const CameraNeed& need) {
    return tr("{} x {} pixels or more, at {} mm a pixel", need.width, need.height, format_number(need.mm_per_pixel, 4));
}

std::vector<UnresolvedRow> unresolved_rows(const Part& part, const Optics& optics) {
    const Sorter sorter(part);
    std::vector<UnresolvedRow> unresolved;
    for (const auto& [key, size] : least_limited_sizes(part, sorter)) {
        const auto& [place, line] = key;
        const double shown_mm = line ? optics.thinnest_line_mm : optics.smallest_spot_mm;
        if (size >= to_nanometres(shown_mm)) {
            continue;
        }
        UnresolvedRow row{part.tables[place.table].name,
                          sorter.is_uncovered(place) ? 0 : static_cast<int>(place.row) + 1};
        row.size_mm = std::round(to_mm(size) * 1e5) / 1e5;  // without the step that makes an end open
        row.needed_mm_per_pixel = std::floor(optics.mm_per_pixel * row.size_mm / shown_mm * 1e4 + 1e-6) / 1e4;
        const Text title = row.row == 0 ? tr("{}, where no row fits,", part.worded(row.table)) : sorter.title_of(place);
        row.text = shortfall_text(title, row, line, optics);
        unresolved.push_back(std::move(row));
    }
    return unresolved;
}

}  // namespace specs
