// How the glass follows a new pattern, seen in the camera's small previews. It needs no lattice: the pixels that change
// are the dots.
#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>
#include <vector>

#include "specs/measurement.hpp"
#include "vision/frame.hpp"

namespace vision {

/// A preview, with the span that its exposure lay within, in ms since the pattern was written.
struct Glimpse {
    cv::Mat image;
    double start_ms = 0;
    double end_ms = 0;
};

/// The linear light at an even grid of the image's pixels; the same grid for the same size.
cv::Mat1f sampled_light(const cv::Mat& image, Transfer transfer);

class Transition {
public:
    /// A picture has settled once less than this share of its total change came in the last fifth of the time since the
    /// pattern was written. For a liquid crystal of any speed, about 1.5 % of the change is then still to come.
    static constexpr double settled_advance = 0.02;

    Transition(const cv::Mat& before, Transfer transfer);

    void add(const Glimpse& glimpse);

    bool has_begun() const { return !movements_.empty(); }  ///< some dots have plainly changed
    bool has_settled() const;                               ///< in the latest glimpse; never before it has begun

    /// The time from 10 to 90 % of the change, once it has settled. Returns nothing when too few frames fell in
    /// between. `writing_ms` is how long the pattern took to write, which adds to the uncertainty.
    std::optional<specs::Measurement> response_time(specs::Quantity quantity, double writing_ms) const;

    // On the grid of sampled_light().
    const cv::Mat1f& before() const { return samples_.front().light; }
    cv::Mat1b switched() const;  ///< the dots that darkened or those that brightened, whichever are more
    cv::Mat1b steady() const;    ///< even areas away from them, which show the light itself

private:
    struct Sample {
        double ms = 0;  ///< the middle of its exposure
        cv::Mat1f light;
    };

    /// Pixels that changed in the same direction.
    struct Movement {
        cv::Mat1b mask;
        int count = 0;
        double advance = 0;  ///< the share of their change that came in the last fifth of the time
        double longer_advance = 0;
    };

    cv::Mat1f light_at(double ms) const;
    void find_movements();

    Transfer transfer_;
    cv::Mat1f darkest_;  ///< each pixel's darkest neighbour at the start, to ignore vibration at edges
    cv::Mat1f brightest_;
    double noise_ = 0;
    std::vector<Sample> samples_;
    double exposure_ms_ = 0;
    double still_until_ms_ = 0;
    std::vector<Movement> movements_;  ///< the larger first
};

}  // namespace vision
