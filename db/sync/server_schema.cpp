#include "db/sync/server_schema.hpp"

#include <fmt/core.h>

#include "db/sync/server_views.hpp"

namespace db {
namespace {

/// The station's ledger of that name, in PostgreSQL's types. `seq` is the order of arrival.
std::string ledger(std::string_view name, std::string_view columns) {
    return fmt::format(R"(
CREATE TABLE lcdqc.{0} (seq bigint GENERATED ALWAYS AS IDENTITY UNIQUE, seal bigint NOT NULL,{1});
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON lcdqc.{0} EXECUTE FUNCTION lcdqc.refuse_change();
)",
                       name, columns);
}

const char* const frame_of_version_1 = R"(
CREATE TABLE lcdqc.version (number integer NOT NULL, only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row));
INSERT INTO lcdqc.version VALUES (0);
CREATE FUNCTION lcdqc.refuse_change() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN RAISE EXCEPTION 'a record cannot be changed or deleted'; END $$;
CREATE TABLE lcdqc.sync_marks (
    file text, station text, ledger text, seq bigint NOT NULL, proof bigint NOT NULL,
    sent_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (file, station, ledger));
)";

std::string ledgers_of_version_1() {
    return ledger("spec_revisions", R"(
    id text PRIMARY KEY, part text NOT NULL, number integer NOT NULL, parents text NOT NULL, toml text NOT NULL,
    author text, reason text, station text, recorded_at timestamptz NOT NULL)") +
           ledger("lots", R"(
    id text PRIMARY KEY, name text NOT NULL, supplier text NOT NULL, supplier_key text NOT NULL, part text NOT NULL,
    revision text NOT NULL REFERENCES lcdqc.spec_revisions, quantity bigint, order_number text, date_code text,
    units_per_box integer, boxes_per_carton integer, first_submission text, simulated boolean NOT NULL,
    full_inspection boolean, level text, letter text,
    major_aql float8, major_strictness text, major_why text, major_n integer, major_ac integer, major_re integer,
    minor_aql float8, minor_strictness text, minor_why text, minor_n integer, minor_ac integer, minor_re integer,
    draw_seed bigint, opened_by text, station text, recorded_at timestamptz NOT NULL)") +
           ledger("lot_closures", R"(
    id text PRIMARY KEY REFERENCES lcdqc.lots, decision text NOT NULL, remaining integer,
    major_inspected integer, major_defectives integer, major_decision text,
    minor_inspected integer, minor_defectives integer, minor_decision text,
    units_tested integer, first_pass_units integer, disposition text NOT NULL, who text, reason text,
    station text, recorded_at timestamptz NOT NULL)") +
           ledger("switching_acts", R"(
    id text PRIMARY KEY, supplier text, supplier_key text, part text, simulated boolean NOT NULL, class text, act text,
    who text, reason text, station text, recorded_at timestamptz NOT NULL)") +
           ledger("results", R"(
    id text PRIMARY KEY, part text NOT NULL, revision text NOT NULL REFERENCES lcdqc.spec_revisions,
    serial text NOT NULL, lot text REFERENCES lcdqc.lots, operator text, station text, program_version text,
    recorded_at timestamptz NOT NULL, simulated boolean NOT NULL, aborted boolean, purpose text, condition text,
    verdict text NOT NULL, severity text, retest_reason text, calibrated_at timestamptz, mm_per_pixel float8,
    duration_ms bigint, finding_count integer, evidence_count integer,
    reasons json, answers json, measurements json, not_checked json)") +
           ledger("findings", R"(
    result text REFERENCES lcdqc.results, position integer, kind text NOT NULL, x_mm float8, y_mm float8,
    length_mm float8, width_mm float8, length_uncertainty_mm float8, width_uncertainty_mm float8, other_kind text,
    note text, dot_columns json, dot_rows json, path json, standing text, table_name text, table_row integer, rule text,
    PRIMARY KEY (result, position))") +
           ledger("evidence", R"(
    result text REFERENCES lcdqc.results, position integer, role text NOT NULL, name text, finding integer,
    media_type text, mm_per_pixel float8, placement text, bytes bytea NOT NULL,
    PRIMARY KEY (result, position))") +
           ledger("amendments", R"(
    id text PRIMARY KEY, result text NOT NULL REFERENCES lcdqc.results, kind text NOT NULL, who text, reason text,
    verdict text, severity text, answers json, station text, recorded_at timestamptz NOT NULL)") +
           ledger("documents", R"(
    id text PRIMARY KEY, kind text NOT NULL, subject text, simulated boolean NOT NULL, author text, reason text,
    station text, recorded_at timestamptz NOT NULL, format integer, body text)") +
           ledger("audit_log", R"(
    id text PRIMARY KEY, who text, act text, subject text, detail text, station text,
    recorded_at timestamptz NOT NULL)") +
           R"(
CREATE INDEX ON lcdqc.results (serial);
CREATE INDEX ON lcdqc.results (lot);
CREATE INDEX ON lcdqc.results (part, recorded_at);
CREATE INDEX ON lcdqc.amendments (result);
)";
}

std::string server_version_2() {
    return ledger("photographs", R"(
    id text PRIMARY KEY, result text NOT NULL REFERENCES lcdqc.results, check_name text, finding integer, caption text,
    bytes bytea NOT NULL, recorded_at timestamptz NOT NULL)") +
           R"(
CREATE INDEX ON lcdqc.photographs (result);
ALTER TABLE lcdqc.lots ADD by_eye boolean;
ALTER TABLE lcdqc.results ADD source text, ADD wiped boolean, ADD only_dirt_went boolean,
    ADD known_samples_at timestamptz;
ALTER TABLE lcdqc.findings ADD zone text, ADD x_px float8, ADD y_px float8, ADD layer text, ADD sighting text;

-- Whoever may send or read evidence may do so with photographs.
DO $$ DECLARE given record; BEGIN
    FOR given IN SELECT (aclexplode(relacl)).* FROM pg_class WHERE oid = 'lcdqc.evidence'::regclass LOOP
        EXECUTE format('GRANT %s ON lcdqc.photographs TO %s', given.privilege_type,
                       CASE given.grantee WHEN 0 THEN 'PUBLIC' ELSE given.grantee::regrole::text END);
    END LOOP;
END $$;

CREATE OR REPLACE VIEW lcdqc.unit_tests AS
SELECT r.id AS result_id, r.recorded_at AS tested_at, r.part, r.serial, r.lot AS lot_id, l.name AS lot, l.supplier,
       r.station, r.operator, r.purpose, r.verdict, r.severity, r.reasons -> 0 ->> 'text' AS reason, r.retest_reason,
       a.kind AS decided_in, a.verdict AS decided_verdict, a.who AS decided_by, r.revision,
       coalesce(r.source, 'camera') AS source, coalesce(r.wiped, false) AS wiped
FROM lcdqc.results r LEFT JOIN lcdqc.lots l ON l.id = r.lot
LEFT JOIN LATERAL (SELECT * FROM lcdqc.amendments WHERE result = r.id AND verdict IS NOT NULL
                   ORDER BY seq DESC LIMIT 1) a ON true
WHERE NOT r.simulated;
)";
}

/// Grants rights on `relations` to each role that has `privilege` on `model`.
std::string grant_as_on(std::string_view model, std::string_view privilege, std::string_view granted,
                        std::string_view relations) {
    return fmt::format(R"(
DO $$ DECLARE given record; BEGIN
    FOR given IN SELECT (aclexplode(relacl)).* FROM pg_class WHERE oid = 'lcdqc.{}'::regclass LOOP
        CONTINUE WHEN given.privilege_type <> '{}';
        EXECUTE format('GRANT {} ON {} TO %s',
                       CASE given.grantee WHEN 0 THEN 'PUBLIC' ELSE given.grantee::regrole::text END);
    END LOOP;
END $$;
)",
                       model, privilege, granted, relations);
}

std::string ledgers_of_server_version_3() {
    const std::string of_lot = " id text PRIMARY KEY, lot text NOT NULL REFERENCES lcdqc.lots,";
    const std::string change = R"(
    kind text NOT NULL, change text, changed_by text, change_reason text, changed_station text,
    changed_at timestamptz NOT NULL)";
    const std::string tally = R"(
    decision text NOT NULL, remaining integer, critical_defectives integer, decided_at timestamptz,
    major_inspected integer, major_defectives integer, major_decision text,
    minor_inspected integer, minor_defectives integer, minor_decision text,)";
    return ledger("lot_corrections", of_lot + R"(
    supplier text NOT NULL, supplier_key text NOT NULL, quantity bigint, order_number text, date_code text,
    standard text, letter text,
    major_aql float8, major_strictness text, major_why text, major_n integer, major_ac integer, major_re integer,
    minor_aql float8, minor_strictness text, minor_why text, minor_n integer, minor_ac integer, minor_re integer,)" +
                                         change) +
           ledger("lot_rulings", of_lot + tally + R"(
    units_tested integer, first_pass_units integer, referral text, accepted_quantity bigint, returned_quantity bigint,
    disposition text NOT NULL, who text, reason text, station text, recorded_at timestamptz NOT NULL,)" +
                                     change) +
           ledger("lot_standings", of_lot + tally + " events bigint, recorded_at timestamptz NOT NULL") +
           ledger("suppliers", R"(
    id text PRIMARY KEY, act text NOT NULL, name text NOT NULL, target text, standard text, who text, reason text,
    station text, recorded_at timestamptz NOT NULL)") +
           ledger("accounts", R"(
    id text PRIMARY KEY, name text NOT NULL, name_key text NOT NULL, password_hash text, changed_by text,
    version integer, recorded_at timestamptz NOT NULL)") +
           R"(
CREATE INDEX ON lcdqc.lot_corrections (lot);
CREATE INDEX ON lcdqc.lot_rulings (lot);
ALTER TABLE lcdqc.lots ADD standard text, ADD file text, ADD history_reached timestamptz;
ALTER TABLE lcdqc.lot_closures ADD critical_defectives integer, ADD referral text, ADD decided_at timestamptz,
    ADD failed_serials json;
ALTER TABLE lcdqc.results ADD critical boolean, ADD frames text;
ALTER TABLE lcdqc.amendments ADD critical boolean, ADD serial text;

-- What the unit of each result comes to, as its station has worked it out from so many tests and amendments.
CREATE TABLE lcdqc.unit_outcomes (
    result text, events integer, serial text NOT NULL, state text NOT NULL, severity text, stands boolean NOT NULL,
    is_void boolean NOT NULL, first_pass boolean NOT NULL, PRIMARY KEY (result, events));
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON lcdqc.unit_outcomes
    EXECUTE FUNCTION lcdqc.refuse_change();

-- The stations that had joined before engineers were shared. Theirs become the plant's.
CREATE TABLE lcdqc.founders AS SELECT DISTINCT file FROM lcdqc.sync_marks;
)";
}

/// Only the stations, which are those that may send results, get to see the engineers' password hashes.
std::string server_version_3() {
    const std::string_view tables =
        "lcdqc.lot_corrections, lcdqc.lot_rulings, lcdqc.lot_standings, lcdqc.suppliers, lcdqc.unit_outcomes, "
        "lcdqc.founders";
    return ledgers_of_server_version_3() + views_of_server_version_3 +
           grant_as_on("results", "SELECT", "SELECT", tables) +
           grant_as_on("results", "INSERT", "SELECT, INSERT", fmt::format("{}, lcdqc.accounts", tables)) +
           grant_as_on("lot_overview", "SELECT", "SELECT",
                       "lcdqc.units, lcdqc.open_lots, lcdqc.lot_conflicts, lcdqc.supplier_aliases");
}

std::string additions() {
    const std::string_view tables = "lcdqc.wordings, lcdqc.check_pictures";
    return ledger("wordings", " id bigint PRIMARY KEY, ledger text NOT NULL, codes text NOT NULL") +
           ledger("check_pictures", R"(
    id text PRIMARY KEY, part text NOT NULL, check_name text NOT NULL, who text, station text,
    recorded_at timestamptz NOT NULL, bytes bytea)") +
           "CREATE INDEX ON lcdqc.wordings (ledger, seq) INCLUDE (seal);" +
           grant_as_on("results", "SELECT", "SELECT", tables) +
           grant_as_on("results", "INSERT", "SELECT, INSERT", tables);
}

bool has_additions(Server& server) {
    return !server.run("SELECT FROM pg_tables WHERE schemaname = 'lcdqc' AND tablename = 'wordings'").empty();
}

/// A released step never changes: add another.
const std::vector<std::string>& steps() {
    static const std::vector<std::string> all{frame_of_version_1 + ledgers_of_version_1() + views_of_version_1,
                                              server_version_2(), server_version_3()};
    return all;
}

std::size_t version_of(Server& server) {
    const char* const has_version = "SELECT FROM pg_tables WHERE schemaname = 'lcdqc' AND tablename = 'version'";
    if (server.run(has_version).empty()) {
        return 0;
    }
    const auto version =
        static_cast<std::size_t>(integer_in(server.run("SELECT number FROM lcdqc.version").at(0), "number"));
    if (version > steps().size()) {
        throw specs::Error(tr(
            "The server's records are from a newer release of lcdqc (format {}; this release knows up to {}). Nothing "
            "was sent or fetched. Update lcdqc at this station.",
            version, steps().size()));
    }
    return version;
}

}  // namespace

bool owns_schema(Server& server) {
    return !server
                .run(
                    "SELECT FROM pg_tables WHERE schemaname = 'lcdqc' AND tablename = 'version' AND "
                    "pg_has_role(tableowner, 'MEMBER')")
                .empty();
}

bool prepare_additions(Server& server) {
    if (has_additions(server)) {
        return true;
    }
    if (!owns_schema(server)) {
        return false;
    }
    server.run_script("BEGIN; SELECT pg_advisory_xact_lock(hashtext('lcdqc'))");
    if (!has_additions(server)) {
        server.run_script(additions());
    }
    server.run("COMMIT");
    return true;
}

void prepare_server(Server& server, std::optional<std::size_t> version) {
    const std::size_t wanted = version.value_or(steps().size());
    if (version_of(server) == wanted) {
        return;
    }
    // Two stations may meet a new server at the same moment.
    server.run_script("BEGIN; SELECT pg_advisory_xact_lock(hashtext('lcdqc'))");
    // IF NOT EXISTS would ask for the right to make schemas even where an administrator has made this one.
    if (server.run("SELECT FROM pg_namespace WHERE nspname = 'lcdqc'").empty()) {
        server.run("CREATE SCHEMA lcdqc");
    }
    for (std::size_t step = version_of(server); step < wanted; ++step) {
        server.run_script(steps()[step]);
        server.run("UPDATE lcdqc.version SET number = $1", {step + 1});
    }
    server.run("COMMIT");
}

}  // namespace db
