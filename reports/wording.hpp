// How records read in a document.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "db/lots/history.hpp"
#include "db/lots/outcome.hpp"

namespace reports {

std::string joined(const std::vector<std::string>& texts, std::string_view separator);
std::string counted(std::int64_t count, std::string_view noun);  ///< "1 unit", "1,200 units"
std::string grouped(std::int64_t number);                        ///< "1,200"
std::string percent(double share);                               ///< "2.4 %"
std::string aql_text(double aql);                                ///< as the standard prints it: "0.40", "1.0"

/// How many places show a reading to three or four figures.
int decimals_for(double value);

/// A Reason::check as a heading: "Open circuit" for "open".
std::string check_label(std::string_view check);

bool has_place(const specs::Finding& finding);
std::string place_text(const specs::Finding& finding);   ///< "x 12.41, y 7.90 mm", "columns 0 to 63"
std::string size_text(const specs::Finding& finding);    ///< "d 0.230 ± 0.008 mm"; empty when it has none
std::string remark_text(const specs::Finding& finding);  ///< "on the surface, stayed after a wipe", and its note
std::string value_text(const specs::Measurement& measurement);
std::string limit_text(const specs::Limit* limit);  ///< "at most 3 mA (assumed)"; a dash for none
std::string reasons_text(const std::vector<specs::Reason>& reasons, std::string_view separator);
std::string answer_text(const specs::OperatorAnswer& answer);

/// "Fail, major".
std::string verdict_text(specs::Verdict verdict, std::optional<specs::Severity> severity);
std::string outcome_text(const db::Outcome& outcome);  ///< "Failed, minor", "Operator checks open"

/// "Accepted", "Rejected", "In progress" while open, "Undecided" once closed, "Cancelled" or "In conflict".
std::string decision_text(const db::Lot& lot, specs::LotDecision decision);

std::string standard_text(const db::Lot& lot);    ///< "ISO 2859-1 single sampling, level II"
std::string inspection_text(const db::Lot& lot);  ///< that or "100 % inspection", and whether by eye
std::string plan_reason(const db::Lot& lot, specs::Severity severity);  ///< why the class has its plan
std::string change_text(const db::LotChange& change);
std::string state_text(const specs::SwitchingState& state);  ///< "tightened", "discontinued"
std::string test_text(const db::ResultSummary& test);        ///< "Test: Fail, minor"

std::string wipe_caption(const db::Evidence& pair);  ///< of a picture before and after a wipe

/// Why it replaced the test before: "Wiped the glass", or the reason that was typed. Empty for a first test.
std::string retest_text(const db::ResultSummary& test);

/// What was done: "Review decided: Pass".
std::string amendment_text(const db::Amendment& amendment);

}  // namespace reports
