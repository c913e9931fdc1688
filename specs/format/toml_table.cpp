#include "specs/format/toml_table.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "specs/checking/keys.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace specs {

struct TomlTable::Node {
    const toml::node* toml = nullptr;

    int line() const { return std::max(1, static_cast<int>(toml->source().begin.line)); }
};

namespace {

using Form = Field::Form;

constexpr int max_nesting = 8;
constexpr std::size_t max_list = 200;

/// The length of the string or comment at the start of `text`.
std::size_t literal_length(std::string_view text) {
    if (text[0] == '#') {
        return std::min(text.size(), text.find('\n'));
    }
    const bool triple = text.starts_with(std::string(3, text[0]));
    const std::string_view quotes = text.substr(0, triple ? 3 : 1);
    std::size_t at = quotes.size();
    while (at < text.size() && !text.substr(at).starts_with(quotes) && (triple || text[at] != '\n')) {
        at += text[0] == '"' && text[at] == '\\' ? 2 : 1;
    }
    const std::size_t end = triple ? text.find_first_not_of(text[0], at) : at + 1;
    return std::min(text.size(), end);
}

/// The parser recurses once for each bracket and each part of a dotted key, so these are counted before it runs.
std::optional<int> line_nested_too_deep(std::string_view toml) {
    int brackets = 0;
    int dots = 0;
    for (std::size_t at = 0; at < toml.size();) {
        const char c = toml[at];
        brackets = std::max(0, brackets + (c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0));
        dots = c == '.' ? dots + 1 : c == ',' || c == '=' || c == '\n' ? 0 : dots;
        if (brackets > max_nesting || dots > max_nesting) {
            return 1 + static_cast<int>(std::ranges::count(toml.substr(0, at), '\n'));
        }
        at += c == '#' || c == '"' || c == '\'' ? literal_length(toml.substr(at)) : 1;
    }
    return std::nullopt;
}

std::string scalar_text(const toml::node& node, Form form) {
    if (const auto* text = node.as_string()) {
        return text->get();
    }
    if (const auto* whole = node.as_integer(); whole != nullptr && form != Form::flag) {
        return form == Form::addresses ? fmt::format("{:#x}", whole->get()) : std::to_string(whole->get());
    }
    if (const auto* number = node.as_floating_point();
        number != nullptr && (form == Form::number || form == Form::pair)) {
        return fmt::format("{}", number->get());
    }
    if (const auto* flag = node.as_boolean(); flag != nullptr && form == Form::flag) {
        return flag->get() ? "yes" : "no";
    }
    throw Error(form == Form::flag                          ? tr("It must be true or false.")
                : form == Form::text || form == Form::words ? tr("It must be text in quotes.")
                                                            : tr("It must be a number."));
}

const toml::array& list_in(const toml::node& node) {
    const toml::array* list = node.as_array();
    if (list == nullptr) {
        throw Error(tr("It must be a list, in square brackets."));
    }
    if (list->size() > max_list) {
        throw Error(tr("It has more than {} entries.", max_list));
    }
    return *list;
}

std::string text_of(const toml::node& node, Form form) {
    if (!node.is_array() || (form != Form::pair && form != Form::words && form != Form::addresses)) {
        return scalar_text(node, form);
    }
    std::vector<std::string> items;
    for (const toml::node& item : list_in(node)) {
        items.push_back(scalar_text(item, form));
    }
    if (form == Form::pair && items.size() != 2) {
        throw Error(tr("It must be two numbers with decimal points, across and down, as in [0.48, 0.52]."));
    }
    return form == Form::pair ? items[0] + " x " + items[1] : join_words(items, "");
}

std::string printable_key(std::string_view name) {
    const std::string quoted = in_quotes(name);
    return quoted.substr(1, quoted.size() - 2);
}

}  // namespace

TomlTable::TomlTable(const Node& node, std::string key, const std::string& file, ReadingLog& log)
    : node_(node), key_(std::move(key)), file_(file), log_(log) {}

void TomlTable::read(std::string_view toml, const std::string& file, ReadingLog& log, const Visit& visit) {
    if (const auto line = line_nested_too_deep(toml)) {
        log.problems.push_back({true, "", tr("It is nested more than {} deep.", max_nesting), file, *line});
        return;
    }
    toml::table top;
    try {
        top = toml::parse(toml);
    } catch (const toml::parse_error& error) {
        const int line = static_cast<int>(error.source().begin.line);
        const Text cause = is_utf8(error.description()) ? verbatim(error.description()) : tr("a stray character");
        log.problems.push_back({true, "",
                                tr("This is not TOML: {}. Text needs plain double quotes, and so does a number "
                                   "with a unit or a decimal comma.",
                                   cause),
                                file, line});
        return;
    }
    const Node node{&top};
    TomlTable(node, "", file, log).enter(node, "", visit);
}

std::string TomlTable::key_of(const std::string& name) const {
    return key_.empty() ? name : key_ + "." + name;
}

TomlTable::Node TomlTable::find(const std::string& name) {
    asked_.insert(name);
    for (const auto& [key, child] : *node_.toml->as_table()) {
        if (lower_case(key.str()) == name) {
            return {&child};
        }
    }
    return {};
}

void TomlTable::at(const Node& node, const std::string& key, const std::function<void()>& work) {
    log_.lines[{file_, key}] = node.line();
    try {
        work();
    } catch (const Error& error) {
        log_.problems.push_back({true, key, error.text(), file_, node.line()});
    }
}

void TomlTable::enter(const Node& node, const std::string& key, const Visit& visit) {
    at(node, key, [&] {
        if (!node.toml->is_table()) {
            throw Error(tr("It must be a table of keys and values."));
        }
        TomlTable inner(node, key, file_, log_);
        visit(inner);
        inner.refuse_unknown_keys();
    });
}

bool TomlTable::value(const std::string& name, Field::Form form, const Take& take) {
    const Node node = find(name);
    if (node.toml != nullptr) {
        at(node, key_of(name), [&] { take(text_of(*node.toml, form)); });
    }
    return node.toml != nullptr;
}

void TomlTable::required(const std::string& name, Field::Form form, const Take& take) {
    if (!value(name, form, take)) {
        complain(name, tr("It is missing."));
    }
}

bool TomlTable::each_word(const std::string& name, const Take& take) {
    const Node node = find(name);
    if (node.toml == nullptr || node.toml->is_string()) {
        return value(name, Form::text, take);
    }
    at(node, key_of(name), [&] {
        for (const toml::node& item : list_in(*node.toml)) {
            take(scalar_text(item, Form::words));
        }
    });
    return true;
}

bool TomlTable::table(const std::string& name, const Visit& visit) {
    const Node node = find(name);
    if (node.toml != nullptr) {
        enter(node, key_of(name), visit);
    }
    return node.toml != nullptr;
}

bool TomlTable::each_table(const std::string& name, const Visit& visit) {
    const Node node = find(name);
    if (node.toml == nullptr) {
        return false;
    }
    at(node, key_of(name), [&] {
        if (node.toml->is_table()) {
            throw Error(tr("There can be several, so each is headed [[{}]], with two brackets.", name));
        }
        std::size_t index = 0;
        for (const toml::node& item : list_in(*node.toml)) {
            enter({&item}, key_at(key_of(name), index++), visit);
        }
    });
    return true;
}

void TomlTable::each_inner_table(const KeyFor& key_for,
                                 const std::function<void(const std::string&, TomlTable&)>& visit) {
    skip_the_rest();
    for (const auto& entry : *node_.toml->as_table()) {
        const std::string name(entry.first.str());
        const Node node{&entry.second};
        at(node, key_of(printable_key(name)),
           [&] { enter(node, key_for(name), [&](TomlTable& inner) { visit(name, inner); }); });
    }
}

void TomlTable::each_text(const KeyFor& key_for,
                          const std::function<void(const std::string&, const std::string&)>& take) {
    skip_the_rest();
    for (const auto& entry : *node_.toml->as_table()) {
        const std::string name(entry.first.str());
        const Node node{&entry.second};
        at(node, key_for(name), [&] { take(name, scalar_text(*node.toml, Form::text)); });
    }
}

bool TomlTable::has(const std::string& name) {
    return find(name).toml != nullptr;
}

bool TomlTable::is_flag(const std::string& name) {
    const Node node = find(name);
    return node.toml != nullptr && node.toml->is_boolean();
}

void TomlTable::complain(const std::string& name, const Text& message) {
    const Node node = find(name);
    log_.problems.push_back({true, key_of(name), message, file_, (node.toml == nullptr ? node_ : node).line()});
}

void TomlTable::skip_the_rest() {
    skipping_ = true;
}

void TomlTable::refuse_unknown_keys() {
    std::set<std::string> seen;
    for (const auto& [key, child] : *node_.toml->as_table()) {
        const std::string name = lower_case(key.str());
        const bool repeated = !seen.insert(name).second;
        if (!skipping_ && (repeated || !asked_.contains(name))) {
            const Text known = list_and({asked_.begin(), asked_.end()});
            log_.problems.push_back(
                {true, key_of(printable_key(key.str())),
                 repeated ? tr("It is given twice.") : tr("Unknown key. The keys here are {}.", known), file_,
                 std::max(1, static_cast<int>(key.source().begin.line))});
        }
    }
}

}  // namespace specs
