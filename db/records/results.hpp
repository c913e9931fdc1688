// Storing results and finding them again.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/database.hpp"
#include "db/records/result.hpp"

namespace db {

/// Stores the result with its findings and evidence in one transaction, which is on the disk when this returns, and
/// fills in the fields that are set on storing. Throws specs::Error, and stores nothing, when the result contradicts
/// itself or its lot (closed, another revision, simulated in a real lot or the reverse).
void record(Database& database, Result& result);

/// The serial that record() would give a unit of that lot which has none: its place in the sample. After a station
/// error the same unit gets the same number again.
std::string next_serial(Database& database, const std::string& lot_id, const std::string& lot_name);

/// Use the functions of station/lots/units.hpp, which check that the amendment is allowed.
void amend(Database& database, std::string_view result_id, Amendment amendment);

/// Adds to a stored result, until its lot is closed.
void add_photographs(Database& database, std::string_view result_id, const std::vector<Photograph>& photographs);

std::vector<Photograph> photographs_of(Database& database, std::string_view result_id);

enum class Pictures { with, without };

/// By its id, or the last 8 or more characters of it. Throws specs::Error when there is none.
Result load_result(Database& database, std::string_view id, Pictures pictures = Pictures::with);

/// The end of a result's id, which is enough for a person to name it by.
std::string short_id(std::string_view id);

/// Empty fields match everything. Names match in any letter case.
struct ResultFilter {
    std::string part;
    std::string serial;
    std::string lot;  ///< Lot::id
    std::string supplier;
    std::optional<Time> from;
    std::optional<Time> before;
    std::optional<specs::Verdict> verdict;
    std::optional<Purpose> purpose;
    std::optional<bool> simulated;
    std::string earlier_than;  ///< Result::id: only what was recorded before it
    std::string frames_id;
    bool only_with_doubts = false;  ///< leaves out the plain passes, of which no failed unit consists
};

/// Whether there is a result of that whole id, and it matches.
bool matches(Database& database, std::string_view id, const ResultFilter& filter);

/// Newest first.
std::vector<ResultSummary> find_results(Database& database, const ResultFilter& filter, int limit = 200,
                                        int offset = 0);

/// Tests by the station's own verdict. Simulated ones are counted apart.
struct PartCounts {
    std::string part;
    bool simulated = false;
    std::int64_t pass = 0;
    std::int64_t fail = 0;
    std::int64_t review = 0;
    std::int64_t error = 0;

    std::int64_t total() const { return pass + fail + review + error; }
    bool operator==(const PartCounts&) const = default;
};

std::vector<PartCounts> count_results(Database& database, const ResultFilter& filter);

struct LocatedFinding {
    std::string result;  ///< Result::id
    std::string serial;
    GradedFinding graded;
};

/// The findings that count, of the newest `result_limit` results that match: for Pareto charts and defect maps.
std::vector<LocatedFinding> counted_findings(Database& database, const ResultFilter& filter, int result_limit = 5'000);

}  // namespace db
