#include "station/gui/dialogs/dialogs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "specs/support/strings.hpp"
#include "station/gui/sound.hpp"
#include "station/gui/window/imgui_versions.hpp"
#include "station/gui/window/widget_map.hpp"
#include "station/gui/window/window.hpp"

namespace station::gui {
namespace {

constexpr auto toast_time = std::chrono::seconds(8);
constexpr float dialog_padding = 24;
constexpr float above_buttons = 16;

class Question final : public Dialog {
public:
    Question(Text title, Text message, Text action, std::function<void()> then, Look look)
        : Dialog(std::move(title)),
          message_(std::move(message)),
          action_(std::move(action)),
          then_(std::move(then)),
          look_(look) {}

    void draw() override {
        text(message_);
        if (buttons(action_, true, look_)) {
            close();
            then_();
        }
    }

private:
    Text message_;
    Text action_;
    std::function<void()> then_;
    Look look_;
};

class Prompt final : public Dialog {
public:
    explicit Prompt(Text title) : Dialog(std::move(title)) {}

    void draw() override {
        text(question);
        space(12);
        for (const Text& suggestion : suggestions) {
            if (button(suggestion, {.width = fill_width})) {
                finish(suggestion);
            }
        }
        text_field(field, answer_, {.focus = true});
        if (buttons(action, !specs::trim(answer_).empty())) {
            finish(specs::trim(answer_));
        }
    }

    Text question;
    Text field;
    Text action;
    std::function<void(const Text&)> then;
    std::vector<Text> suggestions;

private:
    void finish(const Text& answer) {
        close();
        then(answer);
    }

    std::string answer_;
};

}  // namespace

Dialog::Dialog(Text title, float width, float height) : title_(std::move(title)), size_(width, height) {}

Box Dialog::body_box() {
    Box box = remaining_box();
    box.cut_bottom(px(control_height), px(above_buttons));
    return box;
}

Box Dialog::button_row() {
    const ImVec2 at = ImGui::GetWindowPos();
    const Box whole{at, {at.x + ImGui::GetWindowWidth(), at.y + ImGui::GetWindowHeight()}};
    return whole.inset(px(dialog_padding), px(dialog_padding)).cut_bottom(px(control_height));
}

bool Dialog::buttons(const Text& action, bool enabled, Look look, Key key) {
    if (size_.y == 0) {
        space(above_buttons);
    }
    Box row = size_.y == 0 ? reserve_box(px(control_height)) : button_row();
    bool chosen = false;
    if (!action.empty()) {
        // A slow scanner's Enter looks like a person's, so Enter never loses anything.
        const ButtonStyle style{
            .look = look, .key = look == Look::danger ? std::nullopt : std::optional(key), .enabled = enabled};
        chosen = button_in(row.cut_right(button_width(action, style)), action, style);
    }
    const Text leave = action.empty() ? tr("Close") : tr("Cancel");
    const ButtonStyle style{.key = Key::escape};
    if (button_in(row.cut_right(button_width(leave, style)), leave, style)) {
        close();
    }
    return chosen;
}

void Dialogs::open(std::shared_ptr<Dialog> dialog) {
    stack_.push_back(std::move(dialog));
}

void Dialogs::tell(Text title, Text message) {
    open(std::make_shared<Question>(std::move(title), std::move(message), "", nullptr, Look::plain));
}

void Dialogs::confirm(Text title, Text question, Text action, std::function<void()> then, Look look) {
    open(std::make_shared<Question>(std::move(title), std::move(question), std::move(action), std::move(then), look));
}

void Dialogs::ask(Text title, Text question, Text field, Text action, std::function<void(const Text&)> then,
                  std::vector<Text> suggestions) {
    auto prompt = std::make_shared<Prompt>(std::move(title));
    prompt->question = std::move(question);
    prompt->field = std::move(field);
    prompt->action = std::move(action);
    prompt->then = std::move(then);
    prompt->suggestions = std::move(suggestions);
    open(std::move(prompt));
}

void Dialogs::toast(Text message) {
    toast_ = std::move(message);
    toast_warns_ = false;
    toast_ends_ = std::chrono::steady_clock::now() + toast_time;
}

void Dialogs::refuse(Text message) {
    toast(std::move(message));
    toast_warns_ = true;
    play(Cue::refused);
}

void Dialogs::draw(const Box& status_line, const Text& standing) {
    draw_from(0);
    std::erase_if(stack_, [](const auto& dialog) { return dialog->closed_; });
    draw_status(status_line, standing);
}

void Dialogs::draw_from(std::size_t index) {
    if (index >= stack_.size()) {
        return;
    }
    const std::shared_ptr<Dialog> dialog = stack_[index];
    const std::string id = fmt::format("dialog {} {}", index, dialog->title_);
    if (!ImGui::IsPopupOpen(id.c_str())) {
        ImGui::OpenPopup(id.c_str());
    }
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    const float above_status = screen.y - px(status_line_height);
    const ImVec2 most{screen.x - px(2 * padding), above_status - px(gap)};
    ImGui::SetNextWindowPos({screen.x / 2, above_status / 2}, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({std::min(px(dialog->size_.x), most.x), std::min(px(dialog->size_.y), most.y)});
    ImGui::SetNextWindowSizeConstraints({0, 0}, most);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, px(dialog_padding, dialog_padding));
    const bool shown = ImGui::BeginPopupModal(
        id.c_str(), nullptr, ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
    ImGui::PopStyleVar();
    if (!shown) {
        return;
    }
    finish_dialog_fade();
    clear_map();
    open_keyboard(index + 1 == stack_.size());
    heading(dialog->title_);
    space(12);
    if (!dialog->closed_) {
        dialog->draw();
    }
    if (!dialog->closed_) {
        draw_from(index + 1);
    }
    if (dialog->closed_) {
        ImGui::CloseCurrentPopup();
    }
    ImGui::EndPopup();
}

void Dialogs::draw_status(const Box& line, const Text& standing) {
    const bool is_fresh = !toast_.empty() && std::chrono::steady_clock::now() < toast_ends_;
    if (is_fresh) {
        wake_at(toast_ends_);
    } else if (standing.empty()) {
        return;
    }
    const Text& words = is_fresh ? toast_ : standing;
    ImGui::SetNextWindowPos(line.min);
    ImGui::SetNextWindowSize(line.size());
    // As a tooltip it is not dimmed behind a dialog.
    ImGui::PushStyleColor(ImGuiCol_PopupBg, is_fresh && !toast_warns_ ? colour::text : colour::doubt);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
    ImGui::BeginTooltip();
    const Box room = line.inset(px(gap), 0);
    const Face face = text_size(words, Face::strong).x <= room.width() ? Face::strong : Face::label;
    draw_text(room, words, {face, colour::ink, Align::centre});
    ImGui::EndTooltip();
    ImGui::PopStyleVar(2);
    ImGui::PopStyleColor();
}

}  // namespace station::gui
