#include "specs/criteria/sizes.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "specs/criteria/condition.hpp"
#include "specs/support/error.hpp"

namespace specs {
namespace {

/// In the order of size_axes, and then the dot's width.
const std::vector<std::string> table_symbols{"d", "L", "W", "dot"};

std::optional<std::size_t> axis_of(const Term& term) {
    const std::size_t place = std::ranges::find(table_symbols, term.symbol) - table_symbols.begin();
    return place < size_axes.size() ? std::optional(place) : std::nullopt;
}

void narrow(SizeBox& box, const Comparison& comparison, double dot_width_mm) {
    const auto lesser = axis_of(comparison.lesser);
    const auto greater = axis_of(comparison.greater);
    if (lesser.has_value() == greater.has_value()) {
        throw Error(
            tr("Compare d, L or W with a number or with the dot's width, which is written dot, as in d <= dot/4."));
    }
    const Term& size = lesser ? comparison.lesser : comparison.greater;
    const Term& bound = lesser ? comparison.greater : comparison.lesser;
    const Nanometres limit = to_nanometres(bound.factor * (bound.symbol.empty() ? 1 : dot_width_mm) / size.factor);
    const Nanometres step = comparison.or_equal ? 0 : 1;
    Span& span = box.*size_axes.at(lesser ? *lesser : greater.value_or(0));
    if (lesser) {
        span.most = std::min(span.most, limit - step);
    } else {
        span.least = std::max(span.least, limit + step);
    }
}

template <typename Visit>
void for_each_piece(const std::vector<Nanometres>& starts, Span range, Visit visit) {
    for (auto next = std::ranges::upper_bound(starts, range.least); range.least <= range.most; ++next) {
        if (next == starts.end() || *next > range.most) {
            visit(range);
            return;
        }
        visit(Span{range.least, *next - 1});
        range.least = *next;
    }
}

/// The least of the roundest numbers above zero.
std::optional<Nanometres> roundest_in(Nanometres least, Nanometres most) {
    for (Nanometres step = 100'000; step > 0; step /= 10) {
        const Nanometres candidate = (std::max<Nanometres>(least, 1) + step - 1) / step * step;
        if (candidate <= most) {
            return candidate;
        }
    }
    return std::nullopt;
}

}  // namespace

Nanometres to_nanometres(double mm) {
    return std::isnan(mm) ? 0 : std::llround(std::clamp(mm * 1e6, 0.0, static_cast<double>(unbounded)));
}

double to_mm(Nanometres size) {
    return static_cast<double>(size) / 1e6;
}

bool SizeBox::contains(const SizeBox& other) const {
    const auto holds_span = [](Span outer, Span inner) {
        return outer.least <= inner.least && inner.most <= outer.most;
    };
    return holds_span(d, other.d) && holds_span(length, other.length) && holds_span(width, other.width);
}

SizeBox box_around(double length_mm, double width_mm, double length_uncertainty_mm, double width_uncertainty_mm) {
    const auto span = [](double least, double most) { return Span{to_nanometres(least), to_nanometres(most)}; };
    const double shortest = std::max(0.0, length_mm - length_uncertainty_mm);
    const double narrowest = std::max(0.0, width_mm - width_uncertainty_mm);
    const double longest = length_mm + length_uncertainty_mm;
    const double widest = width_mm + width_uncertainty_mm;
    return {span((shortest + narrowest) / 2, (longest + widest) / 2), span(shortest, longest), span(narrowest, widest)};
}

bool SizeRegion::contains(const SizeBox& cell) const {
    return std::ranges::any_of(boxes, [&](const SizeBox& box) { return box.contains(cell); });
}

SizeRegion parse_size_region(std::string_view when, double dot_width_mm) {
    SizeRegion region;
    for (const std::vector<Comparison>& all : parse_condition(when, table_symbols).alternatives) {
        SizeBox box;
        for (const Comparison& comparison : all) {
            narrow(box, comparison, dot_width_mm);
        }
        if (std::ranges::all_of(size_axes, [&](auto axis) { return (box.*axis).least <= (box.*axis).most; })) {
            region.boxes.push_back(box);
        }
    }
    if (region.boxes.empty()) {
        throw Error(tr("No size can satisfy it. Check which way the signs point."));
    }
    return region;
}

void SizeCuts::insert(std::size_t axis, Nanometres start) {
    std::vector<Nanometres>& starts = starts_.at(axis);
    const auto place = std::ranges::lower_bound(starts, start);
    if (place == starts.end() || *place != start) {
        starts.insert(place, start);
    }
}

void SizeCuts::add(const SizeRegion& region) {
    for (const SizeBox& box : region.boxes) {
        for (std::size_t axis = 0; axis < size_axes.size(); ++axis) {
            insert(axis, (box.*size_axes.at(axis)).least);
            insert(axis, (box.*size_axes.at(axis)).most + 1);
        }
    }
}

std::vector<SizeBox> SizeCuts::cells_in(const SizeBox& range) const {
    std::vector<SizeBox> cells;
    for_each_piece(starts_[1], range.length, [&](Span length) {
        for_each_piece(starts_[2], range.width, [&](Span width) {
            // Outwards, since d is rounded apart from L and W.
            const Span means{std::max(range.d.least, (length.least + width.least - 1) / 2),
                             std::min(range.d.most, (length.most + width.most + 2) / 2)};
            for_each_piece(starts_[0], means, [&](Span d) { cells.push_back({d, length, width}); });
        });
    });
    return cells;
}

std::optional<ExampleSize> example_in(const SizeBox& cell) {
    const auto& [d, length, width] = cell;
    const Nanometres narrowest = std::max(width.least, 2 * d.least - length.most);
    const Nanometres widest = std::min({width.most, length.most, d.most, 2 * d.most - length.least});
    auto across = roundest_in(std::max(narrowest, d.least), widest);  // a round spot reads best
    across = across ? across : roundest_in(narrowest, widest);
    if (!across) {
        return std::nullopt;
    }
    const Nanometres shortest = std::max({length.least, *across, 2 * d.least - *across});
    const auto along =
        shortest == *across ? across : roundest_in(shortest, std::min(length.most, 2 * d.most - *across));
    return along ? std::optional(ExampleSize{*along, *across}) : std::nullopt;
}

}  // namespace specs
