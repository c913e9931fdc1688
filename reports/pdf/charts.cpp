#include "reports/pdf/charts.hpp"

#include <algorithm>
#include <cmath>

#include "reports/wording.hpp"
#include "specs/sampling/oc_curve.hpp"
#include "specs/support/number.hpp"

namespace reports::pdf {
namespace {

constexpr Pen grid_pen{hairline, 0.4};
constexpr Pen axis_pen{faint, 0.6};
constexpr Pen curve_pen{accent, 1.3};
constexpr double key_height = 14;

/// 1, 2 or 5 times a power of ten, which divides `span` into at most `most` steps.
double round_step(double span, int most) {
    const double decade = std::pow(10, std::floor(std::log10(span / most)));
    for (const double factor : {1.0, 2.0, 5.0}) {
        if (span / (factor * decade) <= most * (1 + 1e-9)) {
            return factor * decade;
        }
    }
    return 10 * decade;
}

struct Axis {
    double low = 0;
    double step = 1;
    int steps = 1;

    static Axis covering(double low, double high, int most) {
        const double step = round_step(high - low, most);
        const double first = std::floor(low / step + 1e-9) * step;
        return {first, step, static_cast<int>(std::ceil((high - first) / step - 1e-9))};
    }
    double tick(int i) const { return low + i * step; }
    double share(double value) const { return (value - low) / (step * steps); }
};

/// A plot's box with a scale of percentages up its side.
struct Plot {
    Box box;
    Axis up;

    Plot(Canvas& canvas, Point corner, double width, double height, Axis axis)
        : box{corner.x + 30, corner.y + 6, width - 34, height}, up(axis) {
        for (int i = 0; i <= up.steps; ++i) {
            const double at = y(up.tick(i));
            canvas.line({{box.x, at}, {box.right(), at}}, i == 0 ? axis_pen : grid_pen);
            canvas.text_at(percent(up.tick(i)), tiny.to(Align::right), {box.x - 4, at});
        }
    }
    double y(double value) const { return box.bottom() - box.height * up.share(value); }

    /// The middle of the i-th of `count` equal slots.
    double slot(double i, std::size_t count) const {
        return box.x + box.width * (i + 0.5) / static_cast<double>(count);
    }
};

/// The entries of a chart's key, left to right.
struct Key {
    Canvas& canvas;
    Point at;

    void name(const Text& words) {
        canvas.text_at(words, tiny, {at.x + 13, at.y});
        at.x += 13 + canvas.width_of(words, tiny) + 10;
    }
    void line(const Pen& pen, const Text& words) {
        canvas.line({at, {at.x + 10, at.y}}, pen);
        name(words);
    }
    void swatch(Colour colour, const Text& words) {
        canvas.fill({at.x + 3, at.y - 3, 6, 6}, colour);
        name(words);
    }
};

template <typename Points>
void draw_dates(Canvas& canvas, const Plot& plot, const Points& points) {
    constexpr double label_width = 52;
    const double slot_width = plot.box.width / static_cast<double>(points.size());
    const auto every = static_cast<std::size_t>(std::ceil(label_width / slot_width));
    for (std::size_t i = 0; i < points.size(); i += every) {
        const double x = plot.slot(static_cast<double>(i), points.size());
        canvas.line({{x, plot.box.bottom()}, {x, plot.box.bottom() + 2.5}}, axis_pen);
        const std::string date = db::local_date_text(points[i].time);
        if (i == 0 || date != db::local_date_text(points[i - every].time)) {
            canvas.text_at(date, tiny.to(Align::centre), {x, plot.box.bottom() + 8});
        }
    }
}

template <typename Points>
std::vector<Point> draw_shares(Canvas& canvas, const Plot& plot, const Points& points) {
    constexpr std::size_t most_with_dots = 120;
    std::vector<Point> path;
    for (const auto& point : points) {
        path.push_back({plot.slot(static_cast<double>(path.size()), points.size()), plot.y(point.share())});
    }
    const bool dotted = points.size() <= most_with_dots;
    canvas.line(path, {accent, dotted ? 1.0 : 0.4});
    for (std::size_t i = 0; dotted && i < path.size(); ++i) {
        canvas.disc(path[i], 1.7, accent);
    }
    return path;
}

}  // namespace

Element pareto_chart(std::vector<ParetoBar> bars) {
    return [bars = std::move(bars)](Canvas& canvas, Point corner, double width) {
        constexpr double pitch = 15;
        constexpr double label_width = 165;
        constexpr double share_width = 50;
        const double x = corner.x + label_width + 8;
        const double room = width - label_width - share_width - 16;
        int total = 0;
        for (const ParetoBar& bar : bars) {
            total += bar.units;
        }
        canvas.text_at(tr("Cumulative"), tiny.to(Align::right), {corner.x + width, corner.y + 4});
        double y = corner.y + 10;
        canvas.line({{x + room, y}, {x + room, y + pitch * static_cast<double>(bars.size())}}, grid_pen);
        std::vector<Point> cumulative;
        for (const ParetoBar& bar : bars) {
            const double length = room * bar.units / total;
            const double middle = y + pitch / 2;
            canvas.text(bar.label, small.lines(1), {corner.x, middle - 5.1}, label_width - 20);
            canvas.text_at(grouped(bar.units), small.strong().to(Align::right), {x - 5, middle});
            canvas.fill({x, middle - 4.5, length, 9}, light_accent);
            canvas.fill({x, middle - 4.5, length * bar.major_units / bar.units, 9}, accent);
            canvas.text_at(percent(bar.cumulative_share), aside.to(Align::right), {corner.x + width, middle});
            cumulative.push_back({x + room * bar.cumulative_share, middle});
            y += pitch;
        }
        canvas.line({{x, corner.y + 10}, {x, y}}, axis_pen);
        canvas.line(cumulative, {muted, 0.7});
        for (const Point& point : cumulative) {
            canvas.disc(point, 1.6, ink);
        }
        Key key{canvas, {x - 3, y + key_height / 2 + 2}};
        key.swatch(accent, specs::capitalised(label_of(specs::Severity::major)));
        key.swatch(light_accent, specs::capitalised(label_of(specs::Severity::minor)));
        key.line({muted, 0.7}, tr("Cumulative share"));
        return y + key_height - corner.y;
    };
}

Element oc_chart(const specs::Plan& plan, double aql) {
    return [plan, aql, curve = specs::oc_curve(plan)](Canvas& canvas, Point corner, double width) {
        const Plot plot(canvas, corner, width, 92, Axis{0, 0.25, 4});
        const Axis across = Axis::covering(0, std::max(curve.back().fraction_defective, 0.001), 6);
        const auto x = [&](double fraction) { return plot.box.x + plot.box.width * across.share(fraction); };
        for (int i = 0; i <= across.steps; ++i) {
            const double at = x(across.tick(i));
            canvas.line({{at, plot.box.bottom()}, {at, plot.box.bottom() + 2.5}}, axis_pen);
            canvas.text_at(specs::format_number(100 * across.tick(i), 2), tiny.to(Align::centre),
                           {at, plot.box.bottom() + 8});
        }
        canvas.text_at(tr("Defective units in the lot, %"), tiny.to(Align::centre),
                       {plot.box.x + plot.box.width / 2, plot.box.bottom() + 18});
        std::vector<Point> path;
        for (const specs::OcPoint& point : curve) {
            path.push_back({x(point.fraction_defective), plot.y(point.acceptance)});
        }
        canvas.line(path, curve_pen);

        for (const auto& [name, fraction] :
             {std::pair{"AQL", aql / 100}, {"LQ", specs::quality_accepted_with(plan, specs::consumers_risk)}}) {
            if (across.share(fraction) <= 1 && fraction <= 1) {
                const Point at{x(fraction), plot.y(specs::acceptance_probability(plan, fraction))};
                canvas.line({at, {at.x, plot.box.bottom()}}, {muted, 0.5, true});
                canvas.disc(at, 2, ink);
                canvas.text_at(verbatim(name), tiny.in(ink).strong(), {at.x + 4, at.y - 4.5});
            }
        }
        return plot.box.bottom() + 24 - corner.y;
    };
}

Element control_chart(PChart chart, double aql) {
    return [chart = std::move(chart), aql](Canvas& canvas, Point corner, double width) {
        constexpr Pen limit_pen{bad.strong, 0.6};
        constexpr Pen centre_pen{muted, 0.6};
        constexpr Pen aql_pen{ink, 0.6, true};
        double highest = std::max(0.01, 1.2 * aql / 100);
        for (const ControlPoint& point : chart.points) {
            highest = std::max({highest, point.share(), point.upper_limit});
        }
        const Plot plot(canvas, corner, width, 76, Axis::covering(0, std::min(highest, 1.0), 5));
        const std::size_t count = chart.points.size();
        for (const auto limit : {&ControlPoint::upper_limit, &ControlPoint::lower_limit}) {
            std::vector<Point> steps;
            for (std::size_t i = 0; i < count; ++i) {
                for (const double side : {-0.5, 0.5}) {
                    steps.push_back({plot.slot(static_cast<double>(i) + side, count), plot.y(chart.points[i].*limit)});
                }
            }
            if (std::ranges::any_of(chart.points, [&](const ControlPoint& point) { return point.*limit > 0; })) {
                canvas.line(steps, limit_pen);
            }
        }
        canvas.line({{plot.box.x, plot.y(chart.centre)}, {plot.box.right(), plot.y(chart.centre)}}, centre_pen);
        Key key{canvas, {plot.box.x, plot.box.bottom() + 21}};
        key.line(centre_pen, tr("Mean {}", percent(chart.centre)));
        key.line(limit_pen, tr("Control limits, 3 sigma"));
        if (aql > 0 && aql <= 100) {
            canvas.line({{plot.box.x, plot.y(aql / 100)}, {plot.box.right(), plot.y(aql / 100)}}, aql_pen);
            key.line(aql_pen, "AQL " + aql_text(aql));
        }
        const std::vector<Point> path = draw_shares(canvas, plot, chart.points);
        for (std::size_t i = 0; i < count; ++i) {
            if (chart.points[i].out_of_control()) {
                canvas.ring(path[i], 3.8, {bad.strong, 1});
                if (constexpr std::size_t most_named = 30; count <= most_named) {
                    const bool on_left = 2 * i < count;
                    canvas.text(chart.points[i].label,
                                tiny.in(bad.strong).lines(1).to(on_left ? Align::left : Align::right),
                                {path[i].x + (on_left ? 7 : -77), path[i].y - 5}, 70);
                }
            }
        }
        canvas.ring({key.at.x + 6, key.at.y}, 3, {bad.strong, 1});
        key.name(tr("Outside the limits"));
        draw_dates(canvas, plot, chart.points);
        return key.at.y + key_height / 2 - corner.y;
    };
}

Element yield_chart(std::vector<Proportion> yields) {
    return [yields = std::move(yields)](Canvas& canvas, Point corner, double width) {
        double lowest = 0.96;
        for (const Proportion& yield : yields) {
            lowest = std::min(lowest, yield.share());
        }
        const Plot plot(canvas, corner, width, 64, Axis::covering(lowest, 1, 4));
        draw_shares(canvas, plot, yields);
        draw_dates(canvas, plot, yields);
        return plot.box.bottom() + 14 - corner.y;
    };
}

}  // namespace reports::pdf
