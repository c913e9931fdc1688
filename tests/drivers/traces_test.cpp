// The emulators against what u8g2 does to the pins. LCDQC_TRACES names the folder of its traces and their pictures.
#include <fmt/core.h>

#include <cstdlib>
#include <map>
#include <sstream>

#include "drivers/sim/board/board.hpp"
#include "specs/format/pbm.hpp"
#include "specs/format/shipped.hpp"
#include "specs/support/file.hpp"
#include "tests/support/catch.hpp"

namespace {

/// Plays a value change dump whose times are in nanoseconds.
void play_trace(const std::string& dump, const specs::Part& part, drivers::sim::Board& board) {
    using drivers::Line;
    const bool has_three_wires = part.controller.bus == specs::Interface::three_wire;
    const std::map<std::string, Line> lines{{"E", Line::e},       {"SCL", Line::e},
                                            {"SCLK", Line::e},    {"SI", Line::rw},
                                            {"SID", Line::rw},    {"WR", Line::rw},
                                            {"RS", Line::rs},     {"A0", Line::rs},
                                            {"CD", Line::rs},     {"CS1", Line::cs1},
                                            {"CS2", Line::cs2},   {"CE", Line::cs1},
                                            {"RST", Line::reset}, {"CS", has_three_wires ? Line::rs : Line::cs1}};
    const drivers::Time start{std::chrono::hours(1)};
    drivers::Time time = start - std::chrono::seconds(1);
    std::uint8_t data = 0;
    board.drive_data(data, time);
    board.set(Line::module_power, true, time);
    if (part.controller.bus == specs::Interface::i8080) {
        board.set(Line::cs1, true, time);
        board.set(Line::e, true, time);  // /RD is tied high
    }
    std::map<std::string, std::string> names;
    std::istringstream words(dump);
    for (std::string word; words >> word && word != "$enddefinitions";) {
        if (std::string code; word == "$var") {
            words >> word >> word >> code;
            words >> names[code];
        }
    }
    for (std::string word; words >> word;) {
        if (word[0] == '#') {
            time = start + drivers::Duration(std::stoll(word.substr(1)));
        } else if (word[0] == '$') {
            continue;
        } else if (const std::string& name = names.at(word.substr(1)); name.starts_with("DB")) {
            const int mask = 1 << (name[2] - '0');
            data = word[0] == '1' ? data | mask : data & ~mask;
            board.drive_data(data, time);
        } else {
            board.set(lines.at(name), word[0] == '1', time);
        }
    }
}

}  // namespace

TEST_CASE("each of u8g2's traces gives its picture", "[.traces]") {
    const char* folder = std::getenv("LCDQC_TRACES");
    REQUIRE(folder != nullptr);
    const std::map<std::string, std::string> parts{{"ks0108-128x64", "KS0108-12864"},
                                                   {"st7920-parallel-128x64", "ST7920-12864"},
                                                   {"st7920-serial-128x64", "ST7920-12864-SERIAL"},
                                                   {"st7565-nhd-c12864", "ST7565-12864"},
                                                   {"st7565-erc12864", "ST7565-12864"},
                                                   {"t6963-240x128", "T6963C-240128"}};
    for (const auto& [name, number] : parts) {
        CAPTURE(name);
        specs::Part part = specs::shipped_part("GENERIC-" + number);
        if (name == "st7565-erc12864") {
            part.controller.mirror_x = false;
            part.controller.mirror_y = true;
            part.controller.column_offset = 0;
            part.controller.contrast = {7, 7, 0x18};
        }
        std::vector<std::string> complaints;
        drivers::sim::Board board(part, drivers::sim::good_module(part, 1), false, drivers::sim::Referee(&complaints));
        const std::filesystem::path trace = std::filesystem::path(folder) / name;
        play_trace(specs::read_file(trace.string() + ".vcd", 16 * specs::mebibyte), part, board);
        CHECK((board.driven().dots == specs::read_pbm(trace.string() + ".pbm", part.geometry).dots));
        std::map<std::string, int> counts;
        for (const std::string& complaint : complaints) {
            ++counts[complaint];
        }
        for (const auto& [complaint, count] : counts) {
            fmt::print("{}: {} ({} times)\n", name, complaint, count);
        }
    }
}
