#pragma once

namespace station {

/// Asks the kernel for huge pages under every large image from now on. A frame in 4 KB pages takes thousands of page
/// faults to fill, which cost as much as decoding it. Call it before any thread starts.
void use_large_pages_for_images();

}  // namespace station
