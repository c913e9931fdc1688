#include <cmath>

#include "db/care/check.hpp"
#include "db/records/documents.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/records.hpp"

namespace {

using specs::Severity;
using specs::Verdict;
using tests::example_result;
using tests::Records;
using Serials = std::vector<std::string>;

Serials serials(Records& records, const db::ResultFilter& filter, int limit = db::no_limit, int offset = 0) {
    Serials found;
    for (const db::ResultSummary& result : db::find_results(records.database, filter, limit, offset)) {
        found.push_back(result.serial);
    }
    if (limit == db::no_limit) {
        std::int64_t counted = 0;
        for (const db::PartCounts& counts : db::count_results(records.database, filter)) {
            counted += counts.total();
        }
        CHECK(counted == std::ssize(found));
    }
    return found;
}

}  // namespace

TEST_CASE("a result comes back exactly as it was recorded") {
    Records records;
    db::Result result = tests::full_result(records.spec, "x'); DROP TABLE results; --");
    result.lot = records.add_lot("L1", 100).id;
    result.purpose = db::Purpose::reliability_after;
    result.condition = "High temperature";
    result.retest_reason = verbatim("wiped");
    const db::Time before = db::now();
    db::record(records.database, result);
    CHECK(result.station == "bench 1");
    CHECK(result.lot_name == "L1");
    CHECK(result.time >= before);
    CHECK_FALSE(result.program_version.empty());

    db::Database reopened(records.database.path());
    CHECK(db::load_result(reopened, result.id) == result);
    CHECK(db::load_result(reopened, db::short_id(result.id)) == result);
    CHECK(db::load_result(reopened, result.id, db::Pictures::without).evidence.empty());
    CHECK(db::find_results(reopened, {}).at(0) == static_cast<const db::ResultSummary&>(result));
    CHECK(db::load_spec(reopened, result.revision).part == records.spec.part);
    CHECK_THROWS_WITH(db::load_result(reopened, "zzzz" + db::short_id(result.id)), Mentions("There is no result"));
    CHECK_THROWS_WITH(db::load_result(reopened, ""), Mentions("There is no result"));
}

TEST_CASE("every kind of finding is stored") {
    Records records;
    db::Result result = example_result(records.spec, "S1", Verdict::fail, Severity::major);
    for (const specs::DefectKind kind : specs::all_defect_kinds()) {
        result.findings.push_back(
            {{.kind = kind, .x_mm = 2, .other_kind = specs::DefectKind::unexplained, .note = verbatim("faint")}});
    }
    db::record(records.database, result);
    CHECK(db::load_result(records.database, result.id).findings == result.findings);
}

TEST_CASE("an error is recorded even with a meter's non-number and a file name that is not UTF-8") {
    Records records;
    db::Result result = example_result(records.spec, "S1", Verdict::error);
    result.reasons[0].text = verbatim("Cannot read \xb9\xa9.png");
    result.measurements = {{specs::Quantity::logic_current, std::nan("")}};
    result.evidence = {{.name = "\xb9\xa9", .bytes = {1}}};
    db::record(records.database, result);
    const db::Result stored = db::load_result(records.database, result.id);
    CHECK(std::isnan(stored.measurements.at(0).value));
    CHECK_THAT(stored.reasons.at(0).text.english(), Mentions("Cannot read"));
    CHECK(db::check_records(records.database).problems.empty());
}

TEST_CASE("a result that contradicts itself or its lot leaves no trace") {
    Records records;
    const db::Lot real = records.add_lot("real", 100);
    const db::Lot simulated = records.add_lot("simulated", 100, true);
    const db::Lot closed = records.add_lot("closed", 100);
    db::add_closure(records.database, closed, {db::lot_status(records.database, closed).tally});
    specs::Part edited = records.spec.part;
    edited.description = "edited";
    const db::SpecRevision later = db::next_revision(edited, {records.spec.revision}, "engineer 1", "example");
    db::add_revision(records.database, later);

    const auto refused = [&](const std::string& why, const auto& spoil) {
        db::Result result = tests::full_result(records.spec, "S1");
        spoil(result);
        CHECK_THROWS_WITH(db::record(records.database, result), Mentions(why));
        CHECK(result.id.empty());
    };
    refused("pass with a reason", [](db::Result& r) { r.verdict = Verdict::pass; });
    refused("pass with a reason", [](db::Result& r) { r.verdict = Verdict::pass, r.reasons.clear(); });
    refused("aborted", [](db::Result& r) { r.aborted = true; });
    refused("without a class", [](db::Result& r) { r.severity.reset(); });
    refused("finding that it lacks", [](db::Result& r) { r.findings.pop_back(); });
    refused("not a number", [](db::Result& r) { r.findings[1].finding.x_mm = std::nan(""); });
    refused("pictures is empty", [](db::Result& r) { r.evidence[1].bytes.clear(); });
    refused("no operator check", [](db::Result& r) { r.answers[0].check = "Paint"; });
    refused("no stored spec revision", [](db::Result& r) { r.part = "OTHER"; });
    refused("not opened at this station", [](db::Result& r) { r.lot = "none"; });
    refused("never share a lot", [&](db::Result& r) { r.lot = real.id, r.simulated = true; });
    refused("never share a lot", [&](db::Result& r) { r.lot = simulated.id; });
    refused("lot is closed", [&](db::Result& r) { r.lot = closed.id; });
    refused("another part or spec revision", [&](db::Result& r) { r.lot = real.id, r.revision = later.id; });
    const db::CheckReport report = db::check_records(records.database);
    CHECK(report.results == 0);
    CHECK(report.pictures == 0);
    CHECK(report.problems.empty());
}

TEST_CASE("units without a serial are numbered, and a station error uses up no number") {
    Records records;
    const db::Lot lot = records.add_lot("L1", 100);
    CHECK(records.add_test(lot, "").serial == "L1-001");
    CHECK(records.add_test(lot, " ", Verdict::error).serial == "L1-002");
    CHECK(records.add_test(lot, "").serial == "L1-002");
    CHECK(records.add_test(lot, "l1-004").serial == "l1-004");
    CHECK(records.add_test(lot, "").serial == "L1-005");
    db::Result loose = example_result(records.spec, "", Verdict::pass);
    db::record(records.database, loose);
    CHECK(loose.serial == "unit-" + db::short_id(loose.id));
}

TEST_CASE("results are found by part, serial, lot, supplier, date and verdict, and counted") {
    Records records;
    const db::Lot lot = records.add_lot("L1", 100);
    const db::Time first = records.add_test(lot, "A").time;
    records.add_test(lot, "B", Verdict::fail, Severity::major);
    records.add_test(lot, "a", Verdict::review, Severity::minor);
    db::Result loose = example_result(records.spec, "C", Verdict::error);
    loose.simulated = true;
    loose.purpose = db::Purpose::study;
    db::record(records.database, loose);

    CHECK(serials(records, {}) == Serials{"C", "a", "B", "A"});
    CHECK(serials(records, {}, 2, 1) == Serials{"a", "B"});
    CHECK(serials(records, {.part = " example-1 "}).size() == 4);
    CHECK(serials(records, {.part = "EXAMPLE-%"}).empty());
    CHECK(serials(records, {.part = "EXAMPLE-1", .serial = "Ａ"}) == Serials{"a", "A"});
    CHECK(serials(records, {.lot = lot.id}) == Serials{"a", "B", "A"});
    CHECK(serials(records, {.supplier = "EXAMPLE  supplier", .verdict = Verdict::fail}) == Serials{"B"});
    CHECK(serials(records, {.supplier = "Another"}).empty());
    CHECK(serials(records, {.from = first}).size() == 4);
    CHECK(serials(records, {.from = loose.time + std::chrono::milliseconds(1)}).empty());
    CHECK(serials(records, {.before = first}).empty());
    CHECK(serials(records, {.verdict = Verdict::pass}) == Serials{"A"});
    CHECK(serials(records, {.purpose = db::Purpose::study}) == Serials{"C"});
    CHECK(serials(records, {.simulated = true}) == Serials{"C"});
    CHECK(db::count_results(records.database, {}) ==
          std::vector<db::PartCounts>{{"EXAMPLE-1", false, 1, 1, 1, 0}, {"EXAMPLE-1", true, 0, 0, 0, 1}});
}

TEST_CASE("charts get only the findings that count") {
    Records records;
    for (const char* serial : {"S1", "S2"}) {
        db::Result result = tests::full_result(records.spec, serial);
        db::record(records.database, result);
    }
    CHECK(db::counted_findings(records.database, {.part = "EXAMPLE-1"}).size() == 2);
    const auto newest = db::counted_findings(records.database, {}, 1);
    REQUIRE(newest.size() == 1);
    CHECK(newest[0].serial == "S2");
    CHECK(newest[0].graded.finding.kind == specs::DefectKind::line);
}

TEST_CASE("a new document supersedes the last, and the simulator's stand apart") {
    Records records;
    const auto kind = db::DocumentKind::approval_sample;
    CHECK_FALSE(db::latest_document(records.database, kind, "EXAMPLE-1", false));
    db::add_document(records.database, {kind, "EXAMPLE-1", false, 1, "[1]"});
    db::add_document(records.database, {kind, "EXAMPLE-1", false, 2, "[2]"});
    db::add_document(records.database, {kind, "EXAMPLE-1", true, 1, "[3]"});
    db::add_document(records.database, {kind, "OTHER", false, 1, "[4]"});
    db::add_document(records.database, {db::DocumentKind::exposure, "EXAMPLE-1", false, 1, "[5]"});
    const auto latest = db::latest_document(records.database, kind, "example-1", false);
    REQUIRE(latest);
    CHECK(latest->body == "[2]");
    CHECK(latest->format == 2);
    CHECK(db::documents(records.database, kind, "EXAMPLE-1", false).size() == 2);
}
