#include "drivers/pins.hpp"

namespace drivers {
namespace {

constexpr std::array<std::string_view, line_count> names = {"rs",
                                                            "rw",
                                                            "e",
                                                            "reset",
                                                            "cs1",
                                                            "cs2",
                                                            "cs3",
                                                            "cs4",
                                                            "shifter_direction",
                                                            "shifter_enable",
                                                            "module_power",
                                                            "backlight",
                                                            "side_light",
                                                            "pass_lamp",
                                                            "fail_lamp",
                                                            "lid",
                                                            "start"};
static_assert(!names.back().empty());

}  // namespace

std::string_view name_of(Line line) {
    return names.at(static_cast<std::size_t>(line));
}

std::optional<Line> line_named(std::string_view name) {
    for (const Line line : all_lines()) {
        if (name_of(line) == name) {
            return line;
        }
    }
    return std::nullopt;
}

std::vector<Line> all_lines() {
    std::vector<Line> lines;
    for (std::size_t index = 0; index < names.size(); ++index) {
        lines.push_back(static_cast<Line>(index));
    }
    return lines;
}

}  // namespace drivers
