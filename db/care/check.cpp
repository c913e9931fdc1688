#include "db/care/check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "db/lots/status.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"
#include "db/sqlite/schema.hpp"

namespace db {
namespace {

std::map<std::string, std::string> definitions(Connection& connection) {
    std::map<std::string, std::string> by_name;
    for (Query row(connection, "SELECT type || ' ' || name AS name, sql FROM sqlite_schema"); row.next();) {
        by_name[row.text("name")] = row.text("sql");
    }
    return by_name;
}

bool follows_from_results(const LotStatus& status) {
    // A lot that was closed without results which came back later is a matter for the conflict, if any.
    const auto has_recovered = [](const Unit& unit) {
        return std::ranges::any_of(unit.results, &ResultSummary::received);
    };
    const auto is_rival = [](const LotChange& change) { return change.kind == LotChange::Kind::rival; };
    if (std::ranges::any_of(status.units, has_recovered) || std::ranges::any_of(status.lot.changes, is_rival)) {
        return true;
    }
    specs::LotTally counted = recount(status);
    // Where an engineer had to decide, the counts must still follow.
    if (!referrals_of(status.lot, status.units, counted).empty()) {
        counted.decision = status.tally.decision;
        counted.major.decision = status.tally.major.decision;
        counted.minor.decision = status.tally.minor.decision;
    }
    return counted == status.tally;
}

class Checker {
public:
    explicit Checker(Database& database) : database_(database), connection_(database.connection()) {}

    CheckReport run() {
        const Transaction one_state(database_, Transaction::Mode::read);
        attempt([&] { check_file(); });
        attempt([&] { check_schema(); });
        for (const std::string& ledger : ledgers()) {
            attempt([&] { check_ledger(ledger); });
        }
        attempt([&] { check_references(); });
        attempt([&] { check_closed_lots(); });
        attempt([&] { measure(); });
        return std::move(report_);
    }

private:
    void note(std::string problem) {
        if (report_.problems.size() < most_problems) {
            report_.problems.push_back(std::move(problem));
        }
    }

    /// Damage that stops one check is itself a finding, and must not hide the others'.
    template <typename Check>
    void attempt(Check check) {
        try {
            check();
        } catch (const std::exception& cause) {
            note(cause.what());
        }
    }

    void note_each(const std::string& sql) {
        for (Query row(connection_, sql); row.next();) {
            note(row.text("problem"));
        }
    }

    void check_file() {
        note_each(
            "SELECT 'The file is damaged: ' || integrity_check AS problem FROM pragma_integrity_check "
            "WHERE integrity_check != 'ok'");
    }

    void check_schema() {
        Connection fresh("", std::chrono::seconds(1));
        for (const std::string& step : migrations()) {
            fresh.run_script(step);
        }
        const std::map<std::string, std::string> present = definitions(connection_);
        for (const auto& [name, sql] : definitions(fresh)) {
            const auto found = present.find(name);
            if (found == present.end() || found->second != sql) {
                note(fmt::format("The {} has been {} by another program.", name,
                                 found == present.end() ? "removed" : "changed"));
            }
        }
    }

    void check_ledger(const std::string& ledger) {
        const bool of_result = ledger == "findings" || ledger == "evidence";
        std::int64_t expected = 1;
        for (Query row(connection_, "SELECT * FROM " + ledger + " ORDER BY seq"); row.next();) {
            const std::int64_t seq = row.integer("seq");
            if (seq != expected) {
                note(fmt::format("{} row(s) of {} before row {} have been deleted.", seq - expected, ledger, seq));
            }
            expected = seq + 1;
            if (seal_of(row.row()) != row.integer("seal")) {
                note(fmt::format("Row {} of {} ({} {}) is not as it was recorded.", seq, ledger,
                                 of_result ? "result" : "id", row.text(of_result ? "result" : "id")));
            }
        }
    }

    void check_references() {
        note_each(
            "SELECT format('Row %d of %s refers to a missing row of %s.', rowid, \"table\", parent) AS problem "
            "FROM pragma_foreign_key_check");
        note_each(
            "SELECT format('Result %s has %d of its %d findings and %d of its %d pictures.', id, findings, "
            "finding_count, pictures, evidence_count) AS problem FROM (SELECT id, finding_count, evidence_count, "
            "(SELECT count(*) FROM findings WHERE result = r.id) AS findings, "
            "(SELECT count(*) FROM evidence WHERE result = r.id) AS pictures FROM results r) "
            "WHERE findings != finding_count OR pictures != evidence_count");
        note_each(
            "SELECT format('The running count of %s results of %s is off by %d.', verdict, part, sum(tests)) AS "
            "problem FROM (SELECT part, simulated, lot, verdict, tests FROM result_counts UNION ALL "
            "SELECT part, simulated, coalesce(lot, ''), verdict, -count(*) FROM results GROUP BY 1, 2, 3, 4) "
            "GROUP BY part, simulated, lot, verdict HAVING sum(tests) != 0");
    }

    void check_closed_lots() {
        for (const Lot& lot : find_lots(database_, {.open = false}, no_limit)) {
            attempt([&] {
                if (!lot.remote && !follows_from_results(lot_status(database_, lot))) {
                    note(fmt::format("The counts that lot {} was closed with do not follow from its results.",
                                     lot.name));
                }
            });
        }
    }

    void measure() {
        report_.results = connection_.integer("SELECT count(*) FROM results");
        report_.lots = connection_.integer("SELECT count(*) FROM lots");
        report_.pictures = connection_.integer("SELECT count(*) FROM evidence");
        report_.picture_bytes = connection_.integer("SELECT sum(length(bytes)) FROM evidence");
        report_.file_bytes =
            connection_.integer("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size");
    }

    Database& database_;
    Connection& connection_;
    CheckReport report_;
};

}  // namespace

CheckReport check_records(Database& database) {
    return Checker(database).run();
}

}  // namespace db
