#include "specs/language/code_json.hpp"

#include <nlohmann/json.hpp>
#include <stdexcept>

#include "specs/language/placeholders.hpp"

namespace specs {
namespace {

using nlohmann::json;

constexpr int deepest_nesting = 200;

/// A value's English is not stored, so it is made again from its code.
std::string english_of(const Code& code) {
    if (code.context == spec_context) {
        return code.id;
    }
    const auto value = [&](std::size_t index, std::string_view) { return code.values.at(index).english(); };
    return joined(code.id.empty() ? code.values : verbatim(fill_placeholders(code.id, value)), "").english();
}

Code read_code(const json& stored, int depth) {
    if (depth > deepest_nesting) {
        throw std::out_of_range("nesting");
    }
    Code code{stored.value("context", ""), stored.at("code")};
    for (const Language language : all_languages) {
        if (const auto own = stored.find(name_of(language)); own != stored.end()) {
            code.own[language] = *own;
        }
    }
    for (const json& value : stored.value("values", json::array())) {
        if (value.is_string()) {
            code.values.emplace_back(value.get<std::string>());
        } else {
            const Code inner = read_code(value, depth + 1);
            code.values.emplace_back(english_of(inner), inner);
        }
    }
    return code;
}

}  // namespace

json code_to_json(const Text& words) {
    const Code* const code = words.code();
    if (code == nullptr) {
        return nullptr;
    }
    json stored{{"code", code->id}};
    if (!code->context.empty()) {
        stored["context"] = code->context;
    }
    for (const auto& [language, translation] : code->own) {
        stored[std::string(name_of(language))] = translation;
    }
    for (const Text& value : code->values) {
        stored["values"].push_back(value.code() == nullptr ? json(value.english()) : code_to_json(value));
    }
    return stored;
}

Text text_from_code(std::string english, const json& code) {
    if (!code.is_object()) {
        return english;
    }
    try {
        return {english, read_code(code, 0)};
    } catch (const std::exception&) {
        return english;  // a damaged code must not keep a record from opening
    }
}

}  // namespace specs
