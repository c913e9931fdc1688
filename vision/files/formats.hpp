// The decoders behind decode_image(), and what they share.
#pragma once

#include <csetjmp>
#include <cstdint>
#include <opencv2/core/mat.hpp>
#include <stdexcept>
#include <string_view>

#include "specs/support/error.hpp"

namespace vision::formats {

/// What is wrong with a file, worded to follow its name: "is cut off. ...".
class BadImage : public specs::Error {
public:
    using specs::Error::Error;
};

[[noreturn]] void damaged(const Text& detail);
[[noreturn]] void unsupported(const Text& what);

/// Room for the pixels. Throws BadImage for a size beyond the limits.
cv::Mat new_image(std::int64_t width, std::int64_t height, int type);

/// Stretches values so that `white` becomes the largest of the image's type.
void fill_range(cv::Mat& image, int white);

/// The picture as a viewer shows it, for the TIFF and Exif orientations 1 to 8.
cv::Mat oriented(const cv::Mat& image, int orientation);

/// The orientation in an Exif block that starts at its TIFF header; 1 when it has none.
int exif_orientation(std::string_view block);

/// Runs `calls`, and returns false when a C library jumps out of them. They must own nothing that has a destructor.
template <typename Calls>
bool completes(std::jmp_buf& way_out, const Calls& calls) {
    if (setjmp(way_out) != 0) {
        return false;
    }
    calls();
    return true;
}

cv::Mat decode_jpeg(std::string_view bytes);
cv::Mat decode_png(std::string_view bytes);
cv::Mat decode_tiff(std::string_view bytes);
cv::Mat decode_bmp(std::string_view bytes);
cv::Mat decode_netpbm(std::string_view bytes);

}  // namespace vision::formats
