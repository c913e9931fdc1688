// The sending half of a sync.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "db/lots/unit.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sync/exchange.hpp"

namespace db {
namespace {

/// A ledger that only its own station adds to is proved by its last seal, since no other file has that row. One that
/// stations share is proved by the sum of all seals, and is short enough for it.
bool is_shared(std::string_view ledger) {
    return std::ranges::count(std::array{"results", "amendments", "photographs", "documents", "audit_log", "wordings"},
                              ledger) == 0;
}

bool was_received(const Row& row) {
    return std::ranges::any_of(row,
                               [](const Field& field) { return field.column == "received" && !field.value.is_null(); });
}

/// A row fetched back after a restore has its old seal, so its proof must differ: the rows before it may be new.
std::int64_t proof_of(const Row& row) {
    return integer_in(row, "seal") % seal_modulus + (was_received(row) ? 1 : 0);
}

class Sender {
public:
    explicit Sender(Exchange& exchange) : exchange_(exchange), server_(exchange.server) {}

    /// The mark of that name on the server, if it still holds for `ledger`.
    Mark mark_of(const std::string& name, const std::string& ledger) {
        for (const Row& row :
             server_.run("SELECT seq, proof FROM lcdqc.sync_marks WHERE file = $1 AND station = $2 AND ledger = $3",
                         {file_, exchange_.database.station(), name})) {
            const Mark kept{integer_in(row, "seq"), integer_in(row, "proof")};
            const std::vector<Row> last =
                exchange_.local_rows("SELECT * FROM " + ledger + " WHERE seq = ?", {kept.seq});
            const std::string sum = fmt::format("SELECT sum(seal % {}) FROM {} WHERE seq <= ?", seal_modulus, ledger);
            if (!last.empty() &&
                kept.proof == (is_shared(ledger) ? exchange_.local().integer(sum, {kept.seq}) : proof_of(last[0]))) {
                return kept;
            }
        }
        return {};
    }

    void send_all(const SyncProgress& progress) {
        for (const auto& [ledger, end] : ends_of_ledgers()) {
            go_through(ledger, ledger, end, progress, [&, &name = ledger](const Row& row) { send_record(name, row); });
            if (ledger == "results" || ledger == "amendments") {
                go_through("outcomes of " + ledger, ledger, end, progress,
                           [&, column = ledger == "results" ? "id" : "result"](const Row& row) {
                               send_outcome(std::get<std::string>(value_in(row, column).held));
                           });
            }
        }
    }

private:
    /// As of one moment, so that no row is sent before one that it refers to while testing goes on.
    std::vector<std::pair<std::string, std::int64_t>> ends_of_ledgers() {
        const Transaction one_state(exchange_.database, Transaction::Mode::read);
        std::vector<std::pair<std::string, std::int64_t>> ends;
        for (const std::string& ledger : ledgers()) {
            if (ledger != "findings" && ledger != "evidence" && exchange_.server_has(ledger)) {
                ends.emplace_back(ledger, exchange_.local().integer("SELECT max(seq) FROM " + ledger));
            }
        }
        return ends;
    }

    /// The mark is kept on the server, in the transaction of the rows that it stands for.
    void go_through(const std::string& name, const std::string& ledger, std::int64_t end, const SyncProgress& progress,
                    const std::function<void(const Row&)>& send) {
        for (Mark mark = mark_of(name, ledger); mark.seq < end;) {
            server_.run("BEGIN");
            // Rows then commit in the order of their numbers, which spares those who fetch them a second pass.
            server_.run("SELECT pg_advisory_xact_lock(hashtext($1))", {"lcdqc." + name});
            for (const Row& row :
                 exchange_.local_rows("SELECT * FROM " + ledger + " WHERE seq > ? AND seq <= ? ORDER BY seq LIMIT ?",
                                      {mark.seq, end, batch_rows})) {
                if (is_shared(ledger) || !was_received(row)) {
                    send(row);
                }
                mark = {integer_in(row, "seq"),
                        is_shared(ledger) ? mark.proof + integer_in(row, "seal") % seal_modulus : proof_of(row)};
            }
            server_.run(
                "INSERT INTO lcdqc.sync_marks VALUES ($1, $2, $3, $4, $5) ON CONFLICT (file, station, ledger) "
                "DO UPDATE SET seq = $4, proof = $5, sent_at = now()",
                {file_, exchange_.database.station(), name, mark.seq, mark.proof});
            server_.run("COMMIT");
            if (progress) {
                progress(exchange_.report);
            }
        }
    }

    /// Findings and evidence go with their result.
    void send_record(const std::string& ledger, const Row& row) {
        const Value& id = value_in(row, "id");
        if (exchange_.local().integer("SELECT 1 FROM left_out WHERE id = ?", {id}) != 0 || !send_row(ledger, row) ||
            ledger != "results") {
            return;
        }
        for (const std::string of_result : {"findings", "evidence"}) {
            for (const Row& part : exchange_.local_rows("SELECT * FROM " + of_result + " WHERE result = ?", {id})) {
                send_row(of_result, part);
            }
        }
    }

    /// False when the server had it.
    bool send_row(const std::string& ledger, const Row& row) {
        std::string columns;
        std::string marks;
        std::vector<Value> values;
        for (const Field& field : row) {
            if (!is_local_column(field.column)) {
                const char* comma = values.empty() ? "" : ", ";
                values.push_back(field.value);
                columns += fmt::format("{}\"{}\"", comma, field.column);
                marks += fmt::format("{}${}", comma, values.size());
            }
        }
        const std::string insert = fmt::format("INSERT INTO lcdqc.{} ({}) VALUES ({})", ledger, columns, marks);
        if (server_.run(insert + " ON CONFLICT DO NOTHING RETURNING seq", values).empty()) {
            return false;
        }
        if (ledger != "wordings") {
            ++exchange_.report.sent[ledger];
        }
        return true;
    }

    /// Sends what the result's unit comes to, so that the server's views need no second copy of the rules.
    void send_outcome(const std::string& result_id) {
        const Unit unit = [&] {
            const Transaction one_state(exchange_.database, Transaction::Mode::read);
            return unit_of(exchange_.database, result_id);
        }();
        std::size_t events = 0;
        for (const ResultSummary& result : unit.results) {
            events += 1 + result.amendments.size();
        }
        for (const ResultSummary& result : unit.results) {
            server_.run(
                "INSERT INTO lcdqc.unit_outcomes VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING",
                {result.id, events, result.serial, name_of(unit.outcome.state), name_or_null(unit.outcome.severity),
                 &result == &unit.standing(), result.is_void(), unit.outcome.first_pass});
        }
    }

    Exchange& exchange_;
    Server& server_;
    std::string file_ = exchange_.database.file_id();
};

}  // namespace

void send_all(Exchange& exchange, const SyncProgress& progress) {
    Sender(exchange).send_all(progress);
}

std::vector<std::string> lots_with_unsent_closures(Exchange& exchange) {
    const Mark sent = Sender(exchange).mark_of("lot_closures", "lot_closures");
    std::vector<std::string> lots;
    for (Query row(exchange.local(),
                   "SELECT id FROM lot_closures c JOIN lots USING (id) WHERE c.seq > ? AND NOT received", {sent.seq});
         row.next();) {
        lots.push_back(row.text("id"));
    }
    return lots;
}

}  // namespace db
