// Names and remarks as people type or scan them, made fit to keep.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "specs/language/text.hpp"

namespace db {

constexpr std::size_t longest_name = 200;  ///< characters
constexpr std::size_t longest_remark = 4'000;

/// Trimmed, with each run of spaces as one. It may be empty. `what` names the field in the message of the
/// specs::Error for text that is too long, is not UTF-8 or holds control characters.
std::string clean_name(std::string_view typed, const Text& what);

/// A serial, lot name or order number: a clean_name() with full-width letters and digits as ASCII.
std::string clean_code(std::string_view typed, const Text& what);

/// Trimmed; it may have several lines.
std::string clean_remark(std::string_view typed, const Text& what);

/// The same, but they throw specs::Error for an empty one.
std::string required_name(std::string_view typed, const Text& what);
std::string required_code(std::string_view typed, const Text& what);
std::string required_remark(std::string_view typed, const Text& what);

/// A reason as a function takes it: what a person typed, or words that the program offered, which keep their code.
struct Remark {
    Remark() = default;
    Remark(const char* typed) : words(verbatim(typed)) {}
    Remark(std::string_view typed) : words(verbatim(typed)) {}
    Remark(std::string typed) : words(std::move(typed)) {}
    Remark(Text offered) : words(std::move(offered)) {}
    Remark(const Phrase& offered) : words(offered) {}

    Text words;
};

/// As clean_remark() and required_remark(), but the program's own words keep their code.
Text clean_reason(const Remark& reason, const Text& what);
Text required_reason(const Remark& reason, const Text& what);

/// Stored where a person's name would be, for what the program did by itself.
constexpr Phrase the_station = phrase_in("who", "the station");

/// A stored `who` for a person to read: the name as it is, or the_station in their language.
Text label_of_who(const std::string& who);

/// Equal for names that differ only in letter case, width or spaces.
std::string name_key(std::string_view name);

/// The words of name_key(), as spaces and punctuation part them.
std::vector<std::string> words_of_name(std::string_view name);

/// Equal too for names that differ in punctuation: "Delta Co., Ltd." and "DELTA CO LTD". It is not stored.
std::string supplier_key(std::string_view name);

}  // namespace db
