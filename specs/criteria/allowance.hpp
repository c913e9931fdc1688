// The `allow` of a row or a group rule: "any", "2", "4 positive, 3 negative", "2 in A, any in B", "3 per 100 mm²",
// "1 per dot, 5 per module", "6 in a 5 mm circle" or "review".
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "specs/criteria/zone.hpp"
#include "specs/geometry.hpp"
#include "specs/language/text.hpp"

namespace specs {

constexpr int max_count = 100'000;
constexpr std::size_t max_rows = 30;  ///< of one table

/// One clause of an allowance.
struct Quota {
    enum class Scope { module, dot, square, circle };

    std::optional<int> most;  ///< nothing for any number
    Scope scope = Scope::module;
    double extent_mm = 0;  ///< the square's side or the circle's diameter
    std::optional<Zone> zone;
    std::optional<Polarity> polarity;

    bool applies(Zone in, Polarity on) const { return zone.value_or(in) == in && polarity.value_or(on) == on; }
    bool operator==(const Quota&) const = default;
};

/// Without the polarity, which a part fixes: "2 in zone A", "3 per 100 mm²", "none".
Text describe(const Quota& quota);

/// Every quota that applies must hold.
struct Allowance {
    std::vector<Quota> quotas;
    bool review = false;  ///< in place of quotas: the operator compares the defect with a limit sample

    bool limits(Polarity polarity) const;   ///< in some zone
    bool forbids(Polarity polarity) const;  ///< allows none in either zone
};

/// Throws Error.
Allowance parse_allowance(std::string_view typed);

/// The same, and throws Error when it leaves out a zone or a polarity, where defects would then go unjudged.
Allowance parse_row_allowance(std::string_view typed);

/// An operator's flaws have no position, so their rows allow a plain count or any. Throws Error.
Quota parse_check_allowance(std::string_view typed);

}  // namespace specs
