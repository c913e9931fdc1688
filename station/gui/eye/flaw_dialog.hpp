#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "station/gui/context.hpp"
#include "station/gui/rig.hpp"

namespace station::gui {

struct MarkedCheck {
    specs::OperatorAnswer answer;
    bool fails = false;
    std::vector<std::uint8_t> jpeg;  ///< may be empty
};

/// Takes the sizes of the flaws that the operator found, and shows at once what the part's rows make of them.
/// `photograph` is the engineer's, and may be empty.
void ask_about_flaw(Context& context, Rig& rig, const specs::Part& part, const specs::OperatorCheck& check,
                    const Picture& photograph, std::function<void(const MarkedCheck&)> then);

}  // namespace station::gui
