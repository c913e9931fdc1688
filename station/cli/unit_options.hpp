// The options that say which unit is inspected, and what a person found on it.
#pragma once

#include <vector>

#include "station/cli/command.hpp"
#include "station/testing/tester.hpp"

namespace station::cli {

/// `own` among the options that request_in() reads.
std::vector<Option> with_unit_options(const std::vector<Option>& own);
TestRequest request_in(const Arguments& arguments);

/// `options` with --ok, --ng, --flaw, --rest-ok, --note and --photo.
std::vector<Option> with_answer_options(std::vector<Option> options);

bool is_answered(const std::vector<specs::OperatorAnswer>& answers, const specs::OperatorCheck& check);

/// --rest-ok leaves the `earlier` answers as they are.
std::vector<specs::OperatorAnswer> answers_in(const Arguments& arguments, const specs::Part& part, db::Purpose purpose,
                                              const std::vector<specs::OperatorAnswer>& earlier = {});

/// Each goes with one of the `defects` or with a flaw among the `answers`.
std::vector<db::Photograph> photographs_in(const Arguments& arguments, std::size_t defects,
                                           const std::vector<specs::OperatorAnswer>& answers);

Option defect_option();
std::vector<specs::Finding> defects_in(const Arguments& arguments);

}  // namespace station::cli
