#include <fmt/core.h>

#include "specs/checking/keys.hpp"
#include "specs/error.hpp"
#include "specs/format/values.hpp"
#include "specs/input/number.hpp"
#include "specs/input/text.hpp"
#include "station/gui/editor/drawings.hpp"
#include "station/gui/editor/row_grid.hpp"
#include "station/gui/editor/sections.hpp"
#include "station/gui/widgets/text.hpp"
#include "station/parts/what_if.hpp"

namespace station::gui {
namespace {

using specs::Part;

std::vector<specs::DefectKind> measured_kinds() {
    std::vector<specs::DefectKind> kinds = specs::all_defect_kinds();
    std::erase_if(kinds, [](specs::DefectKind kind) { return !is_measured(kind); });
    return kinds;
}

/// Ends a first line with the class, the mark and the button that removes the item. Returns the room for its name.
template <typename Item>
Box draw_head(Form& form, Line& line, const std::string& list, std::vector<Item> Part::*items, std::size_t index) {
    const std::string key = specs::key_at(list, index);
    const Item& item = (form.part.*items)[index];
    if (button_in(line.right(96), "Remove##" + key, {.look = Look::quiet})) {
        form.draft.remove(list, index, [&](Part& part) { erase_at(part.*items, index); });
    }
    form.flag_cell(
        line.right(112), "assumed##" + key,
        item.assumed, [&](Part & part) -> auto& { return (part.*items).at(index).assumed; });
    form.class_cell(
        line.right(104), key, item.severity, [&](Part & part) -> auto& { return (part.*items).at(index).severity; });
    return line.box;
}

/// Buttons that stay down, wrapping over as many lines as they need. Returns the one that was pressed.
std::optional<std::size_t> toggles(const std::string& key, const std::vector<std::string>& labels,
                                   const std::function<bool(std::size_t)>& is_on) {
    std::optional<std::size_t> pressed_one;
    for (std::size_t i = 0; i < labels.size();) {
        Line line(cell_height - 4);
        const auto width_of = [&](std::size_t label) { return text_size(labels[label], Face::small).x + px(40); };
        do {
            Box box = line.box.cut_left(std::min(width_of(i), line.box.width()), px(6));
            const Touch touched = touch(box, key + "/" + labels[i], is_on(i) ? "on" : "off");
            fill(box, is_on(i) ? colour::selected : touched.hovered ? colour::raised : colour::none, px(16));
            outline(box, is_on(i) ? colour::accent_fill : colour::line, 1, px(16));
            box.cut_left(px(8), 0);
            draw_icon(is_on(i) ? Icon::tick : Icon::plus, box.cut_left(px(16), px(4)).centre(), px(13),
                      is_on(i) ? colour::text : colour::faint);
            draw_text(box, labels[i], {Face::small, is_on(i) ? colour::text : colour::muted});
            pressed_one = touched.clicked ? i : pressed_one;
        } while (++i < labels.size() && width_of(i) <= line.box.width());
    }
    return pressed_one;
}

template <typename Value>
void toggle(std::vector<Value>& values, const Value& value) {
    if (std::erase(values, value) == 0) {
        values.push_back(value);
    }
}

void draw_table_form(Form& form, std::size_t index) {
    const specs::Table& table = form.part.tables[index];
    const std::string key = specs::key_at("table", index);
    const auto at = [&](Part& part) -> specs::Table& { return part.tables.at(index); };
    {
        Line line;
        form.cell(
            draw_head(form, line, "table", &Part::tables, index), key + ".name", table.name,
            [&](const std::string& typed) { form.draft.type_table_name(index, typed); }, "The table's name");
    }
    form.messages(key + ".name");
    const std::vector<specs::DefectKind> kinds = measured_kinds();
    std::vector<std::string> labels;
    for (const specs::DefectKind kind : kinds) {
        labels.emplace_back(label_of(kind));
    }
    if (const auto pressed_one =
            toggles("judges", labels, [&](std::size_t i) { return std::ranges::count(table.defects, kinds[i]) > 0; })) {
        form.draft.change([&](Part& part) { toggle(at(part).defects, kinds[*pressed_one]); });
    }
    form.messages(key + ".defects");
    draw_rows(form, {false, index});
    {
        Line line;
        line.label("Counted in all", 100);
        const auto set_total = [&](Part& part, const std::string& typed) {
            at(part).total =
                specs::trim(typed).empty() || specs::same_name(typed, "any")
                    ? std::nullopt
                    : std::optional(static_cast<int>(specs::parse_whole_number(typed, 0, specs::max_count)));
        };
        form.cell(
            line.left(70), key + ".total", table.total ? std::to_string(*table.total) : "",
            [&](const std::string& typed) { form.draft.type(key + ".total", typed, set_total); }, "any");
        line.left(4);
        line.label("Spacing (mm)", 100);
        form.spacing_cell(
            line.left(70), key + ".spacing",
            table.spacing_mm, [&](Part & part) -> auto& { return at(part).spacing_mm; });
        line.left(4);
        line.label("Other sizes", 84);
        if (const auto chosen = pick(line.left(112), key + ".uncovered", static_cast<std::size_t>(table.uncovered),
                                     {"reject", "review", "accept"})) {
            form.draft.change([&](Part& part) { at(part).uncovered = static_cast<specs::Uncovered>(*chosen); });
        }
    }
    form.messages(key + ".total", "Counted in all");
    form.messages(key + ".spacing", "Spacing");
    hint("The first row that fits takes a defect. Size: d, L, W and dot (its width), joined by and, or.");
    hint("Allowed: any · 2 · 2 in A, 3 in B · 4 positive, 3 negative · 3 per 100 mm² · judge as TABLE · review");
    form.messages("table");
}

/// Returns the defect being tried, for the picture of sizes.
std::optional<TriedDefects> draw_trial(Form& form, const specs::Table& table) {
    Editing& editing = *form.editing;
    const std::vector<specs::DefectKind> kinds = table.defects.empty() ? measured_kinds() : table.defects;
    std::vector<std::string> labels;
    for (const specs::DefectKind kind : kinds) {
        labels.emplace_back(label_of(kind));
    }
    editing.trial_kind = editing.trial_kind < kinds.size() ? editing.trial_kind : 0;
    text("Try a defect", Face::strong);
    choice("##trial kind", editing.trial_kind, labels, share_of_row(2), px(cell_height));
    ImGui::SameLine();
    choice("##trial zone", editing.trial_zone, {"in zone A", "in zone B"}, fill_width, px(cell_height));
    const FieldStyle style{.width = share_of_row(3), .height = px(cell_height)};
    text_field("Length (mm)", editing.trial_length, style);
    ImGui::SameLine();
    text_field("Width (mm)", editing.trial_width, {.width = style.width, .height = style.height, .hint = "round"});
    ImGui::SameLine();
    text_field("How many", editing.trial_count, style);
    if (specs::trim(editing.trial_length).empty()) {
        hint("Type a size to see which row takes it. Several are spread evenly across the zone.");
        return std::nullopt;
    }
    if (form.has_errors_under("table") || form.has_errors_under("group_rule") || form.has_errors_under("geometry")) {
        hint("Correct the mistakes in the tables, the rules and the geometry first.");
        return std::nullopt;
    }
    try {
        const double length = specs::parse_number(editing.trial_length, "mm");
        const TriedDefects trial{kinds[editing.trial_kind], length,
                                 specs::parse_optional_number(editing.trial_width, "mm").value_or(length),
                                 static_cast<int>(specs::parse_whole_number(editing.trial_count, 1, 1000)),
                                 static_cast<specs::Zone>(editing.trial_zone)};
        const specs::Judgement judgement = try_defects(form.part, trial);
        const specs::Verdict verdict = specs::worst_effect(judgement.reasons);
        const bool passes = verdict == specs::Verdict::pass;
        text(fmt::format("{}: {}", specs::upper_case(name_of(verdict)),
                         passes ? judgement.grades.front().rule : judgement.reasons.front().text),
             Face::small,
             passes                            ? colour::good
             : verdict == specs::Verdict::fail ? colour::bad
                                               : colour::doubt);
        return trial;
    } catch (const specs::Error& error) {
        text(error.what(), Face::small, colour::bad);
        return std::nullopt;
    }
}

void draw_group_rule(Form& form, std::size_t index) {
    const specs::GroupRule& rule = form.part.group_rules[index];
    const std::string key = specs::key_at("group_rule", index);
    const auto at = [&](Part& part) -> specs::GroupRule& { return part.group_rules.at(index); };
    {
        Line line;
        form.text_cell(
            draw_head(form, line, "group_rule", &Part::group_rules, index), key + ".name",
            rule.name, [&](Part & part) -> auto& { return at(part).name; }, "The rule's name");
    }
    form.messages(key + ".name");
    // A table that has been removed stays in the list, so that it can be taken out of the rule.
    std::vector<std::string> names = rule.tables;
    std::erase_if(names, [&](const std::string& name) { return form.part.table_named(name) != nullptr; });
    names.insert(names.begin(), "every table");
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
    if (const auto i = toggles(key, names, is_on)) {
        form.draft.change([&](Part& part) {
            *i == 0 ? at(part).tables.clear() : toggle(at(part).tables, is_on(*i) ? *spelling_in_rule(*i) : names[*i]);
        });
    }
    form.messages(key + ".tables");
    {
        Line line;
        line.label("Allowed", 60);
        form.text_cell(
            line.left(400), key + ".allow", rule.allow, [&](Part & part) -> auto& { return at(part).allow; },
            "10, or 6 in a 5 mm circle");
        line.left(4);
        line.label("Spacing (mm)", 100);
        form.spacing_cell(
            line.left(80), key + ".spacing",
            rule.spacing_mm, [&](Part & part) -> auto& { return at(part).spacing_mm; });
        line.left(4);
        form.flag_cell(
            line.box, "count disregarded sizes too##" + key,
            rule.include_disregarded, [&](Part & part) -> auto& { return at(part).include_disregarded; });
    }
    form.messages(key + ".allow", "Allowed");
    form.messages(key + ".spacing", "Spacing");
}

void draw_check_size(Form& form, std::size_t check, std::size_t index) {
    const specs::CheckSize& size = form.part.checks[check].sizes[index];
    const std::string key = specs::key_at(specs::key_at("check", check) + ".sizes", index);
    const auto at = [&](Part& part) -> specs::CheckSize& { return part.checks.at(check).sizes.at(index); };
    {
        Line line;
        const Box remove = line.right(30);
        const Box unit = line.right(80);
        form.text_cell(
            line.left(70), key + ".symbol", size.symbol, [&](Part & part) -> auto& { return at(part).symbol; }, "X");
        form.text_cell(
            line.box, key + ".label", size.label, [&](Part & part) -> auto& { return at(part).label; },
            "What the operator measures");
        form.text_cell(
            unit, key + ".unit", size.unit, [&](Part & part) -> auto& { return at(part).unit; });
        if (button_in(remove, "##remove " + key, {.look = Look::quiet, .icon = Icon::cross})) {
            form.draft.change([&](Part& part) { erase_at(part.checks.at(check).sizes, index); });
        }
    }
    form.messages(key + ".symbol", "Symbol");
    form.messages(key + ".label", "What is measured");
    form.messages(key + ".unit", "Unit");
}

void draw_check(Form& form, std::size_t index) {
    const specs::OperatorCheck& check = form.part.checks[index];
    const std::string key = specs::key_at("check", index);
    const auto at = [&](Part& part) -> specs::OperatorCheck& { return part.checks.at(index); };
    {
        Line line;
        form.text_cell(
            draw_head(form, line, "check", &Part::checks, index), key + ".name",
            check.name, [&](Part & part) -> auto& { return at(part).name; }, "The check's name");
    }
    form.messages(key + ".name");
    form.text_cell(
        Line().box, key + ".instruction", check.instruction, [&](Part & part) -> auto& { return at(part).instruction; },
        "What the operator looks for");
    if (text_size(check.instruction).x > remaining_box().width() - px(20)) {
        hint(check.instruction);
    }
    form.messages(key + ".instruction");
    form.flag_cell(
        Line().box, "on the first article only##" + key,
        check.first_article_only, [&](Part & part) -> auto& { return at(part).first_article_only; });
    caption(check.sizes.empty() ? "The operator answers OK or NG. With sizes to measure, the station judges them."
                                : "Sizes that the operator measures on a flaw");
    for (std::size_t i = 0; i < check.sizes.size(); ++i) {
        draw_check_size(form, index, i);
    }
    form.messages(key + ".sizes");
    if (button("Add a size", {.icon = Icon::plus, .height = px(cell_height)})) {
        form.draft.change([&](Part& part) { at(part).sizes.emplace_back(); });
    }
    if (!check.sizes.empty() || !check.rows.empty()) {
        draw_rows(form, {true, index});
        hint("The first row that fits takes a flaw, and a flaw that no row covers is rejected.");
    }
}

}  // namespace

void add_table(Editing& editing) {
    editing.table = editing.draft.part().tables.size();
    editing.draft.change([](Part& part) { part.tables.push_back({.name = unused_name(part.tables, "New table")}); });
}

void draw_table(Form& form, Box box) {
    if (form.part.tables.empty()) {
        fill(box, colour::card);
        draw_placeholder(box, "No table", "Without one, a defect of any size passes. Add one on the left.");
        return;
    }
    const std::size_t index = form.editing->table = std::min(form.editing->table, form.part.tables.size() - 1);
    Box side = box.cut_right(px(372));
    {
        const Area card("table", box, colour::card);
        draw_table_form(form, index);
    }
    std::optional<TriedDefects> trial;
    {
        const Area card("trial", side.cut_bottom(px(250)), colour::card);
        trial = draw_trial(form, form.part.tables[index]);
    }
    const Area card("sizes", side, colour::card);
    text("Which row takes a size", Face::strong);
    draw_size_map(remaining_box(), form.part, form.part.tables[index], trial);
}

void draw_group_rules(Form& form, Box box) {
    const Area card("group rules", box, colour::card);
    heading("Rules across tables");
    hint(
        "A total for the whole module (10), a limit on clusters (6 in a 5 mm circle), or a spacing between defects of "
        "different kinds.");
    for (std::size_t i = 0; i < form.part.group_rules.size(); ++i) {
        rule();
        draw_group_rule(form, i);
        space(12);
    }
    form.messages("group_rule");
    if (button("Add a rule", {.icon = Icon::plus, .height = px(cell_height)})) {
        form.draft.change([](Part& part) { part.group_rules.push_back({unused_name(part.group_rules, "New rule")}); });
    }
}

void draw_checks(Form& form, Box box) {
    const std::vector<specs::OperatorCheck>& checks = form.part.checks;
    std::size_t& shown = form.editing->check;
    shown = std::min(shown, checks.empty() ? 0 : checks.size() - 1);
    const std::size_t index = shown;
    {
        const Area card("checks", box.cut_left(px(320)), colour::card);
        if (button("Add a check", {.icon = Icon::plus, .width = fill_width, .height = px(cell_height)})) {
            shown = checks.size();
            form.draft.change([](Part& part) { part.checks.push_back({unused_name(part.checks, "New check")}); });
        }
        form.messages("check");
        for (std::size_t i = 0; i < checks.size(); ++i) {
            const std::string key = specs::key_at("check", i);
            shown = entry(key, checks[i].name, i == index, form.draft.problems_under(key)) ? i : shown;
        }
    }
    const Area card("check", box, colour::card);
    if (checks.empty()) {
        draw_placeholder(remaining_box(), "No operator check",
                         "Add what the datasheet asks and a top camera cannot see.");
    } else {
        draw_check(form, index);
    }
}

}  // namespace station::gui
