#pragma once

namespace station {

/// Keeps freed memory for the next frame, and asks for huge pages under it. Fresh 4 KB pages take thousands of faults a
/// frame, which cost as much as decoding it. Call it before any thread starts.
void tune_heap_for_images();

}  // namespace station
