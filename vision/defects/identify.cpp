#include "vision/defects/identify.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/defects/patches.hpp"
#include "vision/defects/tracing.hpp"
#include "vision/sizing/bubble.hpp"
#include "vision/sizing/line.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

using specs::DefectKind;

Estimate with_white_doubt(Estimate opacity, Estimate white) {
    return {opacity.value,
            std::hypot(opacity.deviation, opacity.value * white.deviation / std::max(white.value - 1, 0.2))};
}

DefectKind spot_like(const Blob& blob) {
    return blob.sign > 0 ? DefectKind::white_spot : DefectKind::black_spot;
}

Identity dismissed(Identity identity, Dismissal rule) {
    identity.dismissal = rule;
    return identity;
}

}  // namespace

Blur Identifier::blur_at(cv::Point pixel) const {
    const FrameFit& sharpest = views_.sharpest();
    return sharpest.optics.blur_in(sharpest.dots.region_of(views_.glass.grid.slot_of(views_.dot_near(pixel))));
}

float Identifier::on_depth_at(cv::Point pixel) const {
    const specs::Dot dot = views_.dot_near(pixel);
    return views_.on_depth(dot.row, dot.column);
}

/// Perceived contrast. On a negative display the eye compares a bright mark with the lit dots, not with the dark glass.
double Identifier::as_the_eye_has_it(double change, const Blob& blob, double expected) const {
    return std::abs(change) / std::max({expected, 1.0, blob.sign > 0 ? on_depth_at(blob.peak) / 2.0 : 0});
}

/// Whether this frame is the one to size the blob in. That is the all-off frame, except for a mark that makes an on dot
/// look more like the background.
bool Identifier::shows_best_here(const Blob& blob, const Path& places) const {
    const auto on_dots = std::ranges::count_if(places, [&](cv::Point2f at) { return views_.is_on_lit_dot(fit_, at); });
    const bool in_margin = !views_.glass.grid.tiled_area().contains(blob.peak);
    return &fit_ != views_.on || in_margin ||
           ((blob.sign > 0) != (on_depth_at(blob.peak) > 0) && 3 * on_dots >= std::ssize(places));
}

std::optional<Dismissal> Identifier::rule_against(const Spot& spot) const {
    const double size = std::min((spot.size.length.value + spot.size.width.value) / 2,
                                 spot.opaque_diameter / std::sqrt(tuning.spots.opacity.value));
    if (spot.sharper_than_lens) {
        return Dismissal::sharper_than_lens;
    }
    if (size < std::max(tuning.spots.smallest_px, tuning.spots.smallest_mm / views_.glass.grid.step_mm)) {
        return Dismissal::too_small;
    }
    return std::nullopt;
}

Identifier::Sighting Identifier::sighting_of(const Blob& blob) const {
    const Blur blur = blur_at(blob.peak);
    Sighting seen{blob, blur, fit_.patch(grown(blob.box, bubble_margin(blob, blur)))};
    seen.attribution = attribute(views_, fit_, seen.patch, blob);
    return seen;
}

Identity Identifier::as_unsized(const Blob& blob) const {
    const Patch patch = fit_.patch({blob.peak, cv::Size(1, 1)});
    const cv::RotatedRect box = cv::minAreaRect(blob.pixels);
    const double length = std::max(box.size.width, box.size.height) + 1;
    const double width = std::min(box.size.width, box.size.height) + 1;
    const Size size{box.center, {length}, {width}, 0, Path(blob.pixels.begin(), blob.pixels.end())};
    const Identity identity{DefectKind::unexplained, size,
                            as_the_eye_has_it(patch.residual(0), blob, patch.expected(0)), width};
    const bool is_plain = blob.peak_z >= tuning.search.plain_z && identity.contrast >= 2 * visibility_.mark &&
                          width > 2 * blur_at(blob.peak).sigma;
    return is_plain ? identity : dismissed(identity, Dismissal::shapeless);
}

std::optional<Identity> Identifier::as_compact(const Blob& blob, bool is_slender) const {
    const Sighting seen = sighting_of(blob);
    if (seen.attribution.in_electrode() && &fit_ != &views_.sharpest()) {
        return dismissed(as_unsized(blob), Dismissal::better_in_other_frame);
    }
    // Bubbles are not sought among dark on dots: a ring seen only there is a sharpening halo where the gaps cross.
    if (!seen.attribution.in_electrode() && (&fit_ != views_.on || on_depth_at(blob.peak) > 0)) {
        if (const std::optional<Size> ring = measure_bubble(seen.patch, blob, seen.blur)) {
            const Identity bubble{DefectKind::bubble, *ring, ring->peak, ring->width.value};
            const bool is_visible =
                std::max<double>(ring->peak, std::abs(seen.patch.residual(blob.peak - seen.patch.area.tl()))) >=
                visibility_.mark;
            return is_visible ? bubble : dismissed(bubble, Dismissal::too_faint);
        }
    }
    return is_slender && seen.attribution.cause != Cause::extra_electrode ? std::nullopt : std::optional(as_spot(seen));
}

Identity Identifier::as_spot(const Sighting& seen) const {
    switch (seen.attribution.cause) {
        case Cause::missing_electrode:
            return pinhole(seen);
        case Cause::extra_electrode:
            return protrusion(seen);
        default:
            return shows_best_here(seen.blob, {seen.blob.peak})
                       ? glass_spot(seen)
                       : dismissed(as_unsized(seen.blob), Dismissal::better_in_other_frame);
    }
}

Identity Identifier::glass_spot(const Sighting& seen) const {
    const auto& [blob, blur, patch, attribution] = seen;
    const bool bright = blob.sign > 0;
    const auto level =
        static_cast<float>(bright ? std::max(attribution.white_level.value, tuning.spots.least_white) : 0);
    const Estimate usual = tuning.spots.opacity;
    const std::optional<Spot> spot = gauge_.measure(coverage_towards(patch, level), blob.pixels, blur.sigma,
                                                    bright ? with_white_doubt(usual, attribution.white_level) : usual);
    if (!spot) {
        return as_unsized(blob);
    }
    const float expected = patch.expected(blob.peak - patch.area.tl());
    float change = 0;
    for (const cv::Point pixel : blob.pixels) {
        change = std::max(change, std::abs(patch.residual(pixel - patch.area.tl())));
    }
    change = std::min(change, static_cast<float>(spot->size.peak) * std::abs(level - expected));
    Identity identity{spot_like(blob), spot->size, as_the_eye_has_it(change, blob, expected), spot->seen_width};
    identity.other_kind = attribution.doubtful ? std::optional(DefectKind::pinhole) : std::nullopt;
    // A wider mark is visible at less contrast. One too faint for a spot may still be visible as mura.
    const double area_mm2 =
        CV_PI / 4 * spot->size.length.value * spot->size.width.value * squared(views_.glass.grid.step_mm);
    const double as_mura = std::max(visibility_.mura_steps * noticeable_contrast(area_mm2), visibility_.cloudiness);

    if (views_.on != nullptr && &fit_ != views_.on && identity.contrast < visibility_.mark &&
        identity.contrast > as_mura) {
        identity.kind = DefectKind::mura;
        identity.soft = true;
        return identity;
    }
    identity.dismissal = identity.contrast < visibility_.mark ? Dismissal::too_faint : rule_against(*spot);
    if (&fit_ == views_.on &&
        identity.contrast < tuning.spots.least_pinhole_depth * std::min(std::abs(on_depth_at(blob.peak)), 1.0F)) {
        return dismissed(identity, Dismissal::too_shallow);
    }
    if (!identity.dismissal && spot->size.peak < tuning.spots.faint_share) {
        // Dust on the polariser is out of focus, so a faint mark may really be a smaller, darker one. Shrink it, but by
        // no more than the softness of its edge allows.
        Size& size = identity.size;
        const double seen_size = (size.length.value + size.width.value) / 2;
        const double focus =
            std::sqrt(std::max(squared(spot->softness) - (seen_size > 6 * blur.sigma ? squared(blur.sigma) : 0), 0.0));
        const double scale =
            std::min(std::max(spot->opaque_diameter / std::sqrt(usual.value), seen_size - 4 * focus) / seen_size, 1.0);
        for (Estimate* extent : {&size.length, &size.width}) {
            *extent = {extent->value * scale, std::hypot(extent->deviation, extent->value * (1 - scale) / 2)};
        }
    }
    identity.soft =
        identity.contrast < tuning.spots.faint_share && spot->softness > tuning.spots.soft_sigmas * blur.sigma;
    return identity;
}

Identity Identifier::pinhole(const Sighting& seen) const {
    const Blob& blob = seen.blob;
    // Shadows dim a pinhole as they dim the gaps.
    const double dimmed = std::clamp(1 - fit_.optics.gap_share(), 0.0, 0.5);
    const Estimate opacity{1 - dimmed, std::hypot(tuning.spots.electrode_opacity.deviation, dimmed)};
    const std::optional<Spot> spot =
        gauge_.measure(coverage_by_change(seen.patch, -on_depth_at(blob.peak)), blob.pixels, seen.blur.sigma, opacity);
    if (!spot) {
        return as_unsized(blob);
    }
    Identity identity{DefectKind::pinhole, spot->size, spot->size.peak, spot->seen_width};
    identity.other_kind = seen.attribution.doubtful ? std::optional(spot_like(blob)) : std::nullopt;
    identity.dismissal =
        spot->size.peak < tuning.spots.least_pinhole_depth ? Dismissal::too_shallow : rule_against(*spot);
    return identity;
}

/// A protrusion is sized by mirroring it in the dot's edge, which makes an ordinary spot of twice its depth.
Identity Identifier::protrusion(const Sighting& seen) const {
    const Blob& blob = seen.blob;
    const Grid& grid = views_.glass.grid;
    const double sigma = seen.blur.sigma;
    const cv::Point2d middle = cv::Point2d(blob.box.tl() + blob.box.br() - cv::Point(1, 1)) / 2;
    const specs::Dot nearest = views_.dot_near(middle);
    const cv::Point2d shift = fit_.optics.shift_in(fit_.dots.region_of(grid.slot_of(nearest)));
    const cv::Point2d dot = grid.to_pixel(views_.glass.geometry.centre_of(nearest)) + shift;
    const cv::Point2d half = cv::Point2d(grid.x.dot_px(), grid.y.dot_px()) / 2;
    const bool beside = std::abs(middle.x - dot.x) - half.x > std::abs(middle.y - dot.y) - half.y;
    const cv::Point2d outward = beside ? cv::Point2d(std::copysign(1, middle.x - dot.x), 0)
                                       : cv::Point2d(0, std::copysign(1, middle.y - dot.y));
    const double edge = dot.dot(outward) + (beside ? half.x : half.y) + fit_.optics.growth();
    const auto mirrored = [&](cv::Point2d at) { return at - outward * (2 * (at.dot(outward) - edge)); };

    std::vector<cv::Point> pixels = blob.pixels;
    const bool attached =
        std::ranges::any_of(pixels, [&](cv::Point2d at) { return at.dot(outward) - edge < 2 * sigma + 1; });
    for (const cv::Point pixel : attached ? blob.pixels : std::vector<cv::Point>()) {
        pixels.emplace_back(mirrored(pixel));
    }
    const Patch patch = fit_.patch(grown(cv::boundingRect(pixels), rounded(4 * sigma + 1)));
    const Coverage own = coverage_by_change(patch, on_depth_at(blob.peak));
    std::optional<Spot> spot = gauge_.measure(own, blob.pixels, sigma, tuning.spots.electrode_opacity);
    // A hot pixel is not mirrored, since it would then be wide enough to look like a defect.
    const bool mirror = attached && spot && !spot->sharper_than_lens;
    if (mirror) {
        Coverage both = own;
        both.share = own.share.clone();
        for (int y = 0; y < both.share.rows; ++y) {
            for (int x = 0; x < both.share.cols; ++x) {
                both.share(y, x) += own.at(mirrored(own.origin + cv::Point(x, y)));
            }
        }
        spot = gauge_.measure(both, pixels, sigma, tuning.spots.electrode_opacity);
    }
    if (!spot) {
        return as_unsized(blob);
    }
    Identity identity{DefectKind::protrusion, spot->size, spot->size.peak, spot->seen_width};
    identity.dismissal =
        spot->size.peak < 2 * tuning.spots.least_pinhole_depth ? Dismissal::too_shallow : rule_against(*spot);
    Size& size = identity.size;
    if (mirror) {
        size.length.value = beside ? spot->extent.height : spot->extent.width;
        size.width.value = (beside ? spot->extent.width : spot->extent.height) / 2;
        // The dots' shadows shift the fitted lattice, so the position of the edge is less certain.
        const double edge_error = 1 - std::min(fit_.optics.gap_share(), 1.0);
        size.width.deviation = std::hypot(size.width.deviation, 3 * edge_error);
        size.centre += outward * (edge + size.width.value / 2 - size.centre.dot(outward));
    }
    // Some tables allow a protrusion of any size, but what outgrows two dots may well be a stain.
    if (size.length.value > 2 * std::max(grid.x.pitch_px(), grid.y.pitch_px())) {
        identity.other_kind = spot_like(blob);
    }
    return identity;
}

Identity Identifier::as_line(const Blob& blob, const Path& spine, const ZScores& scores) const {
    const double mm = views_.glass.grid.step_mm;
    const bool bright = blob.sign > 0;
    const bool hidden_by_lit_dots = bright == (on_depth_at(blob.peak) > 0);
    const Path traced = trace_line(spine, scores, blob.sign, mm, [&](cv::Point2f at) {
        return hidden_by_lit_dots && views_.is_on_lit_dot(fit_, at);
    });
    const Blur blur = blur_at(traced[traced.size() / 2]);
    const auto is_strong = [&](cv::Point at) {
        return static_cast<float>(std::abs(scores(at))) >= 0.3F * blob.peak_z * steps_per_z;
    };
    const double thickness = std::max(
        static_cast<double>(std::ranges::count_if(blob.pixels, is_strong)) / static_cast<double>(spine.size() + 4),
        2 * blur.sigma);
    const Patch patch = fit_.patch(grown(cv::boundingRect(traced), line_margin(thickness, blur)));
    const Estimate white =
        bright ? white_level_along(views_, fit_, patch, traced, thickness / 2 + 3 * blur.sigma) : Estimate{};
    const auto level =
        static_cast<float>(bright ? std::max(white.value, &fit_ == views_.on ? 1.0 : tuning.spots.least_white) : 0);
    const std::optional<Line> line =
        measure_line(coverage_towards(patch, level), traced, thickness, blur,
                     bright ? with_white_doubt(tuning.lines.opacity, white) : tuning.lines.opacity);
    const double length = line ? line->size.length.value : 0;
    const double slenderness = line ? length / line->seen_width : 0;
    const bool is_thick = line && line->seen_width * mm > tuning.lines.thickest_fibre_mm;
    const bool may_be_spot = slenderness < tuning.lines.plain_slenderness * (is_thick ? 2 : 1);
    if (may_be_spot || length < std::hypot(views_.glass.grid.x.dot_px(), views_.glass.grid.y.dot_px())) {
        // A bent hair can have the outline of a spot, so it is taken for one only when it is not clearly thin.
        const Sighting seen = sighting_of(blob);
        const Identity spot = as_spot(seen);
        const bool spans_it = spot.size.length.value > tuning.lines.spot_span * length;
        const bool is_round =
            spot.size.length.value < tuning.lines.least_slenderness * std::min(spot.size.width.value, spot.seen_width);
        if (slenderness < tuning.lines.least_slenderness || seen.attribution.cause == Cause::missing_electrode ||
            (may_be_spot && (is_thick || (spans_it && is_round)))) {
            return spot;
        }
    }
    // The lens spreads a thin line's light, so its own contrast is greater than it looks.
    const double change = line->size.peak * (bright && &fit_ != views_.on ? level - 1 : 1);
    Identity identity{DefectKind::line, line->size, as_the_eye_has_it(change, blob, 1), line->seen_width, line->path};
    const double thinness = std::min(blur.band(0, line->size.width.value), 1.0);
    identity.soft =
        identity.contrast < tuning.spots.faint_share && line->softness > tuning.spots.soft_sigmas * blur.sigma;
    if (!shows_best_here(blob, line->path)) {
        return dismissed(identity, Dismissal::better_in_other_frame);
    }
    if (identity.contrast < visibility_.mark * thinness) {
        return dismissed(identity, Dismissal::too_faint);
    }
    if (&fit_ == views_.on && line->size.peak < tuning.spots.least_pinhole_depth * thinness) {
        return dismissed(identity, Dismissal::too_shallow);
    }
    const auto on_edges = std::ranges::count_if(line->path, [&](cv::Point2f at) {
        return views_.is_on_lit_dot(fit_, at) && views_.depth_in_dot(fit_, at) < blur.sigma;
    });
    if (line->size.width.value < tuning.lines.most_misplaced_px && 4 * on_edges > 3 * std::ssize(line->path)) {
        return dismissed(identity, Dismissal::dot_edge);
    }
    return line->size.width.value < tuning.lines.thinnest_px ? dismissed(identity, Dismissal::too_small) : identity;
}

}  // namespace vision
