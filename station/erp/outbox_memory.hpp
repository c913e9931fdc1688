// What has been handed over. The folder cannot tell, since the ERP system takes the files away.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>

#include "db/database.hpp"
#include "db/time.hpp"

namespace station::erp {

struct OutboxMemory {
    db::Time since;                             ///< when the outbox came into use
    std::map<std::string, int> sent;            ///< the last sequence number, by lot id
    std::set<std::string> owed;                 ///< lot ids
    std::map<std::string, std::string> mounts;  ///< by folder: the mount point that it was under when last written to

    bool operator==(const OutboxMemory&) const = default;
};

/// Reads the memory, lets `change` alter it and stores it, while no other program can. It is a file beside the
/// database, begun at the first call. Throws specs::Error.
OutboxMemory update_outbox_memory(db::Database& database, const std::function<void(OutboxMemory&)>& change);

}  // namespace station::erp
