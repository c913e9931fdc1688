// A lot's plan and counts, drawn the same on every page.
#pragma once

#include "db/lots/status.hpp"
#include "station/gui/widgets/layout.hpp"

namespace station::gui {

ImU32 colour_of(specs::LotDecision decision);

ImU32 colour_of(const db::LotStatus& status);

/// The decision with its counts, why an engineer has a say, and which units to set aside.
Text standing_text(const db::LotStatus& status);

int units_done(const db::LotStatus& status);

/// A small title over a large value, with a remark beside that.
void draw_figure(Box box, const Text& title, const Text& value, const Text& remark = {}, ImU32 colour = colour::text);

/// Units done of n, and majors and minors against Ac and Re, side by side. Criticals, if any, stand in for majors.
void draw_counts(Box box, const db::LotStatus& status);

/// In the flow: each class's plan, and why it is as strict as it is.
void describe_plan(const db::Lot& lot);

}  // namespace station::gui
