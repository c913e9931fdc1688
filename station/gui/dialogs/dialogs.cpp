#include "station/gui/dialogs/dialogs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "specs/support/strings.hpp"
#include "station/gui/window/imgui_versions.hpp"
#include "station/gui/window/widget_map.hpp"
#include "station/gui/window/window.hpp"

namespace station::gui {
namespace {

constexpr auto toast_time = std::chrono::seconds(5);
constexpr float dialog_padding = 24;
constexpr float above_buttons = 16;

class Question final : public Dialog {
public:
    Question(std::string title, std::string message, std::string action, std::function<void()> then, Look look)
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
    std::string message_;
    std::string action_;
    std::function<void()> then_;
    Look look_;
};

class Prompt final : public Dialog {
public:
    explicit Prompt(std::string title) : Dialog(std::move(title)) {}

    void draw() override {
        text(question);
        space(12);
        for (const std::string& suggestion : suggestions) {
            if (button(suggestion, {.width = fill_width})) {
                finish(suggestion);
            }
        }
        text_field(field, answer_, {.focus = true});
        if (buttons(action, !specs::trim(answer_).empty())) {
            finish(specs::trim(answer_));
        }
    }

    std::string question;
    std::string field;
    std::string action;
    std::function<void(const std::string&)> then;
    std::vector<std::string> suggestions;

private:
    void finish(const std::string& answer) {
        close();
        then(answer);
    }

    std::string answer_;
};

}  // namespace

Dialog::Dialog(std::string title, float width, float height) : title_(std::move(title)), size_(width, height) {}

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

bool Dialog::buttons(std::string_view action, bool enabled, Look look, Key key) {
    if (size_.y == 0) {
        space(above_buttons);
    }
    Box row = size_.y == 0 ? reserve_box(px(control_height)) : button_row();
    bool chosen = false;
    if (!action.empty()) {
        // Enter is also how a scan ends, so it must never be the way to lose something.
        const ButtonStyle style{
            .look = look, .key = look == Look::danger ? std::nullopt : std::optional(key), .enabled = enabled};
        chosen = button_in(row.cut_right(button_width(action, style)), action, style);
    }
    const char* leave = action.empty() ? "Close" : "Cancel";
    const ButtonStyle style{.key = Key::escape};
    if (button_in(row.cut_right(button_width(leave, style)), leave, style)) {
        close();
    }
    return chosen;
}

void Dialogs::open(std::shared_ptr<Dialog> dialog) {
    toast_.clear();  // it could cover the buttons
    stack_.push_back(std::move(dialog));
}

void Dialogs::tell(std::string title, std::string message) {
    open(std::make_shared<Question>(std::move(title), std::move(message), "", nullptr, Look::plain));
}

void Dialogs::confirm(std::string title, std::string question, std::string action, std::function<void()> then,
                      Look look) {
    open(std::make_shared<Question>(std::move(title), std::move(question), std::move(action), std::move(then), look));
}

void Dialogs::ask(std::string title, std::string question, std::string field, std::string action,
                  std::function<void(const std::string&)> then, std::vector<std::string> suggestions) {
    auto prompt = std::make_shared<Prompt>(std::move(title));
    prompt->question = std::move(question);
    prompt->field = std::move(field);
    prompt->action = std::move(action);
    prompt->then = std::move(then);
    prompt->suggestions = std::move(suggestions);
    open(std::move(prompt));
}

void Dialogs::toast(std::string message) {
    toast_ = std::move(message);
    toast_ends_ = std::chrono::steady_clock::now() + toast_time;
}

void Dialogs::draw() {
    draw_from(0);
    std::erase_if(stack_, [](const auto& dialog) { return dialog->closed_; });
    draw_toast();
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
    const ImVec2 most{screen.x - px(2 * padding), screen.y - px(2 * padding)};
    ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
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

void Dialogs::draw_toast() {
    if (toast_.empty() || std::chrono::steady_clock::now() >= toast_ends_) {
        return;
    }
    wake_at(toast_ends_);
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    const ImVec2 size = text_size(toast_, Face::strong, screen.x * 0.6F);
    const Box words = box_around({screen.x / 2, screen.y - px(100) - size.y / 2}, size);
    const Box plate = words.inset(-px(20), -px(12));
    ImGui::SetNextWindowPos(plate.min);
    ImGui::SetNextWindowSize(plate.size());
    // As a tooltip it lies above any dialog, and takes no clicks.
    ImGui::PushStyleColor(ImGuiCol_PopupBg, colour::text);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
    ImGui::BeginTooltip();
    draw_wrapped(words, toast_, {Face::strong, colour::ink, Align::centre});
    ImGui::EndTooltip();
    ImGui::PopStyleVar();
    ImGui::PopStyleColor();
}

}  // namespace station::gui
