// The words of a spec, in the reader's language.
#include <algorithm>

#include "specs/format/fields.hpp"
#include "specs/part.hpp"
#include "specs/support/strings.hpp"

namespace specs {

Text spec_text(std::string_view words) {
    return words.empty() ? Text() : Text(std::string(words), {std::string(spec_context), std::string(words)});
}

Text Part::worded(std::string_view words) const {
    Code code{std::string(spec_context), std::string(words)};
    for (const auto& [language, entries] : translations) {
        if (const auto entry = entries.find(words); entry != entries.end() && !trim(entry->second).empty()) {
            code.own[language] = entry->second;
        }
    }
    return words.empty() ? Text() : Text(std::string(words), std::move(code));
}

Text worded_table(const Part& part, const std::string& reference) {
    const Table* table = part.table_named(reference);
    const Text name = part.worded(table == nullptr ? reference : table->name);
    return name.code() == nullptr ? name : Text(reference, *name.code());
}

Text label_of_check(const Part& part, std::string_view key) {
    const auto names_it = [&](const auto& items) {
        return std::ranges::any_of(items, [&](const auto& item) { return item.name == key; });
    };
    return names_it(part.tables) || names_it(part.dot_tables) || names_it(part.group_rules) || names_it(part.checks)
               ? capitalised(part.worded(key))
               : label_of_check(key);
}

std::vector<std::string> texts_of(const Part& part) {
    std::vector<std::string> texts;
    const auto add = [&](const std::string& words) {
        if (!words.empty() && std::ranges::count(texts, words) == 0) {
            texts.push_back(words);
        }
    };
    for (const Field& field : all_fields()) {
        // A value in capitals and digits alone, such as a chip's number, is the same in every language.
        const auto is_of_a_word = [](unsigned char c) { return c >= 'a'; };
        if (field.translatable && std::ranges::any_of(field.get(part), is_of_a_word)) {
            add(field.get(part));
        }
    }
    std::ranges::for_each(part.tables, add, &Table::name);
    std::ranges::for_each(part.dot_tables, add, &DotTable::name);
    std::ranges::for_each(part.group_rules, add, &GroupRule::name);
    for (const OperatorCheck& check : part.checks) {
        add(check.name);
        add(check.instruction);
        add(check.criterion);
        std::ranges::for_each(check.sizes, add, &CheckSize::label);
    }
    for (const ReliabilityTest& test : part.reliability_tests) {
        add(test.name);
        add(test.condition);
    }
    return texts;
}

}  // namespace specs
