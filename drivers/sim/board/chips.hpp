#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "drivers/sim/dice.hpp"
#include "drivers/sim/module.hpp"
#include "specs/part.hpp"
#include "specs/support/error.hpp"

namespace drivers::sim {

/// A driver broke a rule of the datasheet.
class Violation : public specs::Error {
public:
    explicit Violation(const std::string& rule)
        : specs::Error(tr("The simulated module was driven wrongly: {}.", rule)) {}
};

/// Checks a driver against the datasheet's timing.
class Referee {
public:
    /// Given a list, violations are added to it instead of thrown, and the access still takes effect.
    explicit Referee(std::vector<std::string>* complaints = nullptr) : complaints_(complaints) {}

    void require(bool in_time, std::string_view rule) const {
        if (!in_time && complaints_ == nullptr) {
            throw Violation(std::string(rule));
        }
        if (!in_time) {
            complaints_->emplace_back(rule);
        }
    }

    void require(Duration kept, int least_ns, std::string_view what) const {
        if (kept.count() < least_ns) {
            require(false, fmt::format("{} was {} ns, not the {} ns required", what, kept.count(), least_ns));
        }
    }

private:
    std::vector<std::string>* complaints_;
};

/// A module whose power has just come on.
struct ChipSetup {
    const specs::Part& part;
    const Module& module;
    Time powered;
    Referee referee;
};

/// One transfer, as the chips see it.
struct Strobe {
    Time time;
    bool data = false;    ///< RS
    std::string selects;  ///< "HLLL"
};

/// The controllers of one powered module. They are as slow as the datasheet allows, so that a driver that works here
/// works on any module. An access while one is busy is reported to the Referee.
class Chips {
public:
    virtual ~Chips() = default;
    virtual void set_reset(bool /*level*/, Time /*time*/) {}
    virtual void write(const Strobe& strobe, std::uint8_t byte) = 0;  ///< as the strobe ends
    virtual std::optional<std::uint8_t> begin_read(
        const Strobe& strobe) = 0;  ///< as the strobe begins; empty if none answers
    virtual void end_read(const Strobe& strobe) = 0;
    virtual bool drives(int column, int row) const = 0;
};

/// What RAM holds at power-on.
inline void fill_at_random(std::span<std::uint8_t> ram, Dice& dice) {
    for (std::uint8_t& byte : ram) {
        byte = dice.below(256);
    }
}

/// What a RAM cell holds after `byte` is written to it.
inline std::uint8_t as_stored(std::uint8_t byte, int chip, int address, const std::optional<BadRamBit>& bad) {
    if (!bad || bad->chip != chip || bad->address != address) {
        return byte;
    }
    return bad->high ? byte | (1 << bad->bit) : byte & ~(1 << bad->bit);
}

}  // namespace drivers::sim
