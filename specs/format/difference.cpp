#include "specs/format/difference.hpp"

#include <map>

#include "specs/format/outline.hpp"

namespace specs {
namespace {

Text with_mark(const Statement& statement) {
    return statement.assumed ? tr("{} (assumed)", statement.value) : statement.value;
}

std::vector<Statement> with_translations(const Part& part) {
    std::vector<Statement> all = outline(part);
    for (const auto& [language, entries] : part.translations) {
        for (const auto& [words, translation] : entries) {
            all.push_back({tr("Translation {} of \"{}\"", name_of(language), words), translation});
        }
    }
    return all;
}

}  // namespace

std::vector<Difference> differences(const Part& before, const Part& after) {
    const std::vector<Statement> old_statements = with_translations(before);
    std::map<Text, Text> unmatched;
    for (const Statement& statement : old_statements) {
        unmatched[statement.what] = with_mark(statement);
    }
    std::vector<Difference> all;
    for (const Statement& statement : with_translations(after)) {
        const auto old = unmatched.extract(statement.what);
        if (!old || old.mapped() != with_mark(statement)) {
            all.push_back({statement.what, old ? old.mapped() : Text(), with_mark(statement)});
        }
    }
    for (const Statement& statement : old_statements) {
        if (unmatched.contains(statement.what)) {
            all.push_back({statement.what, with_mark(statement), ""});
        }
    }
    if (all.empty() && before != after) {
        all.push_back({tr("Order, or a detail that judges nothing"), tr("as it was"), tr_in("difference", "changed")});
    }
    return all;
}

}  // namespace specs
