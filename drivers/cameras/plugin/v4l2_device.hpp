#pragma once

#include <linux/videodev2.h>

#include <cstdint>
#include <optional>
#include <string>

#include "drivers/descriptor.hpp"
#include "specs/language/text.hpp"

namespace drivers {

/// An open V4L2 capture device and its controls.
class V4l2Device {
public:
    struct Range {
        int least;
        int most;
    };

    /// Throws specs::Error, naming the remedy, when the device is missing, forbidden or no camera.
    explicit V4l2Device(std::string path);

    int descriptor() const { return descriptor_.number(); }
    bool call(unsigned long request, void* argument) const;  ///< an ioctl; false leaves errno

    std::optional<Range> range_of(std::uint32_t control) const;  ///< empty when the camera lacks it
    int get(std::uint32_t control) const;
    /// Returns what the camera reads back, which may be rounded, limited or unchanged.
    int set(std::uint32_t control, int value) const;

    double usb_megabits() const;  ///< the speed of its USB link; zero when it has none

    [[noreturn]] void fail(const Text& what) const;
    [[noreturn]] void fail_by_errno() const;

private:
    std::string path_;
    Descriptor descriptor_;
};

/// Why a device with these capabilities cannot be used, worded to follow its name. Empty when it can.
Text why_unusable(const v4l2_capability& device);

/// The remedy for a stream that fails with this errno, to follow the camera's name.
Text stream_failure(int error);

}  // namespace drivers
