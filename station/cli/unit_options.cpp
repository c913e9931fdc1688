#include "station/cli/unit_options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "specs/support/choice.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/record_options.hpp"
#include "station/eye/by_eye.hpp"
#include "station/eye/photographs.hpp"
#include "station/lots/typed_answers.hpp"
#include "station/lots/units.hpp"

namespace station::cli {
namespace {

/// "logic_current=1.2 mA"
specs::Measurement reading_in(const std::string& typed) {
    const std::size_t sign = typed.find('=');
    std::vector<specs::Quantity> known = specs::all_quantities();
    std::erase_if(known, std::not_fn(can_be_typed));
    const auto quantity = std::ranges::find_if(
        known, [&](specs::Quantity one) { return specs::spells_name(typed.substr(0, sign), name_of(one)); });
    if (sign == std::string::npos || quantity == known.end()) {
        throw specs::Error(fmt::format("--reading {} is not NAME=VALUE, where NAME is {}.", specs::in_quotes(typed),
                                       specs::join_words(specs::names_of(known), "or")));
    }
    return {*quantity, specs::parse_number(typed.substr(sign + 1), unit_of(*quantity))};
}

/// "FILE" where there is one flaw; else "2: FILE" for the second defect, or "CHECK: FILE".
db::Photograph photograph_in(const std::string& typed, const std::vector<db::Photograph>& flaws) {
    const std::size_t colon = typed.find(':');
    if (std::error_code unreadable; colon == std::string::npos || std::filesystem::exists(typed, unreadable)) {
        if (flaws.size() != 1) {
            throw specs::Error(
                flaws.empty()
                    ? "--photo goes with a flaw, and none is given."
                    : R"(Say which flaw each --photo shows: "2: FILE" for the second --defect, or "CHECK: FILE".)");
        }
        return {flaws[0].check, flaws[0].finding, "", photograph_from(typed)};
    }
    const std::string flaw = specs::plain_text(typed.substr(0, colon));
    db::Photograph photograph{.jpeg = photograph_from(specs::trim(typed.substr(colon + 1)))};
    if (!flaw.empty() && flaw.find_first_not_of("0123456789") == std::string::npos) {
        photograph.finding =
            specs::naming_errors(verbatim("--photo"), [&] { return specs::parse_whole_number(flaw, 1, 1000); }) - 1;
    } else {
        photograph.check = flaw;
    }
    return photograph;
}

}  // namespace

std::vector<Option> with_unit_options(const std::vector<Option>& own) {
    std::vector<Option> options{
        {"--part", "P", "The part number; in a lot it may be left out"},
        {"--serial", "S", "The unit's serial; one without gets a number"},
        {"--lot", "L", "The open lot that the unit belongs to"},
        operator_option(),
        {"--wiped", "", "The glass was wiped since the unit's last test; after \"wipe and test again\" it is assumed"},
        {"--retest-reason", "TEXT", "Why this test may replace the unit's earlier failure"},
        {"--purpose", "PURPOSE",
         "test (the default), first-article, reliability-before, reliability-after or known-sample"},
        {"--condition", "NAME", "Of a reliability test: the stress, as the spec names it"},
        {"--study", "NAME", "The agreement study that the unit is in: first by eye, then through the station"},
        repeated_option("--reading", "NAME=VALUE", "A value from a hand meter, such as logic_current=1.2"),
    };
    options.insert(options.begin() + 1, own.begin(), own.end());
    return options;
}

TestRequest request_in(const Arguments& arguments) {
    arguments.refuse_beside("--study", {"--lot", "--purpose", "--condition"});
    TestRequest request{.part = arguments.text("--part"),
                        .serial = arguments.text("--serial"),
                        .lot = arguments.text("--lot"),
                        .operator_name = operator_in(arguments),
                        .condition = arguments.text("--condition"),
                        .retest_reason = arguments.text("--retest-reason"),
                        .wiped = arguments.has("--wiped")};
    if (arguments.has("--purpose")) {
        request.purpose = db::parse_purpose(arguments.text("--purpose"));
    } else if (arguments.has("--study")) {
        request.purpose = db::Purpose::agreement;
        request.condition = arguments.text("--study");
    }
    for (const std::string& typed : arguments.texts("--reading")) {
        request.readings.push_back(reading_in(typed));
    }
    return request;
}

std::vector<Option> with_answer_options(std::vector<Option> options) {
    options.insert(options.end(),
                   {repeated_option("--ok", "CHECK", "Nothing was found"),
                    repeated_option("--ng", "CHECK", "Rejected at sight"),
                    repeated_option("--flaw", "SIZES", "One flaw for the station to judge: \"CHECK: X=1.2 Y=0.4\""),
                    {"--rest-ok", "", "Every check that is still unanswered was made, and nothing was found"},
                    {"--note", "TEXT", "What was seen, kept with each flaw"},
                    repeated_option("--photo", "FILE",
                                    R"(A photograph for the report; of one flaw among several: "CHECK: FILE")")});
    return options;
}

bool is_answered(const std::vector<specs::OperatorAnswer>& answers, const specs::OperatorCheck& check) {
    return std::ranges::count(answers, check.name, &specs::OperatorAnswer::check) > 0;
}

std::vector<specs::OperatorAnswer> answers_in(const Arguments& arguments, const specs::Part& part, db::Purpose purpose,
                                              const std::vector<specs::OperatorAnswer>& earlier) {
    std::vector<specs::OperatorAnswer> answers = parse_answers(
        part, {arguments.texts("--ok"), arguments.texts("--ng"), arguments.texts("--flaw"), arguments.text("--note")});
    if (arguments.has("--rest-ok")) {
        for (const specs::OperatorCheck& check : checks_for(part, purpose)) {
            if (!is_answered(answers, check) && !is_answered(earlier, check)) {
                answers.push_back({check.name});
            }
        }
    }
    return answers;
}

std::vector<db::Photograph> photographs_in(const Arguments& arguments, std::size_t defects,
                                           const std::vector<specs::OperatorAnswer>& answers) {
    std::vector<db::Photograph> flaws;
    for (std::size_t index = 0; index < defects; ++index) {
        flaws.push_back({.finding = index});
    }
    for (const specs::OperatorAnswer& answer : answers) {
        if (answer.outcome != specs::OperatorAnswer::Outcome::ok) {
            flaws.push_back({.check = answer.check});
        }
    }
    std::vector<db::Photograph> photographs;
    for (const std::string& typed : arguments.texts("--photo")) {
        photographs.push_back(photograph_in(typed, flaws));
    }
    return photographs;
}

Option defect_option() {
    return repeated_option("--defect", "DEFECT",
                           R"(One defect: "black spot: d=0.25", "line: L=2 W=0.03 zone=B", "open")");
}

std::vector<specs::Finding> defects_in(const Arguments& arguments) {
    std::vector<specs::Finding> defects;
    for (const std::string& typed : arguments.texts("--defect")) {
        defects.push_back(parse_defect(typed));
    }
    return defects;
}

}  // namespace station::cli
