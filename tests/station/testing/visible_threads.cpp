// Debian's OpenCV runs parallel loops on TBB, whose hand-overs ThreadSanitizer cannot see and reports as races. Under
// it they run on plain threads, so that the pixel loops are checked too.
#ifdef __SANITIZE_THREAD__

#include <opencv2/core.hpp>
#include <opencv2/core/parallel/parallel_backend.hpp>
#include <thread>

namespace {

class TwoThreads final : public cv::parallel::ParallelForAPI {
public:
    void parallel_for(int tasks, FN_parallel_for_body_cb_t body, void* data) override {
        const std::jthread other(body, 0, tasks / 2, data);
        body(tasks / 2, tasks, data);
    }
    int getThreadNum() const override { return 0; }
    int getNumThreads() const override { return 2; }
    int setNumThreads(int /*count*/) override { return 2; }
    const char* getName() const override { return "two threads"; }
};

const bool installed = (cv::parallel::setParallelForBackend(std::make_shared<TwoThreads>(), false), true);

}  // namespace

#endif
