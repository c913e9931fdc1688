#include "specs/checking/keys.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/editor/sections.hpp"
#include "station/gui/widgets/text.hpp"

namespace station::gui {
namespace {

using specs::Part;

void draw_group_rule(Form& form, std::size_t index) {
    const specs::GroupRule& rule = form.part.group_rules[index];
    const std::string key = specs::key_at("group_rule", index);
    const auto at = [&](Part& part) -> specs::GroupRule& { return part.group_rules.at(index); };
    {
        Line line;
        form.text_cell(
            draw_head(form, line, "group_rule", &Part::group_rules, index), key + ".name",
            rule.name, [&](Part & part) -> auto& { return at(part).name; }, tr("The rule's name"));
    }
    hint_translation(form.part, {rule.name});
    form.messages(key + ".name");
    // A table that has been removed stays in the list, so that it can be taken out of the rule.
    std::vector<std::string> names = rule.tables;
    std::erase_if(names, [&](const std::string& name) { return form.part.table_named(name) != nullptr; });
    names.insert(names.begin(), "");  // stands for every table
    for (const specs::Table& table : form.part.tables) {
        names.push_back(table.name);
    }
    const auto spelling_in_rule = [&](std::size_t i) {
        return std::ranges::find_if(rule.tables,
                                    [&](const std::string& name) { return specs::same_name(name, names[i]); });
    };
    const auto is_on = [&](std::size_t i) {
        return i == 0 ? rule.tables.empty() : spelling_in_rule(i) != rule.tables.end();
    };
    std::vector<Text> labels{tr("every table")};
    for (std::size_t i = 1; i < names.size(); ++i) {
        labels.push_back(form.part.worded(names[i]));
    }
    if (const auto i = toggles(key, labels, is_on)) {
        form.draft.change([&](Part& part) {
            if (*i == 0) {
                at(part).tables.clear();
            } else {
                toggle(at(part).tables, is_on(*i) ? *spelling_in_rule(*i) : names[*i]);
            }
        });
    }
    form.messages(key + ".tables");
    {
        Line line;
        line.label(tr("Allowed"), 60);
        form.text_cell(
            line.left(400), key + ".allow", rule.allow, [&](Part & part) -> auto& { return at(part).allow; },
            tr("10, or 6 in a 5 mm circle"));
        line.left(4);
        line.label(tr("Spacing (mm)"), 100);
        form.spacing_cell(
            line.left(80), key + ".spacing",
            rule.spacing_mm, [&](Part & part) -> auto& { return at(part).spacing_mm; });
        line.left(4);
        form.flag_cell(
            line.box, {tr("count disregarded sizes too"), key},
            rule.include_disregarded, [&](Part & part) -> auto& { return at(part).include_disregarded; });
    }
    form.messages(key + ".allow", tr("Allowed"));
    form.messages(key + ".spacing", tr("Spacing"));
}

}  // namespace

void draw_group_rules(Form& form, Box box) {
    const Area card("group rules", box, colour::card);
    heading(tr("Rules across tables"));
    hint(tr(
        "A total for the whole module (10), a limit on clusters (6 in a 5 mm circle), or a spacing between defects of "
        "different kinds."));
    for (std::size_t i = 0; i < form.part.group_rules.size(); ++i) {
        rule();
        draw_group_rule(form, i);
        space(12);
    }
    form.messages("group_rule");
    if (button(tr("Add a rule"), {.icon = Icon::plus, .height = px(cell_height)})) {
        form.draft.change(
            [](Part& part) { part.group_rules.push_back({unused_name(part.group_rules, tr("New rule"))}); });
    }
}

}  // namespace station::gui
