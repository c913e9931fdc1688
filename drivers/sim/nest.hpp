#pragma once

#include <mutex>

#include "drivers/meters.hpp"
#include "drivers/sim/board/board.hpp"
#include "drivers/sim/liquid_crystal.hpp"
#include "drivers/sim/optics/renderer.hpp"
#include "drivers/sim/sim_bench.hpp"

namespace drivers::sim {

/// The simulated fixture with what lies in it, as its pins, its meters and a camera find it. Any thread may use it.
class Nest final : public Pins, public Meters {
public:
    /// The module under the camera at one moment.
    struct View {
        Renderer full;
        Renderer preview;
        Instant instant;
    };

    Nest(Clock& clock, BenchOptions options);

    void load(const specs::Part& part, Module module);
    void place_again();
    void set_input(Line line, bool level);
    bool level_of(Line line) const;
    bool is_safe() const;
    specs::Pattern driven() const;

    /// Views exist only from this time on, since the dots' earlier course is not kept.
    Time last_change() const;
    View view_at(Time time);

    bool has(Line line) const override;
    void set(Line line, bool level) override;
    bool get(Line line) override { return level_of(line); }
    int data_bits() const override { return options_.data_bits; }
    void drive_data(std::uint8_t byte) override;
    void release_data() override;
    std::uint8_t read_data() override;

    std::vector<specs::Measurement> read() override;

private:
    struct Load {
        Module module;
        Board board;
        LiquidCrystal crystal;
        std::optional<std::pair<Renderer, Renderer>> renderers;  ///< made for the first view
        unsigned placings = 0;
    };

    void follow_drive();
    std::pair<Renderer, Renderer> make_renderers() const;
    std::uint8_t wired_bits() const { return options_.data_bits == 8 ? 0xFF : 0xF0; }

    Clock& clock_;
    const BenchOptions options_;
    mutable std::mutex mutex_;
    std::array<bool, line_count> levels_{};
    std::optional<Load> load_;
    Time lit_since_;
};

}  // namespace drivers::sim
