#include "specs/support/strings.hpp"
#include "station/gui/editor/paste_dialog.hpp"
#include "station/gui/editor/sections.hpp"

namespace station::gui {
namespace {

void draw_dot_table(Form& form, std::size_t index) {
    using specs::Part;
    const specs::DotTable& table = form.part.dot_tables[index];
    const std::string key = specs::key_at("dot_table", index);
    const auto at = [&](Part& part) -> specs::DotTable& { return part.dot_tables.at(index); };
    {
        Line line;
        draw_head(form, line, "dot_table", &Part::dot_tables, index);
        if (const auto shade = pick(line.right(190), key + ".dots", static_cast<std::size_t>(table.shade),
                                    {tr("dark dots"), tr("bright dots"), tr("both kinds")})) {
            form.draft.change([&](Part& part) { at(part).shade = specs::all_dot_shades().at(*shade); });
        }
        form.text_cell(
            line.box, key + ".name", table.name, [&](Part & part) -> auto& { return at(part).name; },
            tr("The table's name"));
    }
    {
        Line line;
        for (const specs::DotCount& count : specs::dot_counts) {
            const Text label = specs::capitalised(count.label);
            draw_text(line.box.cut_left(text_size(label, Face::small).x + px(2), px(8)), label,
                      {Face::small, colour::muted});
            form.count_cell(
                line.left(64), key + "." + std::string(count.key),
                table.*count.most, [&](Part & part) -> auto& { return at(part).*count.most; });
            line.left(8);
        }
        line.label(tr("Spacing (mm)"), 100);
        form.spacing_cell(
            line.left(80), key + ".spacing",
            table.spacing_mm, [&](Part & part) -> auto& { return at(part).spacing_mm; });
    }
    for (const specs::Problem& problem : form.draft.problems_under(key)) {
        text(problem.message, Face::small, problem.error ? colour::bad : colour::doubt);
    }
}

}  // namespace

void draw_dot_tables(Form& form, Box box) {
    const Area card("dot tables", box, colour::card);
    heading(tr("Dots that never switch"));
    hint(form.part.display.polarity == specs::Polarity::positive
             ? tr("On this positive display a dot that stays on is dark, and one that stays off is bright.")
             : tr("On this negative display a dot that stays off is dark, and one that stays on is bright."));
    hint(tr("A kind that no table names is a major fault. Dots that touch, even at a corner, are a pair or a group."));
    for (std::size_t index = 0; index < form.part.dot_tables.size(); ++index) {
        rule();
        draw_dot_table(form, index);
        space(12);
    }
    form.messages("dot_table");
    if (button(tr("Add a dot table"), {.icon = Icon::plus, .height = px(cell_height)})) {
        form.draft.change([](specs::Part& part) {
            part.dot_tables.push_back({.name = unused_name(part.dot_tables, tr("Dark dots")), .total = 0});
        });
    }
    ImGui::SameLine();
    if (button(tr("Paste"), {.height = px(cell_height)})) {
        paste_sheet(form, {});
    }
}

}  // namespace station::gui
