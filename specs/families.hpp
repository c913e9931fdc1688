// What a spec may say of each family of controllers. drivers/families.cpp names each one's driver and emulator.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "specs/controller.hpp"
#include "specs/language/text.hpp"

namespace specs {

struct Family {
    ControllerType type = ControllerType::other;
    std::string_view name;
    std::vector<std::string_view> chips;  ///< the numbers that its members are known by, without makers' endings
    std::vector<Interface> buses;
    /// The RAM that the glass can be wired to, in dots, in each way that it can be laid out.
    std::vector<Dot> sizes;
    bool has_characters = false;
    bool needs_reset = false;
    bool has_one_select = false;         ///< CS, which is active when low
    std::vector<std::string_view> keys;  ///< of [controller], beyond those that every family has
    std::string_view usual_part;         ///< the shipped template that a new part starts from
    Text advice;                         ///< on its keys
    std::vector<Text> usual_causes;      ///< of a good module that shows nothing
};

const std::vector<Family>& all_families();
const Family& family_of(ControllerType type);

/// The family that a chip's name belongs to, as in "RA6963 or equivalent". Null when it is not known.
const Family* family_of_chip(std::string_view chip);

/// Whether that key of [controller], such as "controller.idle", means anything for this family on this bus.
bool has_key(const Controller& controller, std::string_view key);

/// The signals that its pinout must have, besides the supply and the reset.
std::vector<std::string> bus_signals(const Controller& controller);

}  // namespace specs
