#pragma once

#include <functional>
#include <vector>

#include "station/gui/setup/section_page.hpp"
#include "station/settings/form.hpp"

namespace station::gui {

/// Some fields of the station's settings file.
class SettingsForm {
public:
    enum class Scope {
        bench,    ///< saving gives the station a fixture, and the simulator has no use for them
        station,  ///< they hold with or without a fixture
    };

    /// `title` names the change in the log.
    SettingsForm(Workbench& workbench, Text title, std::vector<SettingField> fields, Scope scope);

    /// Reads the file again, unless something has been typed.
    void load();
    void draw();  ///< in the flow
    void discard();

    bool is_changed() const { return typed_ != saved_; }
    bool needs_saving() const;  ///< a bench's form also does while the settings have no fixture

    /// Asks for an engineer, writes the file, has the rig use it, and calls `then`. A mistake is shown instead.
    void save(const std::function<void()>& then);

private:
    bool is_only_shown() const { return scope_ == Scope::bench && workbench_.context.simulated; }
    std::string file_text() const;
    int columns_for(const SettingField& field) const;
    void draw_field(const SettingField& field, float width);

    Workbench& workbench_;
    Text title_;
    std::vector<SettingField> fields_;
    Scope scope_;
    TypedSettings saved_;
    TypedSettings typed_;
    Text problem_;
};

}  // namespace station::gui
