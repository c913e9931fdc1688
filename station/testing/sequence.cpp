#include "station/testing/sequence.hpp"

#include <algorithm>
#include <deque>

#include "drivers/suitability.hpp"
#include "drivers/supply/bench_supply.hpp"
#include "station/settings.hpp"
#include "station/testing/advice.hpp"
#include "station/testing/background.hpp"
#include "station/testing/second_look.hpp"
#include "station/testing/shooting.hpp"
#include "station/testing/wording.hpp"
#include "vision/motion/flicker.hpp"

namespace station {
namespace {

using specs::Quantity;

/// Frames lit more unequally than this cannot be held against each other or an approval sample.
constexpr double most_light_swing = 0.1;

/// Flickering dots can look settled too early, and the rest of their rise then counts as flicker. Above this figure a
/// second burst is taken, by when the rise is over.
constexpr double flicker_that_hides_settling = 0.04;

bool limits(const specs::Part& part, Quantity quantity) {
    const specs::Limit* limit = part.limit_for(quantity);
    return limit != nullptr && limit->judges();
}

/// The test patterns, and a character module's font screen once the lattice is known.
std::vector<specs::Pattern> screens_of(const specs::Part& part) {
    std::vector<specs::Pattern> screens = specs::test_patterns(part.geometry);
    if (const std::optional<specs::Pattern> font = specs::font_screen(part.geometry)) {
        screens.insert(std::ranges::find(screens, "block", &specs::Pattern::name) + 1, *font);
    }
    return screens;
}

Text step_of(const specs::Pattern& pattern) {
    return tr("Pattern {}", label_of_pattern(pattern.name));
}

Text unsettled(const specs::Pattern& pattern, const Settings& settings) {
    return tr(
        "Pattern {} was still changing after {:g} s. Let a cold module warm up, check the fixture for shaking and "
        "stray light, and test again.",
        label_of_pattern(pattern.name), drivers::milliseconds_in(settings.settle_limit) / 1000);
}

/// Develops and analyses frames in the background, in the order that they were taken.
class Darkroom {
public:
    explicit Darkroom(const vision::Setup& setup) : observer_(setup) {}

    void add(specs::Pattern pattern, std::function<cv::Mat()> develop) {
        frames_.emplace_back([this, pattern = std::move(pattern), develop = std::move(develop)]() mutable {
            // The job is kept after it has run, so `develop` is emptied to give the camera its buffer back.
            observer_.add({std::move(pattern), std::exchange(develop, {})()});
        });
    }

    /// No frame follows.
    void close() {
        analysed_.emplace([this] { return observer_.finish(); });
    }

    bool is_closed() const { return analysed_.has_value(); }

    /// Waits for the analysis, and throws the first thing that it threw.
    Observation observation() {
        std::ranges::for_each(frames_, &BackgroundJob<void>::get);
        return analysed_.value().get();
    }

    /// Waits for the analysis too. It gives the frames even of a test that broke off.
    std::vector<vision::Frame> frames_so_far() {
        frames_.clear();
        analysed_.reset();
        return observer_.frames();
    }

private:
    Observer observer_;  // first, so that the jobs end before it does
    std::deque<BackgroundJob<void>> frames_;
    std::optional<BackgroundJob<Observation>> analysed_;
};

/// One run of the sequence.
class Sequence {
public:
    Sequence(db::Database& database, drivers::Bench& bench, const Settings& settings, const specs::Part& part,
             const vision::Setup& setup, const TestHooks& hooks)
        : database_(database), bench_(bench), settings_(settings), part_(part), hooks_(hooks), darkroom_(setup) {}

    Observation run(const std::vector<specs::Measurement>& typed_readings) {
        Observation seen;
        try {
            drive(typed_readings);
            seen = darkroom_.is_closed() ? darkroom_.observation() : Observation();
            checks_.completed = true;
        } catch (const drivers::OverCurrent& cut) {
            checks_.over_current = cut.text();
        } catch (const std::exception& fault) {
            checks_.aborted = dynamic_cast<const Stopped*>(&fault) != nullptr ||
                              dynamic_cast<const drivers::LidOpen*>(&fault) != nullptr;
            seen.examination.station_fault = specs::text_of(fault);
        }
        if (!drivers::make_safe(bench_)) {
            checks_.over_current.reset();
            std::optional<Text>& fault = seen.examination.station_fault;
            fault = specs::sentences({fault.value_or(Text()), advice::power_stays_on});
        }
        seen.frames = darkroom_.frames_so_far();
        seen.bench_problems = problems_;
        std::vector<vision::PictureProblem>& problems = seen.examination.inspection.problems;
        problems.insert(problems.end(), problems_.begin(), problems_.end());
        seen.examination.bench = checks_;
        seen.examination.measurements = measurements_;
        seen.exposure_ms = exposure_ms_;
        return seen;
    }

private:
    void drive(const std::vector<specs::Measurement>& typed_readings) {
        next_step();
        bench_.fixture().set_lamps(std::nullopt);
        Shooting shooting(database_, bench_, settings_, part_, hooks_);
        exposure_ms_ = drivers::milliseconds_in(bench_.camera().state().exposure);
        next_step();
        checks_.vee_unused = bench_.supply() != nullptr && bench_.supply()->settings().feeds(drivers::Rail::contrast) &&
                             std::ranges::count(part_.pinout, "VEE") > 0;
        checks_.read_back = shooting.display().test_controller();

        checks_.controller_fault = shooting.display().fault();
        if (overloads_bus(checks_)) {
            shooting.module().check_supply();
            return;
        }

        const std::vector<specs::Pattern> patterns = screens_of(part_);
        Shot shot = shoot(shooting, patterns.front());
        take_readings(shooting.module().measure());  // the checkerboard loads the drivers most
        for (std::size_t next = 1; next < patterns.size(); ++next) {
            auto side = patterns[next - 1].name == "off" ? shooting.shoot_from_the_side() : std::nullopt;
            // The bus is timed by this thread, so the analysis gets the cores only once the pattern is written.
            shot = shoot(shooting, patterns[next], [&] {
                darkroom_.add(patterns[next - 1], std::move(shot.photo.develop));
                if (side) {
                    darkroom_.add(specs::side_pattern(part_.geometry), std::move(side->develop));
                }
            });
        }
        darkroom_.add(patterns.back(), std::move(shot.photo.develop));
        darkroom_.close();
        look_for_flicker(shooting, shot.transition);

        take_readings(typed_readings);
        std::vector<Quantity> missing = readings_to_type(part_, measurements_);
        if (drivers::gives_bare_leds_a_voltage(bench_.fixture().traits(), part_)) {
            // Bare LEDs on a plain voltage are not driven as the spec assumes, so a hand meter's reading is no use
            // either.
            std::erase_if(missing,
                          [](Quantity quantity) { return is_of_backlight(quantity) && is_electrical(quantity); });
        }
        if (hooks_.ask_readings && !missing.empty()) {
            take_readings(hooks_.ask_readings(missing));
        }
        shooting.check();
        shooting.module().check_supply();
        checks_.controller_fault = shooting.display().fault();
        next_step();
    }

    void next_step() {
        ++step_;
        if (hooks_.progress) {
            hooks_.progress({step_, static_cast<int>(steps_.size()), steps_.at(step_ - 1)});
        }
    }

    Shot shoot(Shooting& shooting, const specs::Pattern& pattern, const std::function<void()>& meanwhile = {}) {
        next_step();
        Shot shot = shooting.shoot(pattern, meanwhile);

        if (!shot.settled) {
            // Dots caught on their way would be read as faults of the module.
            problems_.push_back({"settling", unsettled(pattern, settings_), true});
        } else if (pattern.name == "on" || pattern.name == "off") {
            const Quantity quantity = pattern.name == "on" ? Quantity::rise_time : Quantity::fall_time;
            if (const auto time = shot.transition.response_time(quantity, shot.writing_ms)) {
                measurements_.push_back(*time);
            }
        }
        return shot;
    }

    void look_for_flicker(Shooting& shooting, const vision::Transition& turning_on) {
        if (!limits(part_, Quantity::flicker)) {
            return;
        }
        next_step();
        const auto measure = [&] {
            return vision::measure_flicker(turning_on, shooting.burst(), exposure_ms_, settings_.transfer);
        };
        auto flicker = measure();
        if (flicker && flicker->of_dots.value > flicker_that_hides_settling) {
            flicker = measure();
        }
        if (!flicker) {
            problems_.push_back({"flicker", tr("Too few dots switched to look for flicker.")});
            return;
        }
        measurements_.push_back(flicker->of_dots);
        if (flicker->light_swing > most_light_swing) {
            problems_.push_back(
                {"steady_light", tr("The whole picture's brightness swings by {:.0f} %. Shut out mains lighting, "
                                    "or expose for longer; if the backlight flickers to the eye, reject it.",
                                    100 * flicker->light_swing)});
        }
    }

    /// The first reading of a quantity stands, so a typed value never replaces a meter's.
    void take_readings(const std::vector<specs::Measurement>& readings) {
        for (const specs::Measurement& reading : readings) {
            if (std::ranges::count(measurements_, reading.quantity, &specs::Measurement::quantity) == 0) {
                measurements_.push_back(reading);
            }
        }
    }

    db::Database& database_;
    drivers::Bench& bench_;
    const Settings& settings_;
    const specs::Part& part_;
    const TestHooks& hooks_;
    const std::vector<Text> steps_ = test_steps(part_);
    int step_ = 0;

    BenchChecks checks_;
    std::vector<specs::Measurement> measurements_;
    std::vector<vision::PictureProblem> problems_;
    double exposure_ms_ = 0;

    Darkroom darkroom_;
};

}  // namespace

std::vector<Text> test_steps(const specs::Part& part) {
    std::vector<Text> steps{tr("Power on"), tr("Controller")};
    for (const specs::Pattern& pattern : screens_of(part)) {
        steps.push_back(step_of(pattern));
    }
    if (limits(part, Quantity::flicker)) {
        steps.push_back(tr("Flicker"));
    }
    steps.push_back(tr("Verdict"));
    return steps;
}

std::vector<Quantity> readings_to_type(const specs::Part& part, const std::vector<specs::Measurement>& readings) {
    std::vector<Quantity> missing = specs::unmeasured(part, readings);
    std::erase_if(missing, [&](Quantity quantity) {
        const bool needs_photometer = instrument_of(quantity) == specs::Instrument::photometer;
        return !is_electrical(quantity) && !(needs_photometer && part.limit_for(quantity)->required);
    });
    return missing;
}

Observation run_sequence_twice_for_faults(db::Database& database, drivers::Bench& bench, const Settings& settings,
                                          const specs::Part& part, const vision::Setup& setup,
                                          const std::vector<specs::Measurement>& typed_readings,
                                          const TestHooks& hooks) {
    Observation first = run_sequence(database, bench, settings, part, setup, typed_readings, hooks);
    std::vector<specs::Finding> faults = faults_to_confirm(first.examination);
    if (faults.empty()) {
        return first;
    }
    // What was typed in is not asked for again.
    std::vector<specs::Measurement> readings = first.examination.measurements;
    std::erase_if(readings, [](const specs::Measurement& one) {
        return instrument_of(one.quantity) == specs::Instrument::camera;
    });
    TestHooks again = hooks;
    again.ask_readings = {};
    if (hooks.progress) {
        again.progress = [&](const Progress& at) { hooks.progress({at.step, at.steps, tr("{}, again", at.label)}); };
    }
    first = {};  // its frames take much memory
    Observation second = run_sequence(database, bench, settings, part, setup, readings, again);
    second.examination.bench->faults_seen_before = std::move(faults);
    return second;
}

Observation run_sequence(db::Database& database, drivers::Bench& bench, const Settings& settings,
                         const specs::Part& part, const vision::Setup& setup,
                         const std::vector<specs::Measurement>& typed_readings, const TestHooks& hooks) {
    return Sequence(database, bench, settings, part, setup, hooks).run(typed_readings);
}

std::vector<vision::Frame> photograph(db::Database& database, drivers::Bench& bench, const Settings& settings,
                                      const specs::Part& part, const std::vector<specs::Pattern>& patterns,
                                      const TestHooks& hooks) {
    std::vector<vision::Frame> frames;
    try {
        Shooting shooting(database, bench, settings, part, hooks);
        for (const specs::Pattern& pattern : patterns) {
            if (hooks.progress) {
                hooks.progress(
                    {static_cast<int>(frames.size()) + 1, static_cast<int>(patterns.size()), step_of(pattern)});
            }
            const Shot shot = shooting.shoot(pattern);
            if (!shot.settled) {
                throw specs::Error(unsettled(pattern, settings));
            }
            frames.push_back({pattern, shot.photo.develop()});
        }
        shooting.module().check_supply();
        if (const auto fault = shooting.display().fault()) {
            throw specs::Error(tr("The module is faulty or missing: {}. Put a good one in.", fault->text));
        }
    } catch (const drivers::OverCurrent& cut) {
        throw specs::Error(tr("The module is faulty: its {}. Put a good one in.", cut.text()));
    }
    return frames;
}

}  // namespace station
