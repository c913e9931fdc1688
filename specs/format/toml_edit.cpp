#include "specs/format/toml_edit.hpp"

#include <toml++/toml.h>

#include <sstream>

#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

/// A text with what it says. Tables that are written inline or with dots are rewritten under headers first.
class Editable {
public:
    explicit Editable(const std::string& toml) {
        parse(toml);
        if (!has_only_headers(top_)) {
            std::ostringstream rewritten;
            rewritten << top_ << "\n";
            parse(rewritten.str());
        }
    }

    const std::string& text() const { return text_; }

    const toml::node* find(std::string_view key) const {
        const toml::node* node = &top_;
        for (std::size_t start = 0; node != nullptr && start < key.size();) {
            const std::size_t end = std::min(key.find('.', start), key.size());
            node = child(*node, key.substr(start, end - start));
            start = end + 1;
        }
        return node;
    }

    /// In bytes. toml++ counts lines from 1, and columns from 1 in characters.
    std::size_t offset_of(toml::source_position place) const {
        std::size_t offset = 0;
        for (toml::source_index line = 1; line < place.line && offset < text_.size(); ++line) {
            offset = text_.find('\n', offset) + 1;
        }
        const std::vector<std::string_view> characters =
            characters_of(std::string_view(text_).substr(offset, text_.find('\n', offset) - offset));
        for (std::size_t column = 1; column < place.column && column <= characters.size(); ++column) {
            offset += characters[column - 1].size();
        }
        return offset;
    }

    std::size_t start_of(const toml::node& node) const { return offset_of({node.source().begin.line, 1}); }

    /// The start of the line after it, and after a table's own values.
    std::size_t end_of(const toml::node& node) const {
        std::size_t end = offset_of({(node.is_table() ? node.source().begin : node.source().end).line + 1, 1});
        if (const toml::table* table = node.as_table()) {
            for (const auto& [name, value] : *table) {
                end = value.is_table() ? end : std::max(end, end_of(value));
            }
        }
        return end;
    }

private:
    void parse(const std::string& toml) {
        text_ = toml.ends_with('\n') ? toml : toml + "\n";
        try {
            top_ = toml::parse(text_);
        } catch (const toml::parse_error& error) {
            throw Error(tr("Line {} is not TOML.", error.source().begin.line));
        }
    }

    static const toml::node* child(const toml::node& parent, std::string_view name) {
        if (const toml::table* table = parent.as_table()) {
            for (const auto& [key, value] : *table) {
                if (lower_case(key.str()) == lower_case(name)) {
                    return &value;
                }
            }
        }
        return nullptr;
    }

    bool has_only_headers(toml::table& table) const {
        bool all = true;
        for (auto&& [name, value] : table) {
            if (toml::table* inner = value.as_table()) {
                const bool has_header = text_[text_.find_first_not_of(" \t", start_of(*inner))] == '[';
                inner->is_inline(false);
                all = has_only_headers(*inner) && has_header && all;
            }
        }
        return all;
    }

    std::string text_;
    toml::table top_;
};

std::string typed_form(const toml::node& node) {
    if (const toml::array* list = node.as_array()) {
        std::vector<std::string> entries;
        for (const toml::node& entry : *list) {
            entries.push_back(typed_form(entry));
        }
        return join_words(entries, "");
    }
    if (node.is_floating_point()) {
        return format_number(node.value_or(0.0));
    }
    std::ostringstream text;
    text << toml::node_view(node);
    return node.is_string() ? node.as_string()->get() : text.str();
}

}  // namespace

std::string toml_value(const std::string& toml, const std::string& key) {
    const Editable file(toml);
    const toml::node* node = file.find(key);
    return node == nullptr ? "" : typed_form(*node);
}

std::string with_toml_value(const std::string& toml, const std::string& key, const std::string& literal) {
    const Editable file(toml);
    std::string text = file.text();
    if (const toml::node* old = file.find(key)) {
        const std::size_t start = file.offset_of(old->source().begin);
        return text.replace(start, file.offset_of(old->source().end) - start, literal);
    }
    const std::size_t dot = key.rfind('.');
    const std::string line = key.substr(dot + 1) + " = " + literal + "\n";
    if (dot == std::string::npos) {
        return line + text;
    }
    const toml::node* table = file.find(key.substr(0, dot));
    return table != nullptr ? text.insert(file.end_of(*table), line) : text + "\n[" + key.substr(0, dot) + "]\n" + line;
}

std::string without_toml_key(const std::string& toml, const std::string& key) {
    const Editable file(toml);
    std::string text = file.text();
    const toml::node* node = file.find(key);
    return node == nullptr ? text : text.erase(file.start_of(*node), file.end_of(*node) - file.start_of(*node));
}

std::string toml_string(const std::string& text) {
    const toml::value<std::string> value(text);
    std::ostringstream quoted;
    quoted << toml::toml_formatter(value, toml::format_flags::allow_unicode_strings);
    return quoted.str();
}

}  // namespace specs
