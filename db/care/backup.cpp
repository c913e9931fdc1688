#include "db/care/backup.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "db/ids.hpp"
#include "db/records/results.hpp"
#include "db/sqlite/connection.hpp"
#include "db/sqlite/query.hpp"
#include "specs/support/system_message.hpp"

namespace db {
namespace {

namespace fs = std::filesystem;

void fail_if(bool failed, const fs::path& path) {
    if (failed) {
        throw specs::Error(tr("{} cannot be written: {}.", path.string(), specs::system_message(errno)));
    }
}

/// VACUUM INTO leaves its copy in the kernel's cache, and a backup is often unplugged at once.
void flush(const fs::path& path, int flags = O_RDONLY) {
    const int descriptor = open(path.c_str(), flags | O_CLOEXEC, 0666);
    fail_if(descriptor < 0, path);
    const bool failed = fsync(descriptor) != 0 && errno != EINVAL;
    close(descriptor);
    fail_if(failed, path);
}

fs::path name_of_copy(const Database& database, const fs::path& file_or_folder) {
    std::error_code unseen;
    if (!fs::is_directory(file_or_folder, unseen) && file_or_folder.has_filename()) {
        return file_or_folder;
    }
    std::string moment = iso_text(now()).substr(0, 19);
    std::erase(moment, ':');
    return file_or_folder / fmt::format("{}-{}Z.db", database.path().stem().string(), moment);
}

void require_sound(const fs::path& copy) {
    Connection connection(copy, std::chrono::seconds(5));
    Query check(connection, "PRAGMA quick_check");
    if (!check.next() || check.text("quick_check") != "ok") {
        throw specs::Error(tr("The copy does not read back. Check the disk that it was written to."));
    }
}

}  // namespace

fs::path back_up(Database& database, const fs::path& file_or_folder) {
    fs::path copy = fs::absolute(name_of_copy(database, file_or_folder));
    std::error_code problem;
    if (fs::exists(fs::symlink_status(copy, problem))) {
        throw specs::Error(
            tr("{} exists, and a backup replaces nothing. Give a new name, or a folder.", copy.string()));
    }
    fs::create_directories(copy.parent_path(), problem);
    const fs::path unfinished = fmt::format("{}.{}.unfinished", copy.string(), short_id(new_id()));
    try {
        flush(unfinished, O_WRONLY | O_CREAT | O_EXCL);
        // The copy holds the engineers' password hashes, so it is no more open than the original.
        fs::permissions(unfinished, fs::status(database.path()).permissions() | fs::perms::owner_write, problem);
        // From the file itself: `database` may be reading a copy that was brought up to date.
        Connection original(database.path(), std::chrono::seconds(5));
        if (original.has_log()) {
            original.keep_log_on_closing();
        }
        original.run("VACUUM INTO ?", {unfinished.string()});
        flush(unfinished);
        require_sound(unfinished);
        fail_if(rename(unfinished.c_str(), copy.c_str()) != 0, copy);
        flush(copy.parent_path());
    } catch (const specs::Error& cause) {
        fs::remove(unfinished, problem);
        throw specs::Error(tr("No backup was made at {}. {}", copy.string(), cause.text()));
    }
    return copy;
}

}  // namespace db
