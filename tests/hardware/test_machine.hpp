#pragma once

#include <string>
#include <utility>
#include <vector>

#include "station/settings.hpp"

namespace tests {

using Changes = std::vector<std::pair<std::string, std::string>>;

/// The shipped example settings, for the test machine's camera and without meters, with each first text of `changes`
/// replaced by the second.
std::string example_settings(const Changes& changes = {});

drivers::Wiring wiring_in(const std::string& settings);

/// Sets one of the test camera's own controls, such as "Test Pattern".
void set_vivid(const std::string& control, int value);

}  // namespace tests
