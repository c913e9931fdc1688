#pragma once

#include <optional>

#include "specs/visibility.hpp"
#include "vision/candidate.hpp"
#include "vision/defects/cause.hpp"
#include "vision/sizing/spot.hpp"

namespace vision {

/// What a blob is, in pixels of its frame.
struct Identity {
    specs::DefectKind kind = specs::DefectKind::unexplained;
    Size size;
    double contrast = 0;  ///< perceived contrast; never negative
    double seen_width = 0;
    Path path;
    std::optional<specs::DefectKind> other_kind;
    bool soft = false;
    std::optional<Dismissal> dismissal;
};

/// Names and sizes the blobs of one frame. Every blob gets an answer: a defect, a dismissal or `unexplained`.
class Identifier {
public:
    Identifier(const Views& views, const FrameFit& fit, const SpotGauge& gauge, const specs::Visibility& visibility)
        : views_(views), fit_(fit), gauge_(gauge), visibility_(visibility) {}

    /// Returns nothing for a long, thin blob on the glass; pass that to as_line().
    std::optional<Identity> as_compact(const Blob& blob, bool is_slender) const;

    /// Follows the line beyond the blob. What turns out too stubby for a line is taken as a spot.
    Identity as_line(const Blob& blob, const Path& spine, const ZScores& scores) const;

    /// For a blob that has no outline to size.
    Identity as_unsized(const Blob& blob) const;

private:
    /// A blob with what is around it.
    struct Sighting {
        const Blob& blob;
        Blur blur;
        Patch patch;
        Attribution attribution;
    };

    Sighting sighting_of(const Blob& blob) const;
    Blur blur_at(cv::Point pixel) const;
    float on_depth_at(cv::Point pixel) const;
    double as_the_eye_has_it(double change, const Blob& blob, double expected) const;
    Identity as_spot(const Sighting& seen) const;
    Identity glass_spot(const Sighting& seen) const;
    Identity pinhole(const Sighting& seen) const;
    Identity protrusion(const Sighting& seen) const;
    bool shows_best_here(const Blob& blob, const Path& places) const;
    std::optional<Dismissal> rule_against(const Spot& spot) const;

    const Views& views_;
    const FrameFit& fit_;
    const SpotGauge& gauge_;
    const specs::Visibility& visibility_;
};

}  // namespace vision
