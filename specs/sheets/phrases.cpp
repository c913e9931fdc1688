#include "specs/sheets/phrases.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <regex>

#include "specs/criteria/allowance.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

/// A longer cell is prose, and the search for a pattern in it could overflow the stack.
constexpr std::size_t longest_phrase = 400;

constexpr const char* any_number = R"(\d+(?:[.,]\d+)?)";
constexpr const char* diameter_sign = "Φ|φ|ϕ|Ø|ø|⌀|∅|Ф|ф";

std::regex pattern_of(const std::string& pattern) {
    return std::regex(pattern, std::regex::icase);
}

std::string phrase_of(std::string_view cell) {
    return cell.size() > longest_phrase ? "" : plain_text(cell);
}

/// `choices` has a bar between them.
bool mentions(const std::string& lower, std::string_view choices) {
    for (std::size_t start = 0; start < choices.size();) {
        const std::size_t end = std::min(choices.find('|', start), choices.size());
        if (lower.find(choices.substr(start, end - start)) != std::string::npos) {
            return true;
        }
        start = end + 1;
    }
    return false;
}

bool is_allowance(const std::string& text) {
    try {
        parse_allowance(text);
        return true;
    } catch (const Error&) {
        return false;
    }
}

std::string bare_heading(const std::string& heading) {
    std::string name = lower_case(phrase_of(heading));
    std::erase_if(name, [](char c) { return c == ' ' || c == '.' || c == '_'; });
    return name.substr(0, name.find_first_of("(["));
}

}  // namespace

std::string without_tex(const std::string& cell) {
    static const std::vector<std::pair<std::regex, const char*>> signs{
        {std::regex(R"(\\le(q|qq)?\b)"), "≤"},
        {std::regex(R"(\\ge(q|qq)?\b)"), "≥"},
        {std::regex(R"(\\(var)?[Pp]hi\b)"), "Φ"},
        {std::regex(R"(\\text\{([^}]*)\})"), "$1"},
        {std::regex(R"(\\frac\{(\w+)\}\{(\w+)\})"), "$1/$2"},
        {std::regex(R"(\$)"), ""}};
    std::string text = cell;
    for (std::size_t sign = 0;
         sign < signs.size() && cell.size() <= longest_phrase && cell.find('$') != std::string::npos; ++sign) {
        text = std::regex_replace(text, signs[sign].first, signs[sign].second);
    }
    return trim(text);
}

bool is_blank(std::string_view cell) {
    return plain_text(cell).find_first_not_of("-/") == std::string::npos;
}

bool is_any_size(std::string_view cell) {
    constexpr std::array words{"*", "any", "ignore", "不限", "不计", "不計"};
    return is_blank(cell) || std::ranges::any_of(words, [&](const char* word) { return same_name(cell, word); });
}

bool has_size(const std::string& cell) {
    return phrase_of(cell).find_first_of("<>") != std::string::npos && !count_in(cell) && !spacing_in(cell);
}

std::optional<std::string> count_in(const std::string& cell) {
    static const std::vector<std::pair<std::regex, const char*>> forms{
        {pattern_of(R"(\(?(?:shared|同上)\)?)"), "shared"},
        {pattern_of(R"((\d+) ?[,(].*shared.*)"), "$1"},
        {pattern_of(R"((?:n ?)?(?:<=|max\.?|最多) ?(\d+))"), "$1"},
        {pattern_of(R"((\d+) max\.?)"), "$1"},
        {pattern_of("accept(?:able|ed)?|ok|no count|允许|允許|可接受|允收"), "any"},
        {pattern_of("(?:judged?|applied|count(?:ed)?|treated) as (.+)"), "judge as $1"},
        {pattern_of("(?:按照|按|依)(.+?)(?:判定|处理|處理|计算|計算)"), "judge as $1"}};
    const std::string text = phrase_of(cell);
    if (is_allowance(text) || lower_case(text).starts_with("judge as ")) {
        return trim(cell);
    }
    for (const auto& [form, outcome] : forms) {
        if (std::smatch match; std::regex_match(text, match, form)) {
            return match.format(outcome);
        }
    }
    return std::nullopt;
}

SizePhrase size_in(const std::string& cell) {
    static const std::regex chain = [] {
        const std::string symbol = std::string(R"((?:\b(?:dot|[a-z])(?![a-z])|)") + diameter_sign + ")";
        const std::string term = std::string(R"((?:\d+/\d+ ?(?:seg|dot|[a-z])(?![a-z])|)") + any_number +
                                 "(?: ?(?:mm|um))?|" + symbol + R"((?:/\d+)?))";
        return pattern_of(term + "(?: ?[<>]=? ?" + term + ")+");
    }();
    const std::string text = phrase_of(cell);
    SizePhrase phrase{text};
    for (auto match = std::sregex_iterator(text.begin(), text.end(), chain); match != std::sregex_iterator(); ++match) {
        const std::string between = lower_case(trim(match->prefix().str()));
        if (phrase.condition.empty()) {
            phrase.before = trim(match->prefix().str());
        } else if (between.empty() || between == "," || between == ";") {
            phrase.condition += " and ";
        } else {
            phrase.condition += " " + between + " ";
        }
        phrase.condition += match->str();
        phrase.after = trim(match->suffix().str());
    }
    return phrase;
}

std::string with_symbol_of(const std::string& heading, const std::string& cell) {
    static const std::regex symbol =
        pattern_of(std::string("(?:size|length|width|diameter|尺寸|直径|长度|宽度)?([dlw]|") + diameter_sign + ")");
    static const std::regex bound(std::string("[<>]=? ?") + any_number + "(?: ?mm)?");
    static const std::regex range(std::string("(") + any_number + ") ?~ ?(" + any_number + ")(?: ?mm)?");
    const std::string name = bare_heading(heading);
    const std::string text = phrase_of(cell);
    std::smatch named;
    if (!std::regex_match(name, named, symbol)) {
        return cell;
    }
    const std::string letter = named[1] == "l" ? "L" : named[1] == "w" ? "W" : "d";
    if (std::smatch ends; std::regex_match(text, ends, range)) {
        return ends.str(1) + " < " + letter + " <= " + ends.str(2);
    }
    return std::regex_match(text, bound) ? letter + " " + text : cell;
}

std::optional<Subject> subject_in(const std::string& words) {
    using enum DefectKind;
    static const std::vector<std::pair<std::string_view, Subject>> subjects{
        {"pinhole|pin hole|针孔|針孔", {"Pinhole", {pinhole}}},
        {"protru|protuber|凸", {"Protrusion", {protrusion}}},
        {"bubble|气泡|氣泡", {"Bubble", {bubble}}},
        {"line|scratch|fibre|fiber|线|線|划伤|刮伤|劃傷|刮傷", {"Line", {line}}}};
    const std::string lower = lower_case(phrase_of(words));
    Subject found;
    if (mentions(lower, "spot|point|点|點|斑")) {
        const bool black = mentions(lower, "black|dark|黑");
        const bool white = mentions(lower, "white|bright|白");
        found = black == white ? Subject{"Spot", {black_spot, white_spot}}
                : black        ? Subject{"Black spot", {black_spot}}
                               : Subject{"White spot", {white_spot}};
    }
    for (const auto& [names, subject] : subjects) {
        if (mentions(lower, names)) {
            found.name += found.name.empty() ? subject.name : " and " + lower_case(subject.name);
            found.defects.push_back(subject.defects.front());
        }
    }
    return found.defects.empty() ? std::nullopt : std::optional(found);
}

std::optional<DotPhrase> dots_in(const std::string& words) {
    const std::string lower = lower_case(phrase_of(words));
    const bool dark = mentions(lower, "dark|暗");
    const bool bright = mentions(lower, "bright|亮");
    const bool is_total = names_total(words);
    if ((!dark && !bright && !(is_total && mentions(lower, "dot"))) || mentions(lower, "spot|line|brightness|亮度") ||
        !size_in(words).condition.empty()) {
        return std::nullopt;
    }
    const std::size_t count = is_total                                                      ? 3
                              : mentions(lower, "three|3|三")                               ? 2
                              : mentions(lower, "pair|two|2|adjacent|两|兩|二|邻|鄰|连|連") ? 1
                                                                                            : 0;
    return DotPhrase{dark == bright ? DotShade::either : dark ? DotShade::dark : DotShade::bright, count};
}

bool says_more(const std::string& words) {
    static const std::regex known = pattern_of(
        R"(\b(black|white|dark|bright|spots?|points?|dots?|pixels?|lines?|linear|scratch(es)?|fib(re|er)s?|air|polari[sz]er|bubbles?|pin ?holes?|protrusions?|)"
        R"(defects?|single|adjacent|pairs?|two|three|[123]|more|total|all|counted|number|in|of|and|or)\b|黑|白|暗|亮|点|點|斑|状|狀|线|線|划伤|刮伤|劃傷|刮傷|)"
        R"(气泡|氣泡|针孔|針孔|凸起|缺陷|不良|单|單|个|個|两|兩|二|三|相|邻|鄰|连|連|续|續|以上|总|總|合计|合計|数|數|和|或|及|[ ,/:;.&*-])");
    return !std::regex_replace(phrase_of(words), known, "").empty();
}

bool names_total(const std::string& words) {
    return mentions(lower_case(phrase_of(words)), "total|in all|all counted|总|總|合计|合計");
}

std::optional<double> spacing_in(const std::string& words) {
    static const std::string length = std::string("(") + any_number + "(?: ?(?:mm|cm|um))?)";
    static const std::regex after =
        pattern_of("(?:distance|spacing|间距|間距|距离|距離|间隔|間隔)[^0-9]{0,80}" + length);
    static const std::regex before = pattern_of(length + " ?apart");
    const std::string text = phrase_of(words);
    std::smatch match;
    const std::string lower = lower_case(text);
    const bool is_upper_bound = mentions(lower, "<|up to|within|less than|at most|以内|以內|小于|小於") &&
                                !mentions(lower, "not less|no less|不小");
    if (is_upper_bound || (!std::regex_search(text, match, before) && !std::regex_search(text, match, after))) {
        return std::nullopt;
    }
    try {
        // A spec's spacing must be exceeded, so "at least 5" is a hair under 5.
        constexpr double hair_mm = 0.001;
        return parse_number(match.str(1), "mm") -
               (mentions(lower, ">=|at least|less than|至少|不小|以上") ? hair_mm : 0);
    } catch (const Error&) {
        return std::nullopt;
    }
}

std::optional<ColumnRole> role_in(const std::string& heading) {
    using enum ColumnRole;
    static const std::map<ColumnRole, std::string_view> names{
        {size, "|when|condition|size|pointsize|dimension|d|l|w|x|y|z|length|width|Φ|φ|尺寸|规格|規格|"},
        {count,
         "|allow|allowed|acceptable|acceptableqty|acceptablenumber|accno|qty|quantity|count|允许数量|允许个数|允許數量|"
         "允許個數|允收数|数量|數量|"},
        {zone_a, "|a|zonea|azone|a区|a區|"},
        {zone_b, "|b|zoneb|bzone|b区|b區|"},
        {positive, "|positive|正显|正顯|"},
        {negative, "|negative|负显|負顯|"},
        {judge_as, "|judgeas|"},
        {assumed, "|assumed|"},
        {ignored, "|remark|remarks|note|notes|comment|comments|备注|備註|row|no|#|序号|序號|aql|"}};
    const std::string name = bare_heading(heading);
    for (const auto& [role, known] : names) {
        if (!name.empty() && known.find("|" + name + "|") != std::string_view::npos) {
            return role;
        }
    }
    return std::nullopt;
}

bool names_other_unit(const std::string& heading) {
    static const std::regex unit = pattern_of(R"([ (\[](um|mils?|inch|inches|cm|微米|厘米)[)\]]?$|[(\[]in[)\]])");
    return std::regex_search(phrase_of(heading), unit);
}

}  // namespace specs
