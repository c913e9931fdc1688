#pragma once

#include <map>
#include <string>
#include <vector>

#include "specs/judging/sorter.hpp"

namespace specs {

/// One thing that a part's criteria demand of a set of findings: a row's quota, a total, a spacing, a cluster rule, or
/// that a display fault be absent. Adding a finding to the set never mends a breach, which judging relies on.
struct Rule {
    enum class Kind { quota, spacing, uncovered, fault };

    Kind kind = Kind::quota;
    Quota quota{.most = 0};  ///< of a spacing, only its extent
    bool asks = false;       ///< a breach is for a person to decide
    Severity severity = Severity::minor;
    std::string check;  ///< as in Reason
    Text title;         ///< "Point defect row 3"
    Text statement;     ///< as in Reason::rule

    bool depends_on_position() const { return kind == Kind::spacing || quota.scope != Quota::Scope::module; }
};

/// Indices of rules, in order.
using RuleSet = std::vector<std::size_t>;

struct Breach {
    std::vector<std::size_t> findings;  ///< all that offend; empty when the rule holds
    std::vector<std::size_t> worst;     ///< the largest crowd or the closest pair among them
};

/// All the rules of a part, and which of them a defect falls under. The part must outlive it.
class RuleBook {
public:
    explicit RuleBook(const Part& part);

    const Sorter& sorter() const { return sorter_; }
    const std::vector<Rule>& rules() const { return rules_; }
    RuleSet rules_at(const std::vector<Place>& places, Zone zone) const;
    std::size_t rule_against(DefectKind fault) const { return faults_.at(fault); }

    /// Whether the row sets any limit in that zone.
    bool limits(Place place, Zone zone) const;

    /// "Point defect row 3 (d <= 0.20: allow 3)".
    Text statement_of(Place place) const;

    Breach breach_of(std::size_t rule, const std::vector<std::size_t>& members,
                     const std::vector<Finding>& findings) const;

private:
    std::vector<Place> places_in(std::size_t table) const;
    bool is_counted(Place place, Zone zone) const;
    void add(Rule rule, const std::vector<Place>& places, bool counted_only);
    void add_rules_of(std::size_t table);
    void add_rules_of(const GroupRule& group);

    const Part& part_;
    Sorter sorter_;
    std::vector<Rule> rules_;
    std::map<std::pair<Place, Zone>, RuleSet> at_;
    std::map<DefectKind, std::size_t> faults_;
};

}  // namespace specs
