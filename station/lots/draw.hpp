#pragma once

#include <cstdint>
#include <vector>

#include "db/lots/lot.hpp"

namespace station {

/// One unit to take from the delivery. All count from 1; the last three are 0 when the packing is not known.
struct Pick {
    std::int64_t unit = 0;  ///< counted straight through the lot
    std::int64_t carton = 0;
    int box = 0;    ///< in its carton
    int place = 0;  ///< in its box
    bool operator==(const Pick&) const = default;
};

/// The sample, in the order to test it: at random, so that the first n are a fair sample for the class with the
/// smaller plan too. It is the same each time for one lot, and empty under 100 % inspection.
std::vector<Pick> units_to_draw(const db::Lot& lot);

Text describe(const Pick& pick);  ///< "carton 2, box 5, unit 13", or "unit 413"

}  // namespace station
