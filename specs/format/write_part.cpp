#include <fmt/core.h>

#include <algorithm>

#include "specs/checking/keys.hpp"
#include "specs/format/fields.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/values.hpp"
#include "specs/support/strings.hpp"

// Written by hand because toml++ orders keys by the alphabet, and a spec should read like its datasheet.
namespace specs {
namespace {

using Entries = std::vector<std::string>;

std::string toml_string(std::string_view text) {
    std::string out = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') {
            out += {'\\', c};
        } else if (static_cast<unsigned char>(c) < ' ' || c == '\x7F') {
            out += fmt::format("\\u{:04X}", static_cast<int>(c));
        } else {
            out += c;
        }
    }
    return out + "\"";
}

std::string toml_list(Entries words) {
    std::ranges::transform(words, words.begin(), toml_string);
    return "[" + join_words(words, "") + "]";
}

std::string inline_table(const Entries& entries) {
    return "{ " + join_words(entries, "") + " }";
}

std::string block(const std::string& heading, const Entries& entries) {
    std::string text = heading.empty() ? "" : "\n" + heading + "\n";
    for (const std::string& entry : entries) {
        text += entry + "\n";
    }
    return entries.empty() ? "" : text;
}

void add_text(Entries& entries, std::string_view key, std::string_view text) {
    if (!text.empty()) {
        entries.push_back(fmt::format("{} = {}", key, toml_string(text)));
    }
}

void add_flag(Entries& entries, std::string_view key, bool flag) {
    if (flag) {
        entries.push_back(fmt::format("{} = true", key));
    }
}

void add_number(Entries& entries, std::string_view key, std::optional<double> number) {
    if (number) {
        entries.push_back(fmt::format("{} = {}", key, *number));
    }
}

void add_allowance(Entries& entries, const std::string& allow) {
    const bool is_count = !allow.empty() && allow.size() < 7 &&
                          allow.find_first_not_of("0123456789") == std::string::npos &&
                          (allow == "0" || allow[0] != '0');
    if (is_count) {
        entries.push_back("allow = " + allow);
    } else {
        add_text(entries, "allow", allow);
    }
}

void add_lines(Entries& entries, std::string_view key, const std::vector<Entries>& lines) {
    std::string text;
    for (const Entries& line : lines) {
        text += "  " + inline_table(line) + ",\n";
    }
    if (!lines.empty()) {
        entries.push_back(fmt::format("{} = [\n{}]", key, text));
    }
}

void add_rows(Entries& entries, const std::vector<Row>& rows) {
    std::vector<Entries> lines;
    for (const Row& row : rows) {
        Entries& line = lines.emplace_back();
        add_text(line, "when", row.when);
        add_allowance(line, row.allow);
        add_text(line, "judge_as", row.judge_as);
        add_flag(line, "assumed", row.assumed);
    }
    add_lines(entries, "rows", lines);
}

std::string value_of(const Field& field, const std::string& text) {
    switch (field.form) {
        case Field::Form::text:
            return toml_string(text);
        case Field::Form::flag:
            return parse_flag(text) ? "true" : "false";
        case Field::Form::pair:
            return fmt::format("[{}, {}]", split_pair(text).first, split_pair(text).second);
        case Field::Form::words:
            return toml_list(split_list(text));
        case Field::Form::addresses:
            return "[" + text + "]";
        case Field::Form::number:
            break;
    }
    return text;
}

std::string fields_text(const Part& part) {
    std::string text;
    const std::vector<Field>& fields = all_fields();
    for (auto field = fields.begin(); field != fields.end();) {
        const std::string section = field->section();
        Entries entries;
        Entries assumed;
        for (; field != fields.end() && field->section() == section; ++field) {
            if (const std::string value = field->get(part); !value.empty() && value != field->unwritten) {
                entries.push_back(field->name() + " = " + value_of(*field, value));
            }
            if (part.assumed.contains(field->key)) {
                assumed.push_back(field->name());
            }
        }
        if (!assumed.empty()) {
            entries.push_back("assumed = " + toml_list(assumed));
        }
        text += block(section.empty() ? "" : "[" + section + "]", entries);
    }
    return text;
}

std::string limits_text(const Part& part) {
    Entries lines;
    for (const Limit& limit : part.limits) {
        Entries entries;
        add_number(entries, "min", limit.min);
        add_number(entries, "typical", limit.typical);
        add_number(entries, "max", limit.max);
        add_text(entries, "class", name_of(limit.severity));
        add_flag(entries, "required", limit.required);
        add_flag(entries, "assumed", limit.assumed);
        const std::string_view unit = unit_of(limit.quantity);
        lines.push_back(fmt::format("{} = {}{}{}", name_of(limit.quantity), inline_table(entries),
                                    unit.empty() ? "" : "  # ", unit));
    }
    return block("[limits]", lines);
}

void add_details(Entries& entries, const Table& table) {
    Entries defects;
    for (const DefectKind kind : table.defects) {
        defects.emplace_back(name_of(kind));
    }
    entries.push_back("defects = " + toml_list(defects));
    add_text(entries, "class", name_of(table.severity));
    add_number(entries, "total", table.total);
    add_number(entries, "spacing", table.spacing_mm);
    add_text(entries, "uncovered", name_of(table.uncovered));
    add_rows(entries, table.rows);
}

void add_details(Entries& entries, const DotTable& table) {
    add_text(entries, "dots", name_of(table.shade));
    add_text(entries, "class", name_of(table.severity));
    for (const DotCount& count : dot_counts) {
        add_number(entries, count.key, table.*count.most);
    }
    add_number(entries, "spacing", table.spacing_mm);
}

void add_details(Entries& entries, const GroupRule& rule) {
    if (!rule.tables.empty()) {
        entries.push_back("tables = " + toml_list(rule.tables));
    }
    add_text(entries, "class", name_of(rule.severity));
    add_flag(entries, "include_disregarded", rule.include_disregarded);
    add_allowance(entries, rule.allow);
    add_number(entries, "spacing", rule.spacing_mm);
}

void add_details(Entries& entries, const OperatorCheck& check) {
    add_text(entries, "class", name_of(check.severity));
    add_flag(entries, "first_article_only", check.first_article_only);
    add_text(entries, "instruction", check.instruction);
    add_text(entries, "criterion", check.criterion);
    add_text(entries, "drawing", check.drawing ? name_of(*check.drawing) : "");
    std::vector<Entries> sizes;
    for (const CheckSize& size : check.sizes) {
        sizes.push_back({"symbol = " + toml_string(size.symbol), "label = " + toml_string(size.label),
                         "unit = " + toml_string(size.unit)});
        add_text(sizes.back(), "from", size.from);
    }
    add_lines(entries, "sizes", sizes);
    add_rows(entries, check.rows);
}

void add_details(Entries& entries, const ReliabilityTest& test) {
    add_text(entries, "condition", test.condition);
}

template <typename Item>
std::string items_text(const std::string& key, const std::vector<Item>& items) {
    std::string text;
    for (const Item& item : items) {
        Entries entries;
        add_text(entries, "name", item.name);
        add_flag(entries, "assumed", item.assumed);
        add_details(entries, item);
        text += block("[[" + key + "]]", entries);
    }
    return text;
}

std::string translations_text(const Part& part) {
    std::string text;
    for (const auto& [language, translations] : part.translations) {
        Entries entries;
        for (const auto& [words, translation] : translations) {
            add_text(entries, toml_string(words), trim(translation));
        }
        text += block("[" + translations_key(language) + "]", entries);
    }
    return text;
}

bool needs_newest_format(const Part& part) {
    const auto has_guidance = [](const OperatorCheck& check) { return !check.criterion.empty() || check.drawing; };
    return !part.serial_pattern.empty() || std::ranges::any_of(part.checks, has_guidance) ||
           !translations_text(part).empty();
}

}  // namespace

std::string write_part(const Part& part) {
    return fmt::format("format = {}\n", needs_newest_format(part) ? spec_format : usual_spec_format) +
           fields_text(part) + limits_text(part) + items_text("table", part.tables) +
           items_text("dot_table", part.dot_tables) + items_text("group_rule", part.group_rules) +
           items_text("check", part.checks) + items_text("reliability_test", part.reliability_tests) +
           translations_text(part);
}

}  // namespace specs
