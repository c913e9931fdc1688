// Measures a camera's tone curve from one still scene at many exposures, using the fact that twice the exposure gives
// twice the light.
#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>

#include "vision/transfer.hpp"

namespace vision {

struct Tone {
    /// Empty when the transfer that was assumed fits, and when the camera adapts.
    ToneCurve curve;
    double departure = 0;  ///< the worst relative error of the assumed transfer, on a contrast ratio of 2
    bool adapts = false;   ///< the camera's processing changes with the picture, so no one curve holds
};

/// The worst relative error in a contrast ratio of 2 when `one` is used in place of `other`, over the pixel values that
/// modules give.
double tone_difference(const Transfer& one, const Transfer& other, int depth);

/// Two curves that differ by less than this are equal within the error of measurement.
constexpr double same_tone = 0.03;

class ToneSeries {
public:
    /// Picks even patches of all levels in a well exposed picture of the scene.
    explicit ToneSeries(const cv::Mat& scene);

    void add(const cv::Mat& image, double exposure_ms);

    /// A picture at the first one's exposure, in which the scene's dark parts are bright and its bright parts are as
    /// they were. A camera that adapts shows those differently.
    void add_brighter_scene(const cv::Mat& image);

    /// Returns nothing when the exposures cover too little of the camera's range. The same holds when no curve fits
    /// them and there is no brighter scene to show that the camera adapts.
    std::optional<Tone> fit(const Transfer& assumed) const;

private:
    struct Exposure {
        double ms = 0;
        std::vector<double> values;  ///< one for each level, from 0 to 1
    };

    std::vector<double> values_in(const cv::Mat& image) const;
    double change_with_scene(const Transfer& transfer) const;

    cv::Size size_;
    int depth_;
    int channel_ = 0;                            ///< the brightest, which spans most of the range
    std::vector<std::vector<cv::Rect>> levels_;  ///< patches of like value, the darkest first
    std::vector<double> first_values_;
    std::vector<double> brighter_scene_values_;
    std::vector<Exposure> exposures_;
};

}  // namespace vision
