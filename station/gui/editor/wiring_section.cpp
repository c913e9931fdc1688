#include <fmt/core.h>

#include <algorithm>

#include "specs/families.hpp"
#include "specs/format/fields.hpp"
#include "station/gui/editor/sections.hpp"

namespace station::gui {
namespace {

void draw_pins(Form& form) {
    constexpr std::size_t across = 4;
    const std::vector<std::string>& pins = form.part.pinout;
    const std::vector<std::string>& signals = specs::signal_names();
    for (std::size_t first = 0; first < pins.size(); first += across) {
        Line line;
        const float width = (line.box.width() - px(8) * (across - 1)) / across;
        for (std::size_t pin = first; pin < std::min(first + across, pins.size()); ++pin) {
            Box cell = line.box.cut_left(width, px(8));
            draw_text(cell.cut_left(px(22), px(6)), std::to_string(pin + 1),
                      {Face::small, colour::muted, Align::right});
            const std::size_t current = std::ranges::find(signals, pins[pin]) - signals.begin();
            if (const auto chosen = pick(cell, fmt::format("pin {}", pin + 1), current, specs::verbatim(signals))) {
                form.draft.change([&](specs::Part& part) { part.pinout.at(pin) = signals[*chosen]; });
            }
        }
    }
    form.messages("controller.pinout");
    Line line;
    if (button_in(line.left(130), tr("Add a pin"), {.icon = Icon::plus})) {
        form.draft.change([](specs::Part& part) { part.pinout.emplace_back("NC"); });
    }
    if (button_in(line.left(190), tr("Remove the last"), {.icon = Icon::minus, .enabled = !pins.empty()})) {
        form.draft.change([](specs::Part& part) { part.pinout.pop_back(); });
    }
    form.assumed_cell(line.right(112), "controller.pinout");
}

}  // namespace

void draw_wiring(Form& form, Box box) {
    {
        const Area card("controller", box.cut_left((box.width() - px(gap)) / 2), colour::card);
        heading(tr("Controller and pins"));
        for (const specs::Field& field : specs::all_fields()) {
            if (field.section() == "controller" && field.name() != "pinout" &&
                (specs::applies(field, form.part) || form.has_errors_under(field.key))) {
                form.field(field.key);
            }
        }
        hint(specs::family_of(form.part.controller.type).advice);
        draw_pins(form);
    }
    const Area card("timing", box, colour::card);
    heading(tr("Supply and bus timing"));
    for (const char* section : {"supply", "timing"}) {
        for (const specs::Field& field : specs::all_fields()) {
            if (field.section() == section) {
                form.field(field.key, {}, 230);
            }
        }
    }
}

}  // namespace station::gui
