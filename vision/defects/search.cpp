#include "vision/defects/search.hpp"

#include "vision/defects/identify.hpp"

namespace vision {
namespace {

constexpr int rounds = 4;  // what touched a defect is a blob of its own in the next round
constexpr std::size_t most_blobs = 20'000;
constexpr double coverage_factor = 2;  // standard deviations to a 95 % interval
constexpr std::size_t path_points_apart = 8;

void erase_disc(Surprise& surprise, cv::Point2d centre, double radius) {
    for (int y = std::max(cvCeil(centre.y - radius), 0); y <= std::min(cvFloor(centre.y + radius), surprise.rows - 1);
         ++y) {
        const double half = std::sqrt(std::max(squared(radius) - squared(y - centre.y), 0.0));
        const int first = std::clamp(cvCeil(centre.x - half), 0, surprise.cols);
        std::fill(surprise[y] + first, surprise[y] + std::clamp(cvFloor(centre.x + half) + 1, first, surprise.cols), 0);
    }
}

/// Two lines thicken each other where they cross, and each leaves that to be sized as a spot.
bool is_crossing(const specs::Finding& spot, const std::vector<specs::Finding>& lines) {
    constexpr double largest_crossing_mm = 0.2;
    const auto runs_through = [&](const specs::Finding& line) {
        return std::ranges::any_of(line.path, [&](specs::PointMm at) {
            return std::hypot(at.x - spot.x_mm, at.y - spot.y_mm) < largest_crossing_mm;
        });
    };
    return spot.path.empty() && spot.size_mm() < largest_crossing_mm && std::ranges::count_if(lines, runs_through) >= 2;
}

/// A wrong tone curve, or sharpening, moves every outline, the dots' too. More than a little of that is their true size
/// or their shadows, which says nothing of a line, since that is sized mostly by the light that it stops.
double tone_error_px(double dot_growth, bool of_line) {
    constexpr double most_tone_shift_px = 0.2;
    const double shift = std::abs(dot_growth);
    return of_line && shift > 1.25 * most_tone_shift_px ? 0 : std::min(shift, most_tone_shift_px);
}

class Search {
public:
    explicit Search(const Sheets& sheets) : sheets_(sheets), gauge_(sheets.sharpest().dots().blur().halo) {}

    void search(Sheet& sheet) {
        const Identifier identifier(sheets_, sheet, gauge_);
        const std::vector<cv::Point> seeds = find_seeds(sheet.surprise());
        for (int round = 0; round < rounds; ++round) {
            std::vector<Blob> blobs = grow_blobs(sheet.surprise(), seeds, sheets_.grid.step_mm);
            if (blobs.size() > most_blobs) {
                blobs.resize(most_blobs);
                result_.complete = false;
            }
            // Spots do not depend on each other, so all are sized at once. A line takes in whatever lies along it.
            std::vector<Path> spines(blobs.size());
            std::vector<std::optional<Defect>> defects(blobs.size());
            in_parallel(static_cast<int>(blobs.size()), [&](int i) {
                spines[i] = spine_of(blobs[i], sheet.surprise());
                if (!spines[i].empty() && identifier.belongs_to_on_sheet(blobs[i])) {
                    spines[i].clear();
                }
                defects[i] = spines[i].empty() ? identifier.as_spot(blobs[i]) : identifier.as_bubble(blobs[i]);
            });
            for (std::size_t i = 0; i < blobs.size(); ++i) {
                if (!is_untouched(blobs[i], sheet.surprise())) {
                    continue;
                }
                if (!defects[i] && !spines[i].empty()) {
                    defects[i] = identifier.as_line(blobs[i], spines[i]);
                }
                if (defects[i]) {
                    accept(*defects[i], sheet);
                }
                // A blob that its defect leaves standing would come back as the same defect.
                if (!defects[i] || is_untouched(blobs[i], sheet.surprise())) {
                    std::ranges::for_each(blobs[i].pixels, [&](cv::Point at) { sheet.surprise()(at) = 0; });
                }
            }
            if (blobs.empty() || !result_.complete) {
                return;
            }
        }
    }

    GlassSearch result() && {
        std::vector<specs::Finding> lines;
        for (const GlassSearch::Mark& mark : result_.marks) {
            if (!mark.finding.path.empty()) {
                lines.push_back(mark.finding);
            }
        }
        std::erase_if(result_.marks, [&](const GlassSearch::Mark& mark) { return is_crossing(mark.finding, lines); });
        return std::move(result_);
    }

private:
    static bool is_untouched(const Blob& blob, const Surprise& surprise) {
        const auto erased = std::ranges::count_if(blob.pixels, [&](cv::Point at) { return surprise(at) == 0; });
        return surprise(blob.peak) != 0 && 4 * static_cast<std::size_t>(erased) < blob.pixels.size();
    }

    void accept(const Defect& defect, Sheet& sheet) {
        Sheet* other = sheets_.other_than(sheet);
        const double slack = other != nullptr && sheets_.first->dots().is_located() ? 1 : 4;
        for (const cv::Point2d at : defect.size.footprint) {
            erase_disc(sheet.surprise(), at, defect.size.reach);
            if (other != nullptr) {
                erase_disc(other->surprise(), at + sheets_.offset_to_other(sheet), defect.size.reach + slack);
            }
        }
        const double mm = sheets_.grid.step_mm;
        const auto on_glass = [&](cv::Point2d at) { return sheets_.grid.to_glass(at - sheet.dots().shift()); };
        const double tone = tone_error_px(sheets_.sharpest().dots().growth(), !defect.path.empty());

        const auto uncertainty = [&](Estimate size) {
            return mm * std::max(defect.soft ? size.value : 0, coverage_factor * std::hypot(size.deviation, tone));
        };
        specs::Finding finding{.kind = defect.kind,
                               .x_mm = on_glass(defect.size.centre).x,
                               .y_mm = on_glass(defect.size.centre).y,
                               .length_mm = mm * defect.size.length.value,
                               .width_mm = mm * defect.size.width.value,
                               .length_uncertainty_mm = uncertainty(defect.size.length),
                               .width_uncertainty_mm = uncertainty(defect.size.width),
                               .other_kind = defect.other_kind,
                               .note = defect.soft ? "faint, with no sharp edge" : ""};
        for (std::size_t i = 0; i + 1 < defect.path.size(); i += path_points_apart) {
            finding.path.push_back(on_glass(defect.path[i]));
        }
        if (!defect.path.empty()) {
            finding.path.push_back(on_glass(defect.path.back()));
        }
        result_.marks.push_back({std::move(finding), defect.soft});
    }

    const Sheets& sheets_;
    SpotGauge gauge_;
    GlassSearch result_;
};

}  // namespace

GlassSearch search_glass(const Sheets& sheets) {
    // With all dots off the glass is nearly even, so whatever lies on it is sized there, and is gone from the other.
    Search search(sheets);
    search.search(*sheets.first);
    if (sheets.on != nullptr) {
        search.search(*sheets.on);
    }
    return std::move(search).result();
}

void add_stains(std::vector<specs::Finding>& findings, const std::vector<Stain>& stains) {
    constexpr double narrowest_cause_mm = 0.25;  // a hair or a speck leaves no edge, and must not hide one beside it
    for (const Stain& stain : stains) {
        const auto accounts_for_it = [&](const specs::Finding& found) {
            return found.width_mm >= narrowest_cause_mm && found.size_mm() > stain.length_mm / 4 &&
                   std::hypot(found.x_mm - stain.centre.x, found.y_mm - stain.centre.y) <
                       (found.length_mm + stain.length_mm) / 2;
        };
        if (std::ranges::none_of(findings, accounts_for_it)) {
            findings.push_back({.kind = stain.dark ? specs::DefectKind::black_spot : specs::DefectKind::white_spot,
                                .x_mm = stain.centre.x,
                                .y_mm = stain.centre.y,
                                .length_mm = stain.length_mm,
                                .width_mm = stain.width_mm,
                                .length_uncertainty_mm = stain.length_mm,
                                .width_uncertainty_mm = stain.width_mm,
                                .note = "the edge of a stain, or of a reflection"});
        }
    }
}

}  // namespace vision
