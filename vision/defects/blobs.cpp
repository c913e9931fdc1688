#include "vision/defects/blobs.hpp"

#include <opencv2/imgproc.hpp>
#include <utility>

#include "vision/numeric.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr int member_level = static_cast<int>(tuning.search.member_z * steps_per_z);
constexpr int seed_level = static_cast<int>(tuning.search.seed_z * steps_per_z);
constexpr double least_slenderness = 3;  // length squared over area

const std::array<cv::Point, 8> neighbours{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}}};

/// Breadth-first search through the mask. Fills `steps` with each pixel's distance from `start`, and returns the
/// furthest pixel.
cv::Point walk(const cv::Mat1b& mask, cv::Point start, cv::Mat1i& steps) {
    steps = cv::Mat1i(mask.size(), -1);
    std::vector<cv::Point> queue{start};
    steps(start) = 0;
    for (std::size_t next = 0; next < queue.size(); ++next) {
        const cv::Point at = queue[next];
        for (const cv::Point move : neighbours) {
            if (mask(at + move) != 0 && steps(at + move) < 0) {
                steps(at + move) = steps(at) + 1;
                queue.push_back(at + move);
            }
        }
    }
    return queue.back();
}

/// Where two lines cross, the longest path may turn from one into the other. Then only its longer arm is kept.
Path without_junction(const Path& spine, const Blob& blob, const ZScores& scores) {
    constexpr int arm = 12;
    constexpr double sharp_turn = 0.85;  // a cosine
    const int count = static_cast<int>(spine.size());
    const auto goes_on = [&](cv::Point2f from, cv::Point2f heading) {
        return std::ranges::all_of(std::array{2, 3, 4, 5, 6}, [&](int step) {
            const cv::Point at = from + heading * (step * arm / 2);
            return blob.box.contains(at) && blob.sign * scores(at) >= member_level;
        });
    };
    int corner = 0;
    double sharpest = sharp_turn;
    for (int i = 2 * arm; i + 2 * arm < count; ++i) {
        const cv::Point2f before = heading_at(spine, i - arm, arm / 2);
        const cv::Point2f after = heading_at(spine, i + arm, arm / 2);
        if (before.dot(after) < sharpest && (goes_on(spine[i - arm], before) || goes_on(spine[i + arm], -after))) {
            sharpest = before.dot(after);
            corner = i;
        }
    }
    if (corner == 0) {
        return spine;
    }
    return without_junction(2 * corner > count ? Path(spine.begin(), spine.begin() + corner - arm)
                                               : Path(spine.begin() + corner + arm, spine.end()),
                            blob, scores);
}

}  // namespace

std::vector<cv::Point> find_seeds(const ZScores& scores) {
    constexpr int chunk = 64;
    std::vector<cv::Point> seeds;
    for (int y = 0; y < scores.rows; ++y) {
        const std::int8_t* row = scores[y];
        for (int first = 0; first < scores.cols; first += chunk) {
            const int end = std::min(first + chunk, scores.cols);
            std::uint8_t any = 0;
            for (int x = first; x < end; ++x) {
                any |= static_cast<std::uint8_t>(row[x] + (seed_level - 1)) > 2 * (seed_level - 1) ? 1 : 0;
            }
            for (int x = first; any != 0 && x < end; ++x) {
                if (std::abs(row[x]) >= seed_level) {
                    seeds.emplace_back(x, y);
                }
            }
        }
    }
    return seeds;
}

std::vector<Blob> grow_blobs(ZScores& scores, const std::vector<cv::Point>& seeds) {
    std::vector<Blob> blobs;
    std::vector<std::pair<cv::Point, std::int8_t>> taken;
    for (const cv::Point seed : seeds) {
        if (scores(seed) == 0) {
            continue;
        }
        Blob blob{.sign = scores(seed) > 0 ? 1 : -1};
        const auto take = [&](cv::Point at) {
            const float z = static_cast<float>(std::abs(scores(at))) / steps_per_z;
            blob.pixels.push_back(at);
            blob.mass += z;
            if (z > blob.peak_z) {
                blob.peak_z = z;
                blob.peak = at;
            }
            taken.emplace_back(at, std::exchange(scores(at), 0));
        };
        take(seed);
        // The border of the map is zero, so no step leaves it. The list grows as it is read.
        for (std::size_t next = 0; next < blob.pixels.size(); ++next) {  // NOLINT(modernize-loop-convert)
            for (const cv::Point move : neighbours) {
                if (blob.sign * scores(blob.pixels[next] + move) >= member_level) {
                    take(blob.pixels[next] + move);
                }
            }
        }
        blob.box = cv::boundingRect(blob.pixels);
        blobs.push_back(std::move(blob));
    }
    for (const auto& [at, value] : taken) {
        scores(at) = value;
    }
    std::ranges::stable_sort(blobs, std::greater{}, &Blob::mass);
    return blobs;
}

float noise_ceiling(const std::vector<Blob>& blobs) {
    constexpr double false_alarms = 0.25;  // of each sign, in a frame
    constexpr double least_count = 15;     // fewer blobs are too few to extrapolate from
    const auto& search = tuning.search;
    // The number of peaks falls by the same factor with each step of z.
    const auto ceiling_of = [&](int sign) {
        std::array<double, 2> counts{0, 0.5};
        for (const Blob& blob : blobs) {
            if (const auto step = static_cast<std::size_t>(blob.peak_z - search.seed_z);
                blob.sign == sign && step < 2) {
                ++counts[step];
            }
        }
        const double steps = std::log(counts[0] / false_alarms) / std::log(std::max(counts[0] / counts[1], 1.01));
        return counts[0] < least_count
                   ? search.certain_z
                   : std::clamp(search.seed_z + static_cast<float>(steps), search.certain_z, search.most_certain_z);
    };
    // Dirt adds blobs of one sign only, so averaging both signs halves its effect.
    return (ceiling_of(-1) + ceiling_of(1)) / 2;
}

bool stands_out(const Blob& blob, float ceiling, double step_mm) {
    return blob.peak_z >= ceiling || blob.mass >= tuning.search.certain_joint_z * std::sqrt(blob.pixels.size()) ||
           std::hypot(blob.box.width, blob.box.height) * step_mm > tuning.search.certain_length_mm;
}

Path spine_of(const Blob& blob, const ZScores& scores) {
    // Leave out the faint fringe of a strong blob, which would hide its shape.
    const double level = 0.15 * blob.peak_z * steps_per_z;
    const auto is_body = [&](cv::Point at) { return std::abs(scores(at)) >= level; };
    const auto area = static_cast<double>(std::ranges::count_if(blob.pixels, is_body));
    if (squared(blob.box.width) + squared(blob.box.height) < least_slenderness * area) {
        return {};
    }
    const cv::Point corner = blob.box.tl() - cv::Point(1, 1);
    cv::Mat1b mask = cv::Mat1b::zeros(blob.box.size() + cv::Size(2, 2));
    for (const cv::Point at : blob.pixels) {
        mask(at - corner) = 1;
    }
    cv::Mat1i steps;
    const cv::Point start = walk(mask, blob.peak - corner, steps);
    cv::Point at = walk(mask, start, steps);
    std::vector<cv::Point2f> spine{at + corner};
    while (steps(at) > 0) {
        // Among the steps back towards the start, take the one with the highest z-score.
        const auto merit = [&](cv::Point move) {
            return steps(at + move) == steps(at) - 1 ? std::abs(scores(at + move + corner)) : -1;
        };
        at += std::ranges::max(neighbours, {}, merit);
        spine.emplace_back(at + corner);
    }
    spine = evenly_spaced(smoothed(spine, 3));
    if (squared(static_cast<double>(spine.size())) < least_slenderness * area || spine.size() < 8) {
        return {};
    }
    // The ends of the longest path are corners of the blob, not points of its ridge.
    const int trim =
        std::min(rounded(0.6 * static_cast<double>(blob.pixels.size()) / static_cast<double>(spine.size())),
                 static_cast<int>(spine.size()) / 4);
    return without_junction({spine.begin() + trim, spine.end() - trim}, blob, scores);
}

}  // namespace vision
