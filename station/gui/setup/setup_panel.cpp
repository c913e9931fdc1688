#include "station/gui/setup/setup_panel.hpp"

#include "station/gui/setup/sections.hpp"

namespace station::gui {

std::unique_ptr<Panel> make_setup_panel(Context& context, Rig& rig, const StartTask& start) {
    return make_section_page(context, rig, [&start](Workbench& workbench, std::vector<Section>& sections) {
        sections.push_back({tr("Guide"), make_guide_section(workbench, start)});
        sections.push_back({tr("Camera"), make_camera_section(workbench)});
        sections.push_back({tr("Contrast"), make_contrast_section(workbench)});
        sections.push_back({tr("Station checks"), make_doctor_section(workbench)});
        sections.push_back({tr("Calibration"), make_calibration_section(workbench)});
        sections.push_back({tr("Approval sample"), make_approval_section(workbench)});
        sections.push_back({tr("Settings"), make_settings_section(workbench)});
        sections.push_back({tr("Suppliers"), make_suppliers_section(workbench.context)});
        sections.push_back({tr("Engineers and log"), make_engineers_section(workbench.context)});
    });
}

}  // namespace station::gui
