#include "specs/criteria/tokens.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

constexpr std::size_t max_cell_bytes = 300;

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool is_letter(char c) {
    return c >= 'a' && c <= 'z';
}

bool is_foreign(char c) {
    return static_cast<unsigned char>(c) >= 0x80;
}

bool starts_number(std::string_view text) {
    return !text.empty() && (is_digit(text[0]) || (text.size() > 1 && text[0] == '.' && is_digit(text[1])));
}

std::size_t token_length(std::string_view text) {
    const auto run = [&](auto belongs) {
        std::size_t length = 1;
        while (length < text.size() && belongs(length)) {
            ++length;
        }
        return length;
    };
    if (starts_number(text)) {
        // A comma between digits is a decimal comma; any other separates clauses.
        return run([&](std::size_t i) {
            return is_digit(text[i]) || text[i] == '.' ||
                   (text[i] == ',' && i + 1 < text.size() && is_digit(text[i + 1]));
        });
    }
    if (is_letter(text[0])) {
        return run([&](std::size_t i) { return is_letter(text[i]); });
    }
    if (is_foreign(text[0])) {
        return run([&](std::size_t i) { return is_foreign(text[i]); });
    }
    for (const std::string_view sign : {"<=", ">=", "=<", "=>", "==", "&&", "||"}) {
        if (text.starts_with(sign)) {
            return sign.size();
        }
    }
    return 1;
}

}  // namespace

Tokens::Tokens(std::string_view typed) {
    if (typed.size() > max_cell_bytes) {
        throw Error(tr("It is longer than the limit of {} characters. Split it.", max_cell_bytes));
    }
    const std::string text = lower_case(plain_text(typed));
    for (std::string_view rest = text; !rest.empty();) {
        const std::size_t length = token_length(rest);
        if (rest[0] != ' ') {
            tokens_.emplace_back(rest.substr(0, length));
        }
        rest.remove_prefix(length);
    }
}

std::string_view Tokens::peek(std::size_t ahead) const {
    return next_ + ahead < tokens_.size() ? std::string_view(tokens_[next_ + ahead]) : std::string_view();
}

bool Tokens::at_number(std::size_t ahead) const {
    return starts_number(peek(ahead));
}

std::string Tokens::take() {
    return done() ? std::string() : tokens_[next_++];
}

bool Tokens::take_if(std::initializer_list<std::string_view> choices) {
    const bool found = !done() && std::ranges::count(choices, peek()) > 0;
    next_ += found ? 1 : 0;
    return found;
}

void Tokens::expected(const Text& what) const {
    if (!done()) {
        throw Error(tr("Expected {}, but found {}.", what, in_quotes(peek())));
    }
    throw Error(tokens_.empty() ? tr("Expected {}.", what) : tr("Expected {} at the end.", what));
}

}  // namespace specs
