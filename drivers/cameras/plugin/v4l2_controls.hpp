#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace drivers {

/// A V4L2 device's controls. They are reached directly, since OpenCV knows neither their ranges nor automatic gain.
class V4l2Controls {
public:
    struct Range {
        int least;
        int most;
    };

    /// Throws specs::Error, naming the remedy, when the device is missing or forbidden.
    explicit V4l2Controls(std::string device);
    ~V4l2Controls();
    V4l2Controls(const V4l2Controls&) = delete;
    V4l2Controls& operator=(const V4l2Controls&) = delete;

    std::optional<Range> range_of(std::uint32_t control) const;  ///< empty when the camera lacks it
    int get(std::uint32_t control) const;

    /// Returns what the camera reads back, which may be rounded, limited or unchanged.
    int set(std::uint32_t control, int value);

    [[noreturn]] void fail(const std::string& what) const;

private:
    std::string device_;
    int descriptor_;
};

}  // namespace drivers
