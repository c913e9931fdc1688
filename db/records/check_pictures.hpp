// The stored photographs of checks by eye. station/parts/check_pictures.hpp has the rules for setting one.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "db/database.hpp"

namespace db {

/// Supersedes the check's earlier picture. An empty `jpeg` leaves it without one.
void add_check_picture(Database& database, const std::string& part, const std::string& check,
                       const std::vector<std::uint8_t>& jpeg, const std::string& who);

/// By the check's name.
std::map<std::string, std::vector<std::uint8_t>> latest_check_pictures(Database& database, std::string_view part);

}  // namespace db
