#include "vision/files/image_file.hpp"

#include <tiffio.h>

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "specs/support/error.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"

using namespace std::string_literals;
using vision::decode_image;

namespace {

/// Of an odd size, so that rows are padded and tiles are cut.
cv::Mat noise(int type) {
    cv::Mat image(75, 101, type);
    cv::RNG(7).fill(image, cv::RNG::UNIFORM, 0, CV_MAT_DEPTH(type) == CV_8U ? 256 : 65536);
    return image;
}

std::string saved_as(const std::string& ending, const cv::Mat& image, const std::vector<int>& options = {}) {
    std::vector<std::uint8_t> bytes;
    cv::imencode(ending, image, bytes, options);
    return {bytes.begin(), bytes.end()};
}

cv::Mat second_opinion(const std::string& bytes) {
    return cv::imdecode(std::vector<std::uint8_t>(bytes.begin(), bytes.end()),
                        cv::IMREAD_ANYCOLOR | cv::IMREAD_ANYDEPTH);
}

bool same(const cv::Mat& a, const cv::Mat& b) {
    return a.size() == b.size() && a.type() == b.type() && cv::norm(a, b, cv::NORM_INF) == 0;
}

std::string with_orientation(std::string jpeg, char orientation) {
    return jpeg.insert(2, "\xff\xe1\0\x22"s + "Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"s + orientation +
                              "\0\0\0\0\0\0"s);
}

TIFF* new_tiff(const std::filesystem::path& file, cv::Size size, int bits, int samples) {
    TIFF* tiff = TIFFOpen(file.c_str(), "wb");
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, size.width);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, size.height);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, bits);
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, samples);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, samples == 1 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
    return tiff;
}

}  // namespace

TEST_CASE("Lossless formats give back every pixel") {
    const std::string ending = GENERATE(".png", ".tif", ".bmp", ".pnm");
    const int type = GENERATE(CV_8UC1, CV_8UC3, CV_16UC1, CV_16UC3);
    if (ending != ".bmp" || CV_MAT_DEPTH(type) == CV_8U) {
        CAPTURE(ending, type);
        CHECK(same(decode_image(saved_as(ending, noise(type))), noise(type)));
    }
}

TEST_CASE("Alpha is dropped") {
    const std::string ending = GENERATE(".png", ".tif", ".bmp");
    cv::Mat with_alpha;
    cv::cvtColor(noise(CV_8UC3), with_alpha, cv::COLOR_BGR2BGRA);
    CHECK(same(decode_image(saved_as(ending, with_alpha)), noise(CV_8UC3)));
}

TEST_CASE("A JPEG is decoded and turned as other viewers do") {
    const int type = GENERATE(CV_8UC1, CV_8UC3);
    const int progressive = GENERATE(0, 1);
    const int orientation = GENERATE(range(1, 9));
    CAPTURE(type, progressive, orientation);
    const std::string bytes = with_orientation(
        saved_as(".jpg", noise(type), {cv::IMWRITE_JPEG_PROGRESSIVE, progressive}), static_cast<char>(orientation));
    CHECK(decode_image(bytes).cols == (orientation < 5 ? 101 : 75));
    CHECK(same(decode_image(bytes), second_opinion(bytes)));
}

TEST_CASE("What a phone appends to a JPEG is ignored") {
    const std::string bytes = saved_as(".jpg", noise(CV_8UC3));
    CHECK(same(decode_image(bytes + "a short film"), decode_image(bytes)));
}

TEST_CASE("A PGM's own white fills the range") {
    CHECK(same(decode_image("P2\n# by hand\r\n3 1\n4095\n0 4095 819\n"), cv::Mat1w({1, 3}, {0, 65535, 13107})));
    CHECK(same(decode_image("P5 2 1 1023\n\x03\xff\0\0"s), cv::Mat1w({1, 2}, {65535, 0})));
    CHECK(same(decode_image("P5\r\n2 1\r\n255\r\n\n\x05"), cv::Mat1b({1, 2}, {10, 5})));
}

TEST_CASE("A TIFF may be packed, tiled or in planes") {
    const tests::ScratchFolder folder;
    SECTION("12 bits, packed") {
        TIFF* tiff = new_tiff(folder / "a.tif", {3, 1}, 12, 1);
        std::string row = "\xff\xf3\x33\0\0"s;
        TIFFWriteScanline(tiff, row.data(), 0);
        TIFFClose(tiff);
        CHECK(same(vision::read_image(folder / "a.tif"), cv::Mat1w({1, 3}, {65535, 13107, 0})));
    }
    SECTION("16-bit planes in tiles") {
        const cv::Mat image = noise(CV_16UC3);
        cv::Mat padded;
        cv::copyMakeBorder(image, padded, 0, 64, 0, 64, cv::BORDER_CONSTANT);
        TIFF* tiff = new_tiff(folder / "a.tif", image.size(), 16, 3);
        TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_SEPARATE);
        TIFFSetField(tiff, TIFFTAG_TILEWIDTH, 64);
        TIFFSetField(tiff, TIFFTAG_TILELENGTH, 64);
        for (int plane = 0; plane < 3; ++plane) {
            for (const cv::Point corner : {cv::Point(0, 0), {64, 0}, {0, 64}, {64, 64}}) {
                cv::Mat tile;
                cv::extractChannel(padded(cv::Rect(corner, cv::Size(64, 64))), tile, 2 - plane);
                TIFFWriteTile(tiff, tile.data, corner.x, corner.y, 0, plane);
            }
        }
        TIFFClose(tiff);
        CHECK(same(vision::read_image(folder / "a.tif"), image));
    }
}

TEST_CASE("A file that is cut off anywhere is refused") {
    const std::string ending = GENERATE(".jpg", ".png", ".tif", ".bmp", ".pgm");
    const std::string bytes = saved_as(ending, noise(CV_8UC1));
    const double share = GENERATE(0.001, 0.01, 0.3, 0.9);
    CAPTURE(ending, share);
    const auto kept = static_cast<std::size_t>(share * static_cast<double>(bytes.size()));
    CHECK_THROWS_WITH(decode_image(bytes.substr(0, kept), "on"), Mentions("on is cut off"));
}

TEST_CASE("A JPEG with a piece missing is refused, although it ends properly") {
    std::string bytes = saved_as(".jpg", noise(CV_8UC3));
    CHECK_THROWS_WITH(decode_image(bytes.erase(bytes.size() / 2, 1000)), Mentions("damaged"));
}

TEST_CASE("Damage gives an image or an error, never a crash") {
    const std::string ending = GENERATE(".jpg", ".png", ".tif", ".bmp", ".pgm");
    const std::string whole = saved_as(ending, noise(CV_8UC1)(cv::Rect(0, 0, 17, 9)));
    cv::RNG dice(1);
    int refused = 0;
    for (int attempt = 0; attempt < 300; ++attempt) {
        std::string bytes = whole;
        for (int change = 0; change < 3; ++change) {
            bytes[dice.uniform(0, static_cast<int>(bytes.size()))] = static_cast<char>(dice.uniform(0, 256));
        }
        try {
            decode_image(bytes);
        } catch (const specs::Error&) {
            ++refused;
        }
    }
    CHECK(refused > 0);
}

TEST_CASE("What is no usable image is named") {
    CHECK_THROWS_WITH(decode_image(""), Mentions("is empty"));
    CHECK_THROWS_WITH(decode_image("<html>"), Mentions("is not a PNG"));
    CHECK_THROWS_WITH(decode_image(saved_as(".tif", cv::Mat1f(4, 4, 0.5F))), Mentions("floating-point"));
}

TEST_CASE("An image beyond the size limit is refused from its header") {
    std::string jpeg = saved_as(".jpg", noise(CV_8UC1));
    jpeg.replace(jpeg.find("\xff\xc0") + 5, 4, "\x4e\x20\x4e\x20");
    CHECK_THROWS_WITH(decode_image(jpeg), Mentions("too large: 20000 x 20000"));
    CHECK_THROWS_WITH(decode_image("P5 60000 60000 255\n"), Mentions("too large"));
    CHECK_THROWS_WITH(decode_image("P5 4000000000 4000000000 255\n"), Mentions("too large"));
    CHECK_THROWS_WITH(decode_image(saved_as(".png", cv::Mat1b(1, 30'001, 9))), Mentions("too large"));
}

TEST_CASE("Other programs read what is written") {
    const int type = GENERATE(CV_8UC1, CV_8UC3, CV_16UC1, CV_16UC3);
    CHECK(same(second_opinion(vision::encode_png(noise(type))), noise(type)));

    const cv::Mat orange(32, 32, CV_8UC3, {20, 120, 240});
    CHECK(cv::norm(second_opinion(vision::encode_jpeg(orange, 90)), orange, cv::NORM_INF) <= 2);
}
