#include "specs/controller.hpp"

#include <algorithm>

#include <array>
#include "specs/families.hpp"
#include "specs/support/error.hpp"

namespace specs {

std::string_view name_of(ControllerType type) {
    return family_of(type).name;
}

std::vector<ControllerType> all_controller_types() {
    std::vector<ControllerType> types(all_families().size());
    std::ranges::transform(all_families(), types.begin(), &Family::type);
    return types;
}

std::string_view name_of(Interface bus) {
    constexpr std::array<std::string_view, 5> names{"6800", "8080", "3-wire", "4-wire", "I2C"};
    return names.at(static_cast<std::size_t>(bus));
}

std::vector<Interface> all_interfaces() {
    return {Interface::m6800, Interface::i8080, Interface::three_wire, Interface::four_wire, Interface::i2c};
}

std::uint8_t Backpack::mask_of(std::string_view signal) const {
    const auto found = std::ranges::find(port, signal);
    return found == port.end() ? 0 : 1U << (found - port.begin());
}

bool Controller::two_lines() const {
    constexpr int second_line = 0x40;
    return std::ranges::any_of(line_addresses, [](int address) { return address >= second_line; });
}

int ddram_address(const Controller& controller, const Geometry& geometry, int character_column, int character_row) {
    if (!geometry.cells || controller.line_addresses.empty()) {
        throw Error(tr("The part has no character cells or no line addresses. Correct its spec."));
    }
    const int across = geometry.columns / geometry.cells->columns;
    const int characters = across * (geometry.rows / geometry.cells->rows);
    const int run = std::max(1, characters / static_cast<int>(controller.line_addresses.size()));
    const int place = character_row * across + character_column;
    return controller.line_addresses.at(place / run) + place % run;
}

const std::vector<std::string>& signal_names() {
    static const std::vector<std::string> names{"VSS", "VDD", "V0",  "RS",  "RW",  "E",   "DB0", "DB1", "DB2", "DB3",
                                                "DB4", "DB5", "DB6", "DB7", "CS1", "CS2", "CS3", "CS4", "RST", "VEE",
                                                "A",   "K",   "NC",  "CS",  "WR",  "RD",  "SCL", "SDA", "PSB", "FS"};
    return names;
}

}  // namespace specs
