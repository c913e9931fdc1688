#include "specs/criteria/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "specs/criteria/allowance.hpp"
#include "specs/criteria/sizes.hpp"
#include "specs/support/number.hpp"

namespace specs {
namespace {

struct RowShape {
    SizeRegion region;
    unsigned bounded_axes = 0;  ///< one bit for each of size_axes
    bool has_lower_bound = false;
    bool forbids = false;
    bool limits = false;
};

RowShape shape_of(const Part& part, const Row& row) {
    RowShape shape{parse_size_region(row.when, part.geometry.dot.width)};
    for (const SizeBox& box : shape.region.boxes) {
        for (std::size_t axis = 0; axis < size_axes.size(); ++axis) {
            const Span span = box.*size_axes.at(axis);
            shape.bounded_axes |= span == Span() ? 0U : 1U << axis;
            shape.has_lower_bound = shape.has_lower_bound || span.least > 0;
        }
    }
    if (row.judge_as.empty()) {
        const Allowance allowance = parse_row_allowance(row.allow);
        shape.forbids = allowance.forbids(part.display.polarity);
        shape.limits = allowance.limits(part.display.polarity);
    }
    return shape;
}

/// Rows overlap on purpose when both have only upper bounds, when the later one takes all other sizes, or when one
/// forbids by another dimension, as "W > dot/2" does among rows of d.
bool overlap_is_meant(const RowShape& earlier, const RowShape& later) {
    const bool is_veto = (earlier.bounded_axes & later.bounded_axes) == 0 && (earlier.forbids || later.forbids);
    return (!earlier.has_lower_bound && !later.has_lower_bound) || later.bounded_axes == 0 ||
           (is_veto && (earlier.forbids || earlier.limits));
}

/// Whether the row takes a size that is at least as large in every way.
bool reaches_beyond(const RowShape& shape, ExampleSize size) {
    return std::ranges::any_of(shape.region.boxes, [&](const SizeBox& box) {
        return box.length.most >= size.length && box.width.most >= size.width &&
               2 * box.d.most >= size.length + size.width;
    });
}

Text fate_of(Uncovered uncovered) {
    constexpr std::array fates{phrase("Such a defect is rejected."), phrase("Such a defect goes to review."),
                               phrase("Such a defect is accepted.")};
    return fates.at(static_cast<std::size_t>(uncovered));
}

Text size_text(ExampleSize size, bool by_d_alone) {
    if (by_d_alone) {
        return fmt::format("d = {} mm", format_number(to_mm((size.length + size.width) / 2)));
    }
    return tr("{} mm long and {} mm wide", format_number(to_mm(size.length)), format_number(to_mm(size.width)));
}

}  // namespace

std::vector<CoverageNote> coverage_notes(const Part& part, const Table& table) {
    std::vector<RowShape> shapes;
    SizeCuts cuts;
    for (const Row& row : table.rows) {
        cuts.add(shapes.emplace_back(shape_of(part, row)).region);
    }
    const bool by_d_alone = std::ranges::all_of(shapes, [](const RowShape& shape) { return shape.bounded_axes <= 1; });
    std::map<std::size_t, ExampleSize> gaps;
    std::map<std::size_t, std::pair<std::size_t, ExampleSize>> overlaps;  // by the later row
    std::vector<bool> takes_some(shapes.size());
    for (const SizeBox& cell : cuts.cells_in(SizeBox())) {
        const std::optional<ExampleSize> example = example_in(cell);
        if (!example) {
            continue;
        }
        std::optional<std::size_t> taker;
        for (std::size_t row = 0; row < shapes.size(); ++row) {
            if (!shapes[row].region.contains(cell)) {
                continue;
            }
            if (!taker) {
                taker = row;
                takes_some[row] = true;
            } else if (!overlap_is_meant(shapes[*taker], shapes[row])) {
                overlaps.try_emplace(row, *taker, *example);
            }
        }
        const auto above =
            std::ranges::find_if(shapes, [&](const RowShape& one) { return reaches_beyond(one, *example); });
        if (!taker && above != shapes.end()) {
            gaps.try_emplace(above - shapes.begin(), *example);
        }
    }
    std::vector<CoverageNote> notes;
    for (std::size_t row = 0; row < shapes.size(); ++row) {
        if (const auto gap = gaps.find(row); gap != gaps.end()) {
            notes.push_back({row, tr("Gap below row {}: some sizes fit no row, such as {}. {}", row + 1,
                                     size_text(gap->second, by_d_alone), fate_of(table.uncovered))});
        }
        if (!takes_some[row]) {
            notes.push_back({row, tr("Row {} takes nothing: earlier rows overlap all of it, or no defect has "
                                     "such a size. The first row that fits takes a defect.",
                                     row + 1)});
        } else if (const auto overlap = overlaps.find(row); overlap != overlaps.end()) {
            const auto& [earlier, example] = overlap->second;
            notes.push_back({row, tr("Rows {0} and {1} overlap: both fit {2}. Row {0} takes such sizes.", earlier + 1,
                                     row + 1, size_text(example, by_d_alone))});
        }
    }
    return notes;
}

}  // namespace specs
