#include "vision/defects/grouping.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/numeric.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

using specs::DefectKind;
using specs::Finding;

cv::Point2d point_of(specs::PointMm at) {
    return {at.x, at.y};
}

bool is_line(const Candidate& candidate) {
    return !candidate.dismissal && candidate.finding.path.size() > 1;
}

double distance_to_path(const std::vector<specs::PointMm>& path, cv::Point2d at) {
    double least = INFINITY;
    for (std::size_t i = 1; i < path.size(); ++i) {
        const cv::Point2d from = point_of(path[i - 1]);
        const cv::Point2d step = point_of(path[i]) - from;
        const double share = std::clamp((at - from).dot(step) / std::max(step.dot(step), 1e-12), 0.0, 1.0);
        least = std::min(least, cv::norm(at - from - step * share));
    }
    return least;
}

cv::Point2d heading_at_end(const std::vector<specs::PointMm>& path) {
    const cv::Point2d chord =
        point_of(path.back()) - point_of(path[path.size() - std::min<std::size_t>(path.size(), 3)]);
    return chord / std::max(cv::norm(chord), 1e-9);
}

/// Appends `next` if its last point carries on from `line`'s last.
bool join_ends(Finding& line, const Finding& next) {
    const cv::Point2d gap = point_of(next.path.back()) - point_of(line.path.back());
    const cv::Point2d heading = heading_at_end(line.path);
    const bool is_ahead =
        cv::norm(gap) < tuning.lines.most_gap_mm / 2 || heading.dot(gap) > tuning.lines.ahead_cosine * cv::norm(gap);
    if (cv::norm(gap) > 2 * tuning.lines.most_gap_mm || !is_ahead ||
        heading.dot(heading_at_end(next.path)) > -tuning.lines.onward_cosine) {
        return false;
    }
    // The wider piece sets the least width, so that a thin tail cannot make a thick fibre acceptable.
    const double mean =
        (line.width_mm * line.length_mm + next.width_mm * next.length_mm) / (line.length_mm + next.length_mm);
    line.width_uncertainty_mm =
        std::max(line.width_uncertainty_mm, next.width_uncertainty_mm) + std::max(line.width_mm, next.width_mm) - mean;
    line.width_mm = mean;
    line.length_mm += next.length_mm + cv::norm(gap);
    line.length_uncertainty_mm += next.length_uncertainty_mm;
    line.path.insert(line.path.end(), next.path.rbegin(), next.path.rend());
    line.x_mm = line.path[line.path.size() / 2].x;
    line.y_mm = line.path[line.path.size() / 2].y;
    return true;
}

bool join(Candidate& line, Candidate& next) {
    for (int way = 0; way < 4 && line.contrast * next.contrast > 0; ++way) {
        if (join_ends(line.finding, next.finding)) {
            next.dismissal = Dismissal::part_of_another;
            return true;
        }
        std::ranges::reverse((way % 2 == 0 ? next : line).finding.path);
    }
    return false;
}

/// The size of the log contrast, so that half the light and twice the light are equally strong.
double strength_of(const Candidate& candidate) {
    return std::abs(std::log1p(std::max(candidate.contrast, -0.99)));
}

bool is_piece_of(const Candidate& piece, const Candidate& whole) {
    const Finding& small = piece.finding;
    const Finding& large = whole.finding;
    const double apart = std::hypot(small.x_mm - large.x_mm, small.y_mm - large.y_mm);
    // The median filter cuts the corners off a patch. The search may find them as a line that runs round it.
    if (small.length_mm >= large.length_mm * (whole.outline.empty() || !piece.outline.empty() ? 1 : CV_PI) ||
        apart > large.length_mm + tuning.model.widest_mark_mm) {
        return false;
    }
    const bool is_faint = std::abs(piece.contrast) < std::abs(whole.contrast) / 2;
    const auto all_along = [&](const auto& holds) {
        return holds(cv::Point2d(small.x_mm, small.y_mm)) &&
               std::ranges::all_of(small.path, [&](specs::PointMm at) { return holds(point_of(at)); });
    };
    if (!whole.outline.empty()) {
        // The search may find a patch's cut-off corners as marks. Those of mura are always soft.
        return (large.kind != DefectKind::mura || piece.soft) && strength_of(piece) < 2 * strength_of(whole) &&
               all_along([&](cv::Point2f at) {
                   return cv::pointPolygonTest(whole.outline, at, true) > -tuning.model.widest_mark_mm / 2;
               });
    }
    if (is_line(whole)) {
        // A knot, a crossing or a halo. What is much wider than the line is a defect of its own.
        const double reach = whole.seen_width_mm + piece.seen_width_mm;
        // Where the light has a gradient, a line also distorts the background beside it, which leaves a faint echo.
        const bool is_echo = (is_faint || piece.contrast * whole.contrast < 0) &&
                             piece.seen_width_mm < tuning.lines.most_gap_mm &&
                             (is_line(piece) || !piece.outline.empty());
        return (is_echo || piece.seen_width_mm < tuning.lines.widest_knot * whole.seen_width_mm) &&
               all_along([&](cv::Point2d at) { return distance_to_path(large.path, at) < reach; });
    }
    return apart + small.length_mm / 2 < large.length_mm && large.kind != DefectKind::unexplained &&
           (is_faint || apart < large.width_mm / 2);
}

}  // namespace

void group_pieces(std::vector<Candidate>& candidates) {
    std::vector<Candidate*> standing;
    for (Candidate& candidate : candidates) {
        if (!candidate.dismissal) {
            standing.push_back(&candidate);
        }
    }
    const auto longest_first = [&] {
        std::ranges::stable_sort(standing, std::greater{}, [](const Candidate* one) { return one->finding.length_mm; });
    };
    longest_first();
    for (Candidate* line : standing) {
        const auto joins = [&](Candidate* next) { return next != line && is_line(*next) && join(*line, *next); };
        while (is_line(*line) && std::ranges::any_of(standing, joins)) {
        }
    }
    longest_first();
    for (const Candidate& glare : candidates) {
        for (Candidate* piece : glare.dismissal == Dismissal::reflection ? standing : std::vector<Candidate*>()) {
            if (!piece->dismissal && piece->contrast > 0 && is_piece_of(*piece, glare)) {
                piece->dismissal = Dismissal::reflection;
            }
        }
    }
    // Specks have no pieces, and there may be thousands of them.
    for (const Candidate* whole : standing) {
        for (Candidate* piece :
             whole->finding.length_mm > tuning.lines.thickest_fibre_mm ? standing : std::vector<Candidate*>()) {
            if (piece != whole && !whole->dismissal && is_piece_of(*piece, *whole)) {
                piece->dismissal = Dismissal::part_of_another;
            }
        }
    }
}

void suspect_cracks(std::vector<Candidate>& candidates, const Window& window) {
    for (Candidate& candidate : candidates) {
        Finding& line = candidate.finding;
        const auto is_at_bezel = [&](specs::PointMm at) { return window.depth_mm(at) < tuning.window.shadow_mm; };
        if (is_line(candidate) && is_at_bezel(line.path.front()) && is_at_bezel(line.path.back()) &&
            !is_at_bezel({line.x_mm, line.y_mm})) {
            line.other_kind = DefectKind::crack;
            line.note = tr("runs from bezel to bezel");
        }
    }
}

}  // namespace vision
