#include "specs/language/catalogue.hpp"

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>

namespace specs {
namespace {

static_assert(std::endian::native == std::endian::little);

// Places in the header of a .mo file. It has two tables of (length, offset), both in the order of the originals.
constexpr std::size_t count_at = 8;
constexpr std::size_t originals_at = 12;
constexpr std::size_t translations_at = 16;
constexpr char end_of_context = '\x04';

std::size_t word_at(std::string_view file, std::size_t offset) {
    std::uint32_t word = 0;
    std::memcpy(&word, &file.at(offset), sizeof(word));
    return word;
}

/// Ends at the first zero byte, which leaves out a plural form.
std::string_view entry_of(std::string_view file, std::size_t table_at, std::size_t index) {
    constexpr std::size_t word_size = sizeof(std::uint32_t);
    return &file.at(word_at(file, word_at(file, table_at) + (2 * index + 1) * word_size));
}

}  // namespace

std::optional<std::string_view> look_up(Language language, std::string_view context, std::string_view id) {
    const std::string_view file = compiled_catalogue(language);
    if (file.empty() || id.empty()) {
        return std::nullopt;
    }
    const std::string key = (context.empty() ? "" : std::string(context) + end_of_context).append(id);
    for (std::size_t low = 0, high = word_at(file, count_at); low < high;) {
        const std::size_t middle = (low + high) / 2;
        const std::string_view original = entry_of(file, originals_at, middle);
        if (original == key) {
            return entry_of(file, translations_at, middle);
        }
        if (original < key) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return std::nullopt;
}

}  // namespace specs
