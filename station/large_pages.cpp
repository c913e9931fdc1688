#include "station/large_pages.hpp"

#include <sys/mman.h>

#include <memory>
#include <opencv2/core/mat.hpp>

namespace station {
namespace {

constexpr std::size_t huge_page_bytes = 2 << 20;

/// OpenCV's own allocator, with advice to the kernel. What it allocates goes back to OpenCV's directly.
class AdvisingAllocator final : public cv::MatAllocator {
public:
    cv::UMatData* allocate(int dims, const int* sizes, int type, void* data, std::size_t* step, cv::AccessFlag flags,
                           cv::UMatUsageFlags usage) const override {
        cv::UMatData* block = standard_.allocate(dims, sizes, type, data, step, flags, usage);
        void* start = block->data;
        std::size_t size = block->size;
        if (data == nullptr && std::align(huge_page_bytes, huge_page_bytes, start, size) != nullptr) {
            madvise(start, size - size % huge_page_bytes, MADV_HUGEPAGE);  // a kernel that has none ignores it
        }
        return block;
    }

    bool allocate(cv::UMatData* block, cv::AccessFlag flags, cv::UMatUsageFlags usage) const override {
        return standard_.allocate(block, flags, usage);
    }

    void deallocate(cv::UMatData* block) const override { standard_.deallocate(block); }

private:
    cv::MatAllocator& standard_ = *cv::Mat::getStdAllocator();
};

}  // namespace

void use_large_pages_for_images() {
    static AdvisingAllocator allocator;
    cv::Mat::setDefaultAllocator(&allocator);
}

}  // namespace station
