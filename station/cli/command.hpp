// Commands are plain data: the parser, --help, the man page and shell completion are all made from it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace station::cli {

struct Answer;  // in answer.hpp

struct Option {
    std::string name;   ///< "--part", or "LOT" for a word that is given by its place
    std::string value;  ///< what follows it in the help: "P", "N"; "FILE" and "DIR" complete as paths; empty for a flag
    std::string help;
    bool required = false;
    bool repeated = false;             ///< may be given many times
    std::string fallback;              ///< the value when it is not given
    std::vector<std::string> choices;  ///< the only values allowed, in any letter case

    bool is_named() const { return name.starts_with("--"); }
    bool is_flag() const { return is_named() && value.empty(); }
};

Option repeated_option(std::string name, std::string value, std::string help);

/// What was given, by each option's name: `arguments.text("--part")`, `arguments.path("FILE")`.
class Arguments {
public:
    using Values = std::map<std::string, std::vector<std::string>, std::less<>>;

    explicit Arguments(Values values);

    bool has(std::string_view name) const;          ///< given, or has a fallback
    std::string text(std::string_view name) const;  ///< empty when absent
    const std::vector<std::string>& texts(std::string_view name) const;
    std::filesystem::path path(std::string_view name) const;
    std::vector<std::filesystem::path> paths(std::string_view name) const;

    /// Throws specs::Error, naming the option, for what is no such number.
    std::int64_t integer(std::string_view name, std::int64_t least, std::int64_t most) const;

    /// Throws specs::Error when `chosen` is given together with one of `others`.
    void refuse_beside(std::string_view chosen, const std::vector<std::string_view>& others) const;

    std::filesystem::path database() const;  ///< --db, or the default
    bool json() const { return has("--json"); }

private:
    Values values_;
};

struct Command {
    std::string name;  ///< "inspect", or "lot open" after a group "lot"
    std::string help;  ///< one line
    std::vector<Option> options;
    /// Empty for a group. It writes nothing to standard output; whatever it throws becomes an error with status 2.
    std::function<Answer(const Arguments&)> run;

    std::string group() const;  ///< "lot" of "lot open", and nothing of "inspect"
    std::string last_word() const;
    std::vector<Option> all_options() const;  ///< with common_options()
};

/// --db, --json and --verbose, which every command takes without naming them.
const std::vector<Option>& common_options();

}  // namespace station::cli
