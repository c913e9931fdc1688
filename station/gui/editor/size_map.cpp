#include "station/gui/editor/size_map.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "specs/criteria/sizes.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "station/gui/widgets/text.hpp"

namespace station::gui {
namespace {

using specs::Nanometres;

const TextStyle centred{Face::small, colour::muted, Align::centre};

ImU32 row_colour(std::size_t row) {
    constexpr std::array colours{IM_COL32(104, 174, 255, 255), IM_COL32(84, 211, 176, 255),
                                 IM_COL32(190, 160, 255, 255), IM_COL32(222, 206, 130, 255),
                                 IM_COL32(240, 160, 205, 255), IM_COL32(160, 200, 110, 255)};
    return colours.at(row % colours.size());
}

ImU32 gap_colour() {
    return mix(colour::card, colour::bad_fill, 0.55F);
}

/// The rows' regions, and a scale for each of d, L and W that shows every bound.
class SizeMap {
public:
    SizeMap(const specs::Part& part, const specs::Table& table) {
        for (const specs::Row& row : table.rows) {
            try {
                regions_.push_back(specs::parse_size_region(row.when, part.geometry.dot.width));
            } catch (const specs::Error&) {
                regions_.emplace_back();  // its cell says why
            }
            cuts_.add(regions_.back());
            for (const specs::SizeBox& box : regions_.back().boxes) {
                for (std::size_t axis = 0; axis < specs::size_axes.size(); ++axis) {
                    for (const Nanometres bound :
                         {(box.*specs::size_axes.at(axis)).least, (box.*specs::size_axes.at(axis)).most}) {
                        if (bound > 1 && bound < specs::unbounded) {
                            bounds_.at(axis).insert(std::round(specs::to_mm(bound) * 1e5) / 1e5);
                        }
                    }
                }
            }
        }
    }

    bool by_d_alone() const { return bounds_[1].empty() && bounds_[2].empty(); }

    /// One lane a row along d: solid where the row takes the size, and hollow where an earlier row does.
    void draw_lanes(Box box, const std::optional<TriedDefects>& tried) const {
        const double top = reach(0, 0.3);
        const float lane = std::min(px(34), (box.height() - px(26)) / static_cast<float>(regions_.size() + 1));
        Box labels = box.cut_left(px(24), px(8));
        box.cut_right(px(4), 0);
        const Box lanes = box.cut_top(lane * static_cast<float>(regions_.size() + 1), px(2));
        const auto x = [&](double mm) {
            return lanes.min.x + lanes.width() * static_cast<float>(std::min(1.0, mm / top));
        };
        draw_ticks(box.cut_top(px(22)), bounds_[0], x, "d");
        for (const double bound : bounds_[0]) {
            fill({{x(bound), lanes.min.y}, {x(bound) + 1, lanes.max.y}}, colour::line, 0);
        }
        for (std::size_t row = 0; row < regions_.size(); ++row) {
            draw_row_number(labels.cut_top(lane, 0), row);
        }
        for (const specs::SizeBox& cell : cuts_.cells_in({})) {
            const std::size_t taker = taker_of(cell);
            for (std::size_t row = taker; row <= regions_.size(); ++row) {
                const float left = x(specs::to_mm(cell.d.least));
                const float y = lanes.min.y + lane * static_cast<float>(row);
                const Box bar =
                    Box{{left, y}, {std::max(left + px(2), x(specs::to_mm(cell.d.most))), y + lane}}.inset(0, lane / 5);
                if (row == taker) {
                    fill(bar, row < regions_.size() ? row_colour(row) : gap_colour(), 0);
                } else if (row < regions_.size() && regions_[row].contains(cell)) {
                    hatch(bar, row_colour(row));
                }
            }
        }
        if (tried) {
            const float at = x((tried->length_mm + tried->width_mm) / 2);
            fill({{at - px(1), lanes.min.y}, {at + px(1), lanes.max.y}}, colour::text, 0);
        }
    }

    /// L across and W up, in the colour of the row that takes each size.
    void draw_plane(Box box, const std::optional<TriedDefects>& tried) const {
        const double longest = std::max(reach(1, 0), 2 * reach(0, 0)) > 0 ? std::max(reach(1, 0), 2 * reach(0, 0)) : 5;
        const double widest = std::max(reach(2, 0), reach(0, 0)) > 0 ? std::max(reach(2, 0), reach(0, 0)) : 0.1;
        Box labels = box.cut_left(px(40), px(6));
        const Box ticks = box.cut_bottom(px(22), px(2));
        const auto x = [&](double mm) {
            return box.min.x + box.width() * static_cast<float>(std::min(1.0, mm / longest));
        };
        const auto y = [&](double mm) {
            return box.max.y - box.height() * static_cast<float>(std::min(1.0, mm / widest));
        };
        std::vector<std::vector<Box>> strips(regions_.size() + 1);
        const int lines = std::max(1, static_cast<int>(box.height() / 2));
        for (int line = 0; line < lines; ++line) {
            const Nanometres width = specs::to_nanometres(widest * (line + 0.5) / lines);
            const Nanometres length = specs::to_nanometres(longest);
            for (const specs::SizeBox& cell : cuts_.cells_in({{}, {0, length}, {width, width}})) {
                const Box strip{
                    {x(specs::to_mm(std::max(cell.length.least, 2 * cell.d.least - width))),
                     y(widest * (line + 1) / lines)},
                    {x(specs::to_mm(std::min(cell.length.most, 2 * cell.d.most - width))), y(widest * line / lines)}};
                const std::size_t taker = taker_of(cell);
                const auto takers =
                    std::ranges::count_if(regions_, [&](const auto& region) { return region.contains(cell); });
                const ImU32 plain = taker < regions_.size() ? row_colour(taker) : gap_colour();
                fill(strip, takers > 1 && line % 3 == 0 ? mix(plain, colour::card, 0.4F) : plain, 0);
                if (strip.width() > px(18)) {
                    strips[taker].push_back(strip);
                }
            }
        }
        for (std::size_t row = 0; row < regions_.size(); ++row) {
            if (!strips[row].empty()) {
                draw_row_number(box_around(strips[row][strips[row].size() / 2].centre(), px(18, 18)), row);
            }
        }
        draw_ticks(ticks, bounds_[1].empty() ? std::set{longest / 2.6, longest / 1.3} : bounds_[1], x, "L");
        draw_text(labels.cut_top(px(16), 0), "W", {Face::label, colour::text, Align::right});
        float free_below = labels.max.y;
        for (const double bound : bounds_[2].empty() ? std::set{widest / 1.3} : bounds_[2]) {
            if (y(bound) + px(7) <= free_below) {
                draw_text({{labels.min.x - px(8), y(bound) - px(8)}, {labels.max.x, y(bound) + px(8)}},
                          specs::format_number(bound, 3), {Face::small, colour::muted, Align::right});
                free_below = y(bound) - px(7);
            }
        }
        if (tried) {
            ImGui::GetWindowDrawList()->AddCircleFilled({x(tried->length_mm), y(tried->width_mm)}, px(6), colour::ink);
            ImGui::GetWindowDrawList()->AddCircleFilled({x(tried->length_mm), y(tried->width_mm)}, px(4), colour::text);
        }
    }

    static void hatch(const Box& box, ImU32 colour) {
        for (int stripe = 0; static_cast<float>(stripe) * px(4) < box.height(); ++stripe) {
            const float top = box.min.y + static_cast<float>(stripe) * px(4);
            fill({{box.min.x, top}, {box.max.x, top + 1}}, colour, 0);
        }
    }

private:
    /// A little past the axis's largest bound.
    double reach(std::size_t axis, double otherwise) const {
        return bounds_.at(axis).empty() ? otherwise : 1.3 * std::max(0.001, *bounds_.at(axis).rbegin());
    }

    /// The number of rows when none does.
    std::size_t taker_of(const specs::SizeBox& cell) const {
        return std::ranges::find_if(regions_, [&](const auto& region) { return region.contains(cell); }) -
               regions_.begin();
    }

    static void draw_ticks(Box box, const std::set<double>& bounds, const auto& x, const Text& name) {
        draw_text(box.cut_right(px(14), 0), name, {Face::label, colour::text, Align::right});
        float free_from = box.min.x - px(20);
        for (const double bound : bounds) {
            const std::string label = specs::format_number(bound, 3);
            const Box place = box_around({x(bound), box.centre().y}, {text_size(label, Face::small).x, box.height()});
            if (place.min.x >= free_from) {
                draw_text(place, label, centred);
                free_from = place.max.x + px(4);
            }
        }
    }

    std::vector<specs::SizeRegion> regions_;
    specs::SizeCuts cuts_;
    std::array<std::set<double>, specs::size_axes.size()> bounds_;  ///< in mm
};

}  // namespace

void draw_size_map(Box box, const specs::Part& part, const specs::Table& table,
                   const std::optional<TriedDefects>& tried) {
    if (table.rows.empty() || table.rows.size() > specs::max_rows) {
        draw_placeholder(box, table.rows.empty() ? tr("No rows yet") : tr("Too many rows"));
        return;
    }
    Box legend = box.cut_bottom(px(20), px(6));
    fill(legend.cut_left(px(20), px(6)).inset(0, px(4)), gap_colour(), 0);
    draw_text(legend.cut_left(px(116), 0), tr("no row: {}", label_of(table.uncovered)), {Face::small, colour::muted});
    SizeMap::hatch(legend.cut_left(px(20), px(6)).inset(0, px(4)), colour::muted);
    draw_text(legend, tr("rows overlap"), {Face::small, colour::muted});
    const SizeMap map(part, table);
    if (map.by_d_alone()) {
        map.draw_lanes(box, tried);
    } else {
        map.draw_plane(box, tried);
    }
}

void draw_row_number(const Box& box, std::size_t row, bool coloured) {
    const Box chip = box_around(box.centre(), {box.width(), std::min(box.height(), box.width())});
    fill(chip, coloured ? row_colour(row) : colour::raised, px(5));
    draw_text(chip, std::to_string(row + 1), {Face::label, coloured ? colour::ink : colour::text, Align::centre});
}

}  // namespace station::gui
