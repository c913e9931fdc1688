#include "db/lots/unit.hpp"

#include <algorithm>
#include <map>

#include "db/records/results.hpp"
#include "db/records/revisions.hpp"
#include "db/sqlite/query.hpp"

namespace db {

std::vector<ResultSummary> results_in(Database& database, const Lot& lot, const std::string& serial) {
    ResultFilter filter{.serial = serial, .lot = lot.id};
    if (lot.closure && !lot.closure->decided) {
        filter.purpose = Purpose::test;
    }
    std::vector<ResultSummary> results = find_results(database, filter, no_limit);
    std::ranges::reverse(results);
    // Those that a restored backup lacked were stored after later ones.
    if (std::ranges::any_of(results, &ResultSummary::received)) {
        std::ranges::stable_sort(results, {}, &ResultSummary::time);
    }
    return results;
}

Unit unit_of(Database& database, std::string_view result_id) {
    const Result result = load_result(database, result_id, Pictures::without);
    return std::move(units_of(database, {static_cast<const ResultSummary&>(result)}).front());
}

std::vector<Unit> units_of(Database& database, const std::vector<ResultSummary>& results) {
    std::map<std::string, specs::Part> parts;
    std::map<std::string, Lot> lots;
    std::vector<Unit> units;
    for (const ResultSummary& result : results) {
        if (!parts.contains(result.revision)) {
            parts.emplace(result.revision, load_spec(database, result.revision).part);
        }
        Unit& unit = units.emplace_back();
        if (!result.lot.empty()) {
            if (!lots.contains(result.lot)) {
                lots.emplace(result.lot, load_lot(database, result.lot));
            }
            unit.results = results_in(database, lots.at(result.lot), result.serial);
        }
        if (std::ranges::count(unit.results, result.id, &ResultSummary::id) == 0) {
            unit.results = {result};
        }
        unit.serial = unit.results.front().serial;
        unit.outcome = outcome_of(parts.at(result.revision), unit.results);
    }
    return units;
}

std::string lot_that_failed(Database& database, const Lot& lot, const std::string& serial, Time time) {
    static const std::string sql = R"(
        SELECT id, EXISTS (SELECT 1 FROM results WHERE lot = lots.id) AS has_units
        FROM suspect_serials CROSS JOIN lots ON id = lot
        WHERE serial = ? AND lot != ? AND part = ? AND simulated = ? AND recorded_at <= ? ORDER BY recorded_at DESC)";
    for (Query row(database.connection(), sql, {serial, lot.id, lot.part, lot.simulated, time}); row.next();) {
        const Lot earlier = load_lot(database, row.text("id"));
        const std::vector<ResultSummary> results = results_in(database, earlier, serial);
        // Another bench's lot names only the serials that did fail.
        if (!row.flag("has_units") ||
            outcome_of(load_spec(database, earlier.revision).part, results).state == UnitState::failed) {
            return earlier.name;
        }
    }
    return "";
}

}  // namespace db
