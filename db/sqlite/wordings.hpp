// The codes of stored sentences, so that a record reads in any language. They are in a ledger of their own, under the
// seal of the row that has the English. So records keep the form that stations of an earlier release can exchange.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "db/sqlite/connection.hpp"

namespace db {

/// The row of `wordings` for that row of `ledger`; nothing when all its words are verbatim.
std::optional<Row> wording_row(std::string_view ledger, std::int64_t seal, const Row& row);

/// `english` with the code that was stored for it, if any. `index` is its place in the column's Value::words.
Text with_stored_code(Connection& connection, std::int64_t seal, std::string_view column, std::size_t index,
                      std::string english);

}  // namespace db
