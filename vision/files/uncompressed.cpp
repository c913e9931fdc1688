// BMP and PGM, which are a short header and then the pixels.
#include <algorithm>
#include <charconv>
#include <cstring>
#include <opencv2/imgproc.hpp>

#include "vision/files/formats.hpp"

namespace vision::formats {
namespace {

void require_bytes(std::string_view bytes, std::uint64_t count) {
    if (bytes.size() < count) {
        damaged(tr("the file ends early"));
    }
}

std::uint32_t little_endian(std::string_view bytes, std::size_t at, std::size_t count) {
    require_bytes(bytes, at + count);
    std::uint32_t value = 0;
    for (std::size_t i = 0; i < count; ++i) {
        value |= std::uint32_t{static_cast<std::uint8_t>(bytes[at + i])} << (8 * i);
    }
    return value;
}

/// Where a BMP's header keeps each value.
namespace bmp {
constexpr std::size_t pixels_offset = 10;
constexpr std::size_t header_size = 14;
constexpr std::size_t width = 18;
constexpr std::size_t height = 22;
constexpr std::size_t bits = 28;
constexpr std::size_t compression = 30;
constexpr std::size_t colours = 46;
constexpr std::size_t red_mask = 54;
constexpr std::size_t green_mask = 58;
}  // namespace bmp

bool has_plain_pixels(std::string_view bytes, int bits) {
    constexpr std::uint32_t shortest_header = 40;
    constexpr std::uint32_t bit_fields = 3;
    const std::uint32_t compression = little_endian(bytes, bmp::compression, 4);
    if (little_endian(bytes, bmp::header_size, 4) < shortest_header) {
        return false;
    }
    if (compression == bit_fields) {
        return bits == 32 && little_endian(bytes, bmp::red_mask, 4) == 0xff0000 &&
               little_endian(bytes, bmp::green_mask, 4) == 0xff00;
    }
    return compression == 0 && (bits == 8 || bits == 24 || bits == 32);
}

/// Grey when the whole palette is, as a monochrome camera's is.
cv::Mat through_palette(const cv::Mat& indices, std::string_view bytes) {
    constexpr std::uint32_t most_colours = 256;
    const std::uint32_t stated = little_endian(bytes, bmp::colours, 4);
    const std::size_t start = bmp::header_size + little_endian(bytes, bmp::header_size, 4);
    cv::Mat_<cv::Vec3b> palette(1, most_colours, cv::Vec3b());
    bool grey = true;
    for (std::size_t i = 0; i < (stated == 0 ? most_colours : std::min(stated, most_colours)); ++i) {
        const std::uint32_t colour = little_endian(bytes, start + 4 * i, 3);
        palette(static_cast<int>(i)) = cv::Vec3b(colour & 0xff, colour >> 8 & 0xff, colour >> 16);
        grey = grey && colour == (colour & 0xff) * 0x010101;
    }
    cv::Mat table = palette;
    cv::Mat image = indices;
    if (grey) {
        cv::extractChannel(palette, table, 0);
    } else {
        cv::cvtColor(indices, image, cv::COLOR_GRAY2BGR);
    }
    cv::LUT(image, table, image);
    return image;
}

/// Takes the next number of a Netpbm file, past spaces and comments.
std::int64_t take_number(std::string_view& rest) {
    for (;;) {
        rest.remove_prefix(std::min(rest.find_first_not_of(" \t\r\n\v\f"), rest.size()));
        if (!rest.starts_with('#')) {
            break;
        }
        rest.remove_prefix(std::min(rest.find_first_of("\r\n"), rest.size()));
    }
    require_bytes(rest, 1);
    std::uint32_t number = 0;
    const auto [end, problem] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
    if (problem != std::errc()) {
        damaged(tr("a number is expected in it"));
    }
    rest.remove_prefix(end - rest.data());
    return number;
}

template <typename Sample>
void read_netpbm_samples(std::string_view rest, bool as_text, cv::Mat& image) {
    const std::size_t count = image.total() * image.channels();
    auto* samples = image.ptr<Sample>();
    if (as_text) {
        std::generate_n(samples, count, [&] { return cv::saturate_cast<Sample>(take_number(rest)); });
        return;
    }
    // One white-space character ends the header; a file written as text on Windows has two.
    const std::size_t size = count * sizeof(Sample);
    const std::size_t gap = rest.starts_with("\r\n") && rest.size() == size + 2 ? 2 : 1;
    require_bytes(rest, gap + size);
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(rest.data() + gap);
    for (std::size_t i = 0; i < count; ++i) {
        samples[i] = sizeof(Sample) == 1 ? bytes[i] : bytes[2 * i] << 8 | bytes[2 * i + 1];
    }
}

}  // namespace

cv::Mat decode_bmp(std::string_view bytes) {
    const auto bits = static_cast<int>(little_endian(bytes, bmp::bits, 2));
    if (!has_plain_pixels(bytes, bits)) {
        unsupported(tr("a BMP that is compressed or not of 8, 24 or 32 bits"));
    }
    const std::int64_t width = static_cast<std::int32_t>(little_endian(bytes, bmp::width, 4));
    const std::int64_t height = static_cast<std::int32_t>(little_endian(bytes, bmp::height, 4));
    cv::Mat image = new_image(width, std::abs(height), CV_8UC(bits / 8));
    const std::size_t start = little_endian(bytes, bmp::pixels_offset, 4);
    const std::size_t stride = (image.step[0] + 3) / 4 * 4;
    require_bytes(bytes, start + stride * (image.rows - 1) + image.step[0]);
    for (int row = 0; row < image.rows; ++row) {
        // The bottom row comes first, unless the height is negative.
        std::memcpy(image.ptr(height < 0 ? row : image.rows - 1 - row), &bytes[start + stride * row], image.step[0]);
    }
    if (bits == 32) {
        cv::cvtColor(image, image, cv::COLOR_BGRA2BGR);
    }
    return bits == 8 ? through_palette(image, bytes) : image;
}

cv::Mat decode_netpbm(std::string_view bytes) {
    const bool as_text = bytes[1] == '2' || bytes[1] == '3';
    const int channels = bytes[1] == '3' || bytes[1] == '6' ? 3 : 1;
    std::string_view rest = bytes.substr(2);
    const std::int64_t width = take_number(rest);
    const std::int64_t height = take_number(rest);
    const std::int64_t white = take_number(rest);
    if (white < 1 || white > UINT16_MAX) {
        damaged(tr("its largest value is not from 1 to 65535"));
    }
    cv::Mat image = new_image(width, height, CV_MAKETYPE(white > UINT8_MAX ? CV_16U : CV_8U, channels));
    if (image.depth() == CV_8U) {
        read_netpbm_samples<std::uint8_t>(rest, as_text, image);
    } else {
        read_netpbm_samples<std::uint16_t>(rest, as_text, image);
    }
    if (channels == 3) {
        cv::cvtColor(image, image, cv::COLOR_RGB2BGR);
    }
    fill_range(image, static_cast<int>(white));
    return image;
}

}  // namespace vision::formats
