#include "reports/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "db/names.hpp"
#include "reports/wording.hpp"

namespace reports {
namespace {

constexpr double control_sigmas = 3;

void merge_rarest(std::vector<ParetoBar>& bars) {
    if (bars.size() <= most_pareto_bars) {
        return;
    }
    ParetoBar others{tr("All others")};
    for (std::size_t i = most_pareto_bars - 1; i < bars.size(); ++i) {
        others.units += bars[i].units;
        others.major_units += bars[i].major_units;
    }
    bars.resize(most_pareto_bars - 1);
    bars.push_back(others);
}

/// `count` gives a lot's proportion; lots without a unit in it are dropped.
template <typename Count>
std::vector<Proportion> by_lot(const std::vector<db::Lot>& lots, Count count) {
    std::vector<Proportion> proportions;
    for (const db::Lot& lot : lots) {
        if (!lot.is_closed_original()) {
            continue;
        }
        const auto [some, all] = count(*lot.closure);
        if (all > 0) {
            proportions.push_back({lot.name, lot.closure->time, some, all});
        }
    }
    std::ranges::stable_sort(proportions, {}, &Proportion::time);
    return proportions;
}

}  // namespace

std::vector<ParetoBar> pareto(const std::vector<std::vector<specs::Reason>>& reasons_by_unit, const specs::Part* part) {
    std::map<Text, ParetoBar> by_label;
    for (const auto& reasons : reasons_by_unit) {
        std::map<Text, bool> major_by_label;
        for (const specs::Reason& reason : reasons) {
            if (reason.effect == specs::Verdict::fail) {
                major_by_label[check_label(reason.check, part)] |= reason.severity >= specs::Severity::major;
            }
        }
        for (const auto& [label, major] : major_by_label) {
            ParetoBar& bar = by_label[label];
            bar.label = label;
            ++bar.units;
            bar.major_units += major ? 1 : 0;
        }
    }
    std::vector<ParetoBar> bars;
    int total = 0;
    for (const auto& [label, bar] : by_label) {
        bars.push_back(bar);
        total += bar.units;
    }
    std::ranges::stable_sort(bars, std::greater{},
                             [](const ParetoBar& bar) { return std::pair(bar.units, bar.major_units); });
    merge_rarest(bars);
    double so_far = 0;
    for (ParetoBar& bar : bars) {
        so_far += bar.units;
        bar.cumulative_share = so_far / total;
    }
    return bars;
}

std::vector<ParetoBar> pareto(const std::vector<db::Unit>& units, const specs::Part* part) {
    std::vector<std::vector<specs::Reason>> reasons;
    for (const db::Unit& unit : units) {
        if (unit.outcome.state == db::UnitState::failed) {
            reasons.push_back(unit.outcome.reasons);
        }
    }
    return pareto(reasons, part);
}

std::vector<db::Unit> each_unit_once(const std::vector<db::Unit>& newest_first) {
    std::vector<db::Unit> units;
    std::map<std::tuple<std::string, std::string, std::string, db::Purpose>, std::size_t> places;
    for (const db::Unit& unit : newest_first) {
        const db::ResultSummary& test = unit.standing();
        if (!unit.outcome.is_tested()) {
            continue;
        }
        const auto [place, is_new] = places.try_emplace(
            {test.part, test.lot, db::name_key(unit.serial), test.lot.empty() ? test.purpose : db::Purpose::test},
            units.size());
        if (is_new) {
            units.push_back(unit);
        } else if (test.lot.empty()) {
            db::Unit& later = units[place->second];
            later.results.insert(later.results.begin(), test);
            ++later.outcome.standing;
            later.outcome.has_failed_as.insert(unit.outcome.has_failed_as.begin(), unit.outcome.has_failed_as.end());
        }
    }
    return units;
}

DefectMap defect_map(const specs::Geometry& geometry, const std::vector<db::LocatedFinding>& findings) {
    DefectMap map;
    for (const db::LocatedFinding& located : findings) {
        const specs::Finding& finding = located.graded.finding;
        if (!located.graded.grade.counts()) {
            continue;
        }
        const auto mark = [&](specs::PointMm at) {
            map.marks.push_back({at, finding.kind, located.graded.grade.standing == specs::Standing::rejected,
                                 finding.path, located.serial, located.result});
        };
        const bool is_on_dots = !finding.columns.empty() && !finding.rows.empty();
        // A dim patch is one mark, however many dots it has.
        if (is_on_dots && !(finding.kind == specs::DefectKind::dim && has_place(finding))) {
            for (const int column : finding.columns) {
                for (const int row : finding.rows) {
                    mark(geometry.centre_of({column, row}));
                }
            }
        } else if (finding.columns.empty() != finding.rows.empty()) {
            std::ranges::for_each(finding.columns, [&](int column) { ++map.columns[column]; });
            std::ranges::for_each(finding.rows, [&](int row) { ++map.rows[row]; });
        } else if (has_place(finding)) {
            mark({finding.x_mm, finding.y_mm});
        } else {
            ++map.unplaced;
        }
    }
    return map;
}

Proportion total_of(const std::vector<Proportion>& proportions) {
    Proportion total;
    for (const Proportion& proportion : proportions) {
        total.count += proportion.count;
        total.out_of += proportion.out_of;
    }
    return total;
}

std::vector<Proportion> first_pass_yield(const std::vector<db::Lot>& lots) {
    return by_lot(lots, [](const db::Closure& end) { return std::pair(end.first_pass_units, end.units_tested); });
}

std::vector<Proportion> defect_rate(const std::vector<db::Lot>& lots, specs::Severity severity) {
    return by_lot(lots, [&](const db::Closure& end) {
        // A failure counts at once, even while its unit still owes an answer and so is not yet "inspected".
        const specs::ClassTally& tally = end.tally.of(severity);
        return std::pair(tally.defectives, std::max(tally.inspected, tally.defectives));
    });
}

std::vector<Proportion> daily_yield(const std::vector<db::Unit>& units) {
    std::map<db::Time, Proportion> by_day;
    for (const db::Unit& unit : units) {
        const db::Outcome& outcome = unit.outcome;
        if (outcome.is_tested() && outcome.state != db::UnitState::in_review) {
            const db::Time day = std::chrono::floor<std::chrono::days>(unit.results.front().time);
            Proportion& yield = by_day.try_emplace(day, Proportion{db::date_text(day), day}).first->second;
            ++yield.out_of;
            yield.count +=
                outcome.has_failed_as.empty() && (outcome.first_pass || outcome.state == db::UnitState::checks_open)
                    ? 1
                    : 0;
        }
    }
    std::vector<Proportion> days;
    for (const auto& [day, yield] : by_day) {
        days.push_back(yield);
    }
    return days;
}

PChart p_chart(const std::vector<Proportion>& proportions) {
    PChart chart{total_of(proportions).share(), {}};
    for (const Proportion& proportion : proportions) {
        if (proportion.out_of > 0) {
            const double reach = control_sigmas * std::sqrt(chart.centre * (1 - chart.centre) / proportion.out_of);
            chart.points.push_back(
                {proportion, std::max(0.0, chart.centre - reach), std::min(1.0, chart.centre + reach)});
        }
    }
    return chart;
}

}  // namespace reports
