#include "vision/defects/search.hpp"

#include <utility>

#include "vision/defects/identify.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr double coverage_factor = 2;  // standard deviations to a 95 % interval
constexpr std::size_t path_points_apart = 8;

void erase_disc(ZScores& scores, cv::Point2d centre, double radius) {
    for (int y = std::max(cvCeil(centre.y - radius), 0); y <= std::min(cvFloor(centre.y + radius), scores.rows - 1);
         ++y) {
        const double half = std::sqrt(std::max(squared(radius) - squared(y - centre.y), 0.0));
        const int first = std::clamp(cvCeil(centre.x - half), 0, scores.cols);
        std::fill(scores[y] + first, scores[y] + std::clamp(cvFloor(centre.x + half) + 1, first, scores.cols), 0);
    }
}

bool is_untouched(const Blob& blob, const ZScores& scores) {
    const auto erased = std::ranges::count_if(blob.pixels, [&](cv::Point at) { return scores(at) == 0; });
    return scores(blob.peak) != 0 && 4 * erased < std::ssize(blob.pixels);
}

/// By how much the camera may have moved an outline, which is next to nothing on a good fixture.
double camera_error_px(const Optics& optics, bool of_line) {
    // A wrong tone curve moves the dots' outlines too, so their growth estimates the error. Large growth comes from
    // their true size or their shadows instead. That does not affect a line, which is sized mostly by the light that it
    // stops.
    const double shift = std::abs(optics.apparent_growth());
    const double most = tuning.spots.most_tone_shift_px;
    const double by_tone = of_line && shift > 1.25 * most ? 0 : std::min(shift, most);
    const Blur blur = optics.blur();
    return std::hypot(by_tone, (optics.worst_sigma() - blur.sigma) / 2, std::max(blur.halo, 0.0) * blur.sigma / 3);
}

class Search {
public:
    Search(const Views& views, std::vector<ZScores> scores, const specs::Visibility& visibility)
        : views_(views),
          scores_(std::move(scores)),
          visibility_(visibility),
          gauge_(views.sharpest().optics.blur().halo) {}

    /// Each round takes out what it has explained, so that what touched a mark is a blob of its own in the next.
    void search(const FrameFit& fit) {
        const Identifier identifier(views_, fit, gauge_, visibility_);
        ZScores& scores = scores_of(fit);
        const std::vector<cv::Point> seeds = find_seeds(scores);
        float ceiling = 0;
        for (int round = 0; round <= tuning.search.rounds && result.complete; ++round) {
            std::vector<Blob> blobs = grow_blobs(scores, seeds);
            ceiling = round == 0 ? noise_ceiling(blobs) : ceiling;
            result.least_z = std::max(result.least_z, ceiling);
            std::erase_if(blobs, [&](const Blob& blob) {
                const bool is_noise = !stands_out(blob, ceiling, views_.glass.grid.step_mm);
                if (is_noise && round == 0 && blob.peak_z >= tuning.search.certain_z) {
                    Identity grain = identifier.as_unsized(blob);
                    grain.dismissal = Dismissal::grain;
                    record(blob, grain, fit);
                }
                return is_noise;
            });
            if (std::ssize(blobs) > tuning.search.most_blobs) {
                blobs.resize(tuning.search.most_blobs);
                result.complete = false;
            }
            // Spots do not depend on each other, so all are sized at once. A line takes in whatever lies along it.
            std::vector<Path> spines(blobs.size());
            std::vector<std::optional<Identity>> identities(blobs.size());
            in_parallel(static_cast<int>(blobs.size()), [&](int i) {
                spines[i] = spine_of(blobs[i], scores);
                identities[i] = round == tuning.search.rounds ? identifier.as_unsized(blobs[i])
                                                              : identifier.as_compact(blobs[i], !spines[i].empty());
            });
            for (std::size_t i = 0; i < blobs.size(); ++i) {
                if (is_untouched(blobs[i], scores)) {
                    settle(blobs[i], identities[i] ? *identities[i] : identifier.as_line(blobs[i], spines[i], scores),
                           fit);
                }
            }
            if (blobs.empty()) {
                return;
            }
        }
    }

    GlassSearch result;

private:
    ZScores& scores_of(const FrameFit& fit) { return scores_[&fit == views_.first ? 0 : 1]; }

    void settle(const Blob& blob, const Identity& identity, const FrameFit& fit) {
        ZScores& scores = scores_of(fit);
        const Size& size = identity.size;
        const bool fills_outline = !identity.path.empty() ||
                                   4.0 * static_cast<double>(blob.pixels.size()) > size.length.value * size.width.value;
        if (identity.dismissal || !fills_outline) {
            // A dismissed blob, or one that fills little of its outline, clears only its own pixels, so that other
            // marks inside the outline are still found.
            const cv::Point2d corner = blob.box.tl();
            ZScores rest = scores(blob.box).clone();
            for (const cv::Point2d at : size.footprint) {
                erase_disc(rest, at - corner, size.reach);
            }
            for (const cv::Point at : blob.pixels) {
                scores(at) = rest(at - blob.box.tl());
            }
        } else {
            for (const cv::Point2d at : size.footprint) {
                erase_disc(scores, at, size.reach);
                if (const FrameFit* other = views_.other_than(fit)) {
                    erase_disc(scores_of(*other), at + views_.offset_to_other(fit),
                               size.reach + tuning.search.most_shake_px);
                }
            }
        }
        // If the footprint missed the blob, clear its peak, or the next round would find it again.
        if (std::ranges::none_of(blob.pixels, [&](cv::Point at) { return scores(at) == 0; })) {
            erase_disc(scores, blob.peak, std::min<double>(size.reach, blob.box.width));
        }
        record(blob, identity, fit);
    }

    void record(const Blob& blob, const Identity& identity, const FrameFit& fit) {
        result.candidates.push_back({finding_of(identity, fit),
                                     &fit == views_.on ? "on" : (views_.on != nullptr ? "off" : "frame"),
                                     blob.sign * identity.contrast,
                                     blob.peak_z,
                                     identity.seen_width * views_.glass.grid.step_mm,
                                     identity.soft,
                                     {},
                                     identity.dismissal});
    }

    specs::Finding finding_of(const Identity& identity, const FrameFit& fit) const {
        const double mm = views_.glass.grid.step_mm;
        const auto on_glass = [&](cv::Point2d at) { return views_.glass.grid.to_glass(at - fit.optics.shift()); };
        const double by_camera = camera_error_px(views_.sharpest().optics, !identity.path.empty());
        const auto uncertainty = [&](Estimate size) {
            return mm * coverage_factor *
                   std::hypot(size.deviation, by_camera,
                              identity.path.empty() && identity.kind != specs::DefectKind::bubble
                                  ? tuning.spots.shape_error * size.value
                                  : 0);
        };
        specs::Finding finding{.kind = identity.kind,
                               .x_mm = on_glass(identity.size.centre).x,
                               .y_mm = on_glass(identity.size.centre).y,
                               .length_mm = mm * identity.size.length.value,
                               .width_mm = mm * identity.size.width.value,
                               .length_uncertainty_mm = uncertainty(identity.size.length),
                               .width_uncertainty_mm = uncertainty(identity.size.width),
                               .other_kind = identity.other_kind};
        for (std::size_t i = 0; i + 1 < identity.path.size(); i += path_points_apart) {
            finding.path.push_back(on_glass(identity.path[i]));
        }
        if (!identity.path.empty()) {
            finding.path.push_back(on_glass(identity.path.back()));
        }
        if (identity.soft) {
            cast_doubt(finding, tr("faint, with no sharp edge"));
        }
        return finding;
    }

    const Views& views_;
    std::vector<ZScores> scores_;
    const specs::Visibility& visibility_;
    SpotGauge gauge_;
};

}  // namespace

GlassSearch search_glass(const Views& views, std::vector<ZScores> scores, const specs::Visibility& visibility) {
    // With all dots off the glass is nearly even, so marks are sized there first, and then cleared from the all-on
    // frame.
    Search search(views, std::move(scores), visibility);
    search.search(*views.first);
    if (views.on != nullptr) {
        search.search(*views.on);
    }
    return std::move(search.result);
}

}  // namespace vision
