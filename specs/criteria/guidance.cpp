#include "specs/criteria/guidance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <regex>

#include "specs/criteria/allowance.hpp"
#include "specs/criteria/condition.hpp"
#include "specs/criteria/constants.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

/// These go by name, and not by a key in the shipped specs, so that stored revisions and copies have them too.
struct UsualDrawing {
    std::string_view check;
    CheckDrawing drawing;
    std::string_view symbols;  ///< the letters on the drawing, which the check must have as sizes
};

constexpr auto usual_drawings = std::to_array<UsualDrawing>({
    {"Viewing direction", CheckDrawing::viewing_direction, ""},
    {"Dimensions", CheckDrawing::outline, ""},
    {"Soldering", CheckDrawing::solder, ""},
    {"Glass chip on a face or edge", CheckDrawing::edge_chip, "XYZ"},
    {"Glass chip between the plates", CheckDrawing::seal_chip, "XYZ"},
    {"Glass chip on the terminal", CheckDrawing::pad_chip, "XYZ"},
    {"Glass chip on a corner", CheckDrawing::corner_chip, "XYZ"},
    {"Glass cutting", CheckDrawing::burr, "XYZ"},
    {"SMT placement", CheckDrawing::placement, "XYZD"},
    {"Connector position", CheckDrawing::contact_shift, "XYZD"},
    {"PCB scratch", CheckDrawing::scratch, "LW"},
    {"Frame scratch", CheckDrawing::scratch, "LW"},
    {"Peeling copper", CheckDrawing::spot, "S"},
    {"Frame dent", CheckDrawing::spot, "LW"},
    {"Hole in the flexible connector", CheckDrawing::spot, "LW"},
    {"Hole in the heat seal", CheckDrawing::spot, "LW"},
});

/// A constant of the part becomes its number.
Term worked_out(const Part& part, const OperatorCheck& check, const Term& term) {
    const auto size = std::ranges::find(check.sizes, term.symbol, &CheckSize::symbol);
    const std::optional<double> value = size == check.sizes.end() ? std::nullopt : constant_for(part, *size);
    return value ? Term{term.factor * *value} : term;
}

/// "0.3", "X", "D/3" or "0.75 Z".
std::string term_text(const Term& term) {
    constexpr int decimals = 4;
    if (term.symbol.empty()) {
        return format_number(term.factor, decimals);
    }
    if (const double divisor = 1 / term.factor; std::abs(divisor - std::round(divisor)) < 1e-9 && divisor > 0.5) {
        return std::round(divisor) == 1 ? term.symbol : term.symbol + "/" + format_number(divisor);
    }
    return format_number(term.factor, decimals) + " " + term.symbol;
}

/// "77.5 ≤ X ≤ 78.5, Y > 0.3". A bound stands to the right of its size unless it is the start of a range.
Text comparisons_text(const Part& part, const OperatorCheck& check, std::vector<Comparison> all) {
    for (Comparison& one : all) {
        one = {worked_out(part, check, one.lesser), worked_out(part, check, one.greater), one.or_equal};
    }
    const auto below = [](const Comparison& one) { return (one.or_equal ? " ≤ " : " < ") + term_text(one.greater); };
    const auto is_bare_size = [](const Term& term) { return !term.symbol.empty() && term.factor == 1; };
    std::vector<Text> texts;
    for (auto one = all.begin(); one != all.end(); ++one) {
        const auto next = std::next(one);
        if (next != all.end() && is_bare_size(one->greater) && term_text(one->greater) == term_text(next->lesser)) {
            texts.emplace_back(term_text(one->lesser) + below(*one) + below(*next));
            one = next;
        } else if (is_bare_size(one->greater) && !is_bare_size(one->lesser)) {
            texts.emplace_back(one->greater.symbol + (one->or_equal ? " ≥ " : " > ") + term_text(one->lesser));
        } else {
            texts.emplace_back(term_text(one->lesser) + below(*one));
        }
    }
    return texts.empty() ? tr("Any size") : comma_list(texts);
}

/// Rows that reject are shown too, since the first row that fits takes a flaw.
Text row_criterion(const Part& part, const OperatorCheck& check, const Row& row) {
    std::vector<Text> alternatives;
    for (const std::vector<Comparison>& all : parse_condition(row.when, symbols_of(check)).alternatives) {
        alternatives.push_back(comparisons_text(part, check, all));
    }
    const Text sizes = joined(alternatives, tr("; or "));
    const std::optional<int> most = parse_check_allowance(row.allow).most;
    if (!most) {
        return tr("{}: OK", sizes);
    }
    return *most == 0 ? tr("{}: NG", sizes) : tr("{}: at most {}", sizes, *most);
}

std::vector<Text> nominal_sizes(const Body& body) {
    std::vector<Text> sizes;
    if (body.outline) {
        const std::string tolerance =
            body.outline_tolerance_mm ? " ± " + format_number(*body.outline_tolerance_mm) : "";
        sizes.push_back(tr("Length {} mm", format_number(body.outline->width) + tolerance));
        sizes.push_back(tr("Width {} mm", format_number(body.outline->height) + tolerance));
    }
    if (body.thickness_mm) {
        sizes.push_back(tr("Thickness at most {} mm", format_number(*body.thickness_mm)));
    }
    return sizes;
}

}  // namespace

std::vector<Text> criteria_of(const Part& part, const OperatorCheck& check) {
    std::vector<Text> criteria;
    if (!check.criterion.empty()) {
        criteria.push_back(part.worded(check.criterion));
    }
    const CheckDrawing drawing = drawing_of(part, check);
    if (const std::string& direction = part.display.viewing_direction;
        drawing == CheckDrawing::viewing_direction && !direction.empty()) {
        const std::optional<int> hour = viewing_hour(part);
        criteria.push_back(hour ? tr("{} o'clock", *hour) : part.worded(direction));
    }
    // A check with limits of its own is judged by those, and the part's outline could contradict them.
    const auto is_from_outline = [](const CheckSize& size) { return size.from == "least_length"; };
    if (drawing == CheckDrawing::outline && (check.rows.empty() || std::ranges::any_of(check.sizes, is_from_outline))) {
        std::ranges::move(nominal_sizes(part.body), std::back_inserter(criteria));
    }
    for (const Row& row : check.rows) {
        criteria.push_back(row_criterion(part, check, row));
    }
    return criteria;
}

CheckDrawing drawing_of(const Part&, const OperatorCheck& check) {
    if (check.drawing) {
        return *check.drawing;
    }
    const auto has_size = [&](char letter) {
        return std::ranges::count(check.sizes, std::string(1, letter), &CheckSize::symbol) > 0;
    };
    const auto* usual = std::ranges::find_if(usual_drawings, [&](const UsualDrawing& one) {
        return same_name(one.check, check.name) && std::ranges::all_of(one.symbols, has_size);
    });
    return usual == usual_drawings.end() ? CheckDrawing::none : usual->drawing;
}

std::optional<int> viewing_hour(const Part& part) {
    constexpr std::array in_chinese{"一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二"};
    static const std::regex clock("(.+?)(:00)? ?(o('|’| )? ?clock|h|点|點|时|時)?(钟|鐘)?(方向)?");
    const std::string text = lower_case(plain_text(part.display.viewing_direction));
    if (std::smatch match; std::regex_match(text, match, clock)) {
        for (int hour = 1; hour <= std::ssize(in_chinese); ++hour) {
            if (match[1] == std::to_string(hour) || match[1] == fmt::format("{:02}", hour) ||
                match[1] == in_chinese.at(hour - 1)) {
                return hour;
            }
        }
    }
    return std::nullopt;
}

}  // namespace specs
