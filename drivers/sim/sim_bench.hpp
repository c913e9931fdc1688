#pragma once

#include <memory>
#include <optional>

#include "drivers/bench.hpp"
#include "drivers/sim/module.hpp"
#include "drivers/sim/optics/conditions.hpp"

namespace drivers::sim {

enum class Pace {
    instant,    ///< on a VirtualClock
    watchable,  ///< on a PacedClock
    real_time,  ///< a busy computer misses frames, as it would on a bench
};

struct BenchOptions {
    Pace pace = Pace::instant;

    Conditions conditions;  ///< each module gets its own shift and turn
    Duration frame_period = std::chrono::milliseconds(40);
    bool read_back = true;
    int data_bits = 8;
    bool meters = true;
    bool side_light = true;
    std::optional<double> supply_volts;  ///< without it, the supply follows the part
};

enum class CameraFault {
    none,
    unplugged,
    frozen,  ///< the same pixels again and again, under fresh time stamps
};

/// A bench made of software. The module is emulated at its pins, and a driver that breaks the datasheet's timing or
/// busy rules gets specs::Error from them. The camera's exposure starts at a good value.
/// The functions that Bench does not have stand for the operator's hands, and any thread may call them.
class SimBench final : public Bench {
public:
    explicit SimBench(BenchOptions options = {});
    ~SimBench() override;

    /// Puts a module in the fixture. Not during a test.
    void load(const specs::Part& part, Module module);

    /// Takes the same module out and puts it back, a little differently. Not during a test.
    void place_again();

    void set_lid_closed(bool closed);
    void set_start_pressed(bool pressed);
    void set_camera_fault(CameraFault fault);

    bool level_of(Line line) const;  ///< of an output, such as the power or a lamp
    bool is_safe() const;            ///< power and lights are off and every line to the module is low
    specs::Pattern driven() const;   ///< the dots that the controllers drive now

    Clock& clock() override;
    Fixture& fixture() override;
    Camera& camera() override;
    Meters& meters() override;
    bool simulated() const override { return true; }

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace drivers::sim
