#pragma once

#include <optional>
#include <vector>

#include "db/lots/status.hpp"
#include "db/records/results.hpp"
#include "station/gui/widgets/charts.hpp"

namespace station::gui {

/// Yield, Pareto and defect map, from the same statistics as the reports. Make it on a worker.
struct QualityCharts {
    Text yield_title;
    std::vector<ChartPoint> yield;
    std::vector<ChartBar> pareto;
    std::optional<specs::Geometry> geometry;  ///< absent when the results are of several parts
    std::vector<GlassMark> marks;

    void draw(Box box) const;
};

/// The yield is that of the supplier's lots of this part.
QualityCharts charts_of_lot(db::Database& database, const db::LotStatus& status);

/// `results` are what `filter` found.
QualityCharts charts_of_units(db::Database& database, const db::ResultFilter& filter,
                              const std::vector<db::Unit>& units);

}  // namespace station::gui
