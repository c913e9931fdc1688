#include "vision/memory.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <memory>
#include <opencv2/core/mat.hpp>

namespace vision {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;
constexpr int reused_below_bytes = 4 << 20;
constexpr int kept_free_bytes = 48 << 20;

/// OpenCV's own allocator, asking the kernel for huge pages. A kernel that has none says no, which does no harm.
class HugePageAllocator : public cv::MatAllocator {
public:
    cv::UMatData* allocate(int dims, const int* sizes, int type, void* data, std::size_t* step, cv::AccessFlag flags,
                           cv::UMatUsageFlags usage) const override {
        cv::UMatData* image = usual_->allocate(dims, sizes, type, data, step, flags, usage);
        void* start = image->data;
        std::size_t bytes = image->size;
        if (data == nullptr && std::align(huge_page, huge_page, start, bytes) != nullptr) {
            madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
        }
        return image;
    }

    bool allocate(cv::UMatData* image, cv::AccessFlag flags, cv::UMatUsageFlags usage) const override {
        return usual_->allocate(image, flags, usage);
    }

    void deallocate(cv::UMatData* image) const override { usual_->deallocate(image); }

private:
    const cv::MatAllocator* usual_ = cv::Mat::getStdAllocator();
};

}  // namespace

void speed_up_image_memory() {
    static HugePageAllocator allocator;
    cv::Mat::setDefaultAllocator(&allocator);
    mallopt(M_MMAP_THRESHOLD, reused_below_bytes);
    mallopt(M_TRIM_THRESHOLD, kept_free_bytes);
}

}  // namespace vision
