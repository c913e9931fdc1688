#include "db/sync/server_schema.hpp"

#include <fmt/core.h>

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

/// docs/database.md describes these. None shows simulated records.
const char* const views_of_version_1 = R"(
CREATE VIEW lcdqc.lot_overview AS
SELECT l.id AS lot_id, l.name AS lot, l.supplier, l.part, l.quantity, l.order_number, l.date_code, l.station,
       l.recorded_at AS opened_at, c.recorded_at AS closed_at, l.first_submission IS NOT NULL AS resubmitted,
       l.full_inspection, l.major_strictness, l.major_n, l.major_ac, c.major_defectives,
       l.minor_strictness, l.minor_n, l.minor_ac, c.minor_defectives, c.units_tested, c.first_pass_units,
       c.decision, c.disposition, c.who AS closed_by, c.reason
FROM lcdqc.lots l LEFT JOIN lcdqc.lot_closures c USING (id) WHERE NOT l.simulated;

CREATE VIEW lcdqc.unit_tests AS
SELECT r.id AS result_id, r.recorded_at AS tested_at, r.part, r.serial, r.lot AS lot_id, l.name AS lot, l.supplier,
       r.station, r.operator, r.purpose, r.verdict, r.severity, r.reasons -> 0 ->> 'text' AS reason, r.retest_reason,
       a.kind AS decided_in, a.verdict AS decided_verdict, a.who AS decided_by, r.revision
FROM lcdqc.results r LEFT JOIN lcdqc.lots l ON l.id = r.lot
LEFT JOIN LATERAL (SELECT * FROM lcdqc.amendments WHERE result = r.id AND verdict IS NOT NULL
                   ORDER BY seq DESC LIMIT 1) a ON true
WHERE NOT r.simulated;

CREATE VIEW lcdqc.defects AS
SELECT t.result_id, t.tested_at, t.part, t.serial, t.lot, t.supplier, t.station, f.position, f.kind, f.x_mm, f.y_mm,
       f.length_mm, f.width_mm, f.standing, f.rule
FROM lcdqc.findings f JOIN lcdqc.unit_tests t ON t.result_id = f.result
WHERE f.standing <> 'disregarded' AND t.verdict <> 'error';

CREATE VIEW lcdqc.daily_counts AS
SELECT (recorded_at AT TIME ZONE 'UTC')::date AS day, part, station,
       count(*) FILTER (WHERE verdict = 'pass') AS passed, count(*) FILTER (WHERE verdict = 'fail') AS failed,
       count(*) FILTER (WHERE verdict = 'review') AS in_review, count(*) FILTER (WHERE verdict = 'error') AS errors
FROM lcdqc.results WHERE NOT simulated AND purpose = 'test' GROUP BY 1, 2, 3;

CREATE VIEW lcdqc.supplier_quality AS
SELECT min(l.supplier) AS supplier, l.part, count(*) AS lots,
       count(*) FILTER (WHERE c.decision = 'accept') AS accepted,
       count(*) FILTER (WHERE c.decision = 'reject') AS rejected,
       sum(c.units_tested) AS units_tested, sum(c.major_defectives) AS major_defectives,
       sum(c.minor_defectives) AS minor_defectives,
       sum(c.first_pass_units)::float8 / nullif(sum(c.units_tested), 0) AS first_pass_yield,
       max(c.recorded_at) AS last_closed_at
FROM lcdqc.lots l JOIN lcdqc.lot_closures c USING (id)
WHERE NOT l.simulated AND l.first_submission IS NULL AND c.disposition <> 'cancel' GROUP BY l.supplier_key, l.part;

CREATE VIEW lcdqc.spec_conflicts AS
WITH latest AS (
    SELECT * FROM lcdqc.spec_revisions r WHERE number > 0 AND NOT EXISTS (
        SELECT FROM lcdqc.spec_revisions later WHERE r.id = ANY (string_to_array(later.parents, ' '))))
SELECT part, id AS revision, number, author, reason, station, recorded_at AS saved_at FROM latest a
WHERE EXISTS (SELECT FROM latest b WHERE lower(b.part) = lower(a.part) AND b.toml <> a.toml);

CREATE VIEW lcdqc.stations AS
SELECT station, max(sent_at) AS last_sent_at FROM lcdqc.sync_marks GROUP BY station;
)";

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

/// A released step never changes: add another.
const std::vector<std::string>& steps() {
    static const std::vector<std::string> all{frame_of_version_1 + ledgers_of_version_1() + views_of_version_1,
                                              server_version_2()};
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
        throw specs::Error(fmt::format(
            "The server's records are from a newer release of lcdqc (format {}; this release knows up to {}). Nothing "
            "was sent or fetched. Update lcdqc at this station.",
            version, steps().size()));
    }
    return version;
}

}  // namespace

void prepare_server(Server& server) {
    if (version_of(server) == steps().size()) {
        return;
    }
    // Two stations may meet a new server at the same moment.
    server.run_script("BEGIN; SELECT pg_advisory_xact_lock(hashtext('lcdqc'))");
    // IF NOT EXISTS would ask for the right to make schemas even where an administrator has made this one.
    if (server.run("SELECT FROM pg_namespace WHERE nspname = 'lcdqc'").empty()) {
        server.run("CREATE SCHEMA lcdqc");
    }
    for (std::size_t version = version_of(server); version < steps().size(); ++version) {
        server.run_script(steps()[version]);
        server.run("UPDATE lcdqc.version SET number = $1", {version + 1});
    }
    server.run("COMMIT");
}

}  // namespace db
