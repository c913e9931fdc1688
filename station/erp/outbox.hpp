// Closed lots as JSON files in a folder that an ERP system watches. docs/erp.md has the format.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "db/database.hpp"
#include "specs/language/text.hpp"

namespace station {

/// Call it after closing a lot or changing a closed one, outside any transaction, with Settings::erp.outbox. It sends
/// that lot and whatever else is owed. It does nothing without a folder, never throws, and gives up on a folder that
/// does not answer in a few seconds. What it returns is a warning to show; the files are then sent at a later call.
/// With an empty `lot` it only sends what is owed, as at the start of a shift.
std::optional<Text> tell_erp(db::Database& database, const std::filesystem::path& folder, std::string_view lot = "");

/// Writes a closed lot's file, even if it was sent before, and returns its path. Throws specs::Error.
std::filesystem::path hand_over(db::Database& database, const std::filesystem::path& folder, std::string_view lot);

/// Writes the files of this station's lots that were closed or changed since the outbox came into use, and have not
/// been sent as they now stand. Throws specs::Error at the first that cannot be written; the rest stay owed.
std::vector<std::filesystem::path> hand_over_pending(db::Database& database, const std::filesystem::path& folder);

}  // namespace station
