// The parsers under libFuzzer; `./run fuzz` builds and runs this. An input's first byte picks the parser. Each may
// refuse its input with specs::Error; any other exception, a crash or a broken promise is a bug.
#include "tests/specs/fuzz_target.hpp"

#include <cmath>
#include <cstdint>
#include <stdexcept>

#include "specs/checking/check_part.hpp"
#include "specs/criteria/guidance.hpp"
#include "specs/format/fields.hpp"
#include "specs/format/outline.hpp"
#include "specs/format/pbm.hpp"
#include "specs/format/shipped.hpp"
#include "specs/json.hpp"
#include "specs/judging/resolution.hpp"
#include "specs/serial_pattern.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "tests/specs/examples.hpp"
#include "tests/specs/sheet_text.hpp"

namespace tests {
namespace {

void promise(bool kept, const std::string& what) {
    if (!kept) {
        throw std::logic_error(what);
    }
}

/// A part that passes its check can be stored and judged by.
void use(const specs::Part& part) {
    try {
        promise(specs::read_part(specs::write_part(part)) == part, "a part changed when it was stored");
        specs::judge_findings(part, give_or_take(0.02, spots(5, 0.15, 1) + lines(3, 2, 0.05)));
        specs::fits_serial_pattern(part, "SN0001-A");
        specs::viewing_hour(part);
        for (const specs::OperatorCheck& check : part.checks) {
            specs::criteria_of(part, check);
        }
        for (const specs::Statement& statement : specs::outline(part)) {
            promise(specs::is_utf8(statement.value.in(specs::Language::zh_cn)), "a translation is not UTF-8");
        }
        specs::unresolved_rows(part, {0.03, 0.1, 0.03});
    } catch (const specs::Error& error) {
        promise(false, error.what());
    }
}

void use_if_sound(const specs::Part& part) {
    if (!specs::has_errors(specs::check_part(part))) {
        use(part);
    }
}

void parse(char parser, std::string_view input) {
    static const specs::Part blank = part_with_rows({});
    specs::Part part = blank;
    switch (parser) {
        case 'c':
            part.tables[0].rows = {{"d < 0.1", "any"}, {std::string(input), "1"}};
            return use_if_sound(part);
        case 'a':
            part.tables[0].rows = {{"any", std::string(input)}};
            return use_if_sound(part);
        case 'f':
            specs::all_fields()[input.empty() ? 0 : static_cast<unsigned char>(input[0]) % specs::all_fields().size()]
                .set(part, input.substr(input.empty() ? 0 : 1));
            return use_if_sound(part);
        case 'n':
            return promise(std::isfinite(specs::parse_number(input, "mm")), "a number is not finite");
        case 'w':
            return promise(specs::parse_whole_number(input, 0, 5000) <= 5000, "a number is out of its range");
        case 'e':
            return promise(specs::is_utf8(specs::plain_text(specs::decode_text(input))), "text is not UTF-8");
        case 'p': {
            const specs::Pattern pattern = specs::parse_pbm(input, "fuzz");
            return promise(pattern.dots.size() == static_cast<std::size_t>(pattern.columns) * pattern.rows,
                           "dots are missing");
        }
        case 't':
            part.tables[0].rows = tests::plain_rows(std::string(input));
            return use_if_sound(part);
        case 'j': {
            const specs::Observations seen = specs::parse_observations(input);
            specs::judge(specs::shipped_part("G1206T2FSW6B-B1"), seen.findings, seen.measurements, seen.answers);
            return;
        }
        case 's':
            return use(specs::read_part(input));
        default:
            return;
    }
}

}  // namespace

void fuzz_one(std::string_view input) {
    try {
        parse(input.empty() ? ' ' : input[0], input.substr(input.empty() ? 0 : 1));
    } catch (const specs::Error& error) {
        promise(specs::is_utf8(error.what()), "a message is not UTF-8");
    }
}

}  // namespace tests

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    tests::fuzz_one({reinterpret_cast<const char*>(data), size});
    return 0;
}
