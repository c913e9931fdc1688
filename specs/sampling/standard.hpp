#pragma once

#include <string_view>
#include <vector>

#include "specs/language/text.hpp"

namespace specs {

/// The sampling standard that a contract names.
enum class Standard { mil_std_105e, z1_4, iso_2859_1, gb_t_2828_1, zero_acceptance };

std::string_view name_of(Standard standard);  ///< as in specs and JSON: "iso-2859-1", "c0"
Text label_of(Standard standard);             ///< "ISO 2859-1", "c=0"
std::vector<Standard> all_standards();

/// A name or a label, with any punctuation and with or without its year: "GB/T 2828.1-2012". Throws Error.
Standard parse_standard(std::string_view typed);

/// GB/T 2828.1 is ISO 2859-1 in Chinese.
inline bool follows_iso(Standard standard) {
    return standard == Standard::iso_2859_1 || standard == Standard::gb_t_2828_1;
}

/// c=0 has no inspection levels, code letters or switching.
inline bool has_levels(Standard standard) {
    return standard != Standard::zero_acceptance;
}

}  // namespace specs
