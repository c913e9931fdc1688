#pragma once

#include <string>
#include <vector>

#include "reports/pdf/elements.hpp"
#include "reports/statistics.hpp"

namespace reports::pdf {

Element pareto_chart(std::vector<ParetoBar> bars);

/// The viewing area to scale, with its marks.
Element glass_chart(const specs::Geometry& geometry, DefectMap map, double most_height);

/// A small glass_chart() without scales or key. Marks are numbered by `numbers`, one for each.
Element glass_locator(const specs::Geometry& geometry, DefectMap map, std::vector<std::size_t> numbers);

/// The chance that the plan accepts a lot, with the AQL and the limiting quality marked.
Element oc_chart(const specs::Plan& plan, double aql);

/// `aql` is drawn as a line when it is above zero.
Element control_chart(PChart chart, double aql);

Element yield_chart(std::vector<Proportion> yields);

}  // namespace reports::pdf
