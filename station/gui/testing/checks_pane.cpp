#include "station/gui/testing/checks_pane.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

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

void ChecksPane::draw_list(const Box& box) {
    const Area card("checks", box, colour::card);
    const std::size_t down = (checks_.size() + 1) / 2;
    const float height =
        std::clamp(std::floor(remaining_box().height() / static_cast<float>(down)), px(30), px(control_height));
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
    for (std::size_t i = 0; i < down; ++i) {
        Box row = remaining_box().cut_top(height);
        draw_row(row.cut_left((row.width() - px(gap)) / 2), i);
        if (i + down < checks_.size()) {
            draw_row(row, i + down);
        }
    }
    ImGui::PopStyleVar();
    scroll_to_current_ = false;
}

void ChecksPane::draw_row(Box box, std::size_t index) {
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
    draw_text(box, name, {.colour = marked == marked_.end() ? colour::text : look.colour});
}

void ChecksPane::draw_current(Box& stage, const specs::Part& part) {
    const std::size_t before = current_;
    current_ -= pressed(Key::up) && current_ > 0 ? 1 : 0;
    current_ += pressed(Key::down) && current_ + 1 < checks_.size() ? 1 : 0;
    const specs::OperatorCheck& check = *part.check_named(checks_[current_]);
    const auto marked = marked_.find(check.name);
    const bool answered = marked != marked_.end();
    const bool flawed = answered && marked->second.answer.outcome != Answer::Outcome::ok;

    // As tall as the longest instruction needs, so that nothing moves from check to check.
    const float answers_width = px(230);
    float height = px(22);
    for (const std::string& name : checks_) {
        height = std::max(height, text_size(part.check_named(name)->instruction, Face::body,
                                            stage.width() - answers_width - 3 * px(padding))
                                      .y);
    }
    Box box = stage.cut_bottom(std::min(height, px(110)) + px(28) + 2 * px(12));
    fill(box, colour::card);
    box = box.inset(px(padding), px(12));
    Box answers = box.cut_right(answers_width, px(padding));
    answers = box_around(answers.centre(), {answers_width, std::min(answers.height(), px(60))});
    Box title = box.cut_top(px(24), px(4));
    draw_key_cap(title.cut_right(key_cap_width("↓"), px(4)), "↓", colour::muted);
    draw_key_cap(title.cut_right(key_cap_width("↑"), px(10)), "↑", colour::muted);
    draw_text(title.cut_right(px(120)),
              fmt::format("{} of {}, {}", current_ + 1, checks_.size(), specs::name_of(check.severity)),
              {Face::small, colour::muted, Align::right});
    draw_text(title, check.name, {Face::strong});
    {
        const Area words("instruction", box);
        text(check.instruction);
    }
    if (button_in(answers.cut_left((answers.width() - px(8)) / 2, px(8)), "OK",
                  {.look = answered && !flawed ? Look::good : Look::plain, .key = Key::left})) {
        mark({{check.name, Answer::Outcome::ok}});
    }
    if (button_in(answers, "Flaw", {.look = flawed ? Look::danger : Look::plain, .key = Key::right})) {
        ask_about_flaw(context_, rig_, part, check, [this](const MarkedCheck& found) { mark(found); });
    }
    scroll_to_current_ |= current_ != before;
}

void ChecksPane::mark(const MarkedCheck& marked) {
    marked_[marked.answer.check] = marked;
    current_ = std::min(current_ + 1, checks_.size() - 1);
    scroll_to_current_ = true;
}

}  // namespace station::gui
