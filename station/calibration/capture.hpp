// Where a calibration's pictures come from. Each call on a bench is one step, between which a person changes the scene.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "db/database.hpp"
#include "drivers/bench.hpp"
#include "specs/language/text.hpp"
#include "specs/part.hpp"
#include "station/testing/hooks.hpp"
#include "vision/calibration/calibrator.hpp"

namespace station {

struct Settings;

/// Photographs the good module in the fixture, and gives one of its frames to look at.
cv::Mat add_placement(vision::Calibrator& calibrator, db::Database& database, drivers::Bench& bench,
                      const Settings& settings, const specs::Part& part, const TestHooks& hooks);

/// With no power on the module, and no other light.
void add_dark_frames(vision::Calibrator& calibrator, drivers::Bench& bench);

/// The printed target or a blank sheet, exposed for white paper. The camera's exposure is put back afterwards.
/// A calibrator gets the tone curve from it too.
cv::Mat photograph_sheet(drivers::Bench& bench, vision::Transfer transfer, vision::Calibrator* for_tone = nullptr);

/// What a folder holds, by name, without hidden entries. Throws specs::Error when it cannot be read or is too full.
struct FolderEntries {
    std::vector<std::filesystem::path> images;
    std::vector<std::filesystem::path> folders;
};
FolderEntries entries_of(const std::filesystem::path& folder);

/// Adds the images whose names begin with "target", "dark" or "flat". With a part, each subfolder is one placement of
/// a good module, and so is the folder itself when it has an "off" frame. Returns the paths that it used.
std::vector<std::string> add_folder(vision::Calibrator& calibrator, const std::filesystem::path& folder,
                                    const specs::Part* part, double print_scale);

}  // namespace station
