#include "vision/dots/reading.hpp"

#include <limits>

#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr std::size_t point_count = std::tuple_size_v<DotSamples::Points>;
constexpr float dark_floor = 0.004F;  // below this a ratio of light is mostly noise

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
            shown.wrong(row, column) = error > (both_ways ? tuning.dots.half_tone_error : 0.5F) ? 255 : 0;
        }
    }

private:
    std::size_t index_of(int column, int row) const {
        return static_cast<std::size_t>(row) * reading_.swing.cols + column;
    }

    /// How the light of a sample point, or of a whole dot, varies over the frames.
    struct Course {
        float off = 0;
        float span = 0;
        float swing = 0;
        bool follows = false;
    };

    template <typename LightIn>
    Course course_of(int column, int row, const LightIn& light_in) const {
        const float healthy_on = reading_.levels.on(row, column);
        const float healthy_off = reading_.levels.off(row, column);
        const auto [darkest, brightest] = std::ranges::minmax_element(frames_, {}, light_in);
        Course course;
        course.off = light_in(healthy_on > healthy_off ? *darkest : *brightest);
        course.span = light_in(healthy_on > healthy_off ? *brightest : *darkest) - course.off;
        course.swing = course.span / (healthy_on - healthy_off);
        if (course.swing < 0.9F) {
            // Dirt that lets some light through shrinks the difference, but leaves the ratio.
            const auto log_ratio = [](float on, float off) { return std::log((on + dark_floor) / (off + dark_floor)); };
            const float by_ratio = log_ratio(course.off + course.span, course.off) / log_ratio(healthy_on, healthy_off);
            course.swing = by_ratio > tuning.dots.clean_ratio ? std::max(course.swing, 0.9F * by_ratio) : course.swing;
        }
        course.follows =
            course.swing >= tuning.dots.least_swing && std::ranges::all_of(frames_, [&](const DotSamples& frame) {
                const float drive = (light_in(frame) - course.off) / course.span;
                return (frame.pattern.on(column, row) ? 1 - drive : drive) <= tuning.dots.half_tone_error;
            });
        return course;
    }

    /// Reads a dot against its own darkest and brightest values. If it fails as a whole, a few points that follow the
    /// patterns still prove that it works, and that the rest is under dirt.
    bool read_against_itself(int column, int row) const {
        const auto whole = [&](const DotSamples& frame) { return frame.median(row, column); };
        const Course course = course_of(column, row, whole);
        float& swing = reading_.swing(row, column);
        swing = course.swing;
        std::vector<float> good_swings;
        for (std::size_t point = 0; point < point_count && !(course.follows && course.swing > 0.8F); ++point) {
            const Course own = course_of(
                column, row, [&](const DotSamples& frame) { return frame.points[index_of(column, row)][point]; });
            if (own.follows) {
                good_swings.push_back(own.swing);
            }
        }
        const bool works = good_swings.size() >= tuning.dots.least_good_points;
        if (works) {
            swing = std::max(swing, quantile_in_place(good_swings, 0.75));
        } else if (!(swing >= tuning.dots.least_swing)) {
            return false;
        }
        for (std::size_t frame = 0; frame < frames_.size(); ++frame) {
            const float commanded = frames_[frame].pattern.on(column, row) ? 1 : 0;
            reading_.frames[frame].drive(row, column) =
                works ? commanded : (whole(frames_[frame]) - course.off) / course.span;
        }
        return true;
    }

    /// A dot counts as right if a few of its points are, since the rest may be under dirt.
    void read_against_levels(int column, int row) const {
        constexpr double good_part = (tuning.dots.least_good_points - 1.0) / (point_count - 1);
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
