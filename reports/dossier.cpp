#include "reports/dossier.hpp"

#include <algorithm>

#include "specs/format/outline.hpp"

namespace reports {
namespace {

std::vector<db::Photograph> photographs_of_all(db::Database& database, const std::vector<db::ResultSummary>& tests) {
    std::vector<db::Photograph> photographs;
    for (const db::ResultSummary& test : tests) {
        std::ranges::move(db::photographs_of(database, test.id), std::back_inserter(photographs));
    }
    return photographs;
}

}  // namespace

db::Result pictured_result(db::Database& database, std::string_view result_id) {
    db::Result result = db::load_result(database, result_id);
    std::erase_if(result.evidence, [](const db::Evidence& one) { return one.role == db::EvidenceRole::frame; });
    return result;
}

LotDossier lot_dossier(db::Database& database, std::string_view lot, int pictured_failures) {
    LotDossier dossier{db::lot_status(database, lot)};
    int photographed_others = pictured_failures;
    for (const db::Unit& unit : dossier.status.units) {
        const bool failed = unit.outcome.state == db::UnitState::failed;
        const bool pictured = failed && pictured_failures-- > 0;
        dossier.results.push_back(pictured ? pictured_result(database, unit.standing().id)
                                           : db::load_result(database, unit.standing().id, db::Pictures::without));
        if (pictured || (!failed && photographed_others > 0)) {
            dossier.results.back().photographs = photographs_of_all(database, unit.results);
            photographed_others -= !failed && !dossier.results.back().photographs.empty() ? 1 : 0;
        }
    }
    if (!dossier.status.lot.first_submission.empty()) {
        dossier.first_submission = db::find_lot(database, dossier.status.lot.first_submission);
    }
    return dossier;
}

std::vector<Text> deciding_assumptions(const db::LotStatus& status) {
    std::vector<specs::Reason> reasons;
    for (const db::Unit& unit : status.units) {
        reasons.insert(reasons.end(), unit.outcome.reasons.begin(), unit.outcome.reasons.end());
        if (unit.standing().is_judged()) {
            reasons.insert(reasons.end(), unit.standing().reasons.begin(), unit.standing().reasons.end());
        }
    }
    return specs::assumptions_behind(status.spec.part, reasons, true);
}

UnitDossier unit_dossier(db::Database& database, std::string_view result_id) {
    UnitDossier dossier{pictured_result(database, result_id)};
    const db::Result& result = dossier.result;
    dossier.spec = db::load_spec(database, result.revision);
    if (!result.lot.empty()) {
        dossier.lot = db::find_lot(database, result.lot);
    }
    db::ResultFilter filter;
    filter.part = result.part;
    filter.serial = result.serial;
    filter.simulated = result.simulated;
    dossier.tests = db::find_results(database, filter, db::no_limit);
    std::ranges::reverse(dossier.tests);

    const db::Unit unit = db::unit_of(database, result.id);
    dossier.result.photographs = photographs_of_all(database, unit.results);
    dossier.outcome = unit.outcome;
    dossier.stands = unit.standing().id == result.id;
    return dossier;
}

std::vector<Text> still_not_checked(const db::Result& result, const std::vector<specs::OperatorAnswer>& answers) {
    std::vector<Text> names = result.not_checked;
    std::erase_if(names, [&](const Text& name) {
        return std::ranges::find(answers, name.english(), &specs::OperatorAnswer::check) != answers.end();
    });
    return names;
}

std::vector<db::LocatedFinding> located_findings(const db::Result& result) {
    std::vector<db::LocatedFinding> findings;
    for (const db::GradedFinding& graded : result.findings) {
        findings.push_back({result.id, result.serial, graded});
    }
    return findings;
}

std::vector<db::ResultSummary> judged_results(db::Database& database, db::ResultFilter filter) {
    const auto judged = [&](bool simulated) {
        filter.simulated = simulated;
        std::vector<db::ResultSummary> results = db::find_results(database, filter, db::no_limit);
        std::erase_if(results, [](const db::ResultSummary& one) { return !one.is_judged(); });
        std::ranges::reverse(results);
        return results;
    };
    if (filter.simulated) {
        return judged(*filter.simulated);
    }
    const std::vector<db::ResultSummary> real = judged(false);
    return real.empty() ? judged(true) : real;
}

}  // namespace reports
