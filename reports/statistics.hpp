// The figures behind the charts, as plain values, so that screen and paper show the same.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "db/lots/status.hpp"
#include "db/records/results.hpp"

namespace reports {

struct ParetoBar {
    Text label;  ///< the check that failed: "Point defect", "Open circuit"
    int units = 0;
    int major_units = 0;          ///< those of `units` that failed it as major or critical
    double cumulative_share = 0;  ///< of this bar and those before it, from 0 to 1
};

constexpr std::size_t most_pareto_bars = 10;

/// Units by the checks that they failed, the commonest first; a unit counts once under each. The rarest share a last
/// bar when there are more than most_pareto_bars. With the part, its own translations apply.
std::vector<ParetoBar> pareto(const std::vector<std::vector<specs::Reason>>& reasons_by_unit,
                              const specs::Part* part = nullptr);
std::vector<ParetoBar> pareto(const std::vector<db::Unit>& units, const specs::Part* part = nullptr);

/// The tested ones among the units of a list of results, each once. Outside a lot, a serial is as its newest test has
/// it.
std::vector<db::Unit> each_unit_once(const std::vector<db::Unit>& newest_first);

struct DefectMark {
    specs::PointMm at;
    specs::DefectKind kind = specs::DefectKind::black_spot;
    bool rejected = false;  ///< otherwise counted within its allowance, or doubtful
    std::vector<specs::PointMm> path;
    std::string serial;
    std::string result;  ///< db::Result::id
};

/// Where on the glass the findings that count fell.
struct DefectMap {
    std::vector<DefectMark> marks;
    std::map<int, int> columns;  ///< opens and shorts of a whole column: how many on each
    std::map<int, int> rows;
    int unplaced = 0;  ///< faults of the whole display
};

DefectMap defect_map(const specs::Geometry& geometry, const std::vector<db::LocatedFinding>& findings);

/// So many out of so many, in one lot or on one day.
struct Proportion {
    std::string label;
    db::Time time;
    int count = 0;
    int out_of = 0;

    double share() const { return out_of > 0 ? static_cast<double>(count) / out_of : 0; }
};

Proportion total_of(const std::vector<Proportion>& proportions);

/// Of closed lots, oldest first. Cancelled and resubmitted lots are left out, since they say nothing of the process.
std::vector<Proportion> first_pass_yield(const std::vector<db::Lot>& lots);
std::vector<Proportion> defect_rate(const std::vector<db::Lot>& lots, specs::Severity severity);

/// For each day (UTC), the units first tested on it that have never failed. Those in review are left out.
std::vector<Proportion> daily_yield(const std::vector<db::Unit>& units);

struct ControlPoint : Proportion {
    double lower_limit = 0;
    double upper_limit = 0;

    bool out_of_control() const { return share() < lower_limit || share() > upper_limit; }
};

/// A p-chart: the pooled share, and three-sigma limits for each point's own sample size.
struct PChart {
    double centre = 0;
    std::vector<ControlPoint> points;
};

PChart p_chart(const std::vector<Proportion>& proportions);

}  // namespace reports
