#include "station/dirt/wipe.hpp"

#include <algorithm>
#include <array>

#include "db/lots/outcome.hpp"
#include "db/names.hpp"
#include "db/records/results.hpp"
#include "reports/wording.hpp"
#include "specs/support/strings.hpp"
#include "station/dirt/marks.hpp"

namespace station {
namespace {

using specs::Finding;
using specs::Reason;
using specs::Verdict;

constexpr auto longest_visit = std::chrono::hours(24);
constexpr int most_tests_outside_a_lot = 12;

/// Whether a person's word, and not a wipe, let this test replace the ones before it.
bool was_vouched_for(const db::Result& test) {
    const auto is_reason = [](const db::Amendment& one) { return one.kind == db::Amendment::Kind::retest_reason; };
    return (!test.retest_reason.empty() && !test.only_dirt_went) || std::ranges::any_of(test.amendments, is_reason);
}

bool was_passed_by_a_person(const db::Result& test) {
    return std::ranges::count(test.amendments, Verdict::pass, &db::Amendment::verdict) > 0;
}

/// The failures of one test that would be there on clean glass too. Operator checks and overrides stand by themselves.
std::vector<Reason> lasting_failures(const specs::Part& part, const db::Result& test) {
    std::vector<Reason> reasons = db::outcome_of(part, {static_cast<const db::ResultSummary&>(test)}).reasons;
    std::erase_if(reasons, [&](const Reason& reason) {
        return reason.effect != Verdict::fail || reason.check == "override" ||
               (reason.findings.empty() && part.check_named(reason.check) != nullptr);
    });
    if (reasons.empty()) {
        return {};
    }
    const auto is_wipeable = [&](std::size_t index) { return can_be_wiped(test.findings.at(index).finding); };
    std::erase_if(reasons, [&](const Reason& reason) { return std::ranges::any_of(reason.findings, is_wipeable); });
    std::vector<Finding> lasting;
    for (const auto& [finding, grade] : test.findings) {
        if (!can_be_wiped(finding) && finding.layer != specs::Layer::lens) {
            lasting.push_back(finding);
        }
    }
    std::ranges::move(specs::judge_findings(part, lasting).reasons, std::back_inserter(reasons));
    return reasons;
}

}  // namespace

bool speaks_of_wiping(const Text& reason) {
    // Operators type in their own language. The Chinese for a scuff, and for friction, has the character for wiping
    // too.
    constexpr std::array<std::string_view, 5> wiping{"wipe", "wiping", "擦", "拭", "抹"};
    constexpr std::array<std::string_view, 4> look_alikes{"擦伤", "擦傷", "擦痕", "摩擦"};
    std::string words = specs::lower_case(specs::plain_text(reason.english()));
    for (const std::string_view other : look_alikes) {
        for (std::size_t at = words.find(other); at != std::string::npos; at = words.find(other, at)) {
            words.erase(at, other.size());
        }
    }
    return std::ranges::any_of(wiping, [&](std::string_view word) { return words.find(word) != std::string::npos; });
}

bool asks_for_cleaning(const std::vector<Reason>& reasons) {
    return has_check(reasons, wipe_check) || has_check(reasons, lens_check);
}

bool may_be_dirty(const db::Result& test) {
    return std::ranges::any_of(test.findings, [](const db::GradedFinding& graded) {
        return graded.grade.standing > specs::Standing::counted && can_be_wiped(graded.finding);
    });
}

UnitPast::UnitPast(db::Database& database, const db::ResultSummary& test) {
    if (test.serial.empty()) {
        return;
    }
    db::ResultFilter filter{.part = test.part,
                            .serial = test.serial,
                            .lot = test.lot,
                            .purpose = test.lot.empty() ? std::optional(test.purpose) : std::nullopt,
                            .simulated = test.simulated,
                            .earlier_than = test.id};
    if (test.lot.empty()) {
        filter.from = (test.id.empty() ? db::now() : test.time) - longest_visit;
    }
    for (const db::ResultSummary& earlier :
         db::find_results(database, filter, test.lot.empty() ? most_tests_outside_a_lot : db::no_limit)) {
        if (!earlier.is_void() && earlier.lot == test.lot &&
            (!test.lot.empty() || db::name_key(earlier.condition) == db::name_key(test.condition)) &&
            (earlier.source == db::ResultSource::eye) == (test.source == db::ResultSource::eye)) {
            tests_.push_back(db::load_result(database, earlier.id, db::Pictures::without));
        }
    }
}

const db::Result* UnitPast::last() const {
    const auto judged =
        std::ranges::find_if(tests_, [](const db::Result& one) { return one.verdict != Verdict::error; });
    return judged == tests_.end() ? nullptr : &*judged;
}

bool UnitPast::expects_wipe() const {
    for (const db::Result& test : tests_) {
        if (test.verdict != Verdict::error) {
            return asks_for_cleaning(test.reasons);
        }
        if (test.wiped) {
            return true;
        }
    }
    return false;
}

bool UnitPast::recognise(std::vector<Finding>& findings, bool wiped) const {
    bool seen_before = false;
    for (const db::Result& test : tests_) {
        if (wiped && test.verdict != Verdict::error) {
            seen_before = true;
            for (Finding& finding : findings) {
                for (const auto& [earlier, grade] : test.findings) {
                    if (same_place(earlier, finding)) {
                        finding.sighting = std::max(finding.sighting, earlier.layer == specs::Layer::lens_or_glass
                                                                          ? specs::Sighting::stayed_after_cleaning
                                                                          : specs::Sighting::stayed);
                    }
                }
            }
        }
        wiped = wiped || test.wiped;
    }
    return seen_before;
}

std::optional<Reason> UnitPast::beyond_wiping(const specs::Part& part, const db::Result& now) const {
    std::vector<Reason> lasting;
    for (const db::Result& test : tests_) {
        std::ranges::move(lasting_failures(part, test), std::back_inserter(lasting));
        if (test.verdict != Verdict::error && was_vouched_for(test)) {
            break;
        }
    }
    const std::optional<Reason> worst = worst_failure(std::move(lasting));
    return worst && worst->severity > specs::worst_failed_class(now.reasons) ? worst : std::nullopt;
}

std::vector<Finding> UnitPast::marks_before_wipe() const {
    std::vector<Finding> marks;
    if (const db::Result* before = last(); before != nullptr && !was_passed_by_a_person(*before)) {
        for (const auto& [finding, grade] : before->findings) {
            if (can_be_wiped(finding) && finding.layer != specs::Layer::lens) {
                marks.push_back(finding);
            }
        }
    }
    return marks;
}

std::vector<WipedMark> wiped_marks(const db::Result& before, const db::Result& after) {
    std::vector<WipedMark> marks;
    for (std::size_t i = 0; i < before.findings.size(); ++i) {
        const db::GradedFinding& earlier = before.findings[i];
        if (earlier.grade.standing > specs::Standing::counted && can_be_wiped(earlier.finding)) {
            const auto same = std::ranges::find_if(
                after.findings, [&](const db::GradedFinding& one) { return same_place(earlier.finding, one.finding); });
            marks.push_back({i, same == after.findings.end()
                                    ? std::nullopt
                                    : std::optional<std::size_t>(same - after.findings.begin())});
        }
    }
    return marks;
}

std::vector<Text> account_for_wipe(const specs::Part& part, const UnitPast& past, db::Result& result) {
    if (result.verdict == Verdict::error || past.last() == nullptr) {
        return {};
    }
    std::vector<Text> notes;
    const std::vector<WipedMark> marks = wiped_marks(*past.last(), result);
    if (!marks.empty() && result.source != db::ResultSource::eye) {
        const auto stayed = std::ranges::count_if(marks, [](const WipedMark& mark) { return mark.after.has_value(); });
        notes.push_back(tr_n("Of {} mark before the wipe, {} went and {} stayed.",
                             "Of {} marks before the wipe, {} went and {} stayed.", reports::Grouped(marks.size()),
                             std::ssize(marks) - stayed, stayed));
    }
    const std::optional<Reason> lasting = past.beyond_wiping(part, result);
    result.only_dirt_went = !lasting;
    if (lasting && (result.retest_reason.empty() || speaks_of_wiping(result.retest_reason))) {
        result.retest_reason.clear();
        notes.push_back(
            tr("No wipe can mend this, so it stands until the retest has another reason: {}.", lasting->text));
    }
    return notes;
}

}  // namespace station
