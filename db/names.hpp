// Names and remarks as people type or scan them, made fit to keep.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace db {

constexpr std::size_t longest_name = 200;  ///< characters
constexpr std::size_t longest_remark = 4'000;

/// Trimmed, with each run of spaces as one. It may be empty. `what` names the field in the message of the
/// specs::Error for text that is too long, is not UTF-8 or holds control characters.
std::string clean_name(std::string_view typed, std::string_view what);

/// A serial, lot name or order number: a clean_name() with full-width letters and digits as ASCII.
std::string clean_code(std::string_view typed, std::string_view what);

/// Trimmed; it may have several lines.
std::string clean_remark(std::string_view typed, std::string_view what);

/// The same, but they throw specs::Error for an empty one.
std::string required_name(std::string_view typed, std::string_view what);
std::string required_code(std::string_view typed, std::string_view what);
std::string required_remark(std::string_view typed, std::string_view what);

/// Equal for names that differ only in letter case, width or spaces.
std::string name_key(std::string_view name);

/// The words of name_key(), as spaces and punctuation part them.
std::vector<std::string> words_of_name(std::string_view name);

/// Equal too for names that differ in punctuation: "Delta Co., Ltd." and "DELTA CO LTD". It is not stored.
std::string supplier_key(std::string_view name);

}  // namespace db
