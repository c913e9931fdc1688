// Where a record comes from, and where the program keeps things.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace db {

/// A UUID of version 7: unique across stations, and later ones sort after earlier ones.
std::string new_id();

/// From the system's generator; never negative.
std::int64_t random_number();

/// 32 hex digits that are the same for the same bytes at every station.
std::string content_id(std::string_view bytes);

/// Must come before any use of libsodium; later calls cost nothing.
void start_sodium();

std::string_view program_version();
std::string host_name();
std::string login_name();

std::filesystem::path data_folder();            ///< $XDG_DATA_HOME/lcdqc
std::filesystem::path config_folder();          ///< $XDG_CONFIG_HOME/lcdqc
std::filesystem::path default_database_path();  ///< lcdqc.db in data_folder()

}  // namespace db
