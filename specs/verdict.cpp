#include "specs/verdict.hpp"

#include <array>

namespace specs {

std::string_view name_of(Verdict verdict) {
    constexpr std::array<std::string_view, 4> names{"pass", "fail", "error", "review"};
    return names.at(static_cast<std::size_t>(verdict));
}

std::string_view name_of(Severity severity) {
    constexpr std::array<std::string_view, 3> names{"minor", "major", "critical"};
    return names.at(static_cast<std::size_t>(severity));
}

std::optional<Verdict> verdict_named(std::string_view name) {
    for (const Verdict verdict : {Verdict::pass, Verdict::fail, Verdict::error, Verdict::review}) {
        if (name_of(verdict) == name) {
            return verdict;
        }
    }
    return std::nullopt;
}

std::optional<Severity> severity_named(std::string_view name) {
    for (const Severity severity : all_severities) {
        if (name_of(severity) == name) {
            return severity;
        }
    }
    return std::nullopt;
}

}  // namespace specs
