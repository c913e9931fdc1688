#pragma once

#include "drivers/pins.hpp"
#include "drivers/sim/board/chips.hpp"
#include "specs/part.hpp"

namespace drivers::sim {

/// A module and the fixture's level shifter, emulated at the computer's pins. Every change comes with its time.
/// One that breaks a rule of timing, of power order or of who drives the bus takes effect and then throws Violation.
class Board {
public:
    Board(specs::Part part, Module module, bool has_shifter);

    void set(Line line, bool level, Time time);
    void drive_data(std::uint8_t byte, Time time);
    void release_data(Time time);
    std::uint8_t read_data(Time time) const;

    bool level_of(Line line) const { return levels_[static_cast<std::size_t>(line)]; }
    bool is_safe() const;  ///< power and backlight are off and every line to the module is low

    specs::Pattern driven() const;
    Time last_change() const { return last_change_; }  ///< of anything that may have changed driven()

private:
    void switch_power(bool on, Time time);
    void raise_e(Time time);
    void lower_e(Time time);
    void change_data(std::optional<std::uint8_t> byte, Time time);
    void check_drivers() const;
    bool signals_are_low() const;
    std::optional<std::uint8_t> data_at_module() const;  ///< empty when the computer's byte does not reach it
    std::uint8_t through_faults(std::uint8_t byte) const;
    Strobe strobe_at(Time time) const;

    specs::Part part_;
    Module module_;
    bool has_shifter_;
    std::unique_ptr<Chips> chips_;  ///< while a module is powered

    std::array<bool, line_count> levels_{};
    std::optional<std::uint8_t> computer_data_;
    std::optional<std::uint8_t> module_data_;
    Time rose_;
    Time fell_;
    Time address_changed_;
    Time data_changed_;
    Time last_change_;
};

}  // namespace drivers::sim
