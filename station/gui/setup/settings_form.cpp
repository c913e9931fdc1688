#include "station/gui/setup/settings_form.hpp"

#include <algorithm>
#include <utility>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"

namespace station::gui {

namespace {

constexpr int form_columns = 6;

/// One of a field's choices, for a person. Most are names, such as a camera's type, and stay as they are.
Text label_of_setting(const SettingField& field, const std::string& value) {
    if (field.key == "language") {
        const auto* const known =
            std::ranges::find_if(specs::all_languages, [&](specs::Language one) { return name_of(one) == value; });
        if (known != specs::all_languages.end()) {
            return verbatim(own_name_of(*known));
        }
    }
    if (value == "true" || value == "false") {
        return value == "true" ? tr_in("setting", "On") : tr_in("setting", "Off");
    }
    if (value.empty()) {
        return field.key == "language" || field.key == "sound" ? tr_in("setting", "Default") : tr("None");
    }
    return value;
}

}  // namespace

SettingsForm::SettingsForm(Workbench& workbench, Text title, std::vector<SettingField> fields, Scope scope)
    : workbench_(workbench), title_(std::move(title)), fields_(std::move(fields)), scope_(scope) {}

std::string SettingsForm::file_text() const {
    return (scope_ == Scope::bench ? settings_to_edit : settings_as_written)(workbench_.rig.settings);
}

void SettingsForm::discard() {
    typed_ = saved_;
    problem_.clear();
}

int SettingsForm::columns_for(const SettingField& field) const {
    if (field.key == "fixture.pinout" || field.key == "camera.pipeline") {
        return form_columns;
    }
    if (scope_ == Scope::station || field.form == SettingField::Form::list) {
        return form_columns / 2;
    }
    return field.form == SettingField::Form::number ? 1 : 2;
}

void SettingsForm::load() {
    try {
        if (!is_changed()) {
            typed_ = saved_ = typed_settings(file_text(), fields_);
        }
    } catch (const specs::Error& problem) {
        problem_ = problem.text();
    }
}

bool SettingsForm::needs_saving() const {
    const bool lacks_fixture = scope_ == Scope::bench && !workbench_.rig.settings.wiring;
    return !is_only_shown() && !typed_.empty() && (is_changed() || lacks_fixture);
}

void SettingsForm::draw_field(const SettingField& field, float width) {
    std::string& value = typed_.at(field.key);
    if (field.choices.empty()) {
        text_field(field.label, value, {.width = width, .enabled = workbench_.idle(), .code = true});
        return;
    }
    std::vector<std::string> options = field.choices;
    auto chosen = static_cast<std::size_t>(
        std::ranges::find_if(options, [&](const std::string& one) { return specs::same_name(one, value); }) -
        options.begin());
    if (chosen == options.size()) {
        options.push_back(value);  // such as a supply model of one's own
    }
    std::vector<Text> labels(options.size());
    std::ranges::transform(options, labels.begin(),
                           [&](const std::string& one) { return label_of_setting(field, one); });
    if (choice(field.label, chosen, labels, width)) {
        value = options[chosen];
    }
}

void SettingsForm::draw() {
    if (!problem_.empty()) {
        notice(problem_, colour::bad);
    }
    if (is_only_shown()) {
        hint(tr("The simulator needs no settings, so these are only shown."));
    }
    const float column_width = share_of_row(form_columns);
    int used = 0;
    ImGui::BeginDisabled(is_only_shown());
    for (const SettingField& field : fields_) {
        if (typed_.empty() || !is_in_use(field, fields_, typed_)) {
            continue;
        }
        const int span = columns_for(field);
        used = used + span > form_columns ? 0 : used;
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
            use(with_typed_settings(file_text(), fields_, typed_));
        } catch (const specs::Error& problem) {
            problem_ = problem.text();
        }
    };
    // A mistake is told before the password is asked for.
    const std::filesystem::path& file = workbench_.rig.settings.file;
    attempt([&](const std::string& toml) { read_settings(toml, file.empty() ? "station.toml" : file); });
    if (!problem_.empty()) {
        return;
    }
    as_engineer(workbench_.context, tr("Changing the station's settings"), [this, attempt, then](const Engineer& by) {
        attempt([&](const std::string& toml) {
            const Settings saved = save_settings(toml, workbench_.rig.settings);
            workbench_.rig.rewire(saved);
            workbench_.context.has_fixture = workbench_.context.simulated || saved.wiring.has_value();
            workbench_.context.settings_saved(saved);
            workbench_.context.records.run(
                [by, title = title_, name = saved.file.string()](db::Database& database) {
                    by.log(database, "change_settings", title, name);
                },
                [] {});
            saved_ = typed_;
            then();
        });
    });
}

}  // namespace station::gui
