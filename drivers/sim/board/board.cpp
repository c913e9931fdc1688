#include "drivers/sim/board/board.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace drivers::sim {
namespace {

constexpr std::uint8_t pulled_down = 0;  // what a bus reads that nobody drives

std::unique_ptr<Chips> chips_for(const specs::Part& part, const Module& module, Time powered) {
    switch (part.controller.type) {
        case specs::ControllerType::ks0108:
            return ks0108_chips(part, module, powered);
        case specs::ControllerType::hd44780:
            return hd44780_chips(part, module, powered);
        case specs::ControllerType::other:
            break;
    }
    throw specs::Error(fmt::format("The simulator lacks the controller of {}.", part.number));
}

void require(Duration kept, int least_ns, const char* what) {
    if (kept.count() < least_ns) {
        throw Violation(fmt::format("{} was {} ns, not the {} ns required", what, kept.count(), least_ns));
    }
}

}  // namespace

Board::Board(specs::Part part, Module module, bool has_shifter)
    : part_(std::move(part)), module_(std::move(module)), has_shifter_(has_shifter) {}

void Board::set(Line line, bool level, Time time) {
    if (std::exchange(levels_[static_cast<std::size_t>(line)], level) == level) {
        return;
    }
    if (line == Line::module_power) {
        switch_power(level, time);
    } else if (line == Line::shifter_direction && level_of(Line::shifter_enable)) {
        throw Violation("the level shifter was turned round while it was enabled");
    } else if (line == Line::shifter_enable) {
        data_changed_ = time;
    } else if (chips_ && line == Line::e && level) {
        raise_e(time);
    } else if (chips_ && line == Line::e) {
        lower_e(time);
    } else if (chips_ && line == Line::reset) {
        last_change_ = time;
        chips_->set_reset(level, time);
    } else if (chips_ && goes_to_module(line)) {
        address_changed_ = time;
        if (level_of(Line::e)) {
            throw Violation(fmt::format("{} changed while E was high", name_of(line)));
        }
        require(time - fell_, part_.timing.address_hold_ns, "the address hold time");
    }
    check_drivers();
}

void Board::switch_power(bool on, Time time) {
    chips_ = on && module_.present ? chips_for(part_, module_, time) : nullptr;
    module_data_.reset();
    last_change_ = time;
    if (!signals_are_low()) {
        throw Violation("the power was switched while a signal was high");
    }
}

void Board::raise_e(Time time) {
    const Time rose_before = std::exchange(rose_, time);
    require(time - rose_before, part_.timing.cycle_ns, "the E cycle");
    require(time - fell_, part_.timing.e_low_ns, "E low");
    require(time - address_changed_, part_.timing.address_setup_ns, "the address set-up time");
    if (level_of(Line::rw)) {
        module_data_ = chips_->begin_read(strobe_at(time));
    }
}

void Board::lower_e(Time time) {
    fell_ = time;
    module_data_.reset();
    require(time - rose_, part_.timing.e_high_ns, "E high");
    const bool writing = !level_of(Line::rw);
    if (writing) {
        if (!data_at_module()) {
            throw Violation("a write was strobed while nothing drove the data bus");
        }
        require(time - data_changed_, part_.timing.data_setup_ns, "the data set-up time");
        last_change_ = time;
    }
    try {
        if (writing) {
            chips_->write(strobe_at(time), through_faults(*data_at_module()));
        } else {
            chips_->end_read(strobe_at(time));
        }
    } catch (const Violation&) {
        // A bad data line hides the busy flag and changes instructions, so the driver is not to blame.
        if (!module_.board.stuck_line && !module_.board.bridged_lines) {
            throw;
        }
    }
}

void Board::drive_data(std::uint8_t byte, Time time) {
    change_data(byte, time);
}

void Board::release_data(Time time) {
    change_data(std::nullopt, time);
}

void Board::change_data(std::optional<std::uint8_t> byte, Time time) {
    if (std::exchange(computer_data_, byte) == byte) {
        return;
    }
    data_changed_ = time;
    if (chips_ && !level_of(Line::e)) {
        require(time - fell_, part_.timing.data_hold_ns, "the data hold time");
    }
    check_drivers();
}

std::uint8_t Board::read_data(Time time) const {
    if (computer_data_ || !level_of(Line::e) ||
        (has_shifter_ && (!level_of(Line::shifter_enable) || level_of(Line::shifter_direction)))) {
        throw Violation("the data bus was read while the module could not drive it");
    }
    require(time - rose_, part_.timing.read_delay_ns, "the wait for read data");
    return through_faults(module_data_.value_or(pulled_down));
}

void Board::check_drivers() const {
    if (has_shifter_ && level_of(Line::shifter_enable) && !level_of(Line::shifter_direction) && computer_data_) {
        throw Violation("the level shifter and the computer both drove the data bus");
    }
    const bool driven_inwards =
        has_shifter_ ? level_of(Line::shifter_enable) && level_of(Line::shifter_direction) : computer_data_.has_value();
    if (driven_inwards && module_data_) {
        throw Violation("the module and the fixture both drove the data bus");
    }
    if (!level_of(Line::module_power) && !signals_are_low()) {
        throw Violation("a signal was high while the module had no power");
    }
}

std::optional<std::uint8_t> Board::data_at_module() const {
    const bool connected = !has_shifter_ || (level_of(Line::shifter_enable) && level_of(Line::shifter_direction));
    return connected ? computer_data_ : std::nullopt;
}

bool Board::signals_are_low() const {
    const auto end = levels_.begin() + static_cast<std::ptrdiff_t>(select_lines.back()) + 1;
    return std::find(levels_.begin(), end, true) == end && data_at_module().value_or(0) == 0;
}

bool Board::is_safe() const {
    return signals_are_low() && !level_of(Line::module_power) && !level_of(Line::backlight) &&
           !level_of(Line::side_light);
}

std::uint8_t Board::through_faults(std::uint8_t byte) const {
    if (const auto& bridged = module_.board.bridged_lines) {
        const int both = (1 << bridged->first) | (1 << bridged->second);
        byte = (byte & both) == both ? byte : byte & ~both;
    }
    if (const auto& stuck = module_.board.stuck_line) {
        byte = stuck->high ? byte | (1 << stuck->bit) : byte & ~(1 << stuck->bit);
    }
    return byte;
}

Strobe Board::strobe_at(Time time) const {
    Strobe strobe{time, level_of(Line::rs), {}};
    for (const Line line : select_lines) {
        strobe.selects += level_of(line) ? 'H' : 'L';
    }
    return strobe;
}

specs::Pattern Board::driven() const {
    const int columns = part_.geometry.columns;
    const int rows = part_.geometry.rows;
    specs::Pattern pattern{"driven", columns, rows,
                           std::vector<std::uint8_t>(static_cast<std::size_t>(columns) * rows)};
    const int moved = module_.board.swapped_halves ? columns / 2 : 0;
    for (int row = 0; row < rows && chips_; ++row) {
        for (int column = 0; column < columns; ++column) {
            pattern.dots[row * columns + column] = chips_->drives((column + moved) % columns, row) ? 1 : 0;
        }
    }
    return pattern;
}

}  // namespace drivers::sim
