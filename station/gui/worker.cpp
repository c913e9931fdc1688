#include "station/gui/worker.hpp"

#include <utility>

#include "specs/support/error.hpp"
#include "station/gui/window/window.hpp"
#include "station/log.hpp"

namespace station::gui {

Worker::Worker(std::filesystem::path database, db::Database::Options options, Failed report)
    : database_(std::move(database)),
      options_(std::move(options)),
      report_(std::move(report)),
      thread_([this] { serve(); }) {}

Worker::~Worker() {
    finish();
}

void Worker::finish() {
    {
        const std::lock_guard lock(mutex_);
        finishing_ = true;
    }
    changed_.notify_one();
    if (thread_.joinable()) {
        thread_.join();
    }
}

void Worker::add(std::function<Reply(db::Database&)> work, Failed failed) {
    ++unanswered_;
    {
        const std::lock_guard lock(mutex_);
        jobs_.push_back({std::move(work), failed ? std::move(failed) : report_});
    }
    changed_.notify_one();
}

void Worker::post(std::function<void()> news) {
    {
        const std::lock_guard lock(mutex_);
        replies_.push_back(std::move(news));
    }
    wake();
}

void Worker::deliver() {
    std::vector<Reply> replies;
    {
        const std::lock_guard lock(mutex_);
        replies.swap(replies_);
    }
    for (const Reply& reply : replies) {
        try {
            reply();
        } catch (const std::exception& error) {
            report_(specs::text_of(error));
        }
    }
}

std::optional<Worker::Job> Worker::next_job() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return finishing_ || !jobs_.empty(); });
    if (jobs_.empty()) {
        return std::nullopt;
    }
    Job job = std::move(jobs_.front());
    jobs_.pop_front();
    return job;
}

void Worker::serve() {
    std::optional<db::Database> database;
    while (std::optional<Job> job = next_job()) {
        Reply reply;
        try {
            if (!database) {
                database.emplace(database_, options_);
            }
            reply = job->work(*database);
        } catch (const std::exception& error) {
            log_error(error.what());
            reply = [failed = std::move(job->failed), message = specs::text_of(error)] { failed(message); };
        }
        post([this, reply = std::move(reply)] {
            --unanswered_;
            reply();
        });
    }
}

}  // namespace station::gui
