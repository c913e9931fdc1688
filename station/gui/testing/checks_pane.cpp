#include "station/gui/testing/checks_pane.hpp"

#include <algorithm>
#include <cmath>

#include "station/gui/eye/check_guide.hpp"
#include "station/gui/results/looks.hpp"

namespace station::gui {
namespace {

using Answer = specs::OperatorAnswer;

}  // namespace

std::vector<Answer> ChecksPane::answers() const {
    std::vector<Answer> all;
    all.reserve(checks_.size());
    for (const std::string& check : checks_) {
        all.push_back(marked_.contains(check) ? marked_.at(check).answer : Answer{check, Answer::Outcome::ok});
    }
    return all;
}

std::vector<db::Photograph> ChecksPane::photographs() const {
    std::vector<db::Photograph> all;
    for (const auto& [check, marked] : marked_) {
        if (!marked.jpeg.empty()) {
            all.push_back({.check = check, .jpeg = marked.jpeg});
        }
    }
    return all;
}

bool ChecksPane::any_flaw() const {
    return std::ranges::any_of(marked_,
                               [](const auto& entry) { return entry.second.answer.outcome != Answer::Outcome::ok; });
}

void ChecksPane::take(const std::string& result_id, const std::vector<std::string>& checks) {
    if (result_id != result_id_ || checks != checks_) {
        result_id_ = result_id;
        checks_ = checks;
        marked_.clear();
        current_ = 0;
    }
}

const specs::OperatorCheck& ChecksPane::follow_keys(const specs::Part& part) {
    const std::size_t before = current_;
    current_ -= pressed(Key::up) && current_ > 0 ? 1 : 0;
    current_ += pressed(Key::down) && current_ + 1 < checks_.size() ? 1 : 0;
    scroll_to_current_ |= current_ != before;
    return *part.check_named(checks_[current_]);
}

void ChecksPane::draw_list(const Box& box, const specs::Part& part) {
    fill(box, colour::card);
    const Area rows("checks", box.inset(px(6), px(6)));
    const float height = std::clamp(std::floor(remaining_box().height() / static_cast<float>(checks_.size())), px(28),
                                    px(control_height));
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
    for (std::size_t i = 0; i < checks_.size(); ++i) {
        draw_row(remaining_box().cut_top(height), i, part);
    }
    ImGui::PopStyleVar();
    scroll_to_current_ = false;
}

void ChecksPane::draw_row(Box box, std::size_t index, const specs::Part& part) {
    const std::string& name = checks_[index];
    const Touch touched = touch(box, "checks/" + name, index == current_ ? "chosen" : "");
    current_ = touched.clicked ? index : current_;
    if (index == current_ || touched.hovered) {
        fill(box, index == current_ ? colour::selected : colour::raised, px(6));
    }
    if (index == current_ && scroll_to_current_) {
        ImGui::SetScrollHereY();
    }
    const auto marked = marked_.find(name);
    const Cell look = marked == marked_.end() ? Cell{name, colour::faint, Icon::ring}
                      : marked->second.fails  ? Cell{name, colour::bad, Icon::fail}
                                              : Cell{name, colour::good, Icon::pass};
    box = box.inset(px(10), 0);
    draw_icon(look.icon, box.cut_left(px(20), px(10)).centre(), px(20), look.colour);
    draw_text(box, part.worded(name), {.colour = marked == marked_.end() ? colour::text : look.colour});
}

void ChecksPane::draw_title(Box box, const specs::Part& part, const specs::OperatorCheck& check) const {
    for (const Key key : {Key::down, Key::up}) {
        draw_key_cap(box.cut_right(key_cap_width(cap_of(key)), px(key == Key::up ? 10 : 4)), cap_of(key),
                     colour::muted);
    }
    const Text place = tr("{} of {}, {}", current_ + 1, checks_.size(), specs::label_of(check.severity));
    draw_text(box.cut_right(text_size(place, Face::small).x + 1), place, {Face::small, colour::muted});
    draw_text(box, part.worded(check.name), {Face::strong});
}

void ChecksPane::draw_answers(Box box, const Job& job, const specs::OperatorCheck& check) {
    const auto marked = marked_.find(check.name);
    const bool answered = marked != marked_.end();
    const bool flawed = answered && marked->second.answer.outcome != Answer::Outcome::ok;
    if (button_in(box.cut_left((box.width() - px(8)) / 2, px(8)), verbatim("OK"),
                  {.look = answered && !flawed ? Look::good : Look::plain, .key = Key::left})) {
        mark({{check.name, Answer::Outcome::ok}});
    }
    if (button_in(box, tr("Flaw"), {.look = flawed ? Look::danger : Look::plain, .key = Key::right})) {
        ask_about_flaw(context_, rig_, job.spec.part, check, job.picture_for(check),
                       [this](const MarkedCheck& found) { mark(found); });
    }
}

void ChecksPane::draw(Box box, const Job& job) {
    const specs::Part& part = job.spec.part;
    const specs::OperatorCheck& check = follow_keys(part);
    draw_list(box.cut_left(px(316), px(8)), part);
    fill(box, colour::card);
    box = box.inset(px(padding), px(12));
    draw_title(box.cut_top(px(24), px(6)), part, check);
    draw_answers(box.cut_bottom(px(control_height), px(8)), job, check);
    if (const Picture photograph = job.picture_for(check); has_illustration(part, check, photograph)) {
        // The words come first. Where they leave too little room below, the picture goes beside them.
        const float below = box.height() - height_of_description(part, check, box.width()) - px(8);
        draw_illustration(context_, below >= px(120) ? box.cut_bottom(below, px(4)) : box.cut_right(px(200)), part,
                          check, photograph);
    }
    const Area words("instruction", box);
    describe_check(part, check);
}

void ChecksPane::draw_strip(Box& stage, const Job& job) {
    const specs::Part& part = job.spec.part;
    const specs::OperatorCheck& check = follow_keys(part);
    Box box = stage.cut_bottom(px(118), px(8));
    fill(box, colour::card);
    box = box.inset(px(padding), px(10));
    const Box answers = box.cut_right(px(220));
    draw_answers(box_around(answers.centre(), {answers.width(), px(60)}), job, check);
    if (const Picture photograph = job.picture_for(check); has_illustration(part, check, photograph)) {
        draw_illustration(context_, box.cut_right(px(160)), part, check, photograph);
    }
    draw_title(box.cut_top(px(24), px(4)), part, check);
    const Area words("instruction", box);
    describe_check(part, check);
}

void ChecksPane::mark(const MarkedCheck& marked) {
    marked_[marked.answer.check] = marked;
    current_ = std::min(current_ + 1, checks_.size() - 1);
    scroll_to_current_ = true;
}

}  // namespace station::gui
