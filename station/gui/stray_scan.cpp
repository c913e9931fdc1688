#include "station/gui/stray_scan.hpp"

#include <utility>

#include "specs/support/strings.hpp"

namespace station::gui {
namespace {

constexpr std::size_t shortest_scan = 2;  // one character is a slip of the finger
constexpr auto longest_pause_in_scan = std::chrono::seconds(2);

}  // namespace

void StrayScan::before_drawing(Dialogs& dialogs) {
    if (std::chrono::steady_clock::now() - last_typed_ > longest_pause_in_scan) {
        text_.clear();
    }
    if (specs::trim(text_).size() >= shortest_scan && (pressed(Key::enter) || pressed(Key::tab))) {
        dialogs.toast(specs::in_quotes(specs::trim(std::exchange(text_, {}))) + " was not taken: " +
                      (dialogs.any_open() ? "close this dialog first." : "nothing here is waiting for a scan."));
    }
}

void StrayScan::after_drawing() {
    open_keyboard(true);
    if (ImGui::GetIO().WantTextInput) {
        text_.clear();
    } else if (const std::string more = typed(); !more.empty()) {
        text_ += more;
        last_typed_ = std::chrono::steady_clock::now();
    }
}

}  // namespace station::gui
