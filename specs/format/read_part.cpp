#include <fmt/core.h>

#include <algorithm>

#include "specs/checking/check_part.hpp"
#include "specs/checking/keys.hpp"
#include "specs/criteria/allowance.hpp"
#include "specs/format/embedded.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/toml_table.hpp"
#include "specs/format/values.hpp"
#include "specs/support/choice.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

using Form = Field::Form;
using TomlText = const std::string&;

TomlTable::Take into(std::string& text) {
    return [&text](TomlText typed) { text = typed; };
}

TomlTable::Take into(bool& flag) {
    return [&flag](TomlText typed) { flag = parse_flag(typed); };
}

TomlTable::Take into(Severity& severity) {
    return [&severity](TomlText typed) { severity = parse_severity(typed); };
}

TomlTable::Take into(std::optional<double>& number, std::string_view unit) {
    return [&number, unit](TomlText typed) { number = parse_number(typed, unit); };
}

TomlTable::Take into(std::optional<int>& count) {
    return [&count](TomlText typed) { count = static_cast<int>(parse_whole_number(typed, 0, max_count)); };
}

void read_rows(TomlTable& toml, std::vector<Row>& rows) {
    toml.each_table("rows", [&](TomlTable& entry) {
        Row& row = rows.emplace_back();
        entry.required("when", Form::text, into(row.when));
        entry.value("allow", Form::number, into(row.allow));
        entry.value("judge_as", Form::text, into(row.judge_as));
        entry.value("assumed", Form::flag, into(row.assumed));
    });
}

void read_item(TomlTable& toml, Table& table) {
    toml.each_word("defects", [&](TomlText typed) { table.defects.push_back(parse_defect_kind(typed)); });
    toml.required("class", Form::text, into(table.severity));
    toml.value("total", Form::number, into(table.total));
    toml.value("spacing", Form::number, into(table.spacing_mm, "mm"));
    toml.value("uncovered", Form::text, [&](TomlText typed) { table.uncovered = parse_uncovered(typed); });
    read_rows(toml, table.rows);
}

void read_item(TomlTable& toml, DotTable& table) {
    toml.required("dots", Form::text,
                  [&](TomlText typed) { table.shade = parse_choice(typed, tr("a kind of dot"), all_dot_shades()); });
    toml.required("class", Form::text, into(table.severity));
    for (const DotCount& count : dot_counts) {
        toml.value(std::string(count.key), Form::number, into(table.*count.most));
    }
    toml.value("spacing", Form::number, into(table.spacing_mm, "mm"));
}

void read_item(TomlTable& toml, GroupRule& rule) {
    toml.each_word("tables", [&](TomlText typed) { rule.tables.push_back(typed); });
    toml.required("class", Form::text, into(rule.severity));
    toml.value("include_disregarded", Form::flag, into(rule.include_disregarded));
    toml.value("allow", Form::number, into(rule.allow));
    toml.value("spacing", Form::number, into(rule.spacing_mm, "mm"));
}

void read_item(TomlTable& toml, OperatorCheck& check) {
    toml.value("instruction", Form::text, into(check.instruction));
    toml.value("criterion", Form::text, into(check.criterion));
    toml.value("drawing", Form::text, [&](TomlText typed) { check.drawing = parse_check_drawing(typed); });
    toml.required("class", Form::text, into(check.severity));
    toml.value("first_article_only", Form::flag, into(check.first_article_only));
    toml.each_table("sizes", [&](TomlTable& entry) {
        CheckSize& size = check.sizes.emplace_back();
        entry.required("symbol", Form::text, into(size.symbol));
        entry.required("label", Form::text, into(size.label));
        entry.value("unit", Form::text, into(size.unit));
        entry.value("from", Form::text, [&](TomlText typed) { size.from = lower_case(trim(typed)); });
    });
    read_rows(toml, check.rows);
}

void read_item(TomlTable& toml, ReliabilityTest& test) {
    toml.required("condition", Form::text, into(test.condition));
}

/// Reads a part's own file and then the shared files that it uses, which fill in only what it left out.
class PartReader {
public:
    PartReading read(std::string_view text, const std::string& file) {
        bool understood = false;
        TomlTable::read(text, file, log_, [&](TomlTable& top) {
            understood = read_format(top);
            if (understood) {
                read_contents(top);
                top.each_word("use", [&](TomlText name) { use(name, false); });
                top.each_word("use_assumed", [&](TomlText name) { use(name, true); });
            }
        });
        for (const Field& field : all_fields()) {
            if (understood && (field.required || is_half_of_packing(field)) && !given_.contains(field.key)) {
                log_.problems.push_back(located({true, field.key, tr("It is missing ({}).", field.label)}, file));
            }
            if (field.assumed_if_absent && !given_.contains(field.key)) {
                part_.assumed.insert(field.key);
            }
        }
        if (log_.problems.empty()) {
            std::ranges::sort(part_.limits, {}, &Limit::quantity);
            for (const Problem& problem : check_part(part_)) {
                log_.problems.push_back(located(problem, file));
            }
        }
        return {has_errors(log_.problems) ? std::nullopt : std::optional(std::move(part_)), std::move(log_.problems)};
    }

private:
    bool is_half_of_packing(const Field& field) const { return part_.packing && field.section() == "packing"; }

    static bool read_format(TomlTable& top) {
        std::int64_t format = 0;
        if (!top.value("format", Form::number,
                       [&](TomlText typed) { format = parse_whole_number(typed, 1, 1'000'000); })) {
            top.complain("format", tr("It is missing. A spec begins with format = {}.", usual_spec_format));
        } else if (format > spec_format) {
            top.complain("format", tr("The spec has format {}, and this release reads up to {}. Update lcdqc.", format,
                                      spec_format));
        }
        if (format < 1 || format > spec_format) {
            top.skip_the_rest();
            return false;
        }
        return true;
    }

    void use(TomlText name, bool assumed) {
        std::vector<std::string> names;
        for (const EmbeddedFile& shared : embedded_shared_files()) {
            names.emplace_back(shared.name);
            if (same_name(shared.name, name)) {
                borrowing_ = true;
                assuming_ = assumed;
                TomlTable::read(shared.text, fmt::format("shared/{}.toml", shared.name), log_,
                                [&](TomlTable& top) { read_contents(top); });
                return;
            }
        }
        throw Error(tr("There is no shared file {}. There are {}.", in_quotes(name), list_and(verbatim(names))));
    }

    void read_contents(TomlTable& top) {
        std::set<std::string> sections;
        for (const Field& field : all_fields()) {
            if (const std::string section = field.section(); sections.insert(section).second) {
                if (section.empty()) {
                    read_section(top, section);
                } else {
                    top.table(section, [&](TomlTable& toml) { read_section(toml, section); });
                }
            }
        }
        top.table("limits", [&](TomlTable& toml) { read_limits(toml); });
        read_items(top, "table", part_.tables);
        read_items(top, "dot_table", part_.dot_tables);
        read_items(top, "group_rule", part_.group_rules);
        read_items(top, "check", part_.checks);
        read_items(top, "reliability_test", part_.reliability_tests);
        top.table("translations", [&](TomlTable& toml) { read_translations(toml); });
    }

    void read_translations(TomlTable& toml) {
        std::set<Language> seen;
        const auto key_for = [&](TomlText name) {
            if (!seen.insert(parse_language(name)).second) {
                throw Error(tr("It is given twice."));
            }
            return translations_key(parse_language(name));
        };
        toml.each_inner_table(key_for, [&](TomlText name, TomlTable& entries) {
            const Language language = parse_language(name);
            entries.each_text([&](TomlText words) { return translation_key(language, words); },
                              [&](TomlText words, TomlText translation) {
                                  // A blank one is still to be translated.
                                  if (!trim(translation).empty()) {
                                      part_.translations[language].try_emplace(words, trim(translation));
                                  }
                              });
        });
    }

    void read_section(TomlTable& toml, const std::string& section) {
        std::set<std::string> taken;
        for (const Field& field : all_fields()) {
            if (field.section() != section) {
                continue;
            }
            const bool is_new = !given_.contains(field.key);
            const auto take = [&](TomlText typed) {
                if (is_new) {
                    field.set(part_, typed);
                }
            };
            if (toml.value(field.name(), field.form, take) && is_new) {
                given_.insert(field.key);
                taken.insert(field.key);
            }
        }
        if (section.empty()) {
            return;
        }
        bool all_assumed = false;
        if (toml.is_flag("assumed")) {
            toml.value("assumed", Form::flag, into(all_assumed));
        } else {
            toml.each_word("assumed", [&](TomlText name) {
                const std::string key = section + "." + lower_case(trim(name));
                if (field_at(key) == nullptr) {
                    throw Error(tr("[{}] has no key {}.", section, in_quotes(name)));
                }
                if (!borrowing_ || taken.contains(key)) {
                    part_.assumed.insert(key);
                }
            });
        }
        if (all_assumed || assuming_) {
            part_.assumed.merge(taken);
        }
    }

    void read_limits(TomlTable& toml) {
        for (const Quantity quantity : all_quantities()) {
            toml.table(std::string(name_of(quantity)), [&](TomlTable& entry) {
                Limit limit{quantity};
                entry.value("min", Form::number, into(limit.min, unit_of(quantity)));
                entry.value("typical", Form::number, into(limit.typical, unit_of(quantity)));
                entry.value("max", Form::number, into(limit.max, unit_of(quantity)));
                entry.value("assumed", Form::flag, into(limit.assumed));
                entry.value("required", Form::flag, into(limit.required));
                if (!entry.value("class", Form::text, into(limit.severity)) && limit.judges()) {
                    entry.complain("class", tr("It is missing. A limit is major or minor."));
                }
                limit.assumed = limit.assumed || assuming_;
                if (part_.limit_for(quantity) == nullptr) {
                    part_.limits.push_back(limit);
                }
            });
        }
    }

    template <typename Item>
    void read_items(TomlTable& top, const std::string& key, std::vector<Item>& items) {
        std::size_t position = 0;
        top.each_table(key, [&](TomlTable& toml) {
            Item item;
            toml.required("name", Form::text, into(item.name));
            toml.value("assumed", Form::flag, into(item.assumed));
            read_item(toml, item);
            item.assumed = item.assumed || assuming_;
            const auto is_namesake = [&](const Item& other) { return same_name(other.name, item.name); };
            ++position;
            if (borrowing_ && std::ranges::any_of(items, is_namesake)) {
                return;
            }
            items.push_back(std::move(item));
            if (borrowing_) {
                borrowed_[key_at(key, items.size() - 1)] = {toml.file(), key_at(key, position - 1)};
            }
        });
    }

    /// At its key's line or, for a key that is not there, at the line of what holds it.
    Problem located(Problem problem, std::string file) const {
        const std::string item = problem.key.substr(0, problem.key.find('.'));
        if (const auto origin = borrowed_.find(item); origin != borrowed_.end()) {
            file = origin->second.first;
            problem.key.replace(0, item.size(), origin->second.second);
        }
        problem.file = file;
        problem.line = 1;
        for (std::string key = problem.key; !key.empty();) {
            if (const auto line = log_.lines.find({file, key}); line != log_.lines.end()) {
                problem.line = line->second;
                break;
            }
            const std::size_t last = key.find_last_of(".[");
            key.resize(last == std::string::npos ? 0 : last);
        }
        return problem;
    }

    Part part_;
    ReadingLog log_;
    std::set<std::string> given_;  ///< keys of fields
    /// For "table[4]" of the part: the shared file that it came from, and its key there.
    std::map<std::string, std::pair<std::string, std::string>> borrowed_;
    bool borrowing_ = false;
    bool assuming_ = false;
};

PartReading usable(PartReading reading) {
    if (!reading.part) {
        throw Error(describe_errors(reading.problems));
    }
    return reading;
}

}  // namespace

PartReading try_read_part(std::string_view toml, const std::string& file) {
    if (toml.size() > max_spec_bytes) {
        const Text message = tr("It is larger than the limit of {} KiB.", max_spec_bytes / kibibyte);
        return {std::nullopt, {{true, "", message, file}}};
    }
    return PartReader().read(toml, file);
}

bool names_spec_file(std::string_view part) {
    return lower_case(part).ends_with(".toml");
}

Part read_part(std::string_view toml, const std::string& file) {
    return *usable(try_read_part(toml, file)).part;
}

PartReading try_read_part_file(const std::filesystem::path& file, const std::string& name) {
    const std::string shown = name.empty() ? file.string() : name;
    const std::string bytes = read_file(file, 2 * max_spec_bytes);  // UTF-16 takes twice the room
    PartReading reading = try_read_part(naming_errors(shown, [&] { return decode_text(bytes); }), shown);
    if (const std::optional<Text> warning = code_page_warning(bytes)) {
        // Beside errors it is one too, since it may be their cause.
        reading.problems.insert(reading.problems.begin(), {!reading.part, "", *warning, shown});
    }
    return reading;
}

PartReading read_part_file(const std::filesystem::path& file, const std::string& name) {
    return usable(try_read_part_file(file, name));
}

}  // namespace specs
