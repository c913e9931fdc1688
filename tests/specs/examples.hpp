#pragma once

#include <string>
#include <vector>

#include "specs/format/part_file.hpp"
#include "specs/judging/judge.hpp"

namespace tests {

using Findings = std::vector<specs::Finding>;

/// A sound 128 x 64 part with no criteria, as TOML, to which `more` is added.
inline std::string spec_with(const std::string& more) {
    return R"(format = 1
number = "EXAMPLE-1"
use = ["ks0108-20-pin"]
[display]
polarity = "positive"
backlit = false
[geometry]
dots = [128, 64]
dot = [0.48, 0.48]
pitch = [0.52, 0.52]
view = [72, 40]
[supply]
logic_v = 5
[sampling]
major_aql = 0.65
minor_aql = 2.5
level = "II"
)" + more;
}

/// That part with one minor table, "Spot", of black spots. Each row is its `when` and its `allow`.
inline specs::Part part_with_rows(const std::vector<specs::Row>& rows) {
    specs::Part part = specs::read_part(spec_with(""));
    part.tables.push_back({.name = "Spot", .defects = {specs::DefectKind::black_spot}, .rows = rows});
    return part;
}

/// `count` equal defects in a row, `step` apart. A negative `y` is in zone B.
inline Findings several(int count, specs::DefectKind kind, double length, double width, double step = 12,
                        double y = 5) {
    Findings findings;
    for (int i = 0; i < count; ++i) {
        findings.push_back({.kind = kind, .x_mm = 1.3 + i * step, .y_mm = y, .length_mm = length, .width_mm = width});
    }
    return findings;
}

inline Findings spots(int count, double d, double step = 12, double y = 5) {
    return several(count, specs::DefectKind::black_spot, d, d, step, y);
}

inline Findings lines(int count, double length, double width, double y = 25) {
    return several(count, specs::DefectKind::line, length, width, 12, y);
}

inline Findings give_or_take(double uncertainty, Findings findings) {
    for (specs::Finding& finding : findings) {
        finding.length_uncertainty_mm = finding.width_uncertainty_mm = uncertainty;
    }
    return findings;
}

inline Findings operator+(Findings first, const Findings& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// "pass", "fail" or "review".
inline std::string verdict(const specs::Part& part, const Findings& findings) {
    return std::string(name_of(specs::worst_effect(specs::judge_findings(part, findings).reasons)));
}

inline std::string first_reason(const specs::Part& part, const Findings& findings) {
    return specs::judge_findings(part, findings).reasons.at(0).text.english();
}

}  // namespace tests
