#include "specs/checking/checker.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "specs/error.hpp"
#include "specs/format/fields.hpp"
#include "specs/format/part_file.hpp"
#include "specs/input/text.hpp"

namespace specs {
namespace {

constexpr std::size_t max_text_bytes = 1000;
constexpr std::size_t max_part_number_bytes = 64;

void check_identity(const Part& part, Checker& checker) {
    for (const Field& field : all_fields()) {
        if (field.form == Field::Form::text) {
            checker.require_text(field.get(part), field.key, !field.required);
        }
    }
    checker.require(part.number.size() <= max_part_number_bytes, "number",
                    fmt::format("It is longer than {} characters.", max_part_number_bytes));
    checker.require(part.number == trim(part.number), "number", "It begins or ends with a space.");
    for (const std::string& key : part.assumed) {
        checker.require(field_at(key) != nullptr && !field_at(key)->section().empty(), key,
                        "It is marked as assumed, and is no value that can be.");
    }
}

void check_lot_values(const Part& part, Checker& checker) {
    for (const Severity severity : {Severity::major, Severity::minor}) {
        const std::string key = fmt::format("sampling.{}_aql", name_of(severity));
        checker.attempt(key, [&] { aql_column(part.sampling.aql(severity)); }) &&
            checker.require(part.sampling.aql(severity) <= max_percent_defective_aql, key,
                            "AQLs above 10 count defects, and a lot counts defective units. Use 10 or less.");
    }
    if (part.sampling.major_aql > part.sampling.minor_aql) {
        checker.warn("sampling.major_aql", "It is looser than the minor AQL. Are the two exchanged?");
    }
    if (part.packing) {
        constexpr int most = 10'000;
        const std::string message = fmt::format("It must be from 1 to {}.", most);
        checker.require(part.packing->units_per_box >= 1 && part.packing->units_per_box <= most,
                        "packing.units_per_box", message);
        checker.require(part.packing->boxes_per_carton >= 1 && part.packing->boxes_per_carton <= most,
                        "packing.boxes_per_carton", message);
    }
    checker.require(part.reliability_current_factor > 1 && part.reliability_current_factor <= 100,
                    "reliability.current_factor", "It must be more than 1 and at most 100.");
}

}  // namespace

bool Checker::require(bool holds, const std::string& key, const std::string& message) {
    if (!holds) {
        problems_.push_back({true, key, message});
    }
    return holds;
}

bool Checker::attempt(const std::string& key, const std::function<void()>& work) {
    try {
        work();
        return true;
    } catch (const Error& error) {
        return require(false, key, error.what());
    }
}

bool Checker::require_text(const std::string& text, const std::string& key, bool may_be_empty) {
    const bool printable =
        std::ranges::none_of(text, [](unsigned char c) { return (c < ' ' && c != '\t') || c == 0x7F; });
    return require(may_be_empty || !trim(text).empty(), key, "It is missing.") &&
           require(text.size() <= max_text_bytes, key, fmt::format("It is longer than {} bytes.", max_text_bytes)) &&
           require(printable && is_utf8(text), key, "It must be one line of text.");
}

void Checker::warn(const std::string& key, const std::string& message) {
    problems_.push_back({false, key, message});
}

std::vector<Problem> check_part(const Part& part) {
    Checker checker;
    check_identity(part, checker);
    check_geometry_and_wiring(part, checker);
    check_lot_values(part, checker);
    check_criteria(part, checker);
    if (!has_errors(checker.problems())) {
        checker.require(write_part(part).size() <= max_spec_bytes, "",
                        "The spec is too large to store. Shorten its texts.");
    }
    return checker.problems();
}

}  // namespace specs
