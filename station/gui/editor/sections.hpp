#pragma once

#include "station/gui/editor/check_photographs.hpp"
#include "station/gui/editor/form.hpp"

namespace station::gui {

/// The number of a stored part cannot change: a copy makes a new one.
void draw_general(Form& form, Box box, bool is_new);
void draw_geometry(Form& form, Box box);
void draw_wiring(Form& form, Box box);
void draw_limits(Form& form, Box box);
void draw_visibility(Form& form, Box box);
void draw_lots(Form& form, Box box);

void draw_table(Form& form, Box box);
void draw_dot_tables(Form& form, Box box);
void draw_group_rules(Form& form, Box box);
void draw_checks(Form& form, Box box, CheckPhotographs& photographs);
void draw_translations(Form& form, Box box);

void add_table(Editing& editing);

}  // namespace station::gui
