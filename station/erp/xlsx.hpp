#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "station/erp/sheet.hpp"

namespace station::erp {

/// The sheets that are not hidden, in their order. Throws specs::Error for a file that is damaged or too large.
std::vector<Sheet> read_xlsx(const std::filesystem::path& file);

/// "2026-03-01" for 46082, as spreadsheets count days. Nothing outside the years 1901 to 9999.
std::optional<std::string> date_of_serial(double serial);

}  // namespace station::erp
