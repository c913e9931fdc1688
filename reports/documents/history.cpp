#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "reports/documents/documents.hpp"
#include "reports/documents/sections.hpp"
#include "reports/pdf/charts.hpp"
#include "reports/wording.hpp"

namespace reports {
namespace {

using namespace pdf;
using specs::Severity;

Text share_text(const std::vector<Proportion>& proportions) {
    const Proportion total = total_of(proportions);
    return total.out_of > 0 ? percent(total.share()) : verbatim("–");
}

/// Of first submissions that were decided.
Text accepted_text(const std::vector<db::Lot>& lots) {
    int decided = 0;
    int accepted = 0;
    for (const db::Lot& lot : lots) {
        if (lot.is_closed_original() && lot.closure->tally.decision != specs::LotDecision::undecided) {
            ++decided;
            accepted += lot.closure->tally.decision == specs::LotDecision::accept ? 1 : 0;
        }
    }
    return tr_in("share", "{} of {}", grouped(accepted), grouped(decided));
}

Cell state_cell(const specs::SwitchingState& state) {
    const Text words = specs::capitalised(state_text(state));
    if (state.discontinued || state.strictness == specs::Strictness::tightened) {
        return toned(words, state.discontinued ? bad : doubtful);
    }
    return state.strictness == specs::Strictness::reduced ? toned(words, good) : Cell(words, small.strong());
}

void add_comparison(Document& document, const SupplyHistory& history) {
    Table table{{{tr("Supplier"), 2.4},
                 {tr("Part"), 2.1},
                 {tr("Lots accepted"), 1, Align::right},
                 {tr("First-pass yield"), 1, Align::right},
                 {tr("Majors"), 0.8, Align::right},
                 {tr("Minors"), 0.8, Align::right},
                 {tr("Next lot: major"), 1.2, Align::right},
                 {tr("Next lot: minor"), 1.2, Align::right}},
                {}};
    for (const SourceHistory& of : history.sources) {
        table.rows.push_back({of.source.supplier, of.source.part, accepted_text(of.lots),
                              share_text(first_pass_yield(of.lots)), share_text(defect_rate(of.lots, Severity::major)),
                              share_text(defect_rate(of.lots, Severity::minor)), state_cell(of.switching.major),
                              state_cell(of.switching.minor)});
    }
    document.add(table, 14);
}

Text in_a_word(db::Disposition disposition) {
    constexpr std::array words{phrase_in("disposition in a word", "accept"),
                               phrase_in("disposition in a word", "return"), phrase_in("disposition in a word", "sort"),
                               phrase_in("disposition in a word", "concession"),
                               phrase_in("disposition in a word", "cancel")};
    return words.at(static_cast<std::size_t>(disposition));
}

/// A lot under another standard than `usual` names its own.
Row lot_row(const db::Lot& lot, specs::Standard usual) {
    const Text major = label_of(lot.major.strictness);
    const Text minor = label_of(lot.minor.strictness);
    const Text strictness = lot.major.strictness == lot.minor.strictness ? major : major + verbatim(" / ") + minor;
    const Text plan =
        !has_levels(lot.standard)
            ? verbatim("c=0")
            : separated({strictness, lot.standard == usual ? Text() : label_of(lot.standard)}, tr_in("list", ", "));
    Row row{lot.first_submission.empty() ? lot.name : tr("{} (resubmitted)", lot.name), db::local_date_text(lot.time),
            grouped(lot.quantity), quiet(lot.full_inspection ? verbatim("100 %") : plan)};
    if (!lot.closure) {
        row.insert(row.end(), {Text(), Text(), Text(), quiet(tr_in("lot", "Open")), Text()});
        return row;
    }
    const db::Closure& end = *lot.closure;
    for (const Severity severity : specs::sampled_severities) {
        const specs::ClassTally& tally = end.tally.of(severity);
        const std::string words = fmt::format("{} / {}", tally.defectives, tally.inspected);
        row.push_back(tally.decision == specs::LotDecision::reject ? toned(words, bad) : Cell(words));
    }
    const Text decision = decision_text(lot, end.tally.decision);
    const bool cancelled = end.disposition == db::Disposition::cancel;
    row.insert(
        row.end(),
        {end.units_tested > 0 ? percent(static_cast<double>(end.first_pass_units) / end.units_tested) : verbatim("–"),
         toned(end.tally.critical_defectives > 0 ? tr("{}, {}", decision, label_of(Severity::critical)) : decision,
               cancelled ? neutral : tone_of(end.tally.decision)),
         quiet(in_a_word(end.disposition))});
    return row;
}

void add_source(Document& document, const SourceHistory& of) {
    const std::vector<Proportion> yields = first_pass_yield(of.lots);
    document.add_leading(figures({{tr("lots accepted"), accepted_text(of.lots)},
                                  {tr("units tested"), grouped(total_of(yields).out_of)},
                                  {tr("first-pass yield"), share_text(yields)},
                                  {tr("major defectives"), share_text(defect_rate(of.lots, Severity::major))},
                                  {tr("minor defectives"), share_text(defect_rate(of.lots, Severity::minor))}}),
                         12);
    Table switching{{{tr("Class"), 0.6}, {tr("Next lot"), 1}, {tr("Why, and what would change it"), 6}}, {}};
    for (const Severity severity : specs::sampled_severities) {
        const specs::SwitchingState& state = of.switching.state(severity);
        switching.rows.push_back({specs::capitalised(label_of(severity)), state_cell(state),
                                  specs::sentences({state.reason, state.outlook})});
    }
    document.add(switching, 12);
    document.add(
        text(tr("Sampled by {}, where a lot names no other standard.", label_of(of.switching.standard)), aside), 3);

    if (!yields.empty()) {
        document.add(stack({text(tr("First-pass yield, lot by lot"), subheading), yield_chart(yields)}), 14);
    }
    for (const Severity severity : specs::sampled_severities) {
        if (const PChart chart = p_chart(defect_rate(of.lots, severity)); !chart.points.empty()) {
            document.add(
                stack({text(tr("{} defectives, lot by lot", specs::capitalised(label_of(severity))), subheading),
                       control_chart(chart, of.sampling.aql(severity))}),
                10);
        }
    }

    Table lots{{{tr("Lot"), 1.9},
                {tr_in("time", "Opened"), 1.05},
                {tr("Quantity"), 0.8, Align::right},
                {tr_in("sampling", "Severity"), 1.6},
                {tr("Majors"), 0.85, Align::right},
                {tr("Minors"), 0.85, Align::right},
                {tr("Yield"), 0.75, Align::right},
                {tr("Decision"), 1},
                {tr("Disposition"), 1}},
               {}};
    for (const db::Lot& lot : of.lots) {
        lots.rows.push_back(lot_row(lot, of.switching.standard));
    }
    document.add_leading(text(tr("Lots"), subheading), 14);
    document.add(lots);

    Table acts{{{tr("Date"), 1}, {tr("Class"), 0.6}, {tr("Act"), 1.5}, {tr_in("person", "By"), 1.3}, {tr("Reason"), 4}},
               {}};
    for (const db::SwitchingAct& act : of.switching.acts) {
        acts.rows.push_back({db::local_date_text(act.time), specs::capitalised(label_of(act.severity)),
                             as_heading(db::label_of(act.kind)), act.who, act.reason});
    }
    if (!acts.rows.empty()) {
        document.add_leading(text(tr("Engineers' decisions on switching"), subheading), 14);
        document.add(acts);
    }
}

}  // namespace

pdf::Document document_of(const SupplyHistory& history) {
    const HistoryRequest& request = history.request;
    const db::Source& any = history.sources.front().source;
    const bool alone = history.sources.size() == 1;
    const std::string supplier = alone || !request.supplier.empty() ? any.supplier : std::string();
    const std::string part = alone || !request.part.empty() ? any.part : std::string();
    const std::string name = !request.supplier.empty() || part.empty() ? supplier : part;

    db::Time first = history.sources.front().lots.front().time;
    db::Time last = first;
    std::size_t lots = 0;
    for (const SourceHistory& of : history.sources) {
        first = std::min(first, of.lots.front().time);
        last = std::max(last, of.lots.back().time);
        lots += of.lots.size();
    }
    const Text subject = name.empty() ? tr("All suppliers and parts") : name;
    Document document = begin_document(
        name == part && !part.empty() ? tr("Part history") : tr("Supplier history"), subject, history.simulated,
        subject,
        dotted({name == part ? supplier : part, tr("{}, {} to {}", tr_n("{} lot", "{} lots", Grouped(lots)),
                                                   db::local_date_text(first), db::local_date_text(last))}));
    document.add(
        text(tr("Figures and charts are of first submissions that have been closed. The switching state is today's."),
             aside),
        4);
    if (!alone) {
        add_comparison(document, history);
    }
    for (const SourceHistory& of : history.sources) {
        if (!alone) {
            const Text heading =
                dotted({supplier.empty() ? of.source.supplier : Text(), part.empty() ? of.source.part : Text()});
            document.add_heading(heading);
            document.add_leading(stack({}), 0);
            document.continue_with(continued(heading));
        }
        add_source(document, of);
    }
    return document;
}

}  // namespace reports
