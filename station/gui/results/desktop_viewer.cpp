#include "station/gui/results/desktop_viewer.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <future>
#include <optional>
#include <string>
#include <thread>
#include <utility>

namespace station::gui {
namespace {

// On some desktops xdg-open runs for as long as the viewer does, so one that is still running has succeeded.
constexpr std::chrono::seconds time_to_fail(15);
constexpr std::chrono::milliseconds one_wait(100);  // short, so that other work on the worker gets its turn

/// Whether xdg-open ended well, once it has ended. Nothing when it cannot be started.
std::optional<std::shared_future<bool>> start_viewer(const std::filesystem::path& file) {
    std::string program = "xdg-open";
    std::string name = file.string();
    const std::array<char*, 3> words{program.data(), name.data(), nullptr};
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addclosefrom_np(&files,
                                             STDERR_FILENO + 1);  // the viewer must not hold the bench's devices
    pid_t viewer = 0;
    const int problem = posix_spawnp(&viewer, program.c_str(), &files, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&files);
    if (problem != 0) {
        return std::nullopt;
    }
    std::packaged_task<bool()> reap([viewer] {
        int status = 0;
        while (waitpid(viewer, &status, 0) < 0 && errno == EINTR) {
        }
        return status == 0;
    });
    std::shared_future<bool> ended_well = reap.get_future();
    std::thread(std::move(reap)).detach();
    return ended_well;
}

void tell_not_opened(Context& context, const std::filesystem::path& file, const Text& advice) {
    context.dialogs.tell(tr("The file could not be opened"),
                         specs::sentences({advice, tr("It is saved as {}", file.string())}));
}

void watch_viewer(Context& context, const std::filesystem::path& file, const std::shared_future<bool>& ended_well,
                  std::chrono::steady_clock::time_point until) {
    context.slow.run([ended_well](db::Database&) { return ended_well.wait_for(one_wait) == std::future_status::ready; },
                     [&context, file, ended_well, until](bool ended) {
                         if (ended && !ended_well.get()) {
                             tell_not_opened(
                                 context, file,
                                 tr("No viewer on this computer would show it. Ask for a PDF viewer to be installed."));
                         } else if (!ended && std::chrono::steady_clock::now() < until) {
                             watch_viewer(context, file, ended_well, until);
                         }
                     });
}

}  // namespace

void show_on_desktop(Context& context, const std::filesystem::path& file) {
    context.slow.run([file](db::Database&) { return start_viewer(file); },
                     [&context, file](const std::optional<std::shared_future<bool>>& ended_well) {
                         if (ended_well) {
                             watch_viewer(context, file, *ended_well, std::chrono::steady_clock::now() + time_to_fail);
                         } else {
                             tell_not_opened(context, file,
                                             tr("To open it from here, install xdg-utils and a PDF viewer."));
                         }
                     });
}

}  // namespace station::gui
