// Records as JSON, for commands and exports. Evidence is listed without its bytes.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "db/lots/history.hpp"
#include "db/lots/status.hpp"
#include "db/records/results.hpp"

namespace db {

void to_json(nlohmann::json& json, const Amendment& amendment);
void to_json(nlohmann::json& json, const ResultSummary& result);
void to_json(nlohmann::json& json, const Result& result);
void to_json(nlohmann::json& json, const PartCounts& counts);
void to_json(nlohmann::json& json, const SpecRevision& revision);  ///< without its text
void to_json(nlohmann::json& json, const Lot& lot);
void to_json(nlohmann::json& json, const Outcome& outcome);
void to_json(nlohmann::json& json, const Unit& unit);
void to_json(nlohmann::json& json, const LotStatus& status);
void to_json(nlohmann::json& json, const History& history);

}  // namespace db
