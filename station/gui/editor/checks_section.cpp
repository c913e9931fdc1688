#include <algorithm>
#include <array>

#include "specs/checking/keys.hpp"
#include "specs/criteria/constants.hpp"
#include "specs/criteria/guidance.hpp"
#include "station/gui/editor/row_grid.hpp"
#include "station/gui/editor/sections.hpp"
#include "station/gui/eye/check_drawing.hpp"
#include "station/gui/widgets/text.hpp"

namespace station::gui {
namespace {

using specs::Part;

/// For a CheckSize::from.
Text label_of_source(const std::string& source) {
    constexpr std::array known{std::pair("", phrase("is measured")),
                               std::pair("glass_length", phrase("the part's glass length")),
                               std::pair("glass_thickness", phrase("the part's glass thickness")),
                               std::pair("seal_distance", phrase("the part's seal distance")),
                               std::pair("ledge_width", phrase("the part's ledge width")),
                               std::pair("pad_width", phrase("the part's pad width")),
                               std::pair("thickness", phrase("the part's thickness")),
                               std::pair("least_length", phrase("the part's least length")),
                               std::pair("most_length", phrase("the part's most length")),
                               std::pair("least_width", phrase("the part's least width")),
                               std::pair("most_width", phrase("the part's most width"))};
    for (const auto& [key, label] : known) {
        if (source == key) {
            return label;
        }
    }
    return source;
}

void draw_check_size(Form& form, std::size_t check, std::size_t index) {
    const specs::CheckSize& size = form.part.checks[check].sizes[index];
    const std::string key = specs::key_at(specs::key_at("check", check) + ".sizes", index);
    const auto at = [&](Part& part) -> specs::CheckSize& { return part.checks.at(check).sizes.at(index); };
    {
        Line line;
        const Box remove = line.right(30);
        std::vector<std::string> sources = specs::constant_names();
        sources.insert(sources.begin(), "");
        std::vector<Text> labels(sources.size());
        std::ranges::transform(sources, labels.begin(), label_of_source);
        if (const auto chosen =
                pick(line.right(250), key + ".from", std::ranges::find(sources, size.from) - sources.begin(), labels)) {
            form.draft.change([&](Part& part) { at(part).from = sources[*chosen]; });
        }
        const Box unit = line.right(64);
        form.code_cell(
            line.left(70), key + ".symbol", size.symbol, [&](Part & part) -> auto& { return at(part).symbol; }, "X");
        form.text_cell(
            line.box, key + ".label", size.label, [&](Part & part) -> auto& { return at(part).label; },
            tr("What the operator measures"));
        form.code_cell(
            unit, key + ".unit", size.unit, [&](Part & part) -> auto& { return at(part).unit; });
        if (button_in(remove, unlabelled("remove " + key), {.look = Look::quiet, .icon = Icon::cross})) {
            form.draft.change([&](Part& part) { erase_at(part.checks.at(check).sizes, index); });
        }
    }
    hint_translation(form.part, {size.label});
    form.messages(key + ".symbol", tr("Symbol"));
    form.messages(key + ".label", tr("What is measured"));
    form.messages(key + ".unit", tr_in("of measure", "Unit"));
    form.messages(key + ".from");
}

void draw_drawing_choice(Form& form, std::size_t index, const Box& box) {
    const std::vector<specs::CheckDrawing> drawings = specs::all_check_drawings();
    const auto current = std::ranges::find(drawings, specs::drawing_of(form.part, form.part.checks[index]));
    if (const auto chosen =
            pick(box, specs::key_at("check", index) + ".drawing", current - drawings.begin(), labels_of(drawings))) {
        form.draft.change([&](Part& part) { part.checks.at(index).drawing = drawings[*chosen]; });
    }
}

/// What the operator sees beside the check: its criteria, its drawing and the engineer's photograph.
void draw_guidance(Form& form, std::size_t index, CheckPhotographs& photographs) {
    const specs::OperatorCheck& check = form.part.checks[index];
    const std::string key = specs::key_at("check", index);
    rule();
    text(tr("Shown to the operator"), Face::strong);
    {
        Line line;
        line.label(tr("Criterion"), 70);
        form.text_cell(
            line.box, key + ".criterion",
            check.criterion, [&](Part & part) -> auto& { return part.checks.at(index).criterion; },
            tr("What is acceptable, in a few words"));
    }
    form.messages(key + ".criterion");
    if (!form.has_errors_under(key)) {
        for (const Text& criterion : specs::criteria_of(form.part, check)) {
            hint(criterion);
        }
    }
    Line line(210);
    Box left = line.box.cut_left((line.box.width() - px(gap)) / 2);
    Box choice_row = left.cut_top(px(cell_height), px(8));
    draw_text(choice_row.cut_left(px(70), px(8)), tr_in("check", "Drawing"), {Face::small, colour::muted});
    draw_drawing_choice(form, index, choice_row);
    if (specs::drawing_of(form.part, check) != specs::CheckDrawing::none) {
        draw_check_drawing(left, form.part, check);
    }
    photographs.draw(line.box, check.name);
}

void draw_check(Form& form, std::size_t index) {
    const specs::OperatorCheck& check = form.part.checks[index];
    const std::string key = specs::key_at("check", index);
    const auto at = [&](Part& part) -> specs::OperatorCheck& { return part.checks.at(index); };
    {
        Line line;
        form.text_cell(
            draw_head(form, line, "check", &Part::checks, index), key + ".name",
            check.name, [&](Part & part) -> auto& { return at(part).name; }, tr("The check's name"));
    }
    form.messages(key + ".name");
    form.text_cell(
        Line().box, key + ".instruction", check.instruction, [&](Part & part) -> auto& { return at(part).instruction; },
        tr("What the operator looks for"));
    if (text_size(check.instruction).x > remaining_box().width() - px(20)) {
        hint(check.instruction);
    }
    hint_translation(form.part, {check.instruction});
    form.messages(key + ".instruction");
    form.flag_cell(
        Line().box, {tr("on the first article only"), key},
        check.first_article_only, [&](Part & part) -> auto& { return at(part).first_article_only; });
    caption(check.sizes.empty() ? tr("The operator answers OK or NG. With sizes to measure, the station judges them.")
                                : tr("Sizes that the operator measures on a flaw, or that the geometry gives"));
    for (std::size_t i = 0; i < check.sizes.size(); ++i) {
        draw_check_size(form, index, i);
    }
    form.messages(key + ".sizes");
    if (button(tr("Add a size"), {.icon = Icon::plus, .height = px(cell_height)})) {
        form.draft.change([&](Part& part) { at(part).sizes.emplace_back(); });
    }
    if (!check.sizes.empty() || !check.rows.empty()) {
        draw_rows(form, {true, index});
        hint(tr("The first row that fits takes a flaw, and a flaw that no row covers is rejected."));
    }
}

}  // namespace

void draw_checks(Form& form, Box box, CheckPhotographs& photographs) {
    const std::vector<specs::OperatorCheck>& checks = form.part.checks;
    std::size_t& chosen = form.editing->check;
    chosen = std::min(chosen, checks.empty() ? 0 : checks.size() - 1);
    const std::size_t index = chosen;
    {
        const Area card("checks", box.cut_left(px(320)), colour::card);
        if (button(tr("Add a check"), {.icon = Icon::plus, .width = fill_width, .height = px(cell_height)})) {
            chosen = checks.size();
            form.draft.change([](Part& part) { part.checks.push_back({unused_name(part.checks, tr("New check"))}); });
        }
        form.messages("check");
        for (std::size_t i = 0; i < checks.size(); ++i) {
            const std::string key = specs::key_at("check", i);
            chosen =
                entry(key, form.part.worded(checks[i].name), i == index, form.draft.problems_under(key)) ? i : chosen;
        }
    }
    const Area card("check", box, colour::card);
    if (checks.empty()) {
        draw_placeholder(remaining_box(), tr("No operator check"),
                         tr("Add what the datasheet asks and a top camera cannot see."));
    } else {
        draw_check(form, index);
        draw_guidance(form, index, photographs);
    }
}

}  // namespace station::gui
