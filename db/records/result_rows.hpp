// A result as rows of its four ledgers, and back. This is the stored format.
#pragma once

#include "db/records/result.hpp"
#include "db/sqlite/connection.hpp"
#include "db/sqlite/query.hpp"

namespace db {

Row row_of(const Result& result);
Row row_of(const std::string& result_id, std::size_t position, const GradedFinding& graded);
Row row_of(const std::string& result_id, std::size_t position, const Evidence& evidence);
Row row_of(const std::string& result_id, const Photograph& photograph);
Row row_of(const std::string& result_id, const Amendment& amendment);

/// From a row of `results` that has `lot_name` beside it. Amendments, findings and evidence are not in that row.
ResultSummary read_summary(const Query& row);
void read_details(const Query& row, Result& result);

GradedFinding read_finding(const Query& row);
Evidence read_evidence(const Query& row);
Photograph read_photograph(const Query& row);
Amendment read_amendment(const Query& row);

}  // namespace db
