// The forms that put a lot or a unit right.
#pragma once

#include "station/gui/dialogs/change_dialog.hpp"

namespace station::gui {

ChangeForm correction_form(const db::LotStatus& status);
ChangeForm disposition_form(const db::Lot& lot);
ChangeForm sort_form(const db::Lot& lot);
ChangeForm settlement_form(const db::Lot& lot);

ChangeForm void_form(const db::ResultSummary& result);
ChangeForm serial_form(const db::ResultSummary& result);

}  // namespace station::gui
