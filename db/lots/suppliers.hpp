// The supplier list: every name that a lot has had, and what engineers have said of them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/database.hpp"
#include "specs/sampling/standard.hpp"

namespace db {

struct Conditions;

struct Supplier {
    std::string name;
    std::vector<std::string> aliases;         ///< other spellings, and suppliers that were merged into it
    std::optional<specs::Standard> standard;  ///< of its contract, for all its parts
    bool real = false;                        ///< it has a real lot, or an engineer has named it
    bool simulated = false;

    std::vector<std::string> all_names() const;
};

class SupplierList {
public:
    explicit SupplierList(Database& database);

    /// Those with a real lot, or a simulated one, by name.
    std::vector<Supplier> all(bool simulated) const;

    /// By any of its names, whatever the letter case, spaces and punctuation. Null when there is none.
    const Supplier* find(std::string_view name) const;

    /// The name that the list has for it, or else `name` itself.
    std::string name_for(const std::string& name) const;

private:
    std::string root_of(std::string key) const;

    std::map<std::string, std::string> merged_into_;  ///< both by supplier_key()
    std::map<std::string, Supplier> by_root_;
};

/// The names of SupplierList::all().
std::vector<std::string> suppliers(Database& database, bool simulated);

struct SupplierAct {
    enum class Kind { add, merge, split, standard };

    Kind kind = Kind::add;
    std::string name;
    std::string target;  ///< of a merge
    std::optional<specs::Standard> standard;
    std::string who;
    std::string reason;
};

std::string_view name_of(SupplierAct::Kind kind);

/// Use the functions of station/lots/suppliers.hpp, which need an engineer.
void add_supplier_act(Database& database, const SupplierAct& act);

/// For db/: narrows `where` to the rows whose `lot_column` names a lot of that supplier. It does nothing without one.
void add_supplier_condition(Database& database, Conditions& where, std::string_view lot_column,
                            std::string_view supplier, std::string_view part = "");

}  // namespace db
