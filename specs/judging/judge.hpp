// Judging is pure: it weighs what it is given. That every required check ran is for the caller to prove.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "specs/part.hpp"

namespace specs {

enum class Standing {
    disregarded,  ///< its row allows any number, no table names its kind, or it is outside the viewing area
    counted,      ///< within what its row allows
    doubtful,     ///< part of a reason for review
    rejected,     ///< part of a reason for failing
};

std::string_view name_of(Standing standing);
Text label_of(Standing standing);
std::optional<Standing> standing_named(std::string_view name);

/// What the tables made of one finding.
struct Grade {
    Standing standing = Standing::disregarded;
    std::string table;  ///< empty for a display fault, and when no table takes it
    int row = 0;        ///< from 1; 0 when no row takes it
    Text rule;          ///< for a person: "Point defect row 3 (d <= 0.20: allow 3)", "outside the viewing area"

    bool counts() const { return standing != Standing::disregarded; }
    bool operator==(const Grade&) const = default;
};

struct Judgement {
    std::vector<Reason> reasons;  ///< failures before reviews, majors before minors; empty when all is acceptable
    std::vector<Grade> grades;    ///< one for each finding, in their order
};

/// Fails only what fails at every size within the uncertainties, as either kind and in every zone that it may reach;
/// passes only what passes throughout; and sends the rest to review. Throws Error on a size that is negative or not a
/// number.
Judgement judge_findings(const Part& part, const std::vector<Finding>& findings);

/// Measurements that the part does not limit give no reason. One that is not a number gives an error reason.
std::vector<Reason> judge_measurements(const Part& part, const std::vector<Measurement>& measurements);

/// The last answer to each check stands. Throws Error on an unknown check, or a flaw that lacks one of its sizes.
std::vector<Reason> judge_answers(const Part& part, const std::vector<OperatorAnswer>& answers);

/// The three above together.
Judgement judge(const Part& part, const std::vector<Finding>& findings, const std::vector<Measurement>& measurements,
                const std::vector<OperatorAnswer>& answers = {});

/// Quantities that the part limits and that have no measurement.
std::vector<Quantity> unmeasured(const Part& part, const std::vector<Measurement>& measurements);

/// Names of the checks that every unit needs and that have no answer.
std::vector<std::string> unanswered(const Part& part, const std::vector<OperatorAnswer>& answers);

/// What reasons come to: error before fail before review, and pass when there is none.
Verdict worst_effect(const std::vector<Reason>& reasons);

/// Errors, failures and then reviews, each with majors first.
void sort_reasons(std::vector<Reason>& reasons);

/// The worst class among the reasons that fail.
std::optional<Severity> worst_failed_class(const std::vector<Reason>& reasons);

}  // namespace specs
