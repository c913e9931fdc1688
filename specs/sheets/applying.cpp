#include <algorithm>

#include "specs/sheets/reading.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

bool judges_any_of(const Table& table, const std::vector<DefectKind>& defects) {
    return std::ranges::find_first_of(table.defects, defects) != table.defects.end();
}

/// A table that is left with no defect goes, and what named it then names its heir.
void replace_tables(std::vector<Table> fresh, Part& part) {
    std::vector<std::pair<std::string, std::size_t>> heirs;
    for (std::size_t index = part.tables.size(); index-- > 0;) {
        Table& old = part.tables[index];
        const auto heir =
            std::ranges::find_if(fresh, [&](const Table& one) { return judges_any_of(one, old.defects); });
        if (heir == fresh.end()) {
            continue;
        }
        std::erase_if(old.defects, [&](DefectKind kind) {
            return std::ranges::any_of(fresh, [&](const Table& one) { return judges_any_of(one, {kind}); });
        });
        if (old.defects.empty()) {
            heirs.emplace_back(old.name, heir - fresh.begin());
            part.tables.erase(part.tables.begin() + static_cast<std::ptrdiff_t>(index));
        }
    }
    for (Table& table : fresh) {
        while (part.table_named(table.name) != nullptr) {
            table.name += " (pasted)";
        }
    }
    part.tables.insert(part.tables.end(), fresh.begin(), fresh.end());
    for (const auto& [name, heir] : heirs) {
        rename_in_references(part, name, fresh[heir].name);
    }
}

}  // namespace

void apply_sheet(const SheetReading& reading, SheetTarget target, Part& part) {
    if (target.check && !reading.rows.empty()) {
        part.checks.at(*target.check).rows = reading.rows;
    } else if (target.table) {
        Table& table = part.tables.at(*target.table);
        table.rows = reading.rows.empty() ? table.rows : reading.rows;
        table.total = reading.total ? reading.total : table.total;
        table.spacing_mm = reading.spacing_mm ? reading.spacing_mm : table.spacing_mm;
    }
    replace_tables(reading.tables, part);
    for (const DotTable& table : reading.dot_tables) {
        std::erase_if(part.dot_tables,
                      [&](const DotTable& old) { return old.shade == table.shade || same_name(old.name, table.name); });
        part.dot_tables.push_back(table);
    }
}

}  // namespace specs
