#pragma once

#include <stop_token>

#include "station/gui/context.hpp"
#include "station/gui/rig.hpp"

namespace station::gui {

/// Powers the module for the checks by eye that need it lit, for a minute at most.
class ModuleLight {
public:
    ModuleLight(Context& context, Rig& rig) : context_(context), rig_(rig) {}

    void switch_on(const specs::Part& part);
    void switch_off() { off_.request_stop(); }
    bool is_on() const { return off_.stop_possible() && !off_.stop_requested(); }

private:
    Context& context_;
    Rig& rig_;
    std::stop_source off_{std::nostopstate};
};

}  // namespace station::gui
