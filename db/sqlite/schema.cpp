#include "db/sqlite/schema.hpp"

#include <fmt/core.h>

#include "db/sqlite/query.hpp"

namespace db {
namespace {

constexpr std::int64_t application_id = 0x4c434451;  // "LCDQ"

/// A table, and the triggers that keep its rows as they are. INSERT OR REPLACE fires no delete trigger, hence the
/// third. `same_key` finds the row that has the key of NEW.
std::string ledger(std::string_view name, std::string_view columns, std::string_view same_key = "id = NEW.id") {
    return fmt::format(R"(
CREATE TABLE {0} (
    seq INTEGER PRIMARY KEY,
    seal INTEGER NOT NULL,{1}
) STRICT;
CREATE TRIGGER {0}_no_update BEFORE UPDATE ON {0} BEGIN SELECT RAISE(ABORT, 'a record cannot be changed'); END;
CREATE TRIGGER {0}_no_delete BEFORE DELETE ON {0} BEGIN SELECT RAISE(ABORT, 'a record cannot be deleted'); END;
CREATE TRIGGER {0}_no_replace BEFORE INSERT ON {0}
WHEN EXISTS (SELECT 1 FROM {0} WHERE seq = NEW.seq) OR EXISTS (SELECT 1 FROM {0} WHERE {2})
BEGIN SELECT RAISE(ABORT, 'a record cannot be replaced'); END;
)",
                       name, columns, same_key);
}

std::string lots_of_version_1() {
    return ledger("spec_revisions", R"(
    id TEXT NOT NULL UNIQUE,
    part TEXT NOT NULL COLLATE NOCASE,
    number INTEGER NOT NULL,
    parents TEXT NOT NULL,
    toml TEXT NOT NULL,
    author TEXT NOT NULL, reason TEXT NOT NULL,
    station TEXT NOT NULL, recorded_at TEXT NOT NULL)") +
           ledger("lots", R"(
    id TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL COLLATE NOCASE,
    supplier TEXT NOT NULL, supplier_key TEXT NOT NULL,
    part TEXT NOT NULL COLLATE NOCASE,
    revision TEXT NOT NULL REFERENCES spec_revisions (id),
    quantity INTEGER NOT NULL CHECK (quantity > 0),
    order_number TEXT NOT NULL, date_code TEXT NOT NULL,
    units_per_box INTEGER, boxes_per_carton INTEGER,
    first_submission TEXT REFERENCES lots (id) DEFERRABLE INITIALLY DEFERRED,
    simulated INTEGER NOT NULL,
    full_inspection INTEGER NOT NULL, level TEXT NOT NULL, letter TEXT NOT NULL,
    major_aql REAL NOT NULL, major_strictness TEXT NOT NULL, major_why TEXT NOT NULL,
    major_n INTEGER NOT NULL, major_ac INTEGER NOT NULL, major_re INTEGER NOT NULL,
    minor_aql REAL NOT NULL, minor_strictness TEXT NOT NULL, minor_why TEXT NOT NULL,
    minor_n INTEGER NOT NULL, minor_ac INTEGER NOT NULL, minor_re INTEGER NOT NULL,
    draw_seed INTEGER NOT NULL,
    opened_by TEXT NOT NULL,
    station TEXT NOT NULL, recorded_at TEXT NOT NULL,
    received INTEGER NOT NULL DEFAULT 0)") +
           ledger("lot_closures", R"(
    id TEXT NOT NULL UNIQUE REFERENCES lots (id),
    decision TEXT NOT NULL, remaining INTEGER NOT NULL,
    major_inspected INTEGER NOT NULL, major_defectives INTEGER NOT NULL, major_decision TEXT NOT NULL,
    minor_inspected INTEGER NOT NULL, minor_defectives INTEGER NOT NULL, minor_decision TEXT NOT NULL,
    units_tested INTEGER NOT NULL, first_pass_units INTEGER NOT NULL,
    disposition TEXT NOT NULL, who TEXT NOT NULL, reason TEXT NOT NULL,
    station TEXT NOT NULL, recorded_at TEXT NOT NULL)") +
           ledger("switching_acts", R"(
    id TEXT NOT NULL UNIQUE,
    supplier TEXT NOT NULL, supplier_key TEXT NOT NULL,
    part TEXT NOT NULL COLLATE NOCASE,
    simulated INTEGER NOT NULL,
    class TEXT NOT NULL, act TEXT NOT NULL, who TEXT NOT NULL, reason TEXT NOT NULL,
    station TEXT NOT NULL, recorded_at TEXT NOT NULL)") +
           R"(
CREATE INDEX spec_revisions_by_part ON spec_revisions (part);
CREATE INDEX lots_by_name ON lots (name);
CREATE INDEX lots_by_time ON lots (recorded_at);
CREATE INDEX lots_by_source ON lots (supplier_key, part);
)";
}

std::string results_of_version_1() {
    const std::string_view same_place = "result = NEW.result AND position = NEW.position";
    return ledger("results", R"(
    id TEXT NOT NULL UNIQUE,
    part TEXT NOT NULL COLLATE NOCASE,
    revision TEXT NOT NULL REFERENCES spec_revisions (id),
    serial TEXT NOT NULL COLLATE NOCASE,
    lot TEXT REFERENCES lots (id),
    operator TEXT NOT NULL, station TEXT NOT NULL, program_version TEXT NOT NULL, recorded_at TEXT NOT NULL,
    simulated INTEGER NOT NULL, aborted INTEGER NOT NULL, purpose TEXT NOT NULL, condition TEXT,
    verdict TEXT NOT NULL CHECK (verdict IN ('pass', 'fail', 'review', 'error')),
    severity TEXT CHECK (severity IN ('major', 'minor')),
    retest_reason TEXT, calibrated_at TEXT, mm_per_pixel REAL NOT NULL, duration_ms INTEGER NOT NULL,
    finding_count INTEGER NOT NULL, evidence_count INTEGER NOT NULL,
    reasons TEXT, answers TEXT, measurements TEXT, not_checked TEXT)") +
           ledger("findings", R"(
    result TEXT NOT NULL REFERENCES results (id),
    position INTEGER NOT NULL,
    kind TEXT NOT NULL,
    x_mm REAL NOT NULL, y_mm REAL NOT NULL, length_mm REAL NOT NULL, width_mm REAL NOT NULL,
    length_uncertainty_mm REAL NOT NULL, width_uncertainty_mm REAL NOT NULL,
    other_kind TEXT, note TEXT, dot_columns TEXT, dot_rows TEXT, path TEXT,
    standing TEXT NOT NULL, table_name TEXT, table_row INTEGER NOT NULL, rule TEXT,
    UNIQUE (result, position))",
                  same_place) +
           ledger("evidence", R"(
    result TEXT NOT NULL REFERENCES results (id),
    position INTEGER NOT NULL,
    role TEXT NOT NULL, name TEXT NOT NULL, finding INTEGER, media_type TEXT NOT NULL, mm_per_pixel REAL NOT NULL,
    placement TEXT,
    bytes BLOB NOT NULL,
    UNIQUE (result, position))",
                  same_place) +
           ledger("amendments", R"(
    id TEXT NOT NULL UNIQUE,
    result TEXT NOT NULL REFERENCES results (id),
    kind TEXT NOT NULL, who TEXT NOT NULL, reason TEXT NOT NULL,
    verdict TEXT CHECK (verdict IN ('pass', 'fail')),
    severity TEXT CHECK (severity IN ('major', 'minor')),
    answers TEXT,
    station TEXT NOT NULL, recorded_at TEXT NOT NULL)") +
           R"(
CREATE INDEX results_by_short_id ON results (substr(id, -8));
CREATE INDEX results_by_serial ON results (serial);
CREATE INDEX results_by_lot ON results (lot);
CREATE INDEX results_by_part ON results (part);
CREATE INDEX results_by_time ON results (recorded_at, part, verdict, simulated);
CREATE INDEX amendments_by_result ON amendments (result);
)";
}

/// The rules that hold whatever program writes the file.
const char* const rules_of_version_1 = R"(
CREATE TRIGGER results_fit_their_lot BEFORE INSERT ON results WHEN NEW.lot IS NOT NULL BEGIN
    SELECT RAISE(ABORT, 'the lot is closed') FROM lot_closures WHERE id = NEW.lot;
    SELECT RAISE(ABORT, 'simulated and real results never share a lot')
        FROM lots WHERE id = NEW.lot AND simulated != NEW.simulated;
    SELECT RAISE(ABORT, 'the result was judged by another part or spec revision than its lot')
        FROM lots WHERE id = NEW.lot AND revision != NEW.revision;
END;
CREATE TRIGGER amendments_end_with_the_lot BEFORE INSERT ON amendments BEGIN
    SELECT RAISE(ABORT, 'the lot is closed') FROM results r JOIN lot_closures c ON c.id = r.lot WHERE r.id = NEW.result;
END;
CREATE TRIGGER findings_come_with_the_result BEFORE INSERT ON findings BEGIN
    SELECT RAISE(ABORT, 'a record cannot be changed')
        FROM results WHERE id = NEW.result AND NEW.position NOT BETWEEN 0 AND finding_count - 1;
END;
CREATE TRIGGER evidence_comes_with_the_result BEFORE INSERT ON evidence BEGIN
    SELECT RAISE(ABORT, 'a record cannot be changed')
        FROM results WHERE id = NEW.result AND NEW.position NOT BETWEEN 0 AND evidence_count - 1;
END;
)";

std::string housekeeping_of_version_1() {
    return ledger("documents", R"(
    id TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL, subject TEXT NOT NULL COLLATE NOCASE, simulated INTEGER NOT NULL,
    author TEXT NOT NULL, reason TEXT NOT NULL,
    station TEXT NOT NULL, recorded_at TEXT NOT NULL,
    format INTEGER NOT NULL, body TEXT NOT NULL)") +
           ledger("audit_log", R"(
    id TEXT NOT NULL UNIQUE,
    who TEXT NOT NULL, act TEXT NOT NULL, subject TEXT NOT NULL, detail TEXT NOT NULL,
    station TEXT NOT NULL, recorded_at TEXT NOT NULL)") +
           ledger("accounts", R"(
    id TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL, name_key TEXT NOT NULL, password_hash TEXT, changed_by TEXT NOT NULL,
    recorded_at TEXT NOT NULL)") +
           R"(
CREATE INDEX documents_by_subject ON documents (kind, subject, simulated);

-- Running totals, so that a part's or a supplier's counts need no pass over a million results.
CREATE TABLE result_counts (
    part TEXT NOT NULL COLLATE NOCASE, simulated INTEGER NOT NULL, lot TEXT NOT NULL, verdict TEXT NOT NULL,
    tests INTEGER NOT NULL,
    PRIMARY KEY (part, simulated, lot, verdict)
) STRICT, WITHOUT ROWID;
CREATE TRIGGER results_are_counted AFTER INSERT ON results BEGIN
    INSERT INTO result_counts VALUES (NEW.part, NEW.simulated, coalesce(NEW.lot, ''), NEW.verdict, 1)
        ON CONFLICT DO UPDATE SET tests = tests + 1;
END;

-- What the plant's server knows this file by, and how far each of the server's ledgers has been fetched.
CREATE TABLE identity (id TEXT NOT NULL) STRICT;
INSERT INTO identity VALUES (lower(hex(randomblob(16))));
CREATE TABLE sync_marks (ledger TEXT PRIMARY KEY, seq INTEGER NOT NULL, proof INTEGER NOT NULL) STRICT, WITHOUT ROWID;
)";
}

/// Dust, inspection by eye and known samples. The new columns are null in older rows.
std::string version_2() {
    return R"(
ALTER TABLE lots ADD COLUMN by_eye INTEGER;
ALTER TABLE results ADD COLUMN source TEXT;
ALTER TABLE results ADD COLUMN wiped INTEGER;
ALTER TABLE results ADD COLUMN only_dirt_went INTEGER;
ALTER TABLE results ADD COLUMN known_samples_at TEXT;
ALTER TABLE findings ADD COLUMN zone TEXT;
ALTER TABLE findings ADD COLUMN x_px REAL;
ALTER TABLE findings ADD COLUMN y_px REAL;
ALTER TABLE findings ADD COLUMN layer TEXT;
ALTER TABLE findings ADD COLUMN sighting TEXT;
CREATE TRIGGER results_by_eye_keep_to_their_lots BEFORE INSERT ON results WHEN NEW.lot IS NOT NULL BEGIN
    SELECT RAISE(ABORT, 'results by eye and by camera never share a lot')
        FROM lots WHERE id = NEW.lot AND coalesce(by_eye, 0) != (NEW.source IS 'eye');
END;
)" + ledger("photographs", R"(
    id TEXT NOT NULL UNIQUE,
    result TEXT NOT NULL REFERENCES results (id),
    check_name TEXT, finding INTEGER, caption TEXT NOT NULL,
    bytes BLOB NOT NULL,
    recorded_at TEXT NOT NULL)") +
           R"(
CREATE INDEX photographs_by_result ON photographs (result);
CREATE TRIGGER photographs_end_with_the_lot BEFORE INSERT ON photographs BEGIN
    SELECT RAISE(ABORT, 'the lot is closed') FROM results r JOIN lot_closures c ON c.id = r.lot WHERE r.id = NEW.result;
END;
)";
}

/// For a critical failure `severity` stays "major", and `critical` is set.
const char* const columns_of_version_3 = R"(
ALTER TABLE lots ADD COLUMN standard TEXT;
ALTER TABLE lots ADD COLUMN file TEXT;
ALTER TABLE lots ADD COLUMN history_reached TEXT;
ALTER TABLE lot_closures ADD COLUMN critical_defectives INTEGER;
ALTER TABLE lot_closures ADD COLUMN referral TEXT;
ALTER TABLE lot_closures ADD COLUMN decided_at TEXT;
ALTER TABLE lot_closures ADD COLUMN failed_serials TEXT;
ALTER TABLE results ADD COLUMN critical INTEGER;
ALTER TABLE results ADD COLUMN frames TEXT;
ALTER TABLE results ADD COLUMN received INTEGER;
ALTER TABLE amendments ADD COLUMN critical INTEGER;
ALTER TABLE amendments ADD COLUMN serial TEXT COLLATE NOCASE;
ALTER TABLE amendments ADD COLUMN received INTEGER;
ALTER TABLE photographs ADD COLUMN received INTEGER;
ALTER TABLE accounts ADD COLUMN version INTEGER;
ALTER TABLE identity ADD COLUMN joined INTEGER;
)";

/// Changes to lots, and the supplier list.
std::string ledgers_of_version_3() {
    const std::string of_lot = R"(
    id TEXT NOT NULL UNIQUE,
    lot TEXT NOT NULL REFERENCES lots (id),)";
    const std::string change = R"(
    kind TEXT NOT NULL, change TEXT NOT NULL, changed_by TEXT NOT NULL, change_reason TEXT NOT NULL,
    changed_station TEXT NOT NULL, changed_at TEXT NOT NULL)";
    const std::string tally = R"(
    decision TEXT NOT NULL, remaining INTEGER NOT NULL, critical_defectives INTEGER NOT NULL, decided_at TEXT,
    major_inspected INTEGER NOT NULL, major_defectives INTEGER NOT NULL, major_decision TEXT NOT NULL,
    minor_inspected INTEGER NOT NULL, minor_defectives INTEGER NOT NULL, minor_decision TEXT NOT NULL,)";
    return ledger("lot_corrections", of_lot + R"(
    supplier TEXT NOT NULL, supplier_key TEXT NOT NULL,
    quantity INTEGER NOT NULL CHECK (quantity > 0),
    order_number TEXT NOT NULL, date_code TEXT NOT NULL, standard TEXT NOT NULL, letter TEXT NOT NULL,
    major_aql REAL NOT NULL, major_strictness TEXT NOT NULL, major_why TEXT NOT NULL,
    major_n INTEGER NOT NULL, major_ac INTEGER NOT NULL, major_re INTEGER NOT NULL,
    minor_aql REAL NOT NULL, minor_strictness TEXT NOT NULL, minor_why TEXT NOT NULL,
    minor_n INTEGER NOT NULL, minor_ac INTEGER NOT NULL, minor_re INTEGER NOT NULL,)" +
                                         change) +
           ledger("lot_rulings", of_lot + tally + R"(
    units_tested INTEGER NOT NULL, first_pass_units INTEGER NOT NULL, referral TEXT,
    accepted_quantity INTEGER, returned_quantity INTEGER,
    disposition TEXT NOT NULL, who TEXT NOT NULL, reason TEXT NOT NULL,
    station TEXT NOT NULL, recorded_at TEXT NOT NULL,)" +
                                     change) +
           ledger("lot_standings", of_lot + tally + R"(
    events INTEGER NOT NULL, recorded_at TEXT NOT NULL)") +
           ledger("suppliers", R"(
    id TEXT NOT NULL UNIQUE,
    act TEXT NOT NULL, name TEXT NOT NULL, target TEXT, standard TEXT, who TEXT NOT NULL, reason TEXT NOT NULL,
    station TEXT NOT NULL, recorded_at TEXT NOT NULL)") +
           R"(
CREATE INDEX lots_by_supplier ON lots (supplier_key, simulated, recorded_at);
CREATE INDEX lots_by_order ON lots (order_number, date_code);
CREATE INDEX lots_by_first_submission ON lots (first_submission) WHERE first_submission IS NOT NULL;
CREATE INDEX lot_corrections_by_lot ON lot_corrections (lot);
CREATE INDEX lot_rulings_by_lot ON lot_rulings (lot);
CREATE INDEX lot_standings_by_lot ON lot_standings (lot);
CREATE INDEX results_by_frames ON results (frames) WHERE frames IS NOT NULL;
CREATE INDEX amendments_by_serial ON amendments (serial) WHERE serial IS NOT NULL;
CREATE VIEW corrections_in_force AS SELECT * FROM lot_corrections c
    WHERE id = (SELECT id FROM lot_corrections WHERE lot = c.lot ORDER BY changed_at DESC, id DESC LIMIT 1);
)";
}

const char* const rules_of_version_3 = R"(
-- What comes from the server may arrive after its lot's closure.
DROP TRIGGER results_fit_their_lot;
DROP TRIGGER amendments_end_with_the_lot;
DROP TRIGGER photographs_end_with_the_lot;
CREATE TRIGGER results_fit_their_lot BEFORE INSERT ON results WHEN NEW.lot IS NOT NULL BEGIN
    SELECT RAISE(ABORT, 'the lot is closed') FROM lot_closures WHERE id = NEW.lot AND NEW.received IS NULL;
    SELECT RAISE(ABORT, 'simulated and real results never share a lot')
        FROM lots WHERE id = NEW.lot AND simulated != NEW.simulated;
    SELECT RAISE(ABORT, 'the result was judged by another part or spec revision than its lot')
        FROM lots WHERE id = NEW.lot AND revision != NEW.revision;
END;
CREATE TRIGGER amendments_end_with_the_lot BEFORE INSERT ON amendments WHEN NEW.received IS NULL BEGIN
    SELECT RAISE(ABORT, 'the lot is closed') FROM results r JOIN lot_closures c ON c.id = r.lot WHERE r.id = NEW.result;
END;
CREATE TRIGGER photographs_end_with_the_lot BEFORE INSERT ON photographs WHEN NEW.received IS NULL BEGIN
    SELECT RAISE(ABORT, 'the lot is closed') FROM results r JOIN lot_closures c ON c.id = r.lot WHERE r.id = NEW.result;
END;

-- The rows from before this file joined a plant that the plant does not heed.
CREATE TABLE left_out (id TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;

-- Serials that may have failed in a lot, so that one which returns is found at once. An answer other than OK has a "{".
CREATE TABLE suspect_serials (
    serial TEXT NOT NULL COLLATE NOCASE, lot TEXT NOT NULL, PRIMARY KEY (serial, lot)
) STRICT, WITHOUT ROWID;
INSERT OR IGNORE INTO suspect_serials SELECT serial, lot FROM results
    WHERE lot IS NOT NULL AND (verdict = 'fail' OR answers LIKE '%{%'
        OR id IN (SELECT result FROM amendments WHERE verdict = 'fail' OR answers LIKE '%{%'));
CREATE TRIGGER results_raise_suspicion AFTER INSERT ON results
WHEN NEW.lot IS NOT NULL AND (NEW.verdict = 'fail' OR NEW.answers LIKE '%{%') BEGIN
    INSERT OR IGNORE INTO suspect_serials VALUES (NEW.serial, NEW.lot);
END;
CREATE TRIGGER amendments_raise_suspicion AFTER INSERT ON amendments
WHEN NEW.verdict = 'fail' OR NEW.answers LIKE '%{%' OR NEW.serial IS NOT NULL BEGIN
    INSERT OR IGNORE INTO suspect_serials SELECT coalesce(a.serial, r.serial), r.lot
        FROM results r JOIN amendments a ON a.result = r.id WHERE r.id = NEW.result AND r.lot IS NOT NULL;
END;
CREATE TRIGGER closures_raise_suspicion AFTER INSERT ON lot_closures WHEN NEW.failed_serials IS NOT NULL BEGIN
    INSERT OR IGNORE INTO suspect_serials SELECT value, NEW.id FROM json_each(NEW.failed_serials);
END;
)";

/// Languages, and pictures for checks by eye. A wording's `id` is the seal of the row whose sentences it codes.
std::string version_4() {
    return ledger("wordings", R"(
    id INTEGER NOT NULL UNIQUE,
    ledger TEXT NOT NULL, codes TEXT NOT NULL,
    received INTEGER)") +
           ledger("check_pictures", R"(
    id TEXT NOT NULL UNIQUE,
    part TEXT NOT NULL COLLATE NOCASE, check_name TEXT NOT NULL,
    who TEXT NOT NULL, station TEXT NOT NULL, recorded_at TEXT NOT NULL,
    bytes BLOB)") +
           R"(
CREATE INDEX check_pictures_by_part ON check_pictures (part, check_name, recorded_at);
CREATE TABLE operator_languages (name_key TEXT PRIMARY KEY, language TEXT NOT NULL) STRICT, WITHOUT ROWID;
)";
}

std::size_t version_of(Connection& connection, std::size_t newest) {
    Query file(connection,
               "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) AS objects "
               "FROM pragma_application_id, pragma_user_version");
    file.next();
    const auto version = static_cast<std::size_t>(file.integer("user_version"));
    const bool blank = file.integer("application_id") == 0 && file.integer("objects") == 0 && version == 0;
    if (!blank && file.integer("application_id") != application_id) {
        throw specs::Error(
            tr("{} is another program's database, and was left as it is. Check --db.", connection.file().string()));
    }
    if (version > newest) {
        throw specs::Error(
            tr("The database {} is from a newer release of lcdqc (format {}; this release knows up to {}), "
               "and was left as it is. Update lcdqc.",
               connection.file().string(), version, newest));
    }
    return version;
}

}  // namespace

const std::vector<std::string>& migrations() {
    static const std::vector<std::string> steps{
        lots_of_version_1() + results_of_version_1() + rules_of_version_1 + housekeeping_of_version_1(),
        version_2(),
        columns_of_version_3 + ledgers_of_version_3() + rules_of_version_3,
        version_4(),
    };
    return steps;
}

bool is_up_to_date(Connection& connection) {
    return version_of(connection, migrations().size()) == migrations().size();
}

void migrate(Connection& connection, const std::vector<std::string>& steps) {
    // Closing would fold a left-over log into the file, which must not happen to one that is refused.
    const bool has_log = connection.has_log();
    std::size_t version = 0;
    try {
        version = version_of(connection, steps.size());
    } catch (const specs::Error&) {
        if (has_log) {
            connection.keep_log_on_closing();
        }
        throw;
    }
    connection.run_script("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
    if (!connection.read_only()) {
        connection.use_write_ahead_log();
    }
    if (version == steps.size()) {
        return;
    }
    connection.run("BEGIN IMMEDIATE");
    try {
        // Another program may have done it while this one waited.
        for (version = version_of(connection, steps.size()); version < steps.size(); ++version) {
            connection.run_script(steps[version]);
        }
        connection.run_script(
            fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}; COMMIT", application_id, version));
    } catch (...) {
        if (connection.in_transaction()) {
            connection.run("ROLLBACK");
        }
        throw;
    }
}

}  // namespace db
