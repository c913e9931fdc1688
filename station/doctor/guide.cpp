#include "station/doctor/guide.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "db/records/results.hpp"
#include "drivers/powered_module.hpp"
#include "drivers/suitability.hpp"
#include "station/calibration/store.hpp"
#include "station/doctor/check_names.hpp"
#include "station/doctor/contrast.hpp"
#include "station/doctor/examiner.hpp"
#include "station/studies/known_samples.hpp"
#include "station/testing/approval.hpp"

namespace station {
namespace {

Check check_approval(db::Database& database, drivers::Bench& bench, const Settings& settings, const specs::Part& part) {
    const std::optional<ApprovalSample> sample = approval_sample(database, part, source_of(bench));
    if (!sample || sample->tone != transfer_in_force(database, settings.transfer, bench.simulated()).curve()) {
        return {check_name::approval_sample, Health::problem,
                sample ? tr("it is from before the calibration") : tr("there is none"),
                tr("Photograph one, and approve it.")};
    }
    return {check_name::approval_sample, Health::ok, tr("approved by {}", sample->author)};
}

Check check_known_samples(db::Database& database, drivers::Bench& bench, const Settings& settings,
                          const specs::Part& part) {
    const KnownSampleStatus status =
        known_sample_status(database, settings, part.number, db::ResultSource::fixture, bench.simulated());
    const auto has = [&](specs::Verdict verdict) {
        return std::ranges::any_of(status.entries, [&](const auto& entry) { return entry.sample.verdict == verdict; });
    };
    if (!has(specs::Verdict::pass)) {
        return {check_name::known_samples, Health::problem, tr("no good one is registered"),
                tr("Test a good module, and register it.")};
    }
    if (!has(specs::Verdict::fail)) {
        return {check_name::known_samples, Health::warning, tr("no bad one is registered"),
                tr("Register the first module that fails.")};
    }
    return {check_name::known_samples, Health::ok, tr("a good and a bad one are registered")};
}

Check check_first_module(db::Database& database, drivers::Bench& bench, const specs::Part& part) {
    const std::optional<ApprovalSample> sample = approval_sample(database, part, source_of(bench));
    const std::vector<db::ResultSummary> latest =
        db::find_results(database,
                         {.part = part.number,
                          .from = sample ? std::optional(sample->time) : std::nullopt,
                          .simulated = bench.simulated()},
                         1);
    if (latest.empty() || latest.front().source != db::ResultSource::fixture ||
        latest.front().verdict != specs::Verdict::pass) {
        return {check_name::first_module, Health::problem,
                latest.empty() ? tr("none has been tested") : tr("the last test was no pass in the fixture"),
                tr("Test a good module.")};
    }
    return {check_name::first_module, Health::ok, tr("{} has passed", latest.front().serial)};
}

/// With the socket empty, so that a supply that is not what the settings say harms nothing.
void verify_logic_supply(const Examiner& examiner, drivers::Bench& bench) {
    const std::optional<double> set_volts = bench.fixture().traits().supply_volts;
    if (!set_volts || !bench.meters().logic_volts()) {
        return;
    }
    const drivers::SafeAtEnd guard(&bench);
    bench.fixture().pins().set(drivers::Line::module_power, true);
    bench.clock().wait(std::chrono::milliseconds(10) + bench.meters().settling_time());
    const double volts = bench.meters().logic_volts().value();
    const bool is_right = std::abs(volts / *set_volts - 1) <= 0.05;
    examiner.report(
        {verbatim("VDD"), is_right ? Health::ok : Health::problem, tr("{:.2f} V at the socket", volts),
         is_right ? Text()
                  : tr("The settings say {:g} V. Check the supply, and that the meter's VBUS is wired.", *set_volts)});
}

void verify_calibration(const Examiner& examiner, drivers::Bench& bench) {
    Check check = check_calibration(examiner.database, bench.simulated());
    const std::optional<StoredCalibration> stored = latest_calibration(examiner.database, bench.simulated());
    if (!stored || !stored->calibration.lens ||
        stored->calibration.flaws.frame_size != bench.camera().state().frame_size) {
        check = {check_name::calibration, Health::problem, tr("this camera's scale has not been measured"),
                 tr("Take the pictures, and save.")};
    }
    examiner.report(check);
}

void verify_on_module(GuideTask task, const Examiner& examiner, drivers::Bench& bench, const specs::Part& part) {
    db::Database& database = examiner.database;
    if (task == GuideTask::contrast) {
        drivers::PoweredModule module(bench, part, drivers::Lid::may_be_open);
        examiner.report(check_controller(module.display(), part));
        module.display().show(specs::standard_pattern("checker", part.geometry).value());
        examiner.report(check_contrast(module.measure(), part));
    } else if (task == GuideTask::focus || task == GuideTask::exposure) {
        Examiner of_this_step = examiner;
        of_this_step.report = [&](const Check& check) {
            if (check.health == Health::problem ||
                check.name.is(check_name::exposure) == (task == GuideTask::exposure)) {
                examiner.report(check);
            }
        };
        examine_with_module(of_this_step, bench, part);
    } else if (task == GuideTask::calibration) {
        verify_calibration(examiner, bench);
    } else {
        examiner.report(task == GuideTask::approval ? check_approval(database, bench, examiner.settings, part)
                        : task == GuideTask::known_samples
                            ? check_known_samples(database, bench, examiner.settings, part)
                            : check_first_module(database, bench, part));
    }
}

}  // namespace

std::vector<Check> verify_step(GuideTask task, db::Database& database, drivers::Bench& bench, const Settings& settings,
                               const specs::Part* part, const TestHooks& hooks) {
    std::vector<Check> checks;
    const Examiner examiner{database, settings, hooks, [&](const Check& check) { checks.push_back(check); }};
    examiner.attempt(guide_steps().at(static_cast<std::size_t>(task)).title, [&] {
        if (task == GuideTask::pins) {
            examine_pins(examiner, bench);
        } else if (task == GuideTask::meters) {
            if (examine_meters(examiner, bench)) {
                verify_logic_supply(examiner, bench);
            }
        } else if (task == GuideTask::camera) {
            examine_camera(examiner, bench);
        } else if (part == nullptr) {
            throw specs::Error(tr("Choose the part that this fixture is for."));
        } else if (task == GuideTask::supply) {
            drivers::require_suitable(bench.fixture(), *part);
            examine_supply(examiner, bench, part);
        } else {
            verify_on_module(task, examiner, bench, *part);
        }
    });
    return checks;
}

bool is_verified(const std::vector<Check>& checks) {
    return !checks.empty() && std::ranges::count(checks, Health::problem, &Check::health) == 0;
}

}  // namespace station
