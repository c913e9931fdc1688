// A spec's values as people type them. Each throws Error, saying what was expected.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "specs/part.hpp"

namespace specs {

/// The items between commas, semicolons or spaces.
std::vector<std::string> split_list(std::string_view typed);

/// The halves of "0.48 x 0.52" or, as datasheets print it, "0.48(W) × 0.52(H)".
std::pair<std::string, std::string> split_pair(std::string_view typed);

/// Nothing for an empty cell, or the dash that datasheets print in one.
std::optional<double> parse_optional_number(std::string_view typed, std::string_view unit);

SizeMm parse_size(std::string_view typed);
Colour parse_colour(std::string_view typed);

/// Datasheets give addresses in hexadecimal, so a bare "40" is too.
std::vector<int> parse_addresses(std::string_view typed);

int parse_address(std::string_view typed);

int parse_bias(std::string_view typed);  ///< 9 for "1/9"

/// With the datasheets' other names, such as D/I and R/W, turned into signal_names().
std::vector<std::string> parse_pinout(std::string_view typed);

// Names, in any letter case and with spaces for underscores.
Polarity parse_polarity(std::string_view typed);
ControllerType parse_controller_type(std::string_view typed);
Interface parse_interface(std::string_view typed);
Severity parse_severity(std::string_view typed);
Uncovered parse_uncovered(std::string_view typed);
CheckDrawing parse_check_drawing(std::string_view typed);
DefectKind parse_defect_kind(std::string_view typed);
Quantity parse_quantity(std::string_view typed);
bool parse_flag(std::string_view typed);

}  // namespace specs
