#include "station/doctor/doctor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <opencv2/imgproc.hpp>

#include "drivers/hardware/hardware_bench.hpp"
#include "drivers/powered_module.hpp"
#include "specs/support/strings.hpp"
#include "station/calibration/store.hpp"
#include "station/doctor/check_names.hpp"
#include "station/doctor/examiner.hpp"

namespace station {
namespace {

constexpr std::chrono::days calibration_life(90);
constexpr double low_disk_gb = 2;                               // some weeks of records with their evidence
constexpr double least_disk_gb = 0.1;                           // a few failures with their full frames
constexpr std::chrono::milliseconds longest_frame_period(200);  // the glass takes about as long to switch
constexpr double most_idle_current_ma = 0.5;

Check check_pins(drivers::Fixture& fixture) {
    const int data_bits = fixture.pins().data_bits();
    if (data_bits == 0) {
        return {check_name::pins, Health::ok, tr("only the kernel's serial buses, and the power is off")};
    }
    if (!fixture.traits().read_back) {
        return {check_name::pins, Health::warning,
                tr("{} data lines, and the power is off; the fixture cannot read, so status and RAM will be listed as "
                   "not checked",
                   data_bits),
                tr("Wire R/W and a level shifter to have them checked.")};
    }
    return {check_name::pins, Health::ok, tr("{} data lines, and the power is off; read-back is on", data_bits)};
}

Check check_lid(drivers::Fixture& fixture) {
    if (!fixture.pins().has(drivers::Line::lid)) {
        return {check_name::lid, Health::skipped, tr("there is no lid switch")};
    }
    if (!fixture.lid_closed()) {
        return {check_name::lid, Health::warning, tr_in("lid", "open"),
                tr("Close it. If it is closed, add lid to pins.active_low or take it out.")};
    }
    return {check_name::lid, Health::ok, tr_in("lid", "closed")};
}

Check check_lamps(drivers::Fixture& fixture, const Settings& settings) {
    fixture.set_lamps(std::nullopt);
    const auto is_plain_line = [&](drivers::Line line) {
        return settings.wiring && settings.wiring->pins.lines.contains(line);
    };
    if (is_plain_line(drivers::Line::pass_lamp) || is_plain_line(drivers::Line::fail_lamp)) {
        return {
            check_name::lamps, Health::warning, tr("they are plain lines, which go dark when the program ends"),
            tr("For a station without the window, make them kernel LEDs, as [lamps] in the example settings does.")};
    }
    const bool has_any = fixture.pins().has(drivers::Line::pass_lamp) || fixture.pins().has(drivers::Line::fail_lamp);
    return {check_name::lamps, has_any ? Health::ok : Health::skipped,
            has_any ? tr("they can be switched") : tr("there are none")};
}

Check check_meters(drivers::Bench& bench) {
    bench.clock().wait(bench.meters().settling_time());  // the power may only just have gone off
    const std::vector<specs::Measurement> readings = bench.meters().read();
    if (readings.empty() && bench.supply() != nullptr) {
        return {check_name::meters, Health::ok, tr("there are none but the supply's own")};
    }
    if (readings.empty()) {
        return {check_name::meters, Health::warning,
                tr("there are none, so nothing cuts the power to a shorted module"),
                tr("Limit the supply's current. The operator will type in readings from a hand meter.")};
    }
    const Text found = tr("with the power off, {}", describe(readings));
    for (const specs::Measurement& reading : readings) {
        if (unit_of(reading.quantity) == "mA" && reading.value - reading.uncertainty > most_idle_current_ma) {
            return {check_name::meters, Health::problem, found,
                    tr("No current should flow. Check the power switches, and whether their lines belong in "
                       "pins.active_low.")};
        }
    }
    return {check_name::meters, Health::ok, found};
}

Check check_camera(drivers::Bench& bench, const TestHooks& hooks) {
    const drivers::Photo photo = bench.camera().capture(bench.clock().now());
    if (hooks.live) {
        hooks.live(photo.preview);
    }
    const drivers::CameraState state = bench.camera().state();
    Text found = tr("{}, {} x {} pixels, {:.3g} frames a second",
                    bench.simulated() ? tr("simulated camera") : verbatim(state.name), state.frame_size.width,
                    state.frame_size.height, 1000 / drivers::milliseconds_in(state.frame_period));
    if (!state.fixed.empty()) {
        found = tr("{}; {}", found, specs::list_and(state.fixed));
    }
    Text remedy;
    const auto warn = [&](const Text& text) { remedy = specs::sentences({remedy, text}); };
    if (!state.not_fixed.empty()) {
        found = tr("{}; its {} cannot be set from here", found, specs::list_and(state.not_fixed));
        warn(tr("Make sure that the camera does not adjust that by itself, or patterns cannot be compared."));
    }
    if (state.frame_period > longest_frame_period) {
        warn(tr("With so few frames, tests are slow and response times and flicker go unchecked."));
        warn(state.slow_link.empty() ? tr("Raise the frame rate, or use a faster link.") : state.slow_link);
    }
    if (state.damaged_frames > 0) {
        warn(tr("{} damaged frames had to be taken again. Check the cable, and give the camera a port of its own.",
                state.damaged_frames));
    }
    std::ranges::for_each(state.warnings, warn);
    return {check_name::camera, remedy.empty() ? Health::ok : Health::warning, found, remedy};
}

Check check_disk(const db::Database& database) {
    const std::filesystem::path folder = std::filesystem::absolute(database.path()).parent_path();
    const double free_gb = static_cast<double>(std::filesystem::space(folder).available) / 1e9;
    const Text found = tr("{:.1f} GB free in {}", free_gb, folder.string());
    if (free_gb < low_disk_gb) {
        return {check_name::disk, free_gb < least_disk_gb ? Health::problem : Health::warning, found,
                tr("Make room there, or keep the database on a larger disk.")};
    }
    return {check_name::disk, Health::ok, found};
}

void examine_bench(const Examiner& examiner, drivers::Bench& bench, const specs::Part* part) {
    const bool pins = examine_pins(examiner, bench);
    // Without the pins, another lcdqc may be in the middle of a test on that supply.
    const bool supply = pins && examine_supply(examiner, bench, part);
    const bool meters = examine_meters(examiner, bench);
    const bool camera = examine_camera(examiner, bench);
    if (part == nullptr) {
        examiner.report({check_name::module, Health::skipped,
                         tr("controller, exposure, focus and resolution need a good module"),
                         tr("Put one in and name its part.")});
    } else if (supply && meters && camera) {
        examine_with_module(examiner, bench, *part);
    } else {
        examiner.report(
            {check_name::module, Health::skipped, tr("it is not powered until pins, supply, meters and camera work")});
    }
}

}  // namespace

Check check_calibration(db::Database& database, bool simulated) {
    const Text remedy = tr("Calibrate the camera.");
    const std::optional<StoredCalibration> stored = latest_calibration(database, simulated);
    if (!stored) {
        return {check_name::calibration, Health::warning,
                tr("there is none, so dot pitch is not checked and dust on the lens counts against modules"), remedy};
    }
    const auto age = std::chrono::floor<std::chrono::days>(db::now() - stored->time);
    const Text found = tr("made on {} by {}, {} days ago", db::date_text(stored->time), stored->author, age.count());
    const std::optional<vision::Tone>& tone = stored->calibration.tone;
    if (tone && tone->adapts) {
        return {check_name::calibration, Health::warning,
                tr("{}; the camera's processing changes with the picture", found),
                tr("Switch off its automatic contrast, gain and dynamic range, shut out mains lighting, and calibrate "
                   "again.")};
    }
    if (!tone) {
        return {check_name::calibration, Health::warning,
                tr("{}; it has no tone curve, so contrast rests on an assumed one", found),
                tr("Calibrate with a good module, on a camera whose exposure lcdqc can set.")};
    }
    if (age > calibration_life) {
        return {check_name::calibration, Health::warning, found, remedy};
    }
    return {check_name::calibration, Health::ok, found};
}

bool examine_pins(const Examiner& examiner, drivers::Bench& bench) {
    return examiner.attempt(check_name::pins, [&] {
        examiner.report(check_pins(bench.fixture()));
        examiner.report(check_lid(bench.fixture()));
        if (!bench.simulated() && drivers::outputs_outlast_programs()) {
            examiner.report({check_name::kernel, Health::warning,
                             tr("it would leave the module powered if lcdqc were killed"),
                             tr("Add dtparam=strict_gpiod to /boot/firmware/config.txt, and restart.")});
        }
        if (!bench.simulated()) {
            examiner.attempt(check_name::lamps,
                             [&] { examiner.report(check_lamps(bench.fixture(), examiner.settings)); });
        }
    });
}

bool examine_meters(const Examiner& examiner, drivers::Bench& bench) {
    return examiner.attempt(check_name::meters, [&] { examiner.report(check_meters(bench)); });
}

bool examine_camera(const Examiner& examiner, drivers::Bench& bench) {
    return examiner.attempt(check_name::camera, [&] { examiner.report(check_camera(bench, examiner.hooks)); });
}

std::string_view name_of(Health health) {
    constexpr std::array<std::string_view, 4> names = {"ok", "warning", "problem", "skipped"};
    return names.at(static_cast<std::size_t>(health));
}

Text label_of(Health health) {
    constexpr std::array labels = {phrase_in("health", "ok"), phrase_in("health", "warning"),
                                   phrase_in("health", "problem"), phrase_in("health", "skipped")};
    return labels.at(static_cast<std::size_t>(health));
}

bool Examiner::attempt(const Text& name, const std::function<void()>& examine) const {
    if (hooks.stop_requested && hooks.stop_requested()) {
        throw Stopped();
    }
    try {
        examine();
        return true;
    } catch (const Stopped&) {
        throw;
    } catch (const drivers::OverCurrent& cut) {
        report({name, Health::problem, cut.text()});
        return false;
    } catch (const std::exception& error) {
        report({name, Health::problem, specs::text_of(error)});
        return false;
    }
}

Text describe(const std::vector<specs::Measurement>& readings) {
    std::vector<Text> words;
    for (const specs::Measurement& reading : readings) {
        words.push_back(
            tr_in("reading", "{} {:.2f} {}", label_of(reading.quantity), reading.value, unit_of(reading.quantity)));
    }
    return specs::list_and(words);
}

std::vector<Check> examine_station(db::Database& database, drivers::Bench* bench, const Settings& settings,
                                   const specs::Part* part, const std::function<void(const Check&)>& on_check,
                                   const TestHooks& hooks) {
    std::vector<Check> checks;
    const Examiner examiner{database, settings, hooks, [&](const Check& check) {
                                checks.push_back(check);
                                if (on_check) {
                                    on_check(check);
                                }
                            }};
    std::optional<drivers::HardwareBench> own_bench;
    examiner.attempt(check_name::settings, [&] {
        bench = bench != nullptr ? bench : &own_bench.emplace(wiring_of(settings));
        examiner.report({check_name::settings, Health::ok,
                         bench->simulated() ? tr("the bench is SIMULATED") : verbatim(settings.file.string())});
    });
    if (bench != nullptr) {
        examine_bench(examiner, *bench, part);
    }
    examiner.attempt(check_name::calibration,
                     [&] { examiner.report(check_calibration(database, bench != nullptr && bench->simulated())); });
    examiner.attempt(check_name::disk, [&] { examiner.report(check_disk(database)); });
    return checks;
}

double sharpness(const cv::Mat& image) {
    cv::Mat slope;
    double energy = 0;
    for (const int across : {0, 1}) {
        cv::Sobel(image, slope, CV_32F, across, 1 - across, 1);
        energy += cv::norm(slope, cv::NORM_L2SQR);
    }
    return std::sqrt(energy / std::max(1.0, cv::norm(image, cv::NORM_L2SQR)));
}

}  // namespace station
