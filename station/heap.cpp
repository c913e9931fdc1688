#include "station/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>

namespace station {

void tune_heap_for_images() {
    constexpr int kept_bytes = 1 << 30;  // addresses only: no page is used until something is written to it
    // A sanitizer has a heap of its own, and refuses these.
    if (mallopt(M_ARENA_MAX, 1) == 0 || mallopt(M_MMAP_MAX, 0) == 0 ||
        mallopt(M_TRIM_THRESHOLD, kept_bytes + kept_bytes / 2) == 0) {
        return;
    }
    // The huge-page advice stays on these addresses after the block is freed, and later allocations reuse them.
    if (void* block = std::aligned_alloc(getpagesize(), kept_bytes)) {
        madvise(block, kept_bytes, MADV_HUGEPAGE);  // a kernel that has none ignores it
        std::free(block);
    }
}

}  // namespace station
