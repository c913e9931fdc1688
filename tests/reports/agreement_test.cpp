#include "reports/agreement.hpp"

#include "tests/support/catch.hpp"

namespace {

reports::Agreement study_of(int both_good, int false_alarms, int misses, int both_bad, int reviews = 0) {
    using specs::Verdict;
    reports::Agreement study;
    for (const auto& [count, by_eye, by_station] : {std::tuple{both_good, Verdict::pass, Verdict::pass},
                                                    {false_alarms, Verdict::pass, Verdict::fail},
                                                    {misses, Verdict::fail, Verdict::pass},
                                                    {both_bad, Verdict::fail, Verdict::fail},
                                                    {reviews, Verdict::fail, Verdict::review}}) {
        reports::ComparedUnit unit{.by_eye = by_eye};
        unit.station.verdict = by_station;
        study.units.insert(study.units.end(), count, unit);
    }
    return study;
}

}  // namespace

TEST_CASE("A rate has the exact binomial interval") {
    // As in the published tables of Clopper and Pearson's limits.
    for (const auto& [count, out_of, low, high] : {std::tuple{0, 10, 0.0, 0.3085},
                                                   {1, 20, 0.0013, 0.2487},
                                                   {5, 10, 0.1871, 0.8129},
                                                   {10, 10, 0.6915, 1.0},
                                                   {10, 100, 0.0490, 0.1762}}) {
        const reports::Estimate rate = reports::Rate{count, out_of}.estimate().value();
        CHECK(rate.low == Approx(low).margin(1e-4));
        CHECK(rate.high == Approx(high).margin(1e-4));
    }
    CHECK_FALSE(reports::Rate{}.estimate());

    // The report says how many bad units show a miss rate under 5 %.
    CHECK(reports::Rate{0, 71}.estimate()->high > 0.05);
    CHECK(reports::Rate{0, 72}.estimate()->high < 0.05);
}

TEST_CASE("Kappa is the agreement beyond chance, of the units that both decided") {
    // 35 of 50 agree, and 25 would by chance.
    const reports::Agreement study = study_of(20, 5, 10, 15, 3);
    CHECK(study.kappa()->value == Approx(0.4));
    CHECK(study.kappa()->low < 0.2);
    CHECK(rate_text(study.misses()).english().starts_with("10 of 28"));
    CHECK(rate_text(study.false_alarms()).english().starts_with("5 of 25"));
    CHECK(rate_text(study.reviews()).english().starts_with("3 of 53"));

    CHECK(study_of(5, 0, 0, 5).kappa()->value == Approx(1));
    CHECK(study_of(5, 0, 0, 5).kappa()->low < 0.5);
    CHECK(study_of(90, 0, 10, 0).kappa()->value == Approx(0).margin(1e-12));
    CHECK_FALSE(study_of(30, 0, 0, 0).kappa());
    CHECK_THAT(describe(study_of(30, 0, 0, 0)).english(), Mentions("says nothing of misses"));
}
