// The sheets and cells that several workbooks have in common.
#pragma once

#include <string>
#include <vector>

#include "db/records/result.hpp"
#include "reports/data/workbook.hpp"
#include "specs/part.hpp"

namespace reports {

Value share_of(int count, int out_of);  ///< in percent; blank out of none
Text reasons_cell(const std::vector<specs::Reason>& reasons);
Text column_for(specs::Quantity quantity);  ///< "Logic current (mA)"

Sheet summary_sheet(std::vector<std::vector<Value>> rows);
Sheet assumptions_sheet(const specs::Part& part);

// Each of these sheets starts empty, and the functions below it add its rows.
Sheet findings_sheet();
void add_finding_row(Sheet& sheet, const db::Result& result, std::size_t index);
void add_finding_rows(Sheet& sheet, const db::Result& result);

Sheet events_sheet();
void add_event_rows(Sheet& sheet, const std::vector<db::ResultSummary>& tests);

Sheet answers_sheet();
void add_answer_rows(Sheet& sheet, const specs::Part& part, const std::string& serial,
                     const std::vector<specs::OperatorAnswer>& answers);

}  // namespace reports
