#pragma once

#include <vector>

#include "specs/finding.hpp"
#include "vision/dots/reading.hpp"

namespace vision {

struct DotFaults {
    std::vector<specs::Finding> findings;  ///< each fault once, as its cause
    cv::Mat1b faulty;                      ///< dots that those findings account for
    cv::Mat1b leaked;                      ///< those of them under an LC leak
    cv::Mat1b under_dirt;                  ///< dots that look wrong only because dirt hides them
    bool upside_down = false;
};

DotFaults name_faults(const DotReading& reading, const std::vector<DotSamples>& samples,
                      const specs::Geometry& geometry);

}  // namespace vision
