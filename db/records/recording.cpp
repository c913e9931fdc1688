// The writing half of results.hpp.
#include <fmt/core.h>

#include <algorithm>

#include "db/ids.hpp"
#include "db/names.hpp"
#include "db/origin.hpp"
#include "db/records/result_rows.hpp"
#include "db/records/results.hpp"
#include "db/records/revisions.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"

namespace db {
namespace {

using specs::Verdict;

void require(bool holds, const Phrase& otherwise) {
    if (!holds) {
        throw specs::Error(tr("The result was not recorded, because {}.", otherwise));
    }
}

void require_consistent(const Result& result) {
    const auto acceptable = [](const GradedFinding& graded) {
        return graded.grade.standing == specs::Standing::disregarded ||
               graded.grade.standing == specs::Standing::counted;
    };
    require(
        result.verdict != Verdict::pass || (result.reasons.empty() && std::ranges::all_of(result.findings, acceptable)),
        phrase("it is a pass with a reason against it"));
    require(!result.aborted || result.verdict == Verdict::error, phrase("an aborted test has no verdict but error"));
    require(result.verdict != Verdict::fail || result.severity, phrase("it is a failure without a class"));
    const auto is_finding = [&](std::size_t index) { return index < result.findings.size(); };
    for (const specs::Reason& reason : result.reasons) {
        require(std::ranges::all_of(reason.findings, is_finding), phrase("a reason names a finding that it lacks"));
    }
    for (const Evidence& evidence : result.evidence) {
        require(!evidence.bytes.empty(), phrase("one of its pictures is empty"));
        require(!evidence.finding || is_finding(*evidence.finding), phrase("a picture shows a finding that it lacks"));
    }
}

/// An answer that cannot be judged would keep its whole lot from being counted, and could never be taken back.
void clean_answers(Database& database, const std::string& revision, std::vector<specs::OperatorAnswer>& answers) {
    if (answers.empty()) {
        return;
    }
    const specs::Part part = load_spec(database, revision).part;
    for (specs::OperatorAnswer& answer : answers) {
        specs::judge_answers(part, {answer});
        answer.check = part.check_named(answer.check)->name;
        answer.note = clean_remark(answer.note, tr("The note"));
    }
}

void fill_in(Database& database, Result& result) {
    Connection& connection = database.connection();
    require(connection.integer("SELECT 1 FROM spec_revisions WHERE id = ? AND part = ?",
                               {result.revision, result.part}) != 0,
            phrase("it names no stored spec revision of its part"));
    if (!result.lot.empty()) {
        Query lot(connection, "SELECT name FROM lots WHERE id = ? AND NOT received", {result.lot});
        require(lot.next(), phrase("its lot was not opened at this station"));
        result.lot_name = lot.text("name");
    }
    result.id = new_id();
    result.station = database.station();
    result.program_version = program_version();
    result.time = now();
    result.amendments.clear();
    result.serial = clean_code(result.serial, tr("The serial"));
    if (result.serial.empty()) {
        result.serial =
            result.lot.empty() ? "unit-" + short_id(result.id) : next_serial(database, result.lot, result.lot_name);
    }
    result.operator_name = clean_name(result.operator_name, tr("The operator's name"));
    result.condition = clean_name(result.condition, tr("The condition"));
    result.retest_reason = clean_reason(result.retest_reason, tr("The reason for the retest"));
    clean_answers(database, result.revision, result.answers);
}

}  // namespace

std::string next_serial(Database& database, const std::string& lot_id, const std::string& lot_name) {
    Connection& connection = database.connection();
    constexpr std::size_t longest_prefix = 60;  // a number has to be typed again for a retest
    const std::string prefix = lot_name.size() <= longest_prefix ? lot_name : short_id(lot_id);
    const auto is_taken = [](const ResultSummary& test) {
        return test.verdict != Verdict::error || !test.answers.empty() || !test.amendments.empty();
    };
    for (std::int64_t number = connection.integer(
             "SELECT count(DISTINCT serial) + 1 FROM results WHERE lot = ? AND (verdict != 'error' OR answers IS NOT "
             "NULL OR EXISTS (SELECT 1 FROM amendments WHERE result = results.id))",
             {lot_id});
         ; ++number) {
        std::string serial = fmt::format("{}-{:03}", prefix, number);
        if (std::ranges::none_of(find_results(database, {.serial = serial, .lot = lot_id}, no_limit), is_taken)) {
            return serial;
        }
    }
}

void record(Database& database, Result& result) {
    require_consistent(result);
    const ResultSummary as_given = static_cast<const ResultSummary&>(result);
    try {
        Transaction transaction(database);
        Connection& connection = database.connection();
        fill_in(database, result);
        append(connection, "results", row_of(result));
        for (std::size_t i = 0; i < result.findings.size(); ++i) {
            append(connection, "findings", row_of(result.id, i, result.findings[i]));
        }
        for (std::size_t i = 0; i < result.evidence.size(); ++i) {
            append(connection, "evidence", row_of(result.id, i, result.evidence[i]));
        }
        add_photographs(database, result.id, result.photographs);
        transaction.commit();
    } catch (...) {
        // Only a result that is on the disk has an id.
        static_cast<ResultSummary&>(result) = as_given;
        throw;
    }
}

void add_photographs(Database& database, std::string_view result_id, const std::vector<Photograph>& photographs) {
    for (const Photograph& photograph : photographs) {
        append(database.connection(), "photographs", row_of(std::string(result_id), photograph));
    }
}

void amend(Database& database, std::string_view result_id, Amendment amendment) {
    Transaction transaction(database);
    const Result result = load_result(database, result_id, Pictures::without);
    if (result.received && (result.lot.empty() || database.connection().integer(
                                                      "SELECT received FROM lots WHERE id = ?", {result.lot}) != 0)) {
        throw specs::Error(
            tr("Unit {} was tested at the station {}, and can be changed only there.", result.serial, result.station));
    }
    amendment.who = required_name(amendment.who, tr("The operator's name"));
    amendment.reason = clean_reason(amendment.reason, tr("The reason"));
    clean_answers(database, result.revision, amendment.answers);
    amendment.station = database.station();
    amendment.time = now();
    append(database.connection(), "amendments", row_of(result.id, amendment));
    transaction.commit();
}

}  // namespace db
