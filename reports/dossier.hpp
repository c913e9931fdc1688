// All that a lot's or a unit's report says, read from one state of the records.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/lots/status.hpp"
#include "db/records/results.hpp"

namespace reports {

struct LotDossier {
    db::LotStatus status;
    std::vector<db::Result> results;  ///< the one that stands for each of status.units
    std::optional<db::Lot> first_submission;
};

/// Pictures are loaded for the first `pictured_failures` failed units only, and photographs for them and as many
/// others. A unit's result has the photographs of all its tests.
LotDossier lot_dossier(db::Database& database, std::string_view lot, int pictured_failures);

/// The assumed values that the lot's plan, or a unit's failure or review, rests on.
std::vector<Text> deciding_assumptions(const db::LotStatus& status);

struct UnitDossier {
    db::Result result;
    db::Spec spec;
    std::optional<db::Lot> lot;
    std::vector<db::ResultSummary> tests;  ///< of this serial, oldest first, `result` included
    db::Outcome outcome;                   ///< of the unit in its lot, or else of `result` alone
    bool stands = true;                    ///< false when another test counts for the unit
};

UnitDossier unit_dossier(db::Database& database, std::string_view result_id);

/// A result with its overview and crops, but without full frames, which no report shows.
db::Result pictured_result(db::Database& database, std::string_view result_id);

/// What the test left out and no operator has answered since.
std::vector<Text> still_not_checked(const db::Result& result, const std::vector<specs::OperatorAnswer>& answers);

std::vector<db::LocatedFinding> located_findings(const db::Result& result);

/// The judged tests that match, oldest first. Where the filter leaves it open, real ones if there are any and else
/// simulated ones: the two never mix.
std::vector<db::ResultSummary> judged_results(db::Database& database, db::ResultFilter filter);

}  // namespace reports
