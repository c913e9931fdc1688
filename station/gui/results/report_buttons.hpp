#pragma once

#include <functional>
#include <string>
#include <vector>

#include "station/gui/context.hpp"

namespace station::gui {

struct Report {
    std::string name;                                                       ///< for its file
    std::function<void(db::Database&, const reports::Destination&)> write;  ///< runs on a worker
    std::vector<std::string> endings{".pdf", ".xlsx", ".csv", ".json"};
};

/// Writes the PDF to the reports folder and has the desktop show it. It is in the language last chosen for reports.
void open_report(Context& context, const Report& report);

/// "Open report", "Save report", "Export…" and the reports' language, cut from the left of `row`. The first two take
/// one click, and put the PDF in the folder "lcdqc reports" of documents_folder().
void report_buttons(Context& context, Box& row, const Report& report);
float report_buttons_width();

}  // namespace station::gui
