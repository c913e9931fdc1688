// A page with a menu of sections that work on one part.
#pragma once

#include <functional>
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
    bool choose_part(const Text& name = tr("Part in the fixture"));

    bool idle() const { return !rig.worker.busy(); }
};

/// In design pixels: the card of instructions beside a picture.
constexpr float instructions_width = 420;

constexpr std::chrono::minutes longest_live_view(10);  ///< a forgotten module does not stay powered

struct Section {
    Text title;
    std::unique_ptr<Panel> panel;
};

using AddSections = std::function<void(Workbench&, std::vector<Section>&)>;

std::unique_ptr<Panel> make_section_page(Context& context, Rig& rig, const AddSections& add);

}  // namespace station::gui
