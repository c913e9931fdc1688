#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace specs {

/// A number as people type it: "0,15", " 0.15 mm", "０．１５". It may carry `unit`, or another prefix of it, which is
/// converted ("150 um" for "mm", "0.06 A" for "mA"). Throws Error on anything else, and on what could be two different
/// numbers, such as "1,250".
double parse_number(std::string_view typed, std::string_view unit = "");

/// A whole number from `least` to `most`: "1200", "1,200", "1 200", "１２００ pcs". Throws Error.
std::int64_t parse_whole_number(std::string_view typed, std::int64_t least, std::int64_t most);

/// At most `decimals` places, without trailing zeros: "0.15", "3".
std::string format_number(double value, int decimals = 6);

}  // namespace specs
