#pragma once

#include "db/sync/server.hpp"

namespace db {

/// Makes the schema `lcdqc` on a server that lacks it, or brings it up to date. Refuses one from a newer release.
void prepare_server(Server& server);

}  // namespace db
