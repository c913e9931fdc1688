#include "drivers/hardware/gpio_pins.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <utility>

#include "drivers/descriptor.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "specs/support/system_message.hpp"

namespace drivers {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_chip(const fs::path& chip, const std::error_code& cause) {
    const bool forbidden = cause == std::errc::permission_denied || cause == std::errc::operation_not_permitted;
    throw specs::Error(
        tr("The GPIO chip {} cannot be used: {}. {}", chip.string(), specs::system_message(cause.value()),
           forbidden ? tr("Add this user to the group that owns it (sudo adduser $USER gpio) and log in again.")
                     : tr("Check that it is still connected, then check the station again.")));
}

/// Chip numbers change from one kernel to the next; labels do not.
fs::path find_chip(const std::vector<std::string>& wanted) {
    std::map<std::string, fs::path> by_label;
    std::optional<std::pair<fs::path, std::error_code>> unreadable;
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator("/dev", ignored)) {
        try {
            if (entry.path().filename().string().starts_with("gpiochip")) {
                by_label.emplace(gpio::describe(entry.path()).label, entry.path());
            }
        } catch (const std::system_error& error) {
            unreadable = {entry.path(), error.code()};
        }
    }
    for (const std::string& name : wanted) {
        if (by_label.contains(name)) {
            return by_label.at(name);
        }
        if (name.starts_with('/') && fs::exists(name, ignored)) {
            return name;
        }
    }
    if (unreadable) {
        refuse_chip(unreadable->first, unreadable->second);
    }
    std::vector<std::string> labels;
    for (const auto& [label, path] : by_label) {
        labels.push_back(label);
    }
    throw specs::Error(tr("There is no GPIO chip {}. {}", specs::list_or(verbatim(wanted)),
                          labels.empty()
                              ? tr("This computer has none at all; to work without a fixture, use --sim.")
                              : tr("This computer has {}; put the right one in pins.chip in the station's settings.",
                                   specs::list_and(verbatim(labels)))));
}

void require_free(const fs::path& chip, int offset, std::string_view key) {
    const gpio::ChipInfo info = gpio::describe(chip);
    if (offset >= info.line_count) {
        throw specs::Error(tr("pins.{} is line {}, but {} has only lines 0 to {}. Correct the station's settings.", key,
                              offset, info.label, info.line_count - 1));
    }
    if (const std::optional<std::string> holder = gpio::holder_of(chip, offset)) {
        throw specs::Error(tr("GPIO line {} (pins.{}) is held by {}. {}", offset, key,
                              holder->empty() ? tr("the kernel") : verbatim(*holder),
                              *holder == gpio::consumer_name
                                  ? tr("Close the other lcdqc, which has this fixture.")
                                  : tr("Stop that program or turn off that driver, or wire another line.")));
    }
}

void set_led(const std::string& name, bool on) {
    const fs::path file = fs::path("/sys/class/leds") / name / "brightness";
    const Descriptor led(file, O_WRONLY);
    if (!led.is_open() || write(led.number(), on ? "1" : "0", 1) != 1) {
        throw specs::Error(
            tr("The lamp {} cannot be switched ({}). Add its gpio-led overlay as docs/fixture.md says, or "
               "take [lamps] out of the station's settings.",
               name, specs::system_message(errno)));
    }
}

}  // namespace

template <typename Action>
auto GpioPins::with_lines(Action action) {
    const std::lock_guard lock(mutex_);
    try {
        return action();
    } catch (const std::system_error& error) {
        refuse_chip(chip_, error.code());
    }
}

GpioPins::GpioPins(PinMap map) : map_(std::move(map)), chip_(find_chip(map_.chips)) {
    with_lines([&] {
        // The Pi 5's pins are on the far side of a PCI Express link, where writes queue up and only a read waits.
        posts_writes_ = gpio::describe(chip_).label == "pinctrl-rp1";
        for (const int offset : map_.data) {
            require_free(chip_, offset, "data");
        }
        for (const auto& [line, offset] : map_.lines) {
            require_free(chip_, offset, name_of(line));
        }
        const auto take = [&](Line line) {
            if (!map_.lines.contains(line) || lines_.contains(line)) {
                return;
            }
            using enum gpio::Start;
            const bool rests_high = map_.active_low.contains(line);
            lines_[line] =
                gpio::request(chip_, {map_.lines.at(line)},
                              is_input(line) ? (rests_high ? pulled_up : pulled_down) : (rests_high ? high : low));
        };
        // Requesting a line also sets it. After a crash the lines may be at any level, so they are requested in the
        // safe power-off order.
        take(Line::e);
        take(Line::backlight);
        take(Line::side_light);
        take(Line::shifter_enable);
        data_ = map_.data.empty() ? nullptr : gpio::request(chip_, map_.data, gpio::Start::low);
        std::ranges::for_each(all_lines(), take);
    });
}

void GpioPins::set(Line line, bool level) {
    if (map_.leds.contains(line)) {
        set_led(map_.leds.at(line), level);
    } else if (has(line)) {
        with_lines([&] { lines_.at(line)->set(level != map_.active_low.contains(line) ? 1 : 0); });
    }
}

void GpioPins::flush() {
    if (posts_writes_) {
        with_lines([&] { lines_.at(Line::module_power)->get(); });
    }
}

bool GpioPins::get(Line line) {
    return with_lines([&] { return (lines_.at(line)->get() != 0) != map_.active_low.contains(line); });
}

void GpioPins::drive_data(std::uint8_t byte) {
    if (!data_) {
        return;
    }
    with_lines([&] {
        const unsigned bits = byte >> (8 - data_bits());
        if (data_driven_) {
            data_->set(bits);
        } else {
            data_->make_output(bits);
        }
        data_driven_ = true;
    });
}

void GpioPins::release_data() {
    with_lines([&] {
        data_driven_ = false;  // even if it fails part-way
        data_->make_input();
    });
}

std::uint8_t GpioPins::read_data() {
    return with_lines([&] { return data_->get() << (8 - data_bits()); });
}

bool outputs_outlast_programs(const fs::path& modules) {
    const auto persists = [&](const char* driver) {
        return std::ifstream(modules / driver / "parameters/persist_gpio_outputs").get();
    };
    return persists("pinctrl_rp1") == 'Y' || persists("pinctrl_bcm2835") == 'Y';
}

}  // namespace drivers
