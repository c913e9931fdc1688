#pragma once

#include <filesystem>

#include "db/database.hpp"

namespace db {

/// Copies the records as they are at one moment, while others go on writing, and returns the copy's path. In a folder
/// the copy is named by the date and time. It appears whole or not at all, and never replaces a file.
std::filesystem::path back_up(Database& database, const std::filesystem::path& file_or_folder);

}  // namespace db
