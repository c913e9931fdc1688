// A Text's code and values, as records store them beside its English.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "specs/language/text.hpp"

namespace specs {

/// {"code": "{} is {}", "values": [{"code": "Contrast"}, "3.1"]}, or null for verbatim words.
nlohmann::json code_to_json(const Text& words);

/// Verbatim English when `code` is anything else than what code_to_json() gives.
Text text_from_code(std::string english, const nlohmann::json& code);

}  // namespace specs
