#include "reports/languages.hpp"

#include <glib.h>

#include <string_view>
#include <utility>
#include <vector>

#include "specs/support/strings.hpp"

namespace reports {
namespace {

using Translation = std::pair<std::string, std::string>;  ///< Chinese and English

std::vector<std::string> cut_at(std::string_view text, std::string_view separator) {
    std::vector<std::string> pieces;
    for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        pieces.emplace_back(text.substr(0, end));
        text.remove_prefix(end + separator.size());
    }
    pieces.emplace_back(text);
    return pieces;
}

/// Piece by piece, or whole when the two languages have different numbers of pieces.
std::vector<Translation> pieces_of(const Translation& whole, std::string_view separator) {
    const std::vector<std::string> chinese = cut_at(whole.first, separator);
    const std::vector<std::string> english = cut_at(whole.second, separator);
    if (chinese.size() != english.size()) {
        return {whole};
    }
    std::vector<Translation> pieces;
    for (std::size_t i = 0; i < chinese.size(); ++i) {
        pieces.emplace_back(chinese[i], english[i]);
    }
    return pieces;
}

std::string letters_and_digits(const std::string& text) {
    std::string kept;
    for (const std::string_view letter : specs::characters_of(text)) {
        if (g_unichar_isalnum(g_utf8_get_char_validated(letter.data(), std::ssize(letter))) != 0) {
            kept += letter;
        }
    }
    return kept;
}

/// Chinese punctuation alone is no reason to say a thing twice, and figures such as "3 / 4" read in any language.
bool is_alike(const Translation& piece) {
    if (piece.first == piece.second) {
        return true;
    }
    const std::string chinese = letters_and_digits(piece.first);
    return chinese == letters_and_digits(piece.second) ||
           (!chinese.empty() && chinese.find_first_not_of("0123456789") == std::string::npos);
}

std::string with_slashes(const Translation& line) {
    constexpr std::string_view dot = " · ";
    std::string all;
    for (const Translation& piece : pieces_of(line, dot)) {
        all.append(all.empty() ? "" : dot).append(is_alike(piece) ? piece.first : piece.first + " / " + piece.second);
    }
    return all;
}

}  // namespace

Languages::Languages(specs::Language language, bool bilingual)
    : first_(bilingual && language == specs::Language::en ? specs::Language::zh_cn : language), bilingual_(bilingual) {}

bool Languages::doubles(const Text& words) const {
    return bilingual_ && !is_alike({words.in(first_), words.english()});
}

std::string Languages::shown(const Text& words, const Fits& fits) const {
    if (!bilingual_) {
        return words.in(first_);
    }
    std::string all;
    for (const Translation& line : pieces_of({words.in(first_), words.english()}, "\n")) {
        const std::string beside = with_slashes(line);
        all += (is_alike(line) || fits(beside) ? beside : line.first + "\n" + line.second) + "\n";
    }
    all.pop_back();
    return all;
}

std::string Languages::side_by_side(const Text& words) const {
    return shown(words, [](const std::string&) { return true; });
}

}  // namespace reports
