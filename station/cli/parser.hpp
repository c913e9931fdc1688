#pragma once

#include <string>
#include <variant>
#include <vector>

#include "station/cli/command.hpp"

namespace station::cli {

struct Invocation {
    const Command* command;
    Arguments arguments;
};

/// The command that `words` ask for, or the text that --help or --version asks for.
/// Throws specs::Error for a mistake in the words.
std::variant<Invocation, std::string> parse(const std::vector<Command>& commands,
                                            const std::vector<std::string>& words);

}  // namespace station::cli
