// The rules that keep an agreement study blind. reports/agreement.hpp works out what it shows.
#pragma once

#include <string>

#include "db/database.hpp"
#include "db/records/result.hpp"

namespace station {

enum class AgreementTurn {
    eye,      ///< it has not been inspected by eye yet
    station,  ///< it has, and waits for the station
    done,     ///< the station has judged it, so no eye is blind to it any more
};

/// `unit` gives the part, the serial, whether it is simulated, and as its condition the study's name.
AgreementTurn turn_of(db::Database& database, const db::ResultSummary& unit);

/// Throws specs::Error unless the result names its study and its unit, and it is its source's turn.
void admit_to_agreement_study(db::Database& database, const db::ResultSummary& result);

}  // namespace station
