// Tells presses of the pedal and closings of the lid from the bouncing of their switches.
#pragma once

#include <algorithm>
#include <chrono>

namespace station::gui {

class PedalSwitch {
public:
    static constexpr std::chrono::milliseconds between_readings{20};

    /// True for the reading that begins a press. A pedal that is held, or is down from the start, gives no more.
    bool begins_press(bool down) {
        const bool begins = down && readings_up_ == readings_until_released;
        readings_up_ = down ? 0 : std::min(readings_up_ + 1, readings_until_released);
        return begins;
    }

private:
    static constexpr int readings_until_released = 5;

    int readings_up_ = 0;
};

class LidSwitch {
public:
    /// True for the reading that finds the lid closed, after it was open for long enough to change the module.
    bool ends_change_of_module(bool closed, std::chrono::steady_clock::time_point now) {
        const bool changed = closed && was_open_ && now - opened_ >= quickest_change;
        opened_ = was_open_ ? opened_ : now;
        was_open_ = !closed;
        return changed;
    }

private:
    static constexpr std::chrono::seconds quickest_change{1};

    bool was_open_ = false;
    std::chrono::steady_clock::time_point opened_;
};

}  // namespace station::gui
