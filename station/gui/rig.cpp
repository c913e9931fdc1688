#include "station/gui/rig.hpp"

#include <random>
#include <utility>

#include "drivers/sim/dice.hpp"
#include "drivers/sim/dust.hpp"
#include "drivers/sim/ready_defects.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "drivers/suitability.hpp"
#include "station/gui/testing/switches.hpp"
#include "station/gui/window/window.hpp"
#include "station/log.hpp"
#include "vision/evidence/evidence.hpp"

namespace station::gui {
namespace {

using namespace std::chrono_literals;

constexpr auto between_live_pictures = 100ms;  // drawing more would take time from the analysis

drivers::sim::Module practice_module(const specs::Part& part, unsigned seed, const Practice& wanted, int wipes) {
    drivers::sim::Module module = drivers::sim::good_module(part, seed);
    for (const std::string& defect : wanted.defects) {
        drivers::sim::plant(module, defect);
    }
    if (std::mt19937 random(seed); wanted.surprise && random() % 3 == 0) {
        const auto defects = drivers::sim::ready_defects();
        drivers::sim::plant(module, defects[random() % defects.size()].name);
    }
    drivers::sim::Dice dice(seed, drivers::sim::Dice::Use::dust);
    for (int i = 0; i < wipes; ++i) {
        drivers::sim::wipe(module.glass, {}, dice);
    }
    return module;
}

}  // namespace

Rig::Rig(Worker& bench_worker, Settings station_settings, bool simulated)
    : worker(bench_worker), settings_(std::move(station_settings)), simulated_(simulated) {}

Rig::~Rig() = default;

void Rig::prepare(std::vector<Text> steps) {
    stop_ = false;
    steps_ = std::move(steps);
    progress_ = {};
    live_ = {};
}

void Rig::rewire(const Settings& saved) {
    settings_.file = saved.file;
    settings_.wiring = saved.wiring;
    settings_.transfer = saved.transfer;
    settings_.exposure = saved.exposure;
    settings_.known_sample_shifts = saved.known_sample_shifts;
    worker.run([this](db::Database&) { release(); }, [] {});
}

void Rig::follow_practice() {
    if (std::exchange(practice_lid_open_, practice.lid_open) == practice.lid_open) {
        return;
    }
    worker.run(
        [this, closed = !practice.lid_open](db::Database&) {
            if (auto* simulator = dynamic_cast<drivers::sim::SimBench*>(bench_.get())) {
                simulator->set_lid_closed(closed);
            }
        },
        [] {});
}

drivers::Bench& Rig::bench() {
    if (bench_) {
        return *bench_;
    }
    if (simulated_) {
        bench_ = std::make_unique<drivers::sim::SimBench>(
            drivers::sim::BenchOptions{.pace = drivers::sim::Pace::watchable, .meters = simulator_has_meters_});
    } else {
        bench_ = open_bench(settings);
    }
    pedal_watch_ = std::jthread([this](const std::stop_token& stop) { watch_pedal_and_lid(stop); });
    return *bench_;
}

drivers::Bench& Rig::bench_with(const specs::Part& part, unsigned seed, const Practice& wanted, Handling handling) {
    drivers::require_driver(part);
    if (simulated_ && simulator_has_meters_ == wanted.without_meters) {
        simulator_has_meters_ = !wanted.without_meters;
        release();
    }
    if (auto* simulator = dynamic_cast<drivers::sim::SimBench*>(&bench())) {
        using drivers::sim::CameraFault;
        const bool is_the_same = std::exchange(loaded_, {part.number, seed}) == std::pair(part.number, seed);
        wipes_ = (is_the_same ? wipes_ : 0) + (handling == Handling::wiped ? 1 : 0);
        if (is_the_same && handling == Handling::put_back) {
            simulator->place_again();
        } else {
            simulator->load(part, practice_module(part, seed, wanted, wipes_));
            for (int i = 0; i < wipes_; ++i) {
                simulator->place_again();
            }
        }
        simulator->set_lid_closed(!wanted.lid_open);
        simulator->set_camera_fault(wanted.camera_unplugged ? CameraFault::unplugged : CameraFault::none);
    }
    return bench();
}

void Rig::set_lamps(std::optional<specs::Verdict> verdict) {
    try {
        if (bench_) {
            bench_->fixture().set_lamps(verdict);
        }
    } catch (const std::exception& error) {
        log_warning(error.what());
    }
}

void Rig::release() {
    pedal_watch_ = {};
    bench_.reset();
    loaded_ = {};
}

TestHooks Rig::hooks() {
    return {.progress = [this](const Progress& progress) { worker.post([this, progress] { progress_ = progress; }); },
            .live = [this](const cv::Mat& image) { show_live(image); },
            .stop_requested = [this] { return stop_.load(); },
            .keep_frames = [this](const Recording& recording) { recorder_.add(recording); }};
}

void Rig::show_live(const cv::Mat& image) {
    const auto now = std::chrono::steady_clock::now();
    if (now < next_live_ || live_on_its_way_.exchange(true)) {
        return;
    }
    next_live_ = now + between_live_pictures;
    worker.post([this, picture = Picture(vision::viewable(image, settings.transfer))] {
        live_ = picture;
        live_on_its_way_ = false;
    });
}

void Rig::watch_pedal_and_lid(const std::stop_token& stop) {
    try {
        PedalSwitch pedal;
        LidSwitch lid;
        while (!stop.stop_requested()) {
            if (lid.ends_change_of_module(bench_->fixture().lid_closed(), std::chrono::steady_clock::now())) {
                lid_was_closed_ = true;
                wake();
            }
            if (pedal.begins_press(bench_->fixture().start_pressed())) {
                pedal_ = true;
                wake();
            }
            std::this_thread::sleep_for(PedalSwitch::between_readings);
        }
    } catch (const std::exception& error) {
        log_warning(std::string("The pedal is no longer watched: ") + error.what());
    }
}

}  // namespace station::gui
