#include "vision/lattice/signal.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/numeric.hpp"

namespace vision {
namespace {

float sign_of_on(specs::Polarity polarity) {
    return polarity == specs::Polarity::positive ? -1.0F : 1.0F;
}

}  // namespace

LCDQC_WIDE_VECTORS void Signal::read_line(cv::Point2d first, cv::Point2d step, std::span<float> line) const {
    const cv::Point2d half(0.5, 0.5);
    const cv::Point2f start = (first + half) / reduction - half;
    const cv::Point2f stride = step / reduction;
    const int count = static_cast<int>(line.size());
    const cv::Rect2f inner(0, 0, static_cast<float>(values.cols - 2), static_cast<float>(values.rows - 2));
    if (!inner.contains(start) || !inner.contains(start + stride * count)) {
        for (int i = 0; i < count; ++i) {
            line[i] = sample(values, start + stride * i);
        }
        return;
    }
    // Away from the border no clamping is needed, so this loop vectorises.
    const float* in = values[0];
    const int down = static_cast<int>(values.step1());
    float* __restrict out = line.data();
    for (int i = 0; i < count; ++i) {
        const float x = start.x + stride.x * static_cast<float>(i);
        const float y = start.y + stride.y * static_cast<float>(i);
        const int column = static_cast<int>(x);
        const int row = static_cast<int>(y);
        const int at = row * down + column;
        const float across = x - static_cast<float>(column);
        const float top = in[at] + across * (in[at + 1] - in[at]);
        const float bottom = in[at + down] + across * (in[at + down + 1] - in[at + down]);
        out[i] = top + (y - static_cast<float>(row)) * (bottom - top);
    }
}

Signal difference_signal(const Picture& first, const Picture& second, specs::Polarity polarity, int reduction) {
    cv::Mat1f a = reduced(first, reduction).light();
    const cv::Mat1f b = reduced(second, reduction).light();
    // Keeps the noise of the dark bezel from looking like contrast.
    const auto floor = static_cast<float>(0.2 * cv::mean(a)[0] + 1e-3);
    const float sign = sign_of_on(polarity);
    in_parallel(a.rows, [&](int row) {
        float* out = a[row];
        const float* other = b[row];
        for (int x = 0, width = a.cols; x < width; ++x) {
            out[x] = sign * (out[x] - other[x]) / (out[x] + other[x] + floor);
        }
    });
    return {a, reduction, true};
}

Signal single_signal(const Picture& picture, specs::Polarity polarity, int reduction) {
    cv::Mat1f light = reduced(picture, reduction).light();
    cv::sqrt(light, light);
    light *= sign_of_on(polarity);
    return {light, reduction, false};
}

int reduction_to(const Picture& picture, int width) {
    constexpr int least_height = 16;
    int reduction = 1;
    while (picture.size().width / reduction > width && picture.size().height / reduction >= 2 * least_height) {
        reduction *= 2;
    }
    return reduction;
}

Signal reduced(const Signal& signal, int reduction) {
    const int factor = reduction / signal.reduction;
    if (factor <= 1) {
        return signal;
    }
    Signal small{{}, reduction, signal.is_difference};
    const cv::Size size(signal.values.cols / factor, signal.values.rows / factor);
    cv::resize(signal.values(cv::Rect({}, size * factor)), small.values, size, 0, 0, cv::INTER_AREA);
    return small;
}

Picture reduced(Picture picture, int reduction) {
    for (; reduction > 1; reduction /= 2) {
        picture = picture.halved();
    }
    return picture;
}

}  // namespace vision
