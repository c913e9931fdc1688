#include "station/testing/background.hpp"

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "tests/support/catch.hpp"

using station::BackgroundJob;

TEST_CASE("background jobs run in order, all on one other thread") {
    std::vector<int> order;
    const auto job = [&](int number) {
        return [&order, number] {
            thread_local int jobs_on_this_thread = 0;
            order.push_back(number);
            return ++jobs_on_this_thread;
        };
    };
    BackgroundJob<int> first(job(1));
    BackgroundJob<int> second(job(2));
    CHECK(second.get() == 2);
    CHECK(first.get() == 1);
    CHECK(job(3)() == 1);
    CHECK(std::ranges::is_sorted(order));
}

TEST_CASE("a background job is waited for, and hands on what it throws") {
    bool done = false;
    {
        const BackgroundJob<void> job([&] { done = true; });
    }
    CHECK(done);
    BackgroundJob<void> failing([] { throw std::runtime_error("no frame"); });
    CHECK_THROWS_WITH(failing.get(), "no frame");
}
