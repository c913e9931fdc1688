#include "specs/checking/check_part.hpp"

#include <fmt/core.h>

#include "specs/checking/checker.hpp"
#include "specs/format/fields.hpp"
#include "specs/format/part_file.hpp"
#include "specs/serial_pattern.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

constexpr std::size_t max_part_number_bytes = 64;

void check_identity(const Part& part, Checker& checker) {
    for (const Field& field : all_fields()) {
        if (field.form == Field::Form::text) {
            checker.require_text(field.get(part), field.key, !field.required);
        }
    }
    checker.require(part.number.size() <= max_part_number_bytes, "number",
                    tr("It is longer than {} characters.", max_part_number_bytes));
    checker.require(part.number == trim(part.number), "number", tr("It begins or ends with a space."));
    checker.attempt("serial_pattern", [&] { check_serial_pattern(part.serial_pattern); });
    for (const std::string& key : part.assumed) {
        checker.require(field_at(key) != nullptr && !field_at(key)->section().empty(), key,
                        tr("It is marked as assumed, and is no value that can be."));
    }
}

void check_lot_values(const Part& part, Checker& checker) {
    for (const Severity severity : sampled_severities) {
        const std::string key = fmt::format("sampling.{}_aql", name_of(severity));
        checker.attempt(key, [&] { aql_column(part.sampling.aql(severity)); }) &&
            checker.require(part.sampling.aql(severity) <= max_percent_defective_aql, key,
                            tr("AQLs above 10 count defects, and a lot counts defective units. Use 10 or less."));
    }
    if (part.sampling.major_aql > part.sampling.minor_aql) {
        checker.warn("sampling.major_aql", tr("It is looser than the minor AQL. Are the two exchanged?"));
    }
    if (part.packing) {
        constexpr int most = 10'000;
        const Text message = tr("It must be from 1 to {}.", most);
        checker.require(part.packing->units_per_box >= 1 && part.packing->units_per_box <= most,
                        "packing.units_per_box", message);
        checker.require(part.packing->boxes_per_carton >= 1 && part.packing->boxes_per_carton <= most,
                        "packing.boxes_per_carton", message);
    }
    checker.require(part.reliability_current_factor > 1 && part.reliability_current_factor <= 100,
                    "reliability.current_factor", tr("It must be more than 1 and at most 100."));
}

void check_visibility(const Part& part, Checker& checker) {
    const auto within = [&](const std::string& key, double value, double least, double most, const Phrase& message) {
        checker.require(value >= least && value <= most, key, message.with(least, most));
    };
    constexpr Phrase share = phrase("It must be from {} to {}, as a share: 15 % is 0.15.");
    within("geometry.bezel_play", part.geometry.bezel_play_mm, 0, 3, phrase("It must be from {} to {} mm."));
    within("visibility.mark", part.visibility.mark, 0.01, 0.9, share);
    within("visibility.dim", part.visibility.dim, 0.01, 0.9, share);
    within("visibility.mura_steps", part.visibility.mura_steps, 1, 20, phrase("It must be from {} to {} steps."));
    within("visibility.cloudiness", part.visibility.cloudiness, 0, 0.5, share);
}

}  // namespace

std::vector<Problem> check_part(const Part& part) {
    Checker checker;
    check_identity(part, checker);
    check_geometry_and_wiring(part, checker);
    check_lot_values(part, checker);
    check_visibility(part, checker);
    check_criteria(part, checker);
    check_translations(part, checker);
    if (!has_errors(checker.problems())) {
        checker.require(write_part(part).size() <= max_spec_bytes, "",
                        tr("The spec is too large to store. Shorten its texts."));
    }
    return checker.problems();
}

}  // namespace specs
