#pragma once

#include "tests/support/catch.hpp"

namespace tests {

/// Fails unless there are none, and then shows them.
template <typename Things>
void check_none(const Things& things) {
    CAPTURE(things);
    CHECK(things.empty());
}

}  // namespace tests
