#include "station/testing/second_look.hpp"

#include <algorithm>

#include "reports/wording.hpp"
#include "station/testing/wording.hpp"

namespace station {
namespace {

bool is_display_fault(const specs::Finding& finding) {
    using enum specs::DefectKind;
    constexpr std::array kinds{open, short_circuit, no_display, wrong_image, dim};
    return std::ranges::count(kinds, finding.kind) > 0;
}

/// Faults are matched by their lines where they have any: a weak line can read as open in one run and as dim in the
/// next.
bool is_same_fault(const specs::Finding& one, const specs::Finding& other) {
    const auto meet = [](const std::vector<int>& lines, const std::vector<int>& others) {
        return lines.empty() || others.empty() || std::ranges::find_first_of(lines, others) != lines.end();
    };
    const bool share_an_axis =
        (!one.columns.empty() && !other.columns.empty()) || (!one.rows.empty() && !other.rows.empty());
    const bool has_no_lines =
        (one.columns.empty() && one.rows.empty()) || (other.columns.empty() && other.rows.empty());
    return is_display_fault(one) && is_display_fault(other) &&
           (has_no_lines ? one.kind == other.kind
                         : share_an_axis && meet(one.columns, other.columns) && meet(one.rows, other.rows));
}

bool is_among(const specs::Finding& fault, const std::vector<specs::Finding>& findings) {
    return std::ranges::any_of(findings, [&](const specs::Finding& other) { return is_same_fault(fault, other); });
}

}  // namespace

std::vector<specs::Finding> faults_to_confirm(const Examination& first) {
    const bool pictures_are_unfit = std::ranges::any_of(first.inspection.problems, &vision::PictureProblem::fatal);
    if (!first.bench || !first.bench->completed || first.station_fault || first.bench->controller_fault ||
        pictures_are_unfit) {
        return {};
    }
    std::vector<specs::Finding> faults = first.inspection.findings;
    std::erase_if(faults, [](const specs::Finding& one) { return !is_display_fault(one) || one.may_be_nothing(); });
    return faults;
}

std::vector<specs::Reason> compare_runs(const std::vector<specs::Finding>& first, std::vector<specs::Finding>& second) {
    if (first.empty()) {
        return {};
    }
    for (specs::Finding& finding : second) {
        if (is_display_fault(finding) && !is_among(finding, first)) {
            finding.other_kind = specs::DefectKind::unexplained;
            finding.note = reports::clauses({finding.note, tr("seen in only one of two runs")});
        }
    }
    std::vector<specs::Finding> gone = first;
    std::erase_if(gone, [&](const specs::Finding& fault) { return is_among(fault, second); });
    if (gone.empty()) {
        return {};
    }
    const Text faults =
        gone.size() > 1 ? tr("{}, and {} more", describe(gone.front()), gone.size() - 1) : describe(gone.front());
    return {{specs::Verdict::review, specs::Severity::major, "intermittent",
             tr("A fault did not come back when it was photographed again: {}. Press gently on the bezel, and "
                "reject the module if its picture changes",
                faults)}};
}

}  // namespace station
