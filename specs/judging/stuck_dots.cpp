#include "specs/judging/stuck_dots.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "specs/criteria/allowance.hpp"
#include "specs/criteria/sizes.hpp"
#include "specs/support/number.hpp"

namespace specs {
namespace {

/// Each of them doubles the cases to try.
constexpr std::size_t most_doubtful_findings = 8;

/// Dots that touch.
struct Cluster {
    std::vector<Dot> dots;
    std::set<std::size_t> findings;

    /// Its place in dot_counts.
    std::size_t row() const { return std::min<std::size_t>(dots.size(), 3) - 1; }
};

struct DotBreach {
    Text what;    ///< "5 single dots"
    Text demand;  ///< "Dark dots allows 4"
    Text rule;
    std::set<std::size_t> findings;
};

bool counts_in(const DotTable& table, const Part& part, const Finding& finding) {
    const bool stays_on = finding.kind == DefectKind::short_circuit;
    const bool is_dark = stays_on == (part.display.polarity == Polarity::positive);
    const std::size_t dots = finding.columns.size() * finding.rows.size();
    const auto within = [](const std::vector<int>& lines, int count) {
        return std::ranges::all_of(lines, [&](int line) { return line < count; });
    };
    return (stays_on || finding.kind == DefectKind::open) && dots > 0 && dots <= most_dots_in_group &&
           within(finding.columns, part.geometry.columns) && within(finding.rows, part.geometry.rows) &&
           (!finding.other_kind || finding.may_be_nothing()) &&
           (table.shade == DotShade::either || is_dark == (table.shade == DotShade::dark));
}

/// Dots on either side of the gap between two characters do not touch.
bool share_a_cell(const Geometry& geometry, Dot one, Dot other) {
    const Cells cell = geometry.cells.value_or(Cells{geometry.columns, geometry.rows});
    return one.column / cell.columns == other.column / cell.columns && one.row / cell.rows == other.row / cell.rows;
}

std::vector<Cluster> clusters_of(const Geometry& geometry, const std::vector<Finding>& findings,
                                 const std::vector<std::size_t>& members) {
    std::map<Dot, std::vector<std::size_t>> left;
    for (const std::size_t member : members) {
        for (const int column : findings[member].columns) {
            for (const int row : findings[member].rows) {
                left[{column, row}].push_back(member);
            }
        }
    }
    std::vector<Cluster> clusters;
    while (!left.empty()) {
        Cluster& cluster = clusters.emplace_back();
        const auto take = [&](Dot dot) {
            if (const auto entry = left.extract(dot)) {
                cluster.dots.push_back(dot);
                cluster.findings.insert(entry.mapped().begin(), entry.mapped().end());
            }
        };
        take(left.begin()->first);
        for (std::size_t grown = 0; grown < cluster.dots.size();) {
            const Dot from = cluster.dots[grown++];
            for (int step = 0; step < 9; ++step) {
                if (const Dot next{from.column + step % 3 - 1, from.row + step / 3 - 1};
                    share_a_cell(geometry, from, next)) {
                    take(next);
                }
            }
        }
    }
    return clusters;
}

Text rule_of(const Part& part, const DotTable& table, const DotCount& count) {
    const std::optional<int> most = table.*count.most;
    return tr("{} ({}: allow {})", part.worded(table.name), count.label,
              most ? Text(std::to_string(*most)) : describe(Quota()));
}

/// `row` is the place in dot_counts.
Text count_text(std::size_t count, std::size_t row, DotShade shade) {
    const Text kind = shade == DotShade::either ? tr_in("shade", "stuck") : label_of(shade);
    switch (row) {
        case 0:
            return tr_n("{} single {} dot", "{} single {} dots", count, kind);
        case 1:
            return tr_n("{} pair of {} dots", "{} pairs of {} dots", count, kind);
        case 2:
            return tr_n("{} group of three or more {} dots", "{} groups of three or more {} dots", count, kind);
        default:
            return tr_n("{} {} dot in all", "{} {} dots in all", count, kind);
    }
}

std::optional<DotBreach> spacing_breach(const DotTable& table, const Part& part, const std::vector<Cluster>& clusters) {
    std::vector<PointMm> centres;
    std::vector<const Cluster*> owners;
    for (const Cluster& cluster : clusters) {
        for (const Dot dot : cluster.dots) {
            centres.push_back(part.geometry.centre_of(dot));
            owners.push_back(&cluster);
        }
    }
    DotBreach breach;
    double nearest_mm = HUGE_VAL;
    for (std::size_t one = 0; one < centres.size(); ++one) {
        for (std::size_t other = 0; other < one; ++other) {
            const double apart_mm = std::hypot(centres[one].x - centres[other].x, centres[one].y - centres[other].y);
            if (owners[one] != owners[other] && to_nanometres(apart_mm) <= to_nanometres(*table.spacing_mm)) {
                nearest_mm = std::min(nearest_mm, apart_mm);
                breach.findings.insert(owners[one]->findings.begin(), owners[one]->findings.end());
                breach.findings.insert(owners[other]->findings.begin(), owners[other]->findings.end());
            }
        }
    }
    breach.what = tr("stuck dots {} mm apart", format_number(nearest_mm, 2));
    breach.demand = tr("{} asks for more than {} mm", part.worded(table.name), format_number(*table.spacing_mm));
    breach.rule = tr("{} (more than {} mm apart)", part.worded(table.name), format_number(*table.spacing_mm));
    return breach.findings.empty() ? std::nullopt : std::optional(breach);
}

std::vector<DotBreach> breaches_of(const DotTable& table, const Part& part, const std::vector<Cluster>& clusters) {
    constexpr std::size_t total_row = dot_counts.size() - 1;
    std::vector<DotBreach> breaches;
    for (std::size_t row = 0; row < dot_counts.size(); ++row) {
        std::size_t count = 0;
        std::set<std::size_t> findings;
        for (const Cluster& cluster : clusters) {
            if (row == total_row || row == cluster.row()) {
                count += row == total_row ? cluster.dots.size() : 1;
                findings.insert(cluster.findings.begin(), cluster.findings.end());
            }
        }
        if (const std::optional<int> most = table.*dot_counts.at(row).most; most && std::cmp_greater(count, *most)) {
            breaches.push_back({count_text(count, row, table.shade),
                                tr("{} allows {}", part.worded(table.name), describe(Quota{.most = most})),
                                rule_of(part, table, dot_counts.at(row)), findings});
        }
    }
    // Once a count is broken, there may be thousands to hold against each other.
    if (const auto close =
            table.spacing_mm && breaches.empty() ? spacing_breach(table, part, clusters) : std::nullopt) {
        breaches.push_back(*close);
    }
    return breaches;
}

/// A dot that may be nothing can turn a single into a pair, so each choice of such dots is tried.
void weigh_dots(const DotTable& table, const Part& part, const std::vector<Finding>& findings,
                const std::vector<std::size_t>& members, std::vector<Reason>& reasons) {
    std::vector<std::size_t> sure;
    std::vector<std::size_t> doubtful;
    for (const std::size_t member : members) {
        (findings[member].may_be_nothing() ? doubtful : sure).push_back(member);
    }
    const bool too_many = doubtful.size() > most_doubtful_findings;
    std::vector<DotBreach> shown;
    bool always = !too_many;
    for (unsigned choice = 0; choice < (too_many ? 1U : 1U << doubtful.size()); ++choice) {
        std::vector<std::size_t> present = sure;
        for (std::size_t one = 0; one < doubtful.size(); ++one) {
            if (too_many || ((choice >> one) & 1U) != 0) {
                present.push_back(doubtful[one]);
            }
        }
        std::vector<DotBreach> breaches = breaches_of(table, part, clusters_of(part.geometry, findings, present));
        always = always && !breaches.empty();
        shown = shown.empty() ? std::move(breaches) : shown;
    }
    if (too_many && shown.empty()) {
        const Text name = part.worded(table.name);
        shown.push_back(
            {tr("too many dots to tell"), tr("{} may not allow them", name), name, {members.begin(), members.end()}});
    }
    for (const DotBreach& breach : shown) {
        reasons.push_back({always ? Verdict::fail : Verdict::review,
                           table.severity,
                           table.name,
                           always ? tr("{}; {}", capitalised(breach.what), breach.demand)
                                  : tr("Possibly {}; {}", breach.what, breach.demand),
                           breach.rule,
                           {breach.findings.begin(), breach.findings.end()}});
    }
}

/// The findings that some table counts, but for those that together make too large a patch.
std::vector<std::size_t> countable_dots(const Part& part, const std::vector<Finding>& findings) {
    std::vector<std::size_t> members;
    for (std::size_t index = 0; index < findings.size(); ++index) {
        if (std::ranges::any_of(part.dot_tables,
                                [&](const DotTable& table) { return counts_in(table, part, findings[index]); })) {
            members.push_back(index);
        }
    }
    for (const Cluster& cluster : clusters_of(part.geometry, findings, members)) {
        if (cluster.dots.size() > most_dots_in_group) {
            std::erase_if(members, [&](std::size_t member) { return cluster.findings.contains(member); });
        }
    }
    return members;
}

}  // namespace

DotJudgement judge_stuck_dots(const Part& part, const std::vector<Finding>& findings) {
    DotJudgement judgement;
    const std::vector<std::size_t> countable = countable_dots(part, findings);
    for (const DotTable& table : part.dot_tables) {
        std::vector<std::size_t> members = countable;
        std::erase_if(members, [&](std::size_t member) { return !counts_in(table, part, findings[member]); });
        for (const Cluster& cluster : clusters_of(part.geometry, findings, members)) {
            for (const std::size_t member : cluster.findings) {
                judgement.grades.try_emplace(member,
                                             Grade{Standing::counted, table.name, static_cast<int>(cluster.row()) + 1,
                                                   rule_of(part, table, dot_counts.at(cluster.row()))});
            }
        }
        weigh_dots(table, part, findings, members, judgement.reasons);
    }
    for (const Reason& reason : judgement.reasons) {
        for (const std::size_t member : reason.findings) {
            Standing& standing = judgement.grades.at(member).standing;
            standing = std::max(standing, reason.effect == Verdict::fail ? Standing::rejected : Standing::doubtful);
        }
    }
    return judgement;
}

}  // namespace specs
