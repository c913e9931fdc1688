#pragma once

#include <functional>
#include <optional>

#include "db/records/revisions.hpp"
#include "station/gui/context.hpp"

namespace station::gui {

/// Shows how `part` differs from `before`, the revision in force, and which stored units it would judge differently.
/// Then asks for a reason and an engineer, and saves it. A new part has no `before`.
void ask_to_save(Context& context, const std::optional<db::Spec>& before, const specs::Part& part,
                 std::function<void(const db::Spec&)> saved);

}  // namespace station::gui
