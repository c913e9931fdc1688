// The reading half of results.hpp.
#include <fmt/core.h>

#include "db/hinted_error.hpp"
#include "db/lots/suppliers.hpp"
#include "db/names.hpp"
#include "db/records/result_rows.hpp"
#include "db/records/results.hpp"
#include "db/sqlite/query.hpp"
#include "specs/support/strings.hpp"

namespace db {
namespace {

constexpr std::size_t short_id_length = 8;  // as the index on it has it

const std::string select_results = "SELECT r.*, l.name AS lot_name FROM results r LEFT JOIN lots l ON l.id = r.lot ";

ResultSummary summary_with_amendments(Connection& connection, const Query& row) {
    ResultSummary result = read_summary(row);
    static const std::string sql = "SELECT * FROM amendments WHERE result = ? ORDER BY seq";
    for (Query amendment(connection, sql, {result.id}); amendment.next();) {
        if (const Amendment& added = result.amendments.emplace_back(read_amendment(amendment)); !added.serial.empty()) {
            result.serial = added.serial;
        }
    }
    return result;
}

Conditions conditions_of(Database& database, const ResultFilter& filter) {
    Conditions where;
    where.add("part = ?", null_if_empty(clean_code(filter.part, tr("The part number"))));
    if (const std::string serial = clean_code(filter.serial, tr("The serial")); !serial.empty()) {
        where.sql += R"( AND seq IN (SELECT seq FROM results WHERE serial = ?
                UNION SELECT r.seq FROM amendments a CROSS JOIN results r ON r.id = a.result WHERE a.serial = ?)
            AND coalesce((SELECT serial FROM amendments WHERE result = results.id AND serial IS NOT NULL
                          ORDER BY seq DESC LIMIT 1), serial) = ? COLLATE NOCASE)";
        where.values.insert(where.values.end(), 3, serial);
    }
    where.add("lot = ?", null_if_empty(filter.lot));
    where.add("frames = ?", null_if_empty(filter.frames_id));
    add_supplier_condition(database, where, "lot", filter.supplier);
    if (filter.only_with_doubts) {
        // An answer other than OK is stored as an object.
        where.sql += R"( AND (verdict != 'pass' OR answers LIKE '%{%'
            OR id IN (SELECT result FROM amendments WHERE verdict IS NOT NULL OR answers LIKE '%{%')))";
    }
    where.add("recorded_at >= ?", filter.from);
    where.add("recorded_at < ?", filter.before);
    where.add("verdict = ?", name_or_null(filter.verdict));
    where.add("purpose = ?", name_or_null(filter.purpose));
    where.add("simulated = ?", filter.simulated);
    where.add("seq < (SELECT seq FROM results WHERE id = ?)", null_if_empty(filter.earlier_than));
    return where;
}

/// The index of the narrowest field. Without statistics, SQLite would as soon take a part's million for a serial's two.
std::string_view narrowest_index(const ResultFilter& filter) {
    if (!specs::trim(filter.serial).empty()) {
        return "NOT INDEXED";  // its condition gives the rows themselves
    }
    if (!filter.frames_id.empty()) {
        return "INDEXED BY results_by_frames";
    }
    if (filter.lot.empty() && (filter.from || filter.before)) {
        return "INDEXED BY results_by_time";
    }
    return filter.lot.empty() && specs::trim(filter.supplier).empty() ? "" : "INDEXED BY results_by_lot";
}

/// A condition on `r.seq`. The order is that of recording, which holds even where a station's clock has jumped.
Conditions newest(Database& database, const ResultFilter& filter, int limit, int offset) {
    Conditions where = conditions_of(database, filter);
    where.sql = fmt::format("r.seq IN (SELECT seq FROM results {} WHERE {} ORDER BY seq DESC LIMIT ? OFFSET ?)",
                            narrowest_index(filter), where.sql);
    where.values.emplace_back(limit);
    where.values.emplace_back(offset);
    return where;
}

}  // namespace

std::string short_id(std::string_view id) {
    return std::string(id.substr(id.size() - std::min(id.size(), short_id_length)));
}

std::vector<Photograph> photographs_of(Database& database, std::string_view result_id) {
    std::vector<Photograph> photographs;
    for (Query row(database.connection(), "SELECT * FROM photographs WHERE result = ? ORDER BY seq", {result_id});
         row.next();) {
        photographs.push_back(read_photograph(row));
    }
    return photographs;
}

Result load_result(Database& database, std::string_view id, Pictures pictures) {
    Connection& connection = database.connection();
    const std::string ending = specs::lower_case(clean_code(id, tr("The result's id")));
    Query row(connection, select_results + "WHERE substr(r.id, -8) = ?1 AND substr(r.id, -length(?2)) = ?2",
              {short_id(ending), ending});
    if (!row.next()) {
        throw HintedError(tr("There is no result {}.", specs::in_quotes(id)),
                          "`lcdqc results` lists them with their ids.");
    }
    Result result{summary_with_amendments(connection, row)};
    read_details(row, result);
    if (row.next()) {
        throw specs::Error(tr("The ids of several results end in {}, among them {} and {}. Give the whole id.", ending,
                              result.id, row.text("id")));
    }
    for (Query finding(connection, "SELECT * FROM findings WHERE result = ? ORDER BY position", {result.id});
         finding.next();) {
        result.findings.push_back(read_finding(finding));
    }
    if (pictures == Pictures::with) {
        for (Query picture(connection, "SELECT * FROM evidence WHERE result = ? ORDER BY position", {result.id});
             picture.next();) {
            result.evidence.push_back(read_evidence(picture));
        }
        result.photographs = photographs_of(database, result.id);
    }
    return result;
}

bool matches(Database& database, std::string_view id, const ResultFilter& filter) {
    Conditions where = conditions_of(database, filter);
    where.add("id = ?", id);
    return database.connection().integer("SELECT 1 FROM results WHERE " + where.sql, where.values) != 0;
}

std::vector<ResultSummary> find_results(Database& database, const ResultFilter& filter, int limit, int offset) {
    const Conditions where = newest(database, filter, limit, offset);
    std::vector<ResultSummary> results;
    for (Query row(database.connection(), select_results + "WHERE " + where.sql + " ORDER BY r.seq DESC", where.values);
         row.next();) {
        results.push_back(summary_with_amendments(database.connection(), row));
    }
    return results;
}

std::vector<PartCounts> count_results(Database& database, const ResultFilter& filter) {
    const Conditions where = conditions_of(database, filter);
    const bool totals_suffice = specs::trim(filter.serial).empty() && !filter.from && !filter.before &&
                                !filter.purpose && filter.earlier_than.empty() && filter.frames_id.empty() &&
                                !filter.only_with_doubts;
    const std::string source =
        totals_suffice ? "result_counts WHERE " + where.sql
                       : fmt::format("(SELECT part, simulated, verdict, 1 AS tests FROM results {} WHERE {})",
                                     narrowest_index(filter), where.sql);
    std::vector<PartCounts> counts;
    for (Query row(database.connection(),
                   "SELECT part, simulated, sum(tests * (verdict = 'pass')) AS pass, sum(tests * (verdict = 'fail')) "
                   "AS fail, sum(tests * (verdict = 'review')) AS review, sum(tests * (verdict = 'error')) AS error "
                   "FROM " +
                       source + " GROUP BY part, simulated ORDER BY part, simulated",
                   where.values);
         row.next();) {
        counts.push_back({row.text("part"), row.flag("simulated"), row.integer("pass"), row.integer("fail"),
                          row.integer("review"), row.integer("error")});
    }
    return counts;
}

std::vector<LocatedFinding> counted_findings(Database& database, const ResultFilter& filter, int result_limit) {
    const Conditions where = newest(database, filter, result_limit, 0);
    std::vector<LocatedFinding> findings;
    for (Query row(database.connection(),
                   "SELECT f.*, r.serial FROM results r CROSS JOIN findings f ON f.result = r.id WHERE " + where.sql +
                       " AND r.verdict != 'error' AND f.standing != 'disregarded' ORDER BY r.seq DESC, f.position",
                   where.values);
         row.next();) {
        findings.push_back({row.text("result"), row.text("serial"), read_finding(row)});
    }
    return findings;
}

}  // namespace db
