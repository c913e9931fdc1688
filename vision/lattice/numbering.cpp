#include "vision/lattice/numbering.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/lattice/axis.hpp"
#include "vision/lattice/map_fit.hpp"
#include "vision/numeric.hpp"

namespace vision {
namespace {

/// The dot positions of one axis with spare groups on both sides, all moved by `slip` dots.
struct Sweep {
    Axis axis;
    int spare_groups = 0;
    int slip = 0;

    int size() const { return axis.count + 2 * spare_groups * axis.per_group; }
    double centre(int index) const { return axis.centre(index) + shift_mm(0); }
    double shift_mm(int first) const {
        const int groups = first / axis.per_group - spare_groups;
        return groups * axis.period + slip * axis.pitch;
    }
};

struct Readings {
    cv::Mat1f centre;
    cv::Mat1f weakest;  ///< of the dot's four quarters, or zero if their signs differ
};

struct Placement {
    specs::PointMm shift;
    double score = -1e9;
    double fit = 0;
};

Readings read_dots(const Signal& signal, const GlassMap& map, const Sweep& across, const Sweep& down) {
    constexpr int dots_per_local_map = 4;
    Readings readings{cv::Mat1f(down.size(), across.size()), cv::Mat1f(down.size(), across.size())};
    const double dx = across.axis.dot / 4;
    const double dy = down.axis.dot / 4;
    in_parallel(down.size(), [&](int row) {
        for (int first = 0; first < across.size(); first += dots_per_local_map) {
            const LocalMap local(map, {across.centre(first), down.centre(row)});
            for (int column = first; column < std::min(first + dots_per_local_map, across.size()); ++column) {
                const double x = across.centre(column) - across.centre(first);
                const std::array quarters{signal.at(local.to_pixel(x - dx, -dy)),
                                          signal.at(local.to_pixel(x + dx, -dy)), signal.at(local.to_pixel(x - dx, dy)),
                                          signal.at(local.to_pixel(x + dx, dy))};
                const auto [least, most] = std::ranges::minmax(quarters);
                readings.centre(row, column) = (quarters[0] + quarters[1] + quarters[2] + quarters[3]) / 4;
                readings.weakest(row, column) = std::max(least, 0.0F) + std::min(most, 0.0F);
            }
        }
    });
    return readings;
}

struct Scores {
    cv::Mat1f score;  ///< for each position of the first dot in the sweep
    cv::Mat1f fit;
};

/// The active area must take in every dot that switches. The pattern only breaks ties, because the image may be wrong.
Scores score_difference(const Readings& readings, const cv::Mat1f& expected) {
    const cv::Mat1f strength = cv::abs(readings.centre);
    const double rank = 1 - 0.05 * static_cast<double>(expected.total()) / static_cast<double>(strength.total());
    const float threshold = 0.3F * quantile({strength.begin(), strength.end()}, rank);
    cv::Mat1f signs(strength.size(), 0.0F);
    signs.setTo(1, readings.weakest > threshold);
    signs.setTo(-1, readings.weakest < -threshold);
    cv::Mat1f covered;
    cv::Mat1f agreeing;
    cv::matchTemplate(cv::abs(signs), cv::Mat1f(expected.size(), 1.0F), covered, cv::TM_CCORR);
    cv::matchTemplate(signs, expected, agreeing, cv::TM_CCORR);
    const double one_line = std::min(expected.rows, expected.cols);
    const double switching = std::max(cv::countNonZero(strength > threshold), 1);
    return {covered / one_line + agreeing * (0.2 / switching), covered / switching};
}

/// The pattern is laid on the readings with a frame of off dots round it, so that its ends count too.
Scores score_single(const Readings& readings, const cv::Mat1f& expected) {
    cv::Mat1f framed;
    cv::Mat1f padded;
    cv::copyMakeBorder(expected, framed, 1, 1, 1, 1, cv::BORDER_CONSTANT, -1);
    cv::copyMakeBorder(readings.centre, padded, 1, 1, 1, 1, cv::BORDER_REPLICATE);
    cv::Mat1f correlation;
    cv::matchTemplate(padded, framed, correlation, cv::TM_CCOEFF_NORMED);
    return {correlation, correlation};
}

}  // namespace

Numbering number_dots(const Signal& signal, const Lattice& lattice, const cv::Mat1f& expected,
                      cv::Point2d likely_centre) {
    constexpr double pull_to_centre = 0.08;  // for one dot's move, well under what the pattern adds
    const double spare_share = signal.is_difference ? 0.45 : 0.2;
    const specs::PointMm centre = lattice.map.to_glass(likely_centre);
    const specs::RectMm view = lattice.geometry.viewing_area();
    const specs::PointMm likely_shift{centre.x - (view.left + view.right) / 2, centre.y - (view.top + view.bottom) / 2};
    const auto sweeps = [&](const Axis& axis) {
        // Sparse text leaves it open which of a cell's dots the seed found.
        const int slips = signal.is_difference ? 0 : axis.per_group / 2 + (axis.per_group > 1 ? 1 : 0);
        std::vector<Sweep> all;
        for (int slip = -slips; slip <= slips; ++slip) {
            all.push_back({axis, rounded(spare_share * axis.groups()), slip});
        }
        return all;
    };

    Placement best;
    for (const Sweep& down : sweeps(Axis::down(lattice.geometry))) {
        for (const Sweep& across : sweeps(Axis::across(lattice.geometry))) {
            const Readings readings = read_dots(signal, lattice.map, across, down);
            const Scores scores =
                signal.is_difference ? score_difference(readings, expected) : score_single(readings, expected);
            for (int row = 0; row < scores.score.rows; row += down.axis.per_group) {
                for (int column = 0; column < scores.score.cols; column += across.axis.per_group) {
                    const specs::PointMm shift{across.shift_mm(column), down.shift_mm(row)};
                    const double away = std::hypot(shift.x - likely_shift.x, shift.y - likely_shift.y);
                    const double score =
                        scores.score(row, column) - (signal.is_difference ? pull_to_centre * std::log1p(away) : 0);
                    if (score > best.score) {
                        best = {shift, score, scores.fit(row, column)};
                    }
                }
            }
        }
    }
    const GlassMap map = map_like(lattice.geometry, [&](specs::PointMm at) {
        return lattice.map.to_pixel({at.x + best.shift.x, at.y + best.shift.y});
    });
    return {{map, lattice.geometry}, best.fit};
}

}  // namespace vision
