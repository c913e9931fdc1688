#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <future>
#include <opencv2/core.hpp>

#include "specs/support/error.hpp"
#include "vision/files/formats.hpp"
#include "vision/files/frame_folder.hpp"
#include "vision/files/image_file.hpp"

namespace vision {
namespace {

/// Enough to keep two cores busy; each one more would hold a whole frame in memory.
constexpr std::size_t frames_ahead = 2;

template <typename Sample>
bool has_equal_channels(const cv::Mat& image) {
    using Pixel = cv::Vec<Sample, 3>;
    for (int y = 0; y < image.rows; ++y) {
        const auto* row = image.ptr<Pixel>(y);
        if (!std::all_of(row, row + image.cols, [](const Pixel& p) { return p[0] == p[1] && p[1] == p[2]; })) {
            return false;
        }
    }
    return true;
}

bool is_grey_in_colour(const cv::Mat& image) {
    return image.channels() == 3 &&
           (image.depth() == CV_8U ? has_equal_channels<std::uint8_t> : has_equal_channels<std::uint16_t>)(image);
}

Text form_of(const cv::Mat& image) {
    const std::size_t bits = image.elemSize1() * 8;
    return image.channels() == 1 ? tr("{} x {} pixels of {}-bit grey", image.cols, image.rows, bits)
                                 : tr("{} x {} pixels of {}-bit colour", image.cols, image.rows, bits);
}

/// Brings the frames of one folder to the first one's form.
class CommonForm {
public:
    cv::Mat of(cv::Mat image, const std::filesystem::path& file) {
        const bool is_first = first_file_.empty();
        if ((is_first || CV_MAT_CN(type_) == 1) && is_grey_in_colour(image)) {
            cv::Mat grey;
            cv::extractChannel(image, grey, 0);
            image = grey;
        }
        if (is_first) {
            first_file_ = file;
            first_form_ = form_of(image);
            size_ = image.size();
            type_ = image.type();
        } else if (image.size() != size_ || image.type() != type_) {
            throw specs::Error(
                tr("The frames differ in {}: {} is {}, and {} is {}. Take and save them all with the same settings.",
                   image.size() != size_ ? tr_in("of frames", "size") : tr_in("of frames", "type"),
                   first_file_.string(), first_form_, file.filename().string(), form_of(image)));
        }
        return image;
    }

private:
    std::filesystem::path first_file_;
    Text first_form_;
    cv::Size size_;
    int type_ = 0;
};

/// The full-scale value of the lowest usual bit depth that can hold this 16-bit image.
int least_white(const cv::Mat& image) {
    const double peak = cv::norm(image, cv::NORM_INF);
    for (const int bits : {10, 12, 14}) {
        if (peak < 1 << bits) {
            return (1 << bits) - 1;
        }
    }
    return UINT16_MAX;
}

}  // namespace

void load_frames(const std::vector<FrameFile>& files, const std::function<void(Frame)>& take) {
    std::deque<std::future<cv::Mat>> decoding;
    std::size_t started = 0;
    const auto decode_ahead = [&] {
        for (; started < files.size() && decoding.size() < frames_ahead; ++started) {
            decoding.push_back(std::async(std::launch::async, read_image, files[started].image));
        }
    };

    // A dark frame does not show how many of 16 bits the sensor fills. All must be stretched alike, so they wait
    // until one fills the range or the last has come.
    std::vector<Frame> waiting;
    int white = 0;
    CommonForm form;
    decode_ahead();
    for (const FrameFile& file : files) {
        waiting.push_back({file.pattern, form.of(decoding.front().get(), file.image)});
        decoding.pop_front();
        decode_ahead();
        const bool is_wide = waiting.back().image.depth() == CV_16U;
        if (white != UINT16_MAX) {
            white = is_wide ? std::max(white, least_white(waiting.back().image)) : UINT16_MAX;
        }
        if (white == UINT16_MAX || &file == &files.back()) {
            for (Frame& frame : waiting) {
                formats::fill_range(frame.image, is_wide ? white : UINT8_MAX);
                take(std::move(frame));
            }
            waiting.clear();
        }
    }
}

std::vector<Frame> load_frames(const std::filesystem::path& folder, const specs::Geometry& geometry) {
    std::vector<Frame> frames;
    load_frames(list_frames(folder, geometry).files, [&](Frame frame) { frames.push_back(std::move(frame)); });
    return frames;
}

}  // namespace vision
