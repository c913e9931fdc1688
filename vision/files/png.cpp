#include <png.h>
#include <zlib.h>

#include <array>
#include <bit>
#include <cstdio>
#include <cstring>
#include <vector>

#include "specs/support/error.hpp"
#include "vision/files/formats.hpp"
#include "vision/files/image_file.hpp"

namespace vision {
namespace {

/// libpng's state for one file, read or written. An error ends a call by a long jump.
class Codec {
public:
    explicit Codec(bool writing) : writing_(writing) {
        png = (writing ? png_create_write_struct : png_create_read_struct)(PNG_LIBPNG_VER_STRING, this, stop, ignore);
        info = png_create_info_struct(png);
        if (info == nullptr) {
            release();
            throw std::bad_alloc();
        }
    }
    ~Codec() { release(); }
    Codec(const Codec&) = delete;
    Codec& operator=(const Codec&) = delete;

    /// BGR order, and 16-bit values in the machine's byte order.
    void use_opencv_layout() const {
        png_set_bgr(png);
        if constexpr (std::endian::native == std::endian::little) {
            png_set_swap(png);
        }
    }

    png_structp png = nullptr;
    png_infop info = nullptr;
    std::jmp_buf way_out{};
    std::array<char, 200> message{};

private:
    [[noreturn]] static void stop(png_structp png, png_const_charp text) {
        auto& codec = *static_cast<Codec*>(png_get_error_ptr(png));
        std::snprintf(codec.message.data(), codec.message.size(), "%s", text);
        std::longjmp(codec.way_out, 1);
    }

    static void ignore(png_structp /*png*/, png_const_charp /*warning*/) {}

    void release() {
        if (writing_) {
            png_destroy_write_struct(&png, &info);
        } else {
            png_destroy_read_struct(&png, &info, nullptr);
        }
    }

    bool writing_;
};

void read_from_view(png_structp png, png_bytep to, std::size_t count) {
    auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
    if (count > rest.size()) {
        png_error(png, "the file ends early");
    }
    std::memcpy(to, rest.data(), count);
    rest.remove_prefix(count);
}

void append_to_string(png_structp png, png_bytep from, std::size_t count) {
    static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<const char*>(from), count);
}

int orientation_of(const Codec& codec) {
    png_uint_32 size = 0;
    png_bytep block = nullptr;
    if (png_get_eXIf_1(codec.png, codec.info, &size, &block) == 0) {
        return 1;
    }
    return formats::exif_orientation({reinterpret_cast<const char*>(block), size});
}

}  // namespace

cv::Mat formats::decode_png(std::string_view bytes) {
    Codec codec(false);
    const auto call = [&](const auto& calls) {
        if (!completes(codec.way_out, calls)) {
            damaged(verbatim(codec.message.data()));
        }
    };
    call([&] {
        png_set_read_fn(codec.png, &bytes, read_from_view);
        png_read_info(codec.png, codec.info);
    });
    const bool in_colour = (png_get_color_type(codec.png, codec.info) & PNG_COLOR_MASK_COLOR) != 0;
    const int depth = png_get_bit_depth(codec.png, codec.info) == 16 ? CV_16U : CV_8U;
    cv::Mat image = new_image(png_get_image_width(codec.png, codec.info), png_get_image_height(codec.png, codec.info),
                              CV_MAKETYPE(depth, in_colour ? 3 : 1));
    call([&] {
        png_set_expand(codec.png);
        png_set_strip_alpha(codec.png);
        codec.use_opencv_layout();
        const int passes = png_set_interlace_handling(codec.png);
        png_read_update_info(codec.png, codec.info);
        if (png_get_rowbytes(codec.png, codec.info) != image.step[0]) {
            png_error(codec.png, "its rows have an unexpected length");
        }
        for (int row = 0; row < passes * image.rows; ++row) {
            png_read_row(codec.png, image.ptr(row % image.rows), nullptr);
        }
        png_read_end(codec.png, codec.info);
    });
    return oriented(image, orientation_of(codec));
}

std::string encode_png(const cv::Mat& image) {
    CV_Assert((image.depth() == CV_8U || image.depth() == CV_16U) && (image.channels() == 1 || image.channels() == 3));
    Codec codec(true);
    std::string bytes;
    const bool done = formats::completes(codec.way_out, [&] {
        png_set_write_fn(codec.png, &bytes, append_to_string, [](png_structp) {});
        png_set_IHDR(codec.png, codec.info, image.cols, image.rows, image.depth() == CV_8U ? 8 : 16,
                     image.channels() == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                     PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
        // Sensor noise does not compress, so more effort would only cost time.
        png_set_filter(codec.png, 0, PNG_FILTER_SUB);
        png_set_compression_level(codec.png, 1);
        png_set_compression_strategy(codec.png, Z_RLE);
        png_write_info(codec.png, codec.info);
        codec.use_opencv_layout();
        for (int row = 0; row < image.rows; ++row) {
            png_write_row(codec.png, image.ptr(row));
        }
        png_write_end(codec.png, nullptr);
    });
    if (!done) {
        throw specs::Error(tr("A PNG could not be made: {}", codec.message.data()));
    }
    return bytes;
}

}  // namespace vision
