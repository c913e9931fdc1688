// A repeatability study: the same modules are tested again and again, and replaced in the fixture each time.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "db/database.hpp"
#include "specs/language/text.hpp"
#include "specs/part.hpp"

namespace station {

/// One placement of one module.
struct Trial {
    std::string module;
    specs::Verdict verdict = specs::Verdict::error;  ///< errors are counted, and otherwise left out
    std::vector<specs::Finding> findings;
    std::vector<specs::Measurement> measurements;
    Text headline;  ///< the verdict's reason
};

/// How one size or measurement varied over a module's trials.
struct Spread {
    std::string module;
    Text subject;      ///< "black spot at 12.4, 7.9", "contrast ratio"
    std::string size;  ///< "d", "L" or "W" of a finding; empty for a measurement
    std::string unit;
    int seen = 0;  ///< how many of the module's judged trials measured it
    int trials = 0;
    double mean = 0;
    double deviation = 0;  ///< the sample's standard deviation
    double range = 0;
    bool counts = false;  ///< it is a finding that the part's tables do not disregard

    /// The span between two limits, or the nearest limit itself where the other end is open. Absent without one.
    std::optional<double> tolerance;

    /// Six standard deviations over the tolerance.
    std::optional<double> share_of_tolerance() const;
};

struct ModuleAgreement {
    std::string module;
    int pass = 0;
    int fail = 0;
    int review = 0;
    int error = 0;

    int judged() const { return pass + fail + review; }
    int agreeing() const;  ///< the trials that gave the commonest verdict
};

enum class Capability { good, marginal, poor };

std::string_view name_of(Capability capability);
Text label_of(Capability capability);

struct Study {
    std::string part;
    std::vector<ModuleAgreement> modules;
    std::vector<Spread> spreads;
    double agreement = 0;               ///< the share of judged trials that gave their module's commonest verdict
    std::optional<double> worst_share;  ///< the largest share_of_tolerance() of the spreads
    Capability capability = Capability::poor;
    std::vector<Text> remarks;  ///< why the capability is what it is
};

/// Throws specs::Error when no module has two judged trials.
Study evaluate_study(const specs::Part& part, const std::vector<Trial>& trials);

void save_study(db::Database& database, const Study& study, std::string_view author, bool simulated);

void to_json(nlohmann::json& json, const Study& study);

}  // namespace station
