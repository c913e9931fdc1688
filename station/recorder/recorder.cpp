#include "station/recorder/recorder.hpp"

#include <fmt/core.h>
#include <sched.h>
#include <sys/stat.h>

#include <algorithm>
#include <system_error>

#include "drivers/descriptor.hpp"
#include "specs/format/pbm.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/log.hpp"
#include "station/recorder/frame_store.hpp"
#include "vision/files/image_file.hpp"

namespace station {
namespace {

namespace fs = std::filesystem;

constexpr const char* too_busy = "earlier frames are still being written";

void require_call(bool worked) {
    if (!worked) {
        throw std::system_error(errno, std::generic_category());
    }
}

drivers::Descriptor opened(const fs::path& path, int flags) {
    drivers::Descriptor descriptor(path, flags);
    require_call(descriptor.is_open());
    return descriptor;
}

void write_whole(const drivers::Descriptor& file, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(file.number(), bytes.data(), bytes.size());
        require_call(written >= 0 || errno == EINTR);
        bytes.remove_prefix(std::max<ssize_t>(written, 0));
    }
}

/// A file that `inspect` has read. Its owner may delete or rewrite it as soon as the command has ended.
class Original {
public:
    explicit Original(const fs::path& path) : file_(opened(path, O_RDONLY)), at_first_(state()) {}

    int number() const { return file_.number(); }

    std::string bytes() const {
        std::string all(at_first_.st_size, '\0');
        const bool is_whole = pread(number(), all.data(), all.size(), 0) == std::ssize(all);
        const struct stat now = state();
        if (!is_whole || now.st_mtim.tv_sec != at_first_.st_mtim.tv_sec ||
            now.st_mtim.tv_nsec != at_first_.st_mtim.tv_nsec) {
            throw specs::Error(tr("a frame's file was changed meanwhile"));
        }
        return all;
    }

private:
    struct stat state() const {
        struct stat found {};
        require_call(fstat(number(), &found) == 0);
        return found;
    }

    drivers::Descriptor file_;
    struct stat at_first_;
};

/// A recording whose files exist and are open. Filling them adds nothing to any folder, so a script may clear away its
/// database while that goes on. Unless it is finished or handed over, its folder is deleted again.
class OpenRecording {
public:
    explicit OpenRecording(const Recording& recording) : recording_(recording), cleanup_{recording.folder} {
        fs::create_directories(recording.folder);
        outputs_.push_back(create(circumstances_file));
        outputs_.front().lock(LOCK_EX);
        for (const vision::Frame& frame : recording.frames) {
            add(frame.pattern, ".png");
        }
        for (const vision::FrameFile& file : recording.files) {
            originals_.emplace_back(file.image);
            add(file.pattern, specs::lower_case(specs::trim(file.image.extension().string())));
        }
    }

    void finish() {
        std::vector<std::string> images;
        std::uintmax_t bytes = recording_.circumstances.size();
        for (const vision::Frame& frame : recording_.frames) {
            bytes += images.emplace_back(vision::encode_png(frame.image)).size();
        }
        for (const Original& original : originals_) {
            bytes += images.emplace_back(original.bytes()).size();
        }
        const FrameStore store = FrameStore::holding(recording_.folder);
        const drivers::Descriptor one_writer_at_a_time = opened(store.path(), O_RDONLY | O_DIRECTORY);
        one_writer_at_a_time.lock(LOCK_EX);
        if (!store.make_room(bytes, recording_.budget_bytes, recording_.folder)) {
            throw specs::Error(tr("there is no room within the recorder's budget, or on the disk"));
        }
        for (std::size_t i = 0; i < images.size(); ++i) {
            write_whole(outputs_[i + 1], images[i]);
        }
        write_whole(outputs_.front(), recording_.circumstances);
        hand_over();
    }

    void hand_over() { cleanup_.folder.clear(); }

    void close_all_other_files() const {
        std::vector<unsigned> own;
        std::ranges::transform(outputs_, std::back_inserter(own), &drivers::Descriptor::number);
        std::ranges::transform(originals_, std::back_inserter(own), &Original::number);
        std::ranges::sort(own);
        unsigned first = 0;
        for (const unsigned number : own) {
            for (; first < number; ++first) {
                close(static_cast<int>(first));
            }
            first = number + 1;
        }
        closefrom(static_cast<int>(first));
    }

private:
    struct Cleanup {
        explicit Cleanup(fs::path doomed) : folder(std::move(doomed)) {}
        Cleanup(const Cleanup&) = delete;
        Cleanup& operator=(const Cleanup&) = delete;
        ~Cleanup() {
            std::error_code ignored;
            fs::remove_all(folder, ignored);
        }

        fs::path folder;
    };

    drivers::Descriptor create(const std::string& name) const {
        return opened(recording_.folder / name, O_WRONLY | O_CREAT | O_EXCL);
    }

    void add(const specs::Pattern& pattern, const std::string& ending) {
        outputs_.push_back(create(pattern.name + ending));
        if (vision::needs_bitmap(pattern)) {
            write_whole(create(pattern.name + ".pbm"), specs::pbm_text(pattern));
        }
    }

    const Recording& recording_;
    std::vector<drivers::Descriptor> outputs_;  ///< the circumstances, and then each image
    std::vector<Original> originals_;
    Cleanup cleanup_;  ///< last, so that the folder goes while it is still locked
};

/// The calling thread then runs only when no other wants the core.
void yield_to_testing() {
    const sched_param none{};
    sched_setscheduler(0, SCHED_IDLE, &none);
}

void log_dropped(const Recording& recording, std::string_view why) {
    log_warning(fmt::format("The frames for {} were not kept: {}.", recording.folder.string(), why));
}

[[noreturn]] void finish_in_child(std::optional<OpenRecording>& open) {
    // Whoever reads the command's output waits until every copy of its end of the pipe is closed.
    open->close_all_other_files();
    setsid();
    yield_to_testing();
    try {
        open->finish();
    } catch (const std::exception&) {
        open.reset();  // the log is closed here, and `results` says that no frames are kept
    }
    _exit(0);
}

}  // namespace

void Recorder::add(const Recording& recording) {
    const std::lock_guard lock(mutex_);
    if (std::ssize(waiting_) >= most_waiting_recordings) {
        log_dropped(recording, too_busy);
        return;
    }
    if (!thread_.joinable()) {
        thread_ = std::jthread([this](const std::stop_token& stop) { serve(stop); });
    }
    waiting_.push_back(recording);
    changed_.notify_all();
}

void Recorder::wait_until_idle() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return waiting_.empty(); });
}

void Recorder::serve(const std::stop_token& stop) {
    yield_to_testing();
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, stop, [this] { return !waiting_.empty(); })) {
        {
            // Taken out, so that its frames are freed without the lock too.
            const Recording recording = std::move(waiting_.front());
            lock.unlock();
            try {
                OpenRecording(recording).finish();
            } catch (const std::exception& problem) {
                log_dropped(recording, problem.what());
            }
        }
        lock.lock();
        waiting_.pop_front();
        changed_.notify_all();
    }
}

void record_after_exit(const Recording& recording) noexcept {
    try {
        if (FrameStore::holding(recording.folder).writers() >= most_waiting_recordings) {
            throw specs::Error(too_busy);
        }
        std::optional<OpenRecording> open(std::in_place, recording);
        const pid_t child = fork();
        require_call(child >= 0);
        if (child == 0) {
            finish_in_child(open);
        }
        open->hand_over();
    } catch (const std::exception& problem) {
        log_dropped(recording, problem.what());
    }
}

}  // namespace station
