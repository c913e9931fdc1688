// The folder of kept frames beside a database: one subfolder for each test, named by its result's id. No record refers
// to it, so any of it may be deleted at any time.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "db/records/result.hpp"

namespace station {

/// In each subfolder. It is written last, and is locked while the frames are being written.
constexpr const char* circumstances_file = "test.json";

class FrameStore {
public:
    explicit FrameStore(const std::filesystem::path& database_file);
    static FrameStore holding(const std::filesystem::path& subfolder);

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path folder_of(const db::ResultSummary& result) const;

    struct Entry {
        std::string result;  ///< Result::id
        std::filesystem::path folder;
    };

    /// The oldest first. Anything else that is in the folder is left out, and never deleted.
    std::vector<Entry> entries() const;

    std::uintmax_t bytes() const;
    int writers() const;  ///< how many recordings are being written now

    /// Deletes the oldest recordings until `bytes` more fit in the budget and leave room on the disk for the database.
    /// Simulated ones go first, and never push out real ones. False, with nothing deleted, when that cannot be done.
    bool make_room(std::uintmax_t bytes, std::uintmax_t budget_bytes, const std::filesystem::path& for_folder) const;

private:
    FrameStore() = default;

    std::filesystem::path path_;
};

/// The text of a subfolder's circumstances, after waiting for its writer. Nothing when it is gone or unfinished.
std::optional<std::string> read_circumstances(const std::filesystem::path& subfolder);

/// Copies a result's frames to a folder that `inspect` takes, and returns their circumstances. Throws specs::Error when
/// none are kept, or the folder holds other files.
std::string export_frames(const FrameStore& store, const db::ResultSummary& result, const std::filesystem::path& to);

}  // namespace station
