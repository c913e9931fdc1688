#include "tests/hardware/test_machine.hpp"

#include <fcntl.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "specs/support/file.hpp"

namespace tests {

std::string example_settings(const Changes& changes) {
    std::string text = specs::read_file("station/install/station.toml", specs::mebibyte);
    text.erase(text.find("[meters."));
    Changes all = {{"width = 3840", "width = 320"},
                   {"height = 2160", "height = 180"},
                   {"white_balance_k = 5000", ""},
                   {"# exposure_ms", "exposure_ms"},
                   {"settle_limit_ms = 3000", "settle_limit_ms = 600"},
                   {"# frame_rate = 15", "frame_rate = 25"}};
    all.insert(all.end(), changes.begin(), changes.end());
    for (const auto& [from, to] : all) {
        text.replace(text.find(from), from.size(), to);  // throws when it is not there
    }
    return text;
}

drivers::Wiring wiring_in(const std::string& settings) {
    return station::read_settings(settings, "station.toml").wiring.value();
}

void set_vivid(const std::string& control, int value) {
    const int camera = open("/dev/video0", O_RDWR | O_CLOEXEC);
    bool done = false;
    for (v4l2_queryctrl query{.id = V4L2_CTRL_FLAG_NEXT_CTRL}; !done && ioctl(camera, VIDIOC_QUERYCTRL, &query) == 0;
         query.id |= V4L2_CTRL_FLAG_NEXT_CTRL) {
        v4l2_control setting{query.id, value};
        done = control == reinterpret_cast<const char*>(query.name) && ioctl(camera, VIDIOC_S_CTRL, &setting) == 0;
    }
    close(camera);
    if (!done) {
        throw std::runtime_error("vivid did not take " + control);
    }
}

}  // namespace tests
