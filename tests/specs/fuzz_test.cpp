#include "specs/support/file.hpp"
#include "tests/specs/fuzz_target.hpp"
#include "tests/support/catch.hpp"

TEST_CASE("the fuzzer's seeds, and the inputs that once broke a parser, break none") {
    int inputs = 0;
    for (const auto& file : std::filesystem::directory_iterator("tests/specs/fuzz_inputs")) {
        CAPTURE(file.path());
        CHECK_NOTHROW(tests::fuzz_one(specs::read_file(file.path(), specs::mebibyte)));
        ++inputs;
    }
    CHECK(inputs >= 10);
}
