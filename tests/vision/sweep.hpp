// Grows and deepens one defect at one place. Once it fails, it must never pass again.
#pragma once

#include <string>
#include <vector>

namespace tests {

std::vector<std::string> swept_kinds();

struct Sweep {
    int modules = 0;
    int failed = 0;
    std::string escapes;  ///< a line for each module that passed, though a lesser defect at its place had failed
};

/// The seed picks the glass, the place (anywhere across a pitch, or up against the bezel), the angle and the sizes.
Sweep sweep(const std::string& kind, unsigned seed);

}  // namespace tests
