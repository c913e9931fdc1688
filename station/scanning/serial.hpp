#pragma once

#include <string>
#include <string_view>

#include "db/database.hpp"
#include "db/lots/lot.hpp"

namespace station {

/// The serial in what was scanned for a unit of `part`; `lot` is null outside one. Throws specs::Error for a scan that
/// is something else, such as a carton's label or the lot's name.
std::string serial_in_scan(db::Database& database, std::string_view scanned, const std::string& part,
                           const db::Lot* lot);

}  // namespace station
