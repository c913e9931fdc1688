#include "db/lots/lot.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <nlohmann/json.hpp>

#include "db/hinted_error.hpp"
#include "db/ids.hpp"
#include "db/lots/lot_rows.hpp"
#include "db/lots/suppliers.hpp"
#include "db/names.hpp"
#include "db/sqlite/ledger.hpp"
#include "specs/support/choice.hpp"
#include "specs/support/strings.hpp"

namespace db {
namespace {

void apply_changes(Connection& connection, Lot& lot) {
    for (Query row(connection, "SELECT * FROM lot_corrections WHERE lot = ? ORDER BY changed_at, id", {lot.id});
         row.next();) {
        read_lot_details(row, lot);
        lot.changes.push_back(read_change(row));
    }
    for (Query row(connection, "SELECT * FROM lot_rulings WHERE lot = ? ORDER BY changed_at, id", {lot.id});
         row.next();) {
        lot.closure = read_closure(row);
        if (!row.is_null("accepted_quantity")) {
            lot.closure->sorted = {row.integer("accepted_quantity"), row.integer("returned_quantity")};
        }
        const LotChange::Kind kind = lot.changes.emplace_back(read_change(row)).kind;
        if (kind == LotChange::Kind::rival) {
            lot.rivals.push_back(*lot.closure);
        } else if (kind == LotChange::Kind::settlement) {
            lot.rivals.clear();
        }
    }
    if (!lot.rivals.empty()) {
        lot.closure = std::ranges::max(lot.rivals, {}, [](const Closure& rival) {
            return std::pair(rival.tally.decision == specs::LotDecision::reject,
                             rival.disposition != Disposition::accept);
        });
    }
    std::ranges::stable_sort(lot.changes, {}, &LotChange::time);
}

Lot read_lot(Connection& connection, const Query& row) {
    Lot lot{.id = row.text("id"),
            .name = row.text("name"),
            .part = row.text("part"),
            .revision = row.text("revision"),
            .first_submission = row.text("first_submission"),
            .simulated = row.flag("simulated"),
            .full_inspection = row.flag("full_inspection"),
            .level = row.named("level", specs::all_inspection_levels()),
            .draw_seed = row.integer("draw_seed"),
            .by_eye = row.flag("by_eye"),
            .opened_by = row.text("opened_by"),
            .station = row.text("station"),
            .time = row.time("recorded_at"),
            .remote = row.flag("received"),
            .history_reached = row.time_if_any("history_reached").value_or(Time())};
    read_lot_details(row, lot);
    if (!row.is_null("units_per_box")) {
        lot.packing = specs::Packing{row.count("units_per_box"), row.count("boxes_per_carton")};
    }
    static const std::string closure_sql = "SELECT * FROM lot_closures WHERE id = ?";
    if (Query closure(connection, closure_sql, {lot.id}); closure.next()) {
        lot.closure = read_closure(closure);
    }
    if (row.flag("changed")) {
        apply_changes(connection, lot);
    }
    return lot;
}

std::vector<Lot> read_lots(Database& database, const std::string& clauses, std::vector<Value> values) {
    std::deque<Lot> lots;  // a growing vector would move each lot again and again
    for (Query row(
             database.connection(),
             "SELECT *, id IN (SELECT lot FROM lot_corrections) OR id IN (SELECT lot FROM lot_rulings) AS changed "
             "FROM lots WHERE " +
                 clauses,
             std::move(values));
         row.next();) {
        lots.push_back(read_lot(database.connection(), row));
    }
    return {std::make_move_iterator(lots.begin()), std::make_move_iterator(lots.end())};
}

void add_change(Database& database, const std::string& ledger, const std::string& lot_id, const Row& state,
                LotChange change) {
    Transaction transaction(database);
    Connection& connection = database.connection();
    change.station = database.station();
    change.time =
        time_after(connection, "SELECT max(changed_at) AS latest FROM " + ledger + " WHERE lot = ?", {lot_id});
    append(connection, ledger,
           joined_rows(joined_rows({{"id", new_id()}, {"lot", lot_id}}, state), change_row(change)));
    transaction.commit();
}

}  // namespace

std::string_view name_of(LotChange::Kind kind) {
    constexpr std::array names{"correction", "disposition", "sort", "rival", "settlement"};
    return names.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(Disposition disposition) {
    constexpr std::array names{"accept", "return", "sort", "concession", "cancel"};
    return names.at(static_cast<std::size_t>(disposition));
}

Text label_of(LotChange::Kind kind) {
    constexpr std::array labels{phrase_in("lot change", "correction"), phrase_in("lot change", "disposition"),
                                phrase_in("lot change", "sort"), phrase_in("lot change", "rival"),
                                phrase_in("lot change", "settlement")};
    return labels.at(static_cast<std::size_t>(kind));
}

Text label_of(Disposition disposition) {
    constexpr std::array labels{phrase_in("disposition", "accept"), phrase_in("disposition", "return to the supplier"),
                                phrase_in("disposition", "sort"), phrase_in("disposition", "use under concession"),
                                phrase_in("disposition", "cancel")};
    return labels.at(static_cast<std::size_t>(disposition));
}

Text short_label_of(Disposition disposition) {
    constexpr std::array labels{phrase_in("disposition", "accept"), phrase_in("disposition", "return"),
                                phrase_in("disposition", "sort"), phrase_in("disposition", "concession"),
                                phrase_in("disposition", "cancel")};
    return labels.at(static_cast<std::size_t>(disposition));
}

Text list_of(const std::vector<Disposition>& dispositions) {
    std::vector<Text> labels(dispositions.size());
    std::ranges::transform(dispositions, labels.begin(), short_label_of);
    return specs::list_or(labels);
}

std::vector<Disposition> all_dispositions() {
    return {Disposition::accept, Disposition::return_to_supplier, Disposition::sort, Disposition::concession,
            Disposition::cancel};
}

Disposition parse_disposition(std::string_view typed) {
    return specs::parse_choice(typed, tr("a disposition"), all_dispositions());
}

void add_lot(Database& database, Lot& lot) {
    lot.id = new_id();
    lot.station = database.station();
    lot.time = now();
    Row row{{"id", lot.id},
            {"name", lot.name},
            {"part", lot.part},
            {"revision", lot.revision},
            {"first_submission", null_if_empty(lot.first_submission)},
            {"simulated", lot.simulated},
            {"full_inspection", lot.full_inspection},
            {"level", name_of(lot.level)},
            {"draw_seed", lot.draw_seed},
            {"by_eye", lot.by_eye},
            {"opened_by", lot.opened_by},
            {"station", lot.station},
            {"file", database.file_id()},
            {"history_reached", lot.history_reached},
            {"recorded_at", lot.time}};
    if (lot.packing) {
        row.push_back({"units_per_box", lot.packing->units_per_box});
        row.push_back({"boxes_per_carton", lot.packing->boxes_per_carton});
    }
    append(database.connection(), "lots", joined_rows(std::move(row), details_row(lot)));
}

void add_closure(Database& database, const Lot& lot, Closure closure, const std::vector<std::string>& failed_serials) {
    closure.station = database.station();
    closure.time = std::max(now(), closure.decided.value_or(lot.history_reached));
    append(database.connection(), "lot_closures",
           joined_rows(
               {{"id", lot.id},
                {"failed_serials", failed_serials.empty() ? Value() : Value(nlohmann::json(failed_serials).dump())}},
               closure_row(closure)));
}

void add_correction(Database& database, const Lot& corrected, const LotChange& change) {
    add_change(database, "lot_corrections", corrected.id, details_row(corrected), change);
}

void add_ruling(Database& database, const std::string& lot_id, const Closure& closure, const LotChange& change) {
    Row row = closure_row(closure);
    if (closure.sorted) {
        row.insert(row.end(),
                   {{"accepted_quantity", closure.sorted->accepted}, {"returned_quantity", closure.sorted->returned}});
    }
    add_change(database, "lot_rulings", lot_id, row, change);
}

std::optional<Lot> find_lot(Database& database, std::string_view name_or_id) {
    const std::string name = clean_code(name_or_id, tr("The lot's name"));
    std::vector<Lot> lots =
        read_lots(database, "id = lower(?1) OR name = ?1 ORDER BY id = lower(?1) DESC, received LIMIT 2", {name});
    if (lots.size() > 1 && lots[0].remote && !specs::same_name(lots[0].id, name)) {
        throw specs::Error(tr("Several stations have a lot {}. Name it by its id: {} at {}, or {} at {}.",
                              specs::in_quotes(name), lots[0].id, lots[0].station, lots[1].id, lots[1].station));
    }
    return lots.empty() ? std::nullopt : std::optional(std::move(lots.front()));
}

Lot load_lot(Database& database, std::string_view name_or_id) {
    std::optional<Lot> lot = find_lot(database, name_or_id);
    if (!lot) {
        throw HintedError(tr("There is no lot {}.", specs::in_quotes(name_or_id)),
                          "`lcdqc lot list` shows the lots, and `lcdqc lot open` opens one.");
    }
    return std::move(*lot);
}

std::vector<Lot> find_lots(Database& database, const LotFilter& filter, int limit) {
    Conditions where;
    add_supplier_condition(database, where, "id", filter.supplier, filter.part);
    where.add("first_submission = ?", null_if_empty(filter.first_submission));
    if (!filter.order_number.empty() || !filter.date_code.empty()) {
        where.sql += R"( AND id IN (SELECT id FROM lots WHERE order_number = ? AND date_code = ?
                AND id NOT IN (SELECT lot FROM lot_corrections)
            UNION ALL SELECT lot FROM corrections_in_force WHERE order_number = ? AND date_code = ?))";
        where.values.insert(where.values.end(),
                            {filter.order_number, filter.date_code, filter.order_number, filter.date_code});
    }
    if (filter.only_conflicts) {
        where.sql += R"( AND id IN (SELECT lot FROM lot_rulings r WHERE kind = 'rival' AND NOT EXISTS (
            SELECT 1 FROM lot_rulings WHERE lot = r.lot AND kind = 'settlement' AND changed_at > r.changed_at)))";
    }
    where.add("part = ?", null_if_empty(clean_code(filter.part, tr("The part number"))));
    where.add("(id NOT IN (SELECT id FROM lot_closures)) = ?", filter.open);
    where.add("simulated = ?", filter.simulated);
    where.add("recorded_at >= ?", filter.from);
    where.add("recorded_at < ?", filter.before);
    where.values.emplace_back(limit);
    return read_lots(database, where.sql + " ORDER BY recorded_at DESC, seq DESC LIMIT ?", where.values);
}

}  // namespace db
