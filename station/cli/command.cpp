#include "station/cli/command.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <stdexcept>
#include <utility>

#include "db/origin.hpp"
#include "specs/error.hpp"
#include "specs/input/number.hpp"

namespace station::cli {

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
    if (has(name) && text(name).empty()) {
        throw specs::Error(fmt::format("{} is empty. Give a path.", name));
    }
    return text(name);
}

double Arguments::number(std::string_view name) const {
    return specs::naming_errors(name, [&] { return specs::parse_number(text(name)); });
}

std::int64_t Arguments::integer(std::string_view name, std::int64_t least, std::int64_t most) const {
    return specs::naming_errors(name, [&] { return specs::parse_whole_number(text(name), least, most); });
}

std::filesystem::path Arguments::database() const {
    return has("--db") ? path("--db") : db::default_database_path();
}

const std::vector<Option>& common_options() {
    static const std::vector<Option> options{
        {"--db", "FILE", "The database (default: lcdqc/lcdqc.db in the user's data folder)"},
        {"--json", "", "Answer with one JSON document, for an error too"},
        {"--verbose", "", "Copy the log to standard error"},
    };
    return options;
}

void tell(std::string_view line) {
    std::fputs(fmt::format("{}\n", line).c_str(), stderr);
}

}  // namespace station::cli
