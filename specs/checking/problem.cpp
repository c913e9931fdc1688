#include "specs/checking/problem.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace specs {

Text describe(const Problem& problem) {
    Text text = problem.file + (problem.line > 0 ? fmt::format(":{}", problem.line) : "");
    for (const Text& piece : {problem.error ? Text() : tr("warning"), Text(problem.key), problem.message}) {
        text = text.empty() || piece.empty() ? text + piece : tr("{}: {}", text, piece);
    }
    return text;
}

bool has_errors(const std::vector<Problem>& problems) {
    return std::ranges::any_of(problems, &Problem::error);
}

Text describe_errors(const std::vector<Problem>& problems) {
    constexpr int most_shown = 20;
    std::vector<Text> lines;
    int count = 0;
    for (const Problem& problem : problems) {
        if (problem.error && ++count <= most_shown) {
            lines.push_back(describe(problem));
        }
    }
    if (count > most_shown) {
        lines.push_back(tr_in("mistakes", "and {} more", count - most_shown));
    }
    return joined(lines, "\n");
}

}  // namespace specs
