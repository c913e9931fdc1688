#include "specs/language/text.hpp"

#include <algorithm>
#include <optional>

#include "specs/language/catalogue.hpp"
#include "specs/language/placeholders.hpp"
#include "specs/language/spacing.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

Text list_ending_with(const std::vector<Text>& items, const Phrase& last_two) {
    return items.size() < 2 ? comma_list(items)
                            : last_two.with(comma_list({items.begin(), items.end() - 1}), items.back());
}

}  // namespace

Text::Text() = default;
Text::Text(const Text& other) = default;
Text::Text(Text&& other) noexcept = default;
Text& Text::operator=(const Text& other) = default;
Text& Text::operator=(Text&& other) noexcept = default;
Text::~Text() = default;

Text::Text(std::string verbatim) : english_(std::move(verbatim)) {}

Text::Text(const Phrase& words) : Text(words.id.empty() ? Text() : words.with()) {}

Text::Text(std::string english, Code code)
    : english_(std::move(english)), code_(std::make_shared<const Code>(std::move(code))) {}

std::string Text::in(Language language) const {
    if (language == Language::en || !code_) {
        return english_;
    }
    if (const auto own = code_->own.find(language); own != code_->own.end()) {
        return own->second;
    }
    const std::vector<Text>& values = code_->values;
    if (code_->id.empty()) {
        std::string all;
        for (const Text& value : values) {
            all += value.in(language);
        }
        return all;
    }
    const std::optional<std::string_view> translation = look_up(language, code_->context, code_->id);
    if (code_->context == spec_context) {
        return std::string(translation.value_or(code_->id));
    }
    if (!translation && !english_.empty()) {
        return english_;
    }
    return join_chinese(fill_placeholders(translation.value_or(code_->id), [&](std::size_t index, std::string_view) {
        return index < values.size() ? values[index].in(language) : "?";
    }));
}

bool Text::is(const Phrase& words) const {
    return code_ ? code_->id == words.id && code_->context == words.context : english_ == words.id;
}

Text& Text::operator+=(const Text& more) {
    if (empty()) {
        *this = more;
    } else if (!more.empty()) {
        *this = joined({*this, more}, "");
    }
    return *this;
}

Text detail::make_text(Phrase key, fmt::string_view english, fmt::format_args values,
                       std::initializer_list<Inner> inner) {
    std::vector<std::string_view> formats(inner.size());
    fill_placeholders(view(english), [&](std::size_t index, std::string_view format) {
        formats.at(index) = format;
        return std::string();
    });
    Code code{std::string(key.context), std::string(key.id)};
    for (const Inner& value : inner) {
        const std::size_t index = code.values.size();
        if (value.text != nullptr || value.constant != nullptr) {
            code.values.push_back(value.text != nullptr ? *value.text : *value.constant);
        } else {
            code.values.emplace_back(fmt::vformat(fmt::format("{{{}{}}}", index, formats[index]), values));
        }
    }
    return {fmt::vformat(english, values), std::move(code)};
}

Text capitalised(const Text& words) {
    std::string capital = words.english();
    capital.replace(0, 1, upper_case(capital.substr(0, 1)));
    return words.code() == nullptr ? Text(capital) : Text(capital, *words.code());
}

Text joined(const std::vector<Text>& items, const Text& separator) {
    std::string all;
    Code code;
    const auto append = [&](const Text& piece) {
        all += piece.english();
        if (piece.code() != nullptr && piece.code()->id.empty()) {
            code.values.insert(code.values.end(), piece.code()->values.begin(), piece.code()->values.end());
        } else if (!piece.empty()) {
            code.values.push_back(piece);
        }
    };
    for (const Text& item : items) {
        if (&item != items.data()) {
            append(separator);
        }
        append(item);
    }
    if (items.size() == 1) {
        return items.front();
    }
    return std::ranges::any_of(code.values, &Text::code) ? Text(all, std::move(code)) : Text(all);
}

Text list_and(const std::vector<Text>& items) {
    return list_ending_with(items, phrase_in("list", "{} and {}"));
}

Text list_or(const std::vector<Text>& items) {
    return list_ending_with(items, phrase_in("list", "{} or {}"));
}

Text comma_list(const std::vector<Text>& items) {
    return joined(items, tr_in("list", ", "));
}

Text sentences(const std::vector<Text>& items) {
    Text all;
    for (const Text& item : items) {
        all = all.empty() || item.empty() ? all + item : tr_in("sentences", "{} {}", all, item);
    }
    return all;
}

std::vector<Text> verbatim(const std::vector<std::string>& words) {
    return {words.begin(), words.end()};
}

std::vector<std::string> english(const std::vector<Text>& texts) {
    std::vector<std::string> words(texts.size());
    std::ranges::transform(texts, words.begin(), &Text::english);
    return words;
}

}  // namespace specs

auto fmt::formatter<Text>::format(const Text& words, format_context& context) const -> format_context::iterator {
    return fmt::format_to(context.out(), fmt::runtime(fmt::format("{{:{}}}", layout)), words.english());
}
