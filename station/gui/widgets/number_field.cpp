#include "station/gui/widgets/number_field.hpp"

#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace station::gui {

Number number_field(const Text& label, std::string& typed, std::string_view unit, FieldStyle style) {
    std::optional<double> value;
    Text problem;
    try {
        if (!specs::trim(typed).empty()) {
            value = specs::parse_number(typed, unit);
        }
    } catch (const specs::Error& error) {
        problem = error.text();
    }
    if (value && *value < 0) {
        problem = tr("It cannot be less than zero.");
    }
    style.problem = problem;
    style.code = true;
    const Text name = unit.empty() ? label : tr_in("label and unit", "{}, {}", label, unit);
    // What was read above is out of date if the text has just changed; the next frame reads it again.
    if (text_field(name, typed, style).changed || !problem.empty()) {
        return {std::nullopt, true};
    }
    return {value, false};
}

}  // namespace station::gui
