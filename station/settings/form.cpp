#include "station/settings/form.hpp"

#include <unistd.h>

#include <algorithm>
#include <regex>

#include "db/origin.hpp"
#include "specs/format/toml_edit.hpp"
#include "specs/format/values.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"
#include "station/settings/embedded.hpp"

namespace station {
namespace {

std::string table_of(const SettingField& field) {
    return field.key.substr(0, field.key.rfind('.'));
}

/// What is not plainly a number, true or false goes in as text, for the settings' reader to make sense of or refuse.
std::string literal_of(const std::string& typed, SettingField::Form form) {
    if (form == SettingField::Form::list) {
        std::vector<std::string> entries;
        for (const std::string& entry : specs::split_list(typed)) {
            entries.push_back(literal_of(entry, SettingField::Form::number));
        }
        return "[" + specs::join_words(entries, "") + "]";
    }
    const bool is_bare = form == SettingField::Form::number &&
                         std::regex_match(typed, std::regex(R"(true|false|(0|[1-9]\d{0,8})(\.\d{1,9})?)"));
    return is_bare ? typed : specs::toml_string(typed);
}

/// A field is one line.
std::string shown_value(const std::string& toml, const std::string& key) {
    return specs::trim(std::regex_replace(specs::toml_value(toml, key), std::regex(R"(\s*\n\s*)"), " "));
}

}  // namespace

std::vector<SettingField> shop_floor_fields() {
    using enum SettingField::Form;
    std::vector<std::string> languages{""};
    for (const specs::Language language : specs::all_languages) {
        languages.emplace_back(name_of(language));
    }
    return {
        {"language", tr("Default language"), text, false, languages},
        {"sound", tr("Sound"), number, false, {"", "true", "false"}},
        {"scanner.port", tr("Serial scanner's port"), text, true},
        {.key = "scanner.baud", .label = tr("Baud rate"), .choices = scanner_baud_rates(), .suggestion = "9600"},
        {"erp.outbox", tr("Folder that the ERP system watches"), text},
        {"erp.deliveries", tr("Spreadsheet of expected deliveries"), text},
    };
}

std::string settings_as_written(const Settings& settings) {
    return settings.file.empty() ? "" : specs::read_text_file(settings.file, specs::mebibyte);
}

std::string settings_to_edit(const Settings& settings) {
    // The example's name would rename this station in its records.
    const std::string example = specs::without_toml_key(std::string(example_settings()), "name");
    if (settings.file.empty()) {
        return example;
    }
    const std::string own = settings_as_written(settings);
    if (settings.wiring) {
        return own;
    }
    // A desk's [camera] speaks of pictures on disk, and the bench's takes its place.
    const std::size_t bench = example.find("\n[fixture]");
    return specs::without_toml_key(own, "camera") + "\n" +
           example.substr(bench, example.find("# What the PDF") - bench);
}

bool is_in_use(const SettingField& field, const std::vector<SettingField>& fields, const TypedSettings& typed) {
    const bool is_taken_out = std::ranges::any_of(fields, [&](const SettingField& other) {
        return other.holds_table && other.key != field.key && table_of(other) == table_of(field) &&
               specs::trim(typed.at(other.key)).empty();
    });
    return !is_taken_out && (field.for_cameras.empty() ||
                             std::ranges::count(field.for_cameras, specs::lower_case(typed.at("camera.type"))) > 0);
}

TypedSettings typed_settings(const std::string& toml, const std::vector<SettingField>& fields) {
    TypedSettings typed;
    for (const SettingField& field : fields) {
        typed[field.key] = shown_value(toml, field.key);
    }
    for (const SettingField& field : fields) {
        if (!is_in_use(field, fields, typed)) {
            typed[field.key] = field.suggestion;
        }
    }
    return typed;
}

std::string with_typed_settings(const std::string& toml, const std::vector<SettingField>& fields,
                                const TypedSettings& typed) {
    std::string text = toml;
    for (const SettingField& field : fields) {
        const std::string value = is_in_use(field, fields, typed) ? specs::trim(typed.at(field.key)) : "";
        if (value == shown_value(text, field.key)) {
            continue;
        }
        text = !value.empty() ? specs::with_toml_value(text, field.key, literal_of(value, field.form))
                              : specs::without_toml_key(text, field.holds_table ? table_of(field) : field.key);
    }
    return text;
}

Settings save_settings(const std::string& toml, const Settings& current) {
    namespace fs = std::filesystem;
    const bool is_systems = current.file.parent_path() == "/etc/lcdqc" && access("/etc/lcdqc", W_OK) != 0;
    const fs::path file = current.file.empty() || is_systems ? db::config_folder() / "station.toml" : current.file;
    Settings settings = read_settings(toml, file);
    std::error_code ignored;
    fs::create_directories(file.parent_path(), ignored);
    if (fs::exists(file, ignored)) {
        specs::write_file(file.string() + ".bak", specs::read_file(file, specs::mebibyte));
    }
    specs::write_file(file, toml);
    return settings;
}

}  // namespace station
