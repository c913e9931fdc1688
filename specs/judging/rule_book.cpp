#include "specs/judging/rule_book.hpp"

#include <algorithm>
#include <cmath>

#include "specs/judging/crowding.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

Rule spacing_rule(const Part& part, const std::string& name, Severity severity, double spacing_mm) {
    return {.kind = Rule::Kind::spacing,
            .quota = {.extent_mm = spacing_mm},
            .severity = severity,
            .check = name,
            .title = part.worded(name),
            .statement = tr("{} (more than {} mm apart)", part.worded(name), format_number(spacing_mm))};
}

void sort_unique(std::vector<std::size_t>& indices) {
    std::ranges::sort(indices);
    indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
}

}  // namespace

RuleBook::RuleBook(const Part& part) : part_(part), sorter_(part) {
    for (const DefectKind kind : all_defect_kinds()) {
        if (const std::optional<FixedRule> fixed = fixed_rule_for(kind)) {
            faults_[kind] = rules_.size();
            rules_.push_back({.kind = Rule::Kind::fault,
                              .asks = fixed->effect == Verdict::review,
                              .severity = fixed->severity,
                              .check = std::string(name_of(kind)),
                              .statement = fixed->statement});
        }
    }
    for (std::size_t table = 0; table < part.tables.size(); ++table) {
        add_rules_of(table);
    }
    for (const GroupRule& group : part.group_rules) {
        add_rules_of(group);
    }
}

std::vector<Place> RuleBook::places_in(std::size_t table) const {
    std::vector<Place> places;
    for (std::size_t row = 0; row <= part_.tables[table].rows.size(); ++row) {
        places.push_back({table, row});
    }
    return places;
}

bool RuleBook::limits(Place place, Zone zone) const {
    const Allowance& allowance = sorter_.allowance_at(place);
    return allowance.review || std::ranges::any_of(allowance.quotas, [&](const Quota& quota) {
               return quota.most && quota.applies(zone, part_.display.polarity);
           });
}

/// A row that only limits density stays out of totals and spacings, which would leave it no meaning.
bool RuleBook::is_counted(Place place, Zone zone) const {
    const Allowance& allowance = sorter_.allowance_at(place);
    return allowance.review || std::ranges::any_of(allowance.quotas, [&](const Quota& quota) {
               return quota.most && quota.applies(zone, part_.display.polarity) &&
                      (quota.scope == Quota::Scope::module || quota.scope == Quota::Scope::dot);
           });
}

void RuleBook::add(Rule rule, const std::vector<Place>& places, bool counted_only) {
    for (const Place place : places) {
        for (const Zone zone : {Zone::a, Zone::b}) {
            if (rule.quota.applies(zone, part_.display.polarity) && (!counted_only || is_counted(place, zone))) {
                at_[{place, zone}].push_back(rules_.size());
            }
        }
    }
    rules_.push_back(std::move(rule));
}

void RuleBook::add_rules_of(std::size_t table) {
    const Table& spec = part_.tables[table];
    const std::vector<Place> places = places_in(table);
    for (const Place place : places) {
        const Allowance& allowance = sorter_.allowance_at(place);
        Rule rule{.kind = sorter_.is_uncovered(place) ? Rule::Kind::uncovered : Rule::Kind::quota,
                  .asks = allowance.review,
                  .severity = spec.severity,
                  .check = spec.name,
                  .title = sorter_.title_of(place),
                  .statement = statement_of(place)};
        if (allowance.review) {
            add(rule, {place}, false);
        }
        for (const Quota& quota : allowance.quotas) {
            if (quota.most) {
                rule.quota = quota;
                add(rule, {place}, false);
            }
        }
    }
    if (spec.total) {
        add({.quota = {.most = spec.total},
             .severity = spec.severity,
             .check = spec.name,
             .title = tr("the total of {}", part_.worded(spec.name)),
             .statement = tr("{} (at most {} counted in all)", part_.worded(spec.name), *spec.total)},
            places, true);
    }
    if (spec.spacing_mm) {
        add(spacing_rule(part_, spec.name, spec.severity, *spec.spacing_mm), places, true);
    }
}

void RuleBook::add_rules_of(const GroupRule& group) {
    for (const std::string& name : group.tables) {
        if (part_.table_named(name) == nullptr) {
            throw Error(tr("{}: There is no table {}.", group.name, in_quotes(name)));
        }
    }
    std::vector<Place> places;
    for (std::size_t table = 0; table < part_.tables.size(); ++table) {
        const auto is_this = [&](const std::string& name) { return same_name(name, part_.tables[table].name); };
        if (group.tables.empty() || std::ranges::any_of(group.tables, is_this)) {
            std::ranges::copy(places_in(table), std::back_inserter(places));
        }
    }
    for (const Quota& quota : group.allow.empty() ? std::vector<Quota>() : parse_allowance(group.allow).quotas) {
        if (quota.most) {
            add({.quota = quota,
                 .severity = group.severity,
                 .check = group.name,
                 .title = part_.worded(group.name),
                 .statement = tr("{} (allow {})", part_.worded(group.name), worded_allowance(group.allow))},
                places, !group.include_disregarded);
        }
    }
    if (group.spacing_mm) {
        add(spacing_rule(part_, group.name, group.severity, *group.spacing_mm), places, !group.include_disregarded);
    }
}

RuleSet RuleBook::rules_at(const std::vector<Place>& places, Zone zone) const {
    RuleSet all;
    for (const Place place : places) {
        if (const auto found = at_.find({place, zone}); found != at_.end()) {
            all.insert(all.end(), found->second.begin(), found->second.end());
        }
    }
    sort_unique(all);
    return all;
}

Text RuleBook::statement_of(Place place) const {
    const Table& table = part_.tables[place.table];
    if (sorter_.is_uncovered(place)) {
        return tr("{} (no row covers the size: {})", part_.worded(table.name), label_of(table.uncovered));
    }
    return tr("{} ({})", sorter_.title_of(place), describe(part_, table.rows[place.row]));
}

Breach RuleBook::breach_of(std::size_t rule, const std::vector<std::size_t>& members,
                           const std::vector<Finding>& findings) const {
    const Quota& quota = rules_[rule].quota;
    const auto most = static_cast<std::size_t>(quota.most.value_or(0));
    if (!rules_[rule].depends_on_position()) {
        return members.size() > most ? Breach{members, members} : Breach();
    }
    std::vector<PointMm> points;
    for (const std::size_t member : members) {
        points.push_back({findings[member].x_mm, findings[member].y_mm});
    }
    const bool spacing = rules_[rule].kind == Rule::Kind::spacing;
    const std::vector<Crowd> crowds = spacing                            ? close_pairs(points, quota.extent_mm)
                                      : quota.scope == Quota::Scope::dot ? crowds_on_dots(points, part_.geometry, most)
                                      : quota.scope == Quota::Scope::square
                                          ? crowds_in_squares(points, quota.extent_mm, most)
                                          : crowds_in_circles(points, quota.extent_mm, most);
    if (crowds.empty()) {
        return {};
    }
    Breach breach;
    for (const Crowd& crowd : crowds) {
        std::ranges::transform(crowd, std::back_inserter(breach.findings), [&](std::size_t i) { return members[i]; });
    }
    sort_unique(breach.findings);
    const auto badness = [&](const Crowd& crowd) {
        const PointMm first = points[crowd.front()];
        const PointMm last = points[crowd.back()];
        return spacing ? -std::hypot(first.x - last.x, first.y - last.y) : static_cast<double>(crowd.size());
    };
    for (const std::size_t i : *std::ranges::max_element(crowds, {}, badness)) {
        breach.worst.push_back(members[i]);
    }
    return breach;
}

}  // namespace specs
