#include "drivers/clock.hpp"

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

}  // namespace drivers
