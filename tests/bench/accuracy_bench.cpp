// How well vision finds and sizes defects that the simulator plants on the shipped parts, condition by condition.
#include <fmt/core.h>

#include <cstdlib>

#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "tests/vision/trial.hpp"

int main(int argc, char** argv) {
    constexpr int defects_a_module = 28;
    const unsigned first_seed = argc > 1 ? std::strtoul(argv[1], nullptr, 10) : 100;
    const std::vector<specs::Part>& parts = specs::shipped_parts();
    fmt::print("{:18}{:>8}{:>8}{:>8}{:>10}{:>10}{:>10}{:>10}{:>9}\n", "condition", "planted", "missed", "kind",
               "imagined", "spot p95", "width p95", "length %", "covered");
    for (const tests::Roughness& roughness : tests::roughnesses()) {
        tests::Tally tally;
        for (unsigned index = 0; index < parts.size(); ++index) {
            const specs::Part& part = parts[index];
            const bool negative = part.display.polarity == specs::Polarity::negative;
            run_trial(tally,
                      negative
                          ? tests::negative_glass(part.geometry)
                          : (part.display.backlit ? tests::positive_glass : tests::reflective_glass)(part.geometry),
                      roughness, defects_a_module, first_seed + index);
        }
        fmt::print("{:18}{:8}{:8}{:8}{:10}{:10.4f}{:10.4f}{:10.1f}{:8.0f}%\n", roughness.name, tally.planted,
                   tally.missed, tally.wrong_kind, tally.imagined, tests::percentile_95(tally.spot_errors),
                   tests::percentile_95(tally.width_errors), 100 * tests::percentile_95(tally.length_errors),
                   100.0 * tally.sizes_covered / tally.sizes);
        fmt::print(stderr, "{}", tally.remarks);
    }
}
