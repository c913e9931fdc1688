#include "specs/criteria/condition.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "specs/criteria/tokens.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

constexpr double max_factor = 100'000;
constexpr std::size_t max_comparisons = 16;

class ConditionParser {
public:
    ConditionParser(std::string_view typed, const std::vector<std::string>& symbols)
        : tokens_(typed), symbols_(symbols) {}

    Condition parse() {
        if (tokens_.peek(1).empty() && tokens_.take_if({"any", "otherwise"})) {
            return {{std::vector<Comparison>()}};
        }
        Condition condition;
        do {
            condition.alternatives.push_back(alternative());
        } while (take_or());
        if (!tokens_.done()) {
            tokens_.expected(tr("\"and\" or \"or\""));
        }
        return condition;
    }

private:
    bool take_or() {
        if (tokens_.peek() == "," && tokens_.peek(1) == "or") {
            tokens_.take();
        }
        return tokens_.take_if({"or", "||", "或"});
    }

    bool take_and() {
        const bool comma = tokens_.peek(1) != "or" && tokens_.take_if({","});
        return tokens_.take_if({"and", "&", "&&", "且"}) || comma;
    }

    std::vector<Comparison> alternative() {
        const bool bracketed = tokens_.take_if({"("});
        std::vector<Comparison> all;
        do {
            chain(all);
        } while (take_and());
        if (bracketed && !tokens_.take_if({")"})) {
            tokens_.expected(tr("\")\" (brackets can hold one group of \"and\")"));
        }
        return all;
    }

    /// "0.1 < d <= 0.2".
    void chain(std::vector<Comparison>& all) {
        const std::size_t before = all.size();
        for (Term left = term(); at_relation() || all.size() == before;) {
            if (!at_relation()) {
                tokens_.expected(tr("<, <=, > or >="));
            }
            const std::string relation = tokens_.take();
            const Term right = term();
            if (left.symbol == right.symbol) {
                throw Error(tr("A comparison needs a size on one side and its limit on the other, as in d <= 0.2."));
            }
            const bool or_equal = relation.find('=') != std::string::npos;
            if (relation.find('>') == std::string::npos) {
                all.push_back({left, right, or_equal});
            }
            if (relation.find('<') == std::string::npos) {
                all.push_back({right, left, or_equal});
            }
            if (++comparisons_ > max_comparisons) {
                throw Error(tr("It has more than {} comparisons. Split the row.", max_comparisons));
            }
            left = right;
        }
    }

    bool at_relation() const { return !tokens_.done() && tokens_.peek().find_first_of("<>=") == 0; }

    double number() {
        if (!tokens_.at_number()) {
            tokens_.expected(tr("a number"));
        }
        const double value = parse_number(tokens_.take());
        if (tokens_.take_if({"um"})) {
            return value / 1000;
        }
        tokens_.take_if({"mm", "毫米", "°", "deg"});
        return value;
    }

    double divisor() {
        const double value = number();
        if (value < 1 / max_factor) {
            throw Error(tr("It divides by zero."));
        }
        return value;
    }

    std::optional<std::string> take_symbol() {
        constexpr std::string_view diameter_signs = " Φ φ ϕ Ø ø ⌀ ∅ Ф ф phi ";
        const bool diameter =
            !tokens_.done() && diameter_signs.find(fmt::format(" {} ", tokens_.peek())) != std::string_view::npos;
        for (const std::string& symbol : symbols_) {
            if (!tokens_.done() && lower_case(symbol) == (diameter ? "d" : tokens_.peek())) {
                tokens_.take();
                return symbol;
            }
        }
        return std::nullopt;
    }

    /// "0.2 mm", "d", "dot/4", "1/8 A", "0.5 * dot".
    Term term() {
        Term result;
        const bool leads_with_number = tokens_.at_number();
        if (leads_with_number) {
            result.factor = number();
            result.factor /= tokens_.take_if({"/"}) ? divisor() : 1;
        }
        const bool needs_symbol = !leads_with_number || tokens_.take_if({"*"});
        if (const auto symbol = take_symbol()) {
            result.symbol = *symbol;
            result.factor *= tokens_.take_if({"*"}) ? number() : 1;
            result.factor /= tokens_.take_if({"/"}) ? divisor() : 1;
        } else if (needs_symbol) {
            tokens_.expected(tr("a number or a size ({})", list_or(verbatim(symbols_))));
        }
        if (!std::isfinite(result.factor) || result.factor > max_factor ||
            (!result.symbol.empty() && result.factor < 1 / max_factor)) {
            throw Error(tr("A number in it is out of range."));
        }
        return result;
    }

    Tokens tokens_;
    const std::vector<std::string>& symbols_;
    std::size_t comparisons_ = 0;
};

}  // namespace

Condition parse_condition(std::string_view typed, const std::vector<std::string>& symbols) {
    return ConditionParser(typed, symbols).parse();
}

bool holds(const Condition& condition, const OperatorAnswer::Sizes& sizes) {
    const auto millionths = [&](const Term& term) {
        return std::round(1e6 * term.factor * (term.symbol.empty() ? 1 : sizes.at(term.symbol)));
    };
    const auto is_true = [&](const Comparison& comparison) {
        const double margin = millionths(comparison.greater) - millionths(comparison.lesser);
        return margin > 0 || (margin == 0 && comparison.or_equal);
    };
    return std::ranges::any_of(condition.alternatives,
                               [&](const auto& all) { return std::ranges::all_of(all, is_true); });
}

std::vector<std::string> symbols_of(const OperatorCheck& check) {
    std::vector<std::string> symbols;
    for (const CheckSize& size : check.sizes) {
        symbols.push_back(size.symbol);
    }
    const auto has = [&](std::string_view wanted) { return std::ranges::count(symbols, wanted) > 0; };
    if (has("L") && has("W") && !has("d") && !has("D")) {
        symbols.emplace_back("d");
    }
    return symbols;
}

}  // namespace specs
