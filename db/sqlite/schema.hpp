#pragma once

#include <string>
#include <vector>

#include "db/sqlite/connection.hpp"

namespace db {

/// The SQL that takes a database from each version to the next. A released step never changes: add another.
const std::vector<std::string>& migrations();

/// Throws for a file that migrate() would refuse.
bool is_up_to_date(Connection& connection);

/// Runs the steps that the file lacks, all or none of them. Refuses, without writing, a file that has had more steps
/// or is another program's.
void migrate(Connection& connection, const std::vector<std::string>& steps = migrations());

}  // namespace db
