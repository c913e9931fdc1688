#include "drivers/cameras/plugin/v4l2_controls.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "specs/error.hpp"

namespace drivers {

V4l2Controls::V4l2Controls(std::string device)
    : device_(std::move(device)), descriptor_(open(device_.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC)) {
    if (descriptor_ < 0) {
        fail(errno == EACCES
                 ? "may not be used by this user. Add the user to its group (sudo adduser $USER video) and log in again"
                 : "is not there. Plug it in, or put its name from /dev/v4l/by-id/ in camera.device in the station's "
                   "settings");
    }
}

V4l2Controls::~V4l2Controls() {
    close(descriptor_);
}

std::optional<V4l2Controls::Range> V4l2Controls::range_of(std::uint32_t control) const {
    v4l2_queryctrl query{.id = control};
    if (ioctl(descriptor_, VIDIOC_QUERYCTRL, &query) != 0 || (query.flags & V4L2_CTRL_FLAG_DISABLED) != 0) {
        return std::nullopt;
    }
    return Range{query.minimum, query.maximum};
}

int V4l2Controls::get(std::uint32_t control) const {
    v4l2_control setting{.id = control};
    if (ioctl(descriptor_, VIDIOC_G_CTRL, &setting) != 0) {
        fail(fmt::format("does not answer ({}). Check its cable, and test again",
                         std::generic_category().message(errno)));
    }
    return setting.value;
}

int V4l2Controls::set(std::uint32_t control, int value) {
    v4l2_control setting{control, value};
    ioctl(descriptor_, VIDIOC_S_CTRL, &setting);  // a refusal shows in what is read back
    return get(control);
}

void V4l2Controls::fail(const std::string& what) const {
    throw specs::Error(fmt::format("The camera {} {}.", device_, what));
}

}  // namespace drivers
