#include "vision/dots/reading.hpp"

#include <limits>
#include <numeric>

#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr std::size_t point_count = std::tuple_size_v<DotSamples::Points>;
constexpr int clearest_points = 4;
constexpr float least_swing = 0.45F;
constexpr float dark_floor = 0.004F;  // below this a ratio of light is mostly noise
constexpr float half_tone_error = 0.33F;  // two bridged lines are half on, and must count as wrong

class Reader {
public:
    Reader(const std::vector<DotSamples>& frames, DotReading& reading) : frames_(frames), reading_(reading) {}

    void read(int column, int row) const {
        const auto commanded = [&](const DotSamples& frame) { return frame.pattern.on(column, row); };
        const bool both_ways = std::ranges::any_of(frames_, commanded) && !std::ranges::all_of(frames_, commanded);
        if (!both_ways || !read_against_itself(column, row)) {
            read_against_levels(column, row);
        }
        for (DotReading::Shown& shown : reading_.frames) {
            const float error = shown.pattern.on(column, row) ? 1 - shown.drive(row, column) : shown.drive(row, column);
            shown.wrong(row, column) = error > (both_ways ? half_tone_error : 0.5F) ? 255 : 0;
        }
    }

private:
    std::size_t index_of(int column, int row) const {
        return static_cast<std::size_t>(row) * reading_.swing.cols + column;
    }

    /// Uses the points that switch most, and their own extremes, so that dirt over part of a dot changes nothing.
    bool read_against_itself(int column, int row) const {
        DotSamples::Points least = frames_.front().points[index_of(column, row)];
        DotSamples::Points most = least;
        for (const DotSamples& frame : frames_) {
            const DotSamples::Points& points = frame.points[index_of(column, row)];
            for (std::size_t i = 0; i < point_count; ++i) {
                least[i] = std::min(least[i], points[i]);
                most[i] = std::max(most[i], points[i]);
            }
        }
        std::array<int, clearest_points> clearest{};
        DotSamples::Points ranges;
        std::ranges::transform(most, least, ranges.begin(), std::minus{});
        for (int& point : clearest) {
            point = static_cast<int>(std::ranges::max_element(ranges) - ranges.begin());
            ranges[point] = -1;
        }
        const auto mean_of = [&](const DotSamples::Points& points) {
            return std::accumulate(clearest.begin(), clearest.end(), 0.0F,
                                   [&](float sum, int i) { return sum + points[i]; }) /
                   clearest_points;
        };
        const float healthy = reading_.levels.on(row, column) - reading_.levels.off(row, column);
        const float own_off = mean_of(healthy > 0 ? least : most);
        const float own = mean_of(healthy > 0 ? most : least) - own_off;
        // Dirt that lets some light through shrinks the difference, but leaves the ratio.
        const auto log_ratio = [](float on, float off) { return std::log((on + dark_floor) / (off + dark_floor)); };
        const float by_ratio = log_ratio(own_off + own, own_off) /
                               log_ratio(reading_.levels.on(row, column), reading_.levels.off(row, column));
        reading_.swing(row, column) = by_ratio > 0.75F ? std::max(own / healthy, 0.9F * by_ratio) : own / healthy;
        if (!(reading_.swing(row, column) >= least_swing)) {
            return false;
        }
        for (std::size_t frame = 0; frame < frames_.size(); ++frame) {
            reading_.frames[frame].drive(row, column) =
                (mean_of(frames_[frame].points[index_of(column, row)]) - own_off) / own;
        }
        return true;
    }

    /// A dot counts as right if a good part of it is, since the rest may be under dirt.
    void read_against_levels(int column, int row) const {
        constexpr double good_part = 0.25;
        const float off = reading_.levels.off(row, column);
        const float span = reading_.levels.on(row, column) - off;
        for (std::size_t frame = 0; frame < frames_.size(); ++frame) {
            DotSamples::Points points = frames_[frame].points[index_of(column, row)];
            const bool should_be_bright = frames_[frame].pattern.on(column, row) == (span > 0);
            const float light = quantile_in_place(points, should_be_bright ? 1 - good_part : good_part);
            reading_.frames[frame].drive(row, column) = (light - off) / span;
        }
    }

    const std::vector<DotSamples>& frames_;
    DotReading& reading_;
};

}  // namespace

DotReading read_dots(const std::vector<DotSamples>& frames, specs::Polarity polarity) {
    const cv::Size size = frames.front().median.size();
    DotReading reading{find_levels(frames, polarity), {}, cv::Mat1f(size, std::numeric_limits<float>::quiet_NaN())};
    for (const DotSamples& frame : frames) {
        reading.frames.push_back({frame.pattern, cv::Mat1f(size), cv::Mat1b(size)});
    }
    const Reader reader(frames, reading);
    in_parallel(size.height, [&](int row) {
        for (int column = 0; column < size.width; ++column) {
            reader.read(column, row);
        }
    });
    return reading;
}

}  // namespace vision
