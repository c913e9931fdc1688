#include "specs/families.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "specs/support/strings.hpp"

namespace specs {

const std::vector<Family>& all_families() {
    using enum Interface;
    static const std::vector<Family> families{
        {.type = ControllerType::ks0108,
         .name = "KS0108",
         .chips = {"KS0108", "S6B0108", "HD61202", "SBN0064", "NT7108", "AIP31108"},
         .buses = {m6800},
         .needs_reset = true,
         .keys = {"selects", "idle"},
         .usual_part = "GENERIC-KS0108-12864",
         .advice =
             tr("One letter for each of CS1, CS2, …, left chip first. Active high: HL, LH and LL. Active low: LH, "
                "HL and HH."),
         .usual_causes = {tr(
             "It may be an ST7920, which looks the same but has PSB and NC on pins 15 and 16, and can be "
             "harmed here.")}},
        {.type = ControllerType::hd44780,
         .name = "HD44780",
         .chips = {"HD44780", "ST7066", "KS0066", "S6A0069", "SPLC780", "AIP31066"},
         .buses = {m6800, i2c},
         .has_characters = true,
         .keys = {"bus_bits", "line_addresses"},
         .usual_part = "GENERIC-1602-BLUE",
         .advice = tr("One address for each line, in hexadecimal. A 16 x 1 that is wired as 8 x 2 has 0x00, 0x40.")},
        {.type = ControllerType::st7920,
         .name = "ST7920",
         .chips = {"ST7920", "AIP31020"},
         .buses = {m6800, three_wire},
         .sizes = {{256, 32}, {128, 64}},
         .usual_part = "GENERIC-ST7920-12864",
         .advice = tr("The nest ties PSB to VDD for the 6800 bus, and to VSS for three wires."),
         .usual_causes = {tr(
             "PSB may be at the wrong level, or tied on the module: high is parallel, and low is serial.")}},
        {.type = ControllerType::st7565,
         .name = "ST7565",
         .chips = {"ST7565", "ST7567", "UC1701", "SPLC501", "NT7534"},
         .buses = {four_wire, m6800, i8080},
         .sizes = {{132, 64}},
         .needs_reset = true,
         .has_one_select = true,
         .keys = {"column_offset", "mirror_x", "mirror_y", "bias", "regulator_ratio", "contrast", "start_up"},
         .usual_part = "GENERIC-ST7565-12864",
         .advice = tr("Take these from the maker's example code: A1 is mirror x, C8 mirror y, A2 a bias of 1/9, 25 a "
                      "ratio of 5, and the byte after 81 the contrast. ST7567 and UC1701 are of this type too."),
         .usual_causes = {tr("The spec's bias, regulator ratio or contrast may not suit this glass.")}},
        {.type = ControllerType::t6963c,
         .name = "T6963C",
         .chips = {"T6963", "RA6963", "SAP1024", "UCI6963"},
         .buses = {i8080},
         .sizes = {{256, 128}},
         .needs_reset = true,
         .has_one_select = true,
         .keys = {"dots_per_byte"},
         .usual_part = "GENERIC-T6963C-240128",
         .advice = tr("A byte has 8 dots when the nest ties FS to VSS, and 6 when it ties it to VDD."),
         .usual_causes = {tr("/WR and /RD may be exchanged, or V0 may not be negative enough.")}},
        {.type = ControllerType::other,
         .name = "other",
         .advice = tr("The fixture cannot drive this part, so it needs no pins. Its lots are inspected by eye.")},
    };
    return families;
}

const Family& family_of(ControllerType type) {
    return *std::ranges::find(all_families(), type, &Family::type);
}

const Family* family_of_chip(std::string_view chip) {
    std::string name = upper_case(plain_text(chip));
    std::erase_if(name, [](char c) { return c == ' ' || c == '-'; });
    for (const Family& family : all_families()) {
        if (std::ranges::any_of(family.chips, [&](std::string_view one) { return name.find(one) != name.npos; })) {
            return &family;
        }
    }
    return nullptr;
}

bool has_key(const Controller& controller, std::string_view key) {
    const std::string_view name = key.substr(key.find('.') + 1);
    const Family& family = family_of(controller.type);
    if (name == "i2c_address" || name == "backpack") {
        return controller.bus == Interface::i2c;
    }
    if (name == "bus") {
        return !family.buses.empty();
    }
    return name == "type" || name == "chip" || name == "pinout" || std::ranges::count(family.keys, name) > 0;
}

std::vector<std::string> bus_signals(const Controller& controller) {
    static const std::vector<std::vector<std::string>> by_bus{
        {"RS", "RW", "E"}, {"RS", "WR", "RD"}, {"CS", "SDA", "SCL"}, {"RS", "SDA", "SCL"}, {"SDA", "SCL"}};
    std::vector<std::string> signals = by_bus.at(static_cast<std::size_t>(controller.bus));
    for (int bit = controller.bus_bits == 4 ? 4 : 0; bit < 8 && controller.is_parallel(); ++bit) {
        signals.push_back(fmt::format("DB{}", bit));
    }
    for (std::size_t line = 1; line <= std::min<std::size_t>(controller.idle.size(), 4); ++line) {
        signals.push_back(fmt::format("CS{}", line));
    }
    if (family_of(controller.type).has_one_select) {
        signals.emplace_back("CS");
    }
    return signals;
}

}  // namespace specs
