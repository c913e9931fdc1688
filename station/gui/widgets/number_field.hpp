#pragma once

#include <optional>
#include <string>

#include "station/gui/widgets/controls.hpp"

namespace station::gui {

struct Number {
    std::optional<double> value;  ///< absent while the field is empty or wrong
    bool wrong = false;
};

/// A text_field() for a number of zero or more, as people type it ("0,15", "150 um"). The unit joins the label, and
/// what is wrong with the text is said below it.
Number number_field(const Text& label, std::string& typed, std::string_view unit, FieldStyle style = {});

}  // namespace station::gui
