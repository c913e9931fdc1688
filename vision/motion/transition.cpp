#include "vision/motion/transition.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "vision/picture/picture.hpp"

namespace vision {
namespace {

constexpr double most_grid_points = 80'000;  // means over thousands of dots need no more
constexpr double least_change = 1.1;         // as a ratio: less is the light's unsteadiness
constexpr double least_noise = 0.004;        // of the sensor's white
constexpr double edge_slack = 0.5;           // a gap thinner than a pixel comes and goes as the picture shakes
constexpr double least_area = 0.0005;        // of the picture; the block on a 16x1 module covers ten times as much
constexpr double recent = 0.2;               // the last fifth
// Change to come over recent change, when an exponential has just settled.
constexpr double way_left_per_advance = 0.75;

/// Flicker can hide a continuing rise over a short time, so the change is also checked over this longer share of the
/// time since it began. Dots without flicker meet this limit before the other.
constexpr double longer_look = 0.4;
constexpr double settled_longer_advance = 0.12;

/// A fast camera's frames are thinned out to this spacing, in ms and as a share of the time so far.
constexpr double closest_samples_ms = 4;
constexpr double closest_samples = 0.05;

struct CurvePoint {
    double ms = 0;
    double way = 0;  ///< from 0 to 1
};

struct Crossing {
    double ms = 0;
    double gap_ms = 0;  ///< between the frames on either side
};

/// Liquid crystal relaxes exponentially, so the way left is interpolated by its logarithm.
std::optional<Crossing> crossing(const std::vector<CurvePoint>& curve, double way) {
    const auto after = std::ranges::find_if(curve, [&](const CurvePoint& point) { return point.way >= way; });
    if (after == curve.begin() || after == curve.end()) {
        return std::nullopt;
    }
    const CurvePoint& before = *(after - 1);
    const auto decay = [](double done) { return std::log(std::max(1 - done, 0.005)); };
    const double share = (decay(way) - decay(before.way)) / (decay(after->way) - decay(before.way));
    return Crossing{before.ms + share * (after->ms - before.ms), after->ms - before.ms};
}

}  // namespace

cv::Mat1f sampled_light(const cv::Mat& image, Transfer transfer) {
    const int stride = static_cast<int>(std::ceil(std::sqrt(static_cast<double>(image.total()) / most_grid_points)));
    cv::Mat grid;
    cv::resize(image, grid, image.size() / stride, 0, 0, cv::INTER_NEAREST);
    return Picture(grid, transfer).light();
}

Transition::Transition(const cv::Mat& before, Transfer transfer)
    : transfer_(transfer), samples_{{0, sampled_light(before, transfer)}} {
    cv::Mat extreme;
    cv::erode(before, extreme, cv::Mat());
    darkest_ = sampled_light(extreme, transfer);
    cv::dilate(before, extreme, cv::Mat());
    brightest_ = sampled_light(extreme, transfer);

    // At least a quarter of any picture is even, and there neighbours differ by noise alone.
    std::vector<float> ranges = cv::Mat(brightest_ - darkest_).reshape(1, 1);
    const auto quartile = ranges.begin() + std::ssize(ranges) / 4;
    std::ranges::nth_element(ranges, quartile);
    noise_ = std::max<double>(least_noise, *quartile);
}

void Transition::add(const Glimpse& glimpse) {
    if (const std::size_t count = samples_.size(); count > 2) {
        const double gap_ms = samples_[count - 1].ms - samples_[count - 2].ms;
        if (gap_ms < std::max(closest_samples_ms, closest_samples * samples_.back().ms)) {
            samples_.pop_back();
        }
    }
    samples_.push_back({(glimpse.start_ms + glimpse.end_ms) / 2, sampled_light(glimpse.image, transfer_)});
    exposure_ms_ = glimpse.end_ms - glimpse.start_ms;
    find_movements();
    if (!has_begun()) {
        still_until_ms_ = samples_.back().ms;
    }
}

cv::Mat1f Transition::light_at(double ms) const {
    const auto after =
        std::find_if(samples_.begin() + 1, samples_.end() - 1, [&](const Sample& s) { return s.ms >= ms; });
    const Sample& earlier = *(after - 1);
    const double share = after->ms > earlier.ms ? (ms - earlier.ms) / (after->ms - earlier.ms) : 0;
    cv::Mat1f light;
    cv::addWeighted(earlier.light, 1 - share, after->light, share, 0, light);
    return light;
}

void Transition::find_movements() {
    const cv::Mat1f& latest = samples_.back().light;
    const cv::Mat1f earlier = light_at(samples_.back().ms * (1 - recent));

    // Pixels are chosen by the mean of the two pictures that are compared, so that noise in one does not look like
    // movement.
    cv::Mat1f change(latest.size(), 0.0F);
    double sum = 0;
    double sum_of_squares = 0;
    for (int i = 0; i < static_cast<int>(change.total()); ++i) {
        const float light = (latest(i) + earlier(i)) / 2;
        const double slack = noise_ + edge_slack * (brightest_(i) - darkest_(i));
        if (light > brightest_(i) * least_change + slack || light < darkest_(i) / least_change - slack) {
            change(i) = light - before()(i);
            sum += std::abs(change(i));
            sum_of_squares += change(i) * change(i);
        }
    }
    movements_.clear();
    if (sum == 0) {
        return;
    }
    // Half the typical change leaves out ghosting and the tail of the pattern before.
    const double least = sum_of_squares / sum / 2;
    const cv::Mat1f much_earlier = light_at(std::lerp(samples_.back().ms, still_until_ms_, longer_look));
    for (const cv::Mat& mask : {cv::Mat(change > least), cv::Mat(change < -least)}) {
        const int count = cv::countNonZero(mask);
        if (count > least_area * static_cast<double>(mask.total())) {
            const double level = cv::mean(latest, mask)[0];
            const double way = level - cv::mean(before(), mask)[0];
            movements_.push_back({mask, count, (level - cv::mean(earlier, mask)[0]) / way,
                                  (level - cv::mean(much_earlier, mask)[0]) / way});
        }
    }
    std::ranges::sort(movements_, std::greater(), &Movement::count);
}

bool Transition::has_settled() const {
    // A step back counts as settled too: that is flicker, which would never end.
    return has_begun() && std::ranges::all_of(movements_, [](const Movement& m) {
               return m.advance < settled_advance && m.longer_advance < settled_longer_advance;
           });
}

std::optional<specs::Measurement> Transition::response_time(specs::Quantity quantity, double writing_ms) const {
    constexpr double low = 0.1;
    constexpr double high = 0.9;
    constexpr int least_frames_between = 2;
    if (!has_settled()) {
        return std::nullopt;
    }
    const Movement& movement = movements_.front();
    const double start = cv::mean(before(), movement.mask)[0];
    const double whole_way = (cv::mean(samples_.back().light, movement.mask)[0] - start) *
                             (1 + way_left_per_advance * std::max(movement.advance, 0.0));
    std::vector<CurvePoint> curve;
    int frames_between = 0;
    for (const Sample& sample : samples_) {
        const double way = (cv::mean(sample.light, movement.mask)[0] - start) / whole_way;
        if (!curve.empty() && way < curve.back().way - settled_advance) {
            return std::nullopt;  // flicker or an unsteady light would pass for speed
        }
        curve.push_back({sample.ms, way});
        frames_between += way > low && way < high ? 1 : 0;
    }
    const auto from = crossing(curve, low);
    const auto to = crossing(curve, high);
    if (!from || !to || frames_between < least_frames_between) {
        return std::nullopt;
    }
    // Interpolating between frames is much less certain at the steep start of the curve than at its end. The final
    // level is known to about 0.5 %, which moves the time by 5 %.
    const double time_ms = to->ms - from->ms;
    const double sampling_ms = std::hypot(from->gap_ms / 3, to->gap_ms / 10);
    const double smear_ms = (exposure_ms_ + writing_ms) / 4;
    return specs::Measurement{quantity, time_ms, std::hypot(sampling_ms, smear_ms, 0.05 * time_ms)};
}

cv::Mat1b Transition::switched() const {
    return has_begun() ? movements_.front().mask : cv::Mat1b(before().size(), 0);
}

cv::Mat1b Transition::steady() const {
    constexpr double even = 1.3;
    cv::Mat1b near_dots;
    cv::dilate(switched(), near_dots, cv::Mat(), {-1, -1}, 2);
    return (brightest_ < darkest_ * even + noise_) & ~near_dots;
}

}  // namespace vision
