#pragma once

#include <memory>
#include <vector>

#include "specs/visibility.hpp"
#include "vision/camera_flaws.hpp"
#include "vision/frame.hpp"
#include "vision/inspection.hpp"

namespace vision {

/// What vision is told before it sees a module.
struct Setup {
    specs::Geometry geometry;
    specs::Polarity polarity = specs::Polarity::positive;
    Transfer transfer = Transfer::by_depth;
    CameraFlaws flaws;
    specs::Visibility visibility;
    std::shared_ptr<const Reference> reference;  ///< null without an approval sample
    bool record_glass = false;                   ///< fill in Inspection::glass, to make an approval sample
    bool explain = false;                        ///< keep a picture of each stage
    bool front_lit = false;                      ///< the module is reflective
};

/// Measures one module. Each frame is worked on as it is added, so that little is left after the last.
/// Use it from one thread at a time.
class Analysis {
public:
    explicit Analysis(Setup setup);
    ~Analysis();
    Analysis(const Analysis&) = delete;
    Analysis& operator=(const Analysis&) = delete;

    /// Frames may come in any order; that of specs::test_patterns() leaves the least work for finish(). The side frame
    /// and the font screen may be among them. Throws specs::Error when a frame's size or type differs from the first
    /// one's.
    void add(Frame frame);

    Inspection finish();

private:
    struct Work;
    std::unique_ptr<Work> work_;
};

Inspection inspect(const Setup& setup, const std::vector<Frame>& frames);

}  // namespace vision
