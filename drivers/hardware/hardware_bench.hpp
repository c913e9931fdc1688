#pragma once

#include "drivers/bench.hpp"
#include "drivers/hardware/gpio_pins.hpp"
#include "drivers/hardware/ina_meters.hpp"
#include "drivers/supply/bench_supply.hpp"

namespace drivers {

/// A real bench. Each piece is opened when it is first used, and throws specs::Error until it can be, so that one
/// that is missing does not keep the others from being examined.
class HardwareBench final : public Bench {
public:
    explicit HardwareBench(Wiring wiring);

    Clock& clock() override { return clock_; }
    Fixture& fixture() override;
    Camera& camera() override { return *camera_; }
    Meters& meters() override { return meters_; }
    BenchSupply* supply() override { return supply_ ? &*supply_ : nullptr; }
    bool simulated() const override { return false; }

private:
    Wiring wiring_;
    RealClock clock_;
    std::optional<BenchSupply> supply_;  // declared before the fixture, so that the fixture's switches open first
    std::mutex opening_;
    std::optional<GpioPins> pins_;
    std::optional<Fixture> fixture_;
    std::unique_ptr<Camera> camera_;
    InaMeters meters_;
};

}  // namespace drivers
