#include "tests/vision/sweep.hpp"

#include "tests/support/catch.hpp"

TEST_CASE("enlarging or deepening a failing defect never makes it pass") {
    const std::string kind = GENERATE(from_range(tests::swept_kinds()));
    const unsigned seed = GENERATE(range(FIRST_SWEEP_SEED, 2));
    const tests::Sweep result = tests::sweep(kind, seed);
    CAPTURE(kind, seed, result.escapes);
    CHECK(result.failed > 0);
    CHECK(result.escapes.empty());
}
