#include "station/cli/terminal.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/stop_signals.hpp"

namespace station::cli {

void tell(std::string_view line) {
    std::fputs(fmt::format("{}\n", line).c_str(), stderr);
}

std::optional<std::string> typed_line() {
    constexpr int look_every_ms = 50;
    constexpr std::size_t longest_line = 1000;
    std::string line;
    pollfd input{STDIN_FILENO, POLLIN};
    while (!stop_signalled()) {
        if (poll(&input, 1, look_every_ms) <= 0) {
            continue;
        }
        char letter = 0;
        const bool ended = read(STDIN_FILENO, &letter, 1) != 1;
        if (ended || letter == '\n') {
            return ended && line.empty() ? std::nullopt : std::optional(specs::trim(line));
        }
        line += letter;
        if (line.size() > longest_line) {
            throw specs::Error(
                fmt::format("The line typed is longer than {} characters. Type one value.", longest_line));
        }
    }
    return std::nullopt;
}

std::string columns(const Rows& rows) {
    std::vector<std::size_t> widths;
    for (const std::vector<std::string>& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i) {
            widths[i] = std::max(widths[i], specs::terminal_width(row[i]));
        }
    }
    std::string text;
    for (const std::vector<std::string>& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) {
            line += row[i] + std::string(widths[i] - specs::terminal_width(row[i]) + 2, ' ');
        }
        std::ranges::replace(line, '\n', ' ');
        text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
    }
    return text;
}

}  // namespace station::cli
