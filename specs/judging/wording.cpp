#include "specs/judging/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

using Indices = std::vector<std::size_t>;

constexpr std::size_t most_listed = 6;

/// With at least the two places that datasheets print.
std::string size_text(double mm, int decimals) {
    const std::string short_form = fmt::format("{:.2f}", mm);
    const std::string full = format_number(mm, decimals);
    return full.size() > short_form.size() ? full : short_form;
}

/// "0.15 to 0.20", or "0.198 ± 0.012" for one finding. `size` gives a value and its uncertainty.
template <typename Size>
std::string range_text(const Indices& which, const std::vector<Finding>& findings, Size size) {
    double least = HUGE_VAL;
    double most = 0;
    double uncertainty = 0;
    for (const std::size_t index : which) {
        const std::pair<double, double> one = size(findings[index]);
        least = std::min(least, one.first);
        most = std::max(most, one.first);
        uncertainty = std::max(uncertainty, one.second);
    }
    const int decimals = uncertainty > 0 ? 3 : 6;
    const std::string from = size_text(least, decimals);
    const std::string to = size_text(most, decimals);
    if (which.size() == 1 && uncertainty > 0) {
        return fmt::format("{:.3f} ± {:.3f}", least, uncertainty);
    }
    return from == to ? from : from + " to " + to;
}

std::string count_by_kind(const Indices& which, const std::vector<Finding>& findings) {
    std::vector<std::string> counts;
    for (const DefectKind kind : all_defect_kinds()) {
        const auto count = std::ranges::count(which, kind, [&](std::size_t index) { return findings[index].kind; });
        if (count > 0) {
            counts.push_back(fmt::format("{} {}{}", count, label_of(kind), count == 1 ? "" : "s"));
        }
    }
    const Finding& first = findings[which.front()];
    const bool has_other = which.size() == 1 && first.other_kind && !first.may_be_nothing();
    return join_words(counts) + (has_other ? fmt::format(" (or {})", label_of(*first.other_kind)) : "");
}

/// "3 black spots of 0.15 to 0.20 mm", "1 line 2.10 mm long and 0.03 mm wide".
std::string defects_text(const Indices& which, const std::vector<Finding>& findings) {
    Indices spots;
    Indices lines;
    for (const std::size_t index : which) {
        (findings[index].kind == DefectKind::line ? lines : spots).push_back(index);
    }
    const auto mean = [](const Finding& f) {
        return std::pair(f.size_mm(), (f.length_uncertainty_mm + f.width_uncertainty_mm) / 2);
    };
    const auto length = [](const Finding& f) { return std::pair(f.length_mm, f.length_uncertainty_mm); };
    const auto width = [](const Finding& f) { return std::pair(f.width_mm, f.width_uncertainty_mm); };
    std::vector<std::string> parts;
    if (!spots.empty()) {
        parts.push_back(fmt::format("{} of {} mm", count_by_kind(spots, findings), range_text(spots, findings, mean)));
    }
    if (!lines.empty()) {
        parts.push_back(fmt::format("{} {} mm long and {} mm wide", count_by_kind(lines, findings),
                                    range_text(lines, findings, length), range_text(lines, findings, width)));
    }
    return join_words(parts);
}

std::string cut_short(std::vector<std::string> items) {
    if (items.size() > most_listed) {
        const std::size_t more = items.size() - (most_listed - 1);
        items.resize(most_listed - 1);
        items.push_back(fmt::format("{} more", more));
    }
    return join_words(items);
}

/// "columns 3, 9 and 64 to 127".
std::string lines_text(std::string_view noun, const std::vector<int>& unordered) {
    const std::set<int> numbers(unordered.begin(), unordered.end());
    std::vector<std::string> runs;
    for (auto first = numbers.begin(); first != numbers.end();) {
        auto last = first;
        while (std::next(last) != numbers.end() && *std::next(last) - 1 == *last) {
            ++last;
        }
        const bool is_run = std::distance(first, last) > 1;
        runs.push_back(is_run ? fmt::format("{} to {}", *first, *last) : std::to_string(*first));
        first = std::next(is_run ? last : first);
    }
    return fmt::format("{}{} {}", noun, numbers.size() == 1 ? "" : "s", cut_short(runs));
}

/// "in column 37", "at column 3, row 9 (the dot stays on)".
std::string whereabouts(const Finding& fault) {
    std::string text;
    if (!fault.columns.empty() && !fault.rows.empty()) {
        text = fmt::format("at {}, {}", lines_text("column", fault.columns), lines_text("row", fault.rows));
    } else if (!fault.columns.empty() || !fault.rows.empty()) {
        text = "in " + (fault.rows.empty() ? lines_text("column", fault.columns) : lines_text("row", fault.rows));
    } else if (fault.zone) {
        text = fault.length_mm > 0 ? fmt::format("of {:.2f} x {:.2f} mm", fault.length_mm, fault.width_mm) : "";
    } else if (fault.length_mm > 0) {
        text = fmt::format("of {:.2f} x {:.2f} mm at x {:.1f}, y {:.1f} mm", fault.length_mm, fault.width_mm,
                           fault.x_mm, fault.y_mm);
    }
    return fault.note.empty() ? text : trim(fmt::format("{} ({})", text, fault.note));
}

std::string faults_text(const Rule& rule, const Indices& which, const std::vector<Finding>& findings) {
    std::vector<std::string> places;
    for (const std::size_t index : which) {
        if (std::string place = whereabouts(findings[index]); !place.empty()) {
            places.push_back(std::move(place));
        }
    }
    const DefectKind kind = defect_kind_named(rule.check).value_or(findings[which.front()].kind);
    return trim(fmt::format("{} {}", label_of(kind), cut_short(places)));
}

/// " (barely visible)": why some of them may be nothing.
std::string doubts_text(const Indices& which, const std::vector<Finding>& findings) {
    std::vector<std::string> notes;
    for (const std::size_t index : which) {
        const Finding& finding = findings[index];
        if (finding.may_be_nothing() && !finding.note.empty() && std::ranges::count(notes, finding.note) == 0) {
            notes.push_back(finding.note);
        }
    }
    return notes.empty() ? "" : " (" + cut_short(notes) + ")";
}

/// The findings, and how they lie when the rule is about that.
std::string offenders_text(const Rule& rule, const Breach& breach, const std::vector<Finding>& findings) {
    std::string text = defects_text(breach.worst, findings);
    const std::string extent = format_number(rule.quota.extent_mm, 2);
    if (rule.kind == Rule::Kind::spacing) {
        const Finding& a = findings[breach.worst.front()];
        const Finding& b = findings[breach.worst.back()];
        text += fmt::format(", {} mm apart", format_number(std::hypot(a.x_mm - b.x_mm, a.y_mm - b.y_mm), 2));
    } else if (rule.quota.scope == Quota::Scope::dot) {
        text += " on one dot";
    } else if (rule.quota.scope == Quota::Scope::square) {
        text += fmt::format(" in one {0} x {0} mm square", extent);
    } else if (rule.quota.scope == Quota::Scope::circle) {
        text += fmt::format(" in one {} mm circle", extent);
    }
    const std::size_t others = breach.findings.size() - breach.worst.size();
    if (others > 0) {
        text += fmt::format(", and {} more that lie too close", others);
    }
    return text + doubts_text(breach.findings, findings);
}

std::string demand_text(const Rule& rule) {
    switch (rule.kind) {
        case Rule::Kind::spacing:
            return fmt::format("{} asks for more than {} mm", rule.title, format_number(rule.quota.extent_mm));
        case Rule::Kind::uncovered:
            return fmt::format("{} covers the size, {}", rule.title,
                               rule.asks ? "so a person must judge it" : "which rejects it");
        case Rule::Kind::fault:
            return rule.statement;
        case Rule::Kind::quota:
            break;
    }
    return rule.asks ? rule.title + " leaves it to a person, with the limit sample"
                     : fmt::format("{} allows {}", rule.title, describe(rule.quota));
}

}  // namespace

std::string word_breach(const Rule& rule, const Breach& breach, const std::vector<Finding>& findings) {
    if (rule.kind == Rule::Kind::fault) {
        return capitalised(faults_text(rule, breach.findings, findings)) + (rule.asks ? "; " + demand_text(rule) : "");
    }
    return fmt::format("{}; {}", offenders_text(rule, breach, findings), demand_text(rule));
}

std::string word_doubt(const Rule& rule, const Breach& breach, const std::vector<Finding>& findings) {
    if (rule.kind == Rule::Kind::fault) {
        return "Possibly " + faults_text(rule, breach.findings, findings) + "; the frames cannot tell";
    }
    const bool unsure =
        std::ranges::any_of(breach.findings, [&](std::size_t i) { return findings[i].may_be_nothing(); });
    return fmt::format("{} {}; at worst, {}",
                       unsure ? "Possibly" : "Too near a limit to tell:", offenders_text(rule, breach, findings),
                       demand_text(rule));
}

std::string word_unplaced(const Rule& rule, const Breach& breach, const std::vector<Finding>& findings) {
    return fmt::format("Measure how {} lie; {}", defects_text(breach.findings, findings), demand_text(rule));
}

std::string word_joint_breach(const std::vector<Rule>& rules, const JointBreach& breach,
                              const std::vector<Finding>& findings) {
    std::vector<std::string> demands;
    for (const std::size_t rule : breach.rules) {
        demands.push_back(demand_text(rules[rule]));
    }
    return fmt::format("{}, too many wherever the uncertainty puts them; {}", defects_text(breach.findings, findings),
                       join_words(demands));
}

}  // namespace specs
