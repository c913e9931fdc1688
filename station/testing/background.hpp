// Work that goes on beside a test. OpenCV keeps memory for every thread that has ever called it, so with a thread for
// each job, as std::async starts, the station would grow with each unit.
#pragma once

#include <future>
#include <type_traits>
#include <utility>

namespace station {

/// Runs `job`, after all earlier ones, on a second thread that lasts as long as the calling one.
void add_background_job(std::packaged_task<void()> job);

/// A job in the background. It is waited for when this is destroyed, so it may use whatever outlives this.
template <typename Value>
class BackgroundJob {
public:
    template <typename Work>
    requires std::is_invocable_r_v<Value, Work>
    explicit BackgroundJob(Work work) {
        std::packaged_task<Value()> task(std::move(work));
        result_ = task.get_future();
        add_background_job(std::packaged_task<void()>(std::move(task)));
    }

    ~BackgroundJob() {
        if (result_.valid()) {
            result_.wait();
        }
    }

    BackgroundJob(const BackgroundJob&) = delete;
    BackgroundJob& operator=(const BackgroundJob&) = delete;

    /// Once only. Throws what the job threw.
    Value get() { return result_.get(); }

private:
    std::future<Value> result_;
};

}  // namespace station
