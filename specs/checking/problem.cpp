#include "specs/checking/problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "specs/checking/keys.hpp"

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

std::string key_at(std::string_view list, std::size_t index) {
    return fmt::format("{}[{}]", list, index + 1);
}

std::optional<std::size_t> index_in(std::string_view key, std::string_view list) {
    std::size_t position = 0;
    if (key.starts_with(list) && key.substr(list.size()).starts_with('[')) {
        std::from_chars(key.data() + list.size() + 1, key.data() + key.size(), position);
    }
    return position == 0 ? std::nullopt : std::optional(position - 1);
}

bool is_under(std::string_view key, std::string_view outer) {
    return key == outer || (key.starts_with(outer) && key.find_first_of(".[", outer.size()) == outer.size());
}

}  // namespace specs
