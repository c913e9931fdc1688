#include "specs/checking/problem.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace specs {

std::string describe(const Problem& problem) {
    std::string text = problem.file;
    text += problem.line > 0 ? fmt::format(":{}", problem.line) : "";
    for (const std::string& piece : {std::string(problem.error ? "" : "warning"), problem.key, problem.message}) {
        text += text.empty() || piece.empty() ? piece : ": " + piece;
    }
    return text;
}

bool has_errors(const std::vector<Problem>& problems) {
    return std::ranges::any_of(problems, &Problem::error);
}

std::string describe_errors(const std::vector<Problem>& problems) {
    constexpr int most_shown = 20;
    std::string text;
    int count = 0;
    for (const Problem& problem : problems) {
        if (problem.error && ++count <= most_shown) {
            text += (text.empty() ? "" : "\n") + describe(problem);
        }
    }
    return count > most_shown ? fmt::format("{}\nand {} more", text, count - most_shown) : text;
}

}  // namespace specs
