#pragma once

#include <optional>
#include <utility>

#include "drivers/clock.hpp"
#include "drivers/sim/optics/glass.hpp"

namespace specs {
struct Part;
}

namespace drivers::sim {

struct StuckLine {
    int bit = 0;
    bool high = false;
};

struct BadRamBit {
    int chip = 0;
    int address = 0;  ///< KS0108: page x 64 + column. HD44780: the DDRAM address. Others: in bytes from the first dot.
    int bit = 0;
    bool high = false;
};

/// Faults of the controllers and of the board.
struct BoardFaults {
    std::optional<int> dead_chip;  ///< counted from 0 at the left; it neither answers nor drives its dots
    bool swapped_halves = false;
    bool stuck_busy = false;
    std::optional<StuckLine> stuck_line;               ///< a serial bus has one data line, so `bit` is ignored there
    std::optional<std::pair<int, int>> bridged_lines;  ///< data lines, or serial data and clock; low wins
    std::optional<BadRamBit> bad_ram_bit;
    bool open_strobe = false;  ///< E, /WR and /RD, or the serial clock
    bool other_font = false;
    bool grounded_select = false;  ///< CS1
};

/// One simulated module. Start from good_module() and plant what should be wrong.
struct Module {
    Glass glass;
    BoardFaults board;

    Duration rise_time{};  ///< of the liquid crystal, from 10 to 90 %
    Duration fall_time{};
    double flicker = 0;  ///< swing of the on dots, as a share of the on-to-off difference

    double logic_current_ma = 0;
    double backlight_current_ma = 0;
    double backlight_voltage = 0;
    double drive_voltage = 0;

    int chips = 1;
    bool present = true;  ///< false is an empty fixture
    bool upside_down = false;
    unsigned seed = 0;  ///< for its placement, its grain and what its RAM holds at power-on
};

/// A flawless module in the middle of the part's limits, with the small spread of a real lot.
Module good_module(const specs::Part& part, unsigned seed);

}  // namespace drivers::sim
