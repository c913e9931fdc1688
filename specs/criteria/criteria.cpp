#include "specs/criteria/criteria.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "specs/criteria/allowance.hpp"
#include "specs/part.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

/// The engineer's own words in English, and their meaning in the other languages.
Text as_written(const std::string& written, const Text& meaning) {
    return meaning.code() == nullptr ? Text(written) : Text(written, *meaning.code());
}

}  // namespace

std::string with_unit(const std::string& number, std::string_view unit) {
    return fmt::format("{}{}{}", number, unit.empty() || unit == "°" ? "" : " ", unit);
}

Text describe(const Limit& limit) {
    const auto shown = [&](double value) { return with_unit(format_number(value), unit_of(limit.quantity)); };
    if (limit.min && limit.max) {
        return tr_in("range", "{} to {}", format_number(*limit.min), shown(*limit.max));
    }
    if (limit.min || limit.max) {
        return limit.min ? tr_in("limit", "at least {}", shown(*limit.min))
                         : tr_in("limit", "at most {}", shown(*limit.max));
    }
    return limit.typical ? tr("typically {}", shown(*limit.typical)) : tr("no limit");
}

Text worded_condition(const std::string& when) {
    constexpr std::array words{phrase_in("condition", "and"), phrase_in("condition", "or"),
                               phrase_in("condition", "any"), phrase_in("condition", "otherwise"),
                               phrase_in("condition", "dot")};
    constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz";
    const std::string lower = lower_case(when);
    std::vector<Text> pieces;
    std::size_t taken = 0;
    for (std::size_t start = lower.find_first_of(letters); start != std::string::npos;) {
        const std::size_t end = std::min(lower.find_first_not_of(letters, start), lower.size());
        if (const auto* word = std::ranges::find(words, lower.substr(start, end - start), &Phrase::id);
            word != words.end()) {
            pieces.insert(pieces.end(), {when.substr(taken, start - taken), *word});
            taken = end;
        }
        start = lower.find_first_of(letters, end);
    }
    pieces.emplace_back(when.substr(taken));
    return as_written(when, joined(pieces, ""));
}

Text worded_allowance(const std::string& allow) {
    try {
        const Allowance allowance = parse_allowance(allow);
        std::vector<Text> clauses;
        for (const Quota& quota : allowance.quotas) {
            clauses.push_back(quota.polarity ? tr_in("allowance", "{} {}", describe(quota), label_of(*quota.polarity))
                                             : describe(quota));
        }
        return as_written(allow, allowance.review ? tr_in("allowance", "review") : comma_list(clauses));
    } catch (const Error&) {
        return allow;  // still being typed
    }
}

Text worded_outcome(const Part& part, const Row& row) {
    return row.judge_as.empty() ? worded_allowance(row.allow) : tr("judge as {}", worded_table(part, row.judge_as));
}

Text describe(const Part& part, const Row& row) {
    return row.judge_as.empty() ? tr("{}: allow {}", worded_condition(row.when), worded_allowance(row.allow))
                                : tr("{}: {}", worded_condition(row.when), worded_outcome(part, row));
}

Text describe(const Row& row) {
    return describe(Part(), row);
}

Text row_title(const Text& owner, std::size_t index) {
    return tr("{} row {}", owner, index + 1);
}

std::string outcome_of(const Row& row) {
    return row.judge_as.empty() ? row.allow : "judge as " + row.judge_as;
}

void set_outcome(Row& row, std::string_view typed) {
    row.allow = trim(typed);
    row.judge_as.clear();
    const std::string lower = lower_case(row.allow);
    for (const std::string_view lead : {"judge as ", "judged as ", "applied as ", "count as ", "counted as "}) {
        if (lower.starts_with(lead)) {
            row.judge_as = trim(row.allow.substr(lead.size()));
            row.allow.clear();
            return;
        }
    }
}

std::string_view name_of(DotShade shade) {
    constexpr std::array<std::string_view, 3> names{"dark", "bright", "either"};
    return names.at(static_cast<std::size_t>(shade));
}

std::vector<DotShade> all_dot_shades() {
    return {DotShade::dark, DotShade::bright, DotShade::either};
}

std::string_view name_of(Uncovered uncovered) {
    constexpr std::array<std::string_view, 3> names{"reject", "review", "accept"};
    return names.at(static_cast<std::size_t>(uncovered));
}

Text label_of(DotShade shade) {
    constexpr std::array labels{phrase_in("shade", "dark"), phrase_in("shade", "bright"), phrase_in("shade", "either")};
    return labels.at(static_cast<std::size_t>(shade));
}

Text label_of(Uncovered uncovered) {
    constexpr std::array labels{phrase_in("other sizes", "reject"), phrase_in("other sizes", "review"),
                                phrase_in("other sizes", "accept")};
    return labels.at(static_cast<std::size_t>(uncovered));
}

std::string_view name_of(CheckDrawing drawing) {
    constexpr std::array names{"none",      "viewing_direction", "outline", "edge_chip", "seal_chip",
                               "pad_chip",  "corner_chip",       "burr",    "crack",     "solder",
                               "placement", "contact_shift",     "scratch", "spot"};
    return names.at(static_cast<std::size_t>(drawing));
}

Text label_of(CheckDrawing drawing) {
    constexpr std::array labels{phrase_in("drawing", "none"),        phrase_in("drawing", "viewing direction"),
                                phrase_in("drawing", "outline"),     phrase_in("drawing", "edge chip"),
                                phrase_in("drawing", "seal chip"),   phrase_in("drawing", "pad chip"),
                                phrase_in("drawing", "corner chip"), phrase_in("drawing", "burr"),
                                phrase_in("drawing", "crack"),       phrase_in("drawing", "solder"),
                                phrase_in("drawing", "placement"),   phrase_in("drawing", "contact shift"),
                                phrase_in("drawing", "scratch"),     phrase_in("drawing", "spot")};
    return labels.at(static_cast<std::size_t>(drawing));
}

std::vector<CheckDrawing> all_check_drawings() {
    using enum CheckDrawing;
    return {none,   viewing_direction, outline,       edge_chip, seal_chip, pad_chip, corner_chip, burr, crack,
            solder, placement,         contact_shift, scratch,   spot};
}

}  // namespace specs
