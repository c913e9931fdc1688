#include "station/gui/widgets/number_field.hpp"

#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace station::gui {

Number number_field(std::string_view label, std::string& typed, std::string_view unit, FieldStyle style) {
    std::optional<double> value;
    std::string problem;
    try {
        if (!specs::trim(typed).empty()) {
            value = specs::parse_number(typed, unit);
        }
    } catch (const specs::Error& error) {
        problem = error.what();
    }
    if (value && *value < 0) {
        problem = "It cannot be less than zero.";
    }
    style.problem = problem;
    const std::string name = std::string(label) + (unit.empty() ? "" : ", " + std::string(unit));
    // What was read above is out of date if the text has just changed; the next frame reads it again.
    if (text_field(name, typed, style).changed || !problem.empty()) {
        return {std::nullopt, true};
    }
    return {value, false};
}

}  // namespace station::gui
