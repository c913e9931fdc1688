#include "vision/defects/identify.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/defects/tracing.hpp"
#include "vision/sizing/bubble.hpp"
#include "vision/sizing/line.hpp"

namespace vision {
namespace {

using specs::DefectKind;

// The share of the light that such things stop, or the share of their area that they turn white.
constexpr Estimate speck_opacity{0.8, 0.17};
constexpr Estimate fibre_opacity{0.9, 0.045};
constexpr Estimate electrode_opacity{1, 0.08};

// Fainter marks are the backlight's grain, or shadows; an inspector does not see them as defects.
constexpr double faintest_spot = 0.1;
constexpr double faintest_glow = 0.05;  // of a lit dot
constexpr double faintest_line = 0.04;
constexpr double faintest_pinhole = 0.28;
constexpr double faintest_protrusion = 0.5;
constexpr double least_line_ratio = 3.3;  // of length to width, as they look
constexpr double plain_line_ratio = 6;
constexpr double blot_width_mm = 0.3;  // no fibre is this thick, so it takes more to be a line
constexpr double least_blot_ratio = 8;
constexpr double smallest_spot_mm = 0.04;
constexpr double least_shade_mm = 0.045;  // a dark mark must stop as much light as an opaque spot of this size
constexpr float plain_sigmas = 15;
constexpr double faint_contrast = 0.3;
constexpr double shortest_faint_line_mm = 0.6;
constexpr double longest_stub_mm = 0.8;

Estimate with_white_doubt(Estimate opacity, Estimate white) {
    return {opacity.value,
            std::hypot(opacity.deviation, opacity.value * white.deviation / std::max(white.value - 1, 0.2))};
}

}  // namespace

float Identifier::on_depth_at(cv::Point pixel) const {
    const specs::Dot dot = sheets_.dot_near(pixel);
    return sheets_.on_depth(dot.row, dot.column);
}

bool Identifier::is_too_small(const Spot& spot) const {
    const double size = (spot.size.length.value + spot.size.width.value) / 2;
    return spot.sharper_than_lens || size < std::max(smallest_spot_px, smallest_spot_mm / sheets_.grid.step_mm);
}

/// All dots off is the better view of the glass, but for what takes an on dot back towards the background. Anything
/// else that shows only with all dots on is a shadow, or an edge that the model has slightly wrong.
bool Identifier::shows_best_here(const Blob& blob, const Path& places, double least_depth_px) const {
    if (&sheet_ != sheets_.on) {
        return true;
    }
    const auto on_dots = std::ranges::count_if(
        places, [&](cv::Point2f at) { return sheets_.depth_in_dot(sheet_, at) > least_depth_px; });
    return (blob.sign > 0) != (on_depth_at(blob.peak) > 0) && 3 * static_cast<std::size_t>(on_dots) >= places.size();
}

/// A thin mark that keeps to the dots' edges may be those edges, unless it is strong beside them.
double Identifier::edge_allowance(const Path& places, Blur blur) const {
    const auto on_edges = std::ranges::count_if(
        places, [&](cv::Point2f at) { return std::abs(sheets_.depth_in_dot(sheet_, at)) < 2 * blur.sigma; });
    if (static_cast<double>(on_edges) <= 0.8 * static_cast<double>(places.size())) {
        return 0;
    }
    double least = 0;
    double most = 0;
    cv::minMaxLoc(sheet_.patch(grown({places[places.size() / 2], cv::Size(1, 1)}, rounded(4 * blur.sigma))).expected,
                  &least, &most);
    return std::min(0.7 * (most - least), faint_contrast);
}

double Identifier::least_spot_contrast(const Blob& blob) const {
    const double on_depth = on_depth_at(blob.peak);
    if (&sheet_ == sheets_.on) {
        // What shows only on lit dots has to be as plain as a pinhole, or every flaw of the dots' model would be a
        // spot.
        return faintest_pinhole * std::min(std::abs(on_depth), 1.0);
    }
    // The eye takes its measure from the lit dots of a negative display, and not from the dark glass between them.
    return std::max(faintest_spot, blob.sign > 0 ? faintest_glow * on_depth : 0);
}

bool Identifier::belongs_to_on_sheet(const Blob& blob) const {
    if (sheets_.on == nullptr || sheets_.on == &sheet_) {
        return false;
    }
    const Cause cause = attribute(sheets_, sheet_, sheet_.patch(blob.box), blob).cause;
    return cause == Cause::missing_electrode || cause == Cause::extra_electrode;
}

std::optional<Defect> Identifier::as_bubble(const Blob& blob) const {
    const Blur blur = blur_at(blob.peak);
    return bubble(sheet_.patch(grown(blob.box, bubble_margin(blob, blur))), blob, blur);
}

std::optional<Defect> Identifier::bubble(const Patch& patch, const Blob& blob, Blur blur) const {
    // A dark rim shows best with dark dots off. A ring that needs them on is sharpening's halo where their gaps cross.
    if (&sheet_ == sheets_.on && on_depth_at(blob.peak) < 0) {
        return std::nullopt;
    }
    const std::optional<Size> size = measure_bubble(patch, blob, blur);
    return size ? std::optional(Defect{DefectKind::bubble, {}, *size}) : std::nullopt;
}

std::optional<Defect> Identifier::as_spot(const Blob& blob) const {
    const Blur blur = blur_at(blob.peak);
    const Patch patch = sheet_.patch(grown(blob.box, bubble_margin(blob, blur)));
    const Attribution attribution = attribute(sheets_, sheet_, patch, blob);
    if (attribution.cause == Cause::absorbs || attribution.cause == Cause::brightens) {
        if (!shows_best_here(blob, {blob.peak}, -1)) {
            return std::nullopt;
        }
        const std::optional<Defect> ring = bubble(patch, blob, blur);
        return ring ? ring : glass_spot(patch, blob, attribution, blur);
    }
    if (&sheet_ != &sheets_.sharpest()) {
        return std::nullopt;
    }
    return attribution.cause == Cause::missing_electrode ? pinhole(patch, blob, attribution.doubtful, blur)
                                                         : protrusion(blob, blur);
}

std::optional<Defect> Identifier::glass_spot(const Patch& patch, const Blob& blob, const Attribution& attribution,
                                             Blur blur) const {
    const bool bright = blob.sign > 0;
    const auto level = static_cast<float>(bright ? std::max(attribution.white_level.value, 1.15) : 0);
    const Estimate opacity = bright ? with_white_doubt(speck_opacity, attribution.white_level) : speck_opacity;
    const std::optional<Spot> spot = gauge_.measure(coverage_towards(patch, level), blob.pixels, blur.sigma, opacity);
    if (!spot || is_too_small(*spot)) {
        return std::nullopt;
    }
    const float expected = patch.expected(blob.peak - patch.area.tl());
    const double contrast = spot->size.peak * std::abs(level - expected) / std::max(expected, 1.0F);
    const bool faint = contrast < faint_contrast;
    const bool soft = faint && spot->softness > std::max(2.5 * blur.sigma, 0.06 / sheets_.grid.step_mm);
    const double shade_mm = spot->opaque_diameter * sheets_.grid.step_mm;
    // A soft, bright patch is a hot spot of the backlight, or a reflection.
    const auto [narrow, wide] = std::minmax(blob.box.width, blob.box.height);
    const bool thin = narrow < 3 * blur.sigma && wide > 2 * narrow;
    if (contrast < least_spot_contrast(blob) + (thin ? edge_allowance({spot->size.centre}, blur) : 0) ||
        (bright ? soft : faint && shade_mm < least_shade_mm)) {
        return std::nullopt;
    }
    Defect defect{bright ? DefectKind::white_spot : DefectKind::black_spot, {}, spot->size};
    defect.soft = soft;
    if (faint && !bright) {
        // Dust on the polariser lies above the dots and out of focus, so a faint mark may be a smaller, darker one.
        const double scale = std::min(spot->opaque_diameter / std::sqrt(speck_opacity.value) /
                                          ((defect.size.length.value + defect.size.width.value) / 2),
                                      1.0);
        for (Estimate* extent : {&defect.size.length, &defect.size.width}) {
            *extent = {extent->value * scale, std::hypot(extent->deviation, extent->value * (1 - scale) / 2)};
        }
    }
    if (attribution.doubtful) {
        defect.other_kind = DefectKind::pinhole;
    }
    return defect;
}

std::optional<Defect> Identifier::pinhole(const Patch& patch, const Blob& blob, bool doubtful, Blur blur) const {
    const std::optional<Spot> spot =
        gauge_.measure(coverage_by_change(patch, -on_depth_at(blob.peak)), blob.pixels, blur.sigma, electrode_opacity);
    if (!spot || is_too_small(*spot) || spot->size.peak < faintest_pinhole ||
        !sheets_.is_on_lit_dot(sheet_, blob.peak) || sheets_.depth_in_dot(sheet_, spot->size.centre) < 0) {
        return std::nullopt;
    }
    Defect defect{DefectKind::pinhole, {}, spot->size};
    if (doubtful) {
        defect.other_kind = blob.sign > 0 ? DefectKind::white_spot : DefectKind::black_spot;
    }
    return defect;
}

/// Mirrored in the dot's edge, a protrusion is an ordinary spot, twice as deep.
std::optional<Defect> Identifier::protrusion(const Blob& blob, Blur blur) const {
    const specs::Geometry& geometry = sheets_.geometry;
    const cv::Point2d middle = cv::Point2d(blob.box.tl() + blob.box.br() - cv::Point(1, 1)) / 2;
    const cv::Point2d dot = sheets_.grid.to_flat(geometry.centre_of(sheets_.dot_near(middle))) + sheet_.dots().shift();
    const cv::Point2d half = cv::Point2d(geometry.dot.width, geometry.dot.height) / (2 * sheets_.grid.step_mm);
    const bool beside = std::abs(middle.x - dot.x) - half.x > std::abs(middle.y - dot.y) - half.y;
    const cv::Point2d outward = beside ? cv::Point2d(std::copysign(1, middle.x - dot.x), 0)
                                       : cv::Point2d(0, std::copysign(1, middle.y - dot.y));
    const double edge = dot.dot(outward) + (beside ? half.x : half.y);
    const auto mirrored = [&](cv::Point2d at) { return at - outward * (2 * (at.dot(outward) - edge)); };

    std::vector<cv::Point> pixels = blob.pixels;
    const bool attached =
        std::ranges::any_of(pixels, [&](cv::Point2d at) { return at.dot(outward) - edge < 2 * blur.sigma + 1; });
    for (const cv::Point pixel : attached ? blob.pixels : std::vector<cv::Point>()) {
        pixels.emplace_back(mirrored(pixel));
    }
    const Patch patch = sheet_.patch(grown(cv::boundingRect(pixels), rounded(4 * blur.sigma + 1)));
    const Coverage own = coverage_by_change(patch, on_depth_at(blob.peak));
    // With its mirror image, a hot pixel would be wide enough to pass.
    if (const auto alone = gauge_.measure(own, blob.pixels, blur.sigma, electrode_opacity);
        alone && alone->sharper_than_lens) {
        return std::nullopt;
    }
    Coverage both = own;
    both.share = own.share.clone();
    for (int y = 0; attached && y < both.share.rows; ++y) {
        for (int x = 0; x < both.share.cols; ++x) {
            both.share(y, x) += own.at(mirrored(own.origin + cv::Point(x, y)));
        }
    }
    std::optional<Spot> spot = gauge_.measure(both, pixels, blur.sigma, electrode_opacity);
    if (!spot || is_too_small(*spot) || spot->size.peak < faintest_protrusion) {
        return std::nullopt;
    }
    Size size = spot->size;
    if (attached) {
        size.length.value = beside ? spot->extent.height : spot->extent.width;
        size.width.value = (beside ? spot->extent.width : spot->extent.height) / 2;
        size.centre += outward * (edge + size.width.value / 2 - size.centre.dot(outward));
    }
    Defect defect{DefectKind::protrusion, {}, size};
    // Some tables allow a protrusion of any size, but what outgrows two dots may well be a stain.
    if (size.length.value * sheets_.grid.step_mm > 2 * std::max(geometry.pitch.width, geometry.pitch.height)) {
        defect.other_kind = blob.sign > 0 ? DefectKind::white_spot : DefectKind::black_spot;
    }
    return defect;
}

std::optional<Defect> Identifier::as_line(const Blob& blob, const Path& spine) const {
    const Cause cause = attribute(sheets_, sheet_, sheet_.patch(blob.box), blob).cause;
    if (cause == Cause::extra_electrode) {
        return as_spot(blob);
    }
    const bool bright = blob.sign > 0;
    const bool hidden_by_lit_dots = bright == (on_depth_at(blob.peak) > 0);
    const Path traced = trace_line(spine, sheet_.surprise(), blob.sign, sheets_.grid.step_mm, [&](cv::Point2f at) {
        return hidden_by_lit_dots && sheets_.is_on_lit_dot(sheet_, at);
    });
    const Blur blur = blur_at(traced[traced.size() / 2]);
    const auto is_strong = [&](cv::Point at) {
        return static_cast<float>(std::abs(sheet_.surprise()(at))) >=
               0.3F * blob.peak_sigmas * Sheet::surprise_per_sigma;
    };
    const double thickness = std::max(
        static_cast<double>(std::ranges::count_if(blob.pixels, is_strong)) / static_cast<double>(spine.size() + 4),
        2 * blur.sigma);
    const Patch patch = sheet_.patch(grown(cv::boundingRect(traced), line_margin(thickness, blur)));
    const Estimate white =
        bright ? white_level_along(sheets_, sheet_, patch, traced, thickness / 2 + 3 * blur.sigma) : Estimate{};
    const auto level = static_cast<float>(bright ? std::max(white.value, &sheet_ == sheets_.on ? 1.0 : 1.15) : 0);
    const std::optional<Line> line = measure_line(coverage_towards(patch, level), traced, thickness, blur,
                                                  bright ? with_white_doubt(fibre_opacity, white) : fibre_opacity);
    const double dot_diagonal =
        std::hypot(sheets_.geometry.dot.width, sheets_.geometry.dot.height) / sheets_.grid.step_mm;
    if (!line ||
        line->size.length.value <
            (line->seen_width * sheets_.grid.step_mm > blot_width_mm ? least_blot_ratio : least_line_ratio) *
                line->seen_width ||
        (cause == Cause::missing_electrode && line->size.length.value < dot_diagonal)) {
        return as_spot(blob);
    }
    const double contrast = line->size.peak * (bright && &sheet_ != sheets_.on ? level - 1 : 1);
    const double mm = sheets_.grid.step_mm;
    // The wider a line looks, the more contrast it needs: wide and faint, it is the crest of a hot edge, or a shadow.
    // Neither has flanks as sharp as the lens can draw.
    const double needed =
        std::clamp(faintest_line * squared(line->seen_width / (2.35 * blur.sigma)), faintest_line,
                   line->softness < 1.5 * blur.sigma && &sheet_ != sheets_.on ? faintest_spot : faint_contrast);
    if (contrast < needed + edge_allowance(line->path, blur) || line->size.width.value < thinnest_line_px) {
        // The faint ridge may have a real spot on it, which must not go with it.
        std::optional<Defect> spot = blob.peak_sigmas >= plain_sigmas ? as_spot(blob) : std::nullopt;
        // One that the eye would see on glass without dots may yet be a smear, so a person decides.
        const bool is_plain = sheets_.on != nullptr && &sheet_ != sheets_.on && contrast >= faintest_spot &&
                              line->seen_width * mm > blot_width_mm;
        if (!spot && is_plain) {
            return Defect{.kind = DefectKind::line, .size = line->size, .path = line->path, .soft = true};
        }
        return spot;
    }
    if (!shows_best_here(blob, line->path, blur.sigma)) {
        return cause == Cause::missing_electrode ? as_spot(blob) : std::nullopt;
    }
    if (line->size.length.value * mm < longest_stub_mm) {
        const std::optional<Defect> spot = as_spot(blob);
        const bool faint = contrast < faint_contrast / 2 && line->size.length.value * mm < shortest_faint_line_mm;
        const bool whole = spot && spot->size.length.value > 0.7 * line->size.length.value;
        // A bent hair is as wide across as a spot, but plainly thin.
        const bool plainly_thin = line->size.length.value > plain_line_ratio * line->seen_width;
        if (faint || (whole && !plainly_thin && spot->size.length.value < least_line_ratio * spot->size.width.value)) {
            return spot;
        }
    }
    return Defect{DefectKind::line, {}, line->size, line->path};
}

}  // namespace vision
