#include "station/testing/wording.hpp"

#include <fmt/core.h>

#include "reports/wording.hpp"

namespace station {

std::string describe(const specs::Finding& finding) {
    std::string size = reports::size_text(finding);
    if (const std::size_t line_end = size.find('\n'); line_end != std::string::npos) {
        size.replace(line_end, 1, ", ");
    }
    const std::string text =
        reports::joined({std::string(specs::label_of(finding.kind)), size, reports::place_text(finding)}, ", ");
    const std::string remark = reports::remark_text(finding);
    return remark.empty() ? text : fmt::format("{} ({})", text, remark);
}

std::string describe(const specs::Measurement& measurement) {
    return fmt::format("{} {}", label_of(measurement.quantity), reports::value_text(measurement));
}

}  // namespace station
