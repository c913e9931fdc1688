#pragma once

#include <string_view>

namespace tests {

/// Throws only when a parser has a bug.
void fuzz_one(std::string_view input);

}  // namespace tests
