#include "specs/criteria/criteria.hpp"

#include <fmt/core.h>

#include <array>

#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {

std::string with_unit(const std::string& number, std::string_view unit) {
    return fmt::format("{}{}{}", number, unit.empty() || unit == "°" ? "" : " ", unit);
}

std::string describe(const Limit& limit) {
    const auto shown = [&](double value) { return with_unit(format_number(value), unit_of(limit.quantity)); };
    if (limit.min && limit.max) {
        return format_number(*limit.min) + " to " + shown(*limit.max);
    }
    if (limit.min || limit.max) {
        return limit.min ? "at least " + shown(*limit.min) : "at most " + shown(*limit.max);
    }
    return limit.typical ? "typically " + shown(*limit.typical) : "no limit";
}

std::string describe(const Row& row) {
    return fmt::format("{}: {}{}", row.when, row.judge_as.empty() ? "allow " : "", outcome_of(row));
}

std::string outcome_of(const Row& row) {
    return row.judge_as.empty() ? row.allow : "judge as " + row.judge_as;
}

void set_outcome(Row& row, std::string_view typed) {
    row.allow = trim(typed);
    row.judge_as.clear();
    const std::string lower = lower_case(row.allow);
    for (const std::string_view lead : {"judge as ", "judged as ", "applied as ", "count as ", "counted as "}) {
        if (lower.starts_with(lead)) {
            row.judge_as = trim(row.allow.substr(lead.size()));
            row.allow.clear();
            return;
        }
    }
}

std::string_view name_of(DotShade shade) {
    constexpr std::array<std::string_view, 3> names{"dark", "bright", "either"};
    return names.at(static_cast<std::size_t>(shade));
}

std::vector<DotShade> all_dot_shades() {
    return {DotShade::dark, DotShade::bright, DotShade::either};
}

std::string_view name_of(Uncovered uncovered) {
    constexpr std::array<std::string_view, 3> names{"reject", "review", "accept"};
    return names.at(static_cast<std::size_t>(uncovered));
}

}  // namespace specs
