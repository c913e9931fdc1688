// The fetching half of a sync.
#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "db/lots/conflicts.hpp"
#include "db/lots/lot_rows.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sync/exchange.hpp"

namespace db {
namespace {

/// A row of the server's, with the findings and evidence of a result.
struct Fetched {
    std::string ledger;
    Row row;
    std::vector<Fetched> parts;
};

std::string text_in(const Row& row, std::string_view column) {
    const auto* text = std::get_if<std::string>(&value_in(row, column).held);
    return text == nullptr ? "" : *text;
}

class Fetcher {
public:
    /// With `own_names`, the records of the stations of these names are stored as this station's.
    explicit Fetcher(Exchange& exchange, std::vector<std::string> own_names = {})
        : exchange_(exchange), server_(exchange.server), local_(exchange.local()), own_names_(std::move(own_names)) {}

    /// From one snapshot, so that no row comes without those that it refers to.
    void fetch(Fetch what) {
        const std::vector<std::string> closed_here = lots_with_unsent_closures(exchange_);
        server_.run("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
        fetch_ledger("wordings",
                     "ledger IN ('spec_revisions', 'lots', 'lot_corrections', 'lot_closures', 'lot_rulings')");
        for (const char* ledger :
             {"spec_revisions", "accounts", "suppliers", "lots", "lot_corrections", "check_pictures"}) {
            fetch_ledger(ledger);
        }
        if (!own_names_.empty()) {
            fetch_own_records();
        }
        for (const Row& lot : exchange_.local_rows(
                 "SELECT id FROM lots WHERE NOT received AND id NOT IN (SELECT id FROM lot_closures)")) {
            recover(text_in(lot, "id"));
        }
        for (const std::string& lot : closed_here) {
            recover(lot);
        }
        if (what == Fetch::everything) {
            fetch_ledger("wordings", "ledger IN ('results', 'findings', 'amendments', 'photographs', 'audit_log')",
                         "wordings of units");
            for (const char* ledger : {"results", "amendments", "photographs", "audit_log"}) {
                fetch_ledger(ledger);
            }
            // The other documents describe a bench, and must not be taken for this one's.
            fetch_ledger("documents", "kind = 'first_article'");
        }
        for (const char* ledger : {"lot_standings", "lot_closures", "lot_rulings", "switching_acts"}) {
            fetch_ledger(ledger);
        }
        server_.run("COMMIT");
    }

private:
    bool has(const std::string& ledger, const Value& id) {
        return local_.integer("SELECT 1 FROM " + ledger + " WHERE id = ?", {id}) != 0;
    }

    Fetched with_parts(const std::string& ledger, Row row) {
        Fetched fetched{ledger, std::move(row)};
        if (const Value& id = value_in(fetched.row, "id"); ledger == "results" && !has(ledger, id)) {
            for (const std::string of_result : {"findings", "evidence"}) {
                for (Row& part :
                     server_.run("SELECT * FROM lcdqc." + of_result + " WHERE result = $1 ORDER BY position", {id})) {
                    fetched.parts.push_back({of_result, std::move(part)});
                }
            }
        }
        return fetched;
    }

    /// For rows that are picked out one by one, whose wordings no mark brings.
    std::vector<Fetched> wordings_of(const std::vector<Fetched>& rows) {
        std::vector<Fetched> wordings;
        if (rows.empty() || !exchange_.server_has("wordings")) {
            return wordings;
        }
        std::string seals;
        for (const Fetched& fetched : rows) {
            seals += fmt::format("{}{}", seals.empty() ? "" : ",", integer_in(fetched.row, "seal"));
            for (const Fetched& part : fetched.parts) {
                seals += fmt::format(",{}", integer_in(part.row, "seal"));
            }
        }
        for (Row& row :
             server_.run("SELECT * FROM lcdqc.wordings WHERE id = ANY ($1) ORDER BY seq", {"{" + seals + "}"})) {
            wordings.push_back({"wordings", std::move(row)});
        }
        return wordings;
    }

    /// The next rows after `seq`. Waiting for the server comes first, so that storing them holds up no test.
    std::vector<Fetched> batch(const std::string& ledger, const std::string& condition, std::int64_t seq,
                               const std::vector<Value>& values = {}) {
        std::vector<Fetched> rows;
        for (Row& row : server_.run(fmt::format("SELECT * FROM lcdqc.{} WHERE seq > {} AND ({}) ORDER BY seq LIMIT {}",
                                                ledger, seq, condition, batch_rows),
                                    values)) {
            rows.push_back(with_parts(ledger, std::move(row)));
        }
        return rows;
    }

    /// A mark holds for one condition, so a ledger that is fetched under two needs a second `mark_name`.
    void fetch_ledger(const std::string& ledger, const std::string& condition = "true", std::string mark_name = "") {
        if (!exchange_.server_has(ledger)) {
            return;
        }
        mark_name = mark_name.empty() ? ledger : mark_name;
        Mark mark;
        for (const Row& row : exchange_.local_rows("SELECT seq, proof FROM sync_marks WHERE ledger = ?", {mark_name})) {
            const Mark kept{integer_in(row, "seq"), integer_in(row, "proof")};
            const std::vector<Row> sum = server_.run(fmt::format(
                "SELECT CAST(coalesce(sum(seal % {}), 0) AS bigint) AS proof FROM lcdqc.{} WHERE seq <= {} AND {}",
                seal_modulus, ledger, kept.seq, condition));
            mark = integer_in(sum.at(0), "proof") == kept.proof ? kept : Mark();
        }
        for (auto rows = batch(ledger, condition, mark.seq); !rows.empty(); rows = batch(ledger, condition, mark.seq)) {
            Transaction transaction(exchange_.database);
            for (const Fetched& fetched : rows) {
                store(fetched, false);
                mark = {integer_in(fetched.row, "seq"), mark.proof + integer_in(fetched.row, "seal") % seal_modulus};
            }
            local_.run("INSERT OR REPLACE INTO sync_marks VALUES (?, ?, ?)", {mark_name, mark.seq, mark.proof});
            transaction.commit();
        }
    }

    void fetch_own_records() {
        std::string names;
        for (const std::string& name : own_names_) {
            names += name + "\n";
        }
        const std::string own = "station = ANY (string_to_array($1, chr(10)))";
        const std::string own_results = fmt::format("{0} OR lot IN (SELECT id FROM lcdqc.lots WHERE {0})", own);
        const std::string of_own_results =
            fmt::format("result IN (SELECT id FROM lcdqc.results WHERE {})", own_results);
        for (const auto& [ledger, condition] :
             std::vector<std::pair<std::string, std::string>>{{"results", own_results},
                                                              {"amendments", of_own_results},
                                                              {"photographs", of_own_results},
                                                              {"documents", own},
                                                              {"audit_log", own}}) {
            for (auto rows = batch(ledger, condition, 0, {names}); !rows.empty();
                 rows = batch(ledger, condition, integer_in(rows.back().row, "seq"), {names})) {
                for (const Fetched& wording : wordings_of(rows)) {
                    store(wording, true);
                }
                for (const Fetched& fetched : rows) {
                    store(fetched, true);
                }
            }
        }
    }

    /// Brings back what the server has of one of this station's lots, and a restored backup lacks.
    void recover(const std::string& lot) {
        std::vector<Fetched> missing;
        std::int64_t shared = 0;
        std::int64_t here = 0;
        for (const std::string ledger : {"results", "amendments", "photographs"}) {
            here += local_.integer(
                fmt::format("SELECT count(*) FROM {} WHERE {}", ledger,
                            ledger == "results" ? "lot = ?" : "result IN (SELECT id FROM results WHERE lot = ?)"),
                {lot});
            const char* const in_lot =
                ledger == "results" ? "lot = $1" : "result IN (SELECT id FROM lcdqc.results WHERE lot = $1)";
            for (const Row& row :
                 server_.run(fmt::format("SELECT id FROM lcdqc.{} WHERE {} ORDER BY seq", ledger, in_lot), {lot})) {
                if (const Value& id = value_in(row, "id"); !has(ledger, id)) {
                    missing.push_back(with_parts(
                        ledger, server_.run("SELECT * FROM lcdqc." + ledger + " WHERE id = $1", {id}).at(0)));
                } else {
                    ++shared;
                }
            }
        }
        if (here > shared) {
            with_unsent_results_.insert(lot);
        }
        if (missing.empty()) {
            return;
        }
        std::ranges::move(wordings_of(missing), std::back_inserter(missing));
        const std::vector<Row> closure = server_.run("SELECT decision FROM lcdqc.lot_closures WHERE id = $1", {lot});
        Transaction transaction(exchange_.database);
        for (const Fetched& fetched : missing) {
            store(fetched, false);
        }
        // A rejection on the server makes its own conflict when it is fetched.
        if (closure.empty() || text_in(closure[0], "decision") != "reject") {
            note_uncounted_results(exchange_.database, lot);
        }
        transaction.commit();
    }

    /// A lot that this file opened after its backup was made is still its own.
    bool is_own_lot(const Row& lot) const {
        const std::string station = text_in(lot, "station");
        return std::ranges::count(own_names_, station) > 0 ||
               (text_in(lot, "file") == file_ && station == exchange_.database.station());
    }

    void store(const Fetched& fetched, bool as_own) {
        const std::string& ledger = fetched.ledger;
        const Value& id = value_in(fetched.row, "id");
        if (has(ledger, id)) {
            local_.run("DELETE FROM left_out WHERE id = ?", {id});
            if (ledger == "lot_closures" &&
                local_.integer("SELECT seal FROM lot_closures WHERE id = ?", {id}) != integer_in(fetched.row, "seal")) {
                note_other_closure(
                    exchange_.database, text_in(fetched.row, "id"),
                    closure_in(joined_rows(as_sealed(fetched), {{"seal", value_in(fetched.row, "seal")}})));
            }
            return;
        }
        Row row = as_sealed(fetched);
        if (ledger == "lots") {
            row.push_back({"received", !is_own_lot(row)});
        } else if (!as_own &&
                   (ledger == "results" || ledger == "amendments" || ledger == "photographs" || ledger == "wordings")) {
            row.push_back({"received", true});
        }
        append(local_, ledger, std::move(row));
        if (ledger != "wordings") {
            ++exchange_.report.received[ledger];
        }
        for (const Fetched& part : fetched.parts) {
            append(local_, part.ledger, as_sealed(part));
            ++exchange_.report.received[part.ledger];
        }
        if (ledger == "lot_closures" && with_unsent_results_.contains(text_in(fetched.row, "id"))) {
            note_uncounted_results(exchange_.database, text_in(fetched.row, "id"));
        }
    }

    /// The row's content, once its seal has been checked.
    static Row as_sealed(const Fetched& fetched) {
        Row row = fetched.row;
        if (seal_of(row) != integer_in(row, "seal")) {
            throw specs::Error(
                tr("Row {} of lcdqc.{} on the server is not as its station recorded it, and was not taken. "
                   "Ask the server's administrator to restore it.",
                   integer_in(row, "seq"), fetched.ledger));
        }
        std::erase_if(row, [](const Field& field) { return field.column == "seq" || field.column == "seal"; });
        return row;
    }

    /// Through SQLite, so that one reader serves rows from either side.
    Closure closure_in(const Row& row) {
        std::string columns;
        std::vector<Value> values;
        for (const Field& field : row) {
            columns += fmt::format("{}? AS \"{}\"", values.empty() ? "" : ", ", field.column);
            values.push_back(field.value);
        }
        Query query(local_, "SELECT " + columns, std::move(values));
        query.next();
        return read_closure(query);
    }

    Exchange& exchange_;
    Server& server_;
    Connection& local_;
    std::vector<std::string> own_names_;
    std::set<std::string> with_unsent_results_;  ///< lots whose closure on the server, if any, did not count all
    std::string file_ = exchange_.database.file_id();
};

}  // namespace

void fetch_all(Exchange& exchange, Fetch what) {
    Fetcher(exchange).fetch(what);
}

void fetch_station(Exchange& exchange, const std::vector<std::string>& names) {
    Fetcher(exchange, names).fetch(Fetch::shared);
}

}  // namespace db
