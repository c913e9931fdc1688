#include "vision/files/image_file.hpp"

#include <fmt/core.h>
#include <libexif/exif-data.h>

#include <array>
#include <opencv2/core.hpp>

#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"
#include "vision/files/formats.hpp"

namespace vision {

using namespace std::string_view_literals;

namespace formats {

void damaged(const Text& detail) {
    throw BadImage(tr("is cut off or damaged ({}). Save or copy it again.", detail));
}

void unsupported(const Text& what) {
    throw BadImage(tr("is {}, which cannot be read. Save it as a grey or RGB PNG of 8 or 16 bits.", what));
}

cv::Mat new_image(std::int64_t width, std::int64_t height, int type) {
    if (width <= 0 || height <= 0) {
        damaged(tr("it has no pixels"));
    }
    if (width > most_image_side || height > most_image_side || width * height > most_image_pixels) {
        throw BadImage(
            tr("is too large: {} x {} pixels, and the limit is {} megapixels and {} a side. Crop it to the module.",
               width, height, most_image_pixels / 1'000'000, most_image_side));
    }
    return {cv::Size(static_cast<int>(width), static_cast<int>(height)), type};
}

void fill_range(cv::Mat& image, int white) {
    const int largest = image.depth() == CV_8U ? UINT8_MAX : UINT16_MAX;
    if (white != largest) {
        image.convertTo(image, image.type(), static_cast<double>(largest) / white);
    }
}

cv::Mat oriented(const cv::Mat& image, int orientation) {
    if (orientation < 2 || orientation > 8) {
        return image;
    }
    // 5 to 8 are 1 to 4 of the transposed picture.
    cv::Mat upright = orientation >= 5 ? cv::Mat(image.t()) : image;
    constexpr std::array flip_codes{1, -1, 0};
    if (const int flip = (orientation - 1) % 4; flip > 0) {
        cv::flip(upright, upright, flip_codes.at(flip - 1));
    }
    return upright;
}

int exif_orientation(std::string_view block) {
    const std::string marked = std::string("Exif\0\0"sv).append(block);
    const specs::CHandle<ExifData, exif_data_unref> exif(
        exif_data_new_from_data(reinterpret_cast<const unsigned char*>(marked.data()), marked.size()));
    const ExifEntry* entry = exif ? exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : nullptr;
    if (entry == nullptr || entry->format != EXIF_FORMAT_SHORT || entry->size < 2) {
        return 1;
    }
    return exif_get_short(entry->data, exif_data_get_byte_order(exif.get()));
}

}  // namespace formats

namespace {

struct Format {
    std::string_view signature;
    cv::Mat (*decode)(std::string_view);
};

constexpr std::array known_formats{
    Format{"\xff\xd8"sv, formats::decode_jpeg}, Format{"\x89PNG"sv, formats::decode_png},
    Format{"II*\0"sv, formats::decode_tiff},    Format{"MM\0*"sv, formats::decode_tiff},
    Format{"II+\0"sv, formats::decode_tiff},    Format{"MM\0+"sv, formats::decode_tiff},
    Format{"BM"sv, formats::decode_bmp},        Format{"P2"sv, formats::decode_netpbm},
    Format{"P3"sv, formats::decode_netpbm},     Format{"P5"sv, formats::decode_netpbm},
    Format{"P6"sv, formats::decode_netpbm},
};

}  // namespace

cv::Mat decode_image(std::string_view bytes, const Text& name) {
    if (bytes.empty()) {
        throw specs::Error(tr("{} is empty. Save or copy it again.", name));
    }
    for (const Format& format : known_formats) {
        if (bytes.starts_with(format.signature)) {
            try {
                return format.decode(bytes);
            } catch (const formats::BadImage& problem) {
                throw specs::Error(tr_in("file and its fault", "{} {}", name, problem.text()));
            }
        }
    }
    throw specs::Error(tr("{} is not a PNG, JPEG, TIFF, BMP or PGM image. Save it as one of those.", name));
}

cv::Mat read_image(const std::filesystem::path& file) {
    return decode_image(specs::read_file(file, most_image_bytes), file.string());
}

void write_image(const std::filesystem::path& file, const cv::Mat& image) {
    constexpr int measurable_quality = 95;
    const std::string ending = specs::lower_case(file.extension().string());
    const bool jpeg = ending == ".jpg" || ending == ".jpeg";
    specs::write_file(file, jpeg ? encode_jpeg(image, measurable_quality) : encode_png(image));
}

}  // namespace vision
