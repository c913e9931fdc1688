#include "specs/controller.hpp"

#include <algorithm>

#include "specs/error.hpp"

namespace specs {

std::string_view name_of(ControllerType type) {
    switch (type) {
        case ControllerType::ks0108:
            return "KS0108";
        case ControllerType::hd44780:
            return "HD44780";
        case ControllerType::other:
            return "other";
    }
    return {};
}

std::vector<ControllerType> all_controller_types() {
    return {ControllerType::ks0108, ControllerType::hd44780, ControllerType::other};
}

bool Controller::two_lines() const {
    constexpr int second_line = 0x40;
    return std::ranges::any_of(line_addresses, [](int address) { return address >= second_line; });
}

int ddram_address(const Controller& controller, const Geometry& geometry, int character_column, int character_row) {
    if (!geometry.cells || controller.line_addresses.empty()) {
        throw Error("The part has no character cells or no line addresses. Correct its spec.");
    }
    const int across = geometry.columns / geometry.cells->columns;
    const int characters = across * (geometry.rows / geometry.cells->rows);
    const int run = std::max(1, characters / static_cast<int>(controller.line_addresses.size()));
    const int place = character_row * across + character_column;
    return controller.line_addresses.at(place / run) + place % run;
}

const std::vector<std::string>& signal_names() {
    static const std::vector<std::string> names{"VSS", "VDD", "V0",  "RS",  "RW",  "E",   "DB0", "DB1",
                                                "DB2", "DB3", "DB4", "DB5", "DB6", "DB7", "CS1", "CS2",
                                                "CS3", "CS4", "RST", "VEE", "A",   "K",   "NC"};
    return names;
}

}  // namespace specs
