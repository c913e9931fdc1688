// The engineers' accounts and the log of what they did. station/access/ decides who may do what.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "db/database.hpp"
#include "db/time.hpp"

namespace db {

struct AuditEntry {
    std::string who;
    std::string act;  ///< "save_spec", "override", "concession", "sign_in_refused", ...
    Text subject;     ///< the part, lot, unit or account that it was done to
    Text detail;

    // Set when it is stored.
    std::string station;
    Time time;
};

/// An AuditEntry::act for a person. In English it is the key itself.
Text label_of_act(std::string_view act);

void log_act(Database& database, const AuditEntry& entry);

/// Newest first.
std::vector<AuditEntry> audit_log(Database& database, int limit = 200);

struct Account {
    std::string name;
    std::string password_hash;  ///< empty once the account is retired
    std::string changed_by;
    Time time;
};

/// Supersedes any earlier account of that name.
void add_account(Database& database, const Account& account);

/// Every state of every account, each after those that it supersedes.
std::vector<Account> account_history(Database& database);

/// The latest state of each account, by name.
std::vector<Account> accounts(Database& database);

/// Whether it has synced, after which its engineers are the plant's.
bool has_joined_a_plant(Database& database);

}  // namespace db
