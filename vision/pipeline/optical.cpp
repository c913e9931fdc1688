#include "vision/pipeline/optical.hpp"

#include <opencv2/core.hpp>

#include "vision/numeric.hpp"

namespace vision {
namespace {

using specs::Quantity;

constexpr double noticeable_uv = 0.02;  // a change of colour that anyone sees

// Repeatability from one placement to the next, with constant light and exposure.
constexpr double level_uncertainty = 0.03;
constexpr double colour_uncertainty_uv = 0.002;

cv::Vec3d xyz_of(cv::Vec3f bgr) {
    const cv::Matx33d from_bgr(0.1805, 0.3576, 0.4124, 0.0722, 0.7152, 0.2126, 0.9505, 0.1192, 0.0193);
    return from_bgr * cv::Vec3d(bgr);
}

cv::Vec2d uv_of(cv::Vec3f bgr) {
    const cv::Vec3d xyz = xyz_of(bgr);
    return cv::Vec2d(4 * xyz[0], 9 * xyz[1]) / (xyz[0] + 15 * xyz[1] + 3 * xyz[2] + 1e-9);
}

/// The colour of each area of a few dots, by the median so that dirt does not count; NaN where none is healthy.
cv::Mat3f area_colours(const Picture& picture, const Lattice& lattice, const cv::Mat1b& healthy) {
    constexpr int dots = 3;
    cv::Mat3f colours(std::max(healthy.rows / dots, 1), std::max(healthy.cols / dots, 1));
    in_parallel(colours.rows, [&](int y) {
        std::array<std::vector<float>, 3> channels;

        for (int x = 0; x < colours.cols; ++x) {
            const cv::Rect area = cv::Rect(x * dots, y * dots, dots, dots) & bounds_of(healthy);
            std::ranges::for_each(channels, [](std::vector<float>& values) { values.clear(); });
            for (int index = 0; index < area.area(); ++index) {
                const specs::Dot dot{area.x + index % area.width, area.y + index / area.width};
                if (healthy(dot.row, dot.column) != 0) {
                    const cv::Point centre = lattice.map.to_pixel(lattice.geometry.centre_of(dot));
                    const cv::Vec3f colour =
                        (picture.colour_at(centre - cv::Point(1, 0)) + picture.colour_at(centre + cv::Point(1, 0))) / 2;
                    for (int channel = 0; channel < 3; ++channel) {
                        channels[channel].push_back(colour[channel]);
                    }
                }
            }
            for (int channel = 0; channel < 3; ++channel) {
                colours(y, x)[channel] = channels[channel].empty() ? NAN : quantile_in_place(channels[channel], 0.5);
            }
        }
    });
    return colours;
}

cv::Vec3f mean_of(const cv::Mat3f& colours) {
    cv::Vec3f sum;
    int count = 0;
    for (const cv::Vec3f& colour : colours) {
        if (!std::isnan(colour[0])) {
            sum += colour;
            ++count;
        }
    }
    return sum / std::max(count, 1);
}

/// Counts each time that the colour gets noticeably far from where it last changed.
int colour_changes(const cv::Mat3f& line, double noticeable) {
    std::optional<cv::Vec2d> anchor;
    int changes = 0;
    for (const cv::Vec3f& colour : line) {
        if (!std::isnan(colour[0]) && (!anchor || cv::norm(uv_of(colour) - *anchor) > noticeable)) {
            changes += anchor ? 1 : 0;
            anchor = uv_of(colour);
        }
    }
    return changes;
}

/// A stain tints a line or two; a rainbow crosses many.
double most_changes(const cv::Mat3f& colours, double noticeable) {
    double most = 0;
    for (const cv::Mat3f& lines : {colours, cv::Mat3f(colours.t())}) {
        std::vector<float> counts;
        counts.reserve(lines.rows);
        for (int row = 0; row < lines.rows; ++row) {
            counts.push_back(static_cast<float>(colour_changes(lines.row(row), noticeable)));
        }
        most = std::max<double>(most, quantile(counts, 0.75));
    }
    return most;
}

std::vector<float> values_where(const cv::Mat1f& values, const cv::Mat1b& mask, cv::Rect area) {
    std::vector<float> chosen;
    for (int y = area.y; y < area.br().y; ++y) {
        for (int x = area.x; x < area.br().x; ++x) {
            if (mask(y, x) != 0) {
                chosen.push_back(values(y, x));
            }
        }
    }
    return chosen;
}

}  // namespace

Appearance appearance_of(const Picture& on, const Picture& off, const Lattice& lattice, const cv::Mat1b& healthy) {
    const cv::Vec3f background = mean_of(area_colours(off, lattice, healthy));
    const cv::Vec2d uv = uv_of(background);
    return {
        xyz_of(mean_of(area_colours(on, lattice, healthy)))[1], xyz_of(background)[1], off.in_colour(), {uv[0], uv[1]}};
}

std::vector<specs::Measurement> compare(const Appearance& module, const Appearance& approval_sample) {
    const double share = std::abs(module.on_level - module.off_level) /
                         std::max(std::abs(approval_sample.on_level - approval_sample.off_level), 1e-6);
    std::vector<specs::Measurement> measurements{{Quantity::relative_contrast, share, level_uncertainty * share}};
    if (module.in_colour && approval_sample.in_colour) {
        measurements.push_back({Quantity::colour_shift,
                                std::hypot(module.background_uv[0] - approval_sample.background_uv[0],
                                           module.background_uv[1] - approval_sample.background_uv[1]),
                                colour_uncertainty_uv});
    }
    return measurements;
}

specs::Measurement contrast_ratio(const Appearance& appearance) {
    const auto [dark, bright] = std::minmax(appearance.on_level, appearance.off_level);
    const double ratio = bright / std::max(dark, 1e-4);
    return {Quantity::contrast_ratio, ratio, level_uncertainty * ratio};
}

std::optional<specs::Measurement> ghosting(const DotSamples& block, const DotSamples& on, const DotSamples& off,
                                           const cv::Mat1b& healthy) {
    const cv::Size size = healthy.size();
    // The ratio first, so that light that changed between the frames drops out with the far dots.
    const cv::Mat1f change(block.median / off.median);
    const cv::Mat1f swing(on.median / off.median - 1);
    const cv::Point corner(size.width / 4, size.height / 2);
    const auto typical = [&](const cv::Mat1f& values, cv::Point from, cv::Point to) {
        const std::vector<float> chosen = values_where(values, healthy, {from, to});
        return chosen.empty() ? NAN : median(chosen);
    };
    const float far = typical(change, corner, size);
    const float below = typical(change, {0, corner.y}, {corner.x, size.height});
    const float beside = typical(change, {corner.x, 0}, {size.width, corner.y});
    const double moved =
        std::fmax(std::abs(below / far - 1), std::abs(beside / far - 1)) / std::abs(typical(swing, {}, size));
    return std::isfinite(moved) ? std::optional(specs::Measurement{Quantity::ghost, moved, 0.01}) : std::nullopt;
}

specs::Measurement rainbow(const Picture& off, const Lattice& lattice, const cv::Mat1b& healthy) {
    const cv::Mat3f colours = area_colours(off, lattice, healthy);
    const double fewest = most_changes(colours, noticeable_uv + colour_uncertainty_uv);
    const double most = most_changes(colours, noticeable_uv - colour_uncertainty_uv);
    return {Quantity::rainbow, (fewest + most) / 2, std::abs(most - fewest) / 2};
}

specs::Measurement evenness(const DotSamples& bright, const cv::Mat1b& healthy) {
    const cv::Size area(std::max(healthy.cols / 5, 1), std::max(healthy.rows / 4, 1));
    std::vector<float> levels;
    for (const cv::Point2d place : {cv::Point2d(0.5, 0.5), {0.1, 0.1}, {0.9, 0.1}, {0.1, 0.9}, {0.9, 0.9}}) {
        const cv::Point corner(rounded(place.x * (healthy.cols - area.width)),
                               rounded(place.y * (healthy.rows - area.height)));
        if (const std::vector<float> values = values_where(bright.median, healthy, {corner, area}); !values.empty()) {
            levels.push_back(median(values));
        }
    }
    const double ratio = levels.empty() ? 1 : std::ranges::max(levels) / std::max(std::ranges::min(levels), 1e-4F);
    return {Quantity::evenness, ratio, level_uncertainty * ratio};
}

}  // namespace vision
