// Where a record comes from, and where the program keeps things.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace db {

std::string_view program_version();
std::string host_name();
std::string login_name();

std::filesystem::path home_folder();            ///< throws specs::Error for a user who has none
std::filesystem::path data_folder();            ///< $XDG_DATA_HOME/lcdqc
std::filesystem::path config_folder();          ///< $XDG_CONFIG_HOME/lcdqc
std::filesystem::path state_folder();           ///< $XDG_STATE_HOME/lcdqc
std::filesystem::path default_database_path();  ///< lcdqc.db in data_folder()

}  // namespace db
