#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "specs/language/text.hpp"

namespace specs {

/// The values are the program's exit statuses.
enum class Verdict { pass = 0, fail = 1, error = 2, review = 3 };

/// The class of a defect, which sampling counts separately.
enum class Severity { minor, major, critical };

/// Those with an AQL and a plan, as reports list them. One critical defective rejects a lot, so it has neither.
inline constexpr std::array sampled_severities{Severity::major, Severity::minor};

/// The worst first.
inline constexpr std::array all_severities{Severity::critical, Severity::major, Severity::minor};

std::string_view name_of(Verdict verdict);
std::string_view name_of(Severity severity);
Text label_of(Verdict verdict);
Text label_of(Severity severity);
std::optional<Verdict> verdict_named(std::string_view name);
std::optional<Severity> severity_named(std::string_view name);

/// One thing that keeps a unit from passing.
struct Reason {
    Verdict effect = Verdict::fail;     ///< fail, review or error
    std::optional<Severity> severity;   ///< the class it fails in, or would fail in
    std::string check;                  ///< what was checked, for counting: "Point defect", "open", "focus"
    Text text;                          ///< a sentence that a person can check
    Text rule;                          ///< the row or limit as the spec states it; may be empty
    std::vector<std::size_t> findings;  ///< indices of the findings that it is about
    bool operator==(const Reason&) const = default;
};

/// A Reason::check as a heading: one of the station's own keys, or else the name of a spec's table, rule or check.
Text label_of_check(std::string_view key);

}  // namespace specs
