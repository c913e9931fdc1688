#include "station/gui/results/report_buttons.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <thread>

#include "reports/reports.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/dialogs/file_chooser.hpp"

namespace station::gui {
namespace {

namespace fs = std::filesystem;

/// On the worker. A warning stays until it is dismissed, since the report is about to go to a supplier.
void write_report_file(Context& context, db::Database& database, const Report& report, const fs::path& file) {
    report.write(database,
                 {file, context.letterhead, [&context](const std::string& warning) {
                      context.slow.post([&context, warning] { context.dialogs.tell("Check the report", warning); });
                  }});
}

fs::path write_to_reports_folder(Context& context, db::Database& database, const Report& report) {
    const fs::path folder = fs::absolute(documents_folder() / "lcdqc reports");
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) {
        throw specs::Error("Cannot make the folder " + folder.string() + ": " + error.message() +
                           ". Use Export to save the report elsewhere.");
    }
    const fs::path file = folder / (reports::file_stem_for(report.name) + ".pdf");
    write_report_file(context, database, report, file);
    return file;
}

/// Returns whether there is an xdg-open to ask. The viewer gets none of the station's open files.
bool show_on_desktop(const fs::path& file) {
    std::string program = "xdg-open";
    std::string name = file.string();
    const std::array<char*, 3> words{program.data(), name.data(), nullptr};
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    pid_t viewer = 0;
    const int problem = posix_spawnp(&viewer, program.c_str(), &files, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&files);
    if (problem == 0) {
        std::thread([viewer] { waitpid(viewer, nullptr, 0); }).detach();
    }
    return problem == 0;
}

void save_report(Context& context, const Report& report) {
    context.dialogs.toast("Writing the report…");
    context.slow.run(
        [&context, report](db::Database& database) { return write_to_reports_folder(context, database, report); },
        [&context](const fs::path& file) { context.dialogs.toast("Saved as " + file.string()); });
}

void export_report(Context& context, const Report& report) {
    const FileRequest request{"Export as " + specs::join_words(report.endings, "or"), report.endings, report.name};
    choose_file(context, request, [&context, report](const fs::path& file) {
        context.dialogs.toast("Writing the report…");
        context.slow.run(
            [&context, report, file](db::Database& database) { write_report_file(context, database, report, file); },
            [&context, file] { context.dialogs.toast("Saved as " + file.string()); });
    });
}

}  // namespace

void open_report(Context& context, const Report& report) {
    context.dialogs.toast("Writing the report…");
    context.slow.run(
        [&context, report](db::Database& database) {
            const fs::path file = write_to_reports_folder(context, database, report);
            return "Saved as " + file.string() +
                   (show_on_desktop(file) ? "" : ". To open it from here, install xdg-utils and a PDF viewer.");
        },
        [&context](const std::string& message) { context.dialogs.toast(message); });
}

void report_buttons(Context& context, Box& row, const Report& report) {
    const auto offer = [&row](std::string_view name) {
        return button_in(row.cut_left(button_width(name), px(8)), name);
    };
    if (offer("Open report")) {
        open_report(context, report);
    }
    if (offer("Save report")) {
        save_report(context, report);
    }
    if (offer("Export…")) {
        export_report(context, report);
    }
}

}  // namespace station::gui
