// Keeping one supplier one, whatever is typed, and what engineers say of the supplier list.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/lots/history.hpp"
#include "db/lots/suppliers.hpp"
#include "station/access/engineer.hpp"

namespace station {

/// Whether one may be a slip for the other: a letter or two apart, or the same but for words such as "Ltd". Names that
/// differ in a number or a single letter at the end, as "Plant 1" and "Plant 2", are told apart on purpose.
bool are_alike(std::string_view name, std::string_view other);

/// The suppliers that an unknown name may stand for. There are none for a known one.
std::vector<std::string> suppliers_like(db::Database& database, std::string_view name, bool simulated);

/// The name that a lot gets: the list's, for any known spelling. Throws specs::Error for an unknown one that is like a
/// known one, unless `is_new` says that it is another. That takes an engineer, through add_supplier(), when the known
/// one is tightened or discontinued for the part.
std::string supplier_for_lot(db::Database& database, const db::Source& source, bool is_new);

void add_supplier(db::Database& database, const Engineer& by, std::string_view name, std::string_view reason);

/// Makes `name` an alias of `into`. If it has lots, the two histories become one.
void merge_suppliers(db::Database& database, const Engineer& by, std::string_view name, std::string_view into,
                     std::string_view reason);

/// Makes an alias a supplier of its own again, with the lots that were opened under it.
void split_supplier(db::Database& database, const Engineer& by, std::string_view alias, std::string_view reason);

/// For all its parts, from its next lot on. Without a `standard`, each part's own applies.
void set_supplier_standard(db::Database& database, const Engineer& by, std::string_view name,
                           std::optional<specs::Standard> standard, std::string_view reason);

}  // namespace station
