#pragma once

#include <optional>

#include "drivers/pins.hpp"

namespace drivers {

/// Switches the direction of the data lines and their level shifter, in an order in which two outputs never drive one
/// line.
class DataLines {
public:
    explicit DataLines(Pins& pins) : pins_(pins) {}

    /// Makes the data lines outputs, starting low.
    void face_module() { turn(false); }
    void face_computer() { turn(true); }

private:
    void turn(bool to_read) {
        if (reading_ == to_read) {
            return;
        }
        pins_.set(Line::shifter_enable, false);
        if (to_read) {
            pins_.release_data();
            pins_.set(Line::shifter_direction, false);
        } else {
            pins_.set(Line::shifter_direction, true);
            pins_.drive_data(0);
        }
        pins_.set(Line::shifter_enable, true);
        reading_ = to_read;
    }

    Pins& pins_;
    std::optional<bool> reading_;  ///< empty until the shifter is first enabled
};

}  // namespace drivers
