#include "drivers/cameras/plugin/v4l2_formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "specs/support/error.hpp"

namespace drivers {
namespace {

struct Layout {
    std::uint32_t fourcc;
    int type;  ///< the OpenCV type of its rows in the buffer
    std::optional<cv::ColorConversionCodes> to_bgr;
    int bits = 8;
    bool has_chroma_rows = false;  ///< colour rows follow the picture's own, half as many
};

// OpenCV names a Bayer pattern by its second row, and V4L2 by its first.
const std::vector<Layout> layouts = {
    {V4L2_PIX_FMT_BGR24, CV_8UC3, {}},
    {V4L2_PIX_FMT_RGB24, CV_8UC3, cv::COLOR_RGB2BGR},
    {V4L2_PIX_FMT_YVU420, CV_8UC1, cv::COLOR_YUV2BGR_YV12, 8, true},
    {V4L2_PIX_FMT_YUV420, CV_8UC1, cv::COLOR_YUV2BGR_I420, 8, true},
    {V4L2_PIX_FMT_YUYV, CV_8UC2, cv::COLOR_YUV2BGR_YUYV},
    {V4L2_PIX_FMT_UYVY, CV_8UC2, cv::COLOR_YUV2BGR_UYVY},
    {V4L2_PIX_FMT_NV12, CV_8UC1, cv::COLOR_YUV2BGR_NV12, 8, true},
    {V4L2_PIX_FMT_NV21, CV_8UC1, cv::COLOR_YUV2BGR_NV21, 8, true},
    {V4L2_PIX_FMT_XBGR32, CV_8UC4, cv::COLOR_BGRA2BGR},
    {V4L2_PIX_FMT_ABGR32, CV_8UC4, cv::COLOR_BGRA2BGR},
    {V4L2_PIX_FMT_SBGGR8, CV_8UC1, cv::COLOR_BayerRG2BGR},
    {V4L2_PIX_FMT_SGBRG8, CV_8UC1, cv::COLOR_BayerGR2BGR},
    {V4L2_PIX_FMT_SGRBG8, CV_8UC1, cv::COLOR_BayerGB2BGR},
    {V4L2_PIX_FMT_SRGGB8, CV_8UC1, cv::COLOR_BayerBG2BGR},
    {V4L2_PIX_FMT_Y16, CV_16UC1, {}, 16},
    {V4L2_PIX_FMT_Y12, CV_16UC1, {}, 12},
    {V4L2_PIX_FMT_Y10, CV_16UC1, {}, 10},
    {V4L2_PIX_FMT_GREY, CV_8UC1, {}},
};

cv::Mat decoded(std::string_view jpeg, cv::Size size, const CameraSettings& settings) {
    try {
        cv::Mat image = settings.decode_jpeg(jpeg);
        return image.size() == size ? image : cv::Mat();
    } catch (const specs::Error&) {
        return {};
    }
}

/// A Y16 camera may use only the low bits, and the driver does not say so. A picture that clips at such a value reveals
/// it.
void check_bits(const cv::Mat& image, int bits) {
    constexpr double clipped_share = 0.01;
    double brightest = 0;
    cv::minMaxLoc(image, nullptr, &brightest);
    if (brightest >= 1 << bits) {
        throw specs::Error(
            tr("The camera gives more than {} bits. Correct camera.bits in the station's settings.", bits));
    }
    for (const int fewer : {10, 12, 14}) {
        const double white = (1 << fewer) - 1;
        if (fewer < bits && brightest <= white && brightest > 0.99 * white &&
            cv::countNonZero(image == brightest) > clipped_share * static_cast<double>(image.total())) {
            throw specs::Error(
                tr("The camera's values end at {:g}, so it has {} bits. Put bits = {} under [camera] in the "
                   "station's settings.",
                   brightest, fewer, fewer));
        }
    }
}

}  // namespace

std::vector<std::uint32_t> readable_v4l2_formats() {
    std::vector<std::uint32_t> formats(layouts.size());
    std::ranges::transform(layouts, formats.begin(), &Layout::fourcc);
    formats.insert(std::ranges::find(formats, V4L2_PIX_FMT_Y16), {V4L2_PIX_FMT_MJPEG, V4L2_PIX_FMT_JPEG});
    return formats;
}

cv::Mat picture_in(std::string_view bytes, const v4l2_pix_format& format, const CameraSettings& settings) {
    const cv::Size size(static_cast<int>(format.width), static_cast<int>(format.height));
    const auto layout = std::ranges::find(layouts, format.pixelformat, &Layout::fourcc);
    if (layout == layouts.end()) {
        return decoded(bytes, size, settings);
    }
    const int rows = layout->has_chroma_rows ? size.height * 3 / 2 : size.height;
    const std::size_t pixel_bytes = CV_ELEM_SIZE(layout->type);
    const std::size_t stride = std::max<std::size_t>(format.bytesperline, size.width * pixel_bytes);
    if (bytes.size() < stride * rows) {
        return {};
    }
    // Planes of half the width have half the padding, so padded rows are converted whole and cut afterwards.
    const int columns = layout->has_chroma_rows ? static_cast<int>(stride) : size.width;
    const cv::Mat raw(rows, columns, layout->type, const_cast<char*>(bytes.data()), stride);
    cv::Mat image;
    if (layout->to_bgr) {
        cv::cvtColor(raw, image, *layout->to_bgr);
        return columns == size.width ? image : image({{}, size}).clone();
    }
    const int bits = layout->bits == 16 ? settings.bits.value_or(16) : layout->bits;
    if (layout->bits == 16) {
        check_bits(raw, bits);
    }
    raw.convertTo(image, raw.type(), bits > 8 ? 65535.0 / ((1 << bits) - 1) : 1);
    return image;
}

}  // namespace drivers
