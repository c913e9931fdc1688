#pragma once

#include <optional>

#include "specs/finding.hpp"
#include "vision/defects/cause.hpp"
#include "vision/sizing/spot.hpp"

namespace vision {

struct Defect {
    specs::DefectKind kind = specs::DefectKind::black_spot;
    std::optional<specs::DefectKind> other_kind;
    Size size;
    Path path;
    bool soft = false;  ///< faint and out of focus, like the shadow of dust in the camera
};

/// Names and sizes what a blob of one sheet shows. Nothing comes back for what is too faint or too small to be a
/// defect.
class Identifier {
public:
    Identifier(const Sheets& sheets, const Sheet& sheet, const SpotGauge& gauge)
        : sheets_(sheets), sheet_(sheet), gauge_(gauge) {}

    std::optional<Defect> as_bubble(const Blob& blob) const;
    std::optional<Defect> as_spot(const Blob& blob) const;  ///< or as a bubble, a pinhole or a protrusion

    /// Follows the line beyond the blob. What turns out too stubby for a line is taken as a spot.
    std::optional<Defect> as_line(const Blob& blob, const Path& spine) const;

    /// Whether the blob is a fault of the electrode, which the sheet with all dots on shows far better.
    bool belongs_to_on_sheet(const Blob& blob) const;

private:
    Blur blur_at(cv::Point pixel) const { return sheets_.sharpest().dots().blur_at(pixel); }
    float on_depth_at(cv::Point pixel) const;
    std::optional<Defect> bubble(const Patch& patch, const Blob& blob, Blur blur) const;
    std::optional<Defect> glass_spot(const Patch& patch, const Blob& blob, const Attribution& attribution,
                                     Blur blur) const;
    std::optional<Defect> pinhole(const Patch& patch, const Blob& blob, bool doubtful, Blur blur) const;
    std::optional<Defect> protrusion(const Blob& blob, Blur blur) const;
    bool shows_best_here(const Blob& blob, const Path& places, double least_depth_px) const;
    double least_spot_contrast(const Blob& blob) const;
    double edge_allowance(const Path& places, Blur blur) const;
    bool is_too_small(const Spot& spot) const;

    const Sheets& sheets_;
    const Sheet& sheet_;
    const SpotGauge& gauge_;
};

/// The least sizes that are reported, in flat pixels.
constexpr double smallest_spot_px = 1.8;
constexpr double thinnest_line_px = 0.3;

}  // namespace vision
