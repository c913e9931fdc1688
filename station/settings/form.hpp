// The settings as fields that a person fills in.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "station/settings.hpp"

namespace station {

struct SettingField {
    enum class Form { text, number, list };

    std::string key;  ///< "pins.rs"
    Text label;
    Form form = Form::number;
    bool holds_table = false;              ///< leaving it empty takes out its whole table
    std::vector<std::string> choices;      ///< when it is one of a few; an empty one stands for none
    std::vector<std::string> for_cameras;  ///< the types of camera that have it; empty for all
    std::string suggestion;                ///< stands in it when it comes into use
};

/// What stands in each field, by its key. Empty leaves the key out.
using TypedSettings = std::map<std::string, std::string>;

/// The text of the settings in use. Without a fixture in them, the example's bench is added.
std::string settings_to_edit(const Settings& settings);

/// The text of the settings in use and nothing more, for a form that must not give a desk a fixture. It may be empty.
std::string settings_as_written(const Settings& settings);

/// Language, sound, scanner and ERP: what a station has with or without a fixture.
std::vector<SettingField> shop_floor_fields();

TypedSettings typed_settings(const std::string& toml, const std::vector<SettingField>& fields);

/// False while its table is taken out, or it is for another type of camera.
bool is_in_use(const SettingField& field, const std::vector<SettingField>& fields, const TypedSettings& typed);

/// The text with those values. All else in it stays, comments too.
std::string with_typed_settings(const std::string& toml, const std::vector<SettingField>& fields,
                                const TypedSettings& typed);

/// Writes the text in place of `current`'s file, and keeps what was there as NAME.bak. The user's own file is written
/// when there is none, or it is the system's. Throws specs::Error, with nothing written, when the text has a mistake.
Settings save_settings(const std::string& toml, const Settings& current);

}  // namespace station
