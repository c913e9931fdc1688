// How records read in a document.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "db/records/result.hpp"

namespace reports {

std::string capitalised(std::string_view text);
std::string joined(const std::vector<std::string>& texts, std::string_view separator);
std::string counted(std::int64_t count, std::string_view noun);  ///< "1 unit", "1,200 units"
std::string grouped(std::int64_t number);                        ///< "1,200"
std::string percent(double share);                               ///< "2.4 %"
std::string aql_text(double aql);                                ///< as the standard prints it: "0.40", "1.0"

/// A Reason::check as a heading: "Open circuit" for "open".
std::string check_label(std::string_view check);

bool has_place(const specs::Finding& finding);
std::string place_text(const specs::Finding& finding);  ///< "x 12.41, y 7.90 mm", "columns 0 to 63"
std::string size_text(const specs::Finding& finding);   ///< "d 0.230 ± 0.008 mm"; empty when it has none
std::string value_text(const specs::Measurement& measurement);
std::string answer_text(const specs::OperatorAnswer& answer);

/// "Fail, major".
std::string verdict_text(specs::Verdict verdict, std::optional<specs::Severity> severity);

/// What was done: "Override: pass".
std::string amendment_text(const db::Amendment& amendment);

}  // namespace reports
