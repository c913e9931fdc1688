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

/// Writes the PDF to the reports folder and has the desktop show it.
void open_report(Context& context, const Report& report);

/// "Open report", "Save report" and "Export…", cut from the left of `row`. The first two take one click, and put the
/// PDF in the folder "lcdqc reports" of documents_folder().
void report_buttons(Context& context, Box& row, const Report& report);

}  // namespace station::gui
