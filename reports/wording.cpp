#include "reports/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "db/names.hpp"
#include "specs/support/number.hpp"

namespace reports {
namespace {

/// "0 to 63, 70".
Text runs_text(std::vector<int> numbers) {
    constexpr std::size_t most_runs = 8;
    std::ranges::sort(numbers);
    std::vector<Text> runs;
    for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
        if (runs.size() == most_runs) {
            runs.push_back(tr("and {} more", numbers.size() - first));
            break;
        }
        while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) {
            ++last;
        }
        runs.push_back(first == last ? std::to_string(numbers[first]) : tr("{} to {}", numbers[first], numbers[last]));
    }
    return specs::comma_list(runs);
}

Text columns_text(const std::vector<int>& columns) {
    return columns.size() == 1 ? tr("column {}", columns[0]) : tr("columns {}", runs_text(columns));
}

Text rows_text(const std::vector<int>& rows) {
    return rows.size() == 1 ? tr_in("dots", "row {}", rows[0]) : tr_in("dots", "rows {}", runs_text(rows));
}

Text with_class(const Text& state, std::optional<specs::Severity> severity) {
    return specs::capitalised(severity ? tr("{}, {}", state, label_of(*severity)) : state);
}

Text manner_of(const db::ResultSummary& test) {
    const Text purpose = as_heading(label_of(test.purpose));
    if (test.source == db::ResultSource::eye) {
        return tr_in("test", "{} by eye", purpose);
    }
    if (test.source == db::ResultSource::files) {
        return test.wiped ? tr("{} from files, after a wipe", purpose) : tr("{} from files", purpose);
    }
    return test.wiped ? tr("{} after a wipe", purpose) : purpose;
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

Text separated(std::vector<Text> items, const Text& separator) {
    std::erase_if(items, [](const Text& item) { return item.empty(); });
    return specs::joined(items, separator);
}

Text clauses(std::vector<Text> items) {
    return separated(std::move(items), tr_in("list", "; "));
}

Text lines_of(std::vector<Text> items) {
    return separated(std::move(items), "\n");
}

Text dotted(std::vector<Text> items) {
    return separated(std::move(items), verbatim(" · "));
}

Text units_text(std::int64_t count) {
    return tr_n("{} unit", "{} units", Grouped(count));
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

Text as_heading(const Text& words) {
    std::string english = specs::capitalised(words).english();
    std::ranges::replace(english, '_', ' ');
    return words.code() == nullptr ? Text(english) : Text(english, *words.code());
}

Text check_label(std::string_view check, const specs::Part* part) {
    return part != nullptr ? label_of_check(*part, check) : specs::label_of_check(check);
}

Text omission_label(const Text& omission, const specs::Part& part) {
    return omission.code() == nullptr ? check_label(omission.english(), &part) : as_heading(omission);
}

bool has_place(const specs::Finding& finding) {
    if (finding.zone || finding.kind == specs::DefectKind::no_display ||
        finding.kind == specs::DefectKind::wrong_image) {
        return false;
    }
    return specs::is_measured(finding.kind) || finding.x_mm != 0 || finding.y_mm != 0;
}

Text place_text(const specs::Finding& finding) {
    if (!finding.columns.empty() || !finding.rows.empty()) {
        return clauses({finding.columns.empty() ? Text() : columns_text(finding.columns),
                        finding.rows.empty() ? Text() : rows_text(finding.rows)});
    }
    if (finding.zone) {
        return tr("zone {}", specs::name_of(*finding.zone));
    }
    return has_place(finding) ? fmt::format("x {:.2f}, y {:.2f} mm", finding.x_mm, finding.y_mm) : tr("whole display");
}

Text remark_text(const specs::Finding& finding) {
    constexpr std::array layers{Phrase(), phrase("on the surface"), phrase("inside the cell"), phrase("on the lens"),
                                phrase("on the lens or the glass")};
    constexpr std::array sightings{Phrase(), phrase("stayed after a wipe"),
                                   phrase("stayed after the lens was cleaned")};
    return clauses({layers.at(static_cast<std::size_t>(finding.layer)),
                    sightings.at(static_cast<std::size_t>(finding.sighting)), finding.note});
}

Text size_text(const specs::Finding& finding) {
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

Text value_text(const specs::Measurement& measurement) {
    const int decimals = decimals_for(measurement.value);
    const bool shows = measurement.uncertainty >= 0.5 * std::pow(10, -decimals);
    return joined({shows ? with_uncertainty(measurement.value, measurement.uncertainty, decimals)
                         : specs::format_number(measurement.value, decimals),
                   std::string(specs::unit_of(measurement.quantity))},
                  "\u00a0");
}

Text limit_text(const specs::Limit* limit) {
    return limit == nullptr ? verbatim("–") : limit->assumed ? tr("{} (assumed)", describe(*limit)) : describe(*limit);
}

Text reasons_text(const std::vector<specs::Reason>& reasons, const Text& separator) {
    std::vector<Text> texts;
    for (const specs::Reason& reason : reasons) {
        texts.push_back(reason.text);
    }
    return separated(std::move(texts), separator);
}

Text answer_text(const specs::OperatorAnswer& answer) {
    using Outcome = specs::OperatorAnswer::Outcome;
    std::vector<Text> parts{answer.outcome == Outcome::ok       ? tr("Nothing found")
                            : answer.outcome == Outcome::not_ok ? tr("Rejected at sight")
                                                                : Text()};
    for (const auto& flaw : answer.flaws) {
        std::vector<std::string> sizes;
        for (const auto& [symbol, size] : flaw) {
            sizes.push_back(symbol + " " + specs::format_number(size));
        }
        parts.emplace_back(joined(sizes, ", "));
    }
    parts.emplace_back(answer.note);
    return clauses(std::move(parts));
}

Text verdict_text(specs::Verdict verdict, std::optional<specs::Severity> severity) {
    return with_class(label_of(verdict), verdict == specs::Verdict::fail ? severity : std::nullopt);
}

Text outcome_text(const db::Outcome& outcome) {
    return with_class(label_of(outcome.state),
                      outcome.state == db::UnitState::failed ? outcome.severity : std::nullopt);
}

Text decision_text(const db::Lot& lot, specs::LotDecision decision) {
    if (!lot.rivals.empty()) {
        return tr_in("lot", "In conflict");
    }
    if (lot.closure && lot.closure->disposition == db::Disposition::cancel) {
        return tr_in("lot", "Cancelled");
    }
    if (decision == specs::LotDecision::undecided) {
        return lot.closure ? tr_in("lot", "Undecided") : tr_in("lot", "In progress");
    }
    return decision == specs::LotDecision::accept ? tr_in("lot", "Accepted") : tr_in("lot", "Rejected");
}

Text standard_text(const db::Lot& lot) {
    return has_levels(lot.standard)
               ? tr("{} single sampling, level {}", label_of(lot.standard), specs::name_of(lot.level))
               : tr("c=0 sampling (Squeglia)");
}

Text inspection_text(const db::Lot& lot) {
    const Text inspection = lot.full_inspection ? tr("100 % inspection") : standard_text(lot);
    return lot.by_eye ? tr("{}, by eye", inspection) : inspection;
}

Text plan_reason(const db::Lot& lot, specs::Severity severity) {
    const db::ClassSampling& sampling = lot.sampling(severity);
    const bool disputed =
        !lot.full_inspection && is_disputed(lot.plan.of(severity), sampling.aql, sampling.strictness, lot.standard);
    return specs::sentences(
        {sampling.why,
         disputed ? tr("Transcriptions of the standard differ on this plan; it is the stricter reading.") : Text()});
}

Text change_text(const db::LotChange& change) {
    const Text deed = tr("{}, by {} on {}", change.what, db::label_of_who(change.who), db::zoned_text(change.time));
    return change.reason.empty() ? deed : tr("{}: {}", deed, change.reason);
}

Text state_text(const specs::SwitchingState& state) {
    return state.discontinued ? tr("discontinued") : label_of(state.strictness);
}

Text test_text(const db::ResultSummary& test) {
    return tr("{}: {}", manner_of(test), test.aborted ? tr("Aborted") : verdict_text(test.verdict, test.severity));
}

Text wipe_caption(const db::Evidence& pair) {
    return pair.name == "stayed" ? tr("Before and after the wipe: it stayed, so it counts.")
                                 : tr("Before and after the wipe: it went, so it was dirt.");
}

Text retest_text(const db::ResultSummary& test) {
    return test.retest_reason.empty() && test.wiped ? tr("Wiped the glass") : test.retest_reason;
}

Text amendment_text(const db::Amendment& amendment) {
    const Text verdict = amendment.verdict ? verdict_text(*amendment.verdict, amendment.severity) : Text();
    switch (amendment.kind) {
        case db::Amendment::Kind::answers:
            return tr("Operator checks answered");
        case db::Amendment::Kind::review:
            return tr("Review decided: {}", verdict);
        case db::Amendment::Kind::retest_reason:
            return tr("Retest allowed to count");
        case db::Amendment::Kind::overruled:
            return tr("Overridden by an engineer: {}", verdict);
        case db::Amendment::Kind::lens_mark:
            return tr("Failure put down to the lens");
        case db::Amendment::Kind::voided:
            return tr("Test voided");
        case db::Amendment::Kind::serial:
            return tr("Serial corrected to {}", amendment.serial);
    }
    return {};
}

}  // namespace reports
