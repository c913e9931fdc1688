#include "vision/defects/patches.hpp"

#include <fmt/core.h>

#include <opencv2/imgproc.hpp>

#include "vision/numeric.hpp"
#include "vision/sizing/spot.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

using specs::DefectKind;

/// Flood fill from `cells`, taking each step that `goes_on` allows. Adds the cells reached to `cells` and `taken`.
template <typename Step>
void flood(std::vector<cv::Point>& cells, cv::Mat1b& taken, const Step& goes_on) {
    for (std::size_t next = 0; next < cells.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows
        for (const cv::Point move : {cv::Point(1, 0), {-1, 0}, {0, 1}, {0, -1}}) {
            const cv::Point to = cells[next] + move;
            if (bounds_of(taken).contains(to) && taken(to) == 0 && goes_on(cells[next], to)) {
                taken(to) = 255;
                cells.push_back(to);
            }
        }
    }
}

/// The cells around a peak that have at least half of its contrast, and what they are like. Contrasts are logarithms,
/// made positive.
struct Region {
    int sign = 0;
    std::vector<cv::Point> cells;
    cv::Rect box;          ///< with room around it
    cv::Mat1f outside_mm;  ///< over `box`: how far outside the outline a cell lies, or inside if negative
    float contrast = 0;
    float sharp_step = 0;  ///< the step in contrast within two cells of its outline
    float edge_step = 0;   ///< the step within tuning.patches.edge_mm of it
    float at_bezel = 0;    ///< its greatest contrast near the bezel
    float deepest_mm = 0;
};

class PatchSearch {
public:
    PatchSearch(const LightField& field, const FlawlessLight& flawless, const PatchContext& context)
        : field_(field),
          flawless_(flawless),
          context_(context),
          mm_(field.cells.cell_mm()),
          judged_(field.cells.depth_mm > tuning.window.rim_mm) {
        contrast_ = beyond_tolerance(field.background);
        cv::blur(contrast_, smooth_, {3, 3});
        // The background holds only a part of a patch that is about as wide as its median filter, so use the unfiltered
        // light where that is stronger.
        cv::Mat1f whole;
        cv::medianBlur(beyond_tolerance(field.with_marks), whole, 5);
        whole.copyTo(contrast_, whole.mul(contrast_) > contrast_.mul(contrast_));
        if (!context.swing.empty()) {
            cv::log(cv::max(context.swing, 1e-5), log_swing_);
            light_at_dots_.create(log_swing_.size());
            light_at_dots_.forEach([&](float& light, const int* at) {
                light = sample(field.background, field.cells.to_cell(context.geometry.centre_of({at[1], at[0]})));
            });
        }
    }

    /// Takes the peaks from the strongest down. Each claims the cells that slope away from it, but not another peak on
    /// that slope.
    std::vector<Candidate> run() {
        cv::Mat1f strength = cv::abs(smooth_);
        cv::Mat1f highest;
        cv::dilate(strength, highest, cv::Mat());
        std::vector<cv::Point> peaks;
        cv::findNonZero((strength >= highest) & (strength > tuning.patches.least_contrast) & judged_, peaks);
        std::ranges::stable_sort(peaks, std::greater{}, [&](cv::Point at) { return strength(at); });
        cv::Mat1b taken = ~judged_;
        std::vector<Candidate> candidates;
        float strongest_mura = 0;
        for (const cv::Point peak : peaks) {
            if (taken(peak) != 0) {
                continue;
            }
            const float top = smooth_(peak);
            std::vector<cv::Point> cells{peak};
            taken(peak) = 255;
            flood(cells, taken, [&](cv::Point, cv::Point to) { return smooth_(to) / top > 0.5F; });
            if (static_cast<double>(cells.size()) * squared(mm_) >= tuning.patches.least_area_mm2 ||
                std::abs(top) > tuning.spots.faint_share) {
                Candidate& patch = candidates.emplace_back(named(region_of(cells, top > 0 ? 1 : -1)));
                glare_ = std::max(glare_, patch.dismissal == Dismissal::reflection ? top : 0);
                // A strong patch distorts the fitted flawless light, which makes false, fainter patches around it.
                if (patch.soft && !patch.dismissal && std::abs(top) < strongest_mura / 2) {
                    patch.dismissal = Dismissal::part_of_another;
                } else if (patch.soft && !patch.dismissal && !patch.finding.may_be_nothing()) {
                    strongest_mura = std::max(strongest_mura, std::abs(top));
                }
            }
            flood(cells, taken, [&](cv::Point from, cv::Point to) {
                return smooth_(to) / top > 0 && strength(to) > tuning.patches.least_contrast / 2 &&
                       strength(to) < strength(from) + tuning.patches.least_contrast / 30;
            });
        }
        return candidates;
    }

private:
    cv::Mat1f beyond_tolerance(const cv::Mat1f& light) const {
        cv::Mat1f contrast(light - flawless_.light);
        contrast -= cv::Mat1f(cv::max(cv::min(contrast, flawless_.tolerance), cv::Mat1f(-flawless_.tolerance)));
        return contrast.setTo(0, ~judged_);
    }

    std::vector<float> between(const cv::Mat1f& light, const Region& region, double from_mm, double to_mm) const {
        std::vector<float> values;
        for (int y = 0; y < region.box.height; ++y) {
            for (int x = 0; x < region.box.width; ++x) {
                const cv::Point cell = region.box.tl() + cv::Point(x, y);
                if (judged_(cell) != 0 && region.outside_mm(y, x) >= from_mm && region.outside_mm(y, x) <= to_mm) {
                    values.push_back(static_cast<float>(region.sign) * light(cell));
                }
            }
        }
        return values;
    }

    Region region_of(const std::vector<cv::Point>& cells, int sign) const {
        const double edge_mm = tuning.patches.edge_mm;
        Region region{sign, cells, grown(cv::boundingRect(cells), rounded(4 * edge_mm / mm_)) & bounds_of(judged_)};
        cv::Mat1b mask = cv::Mat1b::zeros(region.box.size());
        for (const cv::Point cell : cells) {
            mask(cell - region.box.tl()) = 255;
            region.deepest_mm = std::max(region.deepest_mm, field_.cells.depth_mm(cell));
            if (field_.cells.depth_mm(cell) < 2 * tuning.window.shadow_mm) {
                region.at_bezel = std::max(region.at_bezel, std::abs(contrast_(cell)));
            }
        }
        // Where the bezel cuts a patch off, that does not count as the patch's edge.
        cv::Mat1f inside;
        cv::distanceTransform(mask | ~judged_(region.box), inside, cv::DIST_L2, 3);
        cv::distanceTransform(~mask, region.outside_mm, cv::DIST_L2, 3);
        cv::Mat1f(-inside).copyTo(region.outside_mm, mask);
        region.outside_mm *= mm_;
        double innermost = 0;
        cv::minMaxLoc(region.outside_mm, &innermost);
        const auto ring = [&](const cv::Mat1f& light, double outside_mm) {
            const double middle = std::max(outside_mm, innermost);
            return median(between(light, region, middle - mm_ / 2, middle + mm_ / 2));
        };
        const auto step = [&](const cv::Mat1f& light, double reach_mm) {
            return ring(light, -reach_mm) - ring(light, reach_mm);
        };
        // A step does not include a gradient that continues outside the outline, or an edge that only the flawless
        // light has.
        const double slope = std::max(ring(contrast_, edge_mm) - ring(contrast_, 2 * edge_mm), 0.0F) / edge_mm;
        region.sharp_step = std::min(step(contrast_, 2 * mm_) - static_cast<float>(slope * 4 * mm_),
                                     2 * step(field_.background, 2 * mm_));
        region.edge_step = step(contrast_, edge_mm) - static_cast<float>(slope * edge_mm);
        region.contrast = quantile(between(contrast_, region, innermost, 0), 0.85);
        return region;
    }

    /// The values of the dots that lie that far outside a region's outline.
    template <typename Value>
    std::vector<float> of_dots(const cv::Mat_<Value>& values, const Region& region, double from_mm,
                               double to_mm) const {
        std::vector<float> chosen;
        for (int row = 0; row < values.rows; ++row) {
            for (int column = 0; column < values.cols; ++column) {
                const cv::Point cell = field_.cells.to_cell(context_.geometry.centre_of({column, row}));
                const double outside = region.box.contains(cell) ? region.outside_mm(cell - region.box.tl()) : INFINITY;
                if (outside >= from_mm && outside <= to_mm) {
                    chosen.push_back(values(row, column));
                }
            }
        }
        return chosen;
    }

    /// Whether the dots' swing (on minus off) changes in the patch. Glare leaves it as it is; uneven backlight or a
    /// stain changes it along with the light. Returns nothing when the patch reaches no dots.
    std::optional<bool> changes_swing(const Region& region) const {
        const double edge_mm = tuning.patches.edge_mm;
        const auto step_in = [&](const cv::Mat1f& values) {
            const std::vector<float> inside = of_dots(values, region, -INFINITY, 0);
            const std::vector<float> around = of_dots(values, region, 2 * edge_mm, 4 * edge_mm);
            return inside.empty() || around.empty() ? 0 : std::abs(median(inside) - median(around));
        };
        const float of_light = std::min<float>(step_in(light_at_dots_), tuning.spots.faint_share);
        return of_light > tuning.patches.least_contrast ? std::optional(step_in(log_swing_) > of_light / 2)
                                                        : std::nullopt;
    }

    /// Near strong glare the flawless light is only roughly known, so a weaker patch is real only if it changes the
    /// dots' swing.
    bool is_reflection(const Region& region) const {
        const bool is_outshone = region.contrast < glare_;
        const std::optional<bool> is_real = changes_swing(region);
        return is_real ? !*is_real && (region.sign > 0 || is_outshone) : is_outshone;
    }

    /// A sharp patch is outlined in the unfiltered light, since the median filter cuts its corners off.
    Candidate sized(const Region& region, bool is_sharp) const {
        const cv::Mat1f change((is_sharp ? field_.with_marks : field_.background)(region.box) -
                               flawless_.light(region.box));
        cv::Mat1f share;
        cv::exp(change, share);
        share = (share - 1) * region.sign;
        share.setTo(0, field_.cells.depth_mm(region.box) < tuning.window.edge_mm);
        std::vector<cv::Point> cells;
        cv::findNonZero(region.outside_mm < (is_sharp ? tuning.model.widest_mark_mm / 2 : 0), cells);
        const float half =
            static_cast<float>(region.sign) * std::expm1(static_cast<float>(region.sign) * region.contrast) / 2;
        std::vector<cv::Point2f> points;
        for (const cv::Point cell : cells) {
            if (share(cell) > half || region.outside_mm(cell) < -mm_ * 1.5) {
                points.emplace_back(field_.cells.to_glass(cell + region.box.tl()));
            }
        }
        if (points.empty()) {
            points.emplace_back(field_.cells.to_glass(region.cells.front()));
        }
        Candidate candidate{.stage = "light", .contrast = region.sign * 2.0 * half};
        cv::convexHull(points, candidate.outline);
        const cv::RotatedRect box = cv::minAreaRect(candidate.outline);
        const auto [width, length] = std::minmax(box.size.width, box.size.height);
        const double uncertainty = is_sharp ? mm_ : 2 * tuning.patches.edge_mm;
        candidate.finding = {region.sign > 0 ? DefectKind::white_spot : DefectKind::black_spot,
                             box.center.x,
                             box.center.y,
                             length + mm_,
                             width + mm_,
                             uncertainty,
                             uncertainty};
        candidate.seen_width_mm = width;
        return candidate;
    }

    bool runs_along_bezel(const Region& region, const specs::Finding& finding) const {
        const double short_side_mm = std::min(field_.cells.size.width, field_.cells.size.height) * mm_;
        return finding.length_mm > 2 * short_side_mm / 3 &&
               region.deepest_mm < std::min(finding.length_mm / 5, 3 * tuning.window.shadow_mm);
    }

    Candidate named(const Region& region) const {
        const specs::Visibility& visible = context_.visibility;
        const bool is_sharp =
            region.sharp_step > tuning.patches.edge_share * std::max(region.edge_step, region.contrast / 2);
        const bool has_edge = is_sharp || region.edge_step > tuning.patches.edge_share * region.contrast;
        const bool is_stain = is_sharp && region.sharp_step >= visible.mark;

        Candidate candidate = sized(region, is_stain);
        specs::Finding& finding = candidate.finding;
        const bool is_shadow = runs_along_bezel(region, finding);
        const bool is_rim = is_shadow || region.deepest_mm < 2 * tuning.window.shadow_mm;
        const std::vector<float> faults =
            of_dots(context_.faulty, region, -INFINITY, context_.geometry.pitch.height / 2);
        if (3 * std::ranges::count(faults, 255.0F) > std::ssize(faults)) {
            candidate.dismissal = Dismissal::under_a_fault;
            return candidate;
        }
        if (is_stain) {
            if (is_reflection(region)) {
                cast_doubt(finding, tr("it may be a reflection"));
            } else if (context_.approved_modules == 0 && runs_along_bezel(region, finding)) {
                cast_doubt(finding, tr("without an approval sample it may be the bezel's shadow"));
            }
            return candidate;
        }

        // A backlight's clouds have no edges, so a patch with an edge is judged by its step. Approved modules have
        // clouds of their own, which add to the allowance.
        const double contrast = has_edge ? region.edge_step : region.contrast;
        const double steps = contrast / noticeable_contrast(static_cast<double>(region.cells.size()) * squared(mm_));
        const double clouds =
            visible.cloudiness * std::sqrt(1 + (context_.approved_modules > 0 ? 1.0 / context_.approved_modules : 0));
        const double excess =
            std::min(steps / visible.mura_steps, contrast / (has_edge ? visible.cloudiness / 2 : clouds));
        const bool is_led_glow = region.sign > 0 && !is_sharp;
        const bool from_bezel = context_.approved_modules == 0 &&
                                (is_rim || ((!has_edge || is_led_glow) &&
                                            region.at_bezel > tuning.patches.from_bezel_share * region.contrast));
        finding.kind = DefectKind::mura;
        candidate.soft = true;
        finding.note = region.sign > 0 ? tr("{:.0f} % brighter than it should be", 100 * std::abs(candidate.contrast))
                                       : tr("{:.0f} % darker than it should be", 100 * std::abs(candidate.contrast));
        if (excess < 1 - tuning.patches.doubt_share) {
            candidate.dismissal = has_edge ? Dismissal::too_faint : Dismissal::cloud;
        } else if (candidate.seen_width_mm < tuning.patches.edge_mm / 2 && contrast < tuning.spots.faint_share) {
            candidate.dismissal = Dismissal::too_small;
        } else if (is_reflection(region) || (region.sign > 0 && context_.swing.empty())) {
            candidate.dismissal = Dismissal::reflection;
        } else if (context_.swing.empty() || (from_bezel && (region.sign > 0 || is_shadow ||
                                                             region.contrast < tuning.patches.most_uneven_light))) {
            candidate.dismissal = Dismissal::uneven_light;
        } else if (from_bezel) {
            cast_doubt(finding, tr("without an approval sample it may be the backlight's own"));
        } else if (region.sign > 0 && !changes_swing(region)) {
            cast_doubt(finding, tr("it may be a reflection"));
        } else if (excess < 1 + tuning.patches.doubt_share) {
            cast_doubt(finding, tr("near the limit of what is visible"));
        }
        return candidate;
    }

    const LightField& field_;
    const FlawlessLight& flawless_;
    const PatchContext& context_;
    double mm_;
    cv::Mat1b judged_;
    cv::Mat1f contrast_;
    cv::Mat1f smooth_;
    cv::Mat1f log_swing_;  // of each dot
    cv::Mat1f light_at_dots_;
    float glare_ = 0;  // the strongest reflection so far
};

}  // namespace

double noticeable_contrast(double area_mm2) {
    return (1.97 / std::pow(area_mm2, 0.33) + 0.72) / 100;
}

std::vector<Candidate> search_patches(const LightField& field, const FlawlessLight& flawless,
                                      const PatchContext& context) {
    return PatchSearch(field, flawless, context).run();
}

}  // namespace vision
