#include "drivers/clock.hpp"

#include <algorithm>
#include <thread>

namespace drivers {

void RealClock::wait_until(Time time) {
    // A sleep overshoots by 50 us or more, which is several bus cycles, so the last stretch is spun.
    constexpr std::chrono::microseconds spun(200);
    if (time - now() > spun) {
        std::this_thread::sleep_until(time - spun);
    }
    while (now() < time) {
    }
}

void VirtualClock::wait_until(Time time) {
    const Duration::rep wanted = time.time_since_epoch().count();
    Duration::rep present = nanoseconds_.load();
    while (present < wanted && !nanoseconds_.compare_exchange_weak(present, wanted)) {
    }
}

void PacedClock::wait_until(Time time) {
    // Bus cycles are far shorter than any sleep, so they are added up first.
    constexpr std::chrono::milliseconds shortest_sleep(1);
    // A longer lag is not caught up, or a test that follows a pause would run too fast to watch.
    constexpr std::chrono::milliseconds longest_lag(50);
    const Time real_now = std::chrono::steady_clock::now();
    const Duration lead = std::max(real_lead_.load(), real_now - longest_lag - now());
    real_lead_ = lead;
    if (time + lead - real_now > shortest_sleep) {
        std::this_thread::sleep_until(time + lead);
    }
    VirtualClock::wait_until(time);
}

}  // namespace drivers
