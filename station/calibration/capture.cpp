#include "station/calibration/capture.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "specs/support/system_message.hpp"
#include "station/calibration/exposure_series.hpp"
#include "station/testing/sequence.hpp"
#include "vision/files/frame_folder.hpp"
#include "vision/files/image_file.hpp"
#include "vision/numeric.hpp"
#include "vision/picture/picture.hpp"

namespace station {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_entries = 200;  ///< images and folders; each costs a second

drivers::Photo fresh_photo(drivers::Bench& bench) {
    return bench.camera().capture(bench.clock().now());
}

drivers::Photo exposed_for_paper(drivers::Bench& bench, vision::Transfer transfer) {
    constexpr int most_tries = 8;
    constexpr double wanted_white = 0.6;
    const drivers::CameraState camera = bench.camera().state();
    drivers::Duration exposure = camera.exposure;
    drivers::Photo photo = fresh_photo(bench);
    for (int attempt = 0; attempt < most_tries; ++attempt) {
        cv::Mat1f light = vision::Picture(photo.preview, transfer).light();
        const double white = vision::quantile_in_place({light[0], light.total()}, 0.98);
        const double factor = white > 0.97 ? 0.3 : std::min(8.0, wanted_white / std::max(white, 1e-3));
        const auto next = std::clamp(std::chrono::duration_cast<drivers::Duration>(exposure * factor),
                                     camera.shortest_exposure, camera.longest_exposure);
        if (std::abs(factor - 1) < 0.25 || next == exposure) {
            break;
        }
        bench.camera().set_exposure(exposure = next);
        photo = fresh_photo(bench);
    }
    return photo;
}

}  // namespace

cv::Mat add_placement(vision::Calibrator& calibrator, db::Database& database, drivers::Bench& bench,
                      const Settings& settings, const specs::Part& part, const TestHooks& hooks) {
    const std::vector<vision::Frame> frames =
        photograph(database, bench, settings, part, specs::standard_patterns(part.geometry), hooks);
    calibrator.add_module(part.geometry, part.display.polarity, frames);
    add_tone_of_module(calibrator, database, bench, settings, part, hooks);
    return frames.front().image;
}

void add_dark_frames(vision::Calibrator& calibrator, drivers::Bench& bench) {
    constexpr int frames = 3;
    for (int i = 0; i < frames; ++i) {
        calibrator.add_dark(fresh_photo(bench).develop());
    }
}

cv::Mat photograph_sheet(drivers::Bench& bench, vision::Transfer transfer, vision::Calibrator* for_tone) {
    const drivers::CameraState before = bench.camera().state();
    const drivers::Photo photo = exposed_for_paper(bench, transfer);
    if (for_tone != nullptr) {
        add_tone_of_scene(*for_tone, bench.camera(), bench.clock());
    }
    if (before.shortest_exposure != before.longest_exposure) {
        bench.camera().set_exposure(before.exposure);
    }
    return photo.develop();
}

FolderEntries entries_of(const fs::path& folder) {
    FolderEntries entries;
    std::error_code problem;
    for (fs::directory_iterator entry(folder, problem); !problem && entry != fs::directory_iterator();
         entry.increment(problem)) {
        const std::string name = entry->path().filename().string();
        std::error_code unreadable;
        if (name.starts_with('.') || name == "__MACOSX") {
            continue;
        }
        if (entry->is_directory(unreadable)) {
            entries.folders.push_back(entry->path());
        } else if (vision::has_image_ending(entry->path())) {
            entries.images.push_back(entry->path());
        }
        if (entries.folders.size() + entries.images.size() > most_entries) {
            throw specs::Error(tr("{} holds more than {} images and folders. Name one that holds only this job's.",
                                  folder.string(), most_entries));
        }
    }
    if (problem) {
        throw specs::Error(tr("The folder {} cannot be read: {}. Check its name.", folder.string(),
                              specs::system_message(problem.value())));
    }
    std::ranges::sort(entries.images);
    std::ranges::sort(entries.folders);
    return entries;
}

std::vector<std::string> add_folder(vision::Calibrator& calibrator, const fs::path& folder, const specs::Part* part,
                                    double print_scale) {
    const FolderEntries entries = entries_of(folder);
    std::vector<fs::path> placements = entries.folders;
    std::vector<std::string> used;
    for (const fs::path& file : entries.images) {
        const std::string name = specs::lower_case(file.stem().string());
        if (name == "off") {
            placements.push_back(folder);
        } else if (name.starts_with("target") || name.starts_with("dark") || name.starts_with("flat")) {
            const cv::Mat image = vision::read_image(file);
            specs::naming_errors(file.string(), [&] {
                if (name.starts_with("target")) {
                    calibrator.add_target(image, print_scale);
                } else if (name.starts_with("dark")) {
                    calibrator.add_dark(image);
                } else {
                    calibrator.add_flat(image);
                }
            });
            used.push_back(file.string());
        }
    }
    for (std::size_t i = 0; part != nullptr && i < placements.size(); ++i) {
        const std::vector<vision::Frame> frames = vision::load_frames(placements[i], part->geometry);
        specs::naming_errors(placements[i].string(),
                             [&] { calibrator.add_module(part->geometry, part->display.polarity, frames); });
        used.push_back(placements[i].string());
    }
    if (used.empty()) {
        throw specs::Error(
            tr("{} has no image whose name begins with target, dark or flat. For a module's frames, name its "
               "part with --part.",
               folder.string()));
    }
    return used;
}

}  // namespace station
