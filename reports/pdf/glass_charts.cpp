#include <algorithm>
#include <cmath>

#include "reports/pdf/charts.hpp"
#include "specs/support/number.hpp"

namespace reports::pdf {
namespace {

constexpr Pen tick_pen{faint, 0.6};
constexpr Colour faulty_line{0xe3a39e};

/// Glass millimetres on the page.
struct Glass {
    specs::Geometry geometry;
    specs::RectMm view;
    Box box;
    double scale = 1;

    Glass(const specs::Geometry& of, Point corner, double width, double most_height)
        : geometry(of), view(of.viewing_area()), scale(std::min(width / of.view.width, most_height / of.view.height)) {
        box = {corner.x, corner.y, of.view.width * scale, of.view.height * scale};
    }
    Point at(specs::PointMm place) const {
        return {box.x + (place.x - view.left) * scale, box.y + (place.y - view.top) * scale};
    }
};

/// Shapes tell the kinds apart, and filling tells rejected from allowed, so that a grey copy loses nothing.
void draw_symbol(Canvas& canvas, Point at, specs::DefectKind kind, bool rejected) {
    using specs::DefectKind;
    constexpr double r = 2.5;
    const Pen pen{rejected ? bad.strong : accent, 0.7};
    if (kind == DefectKind::line) {
        canvas.line({{at.x - r, at.y + r}, {at.x + r, at.y - r}}, {pen.colour, rejected ? 1.6 : 0.7});
    } else if (kind == DefectKind::pinhole || kind == DefectKind::protrusion) {
        const std::vector<Point> triangle{
            {at.x - r, at.y + 0.8 * r}, {at.x, at.y - r}, {at.x + r, at.y + 0.8 * r}, {at.x - r, at.y + 0.8 * r}};
        canvas.fill(triangle, rejected ? pen.colour : paper);
        canvas.line(triangle, pen);
    } else if (specs::is_measured(kind)) {
        canvas.disc(at, 0.9 * r, rejected ? pen.colour : paper);
        canvas.ring(at, 0.9 * r, pen);
    } else {
        canvas.fill({at.x - 0.8 * r, at.y - 0.8 * r, 1.6 * r, 1.6 * r}, pen.colour);
    }
}

void draw_glass(Canvas& canvas, const Glass& glass, const DefectMap& map) {
    const specs::RectMm area = glass.geometry.active_area();
    const Point first = glass.at({area.left, area.top});
    const Point last = glass.at({area.right, area.bottom});
    const Box active{first.x, first.y, last.x - first.x, last.y - first.y};
    canvas.fill(glass.box, wash);
    canvas.fill(active, paper);
    const auto shade = [](int count) { return count > 1 ? bad.strong : faulty_line; };
    for (const auto& [column, count] : map.columns) {
        const double x = glass.at({glass.geometry.column_left_mm(column), 0}).x;
        canvas.fill({x, active.y, glass.geometry.dot.width * glass.scale, active.height}, shade(count));
    }
    for (const auto& [row, count] : map.rows) {
        const double y = glass.at({0, glass.geometry.row_top_mm(row)}).y;
        canvas.fill({active.x, y, active.width, glass.geometry.dot.height * glass.scale}, shade(count));
    }
    canvas.outline(active, {faint, 0.4, true});
    canvas.outline(glass.box, {muted, 0.6});
    for (const bool rejected : {false, true}) {
        for (const DefectMark& mark : map.marks) {
            if (mark.rejected != rejected) {
                continue;
            }
            constexpr double shortest_traced = 7;  // points; a shorter line shows better as its symbol
            std::vector<Point> path;
            for (const specs::PointMm& place : mark.path) {
                path.push_back(glass.at(place));
            }
            if (!path.empty() && std::hypot(path.back().x - path[0].x, path.back().y - path[0].y) > shortest_traced) {
                canvas.line(path, {rejected ? bad.strong : accent, rejected ? 1.6 : 0.7});
            } else {
                draw_symbol(canvas, glass.at(mark.at), mark.kind, rejected);
            }
        }
    }
}

void draw_mm_scales(Canvas& canvas, const Glass& glass) {
    const double step = glass.geometry.view.width > 120 ? 20 : 10;
    for (int i = 0; i * step <= glass.view.right; ++i) {
        const double x = glass.at({i * step, 0}).x;
        canvas.line({{x, glass.box.bottom()}, {x, glass.box.bottom() + 2.5}}, tick_pen);
        canvas.text_at(specs::format_number(i * step) + (i == 0 ? " mm" : ""), tiny.to(Align::centre),
                       {x, glass.box.bottom() + 8});
    }
    for (int i = 0; i * step <= glass.view.bottom; ++i) {
        const double y = glass.at({0, i * step}).y;
        canvas.line({{glass.box.x - 2.5, y}, {glass.box.x, y}}, tick_pen);
        canvas.text_at(specs::format_number(i * step), tiny.to(Align::right), {glass.box.x - 4.5, y});
    }
}

}  // namespace

Element glass_chart(const specs::Geometry& geometry, DefectMap map, double most_height) {
    return [geometry, map = std::move(map), most_height](Canvas& canvas, Point corner, double width) {
        using specs::DefectKind;
        constexpr double scale_room = 16;
        const Text longest_entry = tr("Open symbol: not rejected");
        const double key_width = std::max(118.0, canvas.width_of(longest_entry, tiny) + 28);
        const Glass glass(geometry, {corner.x + scale_room, corner.y + 2}, width - scale_room - key_width, most_height);
        draw_glass(canvas, glass, map);
        draw_mm_scales(canvas, glass);

        Point at{glass.box.right() + 18, corner.y + 7};
        const auto entry = [&](const Text& words) {
            canvas.text_at(words, tiny, {at.x + 8, at.y});
            at.y += 11;
        };
        for (const auto& [kind, words] : {std::pair{DefectKind::black_spot, tr("Spot or bubble")},
                                          {DefectKind::line, tr_in("defect", "Line")},
                                          {DefectKind::pinhole, tr("Pinhole or protrusion")},
                                          {DefectKind::open, tr("Faulty dot or other")}}) {
            draw_symbol(canvas, at, kind, true);
            entry(words);
        }
        canvas.fill({at.x - 0.8, at.y - 4, 1.6, 8}, faulty_line);
        entry(tr("Faulty column or row"));
        draw_symbol(canvas, at, DefectKind::black_spot, false);
        entry(longest_entry);
        canvas.line({{at.x - 3.5, at.y}, {at.x + 3.5, at.y}}, {faint, 0.6, true});
        entry(tr("Active area (zone A)"));
        return std::max(glass.box.bottom() + 14, at.y) - corner.y;
    };
}

Element glass_locator(const specs::Geometry& geometry, DefectMap map, std::vector<std::size_t> numbers) {
    return [geometry, map = std::move(map), numbers = std::move(numbers)](Canvas& canvas, Point corner, double width) {
        const Glass glass(geometry, corner, width, width);
        draw_glass(canvas, glass, map);
        for (std::size_t i = 0; i < std::min(numbers.size(), map.marks.size()); ++i) {
            const Point at = glass.at(map.marks[i].at);
            const bool near_edge = at.x > glass.box.right() - 14;
            canvas.text_at(std::to_string(numbers[i]), tiny.in(ink).to(near_edge ? Align::right : Align::left),
                           {at.x + (near_edge ? -4 : 4), at.y});
        }
        return glass.box.height;
    };
}

}  // namespace reports::pdf
