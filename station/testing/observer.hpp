#pragma once

#include <vector>

#include "station/testing/verdict.hpp"
#include "vision/analysis.hpp"
#include "vision/files/frame_folder.hpp"

namespace station {

/// What was seen of one module, before it is judged.
struct Observation {
    Examination examination;
    std::vector<vision::Frame> pictures;                 ///< the first frames in 8-bit sRGB, for evidence
    std::vector<vision::Frame> frames;                   ///< all, as the camera gave them
    std::vector<vision::PictureProblem> bench_problems;  ///< those of the inspection's that the frames do not show
    double exposure_ms = 0;                              ///< zero for frames from disk
};

/// What vision needs to know of a part, with no calibration and no approval sample.
vision::Setup setup_for(const specs::Part& part, vision::Transfer transfer);

/// Analyses a module's frames as they come, and keeps pictures of them. Use it from one thread at a time.
class Observer {
public:
    explicit Observer(const vision::Setup& setup);

    void add(vision::Frame frame);
    Observation finish();

    const std::vector<vision::Frame>& frames() const { return frames_; }

private:
    vision::Transfer transfer_;
    vision::Analysis analysis_;
    std::vector<vision::Frame> pictures_;
    std::vector<vision::Frame> frames_;
};

/// Each file is analysed while the next ones are decoded. Throws specs::Error for one that cannot be read,
/// but for the side frame, which is optional.
Observation observe_files(const vision::Setup& setup, const vision::FrameFolder& folder);

}  // namespace station
