// An engineer's photographs that show operators what a check by eye looks for.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "station/access/engineer.hpp"

namespace station {

constexpr std::size_t largest_check_picture = 2'000'000;  ///< bytes

/// Supersedes that check's picture, and is logged. An empty `jpeg` removes it. Throws specs::Error for a part or check
/// that is not saved yet, and for bytes that are no JPEG or too many.
void set_check_picture(db::Database& database, const Engineer& by, std::string_view part, std::string_view check,
                       const std::vector<std::uint8_t>& jpeg);

/// The JPEG in force for each check of that part number that has one, by specs::OperatorCheck::name.
std::map<std::string, std::vector<std::uint8_t>> check_pictures(db::Database& database, std::string_view part);

}  // namespace station
