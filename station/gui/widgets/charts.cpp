#include "station/gui/widgets/charts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "station/gui/widgets/text.hpp"

namespace station::gui {
namespace {

/// Draws the card and its title, leaves the room for the chart in `box`, and returns the room beside the title.
Box draw_frame(Box& box, const Text& title) {
    fill(box, colour::page);
    box = box.inset(px(14), px(10));
    Box header = box.cut_top(px(26), px(8));
    draw_text(header.cut_left(std::min(header.width(), text_size(title, Face::strong).x)), title, {Face::strong});
    return header;
}

int sum_of(std::vector<ChartBar>::const_iterator from, std::vector<ChartBar>::const_iterator to) {
    return std::accumulate(from, to, 0, [](int sum, const ChartBar& bar) { return sum + bar.count; });
}

/// The lowest share on the axis: near enough to 100 % that small changes show.
double axis_floor(const std::vector<ChartPoint>& points) {
    const double least = std::ranges::min(points, {}, &ChartPoint::share).share;
    for (const double floor : {0.96, 0.9, 0.8, 0.6}) {
        if (least >= floor) {
            return floor;
        }
    }
    return 0;
}

}  // namespace

void draw_pareto(Box box, const Text& title, std::vector<ChartBar> bars) {
    const Box aside = draw_frame(box, title);
    if (bars.empty()) {
        draw_placeholder(box, tr("No failures"));
        return;
    }
    draw_text(aside, tr("units, running share"), {Face::small, colour::faint, Align::right});
    const float row_height = px(30);
    const auto room = std::max<std::ptrdiff_t>(2, static_cast<std::ptrdiff_t>(box.height() / row_height));
    if (std::ssize(bars) > room) {
        const int rest = sum_of(bars.begin() + room - 1, bars.end());
        bars.erase(bars.begin() + room - 1, bars.end());
        bars.push_back({tr("Other"), rest, colour::faint});
    }
    const int total = std::max(1, sum_of(bars.begin(), bars.end()));
    const int most = std::max(1, std::ranges::max(bars, {}, &ChartBar::count).count);
    int so_far = 0;
    for (const ChartBar& bar : bars) {
        so_far += bar.count;
        Box row = box.cut_top(row_height, 0);
        draw_text(row.cut_left(row.width() * 0.38F, px(8)), bar.label, {Face::small});
        draw_text(row.cut_right(px(46), px(4)), fmt::format("{:.0f} %", 100.0 * so_far / total),
                  {Face::small, colour::muted, Align::right});
        const float length = (row.width() - px(44)) * static_cast<float>(bar.count) / static_cast<float>(most);
        fill(row.cut_left(std::max(px(3), length), px(6)).inset(0, px(6)), bar.colour, px(2));
        draw_text(row, std::to_string(bar.count), {Face::label});
    }
}

void draw_trend(Box box, const Text& title, const std::vector<ChartPoint>& points) {
    const Box aside = draw_frame(box, title);
    if (points.empty()) {
        draw_placeholder(box, tr("No units tested"));
        return;
    }
    Box labels = box.cut_bottom(px(18), px(10));
    const Box axis = box.cut_left(px(46), px(8));
    labels.min.x = box.min.x;
    box.cut_top(px(6), 0);
    const double floor = axis_floor(points);
    const auto y_of = [&](double share) {
        return std::round(box.max.y - box.height() * static_cast<float>((share - floor) / (1 - floor)));
    };
    for (const double share : {floor, (floor + 1) / 2, 1.0}) {
        const float y = y_of(share);
        fill({{box.min.x, y}, {box.max.x, y + 1}}, colour::raised, 0);
        draw_text({{axis.min.x, y}, {axis.max.x, y}}, fmt::format("{:.0f} %", share * 100),
                  {Face::small, colour::faint, Align::right});
    }

    const float step = box.width() / static_cast<float>(points.size());
    std::vector<ImVec2> line;
    for (const ChartPoint& point : points) {
        line.emplace_back(box.min.x + step * (static_cast<float>(line.size()) + 0.5F), y_of(point.share));
    }
    std::size_t told = points.size() - 1;
    if (ImGui::IsWindowHovered() && ImGui::IsMouseHoveringRect(box.min, labels.max)) {
        told = std::min(told, static_cast<std::size_t>((ImGui::GetIO().MousePos.x - box.min.x) / step));
    }
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddPolyline(line.data(), static_cast<int>(line.size()), colour::accent, 0, px(2));
    const float label_width = text_size(points.back().label, Face::small).x + px(24);
    const auto every = static_cast<std::size_t>(std::ceil(label_width / step));
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (i == told || step > px(10)) {
            list.AddCircleFilled(line[i], px(i == told ? 5 : 3), i == told ? colour::text : colour::accent);
        }
        const Box label = box_around({line[i].x, labels.centre().y}, {label_width, labels.height()});
        if (i % every == every / 2 && label.max.x <= labels.max.x + px(14)) {
            draw_text(label, points[i].label, {Face::small, colour::faint, Align::centre});
        }
    }
    draw_text(aside, points[told].detail, {Face::small, colour::muted, Align::right});
}

void draw_glass_map(Box box, const Text& title, const specs::Geometry& geometry, const std::vector<GlassMark>& marks) {
    const Box aside = draw_frame(box, title);
    const specs::RectMm view = geometry.viewing_area();
    draw_text(aside, fmt::format("{:g} × {:g} mm", geometry.view.width, geometry.view.height),
              {Face::small, colour::faint, Align::right});
    const double zoom = std::min(box.width() / geometry.view.width, box.height() / geometry.view.height);
    const Box glass = box_around(box.centre(), {static_cast<float>(geometry.view.width * zoom),
                                                static_cast<float>(geometry.view.height * zoom)});
    const auto on_screen = [&](const specs::RectMm& area) {
        const auto at = [&](double x, double y) {
            return ImVec2(glass.min.x + static_cast<float>((x - view.left) * zoom),
                          glass.min.y + static_cast<float>((y - view.top) * zoom));
        };
        return Box{at(area.left, area.top), at(area.right, area.bottom)};
    };
    fill(glass, colour::card, px(3));
    outline(glass, colour::line, 1, px(3));
    fill(on_screen(geometry.active_area()), colour::raised, 0);
    for (const GlassMark& mark : marks) {
        // Marks are translucent, so that many in one place stand out.
        const Box place = on_screen(mark.extent);
        const ImU32 clear = mark.colour & ~IM_COL32_A_MASK;
        if (std::max(place.width(), place.height()) < px(9)) {
            ImGui::GetWindowDrawList()->AddCircleFilled(place.centre(), px(4), mix(clear, mark.colour, 0.8F), 10);
        } else {
            fill(place.inset(-0.5F, -0.5F), mix(clear, mark.colour, 0.45F), 0);
        }
    }
}

}  // namespace station::gui
