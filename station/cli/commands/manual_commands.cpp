// The man page and bash completion, written from the table of commands.
#include <fmt/core.h>

#include "db/origin.hpp"
#include "reports/wording.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/commands.hpp"

namespace station::cli {
namespace {

std::string roff(std::string_view text) {
    std::string escaped = "\\&";
    for (const char letter : text) {
        if (letter == '\\') {
            escaped += "\\e";
        } else if (letter == '-') {
            escaped += "\\-";
        } else {
            escaped += letter;
        }
    }
    return escaped;
}

std::string usage_of(const Option& option) {
    return option.name + (option.is_named() && !option.value.empty() ? " " + option.value : "");
}

std::string manual_entries(const std::vector<Option>& options) {
    std::string page;
    for (const Option& option : options) {
        std::string help = option.help;
        help += option.choices.empty() ? "" : ": " + reports::joined(option.choices, ", ");
        help += option.fallback.empty() ? "" : fmt::format(" (default: {})", option.fallback);
        page += fmt::format(".TP\n.B {}\n{}\n", roff(usage_of(option)), roff(help));
    }
    return page;
}

std::string manual_page() {
    std::string page = fmt::format(".TH LCDQC 1 \"\" \"lcdqc {}\" \"User Commands\"\n", db::program_version());
    page += R"(.SH NAME
lcdqc \- test and incoming-QC station for monochrome LCD modules
.SH SYNOPSIS
.B lcdqc
.I COMMAND
.RI [ OPTION ...]
.SH DESCRIPTION
.B lcdqc
shows patterns on a module, photographs them, measures defects in millimetres, judges them by the part's tables,
records the result and decides the lot.
.SH OPTIONS
Every command takes these after its name.
)";
    page += manual_entries(common_options()) + ".SH COMMANDS\n";
    for (const Command& command : all_commands()) {
        if (!command.run) {
            continue;
        }
        std::string usage = command.name;
        for (const Option& option : command.options) {
            if (option.required) {
                usage += " " + usage_of(option);
            }
        }
        page += fmt::format(".SS \"{}\"\n{}.\n{}", roff(usage), roff(command.help), manual_entries(command.options));
    }
    return page + R"(.SH EXIT STATUS
0 for a pass or success, 1 for a fail, 2 for an error (nothing was judged), 3 for review (a person must decide).
.SH FILES
.TP
.I ~/.local/share/lcdqc/
The database.
.TP
.I ~/.config/lcdqc/
The station's settings.
.TP
.I ~/.local/state/lcdqc/
The log.
)";
}

/// The arms of a `case` on "COMMAND:WORD BEFORE THE CURSOR". What no arm offers completes as a path.
std::string completion_arms(const Command& command) {
    std::string arms;
    std::vector<std::string> names{"--help"};
    for (const Option& option : command.all_options()) {
        if (!option.is_named()) {
            continue;
        }
        names.push_back(option.name);
        if (!option.value.empty()) {
            arms += fmt::format("        '{}:{}') words='{}' ;;\n", command.name, option.name,
                                reports::joined(option.choices, " "));
        }
    }
    return arms + fmt::format("        '{}:'*) [[ $word == -* ]] && words='{}' ;;\n", command.name,
                              reports::joined(names, " "));
}

std::string bash_completion() {
    std::map<std::string, std::vector<std::string>> members{{"", {"--help", "--version"}}};
    std::string arms;
    for (const Command& command : all_commands()) {
        members[command.group()].push_back(command.last_word());
        arms += command.run ? completion_arms(command) : "";
    }
    std::vector<std::string> groups;
    for (const auto& [group, names] : members) {
        arms += fmt::format("        '{}:'*) words='{}' ;;\n", group, reports::joined(names, " "));
        groups.push_back(group);
    }
    return fmt::format(R"sh(# bash completion for lcdqc
_lcdqc() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} command='' words=''
    ((COMP_CWORD > 1)) && command=${{COMP_WORDS[1]}}
    ((COMP_CWORD > 2)) && [[ ' {} ' == *" $command "* ]] && command+=" ${{COMP_WORDS[2]}}"
    case $command:${{COMP_WORDS[COMP_CWORD - 1]}} in
{}    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _lcdqc lcdqc
)sh",
                       reports::joined(groups, " "), arms);
}

Answer as_text(const std::string& text) {
    return {text, {{"text", text}}};
}

}  // namespace

std::vector<Command> manual_commands() {
    return {
        {"manual", "Write the man page", {}, [](const Arguments&) { return as_text(manual_page()); }},
        {"completion", "Write the bash completion", {}, [](const Arguments&) { return as_text(bash_completion()); }},
    };
}

}  // namespace station::cli
