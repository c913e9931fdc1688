// Single sampling plans, and what a sample comes to under them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "specs/sampling/standard.hpp"
#include "specs/verdict.hpp"

namespace specs {

enum class InspectionLevel { special_1, special_2, special_3, special_4, general_1, general_2, general_3 };

/// The standard's severity of inspection; Severity is the class of a defect.
enum class Strictness { normal, tightened, reduced };

std::string_view name_of(InspectionLevel level);  ///< "S-1", "II"
std::string_view name_of(Strictness strictness);
Text label_of(Strictness strictness);
std::vector<InspectionLevel> all_inspection_levels();
std::vector<Strictness> all_strictnesses();
InspectionLevel parse_inspection_level(std::string_view typed);  ///< "ii", "S1", "2"; throws Error
Strictness parse_strictness(std::string_view typed);             ///< throws Error

const std::vector<double>& all_aqls();     ///< the 26 of the standard, 0.010 to 1000
std::size_t aql_column(double aql);        ///< its place among them; throws Error for any other value
double parse_aql(std::string_view typed);  ///< "0,65", "1.0 %"; throws Error

/// Higher AQLs count defects per hundred units, and a lot here counts defective units.
constexpr double max_percent_defective_aql = 10;

struct Plan {
    char letter = 'A';  ///< of the lot size, before any arrow
    int n = 0;          ///< at most the lot size
    int ac = 0;
    int re = 1;  ///< more than ac + 1 under the reduced inspection of 105E and Z1.4
    bool operator==(const Plan&) const = default;
};

constexpr std::int64_t max_lot_size = 1'000'000'000;

/// These throw Error on a lot size outside 1 to max_lot_size, or an AQL that the standard lacks.
char code_letter(std::int64_t lot_size, InspectionLevel level);
Plan sampling_plan(std::int64_t lot_size, double aql, InspectionLevel level, Strictness strictness,
                   Standard standard = Standard::mil_std_105e);

/// Whether the transcriptions of the standard differ on this plan. It is then the reading with the lower Ac.
bool is_disputed(const Plan& plan, double aql, Strictness strictness, Standard standard);

/// The plan of the code letter whose sample holds that many units, with the arrows followed.
Plan plan_for_sample(int units, double aql, Strictness strictness, Standard standard);

/// The largest sample size of the tables that so many units fill.
int tabled_size_within(int units);

/// 100 % inspection: n is the lot size, Ac the most defectives that keep the lot within its AQL, and the letter '-'.
Plan full_inspection_plan(std::int64_t lot_size, double aql);

struct LotPlan {
    Plan major;
    Plan minor;

    const Plan& of(Severity severity) const { return severity == Severity::major ? major : minor; }
    int units_to_draw() const { return major.n > minor.n ? major.n : minor.n; }
    bool operator==(const LotPlan&) const = default;
};

/// How a part's lots are sampled.
struct Sampling {
    double major_aql = 0.65;
    double minor_aql = 1.5;
    InspectionLevel level = InspectionLevel::general_2;
    Standard standard = Standard::mil_std_105e;
    bool one_sample_size = false;  ///< each class is judged on all the units drawn

    double aql(Severity severity) const { return severity == Severity::major ? major_aql : minor_aql; }
    bool operator==(const Sampling&) const = default;
};

LotPlan lot_plan(std::int64_t lot_size, const Sampling& sampling, Strictness major, Strictness minor);

enum class LotDecision { undecided, accept, reject };

std::string_view name_of(LotDecision decision);
Text label_of(LotDecision decision);

struct ClassTally {
    int inspected = 0;  ///< at most the class's n
    int defectives = 0;
    LotDecision decision = LotDecision::undecided;
    bool operator==(const ClassTally&) const = default;
};

struct LotTally {
    ClassTally major;
    ClassTally minor;
    int remaining = 0;  ///< units still to inspect
    /// Rejected as soon as a class reaches Re; accepted only when both samples are complete.
    LotDecision decision = LotDecision::undecided;
    int critical_defectives = 0;  ///< among all the units tested; one rejects the lot

    const ClassTally& of(Severity severity) const { return severity == Severity::major ? major : minor; }
    ClassTally& of(Severity severity) { return severity == Severity::major ? major : minor; }
    bool operator==(const LotTally&) const = default;
};

/// `units` holds the worst failed class of each settled unit, or nothing for a good one, in the order drawn. Each
/// class is judged on the first n units of its own plan.
LotTally tally_lot(const LotPlan& plan, const std::vector<std::optional<Severity>>& units);

}  // namespace specs
