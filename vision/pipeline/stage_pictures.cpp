#include "vision/pipeline/stage_pictures.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/numeric.hpp"

namespace vision {
namespace {

const cv::Scalar stage_red(0, 0, 255);
const cv::Scalar stage_blue(255, 128, 0);

/// In colour, so that it can be drawn on, and with about the eye's tone curve.
cv::Mat in_tones(const cv::Mat1f& light) {
    cv::Mat tones;
    cv::sqrt(cv::max(light, 0), tones);
    tones.convertTo(tones, CV_8U, 255);
    cv::cvtColor(tones, tones, cv::COLOR_GRAY2BGR);
    return tones;
}

/// Grey is zero, and black and white are `range` below and above it.
cv::Mat around_grey(const cv::Mat& values, double range) {
    cv::Mat tones;
    values.convertTo(tones, CV_8U, 127 / range, 128);
    return tones;
}

}  // namespace

void show_lattice(Journal& journal, const Picture& picture, const Lattice& lattice, const Window& window) {
    journal.show("lattice", [&] {
        cv::Mat image = in_tones(picture.light());
        for (int index = 0; index < lattice.geometry.rows * lattice.geometry.columns; ++index) {
            const specs::Dot dot{index % lattice.geometry.columns, index / lattice.geometry.columns};
            cv::circle(image, lattice.map.to_pixel(lattice.geometry.centre_of(dot)), image.cols / 2000, stage_red,
                       cv::FILLED);
        }
        constexpr int steps = 20;
        std::vector<cv::Point> edge;
        for (int step = 0; step < 4 * steps; ++step) {
            const cv::Point2d from = window.corner(step / steps);
            const cv::Point2d at = from + (window.corner((step / steps + 1) % 4) - from) * (step % steps) / steps;
            edge.emplace_back(lattice.map.to_pixel({at.x, at.y}));
        }
        cv::polylines(image, edge, true, stage_blue);
        return image;
    });
}

void show_dots(Journal& journal, const DotReading& reading) {
    journal.show("dots", [&] {
        constexpr int enlargement = 6;
        cv::Mat all;
        for (const DotReading::Shown& shown : reading.frames) {
            cv::Mat image = in_tones(shown.drive.mul(shown.drive));
            image.setTo(stage_red, shown.wrong);
            all.push_back(image);
            all.push_back(cv::Mat(1, image.cols, CV_8UC3, stage_blue));
        }
        cv::resize(all, all, {}, enlargement, enlargement, cv::INTER_NEAREST);
        return all;
    });
}

void show_fit(Journal& journal, const std::string& frame, const FrameFit& fit, const ZScores& scores) {
    if (!journal.keeps_pictures) {
        return;
    }
    const Patch all = fit.patch(bounds_of(fit.image));
    cv::Mat1f light;
    fit.background.render_smooth(all.area, light);
    journal.show(frame + "-rectified", [&] { return in_tones(fit.image); });
    journal.show(frame + "-expected", [&] { return in_tones(all.expected.mul(light)); });
    journal.show(frame + "-noise", [&] { return in_tones(all.noise * 4); });
    journal.show(frame + "-z-scores", [&] { return around_grey(scores, 10 * steps_per_z); });
}

void show_light(Journal& journal, const LightField& field, const FlawlessLight& flawless) {
    journal.show("light-contrast", [&] { return around_grey(field.background - flawless.light, 0.2); });
}

void show_candidates(Journal& journal, const FrameFit& fit, const Grid& grid) {
    journal.show("candidates", [&] {
        cv::Mat image = in_tones(fit.image);
        int number = 0;
        for (const Candidate& candidate : journal.explanation.candidates) {
            const specs::Finding& finding = candidate.finding;
            const cv::Scalar colour = candidate.dismissal ? stage_blue : stage_red;
            const cv::Point centre = grid.to_pixel({finding.x_mm, finding.y_mm});
            std::vector<cv::Point> points;
            std::ranges::transform(finding.path, std::back_inserter(points),
                                   [&](specs::PointMm at) { return grid.to_pixel(at); });
            std::ranges::transform(candidate.outline, std::back_inserter(points), [&](cv::Point2f at) {
                return grid.to_pixel({at.x, at.y});
            });
            if (points.empty()) {
                cv::circle(image, centre, rounded(finding.length_mm / grid.step_mm / 2) + 6, colour);
            } else {
                cv::polylines(image, points, finding.path.empty(), colour);
            }
            cv::putText(image, std::to_string(++number), centre + cv::Point(10, -10), cv::FONT_HERSHEY_SIMPLEX, 0.45,
                        colour);
        }
        return image;
    });
}

}  // namespace vision
