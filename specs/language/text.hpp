// Words for a person. They are made once, with tr(), and put into a language only where they are shown, so the same
// value serves the record, the JSON (always English), the window and a bilingual report.
#pragma once

#include <fmt/core.h>

#include <concepts>
#include <cstddef>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "specs/language/language.hpp"

namespace specs {

class Text;

/// Words in a constant table, marked for the catalogues with phrase(). They convert to Text.
struct Phrase {
    std::string_view context;
    std::string_view id;

    /// With its {} filled in. Unlike tr(), this is checked only when it runs.
    template <typename... Values>
    Text with(const Values&... values) const;
};

/// What a Text was made from.
struct Code {
    std::string context;                  ///< gettext's msgctxt; mostly empty
    std::string id;                       ///< gettext's msgid; empty when the values simply follow one another
    std::vector<Text> values;             ///< for the {} of `id`, with numbers already formatted
    std::map<Language, std::string> own;  ///< a spec's own translations, which go before the catalogue's
};

/// The context of words that come from a part's spec. Braces in them are not placeholders.
constexpr std::string_view spec_context = "spec";

class Text {
public:
    Text();
    Text(const Phrase& words);
    Text(std::string english, Code code);

    // Out of line, since they are used in thousands of places.
    Text(const Text& other);
    Text(Text&& other) noexcept;
    Text& operator=(const Text& other);
    Text& operator=(Text&& other) noexcept;
    ~Text();

    /// The same in every language: a name, a number, or what a user typed.
    Text(std::string verbatim);

    /// A literal may be a sign or a unit. Anything longer needs tr() or verbatim(), so that none is overlooked.
    template <std::size_t size>
    Text(const char (&sign)[size]) : Text(std::string(sign)) {
        static_assert(size <= sizeof("mm"), "Mark this literal with tr() or verbatim()");
    }

    const std::string& english() const { return english_; }
    std::string in(Language language) const;  ///< English where the catalogue has nothing
    bool empty() const { return english_.empty(); }
    void clear() { *this = Text(); }

    /// Null for verbatim words, which include those recorded before there were codes.
    const Code* code() const { return code_.get(); }

    /// Whether it was made from this phrase, with whatever values. Verbatim words are if they are the phrase itself.
    bool is(const Phrase& words) const;

    Text& operator+=(const Text& more);
    friend Text operator+(Text first, const Text& second) { return first += second; }

    // These go by the English.
    friend bool operator==(const Text& a, const Text& b) { return a.english_ == b.english_; }
    friend bool operator<(const Text& a, const Text& b) { return a.english_ < b.english_; }
    template <typename String>
    requires std::is_convertible_v<const String&, std::string_view>
    friend bool operator==(const Text& a, const String& b) { return a.english_ == std::string_view(b); }

private:
    std::string english_;
    std::shared_ptr<const Code> code_;
};

inline Text verbatim(std::string_view words) {
    return std::string(words);
}

constexpr Phrase phrase(std::string_view id) {
    return {{}, id};
}

/// The context tells apart what is spelt alike in English only: phrase_in("lot", "open"), phrase_in("fault", "open").
constexpr Phrase phrase_in(std::string_view context, std::string_view id) {
    return {context, id};
}

namespace detail {

/// Points to a value that is itself to be translated, and is null for any other.
struct Inner {
    template <typename Value>
    Inner(const Value& /*untranslated*/) {}
    Inner(const Text& words) : text(&words) {}
    Inner(const Phrase& words) : constant(&words) {}

    const Text* text = nullptr;
    const Phrase* constant = nullptr;
};

Text make_text(Phrase key, fmt::string_view english, fmt::format_args values, std::initializer_list<Inner> inner);

inline std::string_view view(fmt::string_view words) {
    return {words.data(), words.size()};
}

}  // namespace detail

/// As fmt::format, but a placeholder may not hold another, as "{:.{}f}" does. Values that are Text are translated too.
template <typename... Values>
Text tr(fmt::format_string<const Values&...> id, const Values&... values) {
    return detail::make_text({{}, detail::view(id)}, id, fmt::make_format_args(values...), {detail::Inner(values)...});
}

template <typename... Values>
Text tr_in(std::string_view context, fmt::format_string<const Values&...> id, const Values&... values) {
    return detail::make_text({context, detail::view(id)}, id, fmt::make_format_args(values...),
                             {detail::Inner(values)...});
}

/// tr_n("{} unit of {}", "{} units of {}", count, part): the count is the first value. Chinese has one form for both.
template <typename Count, typename... Values>
Text tr_n(fmt::format_string<const std::type_identity_t<Count>&, const Values&...> one,
          fmt::format_string<const std::type_identity_t<Count>&, const Values&...> many, const Count& count,
          const Values&... values) {
    return detail::make_text({{}, detail::view(one)}, count == 1 ? one : many, fmt::make_format_args(count, values...),
                             {detail::Inner(count), detail::Inner(values)...});
}

template <typename... Values>
Text Phrase::with(const Values&... values) const {
    return detail::make_text(*this, id, fmt::make_format_args(values...), {detail::Inner(values)...});
}

/// With a capital first letter in English.
Text capitalised(const Text& words);

Text joined(const std::vector<Text>& items, const Text& separator);
Text list_and(const std::vector<Text>& items);    ///< "a, b and c"
Text list_or(const std::vector<Text>& items);     ///< "a, b or c"
Text comma_list(const std::vector<Text>& items);  ///< "a, b, c"
Text sentences(const std::vector<Text>& items);   ///< one after the other, less the empty ones

std::vector<Text> verbatim(const std::vector<std::string>& words);
std::vector<std::string> english(const std::vector<Text>& texts);

/// In JSON, a Text is its English. code_json.hpp has the form that keeps the code.
template <typename Json>
void to_json(Json& json, const std::same_as<Text> auto& words) {
    json = words.english();
}

template <typename Json>
void from_json(const Json& json, Text& words) {
    words = json.template get<std::string>();
}

}  // namespace specs

/// fmt::format gives the English, for the log and the command line.
template <>
struct fmt::formatter<specs::Text> {
    constexpr auto parse(format_parse_context& context) {
        const char* end = context.begin();
        while (end != context.end() && *end != '}') {
            ++end;
        }
        layout = {context.begin(), end};
        return end;
    }

    format_context::iterator format(const specs::Text& words, format_context& context) const;

    std::string_view layout;  ///< as for a string: "<20"
};

template <>
struct fmt::formatter<specs::Phrase> : formatter<specs::Text> {};

// As usual with gettext, every folder has the markers without a prefix.
using specs::Phrase;
using specs::phrase;
using specs::phrase_in;
using specs::Text;
using specs::tr;
using specs::tr_in;
using specs::tr_n;
using specs::verbatim;
