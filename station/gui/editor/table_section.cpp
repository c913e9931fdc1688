#include "specs/checking/keys.hpp"
#include "specs/format/values.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/editor/row_grid.hpp"
#include "station/gui/editor/sections.hpp"
#include "station/gui/editor/size_map.hpp"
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

void draw_table_form(Form& form, std::size_t index) {
    const specs::Table& table = form.part.tables[index];
    const std::string key = specs::key_at("table", index);
    const auto at = [&](Part& part) -> specs::Table& { return part.tables.at(index); };
    {
        Line line;
        form.words_cell(
            draw_head(form, line, "table", &Part::tables, index), key + ".name", table.name,
            [&](const std::string& typed) { form.draft.type_table_name(index, typed); }, tr("The table's name"));
    }
    form.messages(key + ".name");
    hint_translation(form.part, {table.name});
    const std::vector<specs::DefectKind> kinds = measured_kinds();

    if (const auto pressed_one = toggles("judges", labels_of(kinds), [&](std::size_t i) {
            return std::ranges::count(table.defects, kinds[i]) > 0;
        })) {
        form.draft.change([&](Part& part) { toggle(at(part).defects, kinds[*pressed_one]); });
    }
    form.messages(key + ".defects");
    draw_rows(form, {false, index});
    {
        Line line;
        line.label(tr("Counted in all"), 100);
        form.count_cell(
            line.left(70), key + ".total", table.total, [&](Part & part) -> auto& { return at(part).total; });
        line.left(4);
        line.label(tr("Spacing (mm)"), 100);
        form.spacing_cell(
            line.left(70), key + ".spacing",
            table.spacing_mm, [&](Part & part) -> auto& { return at(part).spacing_mm; });
        line.left(4);
        line.label(tr("Other sizes"), 84);
        if (const auto chosen = pick(
                line.left(112), key + ".uncovered", static_cast<std::size_t>(table.uncovered),
                labels_of(std::vector{specs::Uncovered::reject, specs::Uncovered::review, specs::Uncovered::accept}))) {
            form.draft.change([&](Part& part) { at(part).uncovered = static_cast<specs::Uncovered>(*chosen); });
        }
    }
    form.messages(key + ".total", tr("Counted in all"));
    form.messages(key + ".spacing", tr("Spacing"));
    hint(tr("The first row that fits takes a defect. Size: d, L, W and dot (its width), joined by and, or."));
    hint(tr("Allowed: any · 2 · 2 in A, 3 in B · 4 positive, 3 negative · 3 per 100 mm² · judge as TABLE · review"));
    form.messages("table");
}

/// Returns the defect being tried, for the picture of sizes.
std::optional<TriedDefects> draw_trial(Form& form, const specs::Table& table) {
    Editing& editing = *form.editing;
    const std::vector<specs::DefectKind> kinds = table.defects.empty() ? measured_kinds() : table.defects;

    editing.trial_kind = editing.trial_kind < kinds.size() ? editing.trial_kind : 0;
    text(tr("Try a defect"), Face::strong);
    choice(unlabelled("trial kind"), editing.trial_kind, labels_of(kinds), share_of_row(2), px(cell_height));
    ImGui::SameLine();
    choice(unlabelled("trial zone"), editing.trial_zone, {tr("in zone A"), tr("in zone B")}, fill_width,
           px(cell_height));
    const FieldStyle style{.width = share_of_row(3), .height = px(cell_height), .code = true};
    text_field(tr("Length (mm)"), editing.trial_length, style);
    ImGui::SameLine();
    text_field(tr("Width (mm)"), editing.trial_width,
               {.width = style.width, .height = style.height, .hint = tr_in("shape", "round"), .code = true});
    ImGui::SameLine();
    text_field(tr("How many"), editing.trial_count, style);
    if (specs::trim(editing.trial_length).empty()) {
        hint(tr("Type a size to see which row takes it. Several are spread evenly across the zone."));
        return std::nullopt;
    }
    if (form.has_errors_under("table") || form.has_errors_under("group_rule") || form.has_errors_under("geometry")) {
        hint(tr("Correct the mistakes in the tables, the rules and the geometry first."));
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
        text(tr("{}: {}",
                passes                            ? tr("PASS")
                : verdict == specs::Verdict::fail ? tr("FAIL")
                                                  : tr("REVIEW"),
                passes ? judgement.grades.front().rule : judgement.reasons.front().text),
             Face::small,
             passes                            ? colour::good
             : verdict == specs::Verdict::fail ? colour::bad
                                               : colour::doubt);
        return trial;
    } catch (const specs::Error& error) {
        text(error.text(), Face::small, colour::bad);
        return std::nullopt;
    }
}

}  // namespace

void add_table(Editing& editing) {
    editing.table = editing.draft.part().tables.size();
    editing.draft.change(
        [](Part& part) { part.tables.push_back({.name = unused_name(part.tables, tr("New table"))}); });
}

void draw_table(Form& form, Box box) {
    if (form.part.tables.empty()) {
        fill(box, colour::card);
        draw_placeholder(box, tr("No table"), tr("Without one, a defect of any size passes. Add one on the left."));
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
    text(tr("Which row takes a size"), Face::strong);
    draw_size_map(remaining_box(), form.part, form.part.tables[index], trial);
}

}  // namespace station::gui
