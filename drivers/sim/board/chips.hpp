#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "drivers/sim/module.hpp"
#include "specs/error.hpp"

namespace drivers::sim {

/// A driver broke a rule of the datasheet.
class Violation : public specs::Error {
public:
    explicit Violation(const std::string& rule)
        : specs::Error("The simulated module was driven wrongly: " + rule + ".") {}
};

/// One pulse of E, as the chips see it.
struct Strobe {
    Time time;
    bool data = false;    ///< RS
    std::string selects;  ///< "HLLL"
};

/// The controllers of one powered module. They are as slow as the datasheet allows, so that a driver that works here
/// works on any module. An access while one is busy is lost and throws Violation.
class Chips {
public:
    virtual ~Chips() = default;
    virtual void set_reset(bool /*level*/, Time /*time*/) {}
    virtual void write(const Strobe& strobe, std::uint8_t byte) = 0;           ///< as E falls
    virtual std::optional<std::uint8_t> begin_read(const Strobe& strobe) = 0;  ///< as E rises; empty if none answers
    virtual void end_read(const Strobe& strobe) = 0;
    virtual bool drives(int column, int row) const = 0;
};

std::unique_ptr<Chips> ks0108_chips(const specs::Part& part, const Module& module, Time powered);
std::unique_ptr<Chips> hd44780_chips(const specs::Part& part, const Module& module, Time powered);

/// What a RAM cell holds after `byte` is written to it.
inline std::uint8_t as_stored(std::uint8_t byte, int chip, int address, const std::optional<BadRamBit>& bad) {
    if (!bad || bad->chip != chip || bad->address != address) {
        return byte;
    }
    return bad->high ? byte | (1 << bad->bit) : byte & ~(1 << bad->bit);
}

}  // namespace drivers::sim
