#include "vision/calibration/target.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/imgproc.hpp>
#include <set>

#include "specs/calibration_target.hpp"
#include "specs/support/error.hpp"
#include "vision/numeric.hpp"

namespace vision {
namespace {

namespace target = specs::calibration_target;

constexpr std::size_t fewest_discs = 60;
constexpr std::size_t most_candidates = 8'000;  ///< twice the discs of the whole sheet
constexpr int smallest_disc_px = 30;            ///< in area
constexpr double step_slack = 0.2;              ///< how far a disc may be from where its neighbour predicts, in pitches

struct Disc {
    cv::Point2d centre;
    double area = 0;
};

/// Dark, round, solid, and whole in the picture. The largest come first.
std::vector<Disc> dark_discs(const cv::Mat1f& light) {
    constexpr int paper_width = 64;
    constexpr double ink_level = 0.65;  // of the local mean, which is four fifths paper
    cv::Mat1f paper;
    cv::resize(light, paper, {paper_width, std::max(1, paper_width * light.rows / light.cols)}, 0, 0, cv::INTER_AREA);
    cv::GaussianBlur(paper, paper, {}, 3);
    cv::resize(paper, paper, light.size());
    cv::Mat1i labels;
    cv::Mat1i boxes;
    cv::Mat1d centres;
    const int count = cv::connectedComponentsWithStats(light < paper * ink_level, labels, boxes, centres);

    std::vector<Disc> discs;
    for (int i = 1; i < count; ++i) {
        const cv::Rect box(boxes(i, cv::CC_STAT_LEFT), boxes(i, cv::CC_STAT_TOP), boxes(i, cv::CC_STAT_WIDTH),
                           boxes(i, cv::CC_STAT_HEIGHT));
        const double area = boxes(i, cv::CC_STAT_AREA);
        const double fill = area / box.area();  // a disc's is 0.785
        const bool round =
            std::max(box.width, box.height) < 1.25 * std::min(box.width, box.height) && fill > 0.66 && fill < 0.88;
        if (round && area >= smallest_disc_px && (grown(box, 2) & bounds_of(light)) == grown(box, 2)) {
            discs.push_back({{centres(i, 0), centres(i, 1)}, area});
        }
    }
    std::ranges::sort(discs, std::greater{}, &Disc::area);
    discs.resize(std::min(discs.size(), most_candidates));
    return discs;
}

/// The one closest to `place` among those of about the size of `like`, itself apart; null when there is none.
const Disc* nearest(const std::vector<Disc>& discs, const Disc& like, cv::Point2d place) {
    const Disc* best = nullptr;
    double least = 0;
    for (const Disc& disc : discs) {
        const cv::Point2d miss = disc.centre - place;
        if (&disc != &like && std::abs(disc.area - like.area) < 0.3 * like.area &&
            (best == nullptr || miss.dot(miss) < least)) {
            best = &disc;
            least = miss.dot(miss);
        }
    }
    return best;
}

/// Walks from disc to disc, carrying the local step along, so that distortion and keystone do not lead it astray.
std::vector<Landmark> grid_from(const std::vector<Disc>& discs, const Disc& seed) {
    const Disc* neighbour = nearest(discs, seed, seed.centre);
    if (neighbour == nullptr) {
        return {};
    }
    // A module's dots make a grid too, but they fill far more of it.
    const cv::Point2d first_step = neighbour->centre - seed.centre;
    const double diameter_share = 2 * std::sqrt(seed.area / std::numbers::pi) / cv::norm(first_step);
    if (std::abs(diameter_share - target::disc_diameter_mm / target::pitch_mm) > 0.12) {
        return {};
    }
    struct Node {
        const Disc* disc;
        cv::Point index;
        cv::Point2d step;  ///< to the next column
    };
    std::vector<Node> nodes{{&seed, {}, first_step}};
    std::set<std::pair<int, int>> indexed{{0, 0}};
    std::set<const Disc*> taken{&seed};
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        const Node node = nodes[i];
        for (const cv::Point& way : {cv::Point(1, 0), cv::Point(-1, 0), cv::Point(0, 1), cv::Point(0, -1)}) {
            const cv::Point index = node.index + way;
            if (indexed.contains({index.x, index.y})) {
                continue;
            }
            const cv::Point2d expected =
                node.disc->centre + node.step * way.x + cv::Point2d(-node.step.y, node.step.x) * way.y;
            const Disc* found = nearest(discs, *node.disc, expected);
            if (found != nullptr && cv::norm(found->centre - expected) < step_slack * cv::norm(node.step) &&
                taken.insert(found).second) {
                const cv::Point2d moved = found->centre - node.disc->centre;
                indexed.insert({index.x, index.y});
                nodes.push_back({found, index, moved * way.x + cv::Point2d(moved.y, -moved.x) * way.y});
            }
        }
    }
    std::vector<Landmark> landmarks;
    for (const Node& node : nodes) {
        landmarks.push_back({node.disc->centre, cv::Point2d(node.index) * target::pitch_mm});
    }
    return landmarks;
}

}  // namespace

std::vector<Landmark> read_target(const cv::Mat1f& light) {
    constexpr std::size_t seeds_to_try = 30;
    std::vector<Disc> discs = dark_discs(light);
    const cv::Point2d centre(light.cols / 2.0, light.rows / 2.0);
    std::ranges::sort(discs, {}, [&](const Disc& disc) { return cv::norm(disc.centre - centre); });
    for (std::size_t i = 0; i < std::min(discs.size(), seeds_to_try); ++i) {
        if (std::vector<Landmark> grid = grid_from(discs, discs[i]); grid.size() >= fewest_discs) {
            return grid;
        }
    }
    throw specs::Error(tr(
        "The target's discs cannot be found in the picture. Lay the printed target under the camera, so that it fills "
        "the picture, in focus and evenly lit."));
}

}  // namespace vision
