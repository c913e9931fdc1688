// A part's acceptance criteria as plain values. Conditions and allowances stay in the words that the engineer wrote;
// condition.hpp and allowance.hpp say what those mean.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "specs/finding.hpp"
#include "specs/measurement.hpp"
#include "specs/verdict.hpp"

namespace specs {

struct Limit {
    Quantity quantity = Quantity::contrast_ratio;
    std::optional<double> min;
    std::optional<double> typical;  ///< for information; a limit with nothing else judges nothing
    std::optional<double> max;
    Severity severity = Severity::major;
    bool assumed = false;
    bool required = false;  ///< no unit passes without its reading

    bool judges() const { return min || max; }
    /// What a good module should read: the typical value, or else the middle of a range. Zero with neither.
    double nominal() const { return typical.value_or(min && max ? (*min + *max) / 2 : 0); }
    bool operator==(const Limit&) const = default;
};

/// "3 mA", "2°".
std::string with_unit(const std::string& number, std::string_view unit);

/// "8.6 to 9.4 V", "at most 3 mA".
Text describe(const Limit& limit);

struct Row {
    std::string when;      ///< "L <= 3 and W <= 0.03"
    std::string allow;     ///< "any", "2", "4 positive, 3 negative", "2 in A, 3 in B", "3 per 100 mm²", "review"
    std::string judge_as;  ///< in place of `allow`: the table that takes the defect
    bool assumed = false;
    bool operator==(const Row&) const = default;
};

struct Part;

/// A row's `when` and `allow` for a person. Their English is as written; "and", "any" and the like are translated.
Text worded_condition(const std::string& when);
Text worded_allowance(const std::string& allow);

/// "d <= 0.2: allow 2". With the part, a table that the row names reads in the spec's own translation.
Text describe(const Part& part, const Row& row);
Text describe(const Row& row);

/// "Point defect row 3", for the row with index 2.
Text row_title(const Text& owner, std::size_t index);

/// `allow` and `judge_as` as the one cell that a printed table has for them: "2", "judge as Point defect".
std::string outcome_of(const Row& row);
Text worded_outcome(const Part& part, const Row& row);  ///< the same, for a person to read
void set_outcome(Row& row, std::string_view typed);

/// What becomes of a defect that no row of its table covers.
enum class Uncovered { reject, review, accept };

std::string_view name_of(Uncovered uncovered);
Text label_of(Uncovered uncovered);

/// The first row that fits a defect takes it. A kind of defect that several tables name must satisfy them all.
struct Table {
    std::string name;
    std::vector<DefectKind> defects;
    Severity severity = Severity::minor;
    std::vector<Row> rows;
    std::optional<int> total;          ///< of its counted defects
    std::optional<double> spacing_mm;  ///< its counted defects must be further apart than this
    Uncovered uncovered = Uncovered::reject;
    bool assumed = false;
    bool operator==(const Table&) const = default;
};

/// How a dot that never switches looks.
enum class DotShade { dark, bright, either };

std::string_view name_of(DotShade shade);
Text label_of(DotShade shade);
std::vector<DotShade> all_dot_shades();

/// Allows a few dots that never switch. Dots that touch, even at a corner, are a pair or a group. A count that is left
/// out is limited by the total alone.
struct DotTable {
    std::string name;
    DotShade shade = DotShade::dark;
    Severity severity = Severity::minor;
    std::optional<int> singles;
    std::optional<int> pairs;
    std::optional<int> groups;         ///< of three or more
    std::optional<int> total;          ///< in dots, so a pair is two
    std::optional<double> spacing_mm;  ///< singles, pairs and groups must be further apart than this
    bool assumed = false;

    bool operator==(const DotTable&) const = default;
};

/// One of a dot table's counts.
struct DotCount {
    std::string_view key;  ///< in a spec
    Phrase label;          ///< "pairs"
    std::optional<int> DotTable::*most;
};

inline constexpr std::array dot_counts{DotCount{"singles", phrase("single dots"), &DotTable::singles},
                                       DotCount{"pairs", phrase_in("dots", "pairs"), &DotTable::pairs},
                                       DotCount{"groups", phrase("groups of three or more"), &DotTable::groups},
                                       DotCount{"total", phrase("dots in all"), &DotTable::total}};

/// A total, a cluster rule or a spacing that spans tables.
struct GroupRule {
    std::string name;
    std::vector<std::string> tables;  ///< empty for all
    Severity severity = Severity::minor;
    bool include_disregarded = false;
    std::string allow;  ///< "10", "6 in a 5 mm circle"; may be empty beside a spacing
    std::optional<double> spacing_mm;
    bool assumed = false;
    bool operator==(const GroupRule&) const = default;
};

/// A size that the operator measures on a flaw.
struct CheckSize {
    std::string symbol;  ///< as the rows name it: "X"
    std::string label;   ///< "length along the edge"
    std::string unit = "mm";
    std::string from;  ///< one of constant_names(); the operator is not asked for it when the part gives that
    bool operator==(const CheckSize&) const = default;
};

/// The sketch that goes with a check by eye. Sizes are named as in the shipped specs.
enum class CheckDrawing {
    none,
    viewing_direction,  ///< a clock face round the module
    outline,            ///< the module's length X, width Y and thickness Z
    edge_chip,          ///< X along the edge of one plate, Y inwards and Z deep
    seal_chip,          ///< the same, taken from both plates
    pad_chip,           ///< the same, on the ledge that has the contact pads
    corner_chip,        ///< the same, on a corner of the ledge
    burr,               ///< X along a cut edge, standing out by Y, and Z deep
    crack,
    solder,     ///< a lead on its land
    placement,  ///< a component on its pad: X of its end's length Z is on it, and it is Y of its width D to the side
    contact_shift,  ///< a contact of Z by D that is shifted by X along its length and by Y across
    scratch,        ///< L long and W wide
    spot,           ///< a dent, a hole or a flake: L long and W wide, or of the area S
};

std::string_view name_of(CheckDrawing drawing);  ///< as in specs: "edge_chip"
Text label_of(CheckDrawing drawing);
std::vector<CheckDrawing> all_check_drawings();

/// Something that a top camera cannot see.
struct OperatorCheck {
    std::string name;  ///< unique in its part; answers refer to it
    std::string instruction;
    Severity severity = Severity::minor;
    bool first_article_only = false;  ///< otherwise every unit needs an answer
    std::vector<CheckSize> sizes;     ///< empty for a plain OK or NG
    std::vector<Row> rows;            ///< judge the sizes; a flaw that no row covers is rejected
    bool assumed = false;
    std::string criterion;                ///< in a few words, what is acceptable; may be empty
    std::optional<CheckDrawing> drawing;  ///< see drawing_of()
    bool operator==(const OperatorCheck&) const = default;
};

struct OperatorAnswer {
    enum class Outcome {
        ok,        ///< nothing found
        not_ok,    ///< rejected at sight
        measured,  ///< `flaws` holds the sizes, and the station judges
    };
    using Sizes = std::map<std::string, double>;  ///< by CheckSize::symbol

    std::string check;  ///< OperatorCheck::name
    Outcome outcome = Outcome::ok;
    std::vector<Sizes> flaws;
    std::string note;
    bool operator==(const OperatorAnswer&) const = default;
};

}  // namespace specs
