#include "db/lots/suppliers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "db/ids.hpp"
#include "db/names.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"

namespace db {
namespace {

struct Spelling {
    std::string name;
    bool real;
    bool simulated;
};

/// Oldest first. A name that was corrected away is no supplier.
std::vector<Spelling> spellings_of_lots(Connection& connection) {
    std::vector<Spelling> spellings;
    // It steps from one name to the next in the index, where GROUP BY would read every lot.
    for (Query row(connection, R"(
             WITH RECURSIVE names (key) AS (
                 SELECT min(supplier_key) FROM lots
                 UNION ALL SELECT (SELECT min(supplier_key) FROM lots WHERE supplier_key > key) FROM names WHERE key NOT NULL)
             SELECT supplier, simulated, recorded_at FROM names, (SELECT 0 AS kind UNION SELECT 1) CROSS JOIN lots
             WHERE seq = (SELECT seq FROM lots INDEXED BY lots_by_supplier
                          WHERE supplier_key = key AND simulated = kind AND id NOT IN (SELECT lot FROM lot_corrections)
                          ORDER BY recorded_at LIMIT 1)
             UNION ALL SELECT c.supplier, simulated, recorded_at FROM corrections_in_force c JOIN lots l ON l.id = c.lot
             ORDER BY recorded_at, supplier)");
         row.next();) {
        spellings.push_back({row.text("supplier"), !row.flag("simulated"), row.flag("simulated")});
    }
    return spellings;
}

}  // namespace

std::vector<std::string> Supplier::all_names() const {
    std::vector<std::string> names{name};
    names.insert(names.end(), aliases.begin(), aliases.end());
    return names;
}

SupplierList::SupplierList(Database& database) {
    using Kind = SupplierAct::Kind;
    std::vector<Spelling> spellings;
    std::map<std::string, std::optional<specs::Standard>> standards;
    for (Query row(database.connection(), "SELECT * FROM suppliers WHERE id NOT IN left_out ORDER BY recorded_at, id");
         row.next();) {
        const std::string key = supplier_key(row.text("name"));
        spellings.push_back({row.text("name"), true, false});
        const auto kind = row.named<Kind>("act", {Kind::add, Kind::merge, Kind::split, Kind::standard});
        if (kind == Kind::merge) {
            spellings.push_back({row.text("target"), true, false});
            merged_into_[key] = supplier_key(row.text("target"));
        } else if (kind == Kind::split) {
            merged_into_.erase(key);
        } else if (kind == Kind::standard) {
            standards[key] =
                row.is_null("standard") ? std::nullopt : std::optional(row.named("standard", specs::all_standards()));
        }
    }
    std::ranges::move(spellings_of_lots(database.connection()), std::back_inserter(spellings));
    for (const Spelling& spelling : spellings) {
        const std::string key = supplier_key(spelling.name);
        const std::string root = root_of(key);
        Supplier& supplier = by_root_[root];
        const auto is_this = [&](const std::string& known) { return name_key(known) == name_key(spelling.name); };
        if (supplier.name.empty() && key == root) {
            supplier.name = spelling.name;
            supplier.standard = standards[key];
        } else if (std::ranges::none_of(supplier.all_names(), is_this)) {
            supplier.aliases.push_back(spelling.name);
        }
        supplier.real = supplier.real || spelling.real;
        supplier.simulated = supplier.simulated || spelling.simulated;
    }
}

std::string SupplierList::root_of(std::string key) const {
    std::vector<std::string> path;
    for (auto next = merged_into_.find(key); next != merged_into_.end(); next = merged_into_.find(key)) {
        // Two stations may each have merged the same pair, in opposite ways.
        if (const auto loop = std::ranges::find(path, key); loop != path.end()) {
            return *std::min_element(loop, path.end());
        }
        path.push_back(key);
        key = next->second;
    }
    return key;
}

std::vector<Supplier> SupplierList::all(bool simulated) const {
    std::vector<Supplier> found;
    for (const auto& [root, supplier] : by_root_) {
        if (simulated ? supplier.simulated : supplier.real) {
            found.push_back(supplier);
        }
    }
    return found;
}

const Supplier* SupplierList::find(std::string_view name) const {
    const auto found = by_root_.find(root_of(supplier_key(name)));
    return found == by_root_.end() ? nullptr : &found->second;
}

std::string SupplierList::name_for(const std::string& name) const {
    const Supplier* supplier = find(name);
    return supplier == nullptr ? name : supplier->name;
}

std::vector<std::string> suppliers(Database& database, bool simulated) {
    std::vector<std::string> names;
    for (const Supplier& supplier : SupplierList(database).all(simulated)) {
        names.push_back(supplier.name);
    }
    return names;
}

std::string_view name_of(SupplierAct::Kind kind) {
    constexpr std::array names{"add", "merge", "split", "standard"};
    return names.at(static_cast<std::size_t>(kind));
}

void add_supplier_act(Database& database, const SupplierAct& act) {
    Connection& connection = database.connection();
    append(connection, "suppliers",
           {{"id", new_id()},
            {"act", name_of(act.kind)},
            {"name", act.name},
            {"target", null_if_empty(act.target)},
            {"standard", name_or_null(act.standard)},
            {"who", act.who},
            {"reason", act.reason},
            {"station", database.station()},
            {"recorded_at", time_after(connection, "SELECT max(recorded_at) AS latest FROM suppliers")}});
}

void add_supplier_condition(Database& database, Conditions& where, std::string_view lot_column,
                            std::string_view supplier, std::string_view part) {
    if (name_key(supplier).empty()) {
        return;
    }
    const SupplierList list(database);
    const Supplier* known = list.find(supplier);
    Conditions named{"supplier_key IN (NULL"};
    for (const std::string& name : known == nullptr ? std::vector<std::string>() : known->all_names()) {
        named.sql += ", ?";
        named.values.emplace_back(name_key(name));
    }
    named.sql += ")";
    Conditions as_opened = named;
    as_opened.add("part = ?", null_if_empty(clean_code(part, tr("The part number"))));
    where.sql += fmt::format(
        " AND {} IN (SELECT id FROM lots WHERE {} AND id NOT IN (SELECT lot FROM lot_corrections) "
        "UNION ALL SELECT lot FROM corrections_in_force WHERE {})",
        lot_column, as_opened.sql, named.sql);
    where.values.insert(where.values.end(), as_opened.values.begin(), as_opened.values.end());
    where.values.insert(where.values.end(), named.values.begin(), named.values.end());
}

}  // namespace db
