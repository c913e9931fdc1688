#pragma once

#include <condition_variable>
#include <deque>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <type_traits>
#include <vector>

#include "db/database.hpp"
#include "specs/language/text.hpp"

namespace station::gui {

/// A thread with its own connection to the records. Whatever may take time runs on one, so the window never waits.
/// Work must own what it uses (capture by value); what it hands back runs on the window's thread and may use a panel.
class Worker {
public:
    using Failed = std::function<void(const Text& message)>;

    /// `report` gets the errors of work that has no handler of its own.
    Worker(std::filesystem::path database, db::Database::Options options, Failed report);
    ~Worker();
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    /// Runs `work(database)` after all earlier work, then `done` with what it returned, or `failed` if it threw.
    template <typename Work, typename Done>
    void run(Work work, Done done, Failed failed = {}) {
        add(
            [work, done](db::Database& database) mutable -> Reply {
                if constexpr (std::is_void_v<decltype(work(database))>) {
                    work(database);
                    return done;
                } else {
                    auto value = std::make_shared<decltype(work(database))>(work(database));
                    return [done, value]() mutable { done(std::move(*value)); };
                }
            },
            std::move(failed));
    }

    /// From work in progress: has the window's thread run `news`.
    void post(std::function<void()> news);

    /// On the window's thread: runs what has been handed back.
    void deliver();

    bool busy() const { return unanswered_ > 0; }

    /// Waits until all work is done. What it hands back is dropped.
    void finish();

private:
    using Reply = std::function<void()>;
    struct Job {
        std::function<Reply(db::Database&)> work;
        Failed failed;
    };

    void add(std::function<Reply(db::Database&)> work, Failed failed);
    void serve();
    std::optional<Job> next_job();

    std::filesystem::path database_;
    db::Database::Options options_;
    Failed report_;
    int unanswered_ = 0;  ///< the window's thread only

    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<Job> jobs_;
    std::vector<Reply> replies_;
    bool finishing_ = false;
    std::thread thread_;
};

}  // namespace station::gui
