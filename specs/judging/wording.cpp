#include "specs/judging/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "specs/support/number.hpp"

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
Text range_text(const Indices& which, const std::vector<Finding>& findings, Size size) {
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
    return from == to ? Text(from) : tr_in("range", "{} to {}", from, to);
}

Text count_by_kind(const Indices& which, const std::vector<Finding>& findings) {
    std::vector<Text> counts;
    for (const DefectKind kind : all_defect_kinds()) {
        const auto count = std::ranges::count(which, kind, [&](std::size_t index) { return findings[index].kind; });
        if (count > 0) {
            counts.push_back(
                tr_in("count of defects", "{} {}", count, count == 1 ? label_of(kind) : plural_label_of(kind)));
        }
    }
    const Finding& first = findings[which.front()];
    const bool has_other = which.size() == 1 && first.other_kind && !first.may_be_nothing();
    return has_other ? tr("{} (or {})", list_and(counts), label_of(*first.other_kind)) : list_and(counts);
}

/// "3 black spots of 0.15 to 0.20 mm", "1 line 2.10 mm long and 0.03 mm wide".
Text defects_text(const Indices& which, const std::vector<Finding>& findings) {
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
    std::vector<Text> parts;
    if (!spots.empty()) {
        parts.push_back(
            tr_in("defects", "{} of {} mm", count_by_kind(spots, findings), range_text(spots, findings, mean)));
    }
    if (!lines.empty()) {
        parts.push_back(tr("{} {} mm long and {} mm wide", count_by_kind(lines, findings),
                           range_text(lines, findings, length), range_text(lines, findings, width)));
    }
    return list_and(parts);
}

Text cut_short(std::vector<Text> items) {
    if (items.size() > most_listed) {
        const std::size_t more = items.size() - (most_listed - 1);
        items.resize(most_listed - 1);
        items.push_back(tr_in("end of a list", "{} more", more));
    }
    return list_and(items);
}

/// "columns 3, 9 and 64 to 127".
Text lines_text(const Phrase& one, const Phrase& several, const std::vector<int>& unordered) {
    const std::set<int> numbers(unordered.begin(), unordered.end());
    std::vector<Text> runs;
    for (auto first = numbers.begin(); first != numbers.end();) {
        auto last = first;
        while (std::next(last) != numbers.end() && *std::next(last) - 1 == *last) {
            ++last;
        }
        const bool is_run = std::distance(first, last) > 1;
        runs.push_back(is_run ? tr_in("range", "{} to {}", *first, *last) : Text(std::to_string(*first)));
        first = std::next(is_run ? last : first);
    }
    return (numbers.size() == 1 ? one : several).with(cut_short(runs));
}

/// "in column 37", "at column 3, row 9 (the dot stays on)".
Text whereabouts(const Finding& fault) {
    const auto columns = [&] {
        return lines_text(phrase_in("dots", "column {}"), phrase_in("dots", "columns {}"), fault.columns);
    };
    const auto rows = [&] { return lines_text(phrase_in("dots", "row {}"), phrase_in("dots", "rows {}"), fault.rows); };
    Text text;
    if (!fault.columns.empty() && !fault.rows.empty()) {
        text = tr_in("place of a fault", "at {}, {}", columns(), rows());
    } else if (!fault.columns.empty() || !fault.rows.empty()) {
        text = tr_in("place of a fault", "in {}", fault.rows.empty() ? columns() : rows());
    } else if (fault.length_mm > 0) {
        text = fault.zone ? tr("of {:.2f} x {:.2f} mm", fault.length_mm, fault.width_mm)
                          : tr("of {:.2f} x {:.2f} mm at x {:.1f}, y {:.1f} mm", fault.length_mm, fault.width_mm,
                               fault.x_mm, fault.y_mm);
    }
    if (fault.note.empty()) {
        return text;
    }
    return text.empty() ? tr_in("place of a fault", "({})", fault.note) : tr("{} ({})", text, fault.note);
}

Text faults_text(const Rule& rule, const Indices& which, const std::vector<Finding>& findings) {
    std::vector<Text> places;
    for (const std::size_t index : which) {
        if (Text place = whereabouts(findings[index]); !place.empty()) {
            places.push_back(std::move(place));
        }
    }
    const DefectKind kind = defect_kind_named(rule.check).value_or(findings[which.front()].kind);
    return places.empty() ? label_of(kind)
                          : tr_in("a fault and its places", "{} {}", label_of(kind), cut_short(places));
}

/// Why some of them may be nothing: "barely visible".
Text doubts_text(const Indices& which, const std::vector<Finding>& findings) {
    std::vector<Text> notes;
    for (const std::size_t index : which) {
        const Finding& finding = findings[index];
        if (finding.may_be_nothing() && !finding.note.empty() && std::ranges::count(notes, finding.note) == 0) {
            notes.push_back(finding.note);
        }
    }
    return cut_short(notes);
}

/// The findings, and how they lie when the rule is about that.
Text offenders_text(const Rule& rule, const Breach& breach, const std::vector<Finding>& findings) {
    Text text = defects_text(breach.worst, findings);
    const std::string extent = format_number(rule.quota.extent_mm, 2);
    if (rule.kind == Rule::Kind::spacing) {
        const Finding& a = findings[breach.worst.front()];
        const Finding& b = findings[breach.worst.back()];
        text = tr("{}, {} mm apart", text, format_number(std::hypot(a.x_mm - b.x_mm, a.y_mm - b.y_mm), 2));
    } else if (rule.quota.scope == Quota::Scope::dot) {
        text = tr("{} on one dot", text);
    } else if (rule.quota.scope == Quota::Scope::square) {
        text = tr("{0} in one {1} x {1} mm square", text, extent);
    } else if (rule.quota.scope == Quota::Scope::circle) {
        text = tr("{} in one {} mm circle", text, extent);
    }
    const std::size_t others = breach.findings.size() - breach.worst.size();
    if (others > 0) {
        text = tr("{}, and {} more that lie too close", text, others);
    }
    const Text doubts = doubts_text(breach.findings, findings);
    return doubts.empty() ? text : tr("{} ({})", text, doubts);
}

Text demand_text(const Rule& rule) {
    switch (rule.kind) {
        case Rule::Kind::spacing:
            return tr("{} asks for more than {} mm", rule.title, format_number(rule.quota.extent_mm));
        case Rule::Kind::uncovered:
            return rule.asks ? tr("no row of {} covers the size, so a person must judge it", rule.title)
                             : tr("no row of {} covers the size, which rejects it", rule.title);
        case Rule::Kind::fault:
            return rule.statement;
        case Rule::Kind::quota:
            break;
    }
    return rule.asks ? tr("{} leaves it to a person, with the limit sample", rule.title)
                     : tr("{} allows {}", rule.title, describe(rule.quota));
}

}  // namespace

Text word_breach(const Rule& rule, const Breach& breach, const std::vector<Finding>& findings) {
    if (rule.kind == Rule::Kind::fault) {
        const Text faults = capitalised(faults_text(rule, breach.findings, findings));
        return rule.asks ? tr("{}; {}", faults, demand_text(rule)) : faults;
    }
    return tr("{}; {}", offenders_text(rule, breach, findings), demand_text(rule));
}

Text word_doubt(const Rule& rule, const Breach& breach, const std::vector<Finding>& findings) {
    if (rule.kind == Rule::Kind::fault) {
        return tr("Possibly {}; the frames cannot tell", faults_text(rule, breach.findings, findings));
    }
    const bool unsure =
        std::ranges::any_of(breach.findings, [&](std::size_t i) { return findings[i].may_be_nothing(); });
    const Text offenders = offenders_text(rule, breach, findings);
    return unsure ? tr("Possibly {}; at worst, {}", offenders, demand_text(rule))
                  : tr("Too near a limit to tell: {}; at worst, {}", offenders, demand_text(rule));
}

Text word_unplaced(const Rule& rule, const Breach& breach, const std::vector<Finding>& findings) {
    return tr("Measure how {} lie; {}", defects_text(breach.findings, findings), demand_text(rule));
}

Text word_joint_breach(const std::vector<Rule>& rules, const JointBreach& breach,
                       const std::vector<Finding>& findings) {
    std::vector<Text> demands;
    for (const std::size_t rule : breach.rules) {
        demands.push_back(demand_text(rules[rule]));
    }
    return tr("{}, too many wherever the uncertainty puts them; {}", defects_text(breach.findings, findings),
              list_and(demands));
}

}  // namespace specs
