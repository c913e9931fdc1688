// How records read in a document.
#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "db/lots/history.hpp"
#include "db/lots/outcome.hpp"
#include "specs/language/text.hpp"

namespace reports {

// These two are for the command line, which is in English.
std::string joined(const std::vector<std::string>& texts, std::string_view separator);
std::string counted(std::int64_t count, std::string_view noun);  ///< "1 unit", "1,200 units"

// These leave out the empty items.
Text separated(std::vector<Text> items, const Text& separator);
Text clauses(std::vector<Text> items);  ///< "a; b; c"
Text lines_of(std::vector<Text> items);
Text dotted(std::vector<Text> items);  ///< "a · b · c"

std::string grouped(std::int64_t number);  ///< "1,200"

/// A count for tr_n() that is written as grouped() writes it.
struct Grouped {
    template <std::integral Number>
    explicit Grouped(Number count) : number(static_cast<std::int64_t>(count)) {}
    bool operator==(int other) const { return number == other; }

    std::int64_t number;
};

Text units_text(std::int64_t count);  ///< "1 unit", "1,200 units"

std::string percent(double share);  ///< "2.4 %"
std::string aql_text(double aql);   ///< as the standard prints it: "0.40", "1.0"

/// How many places show a reading to three or four figures.
int decimals_for(double value);

/// With a capital, and with spaces for underscores.
Text as_heading(const Text& words);

/// A Reason::check as a heading: "Open circuit" for "open". With the part, its own translations apply.
Text check_label(std::string_view check, const specs::Part* part = nullptr);

/// One of Result::not_checked as a heading.
Text omission_label(const Text& omission, const specs::Part& part);

bool has_place(const specs::Finding& finding);
Text place_text(const specs::Finding& finding);   ///< "x 12.41, y 7.90 mm", "columns 0 to 63"
Text size_text(const specs::Finding& finding);    ///< "d 0.230 ± 0.008 mm"; empty when it has none
Text remark_text(const specs::Finding& finding);  ///< "on the surface, stayed after a wipe", and its note
Text value_text(const specs::Measurement& measurement);
Text limit_text(const specs::Limit* limit);  ///< "at most 3 mA (assumed)"; a dash for none
Text reasons_text(const std::vector<specs::Reason>& reasons, const Text& separator);
Text answer_text(const specs::OperatorAnswer& answer);

/// "Fail, major".
Text verdict_text(specs::Verdict verdict, std::optional<specs::Severity> severity);
Text outcome_text(const db::Outcome& outcome);  ///< "Failed, minor", "Operator checks open"

/// "Accepted", "Rejected", "In progress" while open, "Undecided" once closed, "Cancelled" or "In conflict".
Text decision_text(const db::Lot& lot, specs::LotDecision decision);

Text standard_text(const db::Lot& lot);                          ///< "ISO 2859-1 single sampling, level II"
Text inspection_text(const db::Lot& lot);                        ///< that or "100 % inspection", and whether by eye
Text plan_reason(const db::Lot& lot, specs::Severity severity);  ///< why the class has its plan
Text change_text(const db::LotChange& change);
Text state_text(const specs::SwitchingState& state);  ///< "tightened", "discontinued"
Text test_text(const db::ResultSummary& test);        ///< "Test: Fail, minor"

Text wipe_caption(const db::Evidence& pair);  ///< of a picture before and after a wipe

/// Why it replaced the test before: "Wiped the glass", or the reason that was typed. Empty for a first test.
Text retest_text(const db::ResultSummary& test);

/// What was done: "Review decided: Pass".
Text amendment_text(const db::Amendment& amendment);

}  // namespace reports

template <>
struct fmt::formatter<reports::Grouped> : formatter<Text> {
    auto format(reports::Grouped count, format_context& context) const {
        return formatter<Text>::format(reports::grouped(count.number), context);
    }
};
