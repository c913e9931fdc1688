#include "vision/fitness/doubts.hpp"

#include <algorithm>
#include <array>

#include "vision/tuning.hpp"

namespace vision {
namespace {

struct Unfitness {
    std::string_view check;
    bool spoils_dots;  ///< so that even a single line or dot may be misread
};

constexpr std::array misleading{
    Unfitness{"darkness", true}, Unfitness{"noise", true},        Unfitness{"lattice", true},
    Unfitness{"movement", true}, Unfitness{"clipping", false},    Unfitness{"focus", false},
    Unfitness{"glare", false},   Unfitness{"compression", false},
};

/// Light and lens act on areas, so they cannot single out a line or two of dots. Their artefacts on the glass are small
/// or faint.
bool is_beyond_doubt(const Candidate& candidate) {
    const specs::Finding& finding = candidate.finding;
    if (specs::is_measured(finding.kind)) {
        return finding.length_mm > tuning.fitness.plain_mm && candidate.contrast < -tuning.fitness.plain_contrast;
    }
    const auto is_few = [](const std::vector<int>& lines) { return !lines.empty() && lines.size() <= 2; };
    return finding.kind != specs::DefectKind::dim && (is_few(finding.columns) || is_few(finding.rows));
}

}  // namespace

bool can_mislead(const PictureProblem& problem) {
    return std::ranges::count(misleading, problem.check, &Unfitness::check) > 0;
}

void doubt_what_pictures_explain(std::vector<Candidate>& candidates, const std::vector<PictureProblem>& problems) {
    for (const PictureProblem& problem : problems) {
        const auto* unfitness = std::ranges::find(misleading, problem.check, &Unfitness::check);
        for (Candidate& candidate : candidates) {
            if (unfitness != misleading.end() && (unfitness->spoils_dots || !is_beyond_doubt(candidate))) {
                cast_doubt(candidate.finding, tr("the picture's {} could explain it", problem.label()));
            }
        }
    }
}

}  // namespace vision
