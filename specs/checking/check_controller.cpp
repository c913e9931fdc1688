#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "specs/checking/checker.hpp"
#include "specs/families.hpp"
#include "specs/format/fields.hpp"
#include "specs/support/choice.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

constexpr std::size_t max_pins = 64;
constexpr std::size_t max_start_up_bytes = 32;

void check_selects(const Part& part, Checker& checker) {
    constexpr int chip_side = 64;
    constexpr std::size_t max_selects = 4;
    const Controller& controller = part.controller;
    const int chips =
        ((part.geometry.columns + chip_side - 1) / chip_side) * ((part.geometry.rows + chip_side - 1) / chip_side);
    const std::size_t lines = controller.selects.empty() ? 0 : controller.selects[0].size();
    const auto is_levels = [&](const std::string& levels) {
        return levels.size() == lines && lines >= 1 && lines <= max_selects &&
               levels.find_first_not_of("HL") == std::string::npos;
    };
    const std::set<std::string> distinct(controller.selects.begin(), controller.selects.end());
    checker.require(static_cast<int>(controller.selects.size()) == chips, "controller.selects",
                    tr_n("{1} x {2} dots take {0} chip, and each needs its levels, as in HL, LH.",
                         "{1} x {2} dots take {0} chips, and each needs its levels, as in HL, LH.", chips,
                         part.geometry.columns, part.geometry.rows)) &&
        checker.require(std::ranges::all_of(controller.selects, is_levels), "controller.selects",
                        tr("Each chip needs one H or L for each select line, up to four, as in HL, LH.")) &&
        checker.require(distinct.size() == controller.selects.size(), "controller.selects",
                        tr("Two chips have the same levels.")) &&
        checker.require(
            is_levels(controller.idle) && !distinct.contains(controller.idle), "controller.idle",
            tr("It needs one H or L for each select line, and must select no chip, as LL does beside HL, LH."));
}

void check_characters(const Part& part, Checker& checker) {
    constexpr int max_characters = 80;
    constexpr int line_length = 0x28;
    constexpr int second_line = 0x40;
    const Controller& controller = part.controller;
    const Geometry& geometry = part.geometry;
    checker.require(controller.bus_bits == 8 || controller.bus_bits == 4, "controller.bus_bits",
                    tr("It must be 8 or 4."));
    if (!checker.require(
            geometry.cells && geometry.cells->columns == 5 && geometry.cells->rows >= 7 && geometry.cells->rows <= 8,
            "geometry.cell", tr("An HD44780 drives character cells of 5 x 8 or 5 x 7 dots."))) {
        return;
    }
    const int across = geometry.columns / geometry.cells->columns;
    const int characters = across * (geometry.rows / geometry.cells->rows);
    const auto runs = static_cast<int>(controller.line_addresses.size());
    const std::string key = "controller.line_addresses";
    if (!checker.require(characters <= max_characters, "geometry.dots",
                         tr("One HD44780 drives at most 80 characters.")) ||
        !checker.require(
            runs > 0 && characters % runs == 0 && across % (characters / runs) == 0, key,
            tr("It needs one address for each line of characters, or for each half of one, as in 0x00, 0x40."))) {
        return;
    }
    const auto exists = [&](int address) {
        return address >= 0 &&
               (controller.two_lines() ? address < 2 * second_line && address % second_line < line_length
                                       : address < max_characters);
    };
    std::set<int> used;
    for (const int start : controller.line_addresses) {
        for (int place = 0; place < characters / runs && exists(start) && exists(start + place); ++place) {
            used.insert(start + place);
        }
    }
    checker.require(static_cast<int>(used.size()) == characters, key,
                    tr("The lines overlap, or run outside 0x00 to 0x27 and 0x40 to 0x67."));
}

void check_size_of_ram(const Part& part, const Family& family, Checker& checker) {
    const Geometry& geometry = part.geometry;
    std::vector<Text> sizes;
    bool fits = family.sizes.empty();
    for (const Dot size : family.sizes) {
        sizes.emplace_back(fmt::format("{} x {}", size.column, size.row));
        fits = fits || (geometry.columns + part.controller.column_offset <= size.column && geometry.rows <= size.row);
    }
    checker.require(fits, part.controller.column_offset > 0 ? "controller.column_offset" : "geometry.dots",
                    part.controller.column_offset > 0
                        ? tr("The {} drives at most {} dots, the offset included.", family.name, list_or(sizes))
                        : tr("The {} drives at most {} dots.", family.name, list_or(sizes)));
    checker.require(!geometry.cells, "geometry.cell",
                    tr("The {} drives a graphic module, which has no character cells.", family.name));
}

void check_backpack(const Backpack& backpack, Checker& checker) {
    const int block = backpack.address & ~0x07;
    checker.require(
        block == 0x20 || block == 0x38, "controller.i2c_address",
        tr("A PCF8574 has 0x20 to 0x27, and a PCF8574A 0x38 to 0x3F. Halve an 8-bit address such as 0x4E."));
    std::vector<std::string> spare = backpack.port;
    bool complete = spare.size() == 8;
    for (const char* signal : {"RS", "E", "DB4", "DB5", "DB6", "DB7"}) {
        complete = std::erase(spare, signal) == 1 && complete;
    }
    complete = std::erase(spare, "RW") <= 1 && std::erase(spare, "BL") + std::erase(spare, "/BL") <= 1 && complete;
    std::erase(spare, "NC");
    checker.require(complete && spare.empty(), "controller.backpack",
                    tr("It needs the signals of P0 to P7: RS, E and DB4 to DB7, and two of RW, BL, /BL and NC."));
}

void check_settings(const Part& part, const Family& family, Checker& checker) {
    const Controller& controller = part.controller;
    const Part plain;
    for (const Field& field : all_fields()) {
        // A part that is not driven may keep what it had.
        if (field.section() == "controller" && controller.can_be_driven() && !has_key(controller, field.key)) {
            checker.require(field.get(part) == field.get(plain), field.key,
                            tr("It means nothing for the {} on this bus. Remove it.", family.name));
        }
    }
    std::vector<Text> buses;
    for (const std::string& bus : names_of(family.buses)) {
        buses.push_back(label_of_value(*field_at("controller.bus"), bus));
    }
    checker.require(family.buses.empty() || std::ranges::count(family.buses, controller.bus) > 0, "controller.bus",
                    tr("The {} is driven over {}.", family.name, list_or(buses)));
    checker.require(controller.contrast.regulator_ratio <= 7, "controller.regulator_ratio",
                    tr("It must be from 0 to 7."));
    checker.require(controller.contrast.volume <= 63, "controller.contrast",
                    tr("It must be from 0 to 63. The chip takes only the low six bits of a larger number."));
    checker.require(controller.start_up.size() <= max_start_up_bytes &&
                        std::ranges::all_of(controller.start_up, [](int byte) { return byte <= 0xFF; }),
                    "controller.start_up", tr("It takes up to {} bytes.", max_start_up_bytes));
    checker.require(controller.dots_per_byte == 8 || controller.dots_per_byte == 6, "controller.dots_per_byte",
                    tr("It must be 8 or 6."));
    check_backpack(controller.backpack, checker);
    if (const Family* own = family_of_chip(controller.chip); own != nullptr && own != &family) {
        checker.warn("controller.chip",
                     tr("The chip {} is of the type {}, not {}. {}", in_quotes(controller.chip), own->name,
                        label_of_value(*field_at("controller.type"), std::string(family.name)),
                        controller.can_be_driven() ? tr("Driven as that, it will not work, and may be harmed.")
                                                   : tr("The fixture can drive that.")));
    }
}

void check_pinout(const Part& part, Checker& checker) {
    const std::string key = "controller.pinout";
    if (!checker.require(part.pinout.size() <= max_pins, key, tr("It has more than {} pins.", max_pins))) {
        return;
    }
    std::set<std::string> seen;
    for (std::size_t pin = 0; pin < part.pinout.size(); ++pin) {
        const std::string& signal = part.pinout[pin];
        const bool may_repeat = signal == "NC" || signal == "VSS" || signal == "VDD" || signal == "A" || signal == "K";
        checker.require(
            std::ranges::count(signal_names(), signal) > 0, key,
            tr("Pin {} is {}, which is none of {}.", pin + 1, in_quotes(signal), list_or(verbatim(signal_names()))));
        checker.require(seen.insert(signal).second || may_repeat, key,
                        tr("Pin {} repeats {}.", pin + 1, in_quotes(signal)));
    }
    std::vector<std::string> needed = bus_signals(part.controller);
    needed.insert(needed.begin(), {"VSS", "VDD"});
    std::erase_if(needed, [&](const std::string& signal) { return seen.contains(signal); });
    checker.require(needed.empty(), key, tr("It lacks {}.", list_and(verbatim(needed))));
}

}  // namespace

void check_controller(const Part& part, bool geometry_is_sound, Checker& checker) {
    const Family& family = family_of(part.controller.type);
    check_settings(part, family, checker);
    if (!part.controller.can_be_driven()) {
        return;
    }
    if (geometry_is_sound && family.has_characters) {
        check_characters(part, checker);
    } else if (geometry_is_sound) {
        check_size_of_ram(part, family, checker);
    }
    if (geometry_is_sound && has_key(part.controller, "controller.selects")) {
        check_selects(part, checker);
    }
    check_pinout(part, checker);
}

}  // namespace specs
