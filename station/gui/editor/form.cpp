#include "station/gui/editor/form.hpp"

#include "specs/criteria/allowance.hpp"
#include "specs/format/fields.hpp"
#include "specs/format/values.hpp"
#include "specs/support/file.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/dialogs/dialogs.hpp"
#include "station/gui/widgets/text.hpp"
#include "station/gui/worker.hpp"

namespace station::gui {

namespace {

/// Whether that field takes words in any language, rather than a number or a code.
bool holds_words(std::string_view key) {
    return key == "maker" || key == "description" || key == "source" || key == "display.mode" ||
           key == "display.viewing_direction";
}

}  // namespace

Line::Line(float height) : box(remaining_box().cut_top(px(height))), whole_(box) {}

Line::~Line() {
    place_at(whole_);
    ImGui::Dummy(whole_.size());
}

void Line::label(const Text& words, float design_width) {
    draw_text(left(design_width), words, {Face::small, colour::muted});
}

Form::Form(Context& shared, std::shared_ptr<Editing> edited)
    : context(shared),
      editing(std::move(edited)),
      draft(editing->draft),
      part(draft.part()),
      problems_of_part_(draft.problems()) {}

void Form::draw_cell(const Box& box, const std::string& key, const std::string& value, const Typed& typed,
                     FieldStyle style, std::string_view other_key) {
    const bool wrong = has_errors_under(key) || (!other_key.empty() && has_errors_under(other_key));
    style.width = box.width();
    style.height = box.height();
    style.problem = wrong ? Text("!") : Text();
    std::string content = draft.text_at(key, value);
    place_at(box);
    ImGui::PushID(editing->generation);
    const Edit edit = text_field(unlabelled(key), content, style);
    ImGui::PopID();
    if (edit.changed) {
        typed(content);
    }
    if (edit.finished) {
        draft.finish_typing();
    }
}

void Form::cell(const Box& box, const std::string& key, const std::string& value, const Typed& typed, const Text& hint,
                std::string_view other_key) {
    draw_cell(box, key, value, typed, {.hint = hint, .code = true}, other_key);
}

void Form::words_cell(const Box& box, const std::string& key, const std::string& value, const Typed& typed,
                      const Text& hint, std::string_view other_key) {
    draw_cell(box, key, value, typed, {.hint = hint}, other_key);
}

Form::Typed Form::trimmed_into(const std::string& key, const std::function<std::string&(specs::Part&)>& at) {
    return [this, &key, &at](const std::string& typed) {
        draft.type(key, typed,
                   [&](specs::Part& changed, const std::string& words) { at(changed) = specs::trim(words); });
    };
}

void Form::code_cell(const Box& box, const std::string& key, const std::string& value,
                     const std::function<std::string&(specs::Part&)>& at, const Text& hint) {
    cell(box, key, value, trimmed_into(key, at), hint);
}

void Form::text_cell(const Box& box, const std::string& key, const std::string& value,
                     const std::function<std::string&(specs::Part&)>& at, const Text& hint) {
    words_cell(box, key, value, trimmed_into(key, at), hint);
}

void Form::spacing_cell(const Box& box, const std::string& key, std::optional<double> value,
                        const std::function<std::optional<double>&(specs::Part&)>& at) {
    const auto set = [&](specs::Part& changed, const std::string& typed) {
        at(changed) = specs::parse_optional_number(typed, "mm");
    };
    cell(
        box, key, value ? specs::format_number(*value) : "",
        [&](const std::string& typed) { draft.type(key, typed, set); }, tr_in("no limit", "any"));
}

void Form::count_cell(const Box& box, const std::string& key, std::optional<int> value,
                      const std::function<std::optional<int>&(specs::Part&)>& at) {
    const auto set = [&](specs::Part& changed, const std::string& typed) {
        at(changed) = specs::trim(typed).empty() || specs::same_name(typed, "any")
                          ? std::nullopt
                          : std::optional(static_cast<int>(specs::parse_whole_number(typed, 0, specs::max_count)));
    };
    cell(
        box, key, value ? std::to_string(*value) : "", [&](const std::string& typed) { draft.type(key, typed, set); },
        tr_in("no limit", "any"));
}

void Form::class_cell(const Box& box, const std::string& key, specs::Severity value,
                      const std::function<specs::Severity&(specs::Part&)>& at) {
    using enum specs::Severity;
    if (const auto chosen = pick(box, key + ".class", static_cast<std::size_t>(value),
                                 labels_of(std::vector{minor, major, critical}))) {
        draft.change([&](specs::Part& changed) { at(changed) = static_cast<specs::Severity>(*chosen); });
    }
}

void Form::flag_cell(const Box& box, const Name& name, bool value, const std::function<bool&(specs::Part&)>& at) {
    place_at(box);
    ImGui::PushClipRect(box.min, box.max, true);
    const bool clicked = check_box(name, value);
    ImGui::PopClipRect();
    if (clicked) {
        draft.change([&](specs::Part& changed) { at(changed) = value; });
    }
}

void Form::assumed_cell(const Box& box, const std::string& key) {
    bool assumed = part.assumed.contains(key);
    place_at(box);
    if (check_box(assumed_box(key), assumed)) {
        draft.change([&](specs::Part& changed) {
            if (changed.assumed.erase(key) == 0) {
                changed.assumed.insert(key);
            }
        });
    }
}

void Form::field(const std::string& key, const Text& hint, float label_width) {
    const specs::Field& spec = *specs::field_at(key);
    {
        Line line;
        line.label(spec.unit.empty() ? spec.label : tr("{} ({})", spec.label, specs::label_of_unit(spec)), label_width);
        if (!spec.section().empty()) {
            assumed_cell(line.right(112), key);
        }
        const std::string value = spec.get(part);
        const std::size_t current = std::ranges::find(spec.choices, value) - spec.choices.begin();
        std::vector<Text> labels;
        for (const std::string& option : spec.choices) {
            labels.push_back(specs::label_of_value(spec, option));
        }
        if (labels.empty()) {
            draw_cell(line.box, key, value, [&](const std::string& typed) { draft.type_field(key, typed); },
                      {.hint = hint, .code = !holds_words(key)}, {});
        } else if (const auto chosen = pick(line.box, key, current, labels)) {
            draft.type_field(key, spec.choices[*chosen]);
            draft.finish_typing();
        }
    }
    if (holds_words(key)) {
        hint_translation(part, {spec.get(part)});
    }
    messages(key);
}

void Form::messages(const std::string& key, const Text& about) const {
    for (const specs::Problem& problem : draft.problems()) {
        if (problem.key == key) {
            text(about.empty() ? problem.message : tr("{}: {}", about, problem.message), Face::small,
                 problem.error ? colour::bad : colour::doubt);
        }
    }
}

bool Form::has_errors_under(std::string_view key) const {
    const auto is_error_there = [&](const specs::Problem& one) { return one.error && specs::is_under(one.key, key); };
    return std::ranges::any_of(problems_of_part_, is_error_there) ||
           std::ranges::any_of(draft.problems(), is_error_there);
}

Name assumed_box(const std::string& key) {
    return {tr("assumed"), key};
}

std::optional<std::size_t> pick(const Box& box, const std::string& name, std::size_t chosen,
                                const std::vector<Text>& options) {
    place_at(box);
    return choice(unlabelled(name), chosen, options, box.width(), box.height()) ? std::optional(chosen) : std::nullopt;
}

bool entry(const std::string& name, const Text& label, bool chosen, const std::vector<specs::Problem>& problems,
           bool inner) {
    Box row = remaining_box().cut_top(px(inner ? 26 : 32));
    const Touch touched = touch(row, name, chosen ? "chosen" : "");
    if (chosen || touched.hovered) {
        fill(row, chosen ? colour::selected : colour::raised, px(6));
    }
    row.cut_left(px(inner ? 20 : 8), 0);
    if (!problems.empty()) {
        const bool wrong = specs::has_errors(problems);
        draw_icon(wrong ? Icon::fail : Icon::error, row.cut_right(px(26), 0).centre(), px(15),
                  wrong ? colour::bad : colour::doubt);
    }
    draw_text(row, label, {inner ? Face::small : Face::body});
    return touched.clicked;
}

void hint_translation(const specs::Part& part, const std::vector<std::string>& words) {
    std::vector<Text> translated;
    for (const std::string& one : words) {
        if (Text worded = part.worded(one); shown(worded) != one) {
            translated.push_back(std::move(worded));
        }
    }
    if (!translated.empty()) {
        hint(specs::joined(translated, verbatim(" · ")));
    }
}

void save_text_as(Context& context, FileRequest request, std::string text) {
    choose_file(context, std::move(request), [&context, bytes = std::move(text)](const std::filesystem::path& file) {
        context.records.run([=](db::Database&) { specs::write_file(file, bytes); },
                            [&context, file] { context.dialogs.toast(tr("Saved {}", file.string())); });
    });
}

std::optional<std::size_t> toggles(const std::string& key, const std::vector<Text>& labels,
                                   const std::function<bool(std::size_t)>& is_on) {
    std::optional<std::size_t> pressed_one;
    for (std::size_t i = 0; i < labels.size();) {
        Line line(cell_height - 4);
        const auto width_of = [&](std::size_t label) { return text_size(labels[label], Face::small).x + px(40); };
        do {
            Box box = line.box.cut_left(std::min(width_of(i), line.box.width()), px(6));
            const Touch touched = touch(box, key + "/" + labels[i].english(), is_on(i) ? "on" : "off");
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

}  // namespace station::gui
