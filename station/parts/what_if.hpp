// What a spec would make of things, before it is saved.
#pragma once

#include <vector>

#include "db/records/results.hpp"
#include "specs/criteria/allowance.hpp"
#include "specs/judging/judge.hpp"

namespace station {

/// By the station's own measurements and the operator's answers, without reviews and overrides.
struct Ruling {
    specs::Verdict verdict = specs::Verdict::pass;
    std::optional<specs::Severity> severity;
    bool operator==(const Ruling&) const = default;
};

struct ChangedUnit {
    db::ResultSummary result;
    Ruling before;
    Ruling after;
    Text why;  ///< the reason that is new, or the one that no longer holds
};

struct Rejudging {
    std::vector<ChangedUnit> changed;  ///< newest first
    int units = 0;                     ///< how many were judged again
    bool complete = true;              ///< false when there were older tests than those looked at
};

/// Judges the latest test of each stored unit of the part by both specs. It writes nothing.
Rejudging rejudge_stored_units(db::Database& database, const specs::Part& before, const specs::Part& after,
                               int most_tests = 10'000);

/// Equal defects of exact size, spread evenly across one zone.
struct TriedDefects {
    specs::DefectKind kind = specs::DefectKind::black_spot;
    double length_mm = 0;
    double width_mm = 0;
    int count = 1;
    specs::Zone zone = specs::Zone::a;
};

specs::Judgement try_defects(const specs::Part& part, const TriedDefects& trial);

}  // namespace station
