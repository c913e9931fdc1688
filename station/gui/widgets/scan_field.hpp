#pragma once

#include <optional>
#include <string>
#include <utility>

#include "station/gui/widgets/controls.hpp"

namespace station::gui {

/// A field for a scanner. It takes all that is typed on its page, so there is no focus to lose.
class ScanField {
public:
    /// The input method is off, unless the field also takes names.
    explicit ScanField(bool takes_names) : takes_names_(takes_names) {}
    ScanField() = default;

    /// Returns the text, and empties the field, when Enter or Tab ends it. Draw it before anything else that answers to
    /// Enter, Space or Esc: while it holds text, those keys are its own.
    std::optional<std::string> draw(std::string_view name, const Box& box, const Text& hint, Icon icon,
                                    ImU32 edge = colour::accent);

    const std::string& text() const { return text_; }
    std::string take() { return std::exchange(text_, {}); }

private:
    void take_keys();

    bool takes_names_ = false;
    std::string text_;
};

}  // namespace station::gui
