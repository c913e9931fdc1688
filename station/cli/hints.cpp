#include "station/cli/hints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "specs/support/error.hpp"
#include "station/testing/advice.hpp"
#include "station/testing/tester.hpp"

namespace station::cli {
namespace {

struct Hint {
    Phrase message;
    std::string_view words;
};

constexpr std::string_view approving = "Use `lcdqc approve`.";
constexpr std::string_view approving_or_reference = "Use `lcdqc approve`, or --reference.";
constexpr std::string_view calibrating = "Use `lcdqc calibrate`.";
constexpr std::string_view checking_station = "Use `lcdqc doctor`.";

constexpr std::array hints{
    Hint{advice::needs_sample, approving_or_reference},
    Hint{advice::needs_colour_sample, approving_or_reference},
    Hint{advice::needs_calibration, calibrating},
    Hint{advice::stale_frame, checking_station},
    Hint{advice::power_stays_on, checking_station},
    Hint{phrase("The fixture's lines cannot be set. Check the GPIO chip, then check the station again."),
         checking_station},
    Hint{phrase("Check that it is still connected, then check the station again."), checking_station},
    Hint{phrase("The stored calibration is damaged. Calibrate the camera again."), calibrating},
    Hint{phrase("Calibrate the camera."), calibrating},
    Hint{phrase("Calibrate with a good module, on a camera whose exposure lcdqc can set."), calibrating},
    Hint{phrase("Photograph the approval sample again, which finds it afresh."), approving},
    Hint{phrase("The stored exposure for {} is damaged. Photograph its approval sample again."), approving},
    Hint{phrase("photograph the approval sample again"), approving},
    Hint{phrase("Adjust the contrast, with its live reading, until the patterns show."),
         "Use `lcdqc doctor --contrast`."},
    Hint{phrase("Try another module. If that fails too, switch each line in turn and follow it with a multimeter."),
         "Use `lcdqc doctor --pin`."},
};

/// A message can hold others, as a reason holds its remedy.
bool holds(const Text& message, const Phrase& words) {
    return message.is(words) ||
           (message.code() != nullptr &&
            std::ranges::any_of(message.code()->values, [&](const Text& value) { return holds(value, words); }));
}

std::string reading_hint(const Text& message) {
    if (!message.is(advice::reading_required) || message.code() == nullptr || message.code()->values.empty()) {
        return "";
    }
    for (const specs::Quantity quantity : specs::all_quantities()) {
        if (can_be_typed(quantity) && label_of(quantity) == message.code()->values.front()) {
            return fmt::format(" Use --reading {}=VALUE.", name_of(quantity));
        }
    }
    return "";
}

std::string hints_for(const Text& message) {
    std::string text = reading_hint(message);
    for (const Hint& hint : hints) {
        if (holds(message, hint.message) && text.find(hint.words) == std::string::npos) {
            text += fmt::format(" {}", hint.words);
        }
    }
    return text;
}

}  // namespace

std::string with_hints(const Text& message) {
    return message.english() + hints_for(message);
}

std::string with_hints(const std::exception& problem) {
    return problem.what() + hints_for(specs::text_of(problem));
}

}  // namespace station::cli
