// What is kept of a test so that it can be judged again: its lossless frames, and what they do not show.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "db/database.hpp"
#include "db/records/result.hpp"
#include "station/testing/observer.hpp"

namespace station {

struct Settings;

struct Recording {
    std::filesystem::path folder;  ///< where it goes, in the store beside the database
    std::uintmax_t budget_bytes = 0;
    std::vector<vision::Frame> frames;     ///< from a camera, to be written as PNG
    std::vector<vision::FrameFile> files;  ///< from disk, to be copied as they are
    std::string circumstances;             ///< JSON
};

/// Nothing when the settings do not keep this test's frames, or it has none. It touches no file.
std::optional<Recording> recording_of(const db::Database& database, const Settings& settings, const db::Result& result,
                                      const Observation& seen, const vision::FrameFolder& files = {},
                                      const std::vector<std::filesystem::path>& references = {});

/// What a test knew apart from its frames.
struct Circumstances {
    vision::Transfer transfer = vision::Transfer::by_depth;
    std::vector<std::filesystem::path> references;
    Observation bench;  ///< without any frame or finding

    /// The frames' own observation, as the test had it.
    Observation added_to(Observation seen) const;
};

/// Throws specs::Error when the text is damaged, or is a newer release's.
Circumstances parse_circumstances(const std::string& text);

}  // namespace station
