#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "specs/checking/checker.hpp"
#include "specs/checking/keys.hpp"
#include "specs/criteria/condition.hpp"
#include "specs/criteria/constants.hpp"
#include "specs/criteria/coverage.hpp"
#include "specs/judging/sorter.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

constexpr std::size_t max_tables = 20;
constexpr std::size_t max_items = 60;  // of group rules, operator checks and reliability tests
constexpr std::size_t max_sizes = 12;
constexpr std::size_t max_symbol_letters = 8;
constexpr std::size_t max_name_bytes = 120;

bool require_at_most(std::size_t count, std::size_t most, const std::string& key, Checker& checker) {
    return checker.require(count <= most, key, tr("There are {}, and the limit is {}.", count, most));
}

void check_limits(const Part& part, Checker& checker) {
    std::set<Quantity> seen;
    for (const Limit& limit : part.limits) {
        const std::string key = fmt::format("limits.{}", name_of(limit.quantity));
        const auto is_sound = [](std::optional<double> value) { return !value || (*value >= 0 && *value <= 1e6); };
        const double min = limit.min.value_or(0);
        const double max = limit.max.value_or(HUGE_VAL);
        checker.require(seen.insert(limit.quantity).second, key, tr("It is given twice.")) &&
            checker.require(limit.judges() || limit.typical, key, tr("It needs a min, a typical value or a max.")) &&
            checker.require(is_sound(limit.min) && is_sound(limit.typical) && is_sound(limit.max), key,
                            tr("Its numbers must be from 0 to 1000000.")) &&
            checker.require(min <= max, key + ".min", tr("The min is above the max.")) &&
            checker.require(limit.typical.value_or(min) >= min && limit.typical.value_or(min) <= max, key + ".typical",
                            tr("The typical value is outside the limits."));
        checker.require(!limit.required || limit.judges(), key + ".required",
                        tr("Only a limit with a min or a max can be required."));
        if (!part.display.backlit && is_of_backlight(limit.quantity)) {
            checker.warn(key, tr("The part has no backlight."));
        }
        if (scale_of(limit.quantity) == Scale::share && std::max(min, limit.max.value_or(0)) > 2) {
            checker.warn(key, tr("This is a share, not a percentage: 15 % is 0.15."));
        }
    }
}

void check_spacing(std::optional<double> spacing_mm, const std::string& key, Checker& checker) {
    checker.require(!spacing_mm || (*spacing_mm > 0 && *spacing_mm <= 1000), key + ".spacing",
                    tr("It must be more than 0 and at most 1000 mm."));
}

bool require_table(const Part& part, const std::string& name, const std::string& key, Checker& checker) {
    std::vector<Text> names;
    for (const Table& table : part.tables) {
        names.emplace_back(in_quotes(table.name));
    }
    return checker.require(part.table_named(name) != nullptr, key,
                           tr("There is no table {}. The tables are {}.", in_quotes(name), list_and(names)));
}

bool check_row(const Part& part, const Row& row, const std::string& key, Checker& checker) {
    const bool when = checker.require_text(row.when, key + ".when", false) &&
                      checker.attempt(key + ".when", [&] { parse_size_region(row.when, part.geometry.dot.width); });
    if (row.judge_as.empty()) {
        return checker.require_text(row.allow, key + ".allow", false) &&
               checker.attempt(key + ".allow", [&] { parse_row_allowance(row.allow); }) && when;
    }
    return checker.require(row.allow.empty(), key + ".allow", tr("A row has either allow or judge_as.")) &&
           require_table(part, row.judge_as, key + ".judge_as", checker) && when;
}

void check_item(const Part& part, const Table& table, const std::string& key, Checker& checker) {
    const std::size_t index = &table - part.tables.data();
    const auto leads_here = [&](std::size_t from) {
        return std::ranges::count(tables_reached_from(part, from), index) > 0;
    };
    bool is_target = false;
    for (std::size_t from = 0; from < part.tables.size() && table.defects.empty(); ++from) {
        is_target = is_target || leads_here(from);
    }
    checker.require(!table.defects.empty() || is_target, key + ".defects",
                    tr("It needs the kinds of defect that it judges."));
    checker.require(std::ranges::all_of(table.defects, is_measured), key + ".defects",
                    tr("No table can allow a display fault, mura or an unexplained mark."));
    checker.require(std::set(table.defects.begin(), table.defects.end()).size() == table.defects.size(),
                    key + ".defects", tr("It names a kind twice."));
    checker.require(!table.total || (*table.total >= 0 && *table.total <= max_count), key + ".total",
                    tr("It must be from 0 to {}.", max_count));
    check_spacing(table.spacing_mm, key, checker);
    if (!checker.require(!table.rows.empty(), key + ".rows", tr("A table needs at least one row.")) ||
        !require_at_most(table.rows.size(), max_rows, key + ".rows", checker)) {
        return;
    }
    bool sound = checker.require(!leads_here(index), key + ".rows", tr("Its judge_as rows lead back to itself."));
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        sound &= check_row(part, table.rows[row], key_at(key + ".rows", row), checker);
    }
    if (sound) {
        for (const CoverageNote& note : coverage_notes(part, table)) {
            checker.warn(key_at(key + ".rows", note.row) + ".when",
                         tr("{}: {}", part.worded(table.name), note.message));
        }
    }
}

void check_item(const Part&, const DotTable& table, const std::string& key, Checker& checker) {
    checker.require(table.total || (table.singles && table.pairs && table.groups), key + ".total",
                    tr("It needs a total, or a count each for single dots, pairs and groups."));
    check_spacing(table.spacing_mm, key, checker);
}

void check_item(const Part& part, const GroupRule& rule, const std::string& key, Checker& checker) {
    require_at_most(rule.tables.size(), max_tables, key + ".tables", checker);
    for (const std::string& name : rule.tables) {
        require_table(part, name, key + ".tables", checker);
    }
    check_spacing(rule.spacing_mm, key, checker);
    if (checker.require(!rule.allow.empty() || rule.spacing_mm, key + ".allow", tr("It needs a count or a spacing.")) &&
        !rule.allow.empty() && checker.require_text(rule.allow, key + ".allow", false)) {
        checker.attempt(key + ".allow", [&] {
            checker.require(!parse_allowance(rule.allow).review, key + ".allow", tr("Only a row can ask for review."));
        });
    }
}

void check_constant(const Part& part, const CheckSize& size, const std::string& key, Checker& checker) {
    if (!size.from.empty() &&
        checker.require(std::ranges::count(constant_names(), size.from) > 0, key + ".from",
                        tr("It must be {}.", list_or(verbatim(constant_names())))) &&
        checker.require(size.unit == "mm", key + ".unit", tr("The part's own sizes are in mm.")) &&
        !constant_for(part, size)) {
        checker.warn(key + ".from", tr("The geometry does not give the {}, so the operator is asked for it.",
                                       part.worded(size.label)));
    }
}

void check_item(const Part& part, const OperatorCheck& check, const std::string& key, Checker& checker) {
    checker.require_text(check.instruction, key + ".instruction", true);
    checker.require_text(check.criterion, key + ".criterion", true);
    if (check.drawing == CheckDrawing::viewing_direction && part.display.viewing_direction.empty()) {
        checker.warn(key + ".drawing", tr("The part gives no viewing direction to draw."));
    }
    if (!require_at_most(check.sizes.size(), max_sizes, key + ".sizes", checker) ||
        !require_at_most(check.rows.size(), max_rows, key + ".rows", checker)) {
        return;
    }
    std::set<std::string> taken{"and", "or", "any", "mm", "um", "deg"};
    for (std::size_t i = 0; i < check.sizes.size(); ++i) {
        const std::string size_key = key_at(key + ".sizes", i);
        const std::string symbol = lower_case(check.sizes[i].symbol);
        const bool is_word = !symbol.empty() && symbol.size() <= max_symbol_letters &&
                             std::ranges::all_of(symbol, [](char c) { return c >= 'a' && c <= 'z'; });
        checker.require(is_word && taken.insert(symbol).second, size_key + ".symbol",
                        tr("It must be a letter or a few, such as X, that no other size of the check has."));
        checker.require_text(check.sizes[i].label, size_key + ".label", false);
        checker.require_text(check.sizes[i].unit, size_key + ".unit", true);
        check_constant(part, check.sizes[i], size_key, checker);
    }
    checker.require(check.sizes.empty() || !sizes_to_measure(part, check).empty(), key + ".sizes",
                    tr("It needs a size that the operator measures."));
    checker.require(check.sizes.empty() == check.rows.empty(), key + (check.rows.empty() ? ".rows" : ".sizes"),
                    tr("A check has both sizes and rows that judge them, or neither."));
    for (std::size_t i = 0; i < check.rows.size() && !check.sizes.empty(); ++i) {
        const Row& row = check.rows[i];
        const std::string row_key = key_at(key + ".rows", i);
        checker.require_text(row.when, row_key + ".when", false) &&
            checker.attempt(row_key + ".when", [&] { parse_condition(row.when, symbols_of(check)); });
        checker.require(row.judge_as.empty(), row_key + ".judge_as",
                        tr("An operator check cannot hand a flaw to a table.")) &&
            checker.require_text(row.allow, row_key + ".allow", false) &&
            checker.attempt(row_key + ".allow", [&] { parse_check_allowance(row.allow); });
    }
}

void check_item(const Part&, const ReliabilityTest& test, const std::string& key, Checker& checker) {
    checker.require_text(test.condition, key + ".condition", false);
}

template <typename Item>
void check_items(const Part& part, const std::vector<Item>& items, const std::string& list, std::size_t most,
                 Checker& checker) {
    if (!require_at_most(items.size(), most, list, checker)) {
        return;
    }
    std::set<std::string> names;
    for (std::size_t i = 0; i < items.size(); ++i) {
        const std::string key = key_at(list, i);
        checker.require_text(items[i].name, key + ".name", false) &&
            checker.require(items[i].name.size() <= max_name_bytes, key + ".name",
                            tr("It is longer than {} bytes.", max_name_bytes)) &&
            checker.require(names.insert(lower_case(plain_text(items[i].name))).second, key + ".name",
                            tr("An earlier one has the same name."));
        check_item(part, items[i], key, checker);
    }
}

void warn_of_unjudged_kinds(const Part& part, Checker& checker) {
    std::vector<Text> kinds;
    for (const DefectKind kind : all_defect_kinds()) {
        const auto names_it = [&](const Table& table) { return std::ranges::count(table.defects, kind) > 0; };
        if (is_measured(kind) && std::ranges::none_of(part.tables, names_it)) {
            kinds.push_back(plural_label_of(kind));
        }
    }
    if (!kinds.empty()) {
        checker.warn("table", tr("No table judges {}: they are recorded, and pass at any size.", list_and(kinds)));
    }
}

}  // namespace

void check_criteria(const Part& part, Checker& checker) {
    check_limits(part, checker);
    check_items(part, part.tables, "table", max_tables, checker);
    check_items(part, part.dot_tables, "dot_table", max_tables, checker);
    check_items(part, part.group_rules, "group_rule", max_items, checker);
    check_items(part, part.checks, "check", max_items, checker);
    check_items(part, part.reliability_tests, "reliability_test", max_items, checker);
    warn_of_unjudged_kinds(part, checker);
}

}  // namespace specs
