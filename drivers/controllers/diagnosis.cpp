#include "drivers/controllers/diagnosis.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace drivers {
namespace {

bool bit_of(std::uint8_t byte, int bit) {
    return ((byte >> bit) & 1) != 0;
}

}  // namespace

std::vector<std::uint8_t> probe_bytes() {
    std::vector<std::uint8_t> bytes = {0x00, 0xFF};
    for (int bit = 0; bit < 8; ++bit) {
        bytes.push_back(1 << bit);
        bytes.push_back(~(1 << bit));
    }
    return bytes;
}

bool ProbeAnswers::silent() const {
    return std::ranges::all_of(data, [&](std::uint8_t byte) { return byte == data.front(); });
}

bool ProbeAnswers::stuck_busy() const {
    constexpr int busy_bit = 7;
    return silent() && bit_of(status, busy_bit) && status != data.front();
}

std::optional<ControllerFault> data_line_fault(const std::vector<std::uint8_t>& answers, std::uint8_t wired) {
    const auto always = [&](auto holds) { return std::ranges::all_of(answers, holds); };
    const auto stuck = [&](int bit) {
        return always([&](std::uint8_t byte) { return bit_of(byte, bit) == bit_of(answers.front(), bit); });
    };
    // From DB7 down, because a fault of DB4 can drop an HD44780 into 4-bit mode, where DB0 to DB3 seem stuck too.
    for (int bit = 7; bit >= 0; --bit) {
        if (!bit_of(wired, bit)) {
            continue;
        }
        if (stuck(bit)) {
            return {{ControllerFault::Kind::data_line,
                     fmt::format("data line DB{} is stuck {}", bit, bit_of(answers.front(), bit) ? "high" : "low")}};
        }
        for (int other = bit - 1; other >= 0; --other) {
            if (bit_of(wired, other) &&
                always([&](std::uint8_t byte) { return bit_of(byte, bit) == bit_of(byte, other); })) {
                return {{ControllerFault::Kind::data_line,
                         fmt::format("data lines DB{} and DB{} are bridged", other, bit)}};
            }
        }
    }
    return std::nullopt;
}

std::uint8_t test_byte(int cell, int pass) {
    // An odd factor runs through all 256 values; the rest tells apart cells that lie a multiple of 256 apart.
    const int byte = cell * 167 + cell / 256 * 29 + 13;
    return static_cast<std::uint8_t>(pass == 0 ? byte : ~byte);
}

ControllerFault bad_ram(const std::string& place, std::uint8_t written, std::uint8_t read) {
    return {ControllerFault::Kind::bad_ram,
            fmt::format("RAM at {} reads 0x{:02X} after 0x{:02X} was written", place, read, written)};
}

}  // namespace drivers
