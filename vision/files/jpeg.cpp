// jpeglib.h needs FILE and size_t before it, and jerror.h needs jpeglib.h.
#include <cstdio>
#include <cstdlib>

#include <jpeglib.h>

#include <jerror.h>

#include <array>

#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"
#include "vision/files/formats.hpp"
#include "vision/files/image_file.hpp"

namespace vision {
namespace {

using namespace std::string_view_literals;

constexpr int exif_marker = JPEG_APP0 + 1;
constexpr int most_scans = 100;       // a progressive file has about ten, and each costs a pass over the picture
constexpr int harmless_padding = 16;  // bytes that USB cameras leave before a marker; more is lost picture data

/// libjpeg's error handler, which ends a call by a long jump.
struct Errors : jpeg_error_mgr {
    std::jmp_buf way_out{};
    std::array<char, JMSG_LENGTH_MAX> message{};
    bool in_pixels = false;

    Errors() : jpeg_error_mgr{} {
        jpeg_std_error(this);
        error_exit = stop;
        emit_message = on_message;
    }

    [[noreturn]] static void stop(j_common_ptr codec) {
        auto& errors = *static_cast<Errors*>(codec->err);
        errors.format_message(codec, errors.message.data());
        std::longjmp(errors.way_out, 1);
    }

    /// libjpeg only warns of missing or corrupt data, and makes up the pixels.
    static void on_message(j_common_ptr codec, int level) {
        const auto& errors = *static_cast<Errors*>(codec->err);
        const bool padding = errors.msg_code == JWRN_EXTRANEOUS_DATA && errors.msg_parm.i[0] <= harmless_padding;
        const bool spoils_pixels = errors.in_pixels && !padding && errors.msg_code != JWRN_NOT_SEQUENTIAL;
        if (level < 0 && (spoils_pixels || errors.msg_code == JWRN_JPEG_EOF)) {
            stop(codec);
        }
    }
};

void limit_scans(j_common_ptr codec) {
    if (reinterpret_cast<j_decompress_ptr>(codec)->input_scan_number > most_scans) {
        ERREXIT(codec, JERR_BAD_PROG_SCRIPT);
    }
}

int orientation_of(const jpeg_decompress_struct& codec) {
    constexpr auto label = "Exif\0\0"sv;
    for (auto* marker = codec.marker_list; marker != nullptr; marker = marker->next) {
        const std::string_view block(reinterpret_cast<const char*>(marker->data), marker->data_length);
        if (block.starts_with(label)) {
            return formats::exif_orientation(block.substr(label.size()));
        }
    }
    return 1;
}

std::vector<JSAMPROW> rows_of(const cv::Mat& image) {
    std::vector<JSAMPROW> rows(image.rows);
    for (int y = 0; y < image.rows; ++y) {
        rows[y] = const_cast<JSAMPROW>(image.ptr(y));
    }
    return rows;
}

}  // namespace

cv::Mat formats::decode_jpeg(std::string_view bytes) {
    Errors errors;
    jpeg_progress_mgr progress{limit_scans};
    jpeg_decompress_struct codec{};
    codec.err = &errors;
    const specs::CHandle<jpeg_decompress_struct, jpeg_destroy_decompress> owner(&codec);
    const auto call = [&](const auto& calls) {
        if (!completes(errors.way_out, calls)) {
            damaged(verbatim(errors.message.data()));
        }
    };

    call([&] {
        jpeg_create_decompress(&codec);
        codec.progress = &progress;
        jpeg_mem_src(&codec, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
        jpeg_save_markers(&codec, exif_marker, UINT16_MAX);
        jpeg_read_header(&codec, TRUE);
    });
    if (codec.num_components != 1 && codec.num_components != 3) {
        unsupported(tr("a CMYK JPEG"));
    }
    const int orientation = orientation_of(codec);
    const cv::Mat image = new_image(codec.image_width, codec.image_height, CV_8UC(codec.num_components));
    std::vector<JSAMPROW> rows = rows_of(image);
    errors.in_pixels = true;
    call([&] {
        codec.out_color_space = codec.num_components == 1 ? JCS_GRAYSCALE : JCS_EXT_BGR;
        jpeg_start_decompress(&codec);
        while (codec.output_scanline < codec.output_height) {
            jpeg_read_scanlines(&codec, &rows[codec.output_scanline], codec.output_height - codec.output_scanline);
        }
        jpeg_finish_decompress(&codec);
    });
    return oriented(image, orientation);
}

std::string encode_jpeg(const cv::Mat& image, int quality) {
    CV_Assert(image.type() == CV_8UC1 || image.type() == CV_8UC3);
    Errors errors;
    jpeg_compress_struct codec{};
    codec.err = &errors;
    const specs::CHandle<jpeg_compress_struct, jpeg_destroy_compress> owner(&codec);
    std::vector<JSAMPROW> rows = rows_of(image);
    unsigned char* bytes = nullptr;
    unsigned long size = 0;
    const bool done = formats::completes(errors.way_out, [&] {
        jpeg_create_compress(&codec);
        jpeg_mem_dest(&codec, &bytes, &size);
        codec.image_width = image.cols;
        codec.image_height = image.rows;
        codec.input_components = image.channels();
        codec.in_color_space = image.channels() == 1 ? JCS_GRAYSCALE : JCS_EXT_BGR;
        jpeg_set_defaults(&codec);
        jpeg_set_quality(&codec, quality, TRUE);
        codec.optimize_coding = TRUE;
        jpeg_start_compress(&codec, TRUE);
        jpeg_write_scanlines(&codec, rows.data(), rows.size());
        jpeg_finish_compress(&codec);
    });
    if (!done) {
        throw specs::Error(tr("A JPEG could not be made: {}", errors.message.data()));
    }
    const specs::CHandle<unsigned char, std::free> encoded(bytes);
    return {reinterpret_cast<const char*>(encoded.get()), size};
}

}  // namespace vision
