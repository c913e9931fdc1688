// Naming the cause once a read-back has failed. A bad data line spoils instructions too, so a driver probes without
// relying on any: it fills a stretch of RAM with each probe byte, blind, and reads a few cells of it back.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "drivers/display.hpp"
#include "specs/language/text.hpp"
#include "specs/part.hpp"

namespace drivers {

constexpr int cells_probed = 3;  ///< more than one, or a bad RAM bit would pass for a stuck line

/// The probe bytes: a walking one, a walking zero, 0x00 and 0xFF.
std::vector<std::uint8_t> probe_bytes();

/// What one chip answered to the probes.
struct ProbeAnswers {
    std::vector<std::uint8_t> data;
    std::uint8_t status = 0;

    bool silent() const;      ///< what was written made no difference
    bool stuck_busy() const;  ///< silent, but not a floating bus
};

/// A line that never changed, or two that never differed, among the lines in `wired`.
std::optional<ControllerFault> data_line_fault(const std::vector<std::uint8_t>& answers, std::uint8_t wired);

/// For a controller that does not answer: what is usually wrong when a good module does that, the likeliest first.
std::vector<Text> usual_causes(const specs::Part& part, const ControllerFault& fault);

/// The byte that the RAM test writes to a cell. It differs from its neighbours', and is inverted in the second pass.
std::uint8_t test_byte(int cell, int pass);

ControllerFault bad_ram(const Text& place, std::uint8_t written, std::uint8_t read);

}  // namespace drivers
