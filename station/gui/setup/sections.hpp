// The sections of the Set-up page, each in the source file of its name.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "station/gui/context.hpp"
#include "station/gui/rig.hpp"

namespace station::gui {

/// What the sections share.
struct Workbench {
    Context& context;
    Rig& rig;
    std::vector<specs::Part> parts;
    std::size_t chosen = 0;

    /// The part of the module in the fixture. Null until one is chosen: a wrong guess would power a module wrongly.
    const specs::Part* part() const { return chosen < parts.size() ? &parts[chosen] : nullptr; }

    /// Draws the list of parts, and returns whether another was chosen. It is fixed while the rig works.
    bool choose_part();

    bool idle() const { return !rig.worker.busy(); }
};

/// In design pixels: the card of instructions beside a picture.
constexpr float instructions_width = 420;

std::unique_ptr<Panel> make_camera_section(Workbench& workbench);
std::unique_ptr<Panel> make_doctor_section(Workbench& workbench);
std::unique_ptr<Panel> make_calibration_section(Workbench& workbench);
std::unique_ptr<Panel> make_approval_section(Workbench& workbench);
std::unique_ptr<Panel> make_engineers_section(Context& context);

}  // namespace station::gui
