#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "specs/part.hpp"
#include "station/gui/window/picture.hpp"
#include "station/gui/worker.hpp"
#include "station/recorder/recorder.hpp"
#include "station/settings.hpp"
#include "station/testing/hooks.hpp"

namespace drivers {
class Bench;
}

namespace station::gui {

/// What the simulator puts in the fixture next.
struct Practice {
    std::vector<std::string> defects;  ///< names of drivers::sim::ready_defects()
    bool surprise = false;             ///< about one module in three gets a defect at random
    bool lid_open = false;
    bool camera_unplugged = false;
    bool without_meters = false;
};

/// What was done with a module since its last test.
enum class Handling { none, wiped, put_back };

/// Of the simulator's module with that serial.
inline unsigned seed_of(const std::string& serial) {
    return static_cast<unsigned>(std::hash<std::string>()(serial));
}

/// The bench, real or simulated, as the window uses it. All that touches it runs on `worker`.
class Rig {
public:
    Rig(Worker& bench_worker, Settings station_settings, bool simulated);
    ~Rig();
    Rig(const Rig&) = delete;
    Rig& operator=(const Rig&) = delete;

    bool simulated() const { return simulated_; }

    // On the window's thread.

    /// Clears the last Stop, before work that uses hooks() is given to `worker`. `steps` are those known in advance.
    void prepare(std::vector<Text> steps = {});
    /// Takes over the file, the hardware and the shifts of new settings. Only while `worker` is idle.
    void rewire(const Settings& saved);
    void request_stop() { stop_ = true; }
    bool stop_requested() const { return stop_; }
    /// Opens or closes the simulator's lid, as `practice` now has it.
    void follow_practice();
    bool take_pedal() { return pedal_.exchange(false); }                 ///< whether it was pressed since the last call
    bool take_lid_closing() { return lid_was_closed_.exchange(false); }  ///< whether it was, since the last call
    const Picture& live() const { return live_; }
    const std::vector<Text>& steps() const { return steps_; }
    const Progress& progress() const { return progress_; }

    // On the worker.

    /// Opens it if need be. Throws specs::Error when the hardware is missing.
    drivers::Bench& bench();

    /// bench(), where on the simulator a module of the part has been put in. The same seed gives the same module.
    drivers::Bench& bench_with(const specs::Part& part, unsigned seed, const Practice& wanted = {},
                               Handling handling = Handling::none);

    /// A lamp that cannot be lit is no reason to hide a verdict, so this throws nothing.
    void set_lamps(std::optional<specs::Verdict> verdict);

    /// Lets work go ahead that was queued behind the work which a Stop ended.
    void clear_stop() { stop_ = false; }
    /// Lets go of the pins and the camera.
    void release();

    TestHooks hooks();
    void show_live(const cv::Mat& image);

    Worker& worker;
    const Settings& settings = settings_;
    Practice practice;  ///< the window's thread only

private:
    void watch_pedal_and_lid(const std::stop_token& stop);

    Settings settings_;
    bool simulated_;
    bool simulator_has_meters_ = true;
    std::atomic<bool> stop_ = false;
    std::atomic<bool> pedal_ = false;
    std::atomic<bool> lid_was_closed_ = false;
    std::atomic<bool> live_on_its_way_ = false;
    Picture live_;
    std::vector<Text> steps_;
    Progress progress_;
    bool practice_lid_open_ = false;

    std::chrono::steady_clock::time_point next_live_;
    std::pair<std::string, unsigned> loaded_;  ///< the part and the seed of the simulator's module
    int wipes_ = 0;                            ///< that it has had
    Recorder recorder_;
    std::unique_ptr<drivers::Bench> bench_;
    std::jthread pedal_watch_;
};

}  // namespace station::gui
