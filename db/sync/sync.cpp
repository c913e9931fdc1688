#include "db/sync/sync.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"
#include "db/sync/server_schema.hpp"

namespace db {
namespace {

constexpr int batch_rows = 50;  // a cut loses little work, and a test never waits long for the station's write lock

/// Each after those that it refers to. Findings and evidence go with their result.
constexpr std::array sent_ledgers{"spec_revisions", "lots",           "results",   "amendments", "photographs",
                                  "lot_closures",   "switching_acts", "documents", "audit_log"};

/// Each closure brings its lot.
constexpr std::array fetched_ledgers{"spec_revisions", "lot_closures", "switching_acts"};

/// How far one side's ledger has been copied. `proof` shows that the rows up to `seq` are still those that were copied:
/// after a restore from a backup, or a commit that came late, it fails, and the ledger is gone through again.
struct Mark {
    std::int64_t seq = 0;
    std::int64_t proof = 0;
};

/// A ledger that only its own station adds to is proved by its last seal, since no other file has that row. One that
/// stations share is proved by the sum of all seals, and is short enough for it.
bool is_shared(std::string_view ledger) {
    return ledger == "lots" || std::ranges::count(fetched_ledgers, ledger) > 0;
}

constexpr std::int64_t seal_modulus = 1LL << 36;  // keeps the sum of a hundred million seals within 64 bits

std::string proof_query(std::string_view schema, std::string_view ledger, const Mark& mark) {
    return fmt::format("SELECT CAST(coalesce(sum(seal % {}), 0) AS bigint) AS proof FROM {}.{} WHERE seq {} {}",
                       seal_modulus, schema, ledger, is_shared(ledger) ? "<=" : "=", mark.seq);
}

void advance(Mark& mark, std::string_view ledger, const Row& row) {
    mark.seq = integer_in(row, "seq");
    mark.proof = (is_shared(ledger) ? mark.proof : 0) + integer_in(row, "seal") % seal_modulus;
}

class Sync {
public:
    Sync(Database& database, const ServerOptions& options, SyncProgress progress)
        : database_(database), local_(database.connection()), server_(options), progress_(std::move(progress)) {}

    SyncReport run() {
        prepare_server(server_);
        fetch_all();
        for (const auto& [ledger, end] : ends_of_ledgers()) {
            send_ledger(ledger, end);
        }
        return report_;
    }

private:
    /// As of one moment, so that no row is sent before one that it refers to while testing goes on.
    std::vector<std::pair<std::string, std::int64_t>> ends_of_ledgers() {
        const Transaction one_state(database_, Transaction::Mode::read);
        std::vector<std::pair<std::string, std::int64_t>> ends;
        for (const std::string ledger : sent_ledgers) {
            ends.emplace_back(ledger, local_.integer("SELECT max(seq) FROM " + ledger));
        }
        return ends;
    }

    std::vector<Row> local_rows(const std::string& sql, std::vector<Value> values = {}) {
        std::vector<Row> rows;
        for (Query query(local_, sql, std::move(values)); query.next();) {
            rows.push_back(query.row());
        }
        return rows;
    }

    /// The mark is kept on the server, in the transaction of the rows that it stands for.
    void send_ledger(const std::string& ledger, std::int64_t end) {
        const Value file = value_in(local_rows("SELECT id FROM identity").at(0), "id");
        Mark mark;
        for (const Row& row :
             server_.run("SELECT seq, proof FROM lcdqc.sync_marks WHERE file = $1 AND station = $2 AND ledger = $3",
                         {file, database_.station(), ledger})) {
            const Mark kept{integer_in(row, "seq"), integer_in(row, "proof")};
            const bool holds = kept.seq <= end && local_.integer(proof_query("main", ledger, kept)) == kept.proof;
            mark = holds ? kept : Mark();
        }
        while (mark.seq < end) {
            server_.run("BEGIN");
            for (const Row& row :
                 local_rows("SELECT * FROM " + ledger + " WHERE seq > ? AND seq <= ? ORDER BY seq LIMIT ?",
                            {mark.seq, end, batch_rows})) {
                if (send_row(ledger, row) && ledger == "results") {
                    send_parts_of(value_in(row, "id"));
                }
                advance(mark, ledger, row);
            }
            server_.run(
                "INSERT INTO lcdqc.sync_marks VALUES ($1, $2, $3, $4, $5) ON CONFLICT (file, station, ledger) "
                "DO UPDATE SET seq = $4, proof = $5, sent_at = now()",
                {file, database_.station(), ledger, mark.seq, mark.proof});
            server_.run("COMMIT");
            if (progress_) {
                progress_(report_);
            }
        }
    }

    void send_parts_of(const Value& result) {
        for (const std::string ledger : {"findings", "evidence"}) {
            for (const Row& row : local_rows("SELECT * FROM " + ledger + " WHERE result = ?", {result})) {
                send_row(ledger, row);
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
        ++report_.sent[ledger];
        return true;
    }

    /// From one snapshot, so that no lot comes without its spec revision.
    void fetch_all() {
        server_.run("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
        for (const char* ledger : fetched_ledgers) {
            fetch_ledger(ledger);
        }
        server_.run("COMMIT");
    }

    void fetch_ledger(const std::string& ledger) {
        Mark mark;
        for (const Row& row : local_rows("SELECT seq, proof FROM sync_marks WHERE ledger = ?", {ledger})) {
            const Mark kept{integer_in(row, "seq"), integer_in(row, "proof")};
            const bool holds = integer_in(server_.run(proof_query("lcdqc", ledger, kept)).at(0), "proof") == kept.proof;
            mark = holds ? kept : Mark();
        }
        for (;;) {
            const std::vector<Row> rows = server_.run(
                "SELECT * FROM lcdqc." + ledger + " WHERE seq > $1 ORDER BY seq LIMIT $2", {mark.seq, batch_rows});
            if (rows.empty()) {
                return;
            }
            const std::vector<Row> lots = ledger == "lot_closures" ? lots_closed_by(rows) : std::vector<Row>();
            Transaction transaction(database_);
            for (Row lot : lots) {
                lot.push_back({"received", true});
                store("lots", std::move(lot));
            }
            for (const Row& row : rows) {
                store(ledger, row);
                advance(mark, ledger, row);
            }
            local_.run("INSERT OR REPLACE INTO sync_marks VALUES (?, ?, ?)", {ledger, mark.seq, mark.proof});
            transaction.commit();
        }
    }

    std::vector<Row> lots_closed_by(const std::vector<Row>& closures) {
        return server_.run(
            "SELECT l.* FROM lcdqc.lots l JOIN lcdqc.lot_closures c USING (id) WHERE c.seq BETWEEN $1 AND $2 "
            "ORDER BY c.seq",
            {value_in(closures.front(), "seq"), value_in(closures.back(), "seq")});
    }

    void store(const std::string& ledger, Row row) {
        const Value id = value_in(row, "id");
        if (local_.integer("SELECT 1 FROM " + ledger + " WHERE id = ?", {id}) != 0) {
            return;
        }
        if (seal_of(row) != integer_in(row, "seal")) {
            throw specs::Error(
                fmt::format("Row {} of lcdqc.{} on the server is not as its station recorded it, and was not taken. "
                            "Ask the server's administrator to restore it.",
                            std::get<std::string>(id.held), ledger));
        }
        std::erase_if(row, [](const Field& field) { return field.column == "seq" || field.column == "seal"; });
        append(local_, ledger, std::move(row));
        ++report_.received[ledger];
    }

    Database& database_;
    Connection& local_;
    Server server_;
    SyncProgress progress_;
    SyncReport report_;
};

}  // namespace

SyncReport synchronise(Database& database, const ServerOptions& options, const SyncProgress& progress) {
    return Sync(database, options, progress).run();
}

}  // namespace db
