// Image files, through each format's own library. OpenCV's imgcodecs takes a cut-off JPEG for a whole one, cannot tell
// a size without decoding, and costs a sixth of a second at each start of the program.
#pragma once

#include <cstdint>
#include <filesystem>
#include <opencv2/core/mat.hpp>
#include <string>
#include <string_view>

#include "specs/language/text.hpp"

namespace vision {

constexpr std::int64_t most_image_pixels = 100'000'000;
constexpr std::int64_t most_image_side = 30'000;
constexpr std::size_t most_image_bytes = 800'000'000;  ///< the largest image as plain 16-bit RGBA

/// A JPEG, PNG, TIFF, BMP or PGM, told by its content, as grey or BGR of 8 or 16 bits: turned as its orientation tag
/// says, without alpha, and with the file's white as the type's. Throws specs::Error when it is cut off, damaged or too
/// large; the size is checked before any decoding.
cv::Mat decode_image(std::string_view bytes, const Text& name = tr("The image"));
cv::Mat read_image(const std::filesystem::path& file);

std::string encode_jpeg(const cv::Mat& image, int quality);  ///< of 8-bit grey or BGR
std::string encode_png(const cv::Mat& image);                ///< of grey or BGR, 8 or 16 bits

/// A PNG, unless the name ends in .jpg or .jpeg. Throws specs::Error.
void write_image(const std::filesystem::path& file, const cv::Mat& image);

}  // namespace vision
