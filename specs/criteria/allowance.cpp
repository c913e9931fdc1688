#include "specs/criteria/allowance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "specs/criteria/tokens.hpp"
#include "specs/part.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"

namespace specs {
namespace {

constexpr double max_extent_mm = 1000;
constexpr Phrase examples =
    phrase("a count, as in \"2\", \"any\", \"2 in A, 3 in B\", \"3 per 100 mm²\" or \"6 in a 5 mm circle\"");

bool at_separator(const Tokens& tokens) {
    return tokens.done() || tokens.peek() == "," || tokens.peek() == ";" || tokens.peek() == "and";
}

/// "100 mm2" or "a 5 mm circle", from the number on.
void take_extent(Tokens& tokens, bool within, Quota& quota) {
    const double value = parse_number(tokens.take());
    tokens.take();
    tokens.take_if({"^"});
    if (tokens.take_if({"2"})) {
        quota.scope = Quota::Scope::square;
        quota.extent_mm = std::sqrt(value);
    } else if (tokens.take_if({"circle"}) || within) {
        quota.scope = Quota::Scope::circle;
        quota.extent_mm = value;
    } else {
        tokens.expected(tr("an area in mm², or \"circle\" after its diameter"));
    }
    if (quota.extent_mm < 0.001 || quota.extent_mm > max_extent_mm) {
        throw Error(tr("An area or a circle must be 0.001 to {} mm across.", max_extent_mm));
    }
}

bool at_extent(const Tokens& tokens, std::size_t ahead = 0) {
    return tokens.at_number(ahead) && tokens.peek(ahead + 1) == "mm";
}

/// "a" is an article before these, and zone A elsewhere.
bool at_article(const Tokens& tokens) {
    const std::string_view noun = tokens.peek(1);
    return tokens.peek() == "a" && (at_extent(tokens, 1) || noun == "dot" || noun == "pixel" || noun == "module" ||
                                    noun == "positive" || noun == "negative");
}

bool take_not_allowed(Tokens& tokens) {
    const std::string_view next = tokens.peek(1);
    const bool found =
        (next == "allowed" || next == "allow" || next == "acceptable" || next == "accepted") && tokens.take_if({"not"});
    if (found) {
        tokens.take();
    }
    return found;
}

Quota take_quota(Tokens& tokens) {
    Quota quota;
    int counts = 0;
    int scopes = 0;
    int zones = 0;
    int polarities = 0;
    bool within = false;
    do {
        const std::string word(tokens.peek());
        if (at_extent(tokens)) {
            take_extent(tokens, within, quota);
            ++scopes;
        } else if (tokens.at_number()) {
            if (word.size() > 4 && word[word.size() - 4] == ',') {
                parse_number(word);  // refuses "3,000", which may be three
            }
            quota.most = static_cast<int>(parse_whole_number(tokens.take(), 0, max_count));
            ++counts;
        } else if (tokens.take_if({"any", "*", "disregard", "ignore", "ignored", "不计", "不計", "忽略", "忽略不计",
                                   "忽略不計", "不限"})) {
            ++counts;
        } else if (tokens.take_if(
                       {"none", "reject", "rejected", "ng", "不允许", "不允許", "不可", "不可有", "不接受", "拒收"}) ||
                   take_not_allowed(tokens)) {
            quota.most = 0;
            ++counts;
        } else if (at_article(tokens)) {
            tokens.take();
        } else if (tokens.take_if({"a", "b"})) {
            quota.zone = word == "a" ? Zone::a : Zone::b;
            ++zones;
        } else if (tokens.take_if({"positive", "negative"})) {
            quota.polarity = word == "positive" ? Polarity::positive : Polarity::negative;
            ++polarities;
        } else if (tokens.take_if({"dot", "pixel", "module"})) {
            quota.scope = word == "module" ? Quota::Scope::module : Quota::Scope::dot;
            ++scopes;
        } else if (tokens.take_if(
                       {"within", "per", "/", "in", "on", "zone", "display", ":", "ea", "pcs", "个", "個"})) {
            within = word == "within";
        } else {
            tokens.expected(examples);
        }
    } while (!at_separator(tokens));
    if (counts != 1 || scopes > 1 || zones > 1 || polarities > 1) {
        throw Error(tr("Each clause between commas needs {}, and only one.", examples));
    }
    return quota;
}

}  // namespace

Text describe(const Quota& quota) {
    Text text = !quota.most        ? tr_in("allowance", "any")
                : *quota.most == 0 ? tr_in("allowance", "none")
                                   : Text(std::to_string(*quota.most));
    if (quota.scope == Quota::Scope::dot) {
        text = tr("{} per dot", text);
    } else if (quota.scope == Quota::Scope::square) {
        text = tr("{} per {} mm²", text, format_number(quota.extent_mm * quota.extent_mm));
    } else if (quota.scope == Quota::Scope::circle) {
        text = tr("{} in a {} mm circle", text, format_number(quota.extent_mm));
    }
    return quota.zone ? tr_in("allowance", "{} in zone {}", text, name_of(*quota.zone)) : text;
}

bool Allowance::limits(Polarity polarity) const {
    return review || std::ranges::any_of(quotas, [&](const Quota& quota) {
               return quota.most && quota.polarity.value_or(polarity) == polarity;
           });
}

bool Allowance::forbids(Polarity polarity) const {
    const auto none_in = [&](Zone zone) {
        return std::ranges::any_of(
            quotas, [&](const Quota& quota) { return quota.most == 0 && quota.applies(zone, polarity); });
    };
    return none_in(Zone::a) && none_in(Zone::b);
}

Allowance parse_allowance(std::string_view typed) {
    Tokens tokens(typed);
    Allowance allowance;
    if (tokens.peek(1).empty() && tokens.take_if({"review"})) {
        allowance.review = true;
        return allowance;
    }
    do {
        const Quota quota = take_quota(tokens);
        for (Quota earlier : allowance.quotas) {
            earlier.most = quota.most;
            if (earlier == quota) {
                throw Error(tr("It gives two counts for the same thing. Name their zones, as in \"2 in A, 3 in B\"."));
            }
        }
        allowance.quotas.push_back(quota);
    } while (tokens.take_if({",", ";", "and"}));
    return allowance;
}

Allowance parse_row_allowance(std::string_view typed) {
    Allowance allowance = parse_allowance(typed);
    const std::vector<Quota>& quotas = allowance.quotas;
    for (const Polarity polarity : {Polarity::positive, Polarity::negative}) {
        const auto covers = [&](Zone zone) {
            return allowance.review ||
                   std::ranges::any_of(quotas, [&](const Quota& quota) { return quota.applies(zone, polarity); });
        };
        if (!covers(Zone::a) && !covers(Zone::b)) {
            throw Error(tr("It has no count for a {} display. Add one, as in \"3 {}\".", label_of(polarity),
                           name_of(polarity)));
        }
        if (!covers(Zone::a) || !covers(Zone::b)) {
            throw Error(
                tr("It has no count for zone {0}. Add one, as in \"any in {0}\".", covers(Zone::a) ? 'B' : 'A'));
        }
    }
    return allowance;
}

Quota parse_check_allowance(std::string_view typed) {
    const std::vector<Quota> quotas = parse_allowance(typed).quotas;
    if (quotas.size() != 1 || quotas[0] != Quota{.most = quotas[0].most}) {
        throw Error(tr("A row of an operator check allows a plain count, or \"any\"."));
    }
    return quotas[0];
}

}  // namespace specs
