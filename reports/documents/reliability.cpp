#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "reports/documents/documents.hpp"
#include "reports/documents/sections.hpp"
#include "reports/wording.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace reports {
namespace {

using namespace pdf;

Text word_for(specs::Verdict verdict) {
    return verdict == specs::Verdict::review ? tr("Incomplete") : verdict_text(verdict, {});
}

Cell current_cell(const UnitComparison& unit, specs::Quantity quantity) {
    const auto change = std::ranges::find(unit.currents, quantity, &CurrentChange::quantity);
    if (change == unit.currents.end()) {
        return quiet(verbatim("–"));
    }
    const int decimals = decimals_for(std::max(change->before, change->after));
    const Text words = fmt::format("{:.{}f} → {:.{}f}", change->before, decimals, change->after, decimals);
    return change->within ? Cell(words) : toned(words, bad);
}

void add_stress(Document& document, const specs::Part& part, std::span<const UnitComparison> units) {
    const std::string& name = units.front().test;
    const auto test = std::ranges::find_if(part.reliability_tests, [&](const specs::ReliabilityTest& known) {
        return specs::same_name(known.name, name);
    });
    document.add_heading(name.empty() ? tr("Stress not named") : part.worded(name),
                         test == part.reliability_tests.end() ? Text()
                         : test->assumed                      ? tr("{} (assumed)", part.worded(test->condition))
                                                              : part.worded(test->condition));
    Table table{{{tr("Serial"), 1.5},
                 {tr_in("stress", "Before"), 1},
                 {tr_in("stress", "After"), 1},
                 {tr("Logic, mA"), 1.3, Align::right},
                 {tr("Backlight, mA"), 1.4, Align::right},
                 {tr("New defects"), 1, Align::right},
                 {tr("Result"), 1, Align::right}},
                {}};
    const auto date = [](const std::optional<db::Result>& result) {
        return result ? Cell(db::local_date_text(result->time)) : quiet(verbatim("–"));
    };
    for (const UnitComparison& unit : units) {
        table.rows.push_back(
            {unit.serial, date(unit.before), date(unit.after), current_cell(unit, specs::Quantity::logic_current),
             current_cell(unit, specs::Quantity::backlight_current),
             unit.before && unit.after ? Cell(grouped(unit.new_findings.size())) : quiet(verbatim("–")),
             toned(word_for(unit.verdict), tone_of(unit.verdict))});
    }
    document.add(table);
}

Element side(const Text& name, const db::Result& result) {
    const db::Evidence* overview = overview_of(result);
    return stack({overview != nullptr ? picture(overview->bytes, 160) : text(tr("No picture was stored."), aside),
                  text(dotted({name, db::zoned_text(result.time), tr("result {}", db::short_id(result.id))}), tiny)},
                 2);
}

void add_unit(Document& document, const specs::Part& part, const UnitComparison& unit) {
    document.continue_with(nullptr);
    document.add_leading(
        unit_heading(dotted({unit.serial, part.worded(unit.test)}), word_for(unit.verdict), tone_of(unit.verdict)), 14);
    document.continue_with(continued(unit.serial));
    std::vector<Element> reasons;
    for (const Text& reason : unit.reasons) {
        reasons.push_back(bullet(specs::capitalised(reason)));
    }
    if (unit.verdict != specs::Verdict::fail) {
        document.add(stack(reasons, 2), 4);
        return;
    }
    document.add_leading(stack(reasons, 2), 4);
    document.add(
        columns({side(tr_in("stress", "Before"), *unit.before), side(tr_in("stress", "After"), *unit.after)}, {}, 10),
        7);
    add_evidence(document, *unit.after, part.geometry, unit.new_findings, crops_for_a_unit);
}

}  // namespace

pdf::Document document_of(const Reliability& report) {
    const specs::Part& part = report.spec.part;
    Document document = begin_document(tr("Reliability report"), part.number, report.simulated,
                                       tr("Before and after stress"), part_line(part));
    document.add(banner(word_for(report.verdict), describe(report), tone_of(report.verdict)), 14);
    document.add(
        text(tr("Each serial is compared with itself. It passes when no finding that the part's tables count is new or "
                "has grown by more than its uncertainty, no other check has begun to fail, and each current is under "
                "{} times its first value. The stress itself is applied outside the station.",
                specs::format_number(part.reliability_current_factor)),
             aside),
        10);
    for (auto first = report.units.begin(); first != report.units.end();) {
        const auto end = std::find_if(first, report.units.end(), [&](const UnitComparison& unit) {
            return !specs::same_name(unit.test, first->test);
        });
        add_stress(document, part, {first, end});
        first = end;
    }
    std::vector<const db::Result*> results;
    bool headed = false;
    for (const UnitComparison& unit : report.units) {
        if (!unit.reasons.empty()) {
            if (!std::exchange(headed, true)) {
                document.add_heading(tr("Units with remarks"));
            }
            add_unit(document, part, unit);
        }
        for (const auto* test : {&unit.before, &unit.after}) {
            if (*test) {
                results.push_back(&**test);
            }
        }
    }
    add_traceability(document, report.spec, results);
    document.add(signatures({tr("Tested by"), tr("Approved by")}), 24);
    return document;
}

}  // namespace reports
