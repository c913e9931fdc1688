#pragma once

#include <optional>

#include "db/sync/server.hpp"

namespace db {

/// Makes the schema `lcdqc` on a server that lacks it, or brings it up to date. Refuses one from a newer release.
/// `version` is for tests, which need the schema of an earlier release.
void prepare_server(Server& server, std::optional<std::size_t> version = std::nullopt);

/// Adds the ledgers `wordings` and `check_pictures`, and says whether they are there. They leave the schema's version
/// as it is, so stations of the release before them go on syncing. Only the schema's owner can add them; until then,
/// their rows wait at the stations.
bool prepare_additions(Server& server);

/// Whether the connection has the rights of the schema's owner.
bool owns_schema(Server& server);

}  // namespace db
