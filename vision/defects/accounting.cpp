#include "vision/defects/accounting.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/tuning.hpp"

namespace vision {

void blank_faults(ZScores& scores, const DotFaults& faults, const GlassArea& glass) {
    cv::Mat1b wide;
    cv::morphologyEx(faults.faulty, wide, cv::MORPH_OPEN, cv::Mat());
    std::vector<cv::Point> dots;
    cv::findNonZero(faults.faulty | faults.leaked, dots);
    for (const cv::Point dot : dots) {
        // The reach is in dot pitches. It is wider for a leak, which also runs between cells, and for a dead area,
        // where the lattice is only extrapolated.
        const double reach = faults.leaked(dot) != 0 || wide(dot) != 0 ? 2 : 0.7;
        const cv::Point2d half = cv::Point2d(cv::Point(glass.grid.tile())) * reach;
        const cv::Point2d centre = glass.grid.to_pixel(glass.geometry.centre_of({dot.x, dot.y}));
        scores(cv::Rect(cv::Point(centre - half), cv::Point(centre + half)) & bounds_of(scores)) = 0;
    }
}

void dismiss_camera_flaws(std::vector<Candidate>& candidates, const CameraFlaws& flaws, const GlassMap& map) {
    constexpr double largest_hot_cluster_px = 4.5;
    for (Candidate& candidate : candidates) {
        const specs::Finding& finding = candidate.finding;
        const cv::Point2d at = map.to_pixel({finding.x_mm, finding.y_mm});
        const bool is_hot =
            finding.kind != specs::DefectKind::black_spot &&
            std::ranges::any_of(flaws.hot_pixels, [&](cv::Point2d pixel) { return cv::norm(at - pixel) < 2; }) &&
            finding.length_mm < largest_hot_cluster_px * map.mm_per_pixel(map.centre);
        const bool is_dust = candidate.soft && std::ranges::any_of(flaws.dust, [&](const DustShadow& dust) {
                                 return cv::norm(at - dust.centre) < dust.radius_px &&
                                        finding.width_mm < 3 * dust.radius_px * map.mm_per_pixel(map.centre);
                             });
        if (!candidate.dismissal && (is_hot || is_dust)) {
            candidate.dismissal = Dismissal::camera_flaw;
        }
    }
}

void dismiss_approved(std::vector<Candidate>& candidates, const FixedStructure& approved) {
    for (Candidate& candidate : candidates) {
        const auto has_it = [&](specs::PointMm at) {
            return std::abs(candidate.contrast) < (1 + tuning.patches.hot_spot_spread) * approved.at(at);
        };
        const specs::Finding& finding = candidate.finding;
        if (!candidate.dismissal && candidate.outline.empty() && has_it({finding.x_mm, finding.y_mm}) &&
            std::ranges::all_of(finding.path, has_it)) {
            candidate.dismissal = Dismissal::as_approved;
        }
    }
}

void dismiss_bezel_light(std::vector<Candidate>& candidates, const Window& window) {
    for (Candidate& candidate : candidates) {
        const specs::Finding& finding = candidate.finding;
        const auto is_at_bezel = [&](specs::PointMm at) { return window.depth_mm(at) < 2 * tuning.window.shadow_mm; };
        const bool is_vague = std::abs(candidate.contrast) < tuning.spots.faint_share &&
                              candidate.z_score < tuning.search.most_certain_z &&
                              candidate.seen_width_mm > tuning.lines.thickest_fibre_mm / 2;
        if (!candidate.dismissal && candidate.outline.empty() && (candidate.soft || is_vague) &&
            is_at_bezel({finding.x_mm, finding.y_mm}) && std::ranges::all_of(finding.path, is_at_bezel)) {
            candidate.dismissal = Dismissal::uneven_light;
        }
    }
}

void dismiss_veiled_dots(std::vector<Candidate>& candidates, const specs::Geometry& geometry) {
    using enum specs::DefectKind;
    for (Candidate& candidate : candidates) {
        const specs::Finding& dots = candidate.finding;
        const auto veils_them = [&](const Candidate& other) {
            const specs::Finding& mark = other.finding;
            return !other.dismissal && (mark.kind == bubble || mark.kind == white_spot) &&
                   2 * std::hypot(mark.x_mm - dots.x_mm, mark.y_mm - dots.y_mm) + dots.length_mm <
                       mark.length_mm + geometry.pitch.height &&
                   dots.width_mm < mark.width_mm + geometry.pitch.height;
        };
        if (candidate.stage == "dots" && (dots.kind == dim || dots.kind == mura) &&
            std::ranges::any_of(candidates, veils_them)) {
            candidate.dismissal = Dismissal::part_of_another;
        }
    }
}

std::vector<Candidate> unfounded_excuses(const cv::Mat1b& under_dirt, const std::vector<Candidate>& candidates,
                                         const specs::Geometry& geometry) {
    std::vector<Candidate> unfounded;
    std::vector<cv::Point> dots;
    cv::findNonZero(under_dirt, dots);
    for (const cv::Point dot : dots) {
        const specs::PointMm centre = geometry.centre_of({dot.x, dot.y});
        const auto hides_it = [&](const Candidate& candidate) {
            const specs::Finding& found = candidate.finding;
            return !candidate.dismissal && found.kind != specs::DefectKind::mura &&
                   found.width_mm > geometry.dot.width / 2 &&
                   std::hypot(found.x_mm - centre.x, found.y_mm - centre.y) <
                       found.length_mm / 2 + geometry.pitch.height;
        };
        if (std::ranges::none_of(candidates, hides_it) && std::ranges::none_of(unfounded, hides_it)) {
            unfounded.push_back({{.kind = specs::DefectKind::unexplained,
                                  .x_mm = centre.x,
                                  .y_mm = centre.y,
                                  .length_mm = geometry.dot.height,
                                  .width_mm = geometry.dot.width,
                                  .note = tr("a dot that does not switch, with no dirt found on it")},
                                 "dots"});
        }
    }
    return unfounded;
}

}  // namespace vision
