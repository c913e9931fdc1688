#include "drivers/clock.hpp"

#include <thread>

#include "tests/support/catch.hpp"

using namespace std::chrono_literals;

TEST_CASE("a paced clock stands still while the computer is busy, and never outruns real time by much") {
    drivers::PacedClock clock;
    const drivers::Time start = clock.now();
    clock.wait(1ms);
    std::this_thread::sleep_for(150ms);
    CHECK(clock.now() - start == 1ms);

    const drivers::Time real_start = std::chrono::steady_clock::now();
    for (int cycle = 0; cycle < 2'000; ++cycle) {
        clock.wait(100us);
    }
    CHECK(clock.now() - start == 201ms);
    CHECK(std::chrono::steady_clock::now() - real_start > 140ms);  // it may make up for 50 ms of the pause
}
