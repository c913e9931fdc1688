// The server's views, as steps of its schema. docs/server.md describes them.
#pragma once

namespace db {

inline const char* const views_of_version_1 = R"(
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

inline const char* const views_of_server_version_3 = R"(
CREATE FUNCTION lcdqc.bare(name text) RETURNS text LANGUAGE sql IMMUTABLE
    AS $$ SELECT regexp_replace(lower(name), '[[:punct:][:space:]]|，|。|、|·|（|）', '', 'g') $$;

CREATE VIEW lcdqc.supplier_aliases AS
SELECT alias, supplier FROM (
    SELECT DISTINCT ON (lcdqc.bare(name)) name AS alias, target AS supplier FROM lcdqc.suppliers
    WHERE act IN ('merge', 'split') ORDER BY lcdqc.bare(name), recorded_at DESC, id DESC) latest
WHERE supplier IS NOT NULL;

CREATE VIEW lcdqc.lots_in_force AS
SELECT l.id, l.name, l.part, l.station, l.recorded_at, l.first_submission, l.full_inspection, l.simulated,
       d.supplier, d.quantity, d.order_number, d.date_code, coalesce(d.standard, 'mil-std-105e') AS standard,
       d.major_strictness, d.major_n, d.major_ac, d.minor_strictness, d.minor_n, d.minor_ac
FROM lcdqc.lots l, LATERAL (
    SELECT supplier, quantity, order_number, date_code, standard, major_strictness, major_n, major_ac,
           minor_strictness, minor_n, minor_ac, changed_at, id FROM lcdqc.lot_corrections WHERE lot = l.id
    UNION ALL SELECT l.supplier, l.quantity, l.order_number, l.date_code, l.standard, l.major_strictness, l.major_n,
           l.major_ac, l.minor_strictness, l.minor_n, l.minor_ac, '-infinity', l.id
    ORDER BY changed_at DESC, id DESC LIMIT 1) d;

CREATE VIEW lcdqc.lot_conflicts AS
SELECT l.id AS lot_id, l.name AS lot, r.decision, r.disposition, r.who AS closed_by, r.station,
       r.recorded_at AS closed_at
FROM lcdqc.lot_rulings r JOIN lcdqc.lots l ON l.id = r.lot
WHERE NOT l.simulated AND r.kind = 'rival' AND NOT EXISTS (
    SELECT FROM lcdqc.lot_rulings WHERE lot = r.lot AND kind = 'settlement' AND changed_at > r.changed_at);

CREATE VIEW lcdqc.closures_in_force AS
SELECT c.id, d.recorded_at, d.decision, d.disposition, d.who, d.reason, d.referral, d.units_tested,
       d.first_pass_units, d.major_defectives, d.minor_defectives, coalesce(d.critical_defectives, 0) AS critical_defectives,
       d.accepted_quantity, d.returned_quantity
FROM lcdqc.lot_closures c, LATERAL (
    SELECT recorded_at, decision, disposition, who, reason, referral, units_tested, first_pass_units, major_defectives,
           minor_defectives, critical_defectives, accepted_quantity, returned_quantity, changed_at, id
    FROM lcdqc.lot_rulings WHERE lot = c.id
    UNION ALL SELECT c.recorded_at, c.decision, c.disposition, c.who, c.reason, c.referral, c.units_tested,
           c.first_pass_units, c.major_defectives, c.minor_defectives, c.critical_defectives, NULL, NULL, '-infinity', c.id
    ORDER BY changed_at DESC, id DESC LIMIT 1) d
WHERE c.id NOT IN (SELECT lot_id FROM lcdqc.lot_conflicts);

CREATE OR REPLACE VIEW lcdqc.lot_overview AS
SELECT l.id AS lot_id, l.name AS lot, l.supplier, l.part, l.quantity, l.order_number, l.date_code, l.station,
       l.recorded_at AS opened_at, c.recorded_at AS closed_at, l.first_submission IS NOT NULL AS resubmitted,
       l.full_inspection, l.major_strictness, l.major_n, l.major_ac, c.major_defectives,
       l.minor_strictness, l.minor_n, l.minor_ac, c.minor_defectives, c.units_tested, c.first_pass_units,
       c.decision, c.disposition, c.who AS closed_by, c.reason, l.standard, c.critical_defectives, c.referral,
       c.accepted_quantity, c.returned_quantity, l.id IN (SELECT lot_id FROM lcdqc.lot_conflicts) AS in_conflict
FROM lcdqc.lots_in_force l LEFT JOIN lcdqc.closures_in_force c USING (id) WHERE NOT l.simulated;

CREATE OR REPLACE VIEW lcdqc.unit_tests AS
SELECT r.id AS result_id, r.recorded_at AS tested_at, r.part, coalesce(o.serial, r.serial) AS serial, r.lot AS lot_id,
       l.name AS lot, l.supplier, r.station, r.operator, r.purpose, r.verdict,
       CASE WHEN r.critical THEN 'critical' ELSE r.severity END AS severity, r.reasons -> 0 ->> 'text' AS reason,
       r.retest_reason, a.kind AS decided_in, a.verdict AS decided_verdict, a.who AS decided_by, r.revision,
       coalesce(r.source, 'camera') AS source, coalesce(r.wiped, false) AS wiped,
       o.state AS unit_state, o.severity AS unit_severity, o.stands, o.is_void, o.first_pass
FROM lcdqc.results r LEFT JOIN lcdqc.lots_in_force l ON l.id = r.lot
LEFT JOIN LATERAL (SELECT * FROM lcdqc.amendments WHERE result = r.id AND verdict IS NOT NULL
                   ORDER BY seq DESC LIMIT 1) a ON true
LEFT JOIN LATERAL (SELECT * FROM lcdqc.unit_outcomes WHERE result = r.id ORDER BY events DESC LIMIT 1) o ON true
WHERE NOT r.simulated;

CREATE OR REPLACE VIEW lcdqc.defects AS
SELECT t.result_id, t.tested_at, t.part, t.serial, t.lot, t.supplier, t.station, f.position, f.kind, f.x_mm, f.y_mm,
       f.length_mm, f.width_mm, f.standing, f.rule, t.unit_state, t.stands
FROM lcdqc.findings f JOIN lcdqc.unit_tests t ON t.result_id = f.result
WHERE f.standing <> 'disregarded' AND t.verdict <> 'error' AND t.is_void IS NOT true;

CREATE VIEW lcdqc.units AS
SELECT lot_id, lot, supplier, part, serial, unit_state AS state, unit_severity AS severity, first_pass, result_id,
       tested_at, station
FROM lcdqc.unit_tests WHERE stands AND unit_state <> 'void';

CREATE VIEW lcdqc.open_lots AS
SELECT l.lot_id, l.lot, l.supplier, l.part, l.quantity, l.station, l.opened_at,
       greatest(l.major_n, l.minor_n) AS sample_size, u.*
FROM lcdqc.lot_overview l, LATERAL (
    SELECT count(*) FILTER (WHERE state = 'passed') AS passed, count(*) FILTER (WHERE state = 'failed') AS failed,
           count(*) FILTER (WHERE state NOT IN ('passed', 'failed')) AS unsettled
    FROM lcdqc.units WHERE lot_id = l.lot_id) u
WHERE l.closed_at IS NULL AND NOT l.in_conflict;

CREATE OR REPLACE VIEW lcdqc.supplier_quality AS
SELECT min(coalesce(a.supplier, l.supplier)) AS supplier, l.part, count(*) AS lots,
       count(*) FILTER (WHERE c.decision = 'accept') AS accepted,
       count(*) FILTER (WHERE c.decision = 'reject') AS rejected,
       sum(c.units_tested) AS units_tested, sum(c.major_defectives) AS major_defectives,
       sum(c.minor_defectives) AS minor_defectives,
       sum(c.first_pass_units)::float8 / nullif(sum(c.units_tested), 0) AS first_pass_yield,
       max(c.recorded_at) AS last_closed_at, sum(c.critical_defectives) AS critical_defectives
FROM lcdqc.lots_in_force l JOIN lcdqc.closures_in_force c USING (id)
LEFT JOIN lcdqc.supplier_aliases a ON lcdqc.bare(a.alias) = lcdqc.bare(l.supplier)
WHERE NOT l.simulated AND l.first_submission IS NULL AND c.disposition <> 'cancel'
GROUP BY lcdqc.bare(coalesce(a.supplier, l.supplier)), l.part;
)";

}  // namespace db
