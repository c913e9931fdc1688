// The sweep of tests/vision over more seeds than the tests have time for: sweep_bench [FIRST_SEED [SEEDS [KIND]]].
#include <cstdlib>

#include "tests/bench/figures.hpp"
#include "tests/vision/sweep.hpp"

int main(int argc, char** argv) {
    const unsigned first_seed = argc > 1 ? std::strtoul(argv[1], nullptr, 10) : 100;
    const unsigned seeds = argc > 2 ? std::strtoul(argv[2], nullptr, 10) : 4;
    tests::Figures figures;
    for (const std::string& kind : argc > 3 ? std::vector<std::string>{argv[3]} : tests::swept_kinds()) {
        tests::Sweep all;
        for (unsigned seed = first_seed; seed < first_seed + seeds; ++seed) {
            const tests::Sweep one = tests::sweep(kind, seed);
            all = {all.modules + one.modules, all.failed + one.failed, all.escapes + one.escapes};
        }
        fmt::print("{}", all.escapes);
        figures.at_most(fmt::format("{}: escapes among {} modules, of which {} failed", kind, all.modules, all.failed),
                        static_cast<double>(std::ranges::count(all.escapes, '\n')), 0);
    }
    return figures.exit_status();
}
