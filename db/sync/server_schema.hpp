#pragma once

#include <optional>

#include "db/sync/server.hpp"

namespace db {

/// Makes the schema `lcdqc` on a server that lacks it, or brings it up to date. Refuses one from a newer release.
/// `version` is for tests, which need the schema of an earlier release.
void prepare_server(Server& server, std::optional<std::size_t> version = std::nullopt);

/// Whether the connection has the rights of the schema's owner.
bool owns_schema(Server& server);

}  // namespace db
