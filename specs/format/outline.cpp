#include "specs/format/outline.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "specs/format/fields.hpp"
#include "specs/support/number.hpp"

namespace specs {
namespace {

using Phrases = std::vector<Text>;

// How Statement::what names each kind of item.
constexpr Phrase table_heading = phrase_in("outline", "Table {}");
constexpr Phrase dot_table_heading = phrase_in("outline", "Dot table {}");
constexpr Phrase rule_heading = phrase_in("outline", "Rule {}");
constexpr Phrase check_heading = phrase_in("outline", "Check {}");
constexpr Phrase row_heading = phrase_in("outline", "{}, row {}");

void add_spacing(Phrases& phrases, std::optional<double> spacing_mm) {
    if (spacing_mm) {
        phrases.push_back(tr("more than {} mm apart", format_number(*spacing_mm)));
    }
}

Text clauses_of(const Phrases& phrases) {
    return joined(phrases, tr_in("between clauses", ", "));
}

void add_rows(std::vector<Statement>& all, const Part& part, const Text& owner, const std::vector<Row>& rows) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
        all.push_back({row_heading.with(owner, i + 1), describe(part, rows[i]), rows[i].assumed});
    }
}

void add(std::vector<Statement>& all, const Part&, const Limit& limit) {
    Phrases phrases{describe(limit)};
    if (limit.judges()) {
        if (limit.typical) {
            phrases.push_back(describe(Limit{.quantity = limit.quantity, .typical = limit.typical}));
        }
        phrases.push_back(label_of(limit.severity));
    }
    if (limit.required) {
        phrases.push_back(tr_in("limit", "required"));
    }
    all.push_back({capitalised(label_of(limit.quantity)), clauses_of(phrases), limit.assumed});
}

void add(std::vector<Statement>& all, const Part& part, const Table& table) {
    Phrases kinds;
    std::ranges::transform(table.defects, std::back_inserter(kinds), plural_label_of);
    Phrases phrases{kinds.empty() ? tr("defects from other tables") : list_and(kinds), label_of(table.severity)};
    if (table.total) {
        phrases.push_back(tr("at most {} counted", *table.total));
    }
    add_spacing(phrases, table.spacing_mm);
    phrases.push_back(tr("{} other sizes", label_of(table.uncovered)));
    const Text what = table_heading.with(part.worded(table.name));
    all.push_back({what, clauses_of(phrases), table.assumed});
    add_rows(all, part, what, table.rows);
}

void add(std::vector<Statement>& all, const Part& part, const DotTable& table) {
    constexpr std::array shades{phrase("dark dots"), phrase("bright dots"), phrase("dark and bright dots")};
    Phrases phrases{shades.at(static_cast<std::size_t>(table.shade)), label_of(table.severity)};
    for (const DotCount& count : dot_counts) {
        if (const std::optional<int> most = table.*count.most) {
            phrases.push_back(tr("{}: {}", count.label, *most));
        }
    }
    add_spacing(phrases, table.spacing_mm);
    all.push_back({dot_table_heading.with(part.worded(table.name)), clauses_of(phrases), table.assumed});
}

void add(std::vector<Statement>& all, const Part& part, const GroupRule& rule) {
    Phrases names;
    for (const std::string& table : rule.tables) {
        names.push_back(worded_table(part, table));
    }
    const Text tables = names.empty() ? tr("every table") : list_and(names);
    Phrases phrases{rule.include_disregarded ? tr("all defects of {}", tables) : tr("counted defects of {}", tables),
                    label_of(rule.severity)};
    if (!rule.allow.empty()) {
        phrases.push_back(tr("allow {}", worded_allowance(rule.allow)));
    }
    add_spacing(phrases, rule.spacing_mm);
    all.push_back({rule_heading.with(part.worded(rule.name)), clauses_of(phrases), rule.assumed});
}

void add(std::vector<Statement>& all, const Part& part, const OperatorCheck& check) {
    const Text what = check_heading.with(part.worded(check.name));
    const Text scope = check.first_article_only ? tr("{}, first article", label_of(check.severity))
                                                : tr("{}, every unit", label_of(check.severity));
    all.push_back(
        {what, check.instruction.empty() ? scope : tr("{}: {}", scope, part.worded(check.instruction)), check.assumed});
    if (!check.criterion.empty()) {
        all.push_back({tr("{}, criterion", what), part.worded(check.criterion)});
    }
    if (check.drawing) {
        all.push_back({tr("{}, drawing", what), label_of(*check.drawing)});
    }
    Phrases sizes;
    for (const CheckSize& size : check.sizes) {
        const Text named = Text(size.symbol + " ") + part.worded(size.label);
        const Text source = size.from.empty() ? Text(size.unit) : tr_in("source of a size", "from {}", size.from);
        sizes.push_back(source.empty() ? named : tr("{} ({})", named, source));
    }
    if (!sizes.empty()) {
        all.push_back({tr("{}, sizes", what), clauses_of(sizes)});
    }
    add_rows(all, part, what, check.rows);
}

void add(std::vector<Statement>& all, const Part& part, const ReliabilityTest& test) {
    all.push_back({tr("Reliability test {}", part.worded(test.name)), part.worded(test.condition), test.assumed});
}

const Field* field_of_constant(const std::string& name) {
    const Field* own = field_at("geometry." + name);
    return own != nullptr ? own : field_at("geometry.outline_tolerance");
}

/// Whether a rule was made from that title. One that was recorded without its code has only its words to go by.
bool cites(const Text& rule, const Text& title) {
    if (rule.code() == nullptr) {
        return rule.english().find(title.english() + " (") != std::string::npos;
    }
    return rule == title ||
           std::ranges::any_of(rule.code()->values, [&](const Text& value) { return cites(value, title); });
}

/// The Statement::what of each value that a reason rests on.
void add_grounds(std::set<Text>& grounds, const Part& part, const Reason& reason) {
    const auto add_with_rows = [&](const Phrase& heading, const std::string& name, std::size_t rows) {
        const Text what = heading.with(name);
        grounds.insert(what);
        std::vector<std::size_t> cited;
        for (std::size_t row = 0; row < rows; ++row) {
            if (cites(reason.rule, row_title(name, row))) {
                cited.push_back(row);
            }
        }
        // A total, or a size that no row covers, rests on all the rows.
        const bool of_all_rows = !reason.rule.empty() && cited.empty();
        for (std::size_t row = 0; row < rows; ++row) {
            if (of_all_rows || std::ranges::count(cited, row) > 0) {
                grounds.insert(row_heading.with(what, row + 1));
            }
        }
    };
    if (const Table* table = part.table_named(reason.check); table != nullptr && !reason.findings.empty()) {
        add_with_rows(table_heading, table->name, table->rows.size());
    } else if (const OperatorCheck* check = part.check_named(reason.check)) {
        add_with_rows(check_heading, check->name, check->rows.size());
        for (const CheckSize& size : check->sizes) {
            if (const Field* field =
                    size.from.empty() || reason.rule == check->instruction ? nullptr : field_of_constant(size.from)) {
                grounds.insert(field->label);
            }
        }
    } else if (const auto quantity = quantity_named(reason.check)) {
        grounds.insert(capitalised(label_of(*quantity)));
    } else if (const auto kind = defect_kind_named(reason.check); kind == DefectKind::dim || kind == DefectKind::mura) {
        grounds.insert(field_at(kind == DefectKind::dim ? "visibility.dim" : "visibility.mura_steps")->label);
    } else {
        grounds.insert({rule_heading.with(reason.check), dot_table_heading.with(reason.check)});
    }
}

template <typename Wanted>
std::vector<Text> assumed_lines(const Part& part, Wanted wanted) {
    std::vector<Text> lines;
    for (const Statement& statement : outline(part)) {
        if (statement.assumed && wanted(statement.what)) {
            lines.push_back(tr("{}: {}", statement.what, statement.value));
        }
    }
    return lines;
}

}  // namespace

std::vector<Statement> outline(const Part& part) {
    std::vector<Statement> all;
    for (const Field& field : all_fields()) {
        if (const Text value = worded_value(field, part); !value.empty() && applies(field, part)) {
            all.push_back({field.label, value, part.assumed.contains(field.key)});
        }
    }
    const auto add_each = [&](const auto& items) {
        for (const auto& item : items) {
            add(all, part, item);
        }
    };
    add_each(part.limits);
    add_each(part.tables);
    add_each(part.dot_tables);
    add_each(part.group_rules);
    add_each(part.checks);
    add_each(part.reliability_tests);
    return all;
}

std::vector<Text> assumptions(const Part& part) {
    return assumed_lines(part, [](const Text&) { return true; });
}

std::vector<Text> assumptions_behind(const Part& part, const std::vector<Reason>& reasons, bool of_a_lot) {
    std::set<Text> grounds;
    for (const Field& field : all_fields()) {
        if (of_a_lot && field.section() == "sampling") {
            grounds.insert(field.label);
        }
    }
    for (const Reason& reason : reasons) {
        add_grounds(grounds, part, reason);
    }
    return assumed_lines(part, [&](const Text& what) { return grounds.contains(what); });
}

}  // namespace specs
