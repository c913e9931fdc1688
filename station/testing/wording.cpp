#include "station/testing/wording.hpp"

#include <algorithm>
#include <array>

#include "reports/wording.hpp"

namespace station {

Text describe(const specs::Finding& finding) {
    // A size is symbols and figures, the same in every language.
    std::string size = reports::size_text(finding).english();
    if (const std::size_t line_end = size.find('\n'); line_end != std::string::npos) {
        size.replace(line_end, 1, ", ");
    }
    const Text text = reports::separated({specs::label_of(finding.kind), size, reports::place_text(finding)},
                                         tr_in("particulars", ", "));
    const Text remark = reports::remark_text(finding);
    return remark.empty() ? text : tr("{} ({})", text, remark);
}

Text describe(const specs::Measurement& measurement) {
    return specs::joined({label_of(measurement.quantity), reports::value_text(measurement)}, " ");
}

Text label_of_pattern(std::string_view name) {
    constexpr std::array labels{phrase_in("pattern", "checker"), phrase_in("pattern", "checker-inv"),
                                phrase_in("pattern", "block"),   phrase_in("pattern", "on"),
                                phrase_in("pattern", "off"),     phrase_in("pattern", "font"),
                                phrase_in("pattern", "side"),    phrase_in("pattern", "signature")};
    if (constexpr std::string_view numbered = "signature-"; name.starts_with(numbered)) {
        return tr_in("pattern", "signature-{}", name.substr(numbered.size()));
    }
    const auto* const label = std::ranges::find(labels, name, &Phrase::id);
    return label == labels.end() ? verbatim(name) : Text(*label);
}

}  // namespace station
