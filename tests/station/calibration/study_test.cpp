#include "station/calibration/study.hpp"

#include "station/parts/catalogue.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"

namespace tests {
namespace {

using specs::DefectKind;
using specs::Verdict;
using station::Capability;
using station::Trial;

station::Study evaluate(const std::vector<Trial>& trials) {
    const ScratchFolder folder;
    db::Database database(folder / "records.db");
    return station::evaluate_study(station::find_part(database, "FB12864GL-FGBW-02").spec.part, trials);
}

specs::Finding spot(double size_mm, double x_mm = 10) {
    return {DefectKind::black_spot, x_mm, 8, size_mm, size_mm};
}

/// Five trials of a spot whose standard deviation is `deviation`.
std::vector<Trial> trials_of(double size_mm, double deviation) {
    std::vector<Trial> trials;
    for (const double step : {-1, -1, 0, 1, 1}) {
        trials.push_back({"A", Verdict::pass, {spot(size_mm + step * deviation, 10 + 0.02 * step)}});
    }
    return trials;
}

}  // namespace

TEST_CASE("a size's spread is held against the nearest limit of its table") {
    const station::Study study = evaluate(trials_of(0.16, 0.002));
    REQUIRE(study.spreads.size() == 1);
    CHECK(study.spreads[0].mean == Approx(0.16));
    CHECK(study.spreads[0].range == Approx(0.004));
    CHECK(*study.spreads[0].tolerance == Approx(0.15));
    CHECK(*study.worst_share == Approx(0.08));
    CHECK(study.agreement == 1);
    CHECK(study.capability == Capability::good);

    CHECK(evaluate(trials_of(0.19, 0.005)).capability == Capability::marginal);
    CHECK(evaluate(trials_of(0.19, 0.011)).capability == Capability::poor);
}

TEST_CASE("findings are matched by place, and each module keeps its own") {
    std::vector<Trial> trials = trials_of(0.16, 0.001);
    for (Trial& trial : trials) {
        trial.findings.insert(trial.findings.begin(), {DefectKind::line, 10.5, 8, 1.8, 0.028});
        trial.measurements = {{specs::Quantity::drive_voltage, 9}};
    }
    trials[1].findings[1].kind = DefectKind::bubble;
    for (Trial trial : trials_of(0.12, 0.001)) {
        trial.module = "B";
        trials.push_back(trial);
    }
    const station::Study study = evaluate(trials);
    REQUIRE(study.spreads.size() == 5);
    CHECK(*study.spreads[0].tolerance == Approx(3));
    CHECK(*study.spreads[1].tolerance == Approx(0.015));
    CHECK(study.spreads[2].seen == 5);
    CHECK(*study.spreads[3].tolerance == Approx(0.8));
    CHECK(study.spreads[4].module == "B");
    CHECK(study.spreads[4].mean == Approx(0.12));
}

TEST_CASE("a study is good only when it shows something") {
    std::vector<Trial> trials = trials_of(0.16, 0.001);
    SECTION("a defect that counts was missed once") {
        trials[2].findings.clear();
        CHECK(evaluate(trials).capability == Capability::poor);
    }
    SECTION("a speck far below every limit may come and go") {
        trials[2].findings.push_back(spot(0.03, 30));
        trials[3].findings.push_back(spot(0.05, 30));
        CHECK(evaluate(trials).capability == Capability::good);
    }
    SECTION("one module both passed and failed") {
        trials[2].verdict = Verdict::fail;
        CHECK(evaluate(trials).agreement == Approx(0.8));
        CHECK(evaluate(trials).capability == Capability::poor);
    }
    SECTION("a station error is no trial") {
        trials.push_back({"A", Verdict::error});
        CHECK(evaluate(trials).agreement == 1);
        CHECK(evaluate(trials).capability == Capability::marginal);
    }
    SECTION("clean modules say nothing of sizes") {
        CHECK(evaluate(std::vector<Trial>(10, {"A", Verdict::pass})).capability == Capability::marginal);
    }
    SECTION("one trial has no spread") {
        CHECK_THROWS_WITH(evaluate({trials[0], {"A", Verdict::error}}), Mentions("two judged trials"));
    }
}

}  // namespace tests
