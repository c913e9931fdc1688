#include "vision/calibration/calibrator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <opencv2/core.hpp>

#include "specs/support/error.hpp"
#include "vision/calibration/flaws.hpp"
#include "vision/calibration/target.hpp"
#include "vision/picture/picture.hpp"

namespace vision {
namespace {

constexpr int smallest_side = 200;  ///< pixels

/// A rule is read to a quarter of a millimetre, and glass seats a few tenths higher or lower at 150 mm from the lens.
constexpr double least_scale_uncertainty = 0.003;
constexpr double most_stretch = 0.02;       ///< as much as a camera that leans by 11 degrees gives
constexpr double most_residual_mm = 0.08;   ///< a laser printer places its discs within half of this
constexpr double most_scale_spread = 0.01;  ///< between pictures of one calibration
constexpr double brightest_dark = 0.02;     ///< mean light
constexpr double most_print_scale_error = 0.1;

/// The mean of several fits, with their spread in its uncertainty.
Lens combined(const std::vector<LensFit>& fits) {
    Lens lens{fits.front().lens.frame_size};
    const double share = 1.0 / static_cast<double>(fits.size());
    for (const LensFit& fit : fits) {
        lens.mm_per_pixel += share * fit.lens.mm_per_pixel;
        lens.k1 += share * fit.lens.k1;
        lens.k2 += share * fit.lens.k2;
        lens.keystone += share * fit.lens.keystone;
        lens.reach = std::max(lens.reach, fit.lens.reach);
        lens.residual_px = std::max(lens.residual_px, fit.lens.residual_px);
    }
    for (const LensFit& fit : fits) {
        const double off = std::abs(fit.lens.mm_per_pixel / lens.mm_per_pixel - 1) + fit.stretch / 2;
        lens.scale_uncertainty = std::max(lens.scale_uncertainty, least_scale_uncertainty + off);
    }
    return lens;
}

void require_same_scale(const LensFit& fit, const std::vector<LensFit>& earlier) {
    if (!earlier.empty() && std::abs(fit.lens.mm_per_pixel / earlier[0].lens.mm_per_pixel - 1) > most_scale_spread) {
        throw specs::Error(
            tr("This picture has {:.5f} mm a pixel, and the first had {:.5f}. Seat the object "
               "flat, and do not move the camera during a calibration.",
               fit.lens.mm_per_pixel, earlier[0].lens.mm_per_pixel));
    }
}

}  // namespace

struct Calibrator::Work {
    Transfer transfer = Transfer::by_depth;
    std::optional<Tone> tone;
    cv::Size frame_size;
    std::vector<LensFit> target_fits;
    std::vector<LensFit> module_fits;
    std::vector<ShadowView> module_views;
    std::vector<ShadowView> sheet_views;
    cv::Mat1f last_flat;
    cv::Mat1f darkest;  ///< each pixel's least light in the dark frames

    cv::Mat1f light_of(const cv::Mat& image) const {
        if (std::min(image.cols, image.rows) < smallest_side) {
            throw specs::Error(
                tr("A picture of {} x {} pixels is too small. Use the station's own frames.", image.cols, image.rows));
        }
        if (!frame_size.empty() && image.size() != frame_size) {
            throw specs::Error(
                tr("This picture has {} x {} pixels, and the first had {} x {}. Take them all "
                   "with the station's camera, at one size.",
                   image.cols, image.rows, frame_size.width, frame_size.height));
        }
        return Picture(image, transfer).light();
    }
};

Calibrator::Calibrator(Transfer transfer) : work_(std::make_unique<Work>()) {
    work_->transfer = transfer;
}

Calibrator::~Calibrator() = default;

void Calibrator::add_target(const cv::Mat& image, double print_scale) {
    if (!(std::abs(print_scale - 1) <= most_print_scale_error)) {
        throw specs::Error(
            tr("A target at {:.0f} % of its size will not do. Print it at 100 %, and measure the whole bar in mm.",
               100 * print_scale));
    }
    std::vector<Landmark> discs = read_target(work_->light_of(image));
    for (Landmark& disc : discs) {
        disc.mm *= print_scale;
    }
    const LensFit fit = fit_lens(discs, image.size());
    if (const double residual_mm = fit.lens.residual_px * fit.lens.mm_per_pixel; residual_mm > most_residual_mm) {
        throw specs::Error(
            tr("The discs lie {:.2f} mm off a flat grid. Stick the target to something flat.", residual_mm));
    }
    if (fit.stretch > most_stretch) {
        throw specs::Error(
            tr("The grid is {:.1f} % longer one way than the other. Check both bars of the "
               "print, and that the camera looks straight down.",
               100 * fit.stretch));
    }
    require_same_scale(fit, work_->target_fits);
    work_->target_fits.push_back(fit);
    work_->frame_size = image.size();
}

void Calibrator::add_module(const specs::Geometry& geometry, specs::Polarity polarity,
                            const std::vector<Frame>& frames) {
    const auto off = std::ranges::find_if(frames, [](const Frame& frame) { return frame.pattern.name == "off"; });
    if (off == frames.end()) {
        throw specs::Error(tr("The module's frames have no pattern \"off\". Give all five standard patterns."));
    }
    const cv::Mat1f light = work_->light_of(off->image);
    const Inspection seen = inspect({geometry, polarity, work_->transfer, {}}, frames);
    if (const auto fatal = std::ranges::find(seen.problems, true, &PictureProblem::fatal);
        fatal != seen.problems.end()) {
        throw specs::Error(fatal->message);
    }
    const auto fault = std::ranges::find_if(seen.findings, [](const specs::Finding& one) {
        const auto rule = specs::fixed_rule_for(one.kind);  // dust in the camera can look like mura
        return rule && rule->effect == specs::Verdict::fail && rule->severity == specs::Severity::major;
    });
    if (!seen.map || fault != seen.findings.end()) {
        throw specs::Error(
            fault != seen.findings.end()
                ? tr("The module shows a fault ({}). Calibrate with a good one.", specs::label_of(fault->kind))
                : tr("The module shows no dots. Calibrate with a good one."));
    }
    const LensFit fit = fit_lens(landmarks_of(*seen.map, geometry), light.size());
    if (fit.stretch > most_stretch && work_->target_fits.empty()) {
        throw specs::Error(
            tr("The dots lie {:.1f} % further apart one way than the part's pitch has them. "
               "Check the part number and its pitch, or calibrate with the printed target.",
               100 * fit.stretch));
    }
    require_same_scale(fit, work_->module_fits);
    work_->module_views.push_back(shadows_on_module(light, *seen.map, geometry));
    work_->module_fits.push_back(fit);
    work_->frame_size = light.size();
}

void Calibrator::add_dark(const cv::Mat& image) {
    const cv::Mat1f light = work_->light_of(image);
    if (const double mean = cv::mean(light)[0]; mean > brightest_dark) {
        throw specs::Error(
            tr("The dark frame has {:.0f} % of full light. Cap the lens, or close the lid and put out the lights.",
               100 * mean));
    }
    work_->darkest = work_->darkest.empty() ? light : cv::Mat1f(cv::min(work_->darkest, light));
    work_->frame_size = image.size();
}

void Calibrator::add_flat(const cv::Mat& image) {
    constexpr double least_mean = 0.1;
    constexpr double most_clipped_share = 0.02;
    const cv::Mat1f light = work_->light_of(image);
    const bool clipped = cv::countNonZero(light > 0.99) > most_clipped_share * static_cast<double>(light.total());
    if (clipped || cv::mean(light)[0] < least_mean) {
        throw specs::Error(
            clipped
                ? tr("The blank sheet is too bright to show dust. Light it so that it is light grey in the picture.")
                : tr("The blank sheet is too dark to show dust. Light it so that it is light grey in the picture."));
    }
    if (!work_->last_flat.empty() && cv::norm(light, work_->last_flat, cv::NORM_INF) == 0) {
        throw specs::Error(tr("This is the same picture of the blank sheet again. Move the sheet and take another."));
    }
    work_->sheet_views.push_back(shadows_on_sheet(light));
    work_->last_flat = light;
    work_->frame_size = image.size();
}

void Calibrator::add_tone(const ToneSeries& series) {
    if (!work_->tone) {
        work_->tone = series.fit(work_->transfer);
    }
    if (work_->tone && !work_->tone->curve.empty()) {
        work_->transfer = Transfer(work_->tone->curve);
    }
}

bool Calibrator::has_tone() const {
    return work_->tone.has_value();
}

Calibration Calibrator::finish() const {
    constexpr std::size_t fewest_placements = 3;
    Calibration calibration;
    calibration.flaws.frame_size = work_->frame_size;
    calibration.tone = work_->tone;
    if (const auto& fits = work_->target_fits.empty() ? work_->module_fits : work_->target_fits; !fits.empty()) {
        calibration.lens = combined(fits);
    }
    if (!work_->darkest.empty()) {
        calibration.flaws.hot_pixels = hot_pixels_in(work_->darkest);
        calibration.hot_pixels_mapped = true;
    }
    auto dust = dust_among(work_->sheet_views);
    if (!dust && work_->module_views.size() >= fewest_placements) {
        dust = dust_among(work_->module_views);
    }
    if (dust) {
        calibration.flaws.dust = *dust;
        calibration.dust_mapped = true;
    }
    if (!calibration.lens && !calibration.hot_pixels_mapped && !calibration.dust_mapped) {
        throw specs::Error(
            tr("There is nothing to calibrate from. Give a picture of the target, a good module's frames, "
               "a dark frame, or two pictures of a blank sheet."));
    }
    return calibration;
}

}  // namespace vision
