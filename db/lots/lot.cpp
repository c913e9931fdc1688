#include "db/lots/lot.hpp"

#include <fmt/core.h>

#include <array>

#include "db/ids.hpp"
#include "db/lots/history.hpp"
#include "db/names.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"
#include "specs/input/choice.hpp"
#include "specs/input/text.hpp"

namespace db {
namespace {

using specs::LotDecision;
using specs::Severity;

/// "major_n", "minor_defectives".
std::string column(Severity severity, std::string_view name) {
    return fmt::format("{}_{}", name_of(severity), name);
}

LotDecision decision_in(const Query& row, std::string_view name) {
    return row.named<LotDecision>(name, {LotDecision::undecided, LotDecision::accept, LotDecision::reject});
}

std::optional<Closure> closure_of(Connection& connection, const std::string& lot_id) {
    Query row(connection, "SELECT * FROM lot_closures WHERE id = ?", {lot_id});
    if (!row.next()) {
        return std::nullopt;
    }
    const auto tally = [&](Severity severity) {
        return specs::ClassTally{row.count(column(severity, "inspected")), row.count(column(severity, "defectives")),
                                 decision_in(row, column(severity, "decision"))};
    };
    return Closure{
        .tally = {tally(Severity::major), tally(Severity::minor), row.count("remaining"), decision_in(row, "decision")},
        .units_tested = row.count("units_tested"),
        .first_pass_units = row.count("first_pass_units"),
        .disposition = row.named("disposition", all_dispositions()),
        .who = row.text("who"),
        .reason = row.text("reason"),
        .station = row.text("station"),
        .time = row.time("recorded_at")};
}

Lot read_lot(Connection& connection, const Query& row) {
    const auto sampling = [&](Severity severity) {
        return ClassSampling{row.real(column(severity, "aql")),
                             row.named(column(severity, "strictness"), specs::all_strictnesses()),
                             row.text(column(severity, "why"))};
    };
    const auto plan = [&](Severity severity) {
        return specs::Plan{row.text("letter")[0], row.count(column(severity, "n")), row.count(column(severity, "ac")),
                           row.count(column(severity, "re"))};
    };
    Lot lot{.id = row.text("id"),
            .name = row.text("name"),
            .supplier = row.text("supplier"),
            .part = row.text("part"),
            .revision = row.text("revision"),
            .quantity = row.integer("quantity"),
            .order_number = row.text("order_number"),
            .date_code = row.text("date_code"),
            .first_submission = row.text("first_submission"),
            .simulated = row.flag("simulated"),
            .full_inspection = row.flag("full_inspection"),
            .level = row.named("level", specs::all_inspection_levels()),
            .major = sampling(Severity::major),
            .minor = sampling(Severity::minor),
            .plan = {plan(Severity::major), plan(Severity::minor)},
            .draw_seed = row.integer("draw_seed"),
            .by_eye = row.flag("by_eye"),
            .opened_by = row.text("opened_by"),
            .station = row.text("station"),
            .time = row.time("recorded_at"),
            .remote = row.flag("received"),
            .closure = closure_of(connection, row.text("id"))};
    if (!row.is_null("units_per_box")) {
        lot.packing = specs::Packing{row.count("units_per_box"), row.count("boxes_per_carton")};
    }
    return lot;
}

std::vector<Lot> read_lots(Database& database, const std::string& clauses, std::vector<Value> values) {
    std::vector<Lot> lots;
    for (Query row(database.connection(), "SELECT * FROM lots WHERE " + clauses, std::move(values)); row.next();) {
        lots.push_back(read_lot(database.connection(), row));
    }
    return lots;
}

}  // namespace

std::string_view name_of(Disposition disposition) {
    constexpr std::array names{"accept", "return", "sort", "concession", "cancel"};
    return names.at(static_cast<std::size_t>(disposition));
}

std::string_view label_of(Disposition disposition) {
    constexpr std::array labels{"accept", "return to the supplier", "sort", "use under concession", "cancel"};
    return labels.at(static_cast<std::size_t>(disposition));
}

std::vector<Disposition> all_dispositions() {
    return {Disposition::accept, Disposition::return_to_supplier, Disposition::sort, Disposition::concession,
            Disposition::cancel};
}

Disposition parse_disposition(std::string_view typed) {
    return specs::parse_choice(typed, "a disposition", all_dispositions());
}

void add_lot(Database& database, Lot& lot) {
    lot.id = new_id();
    lot.station = database.station();
    lot.time = now();
    Row row{{"id", lot.id},
            {"name", lot.name},
            {"supplier", lot.supplier},
            {"supplier_key", name_key(lot.supplier)},
            {"part", lot.part},
            {"revision", lot.revision},
            {"quantity", lot.quantity},
            {"order_number", lot.order_number},
            {"date_code", lot.date_code},
            {"first_submission", null_if_empty(lot.first_submission)},
            {"simulated", lot.simulated},
            {"full_inspection", lot.full_inspection},
            {"level", name_of(lot.level)},
            {"letter", std::string(1, lot.plan.major.letter)},
            {"draw_seed", lot.draw_seed},
            {"by_eye", lot.by_eye},
            {"opened_by", lot.opened_by},
            {"station", lot.station},
            {"recorded_at", lot.time}};
    if (lot.packing) {
        row.push_back({"units_per_box", lot.packing->units_per_box});
        row.push_back({"boxes_per_carton", lot.packing->boxes_per_carton});
    }
    for (const Severity severity : specs::both_severities) {
        const ClassSampling& sampling = lot.sampling(severity);
        const specs::Plan& plan = lot.plan.of(severity);
        row.insert(row.end(), {{column(severity, "aql"), sampling.aql},
                               {column(severity, "strictness"), name_of(sampling.strictness)},
                               {column(severity, "why"), sampling.why},
                               {column(severity, "n"), plan.n},
                               {column(severity, "ac"), plan.ac},
                               {column(severity, "re"), plan.re}});
    }
    append(database.connection(), "lots", std::move(row));
}

void add_closure(Database& database, const Lot& lot, Closure closure) {
    Transaction transaction(database);
    Row row{{"id", lot.id},
            {"decision", name_of(closure.tally.decision)},
            {"remaining", closure.tally.remaining},
            {"units_tested", closure.units_tested},
            {"first_pass_units", closure.first_pass_units},
            {"disposition", name_of(closure.disposition)},
            {"who", std::move(closure.who)},
            {"reason", std::move(closure.reason)},
            {"station", database.station()},
            {"recorded_at", next_time_in_history(database, {lot.supplier, lot.part, lot.simulated})}};
    for (const Severity severity : specs::both_severities) {
        const specs::ClassTally& tally = closure.tally.of(severity);
        row.insert(row.end(), {{column(severity, "inspected"), tally.inspected},
                               {column(severity, "defectives"), tally.defectives},
                               {column(severity, "decision"), name_of(tally.decision)}});
    }
    append(database.connection(), "lot_closures", std::move(row));
    transaction.commit();
}

std::optional<Lot> find_lot(Database& database, std::string_view name_or_id) {
    const std::string name = clean_code(name_or_id, "The lot's name");
    std::vector<Lot> lots =
        read_lots(database, "id = lower(?1) OR name = ?1 ORDER BY id = lower(?1) DESC, received LIMIT 2", {name});
    if (lots.size() > 1 && lots[0].remote && !specs::same_name(lots[0].id, name)) {
        throw specs::Error(fmt::format("Several stations have a lot {}. Name it by its id: {} at {}, or {} at {}.",
                                       specs::in_quotes(name), lots[0].id, lots[0].station, lots[1].id,
                                       lots[1].station));
    }
    return lots.empty() ? std::nullopt : std::optional(std::move(lots.front()));
}

Lot load_lot(Database& database, std::string_view name_or_id) {
    std::optional<Lot> lot = find_lot(database, name_or_id);
    if (!lot) {
        throw specs::Error(
            fmt::format("There is no lot {}. `lcdqc lot list` shows the lots, and `lcdqc lot open` opens one.",
                        specs::in_quotes(name_or_id)));
    }
    return std::move(*lot);
}

std::vector<Lot> find_lots(Database& database, const LotFilter& filter, int limit) {
    Conditions where;
    where.add("supplier_key = ?", null_if_empty(name_key(filter.supplier)));
    where.add("part = ?", null_if_empty(clean_code(filter.part, "The part number")));
    where.add("(id NOT IN (SELECT id FROM lot_closures)) = ?", filter.open);
    where.add("simulated = ?", filter.simulated);
    where.add("recorded_at >= ?", filter.from);
    where.add("recorded_at < ?", filter.before);
    where.values.emplace_back(limit);
    return read_lots(database, where.sql + " ORDER BY recorded_at DESC, seq DESC LIMIT ?", where.values);
}

std::vector<std::string> suppliers(Database& database, bool simulated) {
    std::vector<std::string> names;
    for (Query row(
             database.connection(),
             "SELECT supplier, min(seq) FROM lots WHERE simulated = ? GROUP BY supplier_key ORDER BY supplier_key",
             {simulated});
         row.next();) {
        names.push_back(row.text("supplier"));
    }
    return names;
}

}  // namespace db
