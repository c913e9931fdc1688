// Sizes that an operator check takes from the part's geometry, so that the operator measures only the flaw.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "specs/part.hpp"

namespace specs {

/// What CheckSize::from may be.
std::vector<std::string> constant_names();

/// In mm. Nothing when the size names no constant, or the part does not give it.
std::optional<double> constant_for(const Part& part, const CheckSize& size);

/// Those that the part does not give.
std::vector<CheckSize> sizes_to_measure(const Part& part, const OperatorCheck& check);

/// The others: "A = 78 mm (length of the glass), T = 1.1 mm (thickness of one plate)". Empty when there are none.
Text describe_constants(const Part& part, const OperatorCheck& check);

}  // namespace specs
