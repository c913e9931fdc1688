#pragma once

#include <vector>

#include "vision/dots/levels.hpp"

namespace vision {

/// What every dot shows in every frame.
struct DotReading {
    struct Shown {
        specs::Pattern pattern;
        cv::Mat1f drive;  ///< 0 is off and 1 is on
        cv::Mat1b wrong;  ///< not what the pattern commands
    };

    Levels levels;
    std::vector<Shown> frames;
    cv::Mat1f swing;  ///< how far each dot switches, 1 being a healthy dot; NaN if no two frames ask it to
};

DotReading read_dots(const std::vector<DotSamples>& frames, specs::Polarity polarity);

}  // namespace vision
