// Plants defects at random under a named condition, and holds what vision finds against them.
#pragma once

#include <string>
#include <vector>

#include "tests/support/rendered.hpp"

namespace tests {

/// One way in which a real fixture falls short of a good one.
struct Roughness {
    std::string name;
    void (*apply)(sim::Glass& glass, sim::Conditions& conditions);
};

/// "none" first, and "all at once" last.
const std::vector<Roughness>& roughnesses();

/// Errors are in mm, of defects of 0.08 mm and up.
struct Tally {
    int modules = 0;
    int with_problem = 0;
    int planted = 0;
    int missed = 0;
    int wrong_kind = 0;
    int imagined = 0;
    int sizes = 0;
    int sizes_covered = 0;  ///< whose stated uncertainty takes in the truth
    std::vector<double> position_errors;
    std::vector<double> spot_errors;
    std::vector<double> width_errors;
    std::vector<double> dense_width_errors;  ///< of the lines whose opacity is near the one that sizing assumes
    std::vector<double> length_errors;       ///< as shares
    std::string remarks;                     ///< a line for each thing that went wrong

    void add(const sim::Glass& truth, const vision::Inspection& inspection);
};

double percentile_95(std::vector<double> values);

/// Adds one module: `glass` with `defects` random defects, placed at random under a camera of a random scale.
void run_trial(Tally& tally, sim::Glass glass, const Roughness& roughness, int defects, unsigned seed);

}  // namespace tests
