#include "station/gui/studies/studies_panel.hpp"

#include "station/gui/studies/study_section.hpp"

namespace station::gui {

std::unique_ptr<Panel> make_studies_panel(Context& context, Rig& rig, const StartTask& start) {
    return make_section_page(context, rig, [&start](Workbench& workbench, std::vector<Section>& sections) {
        sections.push_back({tr("Agreement"), make_agreement_section(workbench, start)});
        sections.push_back({tr("Known samples"), make_known_samples_section(workbench, start)});
        sections.push_back({tr("Gauge study"), make_gauge_section(workbench, start)});
        sections.push_back({tr("First article"), make_first_article_section(workbench, start)});
        sections.push_back({tr("Reliability"), make_reliability_section(workbench, start)});
    });
}

}  // namespace station::gui
