#include "station/cli/parser.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "db/origin.hpp"
#include "specs/support/error.hpp"

namespace station::cli {
namespace {

void declare(CLI::App& app, const Option& option) {
    if (option.is_flag()) {
        app.add_flag(option.name)->description(option.help)->disable_flag_override();
        return;
    }
    CLI::Option* declared = app.add_option(option.name)->description(option.help);
    declared->type_name(option.is_named() ? option.value : "")->required(option.required)->default_str(option.fallback);
    if (option.repeated) {
        declared->take_all();
        if (!option.is_named()) {
            declared->expected(1, -1)->allow_extra_args();
        }
    }
    if (!option.choices.empty()) {
        declared->transform(CLI::IsMember(option.choices, CLI::ignore_case));
    }
}

Arguments arguments_of(const Command& command, const CLI::App& app) {
    Arguments::Values values;
    for (const Option& option : command.all_options()) {
        const CLI::Option* given = app.get_option(option.name);
        auto& texts = values[option.name];
        if (given->count() > 0) {
            texts = given->reduced_results();
        } else if (!option.fallback.empty()) {
            texts = {option.fallback};
        }
    }
    return Arguments(std::move(values));
}

/// Says what could stand after the last word that was understood.
std::string missing_command(const std::vector<Command>& commands, const std::string& group,
                            const std::vector<std::string>& words) {
    std::string names;
    for (const Command& command : commands) {
        if (command.group() == group) {
            names += (names.empty() ? "" : ", ") + command.name;
        }
    }
    const std::size_t place = group.empty() ? 0 : 1;
    if (place < words.size() && !words[place].starts_with('-')) {
        return fmt::format("\"{}\" is no command. The commands are: {}.", words[place], names);
    }
    return fmt::format("Give a command, and its options after it. The commands are: {}.", names);
}

}  // namespace

std::variant<Invocation, std::string> parse(const std::vector<Command>& commands,
                                            const std::vector<std::string>& words) {
    CLI::App program("Test and incoming-QC station for monochrome LCD modules", "lcdqc");
    program.set_version_flag("--version", fmt::format("lcdqc {}", db::program_version()));
    program.footer("Exit status: 0 pass or success, 1 fail, 2 error (nothing was judged), 3 review.");
    program.require_subcommand(0, 1);
    std::map<std::string, CLI::App*> apps{{"", &program}};
    for (const Command& command : commands) {
        CLI::App* app = apps.at(command.group())->add_subcommand(command.last_word(), command.help);
        apps[command.name] = app;
        if (command.run) {
            for (const Option& option : command.all_options()) {
                declare(*app, option);
            }
        }
    }

    std::string mistake;
    try {
        program.parse(std::vector<std::string>(words.rbegin(), words.rend()));
    } catch (const CLI::CallForHelp&) {
        if (!program.get_subcommands().empty() || words.front().starts_with('-')) {
            return program.help();
        }
    } catch (const CLI::CallForVersion&) {
        return program.version() + "\n";
    } catch (const CLI::ParseError& problem) {
        mistake = problem.what();
    }

    const Command* chosen = nullptr;
    for (const Command& command : commands) {
        if (apps[command.name]->parsed()) {
            chosen = &command;
        }
    }
    if (chosen == nullptr || !chosen->run) {
        throw specs::Error(missing_command(commands, chosen == nullptr ? "" : chosen->name, words));
    }
    if (!mistake.empty()) {
        throw specs::Error(fmt::format("{}. See `lcdqc {} --help`.", mistake, chosen->name));
    }
    return Invocation{chosen, arguments_of(*chosen, *apps[chosen->name])};
}

}  // namespace station::cli
