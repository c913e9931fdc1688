#pragma once

#include <exception>
#include <mutex>

#include "drivers/fixture.hpp"

namespace drivers {

/// Passes calls on to the fixture's pins until cut() is called. After that nothing reaches the module, from any thread.
class Breaker final : public Pins {
public:
    /// A module whose strobes are active when low must be deselected before its lines fall, or it drives the data bus.
    Breaker(Fixture& fixture, bool deselect_first) : fixture_(fixture), deselect_first_(deselect_first) {}

    void cut(const std::exception_ptr& cause) {
        const std::lock_guard lock(mutex_);
        if (!cause_) {
            cause_ = cause;
            fixture_.make_safe(deselect_first_ && powered_);
        }
    }

    void throw_if_cut() {
        while_closed([] {});
    }

    bool has(Line line) const override { return fixture_.pins().has(line); }
    bool get(Line line) override { return fixture_.pins().get(line); }
    int data_bits() const override { return fixture_.pins().data_bits(); }
    void set(Line line, bool level) override {
        while_closed([&] {
            powered_ = line == Line::module_power ? level : powered_;
            fixture_.pins().set(line, level);
        });
    }
    void drive_data(std::uint8_t byte) override {
        while_closed([&] { fixture_.pins().drive_data(byte); });
    }
    void release_data() override {
        while_closed([&] { fixture_.pins().release_data(); });
    }
    void flush() override { fixture_.pins().flush(); }
    std::uint8_t read_data() override {
        return while_closed([&] { return fixture_.pins().read_data(); });
    }

    /// Runs `action` under the lock, so that no cut can come meanwhile. After a cut it throws the cut's cause instead.
    template <typename Action>
    std::invoke_result_t<Action> while_closed(Action action) {
        const std::lock_guard lock(mutex_);
        if (cause_) {
            std::rethrow_exception(cause_);
        }
        return action();
    }

private:
    Fixture& fixture_;
    bool deselect_first_;
    bool powered_ = false;
    std::mutex mutex_;
    std::exception_ptr cause_;
};

}  // namespace drivers
