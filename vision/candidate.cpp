#include "vision/candidate.hpp"

#include <algorithm>
#include <array>

namespace vision {
namespace {

struct RuleEntry {
    Dismissal rule;
    std::string_view name;
    std::string_view meaning;
};

constexpr std::array rules{
    RuleEntry{Dismissal::too_small, "too_small", "smaller or thinner than these frames can size"},
    RuleEntry{Dismissal::too_faint, "too_faint", "has less contrast than the part's spec calls visible"},
    RuleEntry{Dismissal::too_shallow, "too_shallow",
              "shows only on lit dots, and too weakly to be a gap in the electrode"},
    RuleEntry{Dismissal::sharper_than_lens, "sharper_than_lens", "sharper than the lens can draw, so a hot pixel"},
    RuleEntry{Dismissal::shapeless, "shapeless", "weak, and has no outline against what is around it"},
    RuleEntry{Dismissal::grain, "grain", "no stronger than the grain all over this frame"},
    RuleEntry{Dismissal::dot_edge, "dot_edge", "a sliver along lit dots, whose edges lie a fraction of a pixel off"},
    RuleEntry{Dismissal::better_in_other_frame, "better_in_other_frame", "judged in the frame that shows it better"},
    RuleEntry{Dismissal::part_of_another, "part_of_another", "a piece, a knot or the skirt of another finding"},
    RuleEntry{Dismissal::under_a_fault, "under_a_fault", "lies on dots whose fault is reported"},
    RuleEntry{Dismissal::camera_flaw, "camera_flaw", "a hot pixel or dust that calibration found in the camera"},
    RuleEntry{Dismissal::as_approved, "as_approved", "the approval sample has about as much in the same place"},
    RuleEntry{Dismissal::cloud, "cloud", "no more than the soft clouds of a good backlight"},
    RuleEntry{Dismissal::reflection, "reflection", "adds the same light to lit and unlit dots, so it is glare"},
    RuleEntry{Dismissal::uneven_light, "uneven_light", "soft, and it takes an approval sample or more frames to judge"},
};

}  // namespace

std::string_view name_of(Dismissal rule) {
    return std::ranges::find(rules, rule, &RuleEntry::rule)->name;
}

std::string_view meaning_of(Dismissal rule) {
    return std::ranges::find(rules, rule, &RuleEntry::rule)->meaning;
}

void cast_doubt(specs::Finding& finding, const Text& why) {
    if (finding.kind != specs::DefectKind::unexplained && finding.other_kind != specs::DefectKind::unexplained) {
        finding.other_kind = specs::DefectKind::unexplained;
        finding.note = finding.note.empty() ? why : tr("{}; {}", finding.note, why);
    }
}

}  // namespace vision
