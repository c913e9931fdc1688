#include "station/recorder/frame_store.hpp"

#include <algorithm>

#include "drivers/descriptor.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/system_message.hpp"
#include "vision/files/frame_folder.hpp"

namespace station {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view simulated_ending = "-simulated";
constexpr std::size_t id_length = 36;

/// A full disk would stop the database, and with it every test.
constexpr std::uintmax_t spare_bytes = 500'000'000;

/// What is in the folder; nothing when it has gone meanwhile.
std::vector<fs::path> contents_of(const fs::path& folder) {
    std::vector<fs::path> paths;
    std::error_code problem;
    for (fs::directory_iterator entry(folder, problem), end; !problem && entry != end; entry.increment(problem)) {
        paths.push_back(entry->path());
    }
    return paths;
}

std::uintmax_t bytes_in(const fs::path& folder) {
    std::uintmax_t sum = 0;
    for (const fs::path& file : contents_of(folder)) {
        std::error_code gone;
        const std::uintmax_t size = fs::file_size(file, gone);
        sum += gone ? 0 : size;
    }
    return sum;
}

bool is_simulated(const fs::path& subfolder) {
    return subfolder.filename().string().ends_with(simulated_ending);
}

bool is_being_written(const fs::path& subfolder) {
    const drivers::Descriptor note(subfolder / circumstances_file, O_RDONLY);
    return note.is_open() && !note.lock(LOCK_SH | LOCK_NB);
}

}  // namespace

FrameStore::FrameStore(const fs::path& database_file) : path_(database_file.string() + "-frames") {}

FrameStore FrameStore::holding(const fs::path& subfolder) {
    FrameStore store;
    store.path_ = subfolder.parent_path();
    return store;
}

fs::path FrameStore::folder_of(const db::ResultSummary& result) const {
    return path_ / (result.id + std::string(result.simulated ? simulated_ending : ""));
}

std::vector<FrameStore::Entry> FrameStore::entries() const {
    std::vector<Entry> found;
    for (fs::path& folder : contents_of(path_)) {
        const std::string name = folder.filename().string();
        std::string id = name.substr(0, name.size() - (is_simulated(folder) ? simulated_ending.size() : 0));
        if (id.size() == id_length && id.find_first_not_of("0123456789abcdef-") == std::string::npos) {
            found.push_back({std::move(id), std::move(folder)});
        }
    }
    // An id begins with its time.
    std::ranges::sort(found, {}, &Entry::result);
    return found;
}

std::uintmax_t FrameStore::bytes() const {
    std::uintmax_t sum = 0;
    for (const Entry& entry : entries()) {
        sum += bytes_in(entry.folder);
    }
    return sum;
}

int FrameStore::writers() const {
    constexpr std::ptrdiff_t newest = 16;
    const std::vector<Entry> all = entries();
    return static_cast<int>(std::count_if(all.end() - std::min(std::ssize(all), newest), all.end(),
                                          [](const Entry& entry) { return is_being_written(entry.folder); }));
}

bool FrameStore::make_room(std::uintmax_t bytes, std::uintmax_t budget_bytes, const fs::path& for_folder) const {
    std::vector<Entry> all = entries();
    std::stable_partition(all.begin(), all.end(), [](const Entry& entry) { return is_simulated(entry.folder); });
    std::vector<std::uintmax_t> sizes;
    std::uintmax_t used = 0;
    for (const Entry& entry : all) {
        used += sizes.emplace_back(bytes_in(entry.folder));
    }
    std::error_code unknown;
    const std::uintmax_t free = fs::space(path_, unknown).available;
    const std::uintmax_t room =
        unknown ? budget_bytes : std::min(budget_bytes, std::max(used + free, spare_bytes) - spare_bytes);

    std::vector<fs::path> doomed;
    for (std::size_t i = 0; i < all.size() && used + bytes > room; ++i) {
        if ((is_simulated(all[i].folder) || !is_simulated(for_folder)) && !is_being_written(all[i].folder)) {
            doomed.push_back(all[i].folder);
            used -= sizes[i];
        }
    }
    if (used + bytes > room) {
        return false;
    }
    return std::ranges::all_of(doomed, [](const fs::path& folder) {
        std::error_code problem;
        fs::remove(folder / circumstances_file, problem);  // first, so that no reader takes the rest for whole
        fs::remove_all(folder, problem);
        return !problem;
    });
}

std::optional<std::string> read_circumstances(const fs::path& subfolder) {
    const drivers::Descriptor note(subfolder / circumstances_file, O_RDONLY);
    if (!note.is_open() || !note.lock(LOCK_SH)) {
        return std::nullopt;
    }
    try {
        std::string text = specs::read_file(subfolder / circumstances_file, specs::mebibyte);
        return text.empty() ? std::nullopt : std::optional(std::move(text));
    } catch (const specs::Error&) {
        return std::nullopt;  // its writer gave up, and deleted it
    }
}

std::string export_frames(const FrameStore& store, const db::ResultSummary& result, const fs::path& to) {
    const fs::path kept = store.folder_of(result);
    const std::optional<std::string> circumstances = read_circumstances(kept);
    if (!circumstances) {
        throw specs::Error(tr("No frames of this result are kept in {}. {}", store.path().string(),
                              result.source == db::ResultSource::eye
                                  ? tr("It was inspected by eye.")
                                  : tr("The recorder keeps only some passes, and deletes the oldest frames to "
                                       "stay within its budget. --save-evidence still gives the pictures.")));
    }
    // Another test's frames that were left there would be read as this one's.
    std::error_code problem;
    for (const fs::path& file : contents_of(to)) {
        if (!fs::exists(kept / file.filename(), problem) && vision::has_image_ending(file)) {
            throw specs::Error(tr("{} holds other images, such as {}. Give a new or an empty folder.", to.string(),
                                  file.filename().string()));
        }
    }
    fs::create_directories(to, problem);
    if (!problem) {
        fs::copy(kept, to, fs::copy_options::recursive | fs::copy_options::overwrite_existing, problem);
    }
    if (problem) {
        throw specs::Error(
            tr("The frames cannot be copied to {}: {}.", to.string(), specs::system_message(problem.value())));
    }
    return *circumstances;
}

}  // namespace station
