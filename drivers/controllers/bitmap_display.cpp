#include "drivers/controllers/bitmap_display.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "drivers/controllers/diagnosis.hpp"

namespace drivers {

void BitmapDisplay::fill(const std::function<std::uint8_t(int, int)>& byte_at) {
    Bytes bytes(layout_.bytes);
    for (int line = 0; line < layout_.lines; ++line) {
        for (int place = 0; place < layout_.bytes; ++place) {
            bytes[place] = byte_at(line, place);
        }
        write_line(line, bytes);
    }
}

void BitmapDisplay::draw(const specs::Pattern& pattern) {
    fill([&](int line, int place) { return byte_of(pattern, line, place); });
    try_select();
}

void BitmapDisplay::write_unselected(Register target, std::uint8_t byte) {
    constexpr Duration longest_instruction = std::chrono::microseconds(30);
    bus_.select("H");
    bus_.wait_after_strobe(longest_instruction);
    bus_.write(target, byte);
    bus_.wait_after_strobe(longest_instruction);
    bus_.select("L");
}

std::optional<ControllerFault> BitmapDisplay::check_status_and_ram() {
    set_visible(false);  // so that the test data does not linger in the slow liquid crystal
    for (const int pass : {0, 1}) {
        const auto written = [&](int line, int place) { return test_byte(line * layout_.bytes + place, pass); };
        fill(written);  // write all before reading any, to find lines that share an address
        for (int line = 0; line < layout_.lines; ++line) {
            const Bytes read = read_line(line, layout_.bytes);
            for (int place = 0; place < layout_.bytes; ++place) {
                if (read[place] != written(line, place)) {
                    return bad_ram(layout_.place.with(line, place), written(line, place), read[place]);
                }
            }
        }
    }
    clear();
    set_visible(true);
    return std::nullopt;
}

std::optional<ControllerFault> BitmapDisplay::diagnose() {
    using Kind = ControllerFault::Kind;
    ProbeAnswers answers;
    bool stores_all = true;
    for (const std::uint8_t byte : probe_bytes()) {
        fill([byte](int, int) { return byte; });
        const Bytes read = read_line(0, 2 * cells_probed);
        answers.data.insert(answers.data.end(), read.begin(), read.end());
        stores_all = stores_all && std::ranges::count(read, byte) >= cells_probed;
    }
    if (stores_all) {
        return std::nullopt;
    }
    const ControllerFault unnamed{
        Kind::bad_status, tr("the controller does not store what it is sent; a data line may be stuck or bridged")};
    if (!answers.silent()) {
        return data_line_fault(answers.data, 0xFF).value_or(unnamed);
    }
    // A bad line can spoil every instruction, and then only the status tells a chip from an empty nest.
    const std::uint8_t status = read_status();
    if (status == answers.data.front()) {
        return {{Kind::no_answer, tr("no controller answers")}};
    }
    return is_busy(status) ? ControllerFault{Kind::stuck_busy, tr("the controller stays busy")} : unnamed;
}

}  // namespace drivers
