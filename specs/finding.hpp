#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "specs/geometry.hpp"
#include "specs/verdict.hpp"

namespace specs {

enum class DefectKind {
    // Measured in mm and judged by the part's tables.
    black_spot,
    white_spot,
    bubble,
    line,
    pinhole,
    protrusion,
    // Display faults, which no table allows.
    open,
    short_circuit,
    no_display,
    wrong_image,
    lc_leak,
    crack,
    dim,   ///< a line, a half or a patch that is weaker than its neighbours, or faintly lit when off
    mura,  ///< a soft or faint patch, or a fault of the backlight
    // Plain to see, and nothing that the station can name: a person decides.
    unexplained,
};

std::string_view name_of(DefectKind kind);   ///< as in JSON, specs and the database: "black_spot", "short"
std::string_view label_of(DefectKind kind);  ///< as in a sentence: "black spot"
std::optional<DefectKind> defect_kind_named(std::string_view name);
std::vector<DefectKind> all_defect_kinds();
bool is_measured(DefectKind kind);

/// How every part judges a kind that is not measured.
struct FixedRule {
    Verdict effect = Verdict::fail;  ///< or review
    Severity severity = Severity::major;
    std::string_view statement;
};

std::optional<FixedRule> fixed_rule_for(DefectKind kind);  ///< nothing for a kind that the tables judge

/// Something seen on a module. It says nothing of whether that is acceptable.
struct Finding {
    DefectKind kind = DefectKind::black_spot;
    double x_mm = 0;  ///< the centre, or a line's midpoint; zero for a fault that has no one place
    double y_mm = 0;
    double length_mm = 0;
    double width_mm = 0;
    double length_uncertainty_mm = 0;  ///< half of the 95 % interval; zero is exact
    double width_uncertainty_mm = 0;
    std::vector<int> columns;  ///< of an open or a short; with `rows` too, it is the dots where they cross
    std::vector<int> rows;
    std::vector<PointMm> path;             ///< a line's centre line, which decides its zone
    std::optional<DefectKind> other_kind;  ///< what else it may be, when the frames cannot tell
    std::string note;                      ///< for a person: "the halves are exchanged"

    /// It is barely visible, or an unfit picture could explain it. It may then hold a unit for review, never fail it.
    bool may_be_nothing() const { return other_kind == DefectKind::unexplained && kind != other_kind; }
    double size_mm() const { return (length_mm + width_mm) / 2; }
    bool operator==(const Finding&) const = default;
};

}  // namespace specs
