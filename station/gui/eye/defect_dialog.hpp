#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "station/gui/context.hpp"
#include "station/gui/rig.hpp"

namespace station::gui {

struct SeenDefect {
    specs::Finding finding;
    std::vector<std::uint8_t> jpeg;  ///< may be empty
};

/// Asks for a defect's kind, size and zone, and shows at once what the tables make of it beside the `earlier` ones.
void ask_for_defect(Context& context, Rig& rig, const specs::Part& part, const std::vector<specs::Finding>& earlier,
                    std::function<void(SeenDefect)> then);

}  // namespace station::gui
