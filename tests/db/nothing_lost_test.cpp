#include <sqlite3.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <fstream>
#include <future>
#include <random>
#include <thread>

#include "db/care/backup.hpp"
#include "db/care/check.hpp"
#include "db/sqlite/connection.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/records.hpp"

namespace {

namespace fs = std::filesystem;
using specs::Verdict;
using tests::Records;
using tests::run_sql;

/// Stands in for the system call that SQLite writes with. After so many bytes the disk is full, or the program is
/// killed, in the middle of a write.
class Disk {
public:
    enum class Fate { full, killed };

    Disk(std::int64_t room, Fate fate) {
        room_ = room;
        fate_ = fate;
        sqlite3_vfs* files = sqlite3_vfs_find(nullptr);
        for (const char* call : {"pwrite", "pwrite64"}) {
            files->xSetSystemCall(files, call, reinterpret_cast<sqlite3_syscall_ptr>(&write));
        }
    }
    ~Disk() {
        sqlite3_vfs* files = sqlite3_vfs_find(nullptr);
        files->xSetSystemCall(files, nullptr, nullptr);
    }

private:
    static ssize_t write(int file, const void* bytes, std::size_t count, off64_t offset) {
        if (room_ == 0 && fate_ == Fate::killed) {
            raise(SIGKILL);
        }
        if (room_ == 0) {
            errno = ENOSPC;
            return -1;
        }
        const std::int64_t fitting = std::min(room_, static_cast<std::int64_t>(count));
        room_ -= fitting;
        return pwrite64(file, bytes, fitting, offset);
    }

    static inline std::int64_t room_ = 0;
    static inline Fate fate_ = Fate::full;
};

/// A lot whose units alternate: a minor failure with evidence, then a pass.
struct BusyLot {
    BusyLot() {
        Records records;
        spec = records.spec;
        lot = records.add_lot("L1", 1'000'000);
        db::back_up(records.database, file);
    }

    db::Result unit(std::int64_t number) const {
        const std::string serial = "S" + std::to_string(number);
        db::Result result =
            number % 2 == 0 ? tests::full_result(spec, serial) : tests::example_result(spec, serial, Verdict::pass);
        result.lot = lot.id;
        result.answers = tests::all_ok();
        return result;
    }

    /// Records the next unit, and returns how many there then are.
    std::int64_t test_next(db::Database& database) const {
        const std::int64_t number = database.connection().integer("SELECT count(*) FROM results");
        db::Result result = unit(number);
        db::record(database, result);
        return number + 1;
    }

    /// Returns how many units there are.
    std::int64_t require_whole(const fs::path& path) const {
        db::Database database(path);
        const db::CheckReport report = db::check_records(database);
        CAPTURE(report.problems);
        REQUIRE(report.problems.empty());
        const db::LotStatus status = db::lot_status(database, lot);
        REQUIRE(status.units_tested == report.results);
        REQUIRE(status.tally.minor.defectives == (std::min(status.units_tested, lot.plan.minor.n) + 1) / 2);
        REQUIRE(status.tally.major.defectives == 0);
        for (const db::Unit& stored : status.units) {
            const db::Result result = db::load_result(database, stored.standing().id);
            const db::Result expected = unit(stored.position - 1);
            REQUIRE((result.serial == expected.serial && result.findings == expected.findings &&
                     result.evidence == expected.evidence));
        }
        return report.results;
    }

    tests::ScratchFolder folder;
    fs::path file = folder / "records.db";
    db::Spec spec;
    db::Lot lot;
};

std::string problems_after(const std::string& sql) {
    Records records;
    const db::Lot lot = records.add_lot("L1", 2);
    db::Result result = tests::full_result(records.spec, "S1");
    result.lot = lot.id;
    db::record(records.database, result);
    records.add_test(lot, "S2");
    db::add_closure(records.database, lot, {db::lot_status(records.database, lot).tally});
    run_sql(records.database.path(), sql);
    std::string all;
    for (const Text& problem : db::check_records(records.database).problems) {
        all += problem.english() + "\n";
    }
    return all;
}

}  // namespace

TEST_CASE("a writer killed in the middle of any write loses no acknowledged result") {
    const BusyLot busy;
    std::mt19937 random(1);
    std::int64_t stored = 0;
    for (int round = 0; round < 25; ++round) {
        const std::int64_t bytes = random() % 400'000;
        CAPTURE(round, bytes);
        std::array<int, 2> acknowledgements{};
        REQUIRE(pipe(acknowledgements.data()) == 0);
        const pid_t writer = fork();
        if (writer == 0) {
            const Disk disk(bytes, Disk::Fate::killed);
            try {
                // Opened for each unit, as a command does, so that some kills fall in a checkpoint.
                for (int unit = 0; unit < 100; ++unit) {
                    db::Database database(busy.file);
                    const std::int64_t count = busy.test_next(database);
                    if (write(acknowledgements[1], &count, sizeof count) != sizeof count) {
                        break;
                    }
                }
            } catch (...) {
                _exit(2);
            }
            _exit(1);
        }
        close(acknowledgements[1]);
        std::int64_t acknowledged = stored;
        while (read(acknowledgements[0], &acknowledged, sizeof acknowledged) > 0) {
        }
        close(acknowledgements[0]);
        int status = 0;
        REQUIRE(waitpid(writer, &status, 0) == writer);
        REQUIRE((WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
        stored = busy.require_whole(busy.file);
        REQUIRE(stored >= acknowledged);
        REQUIRE(stored <= acknowledged + 1);
    }
    CHECK(stored > 20);
}

TEST_CASE("a full disk is named, loses no acknowledged result, and testing goes on once there is room") {
    const BusyLot busy;
    db::Database database(busy.file);
    std::mt19937 random(2);
    std::int64_t acknowledged = 0;
    for (int round = 0; round < 12; ++round) {
        {
            const Disk disk(random() % 250'000, Disk::Fate::full);
            const auto fill = [&] {
                for (int unit = 0; unit < 100; ++unit) {
                    acknowledged = busy.test_next(database);
                }
            };
            REQUIRE_THROWS_WITH(fill(), Mentions("The disk is full"));
        }
        REQUIRE(busy.require_whole(busy.file) == acknowledged);
        acknowledged = busy.test_next(database);
    }
    CHECK(busy.require_whole(busy.file) == acknowledged);
}

TEST_CASE("a disk that fills while the database is being made leaves one that can be made later") {
    const tests::ScratchFolder folder;
    for (const std::int64_t room : {0, 600, 5'000, 60'000}) {
        const fs::path file = folder / std::to_string(room);
        {
            const Disk disk(room, Disk::Fate::full);
            CHECK_THROWS_WITH(db::Database(file), Mentions("disk"));
        }
        db::Database database(file);
        CHECK(db::check_records(database).problems.empty());
    }
}

TEST_CASE("a backup made while testing goes on is whole, and holds all that was acknowledged before it") {
    const BusyLot busy;
    db::Database database(busy.file);
    std::atomic<std::int64_t> acknowledged = 0;
    std::future<void> tester = std::async(std::launch::async, [&] {
        db::Database own(busy.file);
        while (acknowledged < 40) {
            acknowledged = busy.test_next(own);
        }
    });
    int copies = 0;
    do {
        const std::int64_t before = acknowledged;
        const fs::path copy = db::back_up(database, busy.folder / ("copy's " + std::to_string(++copies)));
        CHECK(busy.require_whole(copy) >= before);
    } while (tester.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready);
    tester.get();
}

TEST_CASE("a backup replaces nothing, and a failed one leaves nothing") {
    Records records;
    const tests::ScratchFolder folder;
    CHECK_THROWS_WITH(db::back_up(records.database, records.database.path()), Mentions("replaces nothing"));
    {
        const Disk disk(20'000, Disk::Fate::full);
        CHECK_THROWS_WITH(db::back_up(records.database, folder / "copy.db"), Mentions("No backup was made"));
    }
    CHECK(fs::is_empty(folder.path()));
    const fs::path copy = db::back_up(records.database, folder.path());
    CHECK(copy.parent_path() == folder.path());
    CHECK_THAT(copy.filename().string(), Mentions("records-2"));
    CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("db check finds what another program has done to the records") {
    CHECK(problems_after("SELECT 1").empty());
    CHECK_THAT(problems_after("DROP TRIGGER results_no_update"), Mentions("results_no_update has been removed"));
    const std::string passed = problems_after(
        "DROP TRIGGER results_no_update; UPDATE results SET verdict = 'pass', severity = NULL, reasons = NULL");
    CHECK_THAT(passed, Mentions("Row 1 of results"));
    CHECK_THAT(passed, Mentions("running count of fail results"));
    CHECK_THAT(passed, Mentions("lot L1 was closed with do not follow"));
    CHECK_THAT(problems_after("DROP TRIGGER evidence_no_delete; DELETE FROM evidence WHERE position = 1"),
               Mentions("1 of its 2 pictures"));
    const std::string deleted = problems_after("DROP TRIGGER results_no_delete; DELETE FROM results WHERE seq = 1");
    CHECK_THAT(deleted, Mentions("have been deleted"));
    CHECK_THAT(deleted, Mentions("refers to a missing row of results"));
}

TEST_CASE("db check finds one flipped bit in a picture, and a ruined page") {
    const BusyLot busy;
    {
        db::Database database(busy.file);
        busy.test_next(database);
    }
    std::fstream file(busy.file, std::ios::in | std::ios::out | std::ios::binary);
    const std::string bytes(std::istreambuf_iterator<char>(file), {});
    const auto overwrite = [&](std::size_t at, const std::string& with) {
        file.seekp(static_cast<std::streamoff>(at)) << with << std::flush;
        db::Database database(busy.file);
        return specs::english(db::check_records(database).problems);
    };
    const std::size_t picture = bytes.find(std::string(500, '\xa5'));
    REQUIRE(picture != std::string::npos);
    const std::vector<std::string> problems = overwrite(picture + 100, "\xa4");
    REQUIRE(problems.size() == 1);
    CHECK_THAT(problems[0], Mentions("Row 1 of evidence"));
    CHECK_THAT(overwrite(bytes.find("An example") / 4096 * 4096, std::string(4096, 'x')).at(0), Mentions("damaged"));
}
