// The way back in when no engineer knows a password: the computer's administrator sets a new one, and that is logged.
#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>
#include <vector>

#include "db/database.hpp"

namespace db {
struct ServerOptions;
}

namespace station {

struct Administrator {
    uid_t effective_uid = static_cast<uid_t>(-1);
    std::string login;  ///< the person behind it: under sudo, whoever ran that
};

/// Throws specs::Error for anyone but root.
void require_administrator(const Administrator& by);

/// Throws specs::Error unless that engineer's password may be reset here. At a station that has joined a plant the
/// account is the plant's, so `server` must give the rights of its schema's owner; this then syncs. It may be null.
void require_resettable(db::Database& database, const Administrator& by, std::string_view name,
                        const db::ServerOptions* server);

/// After require_resettable(), sets the password, logs that, and sends both to the plant's server if there is one.
void reset_password(db::Database& database, const Administrator& by, std::string_view name, std::string_view password,
                    const db::ServerOptions* server = nullptr);

/// A sentence for each engineer whose password an administrator has reset, with who and when. Show them wherever
/// engineers are listed. Changing the password again does not take the sentence away.
std::vector<Text> password_reset_notes(db::Database& database);

}  // namespace station
