// An approved module's glass, as it is kept in the approval sample's document.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "vision/reference.hpp"

namespace station {

nlohmann::json json_of(const vision::GlassRecord& glass);

/// Throws nlohmann::json::exception or specs::Error when it is damaged.
vision::GlassRecord glass_record_in(const nlohmann::json& json);

}  // namespace station
