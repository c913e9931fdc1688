#pragma once

#include <atomic>
#include <chrono>

namespace drivers {

using Duration = std::chrono::nanoseconds;
using Time = std::chrono::steady_clock::time_point;

inline double milliseconds_in(Duration duration) {
    return std::chrono::duration<double, std::milli>(duration).count();
}

inline Duration from_milliseconds(double milliseconds) {
    return std::chrono::round<Duration>(std::chrono::duration<double, std::milli>(milliseconds));
}

/// The time of a bench. Whatever waits for a module or a camera waits here. Any thread may use it.
class Clock {
public:
    virtual ~Clock() = default;
    virtual Time now() const = 0;
    virtual void wait_until(Time time) = 0;  ///< never returns early
    virtual bool is_real() const = 0;

    void wait(Duration duration) { wait_until(now() + duration); }
};

/// The monotonic clock, which is also the one that V4L2 stamps frames with.
class RealClock final : public Clock {
public:
    Time now() const override { return std::chrono::steady_clock::now(); }
    void wait_until(Time time) override;
    bool is_real() const override { return true; }
};

/// Simulated time: waiting advances it at once, so that a simulation never sleeps.
class VirtualClock : public Clock {
public:
    Time now() const override { return Time(Duration(nanoseconds_.load())); }
    void wait_until(Time time) override;
    bool is_real() const override { return false; }

private:
    std::atomic<Duration::rep> nanoseconds_ = Duration(std::chrono::hours(1)).count();
};

/// Virtual time that a person can watch: it passes no faster than real time, and waits for a computer that is slow or
/// busy. What is simulated on it is the same under any load.
class PacedClock final : public VirtualClock {
public:
    void wait_until(Time time) override;

private:
    std::atomic<Duration> real_lead_ = Duration::min();  ///< how far the real clock is ahead when this one is on time
};

}  // namespace drivers
