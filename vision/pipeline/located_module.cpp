#include "vision/pipeline/located_module.hpp"

#include <opencv2/imgproc.hpp>
#include <utility>

#include "vision/defects/accounting.hpp"
#include "vision/defects/grouping.hpp"
#include "vision/defects/patches.hpp"
#include "vision/defects/search.hpp"
#include "vision/dots/dimness.hpp"
#include "vision/dots/font.hpp"
#include "vision/fitness/checks.hpp"
#include "vision/fitness/doubts.hpp"
#include "vision/glass/rectify.hpp"
#include "vision/pipeline/optical.hpp"
#include "vision/pipeline/stage_pictures.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr double tilt_uncertainty_deg = 0.05;

bool is_uniform(const specs::Pattern& pattern, bool on) {
    return std::ranges::all_of(pattern.dots, [on](std::uint8_t dot) { return (dot != 0) == on; });
}

/// Records the problem, if there is one, and returns whether it is fatal.
bool note(Inspection& inspection, const std::optional<PictureProblem>& problem) {
    if (problem) {
        inspection.problems.push_back(*problem);
    }
    return problem && problem->fatal;
}

double share_of(const cv::Mat1b& dots) {
    return cv::countNonZero(dots) / static_cast<double>(dots.total());
}

FrameReading wrong_dots_of(const DotReading::Shown& shown, const cv::Mat1b& counted) {
    FrameReading reading{shown.pattern.name, {}};
    std::vector<cv::Point> dots;
    cv::findNonZero(shown.wrong & counted, dots);
    std::ranges::transform(dots, std::back_inserter(reading.wrong_dots), [](cv::Point dot) {
        return specs::Dot{dot.x, dot.y};
    });
    return reading;
}

/// Sets the smallest spot and the thinnest line that could be detected with this noise and blur.
void state_limits(Inspection& inspection, const Views& views, double least_z, double least_contrast) {
    const double noise = views.first->plain_noise;
    const double sigma = views.sharpest().optics.worst_sigma();
    const double step_mm = views.glass.grid.step_mm;
    const double peak = std::min(std::max(least_z * noise, least_contrast) / tuning.spots.opacity.value, 0.95);
    const double line_px = tuning.search.member_z * noise * sigma * std::sqrt(2 * CV_PI) / tuning.lines.opacity.value;
    inspection.smallest_spot_mm =
        step_mm * std::max(tuning.spots.smallest_px, sigma * std::sqrt(-8 * std::log(1 - peak)));
    inspection.thinnest_line_mm = step_mm * std::max(tuning.lines.thinnest_px, line_px);
}

GlassArea glass_area(const Picture& picture, const Lattice& lattice, const Reference* reference) {
    Window window = find_window(picture, lattice);
    if (reference != nullptr) {
        window = as_approved(window, reference->usual.window, lattice.geometry);
    }
    return {lattice.geometry, window, Grid::covering(window.bounds(), lattice.geometry, lattice.mm_per_pixel()),
            reference != nullptr ? reference->usual.structure : FixedStructure{}};
}

}  // namespace

LocatedModule::LocatedModule(Setup setup, const Lattice& lattice, const std::vector<PatternPicture>& shots,
                             Journal& journal)
    : setup_(std::move(setup)), lattice_(lattice), journal_(journal), glass_(journal.timed("window", [&] {
          return glass_area(shots.front().picture, lattice, setup_.reference.get());
      })) {
    if (setup_.flaws.frame_size != shots.front().picture.size()) {
        setup_.flaws = {};
    }
    show_lattice(journal_, shots.front().picture, lattice_, glass_.window);
    for (const PatternPicture& shot : shots) {
        shots_.push_back(shot);
        samples_.push_back(journal_.timed("dots", [&] { return sample_dots(shot, lattice_); }));
    }
}

void LocatedModule::add(const PatternPicture& shot) {
    shots_.push_back(shot);
    samples_.push_back(journal_.timed("dots", [&] { return sample_dots(shot, lattice_); }));
    reading_.reset();
    // Neither uniform frame is fitted until the all-off frame has come, since that gives the background.
    const std::array uniform{uniform_frame(false), uniform_frame(true)};
    if (uniform[0] && std::ranges::count(uniform, shots_.size() - 1) > 0 &&
        !check_framing(shot.picture, lattice_, glass_.window)) {
        fitted(uniform[1].value_or(*uniform[0]));
    }
}

std::optional<std::size_t> LocatedModule::uniform_frame(bool on) const {
    const auto found =
        std::ranges::find_if(shots_, [on](const PatternPicture& shot) { return is_uniform(shot.pattern, on); });
    return found == shots_.end() ? std::nullopt : std::optional<std::size_t>(found - shots_.begin());
}

const DotReading& LocatedModule::reading() {
    if (!reading_) {
        reading_ = journal_.timed("dots", [&] { return read_dots(samples_, setup_.polarity); });
    }
    return *reading_;
}

LocatedModule::Fitted& LocatedModule::fitted(std::size_t frame) {
    if (!fits_.contains(frame)) {
        const std::optional<std::size_t> off = uniform_frame(false);
        const FrameFit* first = off && frame != *off && frame == uniform_frame(true) ? &fitted(*off).fit : nullptr;
        const Picture& picture = shots_[frame].picture;
        const DotReading& read = reading();
        const DotStates states =
            journal_.timed("dots", [&] { return dot_states(samples_[frame], read, frame, picture, lattice_); });
        const cv::Mat1f image = journal_.timed("rectify", [&] { return rectify(picture, lattice_.map, glass_.grid); });
        FrameFit fit = journal_.timed("model", [&] { return fit_frame(image, states, glass_, first); });
        const ZScores scores = journal_.timed("z-scores", [&] { return fit.z_scores(); });
        show_fit(journal_, first != nullptr ? "on" : (frame == off ? "off" : "frame"), fit, scores);
        fits_.try_emplace(frame, Fitted{std::move(fit), scores, states.bare_light});
    }
    return fits_.at(frame);
}

void LocatedModule::finish(Inspection& inspection, const PatternPicture* font) {
    inspection.map = lattice_.map;
    inspection.mm_per_pixel = lattice_.mm_per_pixel();
    if (note(inspection, check_framing(shots_.front().picture, lattice_, glass_.window))) {
        return;
    }
    show_dots(journal_, reading());
    DotFaults faults = journal_.timed("dots", [&] { return name_faults(reading(), samples_, lattice_.geometry); });
    const bool is_other_part =
        glass_.window.sides_seen < 3 && share_of(faults.faulty) > tuning.fitness.wrong_part_share;
    if (faults.upside_down || is_other_part) {
        note(inspection, faults.upside_down ? upside_down() : wrong_part());
        return;
    }
    std::vector<Candidate>& candidates = journal_.explanation.candidates;
    for (const specs::Finding& fault : faults.findings) {
        candidates.push_back({fault, "dots"});
    }
    for (const DotReading::Shown& shown : reading().frames) {
        inspection.frames.push_back(wrong_dots_of(shown, ~faults.under_dirt));
    }
    inspection.dots_read = true;
    note(inspection, check_resolution(inspection.mm_per_pixel));
    note(inspection, check_opening(glass_.window));
    note(inspection, check_exposure(shots_, lattice_));
    note(inspection, check_compression(shots_[uniform_frame(false).value_or(0)].picture, lattice_));
    search(inspection, faults);
    // A slip between two frames looks like a short, or like a long line beside the bezel.
    if (std::ranges::any_of(candidates, [](const Candidate& one) {
            return !one.dismissal &&
                   (!specs::is_measured(one.finding.kind) || one.finding.length_mm > tuning.fitness.plain_mm);
        })) {
        note(inspection, check_stillness(shots_, lattice_));
    }
    if (std::ranges::none_of(inspection.problems, can_mislead)) {
        measure_whole(inspection, ~faults.faulty);
        if (const auto [on, off] = std::pair(uniform_frame(true), uniform_frame(false)); font != nullptr && on && off) {
            inspection.font = read_unknown_dots(sample_dots(*font, lattice_), samples_[*on], samples_[*off],
                                                faults.faulty | faults.under_dirt);
        }
    }

    doubt_what_pictures_explain(candidates, inspection.problems);
    std::stable_partition(candidates.begin(), candidates.end(),
                          [](const Candidate& candidate) { return !candidate.dismissal; });
    for (const Candidate& candidate : candidates) {
        if (!candidate.dismissal) {
            inspection.findings.push_back(candidate.finding);
        }
    }
    if (!fits_.empty()) {
        show_candidates(journal_,
                        (fits_.contains(uniform_frame(false).value_or(shots_.size())) ? fits_.at(*uniform_frame(false))
                                                                                      : fits_.begin()->second)
                            .fit,
                        glass_.grid);
    }
}

/// Whether the frames are good enough to search.
bool LocatedModule::check_fit(Inspection& inspection, const Views& views, const DotFaults& faults) const {
    const Optics& optics = views.sharpest().optics;
    const double step_mm = glass_.grid.step_mm;
    const double own_variance =
        squared(optics.worst_sigma() * step_mm) - rectifying_variance * squared(inspection.mm_per_pixel);
    inspection.blur_mm = std::sqrt(std::max(own_variance, 0.0));

    const bool is_blurred =
        note(inspection, check_focus(inspection.blur_mm, inspection.mm_per_pixel, lattice_.geometry));
    note(inspection, check_lattice(lattice_, share_of(faults.faulty),
                                   std::max(optics.worst_shift(), cv::norm(optics.shift())) / glass_.grid.x.dot_px()));
    if (views.on != nullptr) {
        note(inspection, check_noise(std::min(views.first->plain_noise, views.on->plain_noise)));
    }
    return !is_blurred && std::ranges::none_of(inspection.problems, [](const PictureProblem& problem) {
        return problem.check == "darkness" || problem.check == "noise";
    });
}

void LocatedModule::search(Inspection& inspection, DotFaults& faults) {
    const std::optional<std::size_t> on = uniform_frame(true);
    const std::optional<std::size_t> off = uniform_frame(false);
    // Alone, a frame with all dots off would not show the blur.
    const auto lit =
        std::ranges::find_if(shots_, [](const PatternPicture& shot) { return !is_uniform(shot.pattern, false); });
    std::vector<Fitted*> frames{
        &fitted(on && off ? *off : on.value_or(lit == shots_.end() ? 0 : lit - shots_.begin()))};
    if (on && off) {
        frames.push_back(&fitted(*on));
    }
    const Levels& levels = reading().levels;
    const Views views{glass_,
                      setup_.polarity,
                      &frames[0]->fit,
                      on && off ? &frames[1]->fit : nullptr,
                      cv::Mat1f(levels.on / frames[0]->bare_light - 1),
                      cv::Mat1f(levels.off / frames[0]->bare_light - 1)};
    if (!check_fit(inspection, views, faults)) {
        return;
    }
    std::vector<Candidate>& candidates = journal_.explanation.candidates;
    const bool shows_patterns =
        std::ranges::count(faults.findings, specs::DefectKind::wrong_image, &specs::Finding::kind) == 0;
    if (on && off && shows_patterns) {
        const Dimness dimness = journal_.timed("dots", [&] {
            return find_dim_dots(samples_[*on].median, samples_[*off].median,
                                 faults.faulty | faults.leaked | faults.under_dirt, lattice_.geometry,
                                 setup_.visibility);
        });
        std::ranges::copy(dimness.candidates, std::back_inserter(candidates));
        faults.faulty |= dimness.dim;
    }
    const auto faults_named = std::ssize(candidates);

    std::vector<ZScores> scores;
    for (Fitted* frame : frames) {
        blank_faults(frame->scores, faults, glass_);
        scores.push_back(frame->scores);
    }
    GlassSearch found = journal_.timed("search", [&] { return search_glass(views, scores, setup_.visibility); });
    std::ranges::move(found.candidates, std::back_inserter(candidates));
    inspection.glass_searched = found.complete;
    state_limits(inspection, views, found.least_z, setup_.visibility.mark);
    if (!found.complete) {
        note(inspection, too_many_marks());
    }
    search_light(inspection, *views.first, faults);

    std::vector<Candidate> marks(candidates.begin() + faults_named, candidates.end());
    dismiss_camera_flaws(marks, setup_.flaws, lattice_.map);
    if (setup_.reference) {
        dismiss_approved(marks, glass_.approved);
    } else {
        dismiss_bezel_light(marks, glass_.window);
    }
    group_pieces(marks);
    suspect_cracks(marks, glass_.window);
    std::ranges::copy(marks, candidates.begin() + faults_named);
    dismiss_veiled_dots(candidates, lattice_.geometry);
    std::ranges::move(unfounded_excuses(faults.under_dirt, marks, lattice_.geometry), std::back_inserter(candidates));
}

void LocatedModule::search_light(Inspection& inspection, const FrameFit& first, DotFaults& faults) {
    const Reference* reference = setup_.reference.get();
    const std::optional<std::size_t> on = uniform_frame(true);
    const std::optional<std::size_t> off = uniform_frame(false);
    const LightField field = journal_.timed("light", [&] { return light_field_of(first, glass_); });
    const FlawlessLight flawless = journal_.timed("light", [&] { return flawless_light(field, reference); });
    show_light(journal_, field, flawless);
    const PatchContext context{
        lattice_.geometry, setup_.visibility, reference != nullptr ? reference->modules : 0,
        on && off ? cv::Mat1f(cv::abs(samples_[*on].median - samples_[*off].median)) : cv::Mat1f(),
        faults.faulty | faults.leaked};
    const Levels& levels = reading().levels;
    const double off_share = cv::mean(levels.off)[0] / std::max(cv::mean(levels.on)[0], cv::mean(levels.off)[0]);
    double glare = 0;
    for (Candidate& patch : journal_.timed("light", [&] { return search_patches(field, flawless, context); })) {
        glare = std::max(glare, patch.dismissal == Dismissal::reflection ? patch.contrast * off_share : 0);
        journal_.explanation.candidates.push_back(std::move(patch));
    }
    note(inspection, check_glare(on && off ? glare : 0));
    inspection.has_reference = reference != nullptr;
    if (setup_.record_glass && on && off) {
        inspection.glass = {glass_.window.shape(),
                            cv::Mat1f(field.background - median({field.background.begin(), field.background.end()})),
                            structure_in_margin(first, glass_)};
    }
}

void LocatedModule::measure_whole(Inspection& inspection, const cv::Mat1b& healthy) const {
    std::vector<specs::Measurement>& measurements = inspection.measurements;
    if (glass_.window.tilt_deg) {
        measurements.push_back({specs::Quantity::tilt, *glass_.window.tilt_deg, tilt_uncertainty_deg});
    }
    const std::optional<std::size_t> on = uniform_frame(true);
    const std::optional<std::size_t> off = uniform_frame(false);
    if (!on || !off || cv::countNonZero(healthy) == 0) {
        return;
    }
    inspection.appearance = appearance_of(shots_[*on].picture, shots_[*off].picture, lattice_, healthy);
    measurements.push_back(contrast_ratio(*inspection.appearance));
    measurements.push_back(evenness(samples_[setup_.polarity == specs::Polarity::positive ? *off : *on], healthy));
    if (inspection.appearance->in_colour) {
        measurements.push_back(rainbow(shots_[*off].picture, lattice_, healthy));
    }
    const specs::Pattern block = *specs::standard_pattern("block", lattice_.geometry);
    const auto found =
        std::ranges::find_if(samples_, [&](const DotSamples& frame) { return frame.pattern.dots == block.dots; });
    const bool is_wrong_image = std::ranges::any_of(journal_.explanation.candidates, [](const Candidate& one) {
        return one.finding.kind == specs::DefectKind::wrong_image;
    });
    if (found != samples_.end() && !is_wrong_image) {
        if (const auto ghost = ghosting(*found, samples_[*on], samples_[*off], healthy)) {
            measurements.push_back(*ghost);
        }
    }
}

}  // namespace vision
