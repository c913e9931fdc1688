#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "specs/geometry.hpp"

namespace specs {

/// A family of chips with one instruction set.
enum class ControllerType {
    ks0108,
    hd44780,
    other,  ///< the fixture cannot drive it, so its modules are inspected by eye or from files
};

std::string_view name_of(ControllerType type);
std::vector<ControllerType> all_controller_types();

struct Controller {
    ControllerType type = ControllerType::ks0108;
    std::string chip;  ///< as the datasheet names it: "SBN0064G"
    int bus_bits = 8;  ///< 8, or 4 on an HD44780

    /// KS0108: the levels of CS1, CS2, ... that select each 64 x 64 chip, left to right and then down: {"HL", "LH"}.
    std::vector<std::string> selects;
    std::string idle;  ///< KS0108: the levels that select no chip: "LL"

    /// HD44780: the DDRAM address of each equal run of characters, in reading order. A 16x2 has {0x00, 0x40}, and so
    /// has a 16x1 that is wired as 8x2.
    std::vector<int> line_addresses;

    bool can_be_driven() const { return type != ControllerType::other; }
    bool two_lines() const;  ///< whether an HD44780 needs its two-line mode
    bool operator==(const Controller&) const = default;
};

/// Where an HD44780 keeps the character at that place, counted in characters from 0.
int ddram_address(const Controller& controller, const Geometry& geometry, int character_column, int character_row);

/// The least times that the bus must keep, but for `read_delay_ns`, the most that the module takes.
struct BusTiming {
    int cycle_ns = 1200;
    int e_high_ns = 450;
    int e_low_ns = 450;
    int address_setup_ns = 140;  ///< RS, R/W and the selects, before E rises
    int address_hold_ns = 10;    ///< after E falls
    int data_setup_ns = 200;     ///< before E falls
    int data_hold_ns = 10;
    int read_delay_ns = 360;  ///< from E rising to valid data
    bool operator==(const BusTiming&) const = default;
};

/// What a pinout may hold: VSS, VDD, V0, RS, RW, E, DB0 to DB7, CS1 to CS4, RST, VEE, A, K and NC.
const std::vector<std::string>& signal_names();

}  // namespace specs
