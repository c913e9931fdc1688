#include "station/gui/results/quality_charts.hpp"

#include <algorithm>
#include <map>

#include "reports/statistics.hpp"
#include "reports/wording.hpp"
#include "station/gui/widgets/text.hpp"

namespace station::gui {
namespace {

constexpr std::size_t most_map_marks = 1'500;  // the newest; ImGui takes 65,000 vertices in one window
constexpr int most_lots = 40;

std::vector<ChartPoint> points_of(const std::vector<reports::Proportion>& proportions) {
    std::vector<ChartPoint> points;
    points.reserve(proportions.size());
    for (const reports::Proportion& one : proportions) {
        points.push_back({one.label, one.share(),
                          tr("{}: {} of {}, {}", one.label, one.count, one.out_of, reports::percent(one.share()))});
    }
    return points;
}

std::vector<ChartBar> bars_of(const std::vector<reports::ParetoBar>& pareto) {
    std::vector<ChartBar> bars;
    bars.reserve(pareto.size());
    for (const reports::ParetoBar& bar : pareto) {
        bars.push_back({bar.label, bar.units, bar.major_units > 0 ? colour::bad : colour::doubt});
    }
    return bars;
}

std::vector<GlassMark> marks_of(const specs::Geometry& geometry, const std::vector<db::LocatedFinding>& findings) {
    const reports::DefectMap map = reports::defect_map(geometry, findings);
    const specs::RectMm active = geometry.active_area();
    std::vector<GlassMark> marks;
    for (const auto& [column, count] : map.columns) {
        const double left = geometry.column_left_mm(column);
        marks.push_back({{left, active.top, left + geometry.dot.width, active.bottom}});
    }
    for (const auto& [row, count] : map.rows) {
        const double top = geometry.row_top_mm(row);
        marks.push_back({{active.left, top, active.right, top + geometry.dot.height}});
    }
    for (std::size_t i = 0; i < std::min(map.marks.size(), most_map_marks); ++i) {
        const specs::PointMm at = map.marks[i].at;
        marks.push_back({{at.x, at.y, at.x, at.y}, map.marks[i].rejected ? colour::bad : colour::accent});
    }
    return marks;
}

/// What a review or an override let pass is not shown as rejected.
std::vector<db::LocatedFinding> findings_that_stand(db::Database& database, const db::ResultFilter& filter,
                                                    const std::vector<db::Unit>& units) {
    std::map<std::string, db::UnitState> by_result;
    for (const db::Unit& unit : units) {
        if (unit.outcome.is_tested()) {
            by_result[unit.standing().id] = unit.outcome.state;
        }
    }
    std::vector<db::LocatedFinding> findings = db::counted_findings(database, filter);
    std::erase_if(findings, [&](const db::LocatedFinding& one) { return !by_result.contains(one.result); });
    for (db::LocatedFinding& found : findings) {
        if (by_result[found.result] != db::UnitState::failed) {
            found.graded.grade.standing = specs::Standing::counted;
        }
    }
    return findings;
}

}  // namespace

void QualityCharts::draw(Box box) const {
    draw_trend(box.cut_bottom(box.height() * 0.4F), yield_title, yield);
    draw_pareto(box.cut_left((box.width() - px(gap)) / 2), tr("Why units failed"), pareto);
    if (geometry) {
        draw_glass_map(box, tr("Where on the glass"), *geometry, marks);
    } else {
        fill(box, colour::page);
        draw_placeholder(box, tr("No defect map"), tr("It shows the results of one part."));
    }
}

QualityCharts charts_of_lot(db::Database& database, const db::LotStatus& status) {
    const db::Lot& lot = status.lot;
    std::vector<db::Lot> lots =
        db::find_lots(database, {.supplier = lot.supplier, .part = lot.part, .simulated = lot.simulated}, most_lots);
    std::ranges::reverse(lots);
    std::vector<reports::Proportion> yield = reports::first_pass_yield(lots);
    if (!lot.closure && status.units_tested > 0) {
        yield.push_back({lot.name, lot.time, status.first_pass_units, status.units_tested});
    }

    const specs::Geometry& geometry = status.spec.part.geometry;
    return {tr("First-pass yield of this supplier's lots"), points_of(yield), bars_of(reports::pareto(status.units)),
            geometry, marks_of(geometry, findings_that_stand(database, {.lot = lot.id}, status.units))};
}

QualityCharts charts_of_units(db::Database& database, const db::ResultFilter& filter,
                              const std::vector<db::Unit>& units) {
    QualityCharts charts{tr("First-pass yield by day"), points_of(reports::daily_yield(units)),
                         bars_of(reports::pareto(units))};
    if (!units.empty() && std::ranges::all_of(units, [&](const db::Unit& one) {
            return one.standing().part == units.front().standing().part;
        })) {
        charts.geometry = db::load_spec(database, units.front().standing().revision).part.geometry;
        charts.marks = marks_of(*charts.geometry, findings_that_stand(database, filter, units));
    }
    return charts;
}

}  // namespace station::gui
