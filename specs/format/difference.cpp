#include "specs/format/difference.hpp"

#include <map>

#include "specs/format/outline.hpp"

namespace specs {
namespace {

std::string with_mark(const Statement& statement) {
    return statement.assumed ? statement.value + " (assumed)" : statement.value;
}

}  // namespace

std::vector<Difference> differences(const Part& before, const Part& after) {
    const std::vector<Statement> old_statements = outline(before);
    std::map<std::string, std::string> unmatched;
    for (const Statement& statement : old_statements) {
        unmatched[statement.what] = with_mark(statement);
    }
    std::vector<Difference> all;
    for (const Statement& statement : outline(after)) {
        const auto old = unmatched.extract(statement.what);
        if (!old || old.mapped() != with_mark(statement)) {
            all.push_back({statement.what, old ? old.mapped() : "", with_mark(statement)});
        }
    }
    for (const Statement& statement : old_statements) {
        if (unmatched.contains(statement.what)) {
            all.push_back({statement.what, with_mark(statement), ""});
        }
    }
    if (all.empty() && before != after) {
        all.push_back({"Order, or a detail that judges nothing", "as it was", "changed"});
    }
    return all;
}

}  // namespace specs
