// What people add to a unit after its test. Each function takes the id of any of the unit's results (outside a lot, a
// unit is its one result), returns the unit as it then stands, and throws specs::Error for what the rules forbid.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "db/lots/status.hpp"
#include "station/access/engineer.hpp"

namespace station {

using db::unit_of;

/// The checks that a unit tested for that purpose gets: a first article has some that other units are spared.
std::vector<specs::OperatorCheck> checks_for(const specs::Part& part, db::Purpose purpose);

/// `reason` is needed only to take back an answer that failed the unit.
db::Unit answer_checks(db::Database& database, std::string_view result_id,
                       const std::vector<specs::OperatorAnswer>& answers, std::string_view who,
                       const db::Remark& reason = {});

/// Whether the doubt is about the module. When it is about the pictures, only a retest settles it.
bool operator_may_decide(const db::Outcome& outcome);

/// `verdict` is pass or fail. A failure is in the worst class that was in doubt.
db::Unit decide_review(db::Database& database, std::string_view result_id, specs::Verdict verdict, std::string_view who,
                       const db::Remark& reason = {});

/// Lets the unit's latest test replace its earlier failure, where Result::retest_reason was not given in time.
db::Unit give_retest_reason(db::Database& database, std::string_view result_id, std::string_view who,
                            const db::Remark& reason);

/// Passes the unit, or with `fail_as` fails it, whatever was found. Unanswered operator checks stay owed.
db::Unit override_verdict(db::Database& database, const Engineer& by, std::string_view result_id,
                          std::optional<specs::Severity> fail_as, const db::Remark& reason);

/// Marks that one result as a mistake, such as a mis-scan. It stays in the record and on the report, and a lot whose
/// acceptance rests on voiding a failure goes to an engineer.
db::Unit void_result(db::Database& database, std::string_view result_id, std::string_view who,
                     const db::Remark& reason);

/// Gives all the unit's tests another serial, which no other unit of its lot may have.
db::Unit correct_serial(db::Database& database, std::string_view result_id, std::string_view serial,
                        std::string_view who, const db::Remark& reason);

}  // namespace station
