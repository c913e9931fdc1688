#include "drivers/sim/sim_bench.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "drivers/sim/nest.hpp"

namespace drivers::sim {
namespace {

using namespace std::chrono_literals;

constexpr Duration good_exposure = 20ms;
constexpr Duration time_out = 2s;

/// A camera that runs freely, as real ones do: a frame begins at each multiple of its period.
class SimCamera final : public Camera {
public:
    SimCamera(Clock& clock, Nest& nest, Duration frame_period)
        : clock_(clock), nest_(nest), shortest_period_(frame_period) {}

    void set_fault(CameraFault fault) { fault_ = fault; }

    Photo capture(Time not_before) override {
        require_plugged_in();
        const Duration earliest =
            std::max({not_before, next_start_, clock_.now() - period(), nest_.last_change()}).time_since_epoch();
        const Time start(period() * ((earliest + period() - 1ns) / period()));
        next_start_ = start + period();
        clock_.wait_until(start + exposure_);

        if (fault_ != CameraFault::frozen || !last_.develop) {
            Nest::View view = nest_.view_at(start + exposure_ / 2);
            view.instant.number = ++frames_;
            const double exposed = milliseconds_in(exposure_) / milliseconds_in(good_exposure);
            view.instant.light *= exposed;
            view.instant.side_light *= exposed;
            last_.preview = view.preview.photograph(view.instant);
            last_.develop = [view] { return view.full.photograph(view.instant); };
        }
        return {start, start + exposure_, last_.preview, last_.develop};
    }

    void set_exposure(Duration exposure) override {
        require_plugged_in();
        exposure_ = std::clamp(exposure, shortest_exposure, longest_exposure);
        next_start_ = std::max(next_start_, clock_.now());
    }

    CameraState state() override {
        require_plugged_in();
        return {"simulated camera", nest_.view_at(clock_.now()).full.frame_size(),
                period(),           exposure_,
                shortest_exposure,  longest_exposure};
    }

private:
    static constexpr Duration shortest_exposure = 100us;
    static constexpr Duration longest_exposure = 500ms;

    Duration period() const { return std::max(shortest_period_, exposure_); }

    void require_plugged_in() {
        if (fault_ == CameraFault::unplugged) {
            clock_.wait(time_out);
            throw specs::Error(tr("The simulated camera sends no pictures. Check its cable and test again."));
        }
    }

    Clock& clock_;
    Nest& nest_;
    Duration shortest_period_;
    Duration exposure_ = good_exposure;
    Time next_start_;
    unsigned frames_ = 0;
    Photo last_;
    std::atomic<CameraFault> fault_ = CameraFault::none;
};

std::unique_ptr<Clock> clock_for(const BenchOptions& options) {
    switch (options.pace) {
        case Pace::real_time:
            return std::make_unique<RealClock>();
        case Pace::watchable:
            return std::make_unique<PacedClock>();
        case Pace::instant:
            break;
    }

    return std::make_unique<VirtualClock>();
}

}  // namespace

struct SimBench::Parts {
    explicit Parts(const BenchOptions& options)
        : clock(clock_for(options)),
          nest(*clock, options),
          fixture(nest, {.supply_volts = options.supply_volts, .read_back = options.read_back}),
          camera(*clock, nest, options.frame_period) {}

    std::unique_ptr<Clock> clock;
    Nest nest;
    Fixture fixture;
    SimCamera camera;
};

SimBench::SimBench(BenchOptions options) : parts_(std::make_unique<Parts>(options)) {}

SimBench::~SimBench() = default;

void SimBench::load(const specs::Part& part, Module module) {
    parts_->nest.load(part, std::move(module));
}

void SimBench::place_again() {
    parts_->nest.place_again();
}

void SimBench::set_lid_closed(bool closed) {
    parts_->nest.set_input(Line::lid, closed);
}

void SimBench::set_start_pressed(bool pressed) {
    parts_->nest.set_input(Line::start, pressed);
}

void SimBench::set_camera_fault(CameraFault fault) {
    parts_->camera.set_fault(fault);
}

bool SimBench::level_of(Line line) const {
    return parts_->nest.level_of(line);
}

bool SimBench::is_safe() const {
    return parts_->nest.is_safe();
}

specs::Pattern SimBench::driven() const {
    return parts_->nest.driven();
}

Clock& SimBench::clock() {
    return *parts_->clock;
}

Fixture& SimBench::fixture() {
    return parts_->fixture;
}

Camera& SimBench::camera() {
    return parts_->camera;
}

Meters& SimBench::meters() {
    return parts_->nest;
}

}  // namespace drivers::sim
