#include "station/gui/setup/settings_form.hpp"

#include <algorithm>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"

namespace station::gui {

SettingsForm::SettingsForm(Workbench& workbench, const GuideStep& step) : workbench_(workbench), step_(step) {}

void SettingsForm::load() {
    try {
        if (!is_changed()) {
            typed_ = saved_ = typed_settings(settings_to_edit(workbench_.rig.settings), step_.fields);
        }
    } catch (const specs::Error& problem) {
        problem_ = problem.what();
    }
}

bool SettingsForm::needs_saving() const {
    return !workbench_.context.simulated && !typed_.empty() && (is_changed() || !workbench_.rig.settings.wiring);
}

void SettingsForm::draw_field(const SettingField& field, float width) {
    std::string& value = typed_.at(field.key);
    if (field.choices.empty()) {
        text_field(field.label, value, {.width = width, .enabled = workbench_.idle()});
        return;
    }
    std::vector<std::string> options = field.choices;
    auto chosen = static_cast<std::size_t>(std::ranges::find(options, specs::lower_case(value)) - options.begin());
    if (chosen == options.size()) {
        options.push_back(value);  // such as a supply model of one's own
    }
    std::vector<std::string> shown = options;
    std::ranges::replace(shown, std::string(), std::string("None"));
    if (choice(field.label, chosen, shown, width)) {
        value = options[chosen];
    }
}

void SettingsForm::draw() {
    if (!problem_.empty()) {
        notice(problem_, colour::bad);
    }
    if (workbench_.context.simulated) {
        hint("The simulator needs no settings, so these are only shown.");
    }
    constexpr int columns = 6;
    const float column_width = share_of_row(columns);
    int used = 0;
    ImGui::BeginDisabled(workbench_.context.simulated);
    for (const SettingField& field : step_.fields) {
        if (typed_.empty() || !is_in_use(field, step_.fields, typed_)) {
            continue;
        }
        const int span = field.form == SettingField::Form::number ? 1 : field.form == SettingField::Form::list ? 3 : 2;
        used = used + span > columns ? 0 : used;
        if (used > 0) {
            ImGui::SameLine();
        }
        used += span;
        draw_field(field, static_cast<float>(span) * (column_width + ImGui::GetStyle().ItemSpacing.x) -
                              ImGui::GetStyle().ItemSpacing.x);
    }
    ImGui::EndDisabled();
}

void SettingsForm::save(const std::function<void()>& then) {
    const auto attempt = [this](const std::function<void(const std::string&)>& use) {
        try {
            problem_.clear();
            use(with_typed_settings(settings_to_edit(workbench_.rig.settings), step_.fields, typed_));
        } catch (const specs::Error& problem) {
            problem_ = problem.what();
        }
    };
    // A mistake is told before the password is asked for.
    const std::filesystem::path& file = workbench_.rig.settings.file;
    attempt([&](const std::string& toml) { read_settings(toml, file.empty() ? "station.toml" : file); });
    if (!problem_.empty()) {
        return;
    }
    as_engineer(workbench_.context, "Changing the station's settings", [this, attempt, then](const Engineer& by) {
        attempt([&](const std::string& toml) {
            const Settings saved = save_settings(toml, workbench_.rig.settings);
            workbench_.rig.rewire(saved);
            workbench_.context.has_fixture = true;
            workbench_.context.records.run(
                [by, title = step_.title, name = saved.file.string()](db::Database& database) {
                    by.log(database, "change_settings", title, name);
                },
                [] {});
            saved_ = typed_;
            then();
        });
    });
}

}  // namespace station::gui
