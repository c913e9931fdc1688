#include "drivers/cameras/plugin/v4l2_device.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>

#include <fstream>
#include <system_error>

#include "specs/support/error.hpp"
#include "specs/support/system_message.hpp"

namespace drivers {

Text why_unusable(const v4l2_capability& device) {
    const std::string driver(reinterpret_cast<const char*>(device.driver));
    const std::uint32_t can =
        (device.capabilities & V4L2_CAP_DEVICE_CAPS) != 0 ? device.device_caps : device.capabilities;
    // These give pictures only once libcamera has set up the sensor and the image processor around them.
    if (driver == "rp1-cfe" || driver == "pispbe" || (can & V4L2_CAP_IO_MC) != 0) {
        return tr(
            "is a camera on the board's own connector, which works only through libcamera. Use camera.type = "
            "\"gstreamer\" with the recipe in docs/cameras.md");
    }
    if ((can & V4L2_CAP_VIDEO_CAPTURE) == 0 || (can & V4L2_CAP_STREAMING) == 0) {
        return tr("cannot be opened for pictures. Check that it is a capture device (index0 in /dev/v4l/by-id/)");
    }
    return "";
}

Text stream_failure(int error) {
    if (error == ENOSPC) {
        return tr(
            "needs more USB bandwidth than its port has left. Give it a USB 3 port of its own, or lower "
            "camera.frame_rate, or use the format MJPG");
    }
    if (error == EBUSY) {
        return tr("cannot be opened. Close any other program that uses it");
    }
    return tr("does not answer ({}). Check its cable, and test again", specs::system_message(error));
}

V4l2Device::V4l2Device(std::string path) : path_(std::move(path)), descriptor_(path_, O_RDWR | O_NONBLOCK) {
    if (!descriptor_.is_open()) {
        fail(
            errno == EACCES
                ? tr("may not be used by this user. Add the user to its group (sudo adduser $USER video) and log in "
                     "again")
                : tr("is not there. Plug it in, or put its name from /dev/v4l/by-id/ in camera.device in the station's "
                     "settings"));
    }
    v4l2_capability device{};
    call(VIDIOC_QUERYCAP, &device);  // if this fails, the device is left with no capabilities
    if (const Text why = why_unusable(device); !why.empty()) {
        fail(why);
    }
}

bool V4l2Device::call(unsigned long request, void* argument) const {
    int result = 0;
    do {
        result = ioctl(descriptor(), request, argument);
    } while (result != 0 && errno == EINTR);
    return result == 0;
}

std::optional<V4l2Device::Range> V4l2Device::range_of(std::uint32_t control) const {
    v4l2_queryctrl query{.id = control};
    if (!call(VIDIOC_QUERYCTRL, &query) || (query.flags & V4L2_CTRL_FLAG_DISABLED) != 0) {
        return std::nullopt;
    }
    return Range{query.minimum, query.maximum};
}

int V4l2Device::get(std::uint32_t control) const {
    v4l2_control setting{.id = control};
    if (!call(VIDIOC_G_CTRL, &setting)) {
        fail_by_errno();
    }
    return setting.value;
}

int V4l2Device::set(std::uint32_t control, int value) const {
    v4l2_control setting{control, value};
    call(VIDIOC_S_CTRL, &setting);  // a refusal shows in what is read back
    return get(control);
}

double V4l2Device::usb_megabits() const {
    std::error_code ignored;
    const std::filesystem::path node = std::filesystem::canonical(path_, ignored).filename();
    double megabits = 0;
    std::ifstream("/sys/class/video4linux" / node / "device/../speed") >> megabits;
    return megabits;
}

void V4l2Device::fail(const Text& what) const {
    throw specs::Error(tr("The camera {} {}.", path_, what));
}

void V4l2Device::fail_by_errno() const {
    fail(stream_failure(errno));
}

}  // namespace drivers
