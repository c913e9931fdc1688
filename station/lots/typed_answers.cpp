#include "station/lots/typed_answers.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "specs/criteria/constants.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace station {
namespace {

using Outcome = specs::OperatorAnswer::Outcome;

const specs::OperatorCheck& check_named(const specs::Part& part, std::string_view typed) {
    std::vector<std::string> names;
    for (const specs::OperatorCheck& check : part.checks) {
        if (specs::same_name(check.name, typed)) {
            return check;
        }
        names.push_back("\"" + check.name + "\"");
    }
    throw specs::Error(tr("{} has no check {}. It has {}.", part.number, specs::in_quotes(typed),
                          names.empty() ? tr("none") : specs::list_and(verbatim(names))));
}

Text form_of(const specs::Part& part, const specs::OperatorCheck& check) {
    if (check.sizes.empty()) {
        return tr("\"{}\" takes no sizes: answer it OK or NG.", part.worded(check.name));
    }
    std::string form = check.name + ":";
    for (const specs::CheckSize& size : specs::sizes_to_measure(part, check)) {
        form += fmt::format(" {}=<{}>", size.symbol, size.label);
    }
    return tr("Write each size once: \"{}\".", form);
}

/// Only a capital may tell two symbols apart, as in "W" and "w", so the exact one comes first.
const specs::CheckSize* size_named(const specs::OperatorCheck& check, const std::string& symbol) {
    auto size = std::ranges::find(check.sizes, symbol, &specs::CheckSize::symbol);
    if (size == check.sizes.end()) {
        size = std::ranges::find_if(
            check.sizes, [&](const specs::CheckSize& each) { return specs::same_name(each.symbol, symbol); });
    }
    return size == check.sizes.end() ? nullptr : &*size;
}

specs::OperatorAnswer::Sizes sizes_in(const specs::Part& part, const specs::OperatorCheck& check,
                                      const std::string& typed) {
    const auto mistake = [&] {
        return specs::Error(tr("The sizes {} are not understood. {}", specs::in_quotes(typed), form_of(part, check)));
    };
    specs::OperatorAnswer::Sizes sizes;
    for (const auto& [symbol, value] : split_assignments(typed).value_or(Assignments())) {
        const specs::CheckSize* size = size_named(check, symbol);
        if (size == nullptr || !sizes.emplace(size->symbol, specs::parse_number(value, size->unit)).second) {
            throw mistake();
        }
    }
    const auto is_given = [&](const specs::CheckSize& size) { return sizes.contains(size.symbol); };
    if (sizes.empty() || !std::ranges::all_of(specs::sizes_to_measure(part, check), is_given)) {
        throw mistake();
    }
    return sizes;
}

}  // namespace

// It is taken apart from the end, at the equals signs, since a value may hold a space or a comma.
std::optional<Assignments> split_assignments(std::string typed) {
    const char* const between = " ,;";
    const auto cut_to = [&](std::size_t length) {
        typed.resize(length);
        typed.resize(typed.find_last_not_of(between) + 1);
    };
    Assignments assignments;
    for (cut_to(typed.size()); !typed.empty();) {
        const std::size_t equals = typed.rfind('=');
        if (equals == std::string::npos) {
            return std::nullopt;
        }
        std::string value = typed.substr(equals + 1);
        cut_to(equals);
        const std::size_t start = typed.find_last_of(between) + 1;
        assignments.emplace_back(typed.substr(start), std::move(value));
        cut_to(start);
    }
    return assignments;
}

std::vector<specs::OperatorAnswer> parse_answers(const specs::Part& part, const TypedAnswers& typed) {
    std::vector<specs::OperatorAnswer> answers;
    const auto answer_to = [&](const specs::OperatorCheck& check, Outcome outcome) -> specs::OperatorAnswer& {
        const auto earlier = std::ranges::find(answers, check.name, &specs::OperatorAnswer::check);
        if (earlier == answers.end()) {
            answers.push_back({check.name, outcome, {}, outcome == Outcome::ok ? "" : typed.note});
            return answers.back();
        }
        if (earlier->outcome != outcome) {
            throw specs::Error(tr("The check \"{}\" is answered in two ways. Give one.", check.name));
        }
        return *earlier;
    };
    for (const std::string& name : typed.ok) {
        answer_to(check_named(part, name), Outcome::ok);
    }
    for (const std::string& name : typed.not_ok) {
        answer_to(check_named(part, name), Outcome::not_ok);
    }
    for (const std::string& flaw : typed.flaws) {
        const std::string text = specs::plain_text(flaw);
        const std::size_t colon = text.rfind(':');
        if (colon == std::string::npos) {
            throw specs::Error(
                tr("The flaw {} is not understood. Write \"CHECK: X=1.2 Y=0.4\".", specs::in_quotes(flaw)));
        }
        const specs::OperatorCheck& check = check_named(part, text.substr(0, colon));
        answer_to(check, Outcome::measured).flaws.push_back(sizes_in(part, check, text.substr(colon + 1)));
    }
    return answers;
}

}  // namespace station
