#pragma once

#include <vector>

#include "station/testing/verdict.hpp"
#include "vision/analysis.hpp"
#include "vision/files/frame_folder.hpp"

namespace station {

/// What was seen of one module, before it is judged.
struct Observation {
    Examination examination;
    std::vector<vision::Frame> pictures;  ///< the first frames in 8-bit sRGB, for evidence
    double exposure_ms = 0;               ///< zero for frames from disk
};

/// Analyses a module's frames as they come, and keeps pictures of them. Use it from one thread at a time.
class Observer {
public:
    Observer(const specs::Part& part, vision::Transfer transfer, const vision::CameraFlaws& flaws);

    void add(vision::Frame frame);
    Observation finish();

private:
    vision::Transfer transfer_;
    vision::Analysis analysis_;
    std::vector<vision::Frame> pictures_;
};

/// Each file is analysed while the next ones are decoded. Throws specs::Error for one that cannot be read.
Observation observe_files(const specs::Part& part, const std::vector<vision::FrameFile>& files,
                          vision::Transfer transfer, const vision::CameraFlaws& flaws);

}  // namespace station
