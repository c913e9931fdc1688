// The parts of the settings file that describe hardware. Mistakes are noted in the table's log.
#pragma once

#include "drivers/hardware/wiring.hpp"
#include "specs/format/toml_table.hpp"

namespace station {

drivers::PinMap read_pins(specs::TomlTable& table);
drivers::FixtureTraits read_fixture(specs::TomlTable& table, const drivers::PinMap& pins);
std::vector<drivers::MeterSettings> read_meters(specs::TomlTable& table, const drivers::FixtureTraits& fixture);

/// Empty when the table names no type of camera.
std::optional<drivers::CameraSettings> read_camera(specs::TomlTable& table);

/// Empty when the key is absent or its value is refused.
std::optional<double> read_number(specs::TomlTable& table, const std::string& key, double least, double most,
                                  std::string_view unit = "");
std::optional<bool> read_flag(specs::TomlTable& table, const std::string& key);
std::optional<std::string> read_text(specs::TomlTable& table, const std::string& key);
std::optional<std::size_t> read_choice(specs::TomlTable& table, const std::string& key,
                                       const std::vector<std::string>& choices);

}  // namespace station
