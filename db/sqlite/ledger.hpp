// A ledger is a table whose rows are only ever added. Each row has `seq`, its place in this file, and `seal`, a
// checksum of its content that is the same at every station and on the plant's server.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "db/sqlite/connection.hpp"

namespace db {

/// Every ledger, each after those that it refers to. Wordings come first, so that they travel ahead of their rows.
const std::vector<std::string>& ledgers();

/// Whether the column means something only in this file, and so is neither sealed nor sent.
bool is_local_column(std::string_view column);

/// Leaves out nulls, so that a column added by a later release does not break the seals of older rows.
std::int64_t seal_of(const Row& row);

/// Seals the row and adds it, with the codes of its sentences. Text that is not UTF-8 is mended first, since the server
/// would refuse it for ever.
void append(Connection& connection, std::string_view ledger, Row row);

/// Now, unless the query's `latest` is later. Every station orders shared rows by time, so a clock that is slow or was
/// set back must not put a row before one that it is known to follow.
Time time_after(Connection& connection, const std::string& sql, std::vector<Value> values = {});

}  // namespace db
