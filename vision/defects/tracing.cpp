#include "vision/defects/tracing.hpp"

#include "vision/numeric.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr int stride = 12;          // pixels that each look ahead averages over
constexpr float most_turn = 0.35F;  // radians in a stride

cv::Point2f turned(cv::Point2f heading, float angle) {
    return heading * std::cos(angle) + normal_to(heading) * std::sin(angle);
}

class Tracer {
public:
    Tracer(const ZScores& scores, int sign, double step_mm, const std::function<bool(cv::Point2f)>& is_hidden)
        : scores_(scores), sign_(sign), step_mm_(step_mm), is_hidden_(is_hidden) {}

    float z_at(cv::Point at) const {
        return bounds_of(scores_).contains(at) ? static_cast<float>(sign_ * scores_(at)) / steps_per_z : 0;
    }

    /// Adds one stride to the end of the path, after a gap if need be.
    bool advance(Path& path, float wanted) const {
        const int last = static_cast<int>(path.size()) - 1;
        const cv::Point2f heading = heading_at(path, last, stride);
        const cv::Point2f earlier = heading_at(path, std::max(last - 4 * stride, 0), stride);
        const float bend =
            last > 5 * stride
                ? std::asin(std::clamp<float>(static_cast<float>(earlier.cross(heading)), -1, 1)) / (3.5F * stride)
                : 0;
        cv::Point2f from = path.back();
        double open_gap_mm = 0;
        for (int gap = 0; open_gap_mm < tuning.lines.most_gap_mm && gap * step_mm_ < tuning.lines.most_hidden_mm;
             gap += stride / 3) {
            const cv::Point2f ahead = turned(heading, bend * static_cast<float>(gap + stride));
            const Stride best = best_stride(from, ahead, gap == 0 ? 1 : 2 + gap / 10, wanted);
            // After a gap, more places were tried and noise may match by chance, so a faint line must continue for a
            // second stride.
            if (best.z >= wanted && (gap == 0 || best.z > 2.5F * tuning.lines.faintest_z ||
                                     best_stride(best.end(), best.heading, 1, wanted).z >= wanted)) {
                if (returns_to(path, best.end())) {
                    return false;
                }
                const Path added = evenly_spaced({path.back(), best.from + best.heading * (stride / 3.0),
                                                  best.from + best.heading * (2.0 * stride / 3)});
                path.insert(path.end(), added.begin() + 1, added.end());
                return true;
            }
            from += ahead * (stride / 3.0);
            open_gap_mm += is_hidden_(from) ? 0 : step_mm_ * stride / 3;
        }
        return false;
    }

private:
    struct Stride {
        cv::Point2f from;
        cv::Point2f heading;
        float z = -1e9F;

        cv::Point2f end() const { return from + heading * stride; }
    };

    Stride best_stride(cv::Point2f from, cv::Point2f heading, int aside, float wanted) const {
        constexpr int turns = 3;
        constexpr int flank = 5;
        Stride best;
        for (int offset = -aside; offset <= aside; ++offset) {
            for (int turn = -turns; turn <= turns; ++turn) {
                Stride trial{from + normal_to(heading) * offset,
                             turned(heading, most_turn * static_cast<float>(turn) / turns), 0};
                std::array<float, 2> flanks{};
                for (int i = 1; i <= stride; ++i) {
                    // Capped, so that one speck does not pass for a stride of line.
                    const cv::Point2f at = trial.from + trial.heading * i;
                    trial.z += std::min(z_at(at), 2 * wanted + 0.1F * z_at(at)) / stride;
                    flanks[0] += z_at(at + normal_to(trial.heading) * flank) / stride;
                    flanks[1] += z_at(at - normal_to(trial.heading) * flank) / stride;
                }
                trial.z -= std::max(std::min(flanks[0], flanks[1]), 0.0F) + 0.04F * static_cast<float>(std::abs(turn));
                best = trial.z > best.z ? trial : best;
            }
        }
        return best;
    }

    static bool returns_to(const Path& path, cv::Point2f at) {
        const auto older = static_cast<std::ptrdiff_t>(path.size()) - std::ptrdiff_t{2} * stride;
        return older > 0 && std::any_of(path.begin(), path.begin() + older,
                                        [&](cv::Point2f point) { return cv::norm(point - at) < 3; });
    }

    const ZScores& scores_;
    int sign_;
    double step_mm_;
    const std::function<bool(cv::Point2f)>& is_hidden_;
};

}  // namespace

Path trace_line(Path spine, const ZScores& scores, int sign, double step_mm,
                const std::function<bool(cv::Point2f)>& is_hidden) {
    const Tracer tracer(scores, sign, step_mm, is_hidden);
    std::vector<float> strengths(spine.size());
    std::ranges::transform(spine, strengths.begin(), [&](cv::Point2f at) { return tracer.z_at(at); });
    const float wanted =
        std::max(tuning.lines.faintest_z, std::min(tuning.lines.faintest_share * median(strengths), 5.0F));
    const std::size_t longest = 4 * static_cast<std::size_t>(scores.cols + scores.rows);
    for (int end = 0; end < 2; ++end) {
        while (spine.size() < longest && tracer.advance(spine, wanted)) {
        }
        std::ranges::reverse(spine);
    }
    return spine;
}

}  // namespace vision
