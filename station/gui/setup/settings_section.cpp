#include "station/gui/setup/sections.hpp"
#include "station/gui/setup/settings_form.hpp"

namespace station::gui {
namespace {

std::vector<SettingField> station_fields() {
    std::vector<SettingField> fields = shop_floor_fields();
    fields.push_back({"known_samples.shifts", tr("Shifts that begin with the known samples, such as 08:00, 20:00"),
                      SettingField::Form::list});
    return fields;
}

class SettingsSection final : public Panel {
public:
    explicit SettingsSection(Workbench& workbench)
        : workbench_(workbench), form_(workbench, tr("Settings"), station_fields(), SettingsForm::Scope::station) {}

    void enter() override { form_.load(); }

    void draw(Box box) override {
        const Area card("settings", box, colour::card);
        heading(tr("Settings"));
        hint(
            tr("The language holds until an operator picks another. A scanner that acts as a keyboard needs no port. "
               "Leave empty what this station does not use."));
        space(12);
        form_.draw();
        space(12);
        const bool changed = form_.is_changed();
        if (button(tr("Save…"), {.look = Look::primary, .icon = Icon::lock, .enabled = changed && workbench_.idle()})) {
            form_.save([this] { workbench_.context.dialogs.toast(tr("The settings are saved.")); });
        }
        ImGui::SameLine();
        if (button(tr("Discard"), {.enabled = changed})) {
            form_.discard();
        }
    }

    Text unsaved_work() const override {
        return form_.is_changed() ? tr("The station's settings have changes that are not saved.") : Text();
    }

private:
    Workbench& workbench_;
    SettingsForm form_;
};

}  // namespace

std::unique_ptr<Panel> make_settings_section(Workbench& workbench) {
    return std::make_unique<SettingsSection>(workbench);
}

}  // namespace station::gui
