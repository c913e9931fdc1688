// Each file in released/ is as the first release exported it, under a line with that release's verdicts on the
// defects below: p, f or r.
#include <filesystem>

#include "specs/support/file.hpp"
#include "tests/specs/examples.hpp"
#include "tests/support/catch.hpp"

TEST_CASE("every spec of the first release reads, and judges as it did") {
    using enum specs::DefectKind;
    int files = 0;
    for (const auto& file : std::filesystem::directory_iterator("tests/specs/released")) {
        CAPTURE(file.path());
        const std::string text = specs::read_file(file.path(), specs::mebibyte);
        const specs::Part part = specs::read_part(text);
        std::string verdicts = "#";
        for (const specs::DefectKind kind : {black_spot, white_spot, bubble, line, pinhole, protrusion}) {
            verdicts += ' ';
            for (const double width :
                 kind == line ? std::vector{0.02, 0.04, 0.07, 0.12} : std::vector{0.08, 0.13, 0.2, 0.28}) {
                for (const int count : {1, 3, 5}) {
                    for (const double y : {3.0, -1.0}) {
                        const tests::Findings findings =
                            tests::several(count, kind, kind == line ? 0.9 : width, width, 12, y);
                        verdicts += name_of(specs::worst_effect(specs::judge_findings(part, findings).reasons))[0];
                    }
                }
            }
        }
        CHECK(verdicts == text.substr(0, text.find('\n')));
        CHECK(specs::read_part(specs::write_part(part)) == part);
        ++files;
    }
    CHECK(files == 7);
}
