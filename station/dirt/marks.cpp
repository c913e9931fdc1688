#include "station/dirt/marks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "reports/wording.hpp"

namespace station {
namespace {

using specs::DefectKind;
using specs::Finding;
using specs::Layer;
using Indices = std::vector<std::size_t>;

constexpr std::array looks_of_dirt{DefectKind::black_spot, DefectKind::white_spot, DefectKind::line, DefectKind::mura,
                                   DefectKind::unexplained};

/// Places are measured on the glass itself. This is for the parallax of a mark above the dots, when the module moves.
constexpr double place_tolerance_mm = 0.1;

double distance_to_segment(specs::PointMm at, specs::PointMm from, specs::PointMm to) {
    const double run_x = to.x - from.x;
    const double run_y = to.y - from.y;
    const double along = std::clamp(
        ((at.x - from.x) * run_x + (at.y - from.y) * run_y) / std::max(run_x * run_x + run_y * run_y, 1e-12), 0.0, 1.0);
    return std::hypot(at.x - from.x - along * run_x, at.y - from.y - along * run_y);
}

bool covers(const Finding& mark, specs::PointMm at) {
    for (std::size_t i = 1; i < mark.path.size(); ++i) {
        if (distance_to_segment(at, mark.path[i - 1], mark.path[i]) <= mark.width_mm / 2 + place_tolerance_mm) {
            return true;
        }
    }
    return mark.path.size() < 2 &&
           std::hypot(at.x - mark.x_mm, at.y - mark.y_mm) <= mark.length_mm / 2 + place_tolerance_mm;
}

/// The judgement of some of the findings, with their own indices. The others have default grades.
specs::Judgement judge_some(const specs::Part& part, const std::vector<Finding>& findings, const Indices& some) {
    std::vector<Finding> chosen;
    for (const std::size_t index : some) {
        chosen.push_back(findings[index]);
    }
    specs::Judgement judgement = specs::judge_findings(part, chosen);
    std::vector<specs::Grade> grades(findings.size());
    for (std::size_t i = 0; i < some.size(); ++i) {
        grades[some[i]] = std::move(judgement.grades[i]);
    }
    judgement.grades = std::move(grades);
    for (specs::Reason& reason : judgement.reasons) {
        std::ranges::transform(reason.findings, reason.findings.begin(), [&](std::size_t i) { return some[i]; });
    }
    return judgement;
}

bool waits_for_cleaning(const Finding& finding, bool after_wipe) {
    const bool is_new_dirt = finding.layer == Layer::unknown && after_wipe && can_be_wiped(finding);
    return finding.layer == Layer::lens_or_glass ||
           (finding.sighting == specs::Sighting::first && (finding.layer == Layer::surface || is_new_dirt));
}

Text places_of(const std::vector<Finding>& findings, const Indices& which) {
    constexpr std::size_t most_named = 4;
    std::vector<Text> places;
    for (std::size_t i = 0; i < std::min(which.size(), most_named); ++i) {
        places.emplace_back(fmt::format("x {:.1f}, y {:.1f}", findings[which[i]].x_mm, findings[which[i]].y_mm));
    }
    const Text named = reports::clauses(std::move(places));
    return which.size() > most_named ? tr("at {} mm and elsewhere", named) : tr("at {} mm", named);
}

void ask_for_cleaning(const std::vector<Finding>& findings, Indices marks, std::vector<specs::Reason>& reasons) {
    Indices on_lens;
    std::ranges::copy_if(marks, std::back_inserter(on_lens),
                         [&](std::size_t i) { return findings[i].layer == Layer::lens_or_glass; });
    std::erase_if(marks, [&](std::size_t i) { return findings[i].layer == Layer::lens_or_glass; });
    if (!on_lens.empty()) {
        reasons.push_back({specs::Verdict::review, std::nullopt, std::string(lens_check),
                           tr("Clean the lens and test again: several units in a row have a mark {}. If it "
                              "stays, it is a flaw that they share.",
                              places_of(findings, on_lens)),
                           "", on_lens});
    }
    if (!marks.empty()) {
        reasons.push_back({specs::Verdict::review, std::nullopt, std::string(wipe_check),
                           tr_n("Wipe and test again: {} mark may be dirt on the glass, {}.",
                                "Wipe and test again: {} marks may be dirt on the glass, {}.",
                                reports::Grouped(marks.size()), places_of(findings, marks)),
                           "", marks});
    }
}

}  // namespace

bool has_check(const std::vector<specs::Reason>& reasons, std::string_view check) {
    return std::ranges::count(reasons, check, &specs::Reason::check) > 0;
}

std::optional<specs::Reason> worst_failure(std::vector<specs::Reason> reasons) {
    specs::sort_reasons(reasons);
    const auto worst = std::ranges::find(reasons, specs::Verdict::fail, &specs::Reason::effect);
    return worst == reasons.end() ? std::nullopt : std::optional(*worst);
}

bool can_be_wiped(const Finding& finding) {
    const auto looks_like_dirt = [](DefectKind kind) { return std::ranges::count(looks_of_dirt, kind) > 0; };
    const bool is_of_dots = !finding.columns.empty() || !finding.rows.empty();
    return finding.layer == Layer::surface || finding.layer == Layer::lens_or_glass ||
           (!is_of_dots && looks_like_dirt(finding.kind)) ||
           (finding.other_kind && !finding.may_be_nothing() && looks_like_dirt(*finding.other_kind));
}

bool same_place(const Finding& a, const Finding& b) {
    if (a.zone || b.zone) {
        return false;
    }
    if (a.length_mm <= 0 || b.length_mm <= 0) {
        return a.kind == b.kind && a.columns == b.columns && a.rows == b.rows;
    }
    // A speck that lands within a wide patch, or on a long line, is another mark.
    constexpr double most_size_ratio = 5;
    const auto [shorter, longer] = std::minmax(a.length_mm, b.length_mm);
    const bool both_lines = a.path.size() > 1 && b.path.size() > 1;
    return (both_lines || longer <= most_size_ratio * shorter) &&
           (covers(a, {b.x_mm, b.y_mm}) || covers(b, {a.x_mm, a.y_mm}));
}

specs::Judgement judge_marks(const specs::Part& part, const std::vector<Finding>& findings, bool after_wipe) {
    Indices on_module;
    Indices firm;
    Indices waiting;
    for (std::size_t i = 0; i < findings.size(); ++i) {
        if (findings[i].layer != Layer::lens) {
            on_module.push_back(i);
            (waits_for_cleaning(findings[i], after_wipe) ? waiting : firm).push_back(i);
        }
    }
    specs::Judgement judgement = judge_some(part, findings, firm);
    for (std::size_t i = 0; i < findings.size(); ++i) {
        if (findings[i].layer == Layer::lens) {
            judgement.grades[i].rule = tr("on the lens, so not the module's");
        }
    }
    if (waiting.empty()) {
        return judgement;
    }
    const specs::Judgement if_all_stay = judge_some(part, findings, on_module);
    const bool could_worsen = std::ranges::any_of(if_all_stay.reasons, [&](const specs::Reason& reason) {
        return reason.severity > specs::worst_failed_class(judgement.reasons) &&
               std::ranges::count(judgement.reasons, reason) == 0;
    });
    Indices to_clean;
    for (const std::size_t i : waiting) {
        specs::Grade& grade = judgement.grades[i] = if_all_stay.grades[i];
        if (grade.standing > specs::Standing::counted || (could_worsen && grade.counts())) {
            grade.standing = specs::Standing::doubtful;
            to_clean.push_back(i);
        }
    }
    if (could_worsen) {
        ask_for_cleaning(findings, to_clean.empty() ? waiting : to_clean, judgement.reasons);
    }
    return judgement;
}

void doubt_what_shrank(const specs::Part& part, const std::vector<Finding>& before, const std::vector<Finding>& now,
                       specs::Judgement& judgement) {
    // A spot that is much smaller now had dirt on it, so its old size does not count. A line's does, however short it
    // is now: one test may simply trace less of a faint line.
    constexpr double least_share_left = 0.7;
    std::vector<Finding> as_they_were;
    Indices indices;
    for (const Finding& earlier : before) {
        const auto same = std::ranges::find_if(now, [&](const Finding& one) {
            return one.layer != Layer::lens && same_place(earlier, one) &&
                   (earlier.kind == DefectKind::line || one.size_mm() >= least_share_left * earlier.size_mm());
        });
        if (same != now.end()) {
            as_they_were.push_back(earlier);
            indices.push_back(same - now.begin());
        }
    }
    std::optional<specs::Reason> doubt = worst_failure(specs::judge_findings(part, as_they_were).reasons);
    const auto is_as_grave = [&](const specs::Reason& one) { return one.severity >= doubt->severity; };
    if (!doubt || std::ranges::any_of(judgement.reasons, is_as_grave)) {
        return;
    }
    doubt->effect = specs::Verdict::review;
    doubt->text = tr("What stayed measures smaller now. Before the wipe: {}", doubt->text);
    for (std::size_t& index : doubt->findings) {
        index = indices[index];
        judgement.grades[index].standing = specs::Standing::doubtful;
    }
    judgement.reasons.push_back(std::move(*doubt));
}

}  // namespace station
