// Running a study's trials. Each is a whole test, recorded with the purpose `study`, so its evidence can be looked at.
#pragma once

#include <functional>

#include "station/calibration/study.hpp"
#include "station/testing/tester.hpp"

namespace station {

/// What the one module of a study is called when no one names it.
constexpr const char* lone_module = "module 1";

/// The request's serial names the module. Throws Stopped when the test was aborted.
Trial trial_on_bench(db::Database& database, drivers::Bench& bench, const Settings& settings, TestRequest request,
                     const TestHooks& hooks);

/// A folder of frames for each trial, either straight in `folder` or in a subfolder for each module. `done` is given
/// each trial and its number. Throws specs::Error.
std::vector<Trial> trials_in_folder(db::Database& database, const std::filesystem::path& folder,
                                    const Settings& settings, TestRequest request,
                                    const std::function<void(const Trial&, std::size_t)>& done);

}  // namespace station
