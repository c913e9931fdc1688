// The word, shape and colour of each verdict, the same on every page.
#pragma once

#include "db/lots/status.hpp"
#include "station/gui/widgets/list.hpp"

namespace station::gui {

Cell cell_of(specs::Verdict verdict, std::optional<specs::Severity> severity);
Cell cell_of(const db::ResultSummary& result);  ///< the station's own verdict
Cell cell_of(const db::Outcome& outcome);       ///< what the unit comes to
Cell cell_of(const db::Lot& lot);               ///< open, or how it ended
ImU32 colour_of(specs::Standing standing);

/// The first reason, and how many more there are; empty when there is none.
Text first_of(const std::vector<specs::Reason>& reasons);

/// An icon and its words, as a line in the flow.
void status_line(const Cell& cell, Face face = Face::strong);

}  // namespace station::gui
