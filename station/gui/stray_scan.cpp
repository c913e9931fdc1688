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
    if (specs::trim(text_).size() >= shortest_scan && (scan_ended() || pressed(Key::enter) || pressed(Key::tab))) {
        refuse(dialogs, text_);
    }
}

void StrayScan::refuse(Dialogs& dialogs, const std::string& scan) {
    const std::string quoted = specs::in_quotes(specs::trim(scan));
    dialogs.refuse(dialogs.any_open() ? tr("{} was not taken: close this dialog first.", quoted)
                                      : tr("{} was not taken: nothing here is waiting for a scan.", quoted));
    text_.clear();
}

void StrayScan::after_drawing(Dialogs& dialogs) {
    open_keyboard(true);
    if (const std::optional<std::string> scan = scan_ended(); scan && !last_focus()) {
        refuse(dialogs, *scan);
    } else if (scan && last_focus()->takes_words) {
        dialogs.toast(tr("The scan {} went into a text field, and confirmed nothing.", specs::in_quotes(*scan)));
    }
    if (last_focus()) {
        text_.clear();
    } else if (const std::string more = typed(); !more.empty()) {
        text_ += more;
        last_typed_ = std::chrono::steady_clock::now();
    }
}

}  // namespace station::gui
