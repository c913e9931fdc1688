#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>
#include <vector>

#include "specs/measurement.hpp"
#include "specs/support/error.hpp"

namespace station {

struct Recording;

struct Progress {
    int step = 0;  ///< from 1
    int steps = 0;
    Text label;  ///< "Pattern checker"
};

/// How a screen or a terminal follows a test. Each may be empty. All are called on the thread that runs the test,
/// which waits for them.
struct TestHooks {
    std::function<void(const Progress&)> progress;

    /// Every picture that the camera takes, shrunk: grey or BGR, 8 or 16 bits. It may be kept but not written to.
    std::function<void(const cv::Mat&)> live;

    /// Asked at every frame. True ends the test with the power off, and it is recorded as aborted.
    std::function<bool()> stop_requested;

    /// Called once, after the last pattern and with the power still on, for the electrical quantities that the part
    /// limits and that have no reading yet. What it leaves out is listed as not checked.
    std::function<std::vector<specs::Measurement>(const std::vector<specs::Quantity>&)> ask_readings;

    /// Given the frames that the settings ask to keep, once the result is recorded. It must only queue them.
    std::function<void(const Recording&)> keep_frames;
};

/// Thrown where TestHooks::stop_requested was true.
class Stopped : public specs::Error {
public:
    Stopped() : specs::Error(tr("The test was stopped, and the power is off. Test the module again.")) {}
};

}  // namespace station
