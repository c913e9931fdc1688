#include "station/cli/command.hpp"

#include <fmt/core.h>

#include <algorithm>

#include <stdexcept>
#include <utility>

#include "db/origin.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"

namespace station::cli {

Option repeated_option(std::string name, std::string value, std::string help) {
    return {.name = std::move(name), .value = std::move(value), .help = std::move(help), .repeated = true};
}

Arguments::Arguments(Values values) : values_(std::move(values)) {}

const std::vector<std::string>& Arguments::texts(std::string_view name) const {
    const auto found = values_.find(name);
    if (found == values_.end()) {
        throw std::logic_error(fmt::format("the command asked for {}, which is not among its options", name));
    }
    return found->second;
}

bool Arguments::has(std::string_view name) const {
    return !texts(name).empty();
}

std::string Arguments::text(std::string_view name) const {
    return has(name) ? texts(name).back() : "";
}

std::filesystem::path Arguments::path(std::string_view name) const {
    return has(name) ? paths(name).back() : std::filesystem::path(text(name));
}

std::vector<std::filesystem::path> Arguments::paths(std::string_view name) const {
    const std::vector<std::string> given = texts(name);
    if (std::ranges::count(given, "") > 0) {
        throw specs::Error(fmt::format("{} is empty. Give a path.", name));
    }
    return {given.begin(), given.end()};
}

std::int64_t Arguments::integer(std::string_view name, std::int64_t least, std::int64_t most) const {
    return specs::naming_errors(verbatim(name), [&] { return specs::parse_whole_number(text(name), least, most); });
}

void Arguments::refuse_beside(std::string_view chosen, const std::vector<std::string_view>& others) const {
    for (const std::string_view other : others) {
        if (has(chosen) && has(other)) {
            throw specs::Error(fmt::format("{} does not go with {}. Leave one of them out.", other, chosen));
        }
    }
}

std::filesystem::path Arguments::database() const {
    return has("--db") ? path("--db") : db::default_database_path();
}

std::string Command::group() const {
    const std::size_t space = name.rfind(' ');
    return space == std::string::npos ? "" : name.substr(0, space);
}

std::string Command::last_word() const {
    return name.substr(name.rfind(' ') + 1);
}

std::vector<Option> Command::all_options() const {
    std::vector<Option> all = options;
    all.insert(all.end(), common_options().begin(), common_options().end());
    return all;
}

const std::vector<Option>& common_options() {
    static const std::vector<Option> options{
        {"--db", "FILE", "The database (default: lcdqc/lcdqc.db in the user's data folder)"},
        {"--json", "", "Answer with one JSON document, for an error too"},
        {"--verbose", "", "Copy the log to standard error"},
    };
    return options;
}

}  // namespace station::cli
