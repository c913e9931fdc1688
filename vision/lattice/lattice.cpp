#include "vision/lattice/lattice.hpp"

#include <opencv2/core.hpp>

#include "vision/lattice/growth.hpp"
#include "vision/lattice/map_fit.hpp"
#include "vision/lattice/numbering.hpp"
#include "vision/lattice/outline.hpp"
#include "vision/lattice/seed.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr int working_width = 2200;
constexpr double least_pixels_per_pitch = 7;  // in a reduced picture; with fewer, the frame itself is used

cv::Mat1f signs_of(const specs::Pattern& pattern) {
    cv::Mat1f signs;
    cv::Mat(pattern.dots).reshape(1, pattern.rows).convertTo(signs, CV_32F, 2, -1);
    return signs;
}

int reduction_for(const GlassMap& outline, const specs::Geometry& geometry) {
    const double pitch_px =
        std::min(geometry.pitch.width, geometry.pitch.height) / outline.mm_per_pixel(outline.centre);
    int reduction = 1;
    while (pitch_px / (2 * reduction) >= least_pixels_per_pitch) {
        reduction *= 2;
    }
    return reduction;
}

cv::Point2d window_centre(const GlassMap& outline, const specs::Geometry& geometry) {
    const specs::RectMm view = geometry.viewing_area();
    return outline.to_pixel({(view.left + view.right) / 2, (view.top + view.bottom) / 2});
}

/// Tries outlines until one leads to a convincing lattice, and keeps the best.
class Attempts {
public:
    Attempts(const specs::Geometry& geometry, cv::Mat1f expected)
        : geometry_(geometry), expected_(std::move(expected)) {}

    bool convinced() const { return best_.fit >= tuning.lattice.convincing_fit; }

    void attempt(const Signal& signal, const GlassMap& outline, cv::Point2d likely_centre) {
        for (const specs::PointMm place : seed_places(signal, outline, geometry_)) {
            // Text leaves many rows off, and a fit that may stretch can then match the wrong rows. So try without
            // stretching too.
            for (const bool may_stretch : {true, false}) {
                if (!convinced() && (may_stretch || geometry_.cells)) {
                    const Lattice grown =
                        grow_lattice(signal, seed_lattice(signal, outline, geometry_, place, may_stretch), place);
                    keep_if_best(signal, number_dots(signal, grown, expected_, likely_centre));
                }
            }
        }
    }

    std::optional<Lattice> lattice() const { return best_.fit > 0 ? std::optional(best_.lattice) : std::nullopt; }

private:
    void keep_if_best(const Signal& signal, const Numbering& numbering) {
        if (numbering.fit > std::max(best_.fit, tuning.lattice.least_fit)) {
            best_ = {polish_lattice(signal, numbering.lattice), numbering.fit};
            best_.lattice.convincing = convinced();
        }
    }

    specs::Geometry geometry_;
    cv::Mat1f expected_;
    Numbering best_;
};

}  // namespace

LatticeSearch find_lattice(const PatternPicture& first, const PatternPicture& second, const specs::Geometry& geometry,
                           specs::Polarity polarity) {
    const int reduction = reduction_to(first.picture, working_width);
    const Picture small = reduced(first.picture, reduction);
    Signal signal = difference_signal(small, reduced(second.picture, reduction), polarity, 1);
    signal.reduction = reduction;
    const std::optional<GlassMap> switching = outline_of_switching(signal, geometry);
    if (!switching) {
        return {std::nullopt, false};
    }
    const int best_reduction = reduction_for(*switching, geometry);
    signal = best_reduction < reduction ? difference_signal(first.picture, second.picture, polarity, best_reduction)
                                        : reduced(signal, best_reduction);
    std::vector<GlassMap> outlines = outlines_of_window(small, geometry);
    for (GlassMap& outline : outlines) {
        outline = enlarged(outline, reduction);
    }
    const cv::Point2d likely_centre =
        outlines.empty() ? cv::Point2d(cv::Point(first.picture.size())) / 2 : window_centre(outlines.front(), geometry);
    outlines.insert(outlines.begin(), *switching);

    Attempts attempts(geometry, cv::Mat1f((signs_of(first.pattern) - signs_of(second.pattern)) / 2));
    for (auto outline = outlines.begin(); outline != outlines.end() && !attempts.convinced(); ++outline) {
        attempts.attempt(signal, *outline, likely_centre);
    }
    return {attempts.lattice(), true};
}

std::optional<Lattice> find_lattice(const PatternPicture& shot, const specs::Geometry& geometry,
                                    specs::Polarity polarity) {
    Signal signal = single_signal(shot.picture, polarity, reduction_to(shot.picture, working_width));
    std::vector<GlassMap> outlines = outlines_of_window(shot.picture, geometry);
    if (const std::optional<GlassMap> texture = outline_of_texture(signal, geometry)) {
        outlines.push_back(*texture);
    }
    std::ranges::copy(outlines_of_window(shot.picture, geometry, true), std::back_inserter(outlines));
    Attempts attempts(geometry, signs_of(shot.pattern));
    for (auto outline = outlines.begin(); outline != outlines.end() && !attempts.convinced(); ++outline) {
        if (const int reduction = reduction_for(*outline, geometry); reduction != signal.reduction) {
            signal = single_signal(shot.picture, polarity, reduction);
        }
        attempts.attempt(signal, *outline, window_centre(*outline, geometry));
    }
    return attempts.lattice();
}

}  // namespace vision
