#include "specs/sampling/standard.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <string>

#include "specs/support/choice.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

struct KnownStandard {
    std::string_view name;
    std::string_view label;
    std::vector<std::string_view> spellings;  ///< in lower case, without punctuation
};

const KnownStandard& known(Standard standard) {
    static const std::array<KnownStandard, 5> all{{
        {"mil-std-105e", "MIL-STD-105E", {"milstd105e", "105e"}},
        {"z1.4", "ANSI/ASQ Z1.4", {"z14", "ansiz14", "ansiasqz14", "z142003", "ansiz142003", "ansiasqz142003"}},
        {"iso-2859-1", "ISO 2859-1", {"iso28591", "iso285911999"}},
        {"gb-t-2828.1", "GB/T 2828.1", {"gbt28281", "gb28281", "gbt282812003", "gbt282812012"}},
        {"c0", "c=0", {"c0"}},
    }};
    return all.at(static_cast<std::size_t>(standard));
}

}  // namespace

std::string_view name_of(Standard standard) {
    return known(standard).name;
}

Text label_of(Standard standard) {
    return verbatim(known(standard).label);
}

std::vector<Standard> all_standards() {
    return {Standard::mil_std_105e, Standard::z1_4, Standard::iso_2859_1, Standard::gb_t_2828_1,
            Standard::zero_acceptance};
}

Standard parse_standard(std::string_view typed) {
    std::string text = lower_case(plain_text(typed));
    std::erase_if(text, [](unsigned char c) { return c == ' ' || std::ispunct(c) != 0; });
    for (const Standard standard : all_standards()) {
        if (std::ranges::count(known(standard).spellings, text) > 0) {
            return standard;
        }
    }
    refuse_choice(typed, tr("a sampling standard"), names_of(all_standards()));
}

}  // namespace specs
