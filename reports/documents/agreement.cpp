#include <algorithm>

#include "reports/documents/documents.hpp"
#include "reports/documents/sections.hpp"
#include "reports/wording.hpp"

namespace reports {
namespace {

using namespace pdf;
using specs::Verdict;

Tone tone_of_disagreement(const ComparedUnit& unit) {
    return unit.is_miss() || unit.is_false_alarm() ? bad : doubtful;
}

void add_agreement_table(Document& document, const Agreement& study) {
    document.add_heading(tr("Table of agreements"),
                         tr("Units by their two verdicts. Operator checks are part of neither."));
    Table table{{{tr("By eye"), 2},
                 {tr("Station: pass"), 1, Align::right},
                 {tr("Station: review"), 1, Align::right},
                 {tr("Station: fail"), 1, Align::right},
                 {tr("All"), 1, Align::right}},
                {}};
    for (const Verdict by_eye : {Verdict::pass, Verdict::review, Verdict::fail}) {
        const auto all = std::ranges::count(study.units, by_eye, &ComparedUnit::by_eye);
        if (all == 0 && by_eye == Verdict::review) {
            continue;
        }
        Row& row = table.rows.emplace_back(Row{{verdict_text(by_eye, {}), body.strong()}});
        for (const Verdict by_station : {Verdict::pass, Verdict::review, Verdict::fail}) {
            const int count = study.count(by_eye, by_station);
            const bool undecided = by_eye == Verdict::review || by_station == Verdict::review;
            const Tone tone = undecided ? doubtful : by_eye == by_station ? good : bad;
            row.emplace_back(grouped(count), count == 0 ? body : body.strong().in(tone.strong));
        }
        row.emplace_back(grouped(all), body);
    }
    document.add(table);
}

void add_rates(Document& document, const Agreement& study) {
    document.add_heading(tr("Rates"),
                         tr("Inspection by eye is the reference, though either may be the one that is wrong."));
    document.add(Table{
        {{tr("Figure"), 1.1}, {tr("Value, with its 95 % interval"), 2.2}, {tr("Meaning"), 3}},
        {{tr("Miss rate"), rate_text(study.misses()),
          quiet(tr("Passed by the station, of the units that failed by eye"))},
         {tr("False-alarm rate"), rate_text(study.false_alarms()),
          quiet(tr("Failed by the station, of the units that passed by eye"))},
         {tr("Review rate"), rate_text(study.reviews()), quiet(tr("Left to a person by the station, of all units"))},
         {tr_in("rate", "Agreement"), rate_text(study.agreements()),
          quiet(tr("The same verdict, of the units that both decided"))},
         {tr("Cohen's kappa"), kappa_text(study),
          quiet(tr("Agreement beyond chance: 1 is perfect, and 0 no better than chance"))}}});
    document.add(
        text(tr("The intervals are exact (Clopper and Pearson); that of kappa follows from the agreement's. To "
                "show a miss rate under 5 %, the station must miss none of 72 bad units."),
             aside),
        4);
}

std::vector<std::size_t> counted_indices(const db::Result& result) {
    std::vector<std::size_t> indices;
    for (std::size_t i = 0; i < result.findings.size(); ++i) {
        if (result.findings[i].grade.counts()) {
            indices.push_back(i);
        }
    }
    std::ranges::stable_sort(indices, std::greater{}, [&](std::size_t i) { return result.findings[i].grade.standing; });
    return indices;
}

Element opinion(const Text& who, Verdict verdict, const db::Result& result) {
    const std::vector<specs::Reason> reasons = verdict == Verdict::pass ? std::vector<specs::Reason>() : result.reasons;
    return labelled(who, reasons.empty() ? text(result.findings.empty() ? tr("Pass: nothing was found.")
                                                                        : tr("Pass: all is within the limits."))
                                         : reason_list(reasons));
}

void add_disagreement(Document& document, const specs::Geometry& geometry, const ComparedUnit& unit) {
    document.continue_with(nullptr);
    document.add_leading(unit_heading(unit.eye.serial, disagreement_text(unit), tone_of_disagreement(unit)), 14);
    document.continue_with(continued(unit.eye.serial));
    const Element opinions = stack({opinion(tr("By eye: {}", unit.eye.operator_name), unit.by_eye, unit.eye),
                                    opinion(tr("The station"), unit.station.verdict, unit.station)},
                                   8);
    const db::Evidence* overview = overview_of(unit.station);
    document.add(overview != nullptr ? columns({picture(overview->bytes, 200), opinions}, {}, 12) : opinions, 5);
    add_evidence(document, unit.station, geometry, counted_indices(unit.station), crops_for_a_unit);
    add_photographs(document, unit.eye.photographs);
}

}  // namespace

pdf::Document document_of(const Agreement& study) {
    const specs::Part& part = study.spec.part;
    Document document = begin_document(tr("Agreement study"), study.name, study.simulated,
                                       tr("Eye and station: {}", study.name), part_line(part));
    const auto differing = std::ranges::count_if(study.units, std::not_fn(&ComparedUnit::agrees));
    const int misses = study.misses().count;
    document.add(banner(misses > 0      ? tr("{} missed", misses)
                        : differing > 0 ? tr_n("{} differs", "{} differ", differing)
                                        : tr("All agree"),
                        describe(study),
                        misses > 0      ? bad
                        : differing > 0 ? doubtful
                                        : good),
                 14);
    document.add(
        text(tr("Each unit was inspected by eye before the station tested it, so the inspector could not know the "
                "station's verdict. The station's first verdict counts, or the one after a wipe."),
             aside),
        10);
    add_agreement_table(document, study);
    add_rates(document, study);
    if (differing > 0) {
        document.add_heading(tr("Disagreements"));
    }
    Table all{{{tr("Serial"), 2}, {tr("By eye"), 1.5}, {tr("Station"), 1.5}, {Text(), 1.2, Align::right}}, {}};
    std::vector<const db::Result*> results;
    for (const ComparedUnit& unit : study.units) {
        if (!unit.agrees()) {
            add_disagreement(document, part.geometry, unit);
        }
        all.rows.push_back({unit.eye.serial, verdict_text(unit.by_eye, unit.eye.severity),
                            verdict_text(unit.station.verdict, unit.station.severity),
                            toned(disagreement_text(unit), tone_of_disagreement(unit))});
        results.insert(results.end(), {&unit.eye, &unit.station});
    }
    for (const std::string& serial : study.waiting) {
        all.rows.push_back({serial, quiet(tr("inspected")), quiet(tr("not tested yet")), Text()});
    }
    document.add_heading(tr("All units"));
    document.add(all);
    add_traceability(document, study.spec, results);
    document.add(signatures({tr("Inspected by"), tr("Approved by")}), 24);
    return document;
}

}  // namespace reports
