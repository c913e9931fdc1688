#include "station/studies/agreement.hpp"

#include <algorithm>

#include "db/names.hpp"
#include "db/records/results.hpp"
#include "specs/support/error.hpp"

namespace station {

AgreementTurn turn_of(db::Database& database, const db::ResultSummary& unit) {
    const db::ResultFilter filter{
        .part = unit.part, .serial = unit.serial, .purpose = db::Purpose::agreement, .simulated = unit.simulated};
    AgreementTurn turn = AgreementTurn::eye;
    for (const db::ResultSummary& test : db::find_results(database, filter, db::no_limit)) {
        if (db::name_key(test.condition) == db::name_key(unit.condition) && test.verdict != specs::Verdict::error) {
            turn = std::max(turn, test.source == db::ResultSource::eye ? AgreementTurn::station : AgreementTurn::done);
        }
    }
    return turn;
}

void admit_to_agreement_study(db::Database& database, const db::ResultSummary& result) {
    if (result.condition.empty() || result.serial.empty() || !result.lot.empty()) {
        throw specs::Error(tr("A unit of an agreement study needs the study's name and a serial, and is in no lot."));
    }
    const AgreementTurn turn = turn_of(database, result);
    if (result.source == db::ResultSource::eye && turn == AgreementTurn::done) {
        throw specs::Error(
            tr("The station has judged {} in this study, so an inspection by eye would not be blind.", result.serial));
    }
    if (result.source != db::ResultSource::eye && turn == AgreementTurn::eye) {
        throw specs::Error(
            tr("Inspect {} by eye first, so that the inspector cannot know the station's verdict.", result.serial));
    }
}

}  // namespace station
