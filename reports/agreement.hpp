// How well the station agrees with inspection by eye, on the same units. The eye is the reference.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/records/results.hpp"
#include "db/records/revisions.hpp"

namespace reports {

struct AgreementRequest {
    std::string part;
    std::string study;              ///< its name; empty for the part's latest
    std::optional<bool> simulated;  ///< when absent: real tests, or simulated ones if there are no others
};

/// Operator checks are left out of both verdicts, since the station makes none.
struct ComparedUnit {
    db::Result eye;      ///< these have their pictures only where they disagree
    db::Result station;  ///< its first verdict, or the one after it was wiped
    specs::Verdict by_eye = specs::Verdict::pass;

    bool agrees() const { return by_eye == station.verdict; }
    bool is_miss() const { return by_eye == specs::Verdict::fail && station.verdict == specs::Verdict::pass; }
    bool is_false_alarm() const { return by_eye == specs::Verdict::pass && station.verdict == specs::Verdict::fail; }
};

/// A value with its 95 % interval.
struct Estimate {
    double value = 0;
    double low = 0;
    double high = 0;
};

struct Rate {
    int count = 0;
    int out_of = 0;

    /// With Clopper and Pearson's exact interval. Nothing out of no units.
    std::optional<Estimate> estimate() const;
};

struct Agreement {
    db::Spec spec;
    std::string name;
    bool simulated = false;
    std::vector<ComparedUnit> units;   ///< in the order of their inspection by eye
    std::vector<std::string> waiting;  ///< serials that the station has still to judge

    int count(specs::Verdict by_eye, specs::Verdict by_station) const;

    Rate misses() const;        ///< passed by the station, of those that failed by eye
    Rate false_alarms() const;  ///< failed by the station, of those that passed by eye
    Rate reviews() const;       ///< left to a person by the station, of all
    Rate agreements() const;    ///< of those that both decided

    /// Cohen's kappa, of the units that both decided. Its interval is that of agreements(), with the agreement by
    /// chance held fixed. Nothing unless the eye found good units and bad ones.
    std::optional<Estimate> kappa() const;
};

/// Throws specs::Error when there is no such study. It may have no compared unit yet.
Agreement agreement(db::Database& database, const AgreementRequest& request, db::Pictures pictures);

/// The names of a part's studies, the latest first.
std::vector<std::string> agreement_studies(db::Database& database, const std::string& part, bool simulated);

Text rate_text(const Rate& rate);  ///< "1 of 20: 5 % (0.13 % to 24.9 %)"
Text kappa_text(const Agreement& study);
Text disagreement_text(const ComparedUnit& unit);  ///< "Miss", "False alarm", "Review"; empty when they agree

/// What it shows, in a few sentences.
Text describe(const Agreement& study);

}  // namespace reports
