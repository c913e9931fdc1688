#include "station/erp/outbox.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <future>
#include <thread>

#include "db/lots/lot.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "station/erp/lot_message.hpp"
#include "station/erp/outbox_memory.hpp"

namespace station {
namespace erp {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::seconds operators_patience{3};
constexpr std::chrono::seconds commands_patience{30};

/// `folder` is canonical.
fs::path mount_point_of(fs::path folder) {
    const auto device_of = [](const fs::path& path) {
        struct stat status {};
        return stat(path.c_str(), &status) == 0 ? status.st_dev : 0;
    };
    while (folder.has_relative_path() && device_of(folder.parent_path()) == device_of(folder)) {
        folder = folder.parent_path();
    }
    return folder;
}

/// So that a power cut cannot undo the rename of a file that is remembered as sent. Not every share can do it.
void flush_folder(const fs::path& folder) {
    if (const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC); descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
}

/// A simulated lot's file goes into a folder of its own, out of the watcher's sight.
fs::path message_path(const fs::path& folder, const db::Lot& lot) {
    return (lot.simulated ? folder / "simulated" : folder) / message_file_name(lot);
}

/// Returns the folder's mount point. The folder itself is never made: one that is missing is a share that is away.
std::string write_message(const fs::path& folder, const db::Lot& lot, const std::string& last_mount) {
    std::error_code ignored;
    const fs::path real = fs::canonical(folder, ignored);
    if (!fs::is_directory(real, ignored)) {
        throw specs::Error(tr("The folder {} is not there. Check that its share is mounted.", folder.string()));
    }
    // An unmounted share leaves an empty folder, where files would lie unseen.
    std::string mount = mount_point_of(real);
    if (mount.size() < last_mount.size() && (real.string() + "/").starts_with(last_mount + "/")) {
        throw specs::Error(
            tr("Nothing is mounted at {} now. Mount the share again, or choose another folder.", last_mount));
    }
    const fs::path file = message_path(folder, lot);
    if (lot.simulated) {
        fs::create_directory(file.parent_path(), ignored);
    }
    specs::write_file(file, message_json(lot));
    flush_folder(file.parent_path());
    return mount;
}

/// Any call on a share whose server is down can hang for good, so the writing has a thread that can be left behind.
fs::path send(db::Database& database, const fs::path& folder, const db::Lot& lot, const OutboxMemory& memory,
              std::chrono::seconds patience) {
    const auto known = memory.mounts.find(folder);
    std::packaged_task<std::string()> writing([folder, lot, mount = known == memory.mounts.end() ? "" : known->second] {
        return write_message(folder, lot, mount);
    });
    std::future<std::string> written = writing.get_future();
    std::thread writer(std::move(writing));
    if (written.wait_for(patience) != std::future_status::ready) {
        writer.detach();
        throw specs::Error(tr("The folder {} does not answer. Check the network.", folder.string()));
    }
    writer.join();
    const std::string mount = written.get();
    update_outbox_memory(database, [&](OutboxMemory& now) {
        now.mounts[folder] = mount;
        now.sent[lot.id] = sequence_of(lot);
        // Another program may have changed the lot meanwhile.
        if (sequence_of(db::load_lot(database, lot.id)) == sequence_of(lot)) {
            now.owed.erase(lot.id);
        }
    });
    return message_path(folder, lot);
}

bool is_unsent(const db::Lot& lot, const OutboxMemory& memory) {
    const auto sent = memory.sent.find(lot.id);
    return lot.closure && (sent == memory.sent.end() || sent->second != sequence_of(lot));
}

/// Looks through all the lots, for those closed just before a crash or changed by a sync.
OutboxMemory note_all_owed(db::Database& database) {
    const std::vector<db::Lot> lots = db::find_lots(database, {.open = false}, db::no_limit);
    return update_outbox_memory(database, [&](OutboxMemory& memory) {
        for (const db::Lot& lot : lots) {
            const bool is_recent = (lot.closure && lot.closure->time >= memory.since) ||
                                   (!lot.changes.empty() && lot.changes.back().time >= memory.since);
            if (is_unsent(lot, memory) && (memory.sent.contains(lot.id) || (is_recent && !lot.remote))) {
                memory.owed.insert(lot.id);
            }
        }
    });
}

OutboxMemory note_owed(db::Database& database, const db::Lot& lot) {
    return update_outbox_memory(database, [&](OutboxMemory& memory) {
        if (is_unsent(lot, memory)) {
            memory.owed.insert(lot.id);
        }
    });
}

std::vector<fs::path> send_owed(db::Database& database, const fs::path& folder, const OutboxMemory& memory,
                                std::chrono::seconds patience) {
    std::vector<fs::path> files;
    for (const std::string& id : memory.owed) {
        // After an older backup was restored, the lot may be gone or open again.
        if (const std::optional<db::Lot> lot = db::find_lot(database, id); lot && lot->closure) {
            files.push_back(send(database, folder, *lot, memory, patience));
        }
    }
    return files;
}

}  // namespace
}  // namespace erp

std::optional<Text> tell_erp(db::Database& database, const std::filesystem::path& folder, std::string_view lot) {
    if (folder.empty()) {
        return std::nullopt;
    }
    try {
        const erp::OutboxMemory memory =
            lot.empty() ? erp::note_all_owed(database) : erp::note_owed(database, db::load_lot(database, lot));
        erp::send_owed(database, folder, memory, erp::operators_patience);
        return std::nullopt;
    } catch (const std::exception& problem) {
        return tr("The ERP system has not been told yet. {} It is tried again when the next lot is closed.",
                  specs::text_of(problem));
    }
}

std::filesystem::path hand_over(db::Database& database, const std::filesystem::path& folder, std::string_view lot) {
    const db::Lot found = db::load_lot(database, lot);
    if (!found.closure) {
        throw specs::Error(tr("Lot {} is still open. The ERP system is told when it is closed.", found.name));
    }
    return erp::send(database, folder, found, erp::note_owed(database, found), erp::commands_patience);
}

std::vector<std::filesystem::path> hand_over_pending(db::Database& database, const std::filesystem::path& folder) {
    return erp::send_owed(database, folder, erp::note_all_owed(database), erp::commands_patience);
}

}  // namespace station
