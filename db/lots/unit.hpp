// One module, with all its tests and what they come to.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "db/lots/lot.hpp"
#include "db/lots/outcome.hpp"

namespace db {

/// In a lot, all the tests of one serial, whatever they were made for. Outside a lot, a unit is its one result.
struct Unit {
    std::string serial;
    int position = 0;                    ///< in the sample, from 1, by its first judged test; 0 while untested
    std::vector<ResultSummary> results;  ///< oldest first, errors and void ones included
    Outcome outcome;

    // Like `position`, these are set only by lot_status().
    int earliest_position = 0;  ///< the earliest that it can have had, however tests were voided
    std::string failed_in;      ///< the name of an earlier lot that this serial failed in

    const ResultSummary& standing() const { return results[outcome.standing]; }
};

/// The results that count in the lot, oldest first; with a `serial`, only that unit's.
std::vector<ResultSummary> results_in(Database& database, const Lot& lot, const std::string& serial = "");

/// By the id of any of its results. It reads no other unit, so it is as quick in the largest lot.
Unit unit_of(Database& database, std::string_view result_id);

/// The unit of each of these results, in their order.
std::vector<Unit> units_of(Database& database, const std::vector<ResultSummary>& results);

/// The name of the latest other lot of that part, opened before `time`, in which the serial failed; or nothing.
std::string lot_that_failed(Database& database, const Lot& lot, const std::string& serial, Time time);

}  // namespace db
