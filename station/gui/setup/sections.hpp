// The sections of the Set-up page, each in the source file of its name.
#pragma once

#include "station/gui/setup/section_page.hpp"
#include "station/gui/testing/task.hpp"

namespace station::gui {

std::unique_ptr<Panel> make_guide_section(Workbench& workbench, const StartTask& start);
std::unique_ptr<Panel> make_contrast_section(Workbench& workbench);
std::unique_ptr<Panel> make_camera_section(Workbench& workbench);
std::unique_ptr<Panel> make_doctor_section(Workbench& workbench);
std::unique_ptr<Panel> make_calibration_section(Workbench& workbench);
std::unique_ptr<Panel> make_approval_section(Workbench& workbench);
std::unique_ptr<Panel> make_settings_section(Workbench& workbench);
std::unique_ptr<Panel> make_suppliers_section(Context& context);
std::unique_ptr<Panel> make_engineers_section(Context& context);

}  // namespace station::gui
