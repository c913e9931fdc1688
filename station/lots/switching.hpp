// The switching rules run by themselves; these are the three steps that need an engineer.
#pragma once

#include <optional>
#include <string_view>

#include "db/lots/history.hpp"
#include "station/access/engineer.hpp"

namespace station {

/// By the AQLs of the part's revision in force.
db::History supplier_history(db::Database& database, const db::Source& source);

/// Approves reduced inspection, ends it, or records the corrective action that resumes discontinued inspection.
/// Without `severity` it is for each class that it applies to. Throws specs::Error when it applies to none.
db::History switch_inspection(db::Database& database, const Engineer& by, const db::Source& source,
                              specs::SwitchingEvent::Kind act, std::optional<specs::Severity> severity,
                              std::string_view reason);

}  // namespace station
