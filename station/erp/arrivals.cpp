// Which expected deliveries have arrived. In doubt a row stays awaited, since nobody would notice one wrongly hidden.
#include <algorithm>
#include <map>
#include <numeric>

#include "db/lots/lot.hpp"
#include "db/lots/suppliers.hpp"
#include "db/names.hpp"
#include "station/erp/deliveries.hpp"

namespace station {
namespace {

/// Less than a week, so that last week's lot of a standing order is not taken for this week's.
constexpr std::chrono::days most_days_early{5};

bool is_lot_of(const db::Lot& lot, const Delivery& row, const db::SupplierList& suppliers) {
    const auto agrees = [](const std::string& expected, const std::string& found) {
        return expected.empty() || db::name_key(expected) == db::name_key(found);
    };
    const auto supplier_key = [&](const std::string& name) { return db::supplier_key(suppliers.name_for(name)); };
    if (lot.quantity != row.quantity || !agrees(row.order_number, lot.order_number) ||
        (!lot.date_code.empty() && !agrees(row.date_code, lot.date_code))) {
        return false;
    }
    // An order has one supplier, whose name the ERP system may well spell in its own way.
    if (row.order_number.empty() && !row.supplier.empty() && supplier_key(row.supplier) != supplier_key(lot.supplier)) {
        return false;
    }
    if (!row.due.empty()) {
        return lot.time >= db::parse_period(row.due).start - most_days_early;
    }
    return !row.order_number.empty() || lot.time >= db::now() - most_days_early;
}

/// Oldest first.
std::vector<db::Lot> arrived_lots(db::Database& database, const std::string& part, bool simulated) {
    std::vector<db::Lot> lots = db::find_lots(database, {.part = part, .simulated = simulated}, db::no_limit);
    std::erase_if(lots, [](const db::Lot& lot) {
        return !lot.first_submission.empty() || (lot.closure && lot.closure->disposition == db::Disposition::cancel);
    });
    std::ranges::reverse(lots);
    return lots;
}

}  // namespace

std::vector<std::string> lots_of_deliveries(db::Database& database, const std::vector<Delivery>& rows, bool simulated) {
    std::map<std::string, std::vector<db::Lot>> unclaimed;  // by part
    for (const Delivery& row : rows) {
        if (const auto [entry, is_new] = unclaimed.try_emplace(db::name_key(row.part)); is_new) {
            entry->second = arrived_lots(database, row.part, simulated);
        }
    }
    std::vector<std::size_t> by_due(rows.size());
    std::iota(by_due.begin(), by_due.end(), 0);
    std::ranges::stable_sort(by_due, {}, [&](std::size_t i) { return rows[i].due; });

    std::vector<std::string> names(rows.size());
    const auto claim = [&](const auto& belongs) {
        for (const std::size_t i : by_due) {
            std::vector<db::Lot>& lots = unclaimed[db::name_key(rows[i].part)];
            const auto lot = std::ranges::find_if(lots, [&](const db::Lot& one) { return belongs(one, rows[i]); });
            if (names[i].empty() && lot != lots.end()) {
                names[i] = lot->name;
                lots.erase(lot);
            }
        }
    };
    claim([](const db::Lot& lot, const Delivery& row) {
        return !row.lot_name.empty() && db::name_key(lot.name) == db::name_key(row.lot_name);
    });
    // A row that names its order has the first claim on that order's lots.
    const db::SupplierList suppliers(database);
    claim([&](const db::Lot& lot, const Delivery& row) {
        return !row.order_number.empty() && is_lot_of(lot, row, suppliers);
    });
    claim([&](const db::Lot& lot, const Delivery& row) {
        return row.order_number.empty() && is_lot_of(lot, row, suppliers);
    });
    return names;
}

std::vector<Delivery> awaited_deliveries(db::Database& database, const std::vector<Delivery>& rows, bool simulated) {
    const std::vector<std::string> lots = lots_of_deliveries(database, rows, simulated);
    std::vector<Delivery> awaited;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (lots[i].empty()) {
            awaited.push_back(rows[i]);
        }
    }
    return awaited;
}

}  // namespace station
