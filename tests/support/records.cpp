#include "tests/support/records.hpp"

#include "db/sqlite/connection.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"

namespace tests {

using specs::Severity;
using specs::Verdict;

specs::Part example_part() {
    specs::Part part = specs::shipped_part("GENERIC-1602-BLUE");
    part.number = "EXAMPLE-1";
    part.sampling = {4.0, 6.5, specs::InspectionLevel::general_2};
    part.packing.reset();
    part.checks = {{.name = "Soldering", .instruction = "Look for bridges.", .severity = Severity::major},
                   {.name = "Glass chip",
                    .instruction = "Measure each chip.",
                    .sizes = {{"X", "length"}, {"Y", "width"}},
                    .rows = {{"X <= 2 and Y <= 1", "1"}}},
                   {.name = "Outline", .instruction = "Measure the outline.", .first_article_only = true}};
    return part;
}

db::Result example_result(const db::Spec& spec, const std::string& serial, Verdict verdict,
                          std::optional<Severity> severity) {
    db::Result result{{.part = spec.part.number,
                       .revision = spec.revision.id,
                       .serial = serial,
                       .operator_name = "operator 1",
                       .verdict = verdict,
                       .severity = verdict == Verdict::fail ? severity : std::nullopt}};
    if (verdict != Verdict::pass) {
        result.reasons = {{verdict, severity, "example", verbatim("An example reason.")}};
    }
    return result;
}

db::Result full_result(const db::Spec& spec, const std::string& serial) {
    using specs::DefectKind;
    db::Result result = example_result(spec, serial, Verdict::fail, Severity::minor);
    result.operator_name = "操作员 1";
    result.reasons = {
        {Verdict::fail, Severity::minor, "Line", verbatim("1 line; row 2 allows 0"), verbatim("W <= 0.05"), {1}}};
    result.answers = {{"Soldering"},
                      {"Glass chip", specs::OperatorAnswer::Outcome::measured, {{{"X", 1.5}, {"Y", 0.25}}}, "角"}};
    result.findings = {
        {{.kind = DefectKind::black_spot, .x_mm = -0.0, .y_mm = 1.0 / 3, .length_mm = 0.08, .width_mm = 0.06},
         {specs::Standing::disregarded, "Point", 1, verbatim("Point row 1")}},
        {{DefectKind::line,
          12.5,
          3,
          2.25,
          0.04,
          0.02,
          0.005,
          {3},
          {4, 5},
          {{11.5, 3}, {13.5, 3.25}},
          DefectKind::black_spot,
          verbatim("a 'hair'")},
         {specs::Standing::rejected, "Line", 2, verbatim("Line row 2")}}};
    result.measurements = {{specs::Quantity::contrast_ratio, 20.0 / 3, 0.125}};
    result.not_checked = {verbatim("flicker")};
    result.calibrated = db::time_from_iso("2026-03-01T08:15:00.250Z");
    result.mm_per_pixel = 0.02;
    result.duration = std::chrono::milliseconds(2'345);
    result.evidence = {{db::EvidenceRole::overview, "off", std::nullopt, "image/jpeg", 0.08, "{\"x\":1}",
                        std::vector<std::uint8_t>(9'000, 0xa5)},
                       {db::EvidenceRole::crop, "on", 1, "image/png", 0.005, "", {0, 1, 0, 255, '\'', '\\'}}};
    return result;
}

std::vector<specs::OperatorAnswer> all_ok() {
    return {{"Soldering"}, {"Glass chip"}};
}

Records::Records(const std::string& station) : database(folder / "records.db", {station}), spec{example_part()} {
    spec.revision = db::next_revision(spec.part, {}, "engineer 1", "An example");
    db::add_revision(database, spec.revision);
}

db::Lot Records::add_lot(const std::string& name, std::int64_t quantity, bool simulated) {
    const specs::Sampling& sampling = spec.part.sampling;
    const auto plan = [&](double aql) {
        return specs::sampling_plan(quantity, aql, sampling.level, specs::Strictness::normal);
    };
    db::Lot lot{.name = name,
                .supplier = "Example Supplier",
                .part = spec.part.number,
                .revision = spec.revision.id,
                .quantity = quantity,
                .simulated = simulated,
                .major = {sampling.major_aql},
                .minor = {sampling.minor_aql},
                .plan = {plan(sampling.major_aql), plan(sampling.minor_aql)}};
    db::add_lot(database, lot);
    return lot;
}

db::Result Records::add_test(const db::Lot& lot, const std::string& serial, Verdict verdict,
                             std::optional<Severity> severity, bool answered) {
    db::Result result = example_result(spec, serial, verdict, severity);
    result.revision = lot.revision;
    result.lot = lot.id;
    result.simulated = lot.simulated;
    if (answered && verdict != Verdict::error) {
        result.answers = all_ok();
    }
    db::record(database, result);
    return result;
}

void Records::test_sample(const db::Lot& lot, int majors, int minors) {
    db::Transaction transaction(database);
    const int count = db::lot_status(database, lot).units_to_test;
    for (int unit = 0; unit < count; ++unit) {
        add_test(lot, "", unit < majors + minors ? Verdict::fail : Verdict::pass,
                 unit < majors ? Severity::major : Severity::minor);
    }
    transaction.commit();
}

void run_sql(const std::filesystem::path& file, const std::string& sql) {
    db::Connection(file, std::chrono::seconds(5)).run_script(sql);
}

}  // namespace tests
