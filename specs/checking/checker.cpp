#include "specs/checking/checker.hpp"

#include <algorithm>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

constexpr std::size_t max_text_bytes = 1000;

}  // namespace

bool Checker::require(bool holds, const std::string& key, const Text& message) {
    if (!holds) {
        problems_.push_back({true, key, message});
    }
    return holds;
}

bool Checker::attempt(const std::string& key, const std::function<void()>& work) {
    try {
        work();
        return true;
    } catch (const Error& error) {
        return require(false, key, error.text());
    }
}

bool Checker::require_text(const std::string& text, const std::string& key, bool may_be_empty) {
    const bool printable =
        std::ranges::none_of(text, [](unsigned char c) { return (c < ' ' && c != '\t') || c == 0x7F; });
    return require(may_be_empty || !trim(text).empty(), key, tr("It is missing.")) &&
           require(text.size() <= max_text_bytes, key, tr("It is longer than {} bytes.", max_text_bytes)) &&
           require(printable && is_utf8(text), key, tr("It must be one line of text."));
}

void Checker::warn(const std::string& key, const Text& message) {
    problems_.push_back({false, key, message});
}

}  // namespace specs
