// The set-up guide: the steps from an empty socket to the first passed module.
#pragma once

#include "station/doctor/doctor.hpp"
#include "station/settings/form.hpp"

namespace station {

enum class GuideTask {
    pins,
    supply,
    meters,
    camera,
    contrast,
    focus,
    exposure,
    calibration,
    approval,
    known_samples,
    first_module
};

struct GuideStep {
    GuideTask task;
    Text title;
    Text instruction;
    std::vector<SettingField> fields;
};

/// In their order, which is that of GuideTask.
const std::vector<GuideStep>& guide_steps();

/// Examines what that step should have brought about. From `contrast` on, a good module of the part must be in the
/// fixture. Throws only Stopped.
std::vector<Check> verify_step(GuideTask task, db::Database& database, drivers::Bench& bench, const Settings& settings,
                               const specs::Part* part, const TestHooks& hooks = {});

/// The step was examined, and no problem was found.
bool is_verified(const std::vector<Check>& checks);

}  // namespace station
