// Writing recordings with the processor time that testing leaves over. What cannot be written is dropped and logged:
// the recorder never holds up a test.
#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "station/recorder/recording.hpp"

namespace station {

/// Each one that waits holds a test's frames in memory.
constexpr int most_waiting_recordings = 4;

/// For a program that goes on testing. What is waiting is still written when it is destroyed.
class Recorder {
public:
    void add(const Recording& recording);
    void wait_until_idle();

private:
    void serve(const std::stop_token& stop);

    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::deque<Recording> waiting_;  ///< the first is being written
    std::jthread thread_;            ///< last, so that it ends first
};

/// For a command that is about to end: a child process writes it, so that a script has its exit status at once. The
/// bench must be closed, or the child would keep the camera's buffers.
void record_after_exit(const Recording& recording) noexcept;

}  // namespace station
