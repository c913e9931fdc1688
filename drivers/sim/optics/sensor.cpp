#include "drivers/sim/optics/sensor.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <utility>

namespace drivers::sim {
namespace {

// Shot noise grows as the square root of the light, so it is the same everywhere in that root. Read noise acts like
// the shot noise of a little more light.
constexpr float read_noise_light = 0.02F;
constexpr int tone_steps = 4096;
constexpr float steps_per_root = 4000;

constexpr int noise_count = 1 << 16;

/// A table of normal random numbers. Generating one for each pixel would take ten times as long as all the rest.
const std::vector<float>& normal_numbers() {
    static const std::vector<float> numbers = [] {
        Dice dice(0, Dice::Use::noise);
        std::vector<float> drawn(noise_count + tile_pixels);
        std::ranges::generate(drawn, [&] { return static_cast<float>(dice.normal()); });
        return drawn;
    }();
    return numbers;
}

double tone_of(double light, const Conditions& conditions) {
    const double srgb = light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
    const double value = conditions.gamma > 0 ? std::pow(light, 1 / conditions.gamma) : srgb;
    return std::lerp(value, value * value * (3 - 2 * value), conditions.tone_contrast);
}

}  // namespace

Sensor::Sensor(Conditions conditions) : conditions_(std::move(conditions)), tone_(tone_steps) {
    for (int step = 0; step < tone_steps; ++step) {
        const double root = (step + 0.5) / steps_per_root;
        const double light = std::clamp(root * root - read_noise_light, 0.0, 1.0);
        tone_[step] = cv::saturate_cast<std::uint8_t>(255 * tone_of(light, conditions_));
    }
}

LCDQC_WIDE_VECTORS void Sensor::record(const std::array<Plane, 3>& light, cv::Point origin, Dice& dice,
                                       cv::Mat& image) const {
    // Two stretches of the table are added, so that no two tiles are ever likely to have the same noise.
    const auto noise = static_cast<float>(conditions_.noise / 2 / std::sqrt(2.0));
    std::array<std::array<int, tile_pixels>, 3> steps;
    for (std::size_t channel = 0; channel < steps.size(); ++channel) {
        const float* first = &normal_numbers()[dice.below(noise_count)];
        const float* second = &normal_numbers()[dice.below(noise_count)];
        for (int index = 0; index < tile_pixels; ++index) {
            const float lit = light[channel][index];
            const float root =
                std::sqrt((lit > 0 ? lit : 0) + read_noise_light) + noise * (first[index] + second[index]);
            const float step = root > 0 ? root * steps_per_root : 0;
            steps[channel][index] = static_cast<int>(step < tone_steps - 1 ? step : tone_steps - 1);
        }
    }
    const std::uint8_t* tone = tone_.data();
    const int width = std::min(tile_side, image.cols - origin.x);
    const int height = std::min(tile_side, image.rows - origin.y);
    for (int y = 0; y < height; ++y) {
        std::uint8_t* out = image.ptr(origin.y + y, origin.x);
        for (int index = y * tile_side; index < y * tile_side + width; ++index) {
            *out++ = tone[steps[0][index]];
            *out++ = tone[steps[1][index]];
            *out++ = tone[steps[2][index]];
        }
    }
}

void Sensor::finish(cv::Mat& image) const {
    for (const cv::Point& pixel : conditions_.hot_pixels) {
        if (pixel.inside({{}, image.size()})) {
            image.at<cv::Vec3b>(pixel) = {255, 255, 255};
        }
    }
    if (conditions_.sharpening > 0) {
        constexpr double mask_blur_px = 1.2;
        cv::Mat soft;
        cv::GaussianBlur(image, soft, {7, 7}, mask_blur_px);
        cv::addWeighted(image, 1 + conditions_.sharpening, soft, -conditions_.sharpening, 0, image);
    }
}

}  // namespace drivers::sim
