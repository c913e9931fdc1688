#include "vision/analysis.hpp"

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "specs/support/error.hpp"
#include "vision/defects/glints.hpp"
#include "vision/fitness/checks.hpp"
#include "vision/lattice/outline.hpp"
#include "vision/pipeline/located_module.hpp"

namespace vision {
namespace {

constexpr int least_frame_side = 64;

void check_fits(const Frame& frame, const std::vector<Frame>& earlier, const specs::Geometry& geometry) {
    const cv::Mat& image = frame.image;
    const std::string& name = frame.pattern.name;
    if ((image.depth() != CV_8U && image.depth() != CV_16U) || (image.channels() != 1 && image.channels() != 3)) {
        throw specs::Error(
            tr("The frame '{}' is neither grey nor colour of 8 or 16 bits. Save it as one of those.", name));
    }
    if (std::min(image.cols, image.rows) < least_frame_side) {
        throw specs::Error(
            tr("The frame '{}' has only {} x {} pixels. Use the camera's full picture.", name, image.cols, image.rows));
    }
    if (frame.pattern.columns != geometry.columns || frame.pattern.rows != geometry.rows) {
        throw specs::Error(tr("The pattern '{}' has {} x {} dots, but the part has {} x {}. Check the part number.",
                              name, frame.pattern.columns, frame.pattern.rows, geometry.columns, geometry.rows));
    }
    if (!earlier.empty() && (image.size() != earlier[0].image.size() || image.type() != earlier[0].image.type())) {
        throw specs::Error(
            tr("The frames '{}' and '{}' differ in size or type. Take all with the same camera settings.",
               earlier[0].pattern.name, name));
    }
}

bool is_mixed(const specs::Pattern& pattern) {
    return std::ranges::adjacent_find(pattern.dots, std::not_equal_to{}) != pattern.dots.end();
}

double differing_share(const specs::Pattern& a, const specs::Pattern& b) {
    return std::inner_product(a.dots.begin(), a.dots.end(), b.dots.begin(), 0.0, std::plus{}, std::not_equal_to{}) /
           static_cast<double>(a.dots.size());
}

}  // namespace

struct Analysis::Work {
    Setup setup;
    std::vector<Frame> frames;
    std::vector<PatternPicture> shots;
    std::optional<Picture> side;
    std::optional<PatternPicture> font;
    std::optional<PictureProblem> repeat;
    Journal journal;
    std::optional<LocatedModule> module;
    int opposite_pairs = 0;  // pairs of frames in which every dot should differ
    bool dots_switch = false;

    /// Tries `shot` with each earlier one that is its opposite.
    void locate_by_pairs(std::size_t shot) {
        constexpr double nearly_all = 0.99;
        for (std::size_t i = 0; i < shot && !module; ++i) {
            if (differing_share(shots[i].pattern, shots[shot].pattern) > nearly_all) {
                const LatticeSearch search = journal.timed(
                    "lattice", [&] { return find_lattice(shots[i], shots[shot], setup.geometry, setup.polarity); });
                ++opposite_pairs;
                dots_switch = dots_switch || search.dots_switch;
                if (search.lattice) {
                    module.emplace(setup, *search.lattice, shots, journal);
                }
            }
        }
    }

    /// The frame with the most edges between on and off dots shows the lattice best.
    void locate_by_single_frames() {
        std::vector<const PatternPicture*> order;
        for (const PatternPicture& shot : shots) {
            order.push_back(&shot);
        }
        std::ranges::stable_sort(order, {}, [](const PatternPicture* shot) {
            const auto on = static_cast<double>(std::ranges::count(shot->pattern.dots, 1));
            return std::abs(on / static_cast<double>(shot->pattern.dots.size()) - 0.6);
        });
        for (std::size_t i = 0; i < std::min<std::size_t>(order.size(), 3) && !module; ++i) {
            if (const auto lattice =
                    journal.timed("lattice", [&] { return find_lattice(*order[i], setup.geometry, setup.polarity); })) {
                module.emplace(setup, *lattice, shots, journal);
            }
        }
    }

    /// Where each finding lies in the picture, and on which side of the glass's surface.
    void place_findings(Inspection& inspection) {
        for (specs::Finding& finding : inspection.findings) {
            if (finding.length_mm > 0) {
                const cv::Point2d pixel = inspection.map->to_pixel({finding.x_mm, finding.y_mm});
                finding.pixel = {pixel.x, pixel.y};
            }
        }
        const auto off = std::ranges::find_if(
            shots, [](const PatternPicture& shot) { return std::ranges::count(shot.pattern.dots, 1) == 0; });
        if (side && off != shots.end()) {
            const SideView view{*side, off->picture, *inspection.map, setup.geometry.viewing_area(), setup.front_lit};
            inspection.side_lit = side->size() == off->picture.size() &&
                                  journal.timed("glints", [&] { return tell_layers(inspection.findings, view); });
        }
    }

    void explain_absence(Inspection& inspection) const {
        const bool nothing_switches = opposite_pairs > 0 && !dots_switch;
        const PictureProblem problem = nothing_found(shots.front().picture, !nothing_switches);
        std::vector<GlassMap> windows = outlines_of_window(shots.front().picture, setup.geometry);
        if (windows.empty()) {
            windows = outlines_of_window(shots.front().picture, setup.geometry, true);
        }
        if (!nothing_switches || windows.empty()) {
            inspection.problems.push_back(problem);
            return;
        }
        const Lattice guess{windows.front(), setup.geometry};
        inspection.map = guess.map;
        inspection.mm_per_pixel = guess.mm_per_pixel();
        if (std::optional<PictureProblem> exposure = check_exposure(shots, guess)) {
            exposure->fatal = true;
            inspection.problems.push_back(*exposure);
            return;
        }
        inspection.findings.push_back(
            {.kind = specs::DefectKind::no_display, .x_mm = guess.map.centre.x, .y_mm = guess.map.centre.y});
    }
};

Analysis::Analysis(Setup setup) : work_(std::make_unique<Work>()) {
    work_->journal.keeps_pictures = setup.explain;
    work_->setup = std::move(setup);
}

Analysis::~Analysis() = default;

void Analysis::add(Frame frame) {
    Work& work = *work_;
    if (frame.pattern.name == specs::side_frame_name) {
        work.side.emplace(frame.image, work.setup.transfer);
        return;
    }
    check_fits(frame, work.frames, work.setup.geometry);
    if (!work.repeat) {
        work.repeat = check_repeat(frame, work.frames);
    }
    if (!frame.pattern.codes.empty()) {
        work.font.emplace(PatternPicture{frame.pattern, Picture(frame.image, work.setup.transfer)});
        return;
    }
    work.shots.push_back({frame.pattern, Picture(frame.image, work.setup.transfer)});
    work.frames.push_back(std::move(frame));
    if (work.repeat) {
        return;
    }
    if (work.module) {
        work.module->add(work.shots.back());
    } else if (is_mixed(work.shots.back().pattern)) {
        work.locate_by_pairs(work.shots.size() - 1);
    }
}

Inspection Analysis::finish() {
    Work& work = *work_;
    if (work.frames.empty()) {
        throw specs::Error(tr("There is no frame to inspect."));
    }
    Inspection inspection;
    for (const specs::Pattern& standard : specs::standard_patterns(work.setup.geometry)) {
        if (std::ranges::none_of(work.frames,
                                 [&](const Frame& frame) { return frame.pattern.dots == standard.dots; })) {
            inspection.missing_patterns.push_back(standard.name);
        }
    }
    std::vector<specs::Pattern> shown(work.frames.size());
    std::ranges::transform(work.frames, shown.begin(), &Frame::pattern);
    inspection.lines_told_apart = specs::tell_lines_apart(shown);
    if (work.repeat) {
        inspection.problems.push_back(*work.repeat);
        return inspection;
    }
    // The difference of all on and all off shows the lattice only by its thin gaps, so that pair is tried last.
    for (std::size_t shot = 0; shot < work.shots.size(); ++shot) {
        if (!is_mixed(work.shots[shot].pattern)) {
            work.locate_by_pairs(shot);
        }
    }
    if (!work.module && work.opposite_pairs == 0) {
        work.locate_by_single_frames();
    }
    if (work.module) {
        work.module->finish(inspection, work.font && work.font->picture.size() == work.shots.front().picture.size()
                                            ? &*work.font
                                            : nullptr);
        work.place_findings(inspection);
    } else {
        work.explain_absence(inspection);
    }
    inspection.explanation = std::move(work.journal.explanation);
    return inspection;
}

Inspection inspect(const Setup& setup, const std::vector<Frame>& frames) {
    Analysis analysis(setup);
    for (const Frame& frame : frames) {
        analysis.add(frame);
    }
    return analysis.finish();
}

}  // namespace vision
