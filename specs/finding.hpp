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

std::string_view name_of(DefectKind kind);  ///< as in JSON, specs and the database: "black_spot", "short"
Text label_of(DefectKind kind);             ///< as in a sentence: "black spot"
Text plural_label_of(DefectKind kind);
std::optional<DefectKind> defect_kind_named(std::string_view name);
std::vector<DefectKind> all_defect_kinds();
bool is_measured(DefectKind kind);

/// How every part judges a kind that is not measured.
struct FixedRule {
    Verdict effect = Verdict::fail;  ///< or review
    Severity severity = Severity::major;
    Text statement;
};

std::optional<FixedRule> fixed_rule_for(DefectKind kind);  ///< nothing for a kind that the tables judge

/// A is the active area, and B the rest of the viewing area, with the play of the bezel all round.
enum class Zone { a, b };

/// Where a mark lies between the camera and the backlight.
enum class Layer {
    unknown,
    surface,        ///< it glints under the side light
    cell,           ///< it does not
    lens,           ///< it keeps its place in the picture while the modules move
    lens_or_glass,  ///< it has one place on several units, which lay too much alike to tell
};

/// What earlier tests of the same unit say of a mark.
enum class Sighting {
    first,
    stayed,                 ///< it was there before the glass was wiped
    stayed_after_cleaning,  ///< and before the lens was cleaned for it, so it is on the glass
};

// As in JSON and the database.
std::string_view name_of(Zone zone);
std::string_view name_of(Layer layer);
std::string_view name_of(Sighting sighting);
Text label_of(Layer layer);
Text label_of(Sighting sighting);
std::vector<Zone> all_zones();
std::vector<Layer> all_layers();
std::vector<Sighting> all_sightings();

struct Pixel {
    double x = 0;
    double y = 0;
    bool operator==(const Pixel&) const = default;
};

/// More dots than this, stuck side by side, are a broken line or a dead area, which no table allows.
constexpr int most_dots_in_group = 9;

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
    Text note;                             ///< for a person: "the halves are exchanged"
    std::optional<Zone> zone;              ///< of a finding by eye, which has no position
    std::optional<Pixel> pixel;            ///< where the camera saw its centre
    Layer layer = Layer::unknown;
    Sighting sighting = Sighting::first;

    /// It is barely visible, or an unfit picture could explain it. It may then hold a unit for review, never fail it.
    bool may_be_nothing() const { return other_kind == DefectKind::unexplained && kind != other_kind; }
    double size_mm() const { return (length_mm + width_mm) / 2; }
    bool operator==(const Finding&) const = default;
};

}  // namespace specs
