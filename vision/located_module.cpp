#include "vision/located_module.hpp"

#include <opencv2/imgproc.hpp>
#include <utility>

#include "vision/defects/identify.hpp"
#include "vision/defects/search.hpp"
#include "vision/glass/dot_light.hpp"
#include "vision/optical.hpp"
#include "vision/picture/checks.hpp"

namespace vision {
namespace {

constexpr double tilt_uncertainty_deg = 0.05;
constexpr double wrong_part_share = 0.15;  // of the dots being faulty, in a window that is not where it should be
constexpr double most_noise = 0.06;        // of the light: a faint spot would be lost in more

bool is_uniform(const specs::Pattern& pattern, bool on) {
    return std::ranges::all_of(pattern.dots, [on](std::uint8_t dot) { return (dot != 0) == on; });
}

bool note(Inspection& inspection, const std::optional<PictureProblem>& problem) {
    if (problem) {
        inspection.problems.push_back(*problem);
    }
    return problem.has_value();
}

FrameReading wrong_dots_of(const DotReading::Shown& shown, const cv::Mat1b& counted) {
    FrameReading reading{shown.pattern.name, {}};
    for (int row = 0; row < shown.wrong.rows; ++row) {
        for (int column = 0; column < shown.wrong.cols; ++column) {
            if (shown.wrong(row, column) != 0 && counted(row, column) != 0) {
                reading.wrong_dots.push_back({column, row});
            }
        }
    }
    return reading;
}

/// The least that would stand out from this noise, through this blur.
void state_limits(Inspection& inspection, double noise, double sigma, double step_mm) {
    constexpr double sigmas_for_spot = 6;
    constexpr double sigmas_for_line = 3.5;
    const double peak = std::min(std::max(sigmas_for_spot * noise, 0.1) / 0.8, 0.95);
    inspection.smallest_spot_mm = step_mm * std::max(smallest_spot_px, sigma * std::sqrt(-8 * std::log(1 - peak)));
    inspection.thinnest_line_mm =
        step_mm * std::max(thinnest_line_px, sigmas_for_line * noise * sigma * std::sqrt(2 * CV_PI) / 0.9);
}

}  // namespace

LocatedModule::LocatedModule(Setup setup, const Lattice& lattice, const std::vector<Shot>& shots)
    : setup_(std::move(setup)),
      lattice_(lattice),
      window_(find_window(shots.front().picture, lattice)),
      grid_(FlatGrid::covering(window_.bounds(), lattice.mm_per_pixel())),
      shots_(shots) {
    if (setup_.flaws.frame_size != shots.front().picture.size()) {
        setup_.flaws = {};
    }
    for (const Shot& shot : shots) {
        samples_.push_back(sample_dots(shot, lattice_));
    }
}

void LocatedModule::add(const Shot& shot) {
    shots_.push_back(shot);
    samples_.push_back(sample_dots(shot, lattice_));
    reading_.reset();
    // Both wait for the frame with all dots off, the only one whose off level is free of ghosting.
    const std::array uniform{uniform_frame(false), uniform_frame(true)};
    if (uniform[0] && std::ranges::count(uniform, shots_.size() - 1) > 0 &&
        !check_framing(shot.picture, lattice_, window_)) {
        for (const std::optional<std::size_t> frame : uniform) {
            if (frame) {
                sheet_of(*frame);
            }
        }
    }
}

std::optional<std::size_t> LocatedModule::uniform_frame(bool on) const {
    const auto found = std::ranges::find_if(shots_, [on](const Shot& shot) { return is_uniform(shot.pattern, on); });
    return found == shots_.end() ? std::nullopt : std::optional<std::size_t>(found - shots_.begin());
}

const DotReading& LocatedModule::reading() {
    if (!reading_) {
        reading_ = read_dots(samples_, setup_.polarity);
    }
    return *reading_;
}

Sheet& LocatedModule::sheet_of(std::size_t frame) {
    if (!sheets_.contains(frame)) {
        const Picture& picture = shots_[frame].picture;
        sheets_.try_emplace(frame, flatten(picture, lattice_.map, grid_), grid_, lattice_.geometry, window_,
                            clean_dot_light(samples_[frame], reading(), frame, picture, lattice_));
    }
    return sheets_.at(frame);
}

void LocatedModule::finish(Inspection& inspection) {
    inspection.map = lattice_.map;
    inspection.mm_per_pixel = lattice_.mm_per_pixel();
    if (note(inspection, check_framing(shots_.front().picture, lattice_, window_)) &&
        inspection.problems.back().fatal) {
        return;
    }
    const DotFaults faults = name_faults(reading(), samples_, lattice_.geometry);
    if (faults.upside_down) {
        note(inspection, upside_down());
        return;
    }
    if (window_.sides_seen < 3 &&
        cv::countNonZero(faults.faulty) > wrong_part_share * static_cast<double>(faults.faulty.total())) {
        note(inspection, wrong_part());
        return;
    }
    inspection.findings = faults.findings;
    for (const DotReading::Shown& shown : reading().frames) {
        inspection.frames.push_back(wrong_dots_of(shown, ~faults.under_dirt));
    }
    inspection.dots_read = true;
    note(inspection, check_resolution(inspection.mm_per_pixel));
    note(inspection, check_opening(window_));
    const bool wrong_image = std::ranges::any_of(
        faults.findings, [](const specs::Finding& finding) { return finding.kind == specs::DefectKind::wrong_image; });
    if (!note(inspection, check_exposure(shots_, lattice_))) {
        measure_whole(inspection, ~faults.faulty);
        if (wrong_image) {
            std::erase_if(inspection.measurements, [](const auto& m) { return m.quantity == specs::Quantity::ghost; });
        }
    }
    if (window_.tilt_deg) {
        inspection.measurements.push_back({specs::Quantity::tilt, *window_.tilt_deg, tilt_uncertainty_deg});
    }
    search(inspection, faults);
}

void LocatedModule::measure_whole(Inspection& inspection, const cv::Mat1b& healthy) const {
    const std::optional<std::size_t> on = uniform_frame(true);
    const std::optional<std::size_t> off = uniform_frame(false);
    if (!on || !off || cv::countNonZero(healthy) == 0) {
        return;
    }
    std::vector<specs::Measurement>& measurements = inspection.measurements;
    inspection.appearance = appearance_of(shots_[*on].picture, shots_[*off].picture, lattice_, healthy);
    measurements.push_back(contrast_ratio(*inspection.appearance));
    measurements.push_back(evenness(samples_[setup_.polarity == specs::Polarity::positive ? *off : *on], healthy));
    if (inspection.appearance->in_colour) {
        measurements.push_back(rainbow(shots_[*off].picture, lattice_, healthy));
    }
    const specs::Pattern block = *specs::standard_pattern("block", lattice_.geometry);
    const auto found =
        std::ranges::find_if(samples_, [&](const DotSamples& frame) { return frame.pattern.dots == block.dots; });
    if (found != samples_.end()) {
        if (const auto ghost = ghosting(*found, samples_[*on], samples_[*off], healthy)) {
            measurements.push_back(*ghost);
        }
    }
}

void LocatedModule::search(Inspection& inspection, const DotFaults& faults) {
    const std::optional<std::size_t> on = uniform_frame(true);
    const std::optional<std::size_t> off = uniform_frame(false);
    Sheets sheets{lattice_.geometry, setup_.polarity, grid_};
    // Alone, a frame with all dots off would not show the blur.
    const auto lit = std::ranges::find_if(shots_, [](const Shot& shot) { return !is_uniform(shot.pattern, false); });
    sheets.first = &sheet_of(on && off ? *off : on.value_or(lit == shots_.end() ? 0 : lit - shots_.begin()));
    sheets.on = on && off ? &sheet_of(*on) : nullptr;
    sheets.on_depth = reading().levels.on / sheets.sharpest().dots().light().background - 1;

    const Blur blur = sheets.sharpest().dots().worst_blur();
    const double own_sigma = std::sqrt(std::max(squared(blur.sigma) - flattening_variance, 0.0));
    inspection.blur_mm = own_sigma * grid_.step_mm;
    state_limits(inspection, sheets.first->plain_noise(), blur.sigma, grid_.step_mm);
    if (note(inspection, check_focus(inspection.blur_mm, inspection.mm_per_pixel, lattice_.geometry)) &&
        inspection.problems.back().fatal) {
        return;
    }
    if (sheets.on != nullptr && std::min(sheets.first->plain_noise(), sheets.on->plain_noise()) > most_noise) {
        note(inspection, too_noisy());
    }
    for (auto& [frame, sheet] : sheets_) {
        exclude_faults(sheet, faults);
    }
    const GlassSearch found = search_glass(sheets);
    for (const GlassSearch::Mark& mark : found.marks) {
        if (!is_camera_flaw(mark.finding, mark.soft)) {
            inspection.findings.push_back(mark.finding);
        }
    }
    if (sheets.on != nullptr) {
        add_stains(inspection.findings, sheets.first->background().stains(grid_, lattice_.geometry, window_));
    }
    inspection.glass_searched = found.complete;
    if (!found.complete) {
        note(inspection, too_many_marks());
    }
}

/// A fault is reported as its cause, and not again as the spots that it makes.
void LocatedModule::exclude_faults(Sheet& sheet, const DotFaults& faults) const {
    const specs::Geometry& geometry = lattice_.geometry;
    cv::Mat1b wide;
    cv::morphologyEx(faults.faulty, wide, cv::MORPH_OPEN, cv::Mat());
    for (int row = 0; row < geometry.rows; ++row) {
        for (int column = 0; column < geometry.columns; ++column) {
            const bool spreads = faults.leaked(row, column) != 0 || wide(row, column) != 0;
            if (spreads || faults.faulty(row, column) != 0) {
                // In pitches. A leak also runs between cells, and in a dead half the lattice is only a guess.
                const double reach = spreads ? 2 : 0.7;
                const cv::Point2d half =
                    cv::Point2d(geometry.pitch.width, geometry.pitch.height) * (reach / grid_.step_mm);
                const cv::Point2d centre = grid_.to_flat(geometry.centre_of({column, row}));
                sheet.exclude({cv::Point(centre - half), cv::Point(centre + half)});
            }
        }
    }
}

/// Only what looks like the flaw is dropped, so a real defect that happens to lie under one still counts.
bool LocatedModule::is_camera_flaw(const specs::Finding& finding, bool soft) const {
    constexpr double largest_hot_cluster_px = 4.5;
    const cv::Point2d at = lattice_.map.to_pixel({finding.x_mm, finding.y_mm});
    const bool hot =
        finding.kind != specs::DefectKind::black_spot &&
        finding.length_mm < largest_hot_cluster_px * lattice_.mm_per_pixel() &&
        std::ranges::any_of(setup_.flaws.hot_pixels, [&](cv::Point2d pixel) { return cv::norm(at - pixel) < 2; });
    return hot || (soft && std::ranges::any_of(setup_.flaws.dust, [&](const DustShadow& dust) {
                       return cv::norm(at - dust.centre) < dust.radius_px;
                   }));
}

}  // namespace vision
