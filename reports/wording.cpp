#include "reports/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace reports {
namespace {

/// "column 3", "columns 0 to 63, 70".
std::string runs_text(std::string_view noun, std::vector<int> numbers) {
    constexpr std::size_t most_runs = 8;
    std::ranges::sort(numbers);
    std::vector<std::string> runs;
    for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
        if (runs.size() == most_runs) {
            runs.push_back(fmt::format("and {} more", numbers.size() - first));
            break;
        }
        while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) {
            ++last;
        }
        runs.push_back(first == last ? std::to_string(numbers[first])
                                     : fmt::format("{} to {}", numbers[first], numbers[last]));
    }
    return fmt::format("{}{} {}", noun, numbers.size() == 1 ? "" : "s", joined(runs, ", "));
}

std::string with_uncertainty(double value, double uncertainty, int decimals) {
    const std::string text = fmt::format("{:.{}f}", value, decimals);
    return uncertainty > 0 ? fmt::format("{} ± {:.{}f}", text, uncertainty, decimals) : text;
}

}  // namespace

std::string joined(const std::vector<std::string>& texts, std::string_view separator) {
    std::string result;
    for (const std::string& text : texts) {
        if (!text.empty()) {
            result.append(result.empty() ? "" : separator).append(text);
        }
    }
    return result;
}

std::string grouped(std::int64_t number) {
    return number < 1000 ? std::to_string(number) : fmt::format("{},{:03}", grouped(number / 1000), number % 1000);
}

std::string counted(std::int64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

std::string percent(double share) {
    // Rounding must not hide the one unit in thousands that keeps a figure from being none or all.
    const bool near_an_end = (share > 0 && share < 0.01) || (share > 0.999 && share < 1);
    return specs::format_number(100 * share, near_an_end ? 2 : 1) + "\u00a0%";
}

std::string aql_text(double aql) {
    return fmt::format("{:.{}f}", aql, aql < 0.1 ? 3 : aql < 1 ? 2 : aql < 10 ? 1 : 0);
}

int decimals_for(double value) {
    const double size = std::abs(value);
    return size >= 100 ? 1 : size >= 1 ? 2 : 3;
}

std::string check_label(std::string_view check) {
    if (const auto kind = specs::defect_kind_named(check)) {
        return specs::capitalised(specs::label_of(*kind));
    }
    if (const auto quantity = specs::quantity_named(check)) {
        return specs::capitalised(specs::label_of(*quantity));
    }
    std::string label = specs::capitalised(check);
    std::ranges::replace(label, '_', ' ');
    return label;
}

bool has_place(const specs::Finding& finding) {
    if (finding.zone || finding.kind == specs::DefectKind::no_display ||
        finding.kind == specs::DefectKind::wrong_image) {
        return false;
    }
    return specs::is_measured(finding.kind) || finding.x_mm != 0 || finding.y_mm != 0;
}

std::string place_text(const specs::Finding& finding) {
    if (!finding.columns.empty() || !finding.rows.empty()) {
        return joined({finding.columns.empty() ? "" : runs_text("column", finding.columns),
                       finding.rows.empty() ? "" : runs_text("row", finding.rows)},
                      "; ");
    }
    if (finding.zone) {
        return fmt::format("zone {}", specs::name_of(*finding.zone));
    }
    return has_place(finding) ? fmt::format("x {:.2f}, y {:.2f} mm", finding.x_mm, finding.y_mm) : "whole display";
}

std::string remark_text(const specs::Finding& finding) {
    constexpr std::array layers{"", "on the surface", "inside the cell", "on the lens", "on the lens or the glass"};
    constexpr std::array sightings{"", "stayed after a wipe", "stayed after the lens was cleaned"};
    return joined({layers.at(static_cast<std::size_t>(finding.layer)),
                   sightings.at(static_cast<std::size_t>(finding.sighting)), finding.note},
                  "; ");
}

std::string size_text(const specs::Finding& finding) {
    if (finding.kind == specs::DefectKind::line) {
        return fmt::format("L {} mm\nW {} mm", with_uncertainty(finding.length_mm, finding.length_uncertainty_mm, 2),
                           with_uncertainty(finding.width_mm, finding.width_uncertainty_mm, 3));
    }
    if (!specs::is_measured(finding.kind)) {
        return finding.length_mm > 0 ? fmt::format("{:.2f} × {:.2f} mm", finding.length_mm, finding.width_mm) : "";
    }
    if (finding.zone && finding.length_mm == finding.width_mm) {
        return fmt::format("d {:.3f} mm", finding.size_mm());
    }
    const double uncertainty = (finding.length_uncertainty_mm + finding.width_uncertainty_mm) / 2;
    return fmt::format("d {} mm\nL {:.3f}, W {:.3f} mm", with_uncertainty(finding.size_mm(), uncertainty, 3),
                       finding.length_mm, finding.width_mm);
}

std::string value_text(const specs::Measurement& measurement) {
    const int decimals = decimals_for(measurement.value);
    const bool shows = measurement.uncertainty >= 0.5 * std::pow(10, -decimals);
    return joined({shows ? with_uncertainty(measurement.value, measurement.uncertainty, decimals)
                         : specs::format_number(measurement.value, decimals),
                   std::string(specs::unit_of(measurement.quantity))},
                  "\u00a0");
}

std::string limit_text(const specs::Limit* limit) {
    return limit == nullptr ? "–" : specs::describe(*limit) + (limit->assumed ? " (assumed)" : "");
}

std::string reasons_text(const std::vector<specs::Reason>& reasons, std::string_view separator) {
    std::vector<std::string> texts;
    for (const specs::Reason& reason : reasons) {
        texts.push_back(reason.text);
    }
    return joined(texts, separator);
}

std::string answer_text(const specs::OperatorAnswer& answer) {
    using Outcome = specs::OperatorAnswer::Outcome;
    std::vector<std::string> parts{answer.outcome == Outcome::ok       ? "Nothing found"
                                   : answer.outcome == Outcome::not_ok ? "Rejected at sight"
                                                                       : ""};
    for (const auto& flaw : answer.flaws) {
        std::vector<std::string> sizes;
        for (const auto& [symbol, size] : flaw) {
            sizes.push_back(symbol + " " + specs::format_number(size));
        }
        parts.push_back(joined(sizes, ", "));
    }
    parts.push_back(answer.note);
    return joined(parts, "; ");
}

std::string verdict_text(specs::Verdict verdict, std::optional<specs::Severity> severity) {
    const bool classed = verdict == specs::Verdict::fail && severity;
    return joined({specs::capitalised(specs::name_of(verdict)), classed ? std::string(specs::name_of(*severity)) : ""},
                  ", ");
}

std::string outcome_text(const db::Outcome& outcome) {
    const bool classed = outcome.state == db::UnitState::failed && outcome.severity;
    return joined({specs::capitalised(db::label_of(outcome.state)),
                   classed ? std::string(specs::name_of(*outcome.severity)) : ""},
                  ", ");
}

std::string decision_text(const db::Lot& lot, specs::LotDecision decision) {
    if (!lot.rivals.empty()) {
        return "In conflict";
    }
    if (lot.closure && lot.closure->disposition == db::Disposition::cancel) {
        return "Cancelled";
    }
    if (decision == specs::LotDecision::undecided) {
        return lot.closure ? "Undecided" : "In progress";
    }
    return decision == specs::LotDecision::accept ? "Accepted" : "Rejected";
}

std::string standard_text(const db::Lot& lot) {
    return has_levels(lot.standard)
               ? fmt::format("{} single sampling, level {}", label_of(lot.standard), specs::name_of(lot.level))
               : "c=0 sampling (Squeglia)";
}

std::string inspection_text(const db::Lot& lot) {
    return (lot.full_inspection ? "100 % inspection" : standard_text(lot)) + (lot.by_eye ? ", by eye" : "");
}

std::string plan_reason(const db::Lot& lot, specs::Severity severity) {
    const db::ClassSampling& sampling = lot.sampling(severity);
    const bool disputed =
        !lot.full_inspection && is_disputed(lot.plan.of(severity), sampling.aql, sampling.strictness, lot.standard);
    return sampling.why +
           (disputed ? " Transcriptions of the standard differ on this plan; it is the stricter reading." : "");
}

std::string change_text(const db::LotChange& change) {
    return fmt::format("{}, by {} on {}{}{}", change.what, change.who, db::zoned_text(change.time),
                       change.reason.empty() ? "" : ": ", change.reason);
}

std::string state_text(const specs::SwitchingState& state) {
    return std::string(state.discontinued ? "discontinued" : specs::name_of(state.strictness));
}

std::string test_text(const db::ResultSummary& test) {
    return fmt::format("{}{}: {}", check_label(db::name_of(test.purpose)),
                       test.source == db::ResultSource::eye ? " by eye"
                       : test.source == db::ResultSource::files
                           ? (test.wiped ? " from files, after a wipe" : " from files")
                       : test.wiped ? " after a wipe"
                                    : "",
                       test.aborted ? "Aborted" : verdict_text(test.verdict, test.severity));
}

std::string wipe_caption(const db::Evidence& pair) {
    return pair.name == "stayed" ? "Before and after the wipe: it stayed, so it counts."
                                 : "Before and after the wipe: it went, so it was dirt.";
}

std::string retest_text(const db::ResultSummary& test) {
    return test.retest_reason.empty() && test.wiped ? "Wiped the glass" : test.retest_reason;
}

std::string amendment_text(const db::Amendment& amendment) {
    const std::string verdict = amendment.verdict ? verdict_text(*amendment.verdict, amendment.severity) : "";
    switch (amendment.kind) {
        case db::Amendment::Kind::answers:
            return "Operator checks answered";
        case db::Amendment::Kind::review:
            return "Review decided: " + verdict;
        case db::Amendment::Kind::retest_reason:
            return "Retest allowed to count";
        case db::Amendment::Kind::overruled:
            return "Overridden by an engineer: " + verdict;
        case db::Amendment::Kind::lens_mark:
            return "Failure put down to the lens";
        case db::Amendment::Kind::voided:
            return "Test voided";
        case db::Amendment::Kind::serial:
            return "Serial corrected to " + amendment.serial;
    }
    return "";
}

}  // namespace reports
