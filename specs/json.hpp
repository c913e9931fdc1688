// The JSON of the values that commands print and the database keeps. from_json throws Error, naming the field.
#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string_view>
#include <vector>

#include "specs/judging/judge.hpp"
#include "specs/sampling/switching.hpp"

namespace specs {

void to_json(nlohmann::json& json, const Finding& finding);
void to_json(nlohmann::json& json, const Measurement& measurement);
void to_json(nlohmann::json& json, const Reason& reason);
void to_json(nlohmann::json& json, const Grade& grade);
void to_json(nlohmann::json& json, const OperatorAnswer& answer);
void to_json(nlohmann::json& json, const Plan& plan);
void to_json(nlohmann::json& json, const SwitchingState& state);

void from_json(const nlohmann::json& json, Finding& finding);
void from_json(const nlohmann::json& json, Measurement& measurement);
void from_json(const nlohmann::json& json, Reason& reason);
void from_json(const nlohmann::json& json, Grade& grade);
void from_json(const nlohmann::json& json, OperatorAnswer& answer);

/// Parses text from outside, refusing deep nesting and repeated keys. Throws Error.
nlohmann::json parse_json(std::string_view text);

/// All that is judged of one unit.
struct Observations {
    std::vector<Finding> findings;
    std::vector<Measurement> measurements;
    std::vector<OperatorAnswer> answers;
};

/// Reads `{"findings": [...]}`, with `measurements` and `answers` if it has them. Throws Error.
Observations parse_observations(std::string_view text);
Observations read_observations(const std::filesystem::path& file);

}  // namespace specs
