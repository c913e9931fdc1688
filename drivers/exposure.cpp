#include "drivers/exposure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "specs/part.hpp"
#include "specs/support/error.hpp"

namespace drivers {
namespace {

// As shares of the largest pixel value. The room above is for white spots and for brighter modules of the same part.
constexpr double aim = 0.79;
constexpr double close_enough = 0.04;

constexpr double darkest_usable = 0.4;

constexpr std::chrono::milliseconds settling(700);  // slow glass in a cold room
constexpr int most_tries = 12;

}  // namespace

double highlight_level(const cv::Mat& image) {
    constexpr double ignored_share = 0.005;  // specks, hot pixels and glints
    cv::Mat values;
    image.clone().reshape(1).convertTo(values, CV_8U, image.depth() == CV_16U ? 1.0 / 257 : 1);
    std::array<double, 256> counts{};
    for (const std::uint8_t value : cv::Mat1b(values)) {
        ++counts[value];
    }
    int level = 255;
    for (double above = counts[level]; level > 0 && above < ignored_share * static_cast<double>(image.total());) {
        above += counts[--level];
    }
    return level / 255.0;
}

Duration find_exposure(Bench& bench, Display& display, const specs::Part& part) {
    display.show(
        *specs::standard_pattern(part.display.polarity == specs::Polarity::positive ? "off" : "on", part.geometry));
    bench.clock().wait(settling);

    Camera& camera = bench.camera();
    double level = 0;
    for (int attempt = 1;; ++attempt) {
        level = highlight_level(camera.capture(bench.clock().now()).preview);
        const CameraState state = camera.state();
        if (std::abs(level - aim) <= close_enough || attempt == most_tries) {
            break;
        }
        // The exponent lies between a linear camera's 1 and sRGB's 2.2, and converges for both.
        const double factor = level >= clipped_level ? 0.4 : std::min(8.0, std::pow(aim / std::max(level, 0.01), 1.5));
        camera.set_exposure(std::clamp(from_milliseconds(factor * milliseconds_in(state.exposure)),
                                       state.shortest_exposure, state.longest_exposure));
        if (camera.state().exposure == state.exposure) {
            break;
        }
    }
    const Duration exposure = camera.state().exposure;
    if (level >= clipped_level || level < darkest_usable) {
        throw specs::Error(level >= clipped_level
                               ? tr("No exposure suits {}: at {:g} ms the picture is still too bright. Close the "
                                    "lens's aperture, or lower the camera's gain.",
                                    part.number, milliseconds_in(exposure))
                               : tr("No exposure suits {}: at {:g} ms the picture is still too dark. Check that a good "
                                    "module is in the fixture and lit, then open the lens's aperture or lower the "
                                    "frame rate. A Y16 camera may need camera.bits.",
                                    part.number, milliseconds_in(exposure)));
    }
    return exposure;
}

}  // namespace drivers
