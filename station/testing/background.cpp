#include "station/testing/background.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace station {
namespace {

class JobQueue {
public:
    void add(std::packaged_task<void()> job) {
        const std::lock_guard lock(mutex_);
        jobs_.push_back(std::move(job));
        added_.notify_one();
    }

private:
    void serve(const std::stop_token& stop) {
        std::unique_lock lock(mutex_);
        while (added_.wait(lock, stop, [this] { return !jobs_.empty(); })) {
            std::packaged_task<void()> job = std::move(jobs_.front());
            jobs_.pop_front();
            lock.unlock();
            job();
            lock.lock();
        }
    }

    std::mutex mutex_;
    std::condition_variable_any added_;
    std::deque<std::packaged_task<void()>> jobs_;
    std::jthread thread_{[this](const std::stop_token& stop) { serve(stop); }};  // last, so that it ends first
};

}  // namespace

void add_background_job(std::packaged_task<void()> job) {
    thread_local JobQueue queue;
    queue.add(std::move(job));
}

}  // namespace station
