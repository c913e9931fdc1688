#include "specs/format/outline.hpp"

#include <fmt/core.h>

#include <set>

#include "specs/format/fields.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

using Phrases = std::vector<std::string>;

void add_spacing(Phrases& phrases, std::optional<double> spacing_mm) {
    if (spacing_mm) {
        phrases.push_back(fmt::format("more than {} mm apart", format_number(*spacing_mm)));
    }
}

void add_rows(std::vector<Statement>& all, const std::string& owner, const std::vector<Row>& rows) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
        all.push_back({fmt::format("{}, row {}", owner, i + 1), describe(rows[i]), rows[i].assumed});
    }
}

void add(std::vector<Statement>& all, const Limit& limit) {
    Phrases phrases{describe(limit)};
    if (limit.judges()) {
        if (limit.typical) {
            phrases.push_back(describe(Limit{.quantity = limit.quantity, .typical = limit.typical}));
        }
        phrases.emplace_back(name_of(limit.severity));
    }
    if (limit.required) {
        phrases.emplace_back("required");
    }
    all.push_back({capitalised(label_of(limit.quantity)), join_words(phrases, ""), limit.assumed});
}

void add(std::vector<Statement>& all, const Table& table) {
    Phrases kinds;
    for (const DefectKind kind : table.defects) {
        kinds.push_back(fmt::format("{}s", label_of(kind)));
    }
    Phrases phrases{kinds.empty() ? "defects from other tables" : join_words(kinds),
                    std::string(name_of(table.severity))};
    if (table.total) {
        phrases.push_back(fmt::format("at most {} counted", *table.total));
    }
    add_spacing(phrases, table.spacing_mm);
    phrases.push_back(fmt::format("{} other sizes", name_of(table.uncovered)));
    all.push_back({"Table " + table.name, join_words(phrases, ""), table.assumed});
    add_rows(all, "Table " + table.name, table.rows);
}

void add(std::vector<Statement>& all, const DotTable& table) {
    Phrases phrases{fmt::format("{} dots", table.shade == DotShade::either ? "dark and bright" : name_of(table.shade)),
                    std::string(name_of(table.severity))};
    for (const DotCount& count : dot_counts) {
        if (const std::optional<int> most = table.*count.most) {
            phrases.push_back(fmt::format("{}: {}", count.label, *most));
        }
    }
    add_spacing(phrases, table.spacing_mm);
    all.push_back({"Dot table " + table.name, join_words(phrases, ""), table.assumed});
}

void add(std::vector<Statement>& all, const GroupRule& rule) {
    Phrases phrases{fmt::format("{} defects of {}", rule.include_disregarded ? "all" : "counted",
                                rule.tables.empty() ? "every table" : join_words(rule.tables)),
                    std::string(name_of(rule.severity))};
    if (!rule.allow.empty()) {
        phrases.push_back("allow " + rule.allow);
    }
    add_spacing(phrases, rule.spacing_mm);
    all.push_back({"Rule " + rule.name, join_words(phrases, ""), rule.assumed});
}

void add(std::vector<Statement>& all, const OperatorCheck& check) {
    const std::string what = "Check " + check.name;
    const std::string scope =
        fmt::format("{}, {}", name_of(check.severity), check.first_article_only ? "first article" : "every unit");
    all.push_back({what, check.instruction.empty() ? scope : scope + ": " + check.instruction, check.assumed});
    Phrases sizes;
    for (const CheckSize& size : check.sizes) {
        const std::string source = size.from.empty() ? size.unit : "from " + size.from;
        sizes.push_back(fmt::format("{} {}{}", size.symbol, size.label, source.empty() ? "" : " (" + source + ")"));
    }
    if (!sizes.empty()) {
        all.push_back({what + ", sizes", join_words(sizes, "")});
    }
    add_rows(all, what, check.rows);
}

void add(std::vector<Statement>& all, const ReliabilityTest& test) {
    all.push_back({"Reliability test " + test.name, test.condition, test.assumed});
}

const Field* field_of_constant(const std::string& name) {
    const Field* own = field_at("geometry." + name);
    return own != nullptr ? own : field_at("geometry.outline_tolerance");
}

/// The Statement::what of each value that a reason rests on.
void add_grounds(std::set<std::string>& grounds, const Part& part, const Reason& reason) {
    const auto add_with_rows = [&](const std::string& kind, const std::string& name, std::size_t rows) {
        grounds.insert(kind + name);
        const auto names_row = [&](std::size_t row) {
            return reason.rule.find(fmt::format("{} row {} (", name, row)) != std::string::npos;
        };
        // A total, or a size that no row covers, rests on all the rows.
        const bool of_all_rows = !reason.rule.empty() && reason.rule.find(name + " row ") == std::string::npos;
        for (std::size_t row = 1; row <= rows; ++row) {
            if (of_all_rows || names_row(row)) {
                grounds.insert(fmt::format("{}{}, row {}", kind, name, row));
            }
        }
    };
    if (const Table* table = part.table_named(reason.check); table != nullptr && !reason.findings.empty()) {
        add_with_rows("Table ", table->name, table->rows.size());
    } else if (const OperatorCheck* check = part.check_named(reason.check)) {
        add_with_rows("Check ", check->name, check->rows.size());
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
        grounds.insert({"Rule " + reason.check, "Dot table " + reason.check});
    }
}

template <typename Wanted>
std::vector<std::string> assumed_lines(const Part& part, Wanted wanted) {
    std::vector<std::string> lines;
    for (const Statement& statement : outline(part)) {
        if (statement.assumed && wanted(statement.what)) {
            lines.push_back(statement.what + ": " + statement.value);
        }
    }
    return lines;
}

}  // namespace

std::vector<Statement> outline(const Part& part) {
    std::vector<Statement> all;
    for (const Field& field : all_fields()) {
        if (const std::string value = field.get(part); !value.empty() && applies(field, part)) {
            all.push_back({field.label, with_unit(value, field.unit), part.assumed.contains(field.key)});
        }
    }
    const auto add_each = [&](const auto& items) {
        for (const auto& item : items) {
            add(all, item);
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

std::vector<std::string> assumptions(const Part& part) {
    return assumed_lines(part, [](const std::string&) { return true; });
}

std::vector<std::string> assumptions_behind(const Part& part, const std::vector<Reason>& reasons, bool of_a_lot) {
    std::set<std::string> grounds;
    for (const Field& field : all_fields()) {
        if (of_a_lot && field.section() == "sampling") {
            grounds.insert(field.label);
        }
    }
    for (const Reason& reason : reasons) {
        add_grounds(grounds, part, reason);
    }
    return assumed_lines(part, [&](const std::string& what) { return grounds.contains(what); });
}

}  // namespace specs
