#include "specs/serial_pattern.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

/// One place of a mask: a wildcard, or else the character that must stand there.
struct MaskPlace {
    char wildcard = 0;
    std::string character;

    bool takes(const std::string& found) const {
        switch (wildcard) {
            case '#':
                return found[0] >= '0' && found[0] <= '9';
            case '@':
                return found[0] >= 'a' && found[0] <= 'z';
            default:
                return wildcard != 0 || found == character;
        }
    }
};

using Mask = std::vector<MaskPlace>;

std::vector<std::string> plain_characters(std::string_view text) {
    const std::string plain = lower_case(plain_text(text));
    const std::vector<std::string_view> characters = characters_of(plain);
    return {characters.begin(), characters.end()};
}

/// Spaces beside a | only make the pattern easier to read.
void trim_mask(Mask& mask) {
    const auto is_visible = [](const MaskPlace& place) { return place.character != " "; };
    mask.erase(std::find_if(mask.rbegin(), mask.rend(), is_visible).base(), mask.end());
    mask.erase(mask.begin(), std::ranges::find_if(mask, is_visible));
}

std::vector<Mask> masks_of(std::string_view pattern) {
    std::vector<Mask> masks(1);
    bool escaped = false;
    for (const std::string& character : plain_characters(pattern)) {
        if (escaped || character.find_first_of("#@?*|\\") == std::string::npos) {
            masks.back().push_back({.character = character});
        } else if (character == "|") {
            masks.emplace_back();
        } else if (character != "\\") {
            masks.back().push_back({.wildcard = character[0]});
        }
        escaped = !escaped && character == "\\";
    }
    if (escaped) {
        throw Error(tr("It ends with a backslash. Write two for a backslash that is part of the serial."));
    }
    std::ranges::for_each(masks, trim_mask);
    if (std::ranges::any_of(masks, &Mask::empty)) {
        throw Error(tr("It needs a mask on each side of every |, as in SN#### | R#####."));
    }
    return masks;
}

/// Takes time in proportion to the mask's length times the serial's, however many stars there are.
bool fits_mask(const Mask& mask, const std::vector<std::string>& serial) {
    // fits[n] says whether the places so far can stand for the serial's first n characters.
    std::vector<bool> fits{true};
    fits.resize(serial.size() + 1);
    for (const MaskPlace& place : mask) {
        const bool is_run = place.wildcard == '*';
        std::vector<bool> next{is_run && fits.front()};
        for (std::size_t n = 0; n < serial.size(); ++n) {
            next.push_back(is_run ? fits[n + 1] || next[n] : fits[n] && place.takes(serial[n]));
        }
        fits = std::move(next);
    }
    return fits.back();
}

}  // namespace

bool fits_serial_pattern(const Part& part, std::string_view serial) {
    if (part.serial_pattern.empty()) {
        return true;
    }
    const std::vector<std::string> characters = plain_characters(serial);
    return std::ranges::any_of(masks_of(part.serial_pattern),
                               [&](const Mask& mask) { return fits_mask(mask, characters); });
}

void check_serial_pattern(std::string_view pattern) {
    if (!pattern.empty()) {
        masks_of(pattern);
    }
}

}  // namespace specs
