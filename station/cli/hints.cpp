#include "station/cli/hints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string_view>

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
constexpr std::string_view checking_station = "Use `lcdqc doctor`.";

constexpr std::array hints{
    Hint{advice::needs_sample, approving_or_reference},
    Hint{advice::needs_colour_sample, approving_or_reference},
    Hint{advice::needs_calibration, "Use `lcdqc calibrate`."},
    Hint{advice::sample_too_new, approving},
    Hint{advice::sample_damaged, approving},
    Hint{advice::stale_frame, checking_station},
    Hint{advice::power_stays_on, checking_station},
    Hint{advice::not_a_known_sample, "`lcdqc known list` shows them."},
    Hint{advice::known_sample_in_lot, "Use --purpose known-sample."},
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

}  // namespace

std::string with_hints(const Text& message) {
    std::string text = message.english() + reading_hint(message);
    for (const Hint& hint : hints) {
        if (holds(message, hint.message) && text.find(hint.words) == std::string::npos) {
            text += fmt::format(" {}", hint.words);
        }
    }
    return text;
}

}  // namespace station::cli
