#include "station/calibration/trials.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "station/calibration/capture.hpp"

namespace station {
namespace {

Trial trial_of(const db::Result& result) {
    Trial trial{result.serial, result.verdict, {}, result.measurements, headline(result)};
    for (const db::GradedFinding& graded : result.findings) {
        trial.findings.push_back(graded.finding);
    }
    return trial;
}

}  // namespace

Trial trial_on_bench(db::Database& database, drivers::Bench& bench, const Settings& settings, TestRequest request,
                     const TestHooks& hooks) {
    request.purpose = db::Purpose::study;
    const db::Result result = test_unit(database, bench, settings, request, hooks).result;
    if (result.aborted) {
        throw Stopped();
    }
    return trial_of(result);
}

std::vector<Trial> trials_in_folder(db::Database& database, const std::filesystem::path& folder,
                                    const Settings& settings, TestRequest request,
                                    const std::function<void(const Trial&, std::size_t)>& done) {
    std::map<std::string, std::vector<std::filesystem::path>> modules;
    for (const std::filesystem::path& inner : entries_of(folder).folders) {
        const FolderEntries entries = entries_of(inner);
        if (!entries.images.empty()) {
            modules[lone_module].push_back(inner);
        } else if (!entries.folders.empty()) {
            modules[inner.filename().string()] = entries.folders;
        }
    }
    if (std::ranges::none_of(modules, [](const auto& module) { return module.second.size() > 1; })) {
        throw specs::Error(
            tr("{} does not hold two trials of a module. Give each trial a folder of frames: "
               "TRIAL/ for one module, or MODULE/TRIAL/ for several.",
               folder.string()));
    }
    request.purpose = db::Purpose::study;
    std::vector<Trial> trials;
    for (const auto& [module, folders] : modules) {
        request.serial = module;
        for (std::size_t i = 0; i < folders.size(); ++i) {
            trials.push_back(trial_of(inspect_unit(database, {folders[i]}, settings, request).result));
            done(trials.back(), i + 1);
        }
    }
    return trials;
}

}  // namespace station
