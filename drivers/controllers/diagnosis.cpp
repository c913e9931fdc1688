#include "drivers/controllers/diagnosis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include "specs/families.hpp"
#include "specs/support/strings.hpp"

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
            return {{ControllerFault::Kind::data_line, bit_of(answers.front(), bit)
                                                           ? tr("data line DB{} is stuck high", bit)
                                                           : tr("data line DB{} is stuck low", bit)}};
        }
        for (int other = bit - 1; other >= 0; --other) {
            if (bit_of(wired, other) &&
                always([&](std::uint8_t byte) { return bit_of(byte, bit) == bit_of(byte, other); })) {
                return {{ControllerFault::Kind::data_line, tr("data lines DB{} and DB{} are bridged", other, bit)}};
            }
        }
    }
    return std::nullopt;
}

std::vector<Text> usual_causes(const specs::Part& part, const ControllerFault& fault) {
    using Kind = ControllerFault::Kind;
    if (fault.kind == Kind::data_line || fault.kind == Kind::bad_ram) {
        return {};
    }
    std::vector<Text> causes{tr("The module may not be seated, or a spring pin may not touch.")};
    if (!part.controller.selects.empty()) {
        const Text selects = specs::list_and(verbatim(part.controller.selects));
        causes.push_back(
            tr("The selects may have the other polarity. The spec has {}; some modules are selected by a low level.",
               part.assumed.contains("controller.selects") ? tr("{}, which is assumed", selects) : selects));
    }
    const specs::Family& family = specs::family_of(part.controller.type);
    causes.insert(causes.end(), family.usual_causes.begin(), family.usual_causes.end());
    if (family.needs_reset) {
        causes.push_back(tr("RST may be held low, or may not reach 0.7 VDD."));
    }
    if (part.controller.bus == specs::Interface::i2c) {
        causes.push_back(tr(
            "The backpack may have another address than 0x{:02X}, such as 0x27 or 0x3F, or other signals on its port.",
            part.controller.backpack.address));
    }
    if (fault.kind != Kind::dead_chip) {
        causes.push_back(tr("VDD and VSS may be exchanged: some makers put VDD on pin 1."));
    }
    if (fault.kind != Kind::dead_chip &&
        (part.controller.is_parallel() || part.controller.bus == specs::Interface::i2c)) {
        causes.push_back(tr("R/W may be tied to ground, or the level shifter may not turn round."));
    }
    return causes;
}

std::uint8_t test_byte(int cell, int pass) {
    // An odd factor runs through all 256 values; the rest tells apart cells that lie a multiple of 256 apart.
    const int byte = cell * 167 + cell / 256 * 29 + 13;
    return static_cast<std::uint8_t>(pass == 0 ? byte : ~byte);
}

ControllerFault bad_ram(const Text& place, std::uint8_t written, std::uint8_t read) {
    return {ControllerFault::Kind::bad_ram,
            tr("RAM at {} reads 0x{:02X} after 0x{:02X} was written", place, read, written)};
}

}  // namespace drivers
