#include <fmt/core.h>

#include <algorithm>

#include "reports/documents/documents.hpp"
#include "reports/documents/sections.hpp"
#include "reports/pdf/charts.hpp"
#include "reports/wording.hpp"
#include "specs/support/strings.hpp"

namespace reports {
namespace {

using namespace pdf;
using specs::Severity;

std::string share_text(const std::vector<Proportion>& proportions) {
    const Proportion total = total_of(proportions);
    return total.out_of > 0 ? percent(total.share()) : "–";
}

/// Of first submissions that were decided.
std::string accepted_text(const std::vector<db::Lot>& lots) {
    int decided = 0;
    int accepted = 0;
    for (const db::Lot& lot : lots) {
        if (lot.is_closed_original() && lot.closure->tally.decision != specs::LotDecision::undecided) {
            ++decided;
            accepted += lot.closure->tally.decision == specs::LotDecision::accept ? 1 : 0;
        }
    }
    return fmt::format("{} of {}", grouped(accepted), grouped(decided));
}

Cell state_cell(const specs::SwitchingState& state) {
    const std::string words = specs::capitalised(state_text(state));
    if (state.discontinued || state.strictness == specs::Strictness::tightened) {
        return toned(words, state.discontinued ? bad : doubtful);
    }
    return state.strictness == specs::Strictness::reduced ? toned(words, good) : Cell(words, small.strong());
}

void add_comparison(Document& document, const SupplyHistory& history) {
    Table table{{{"Supplier", 2.4},
                 {"Part", 2.1},
                 {"Lots accepted", 1, Align::right},
                 {"First-pass yield", 1, Align::right},
                 {"Majors", 0.8, Align::right},
                 {"Minors", 0.8, Align::right},
                 {"Next lot: major", 1.2, Align::right},
                 {"Next lot: minor", 1.2, Align::right}},
                {}};
    for (const SourceHistory& of : history.sources) {
        table.rows.push_back({of.source.supplier, of.source.part, accepted_text(of.lots),
                              share_text(first_pass_yield(of.lots)), share_text(defect_rate(of.lots, Severity::major)),
                              share_text(defect_rate(of.lots, Severity::minor)), state_cell(of.switching.major),
                              state_cell(of.switching.minor)});
    }
    document.add(table, 14);
}

/// A lot under another standard than `usual` names its own.
Row lot_row(const db::Lot& lot, specs::Standard usual) {
    const std::string major(specs::name_of(lot.major.strictness));
    const std::string minor(specs::name_of(lot.minor.strictness));
    const std::string strictness = major == minor ? major : major + " / " + minor;
    const std::string plan =
        !has_levels(lot.standard)
            ? "c=0"
            : joined({strictness, std::string(lot.standard == usual ? "" : label_of(lot.standard))}, ", ");
    Row row{lot.name + (lot.first_submission.empty() ? "" : " (resubmitted)"), db::local_date_text(lot.time),
            grouped(lot.quantity), quiet(lot.full_inspection ? "100 %" : plan)};
    if (!lot.closure) {
        row.insert(row.end(), {"", "", "", quiet("Open"), ""});
        return row;
    }
    const db::Closure& end = *lot.closure;
    for (const Severity severity : specs::sampled_severities) {
        const specs::ClassTally& tally = end.tally.of(severity);
        const std::string words = fmt::format("{} / {}", tally.defectives, tally.inspected);
        row.push_back(tally.decision == specs::LotDecision::reject ? toned(words, bad) : Cell(words));
    }
    const bool cancelled = end.disposition == db::Disposition::cancel;
    row.insert(row.end(),
               {end.units_tested > 0 ? percent(static_cast<double>(end.first_pass_units) / end.units_tested) : "–",
                toned(decision_text(lot, end.tally.decision) + (end.tally.critical_defectives > 0 ? ", critical" : ""),
                      cancelled ? neutral : tone_of(end.tally.decision)),
                quiet(std::string(db::name_of(end.disposition)))});
    return row;
}

void add_source(Document& document, const SourceHistory& of) {
    const std::vector<Proportion> yields = first_pass_yield(of.lots);
    document.add_leading(figures({{"lots accepted", accepted_text(of.lots)},
                                  {"units tested", grouped(total_of(yields).out_of)},
                                  {"first-pass yield", share_text(yields)},
                                  {"major defectives", share_text(defect_rate(of.lots, Severity::major))},
                                  {"minor defectives", share_text(defect_rate(of.lots, Severity::minor))}}),
                         12);
    Table switching{{{"Class", 0.6}, {"Next lot", 1}, {"Why, and what would change it", 6}}, {}};
    for (const Severity severity : specs::sampled_severities) {
        const specs::SwitchingState& state = of.switching.state(severity);
        switching.rows.push_back({specs::capitalised(specs::name_of(severity)), state_cell(state),
                                  joined({state.reason, state.outlook}, " ")});
    }
    document.add(switching, 12);
    document.add(
        text(fmt::format("Sampled by {}, where a lot names no other standard.", label_of(of.switching.standard)),
             aside),
        3);

    if (!yields.empty()) {
        document.add(stack({text("First-pass yield, lot by lot", subheading), yield_chart(yields)}), 14);
    }
    for (const Severity severity : specs::sampled_severities) {
        if (const PChart chart = p_chart(defect_rate(of.lots, severity)); !chart.points.empty()) {
            document.add(
                stack({text(fmt::format("{} defectives, lot by lot", specs::capitalised(specs::name_of(severity))),
                            subheading),
                       control_chart(chart, of.sampling.aql(severity))}),
                10);
        }
    }

    Table lots{{{"Lot", 1.9},
                {"Opened", 1.05},
                {"Quantity", 0.8, Align::right},
                {"Severity", 1.6},
                {"Majors", 0.85, Align::right},
                {"Minors", 0.85, Align::right},
                {"Yield", 0.75, Align::right},
                {"Decision", 1},
                {"Disposition", 1}},
               {}};
    for (const db::Lot& lot : of.lots) {
        lots.rows.push_back(lot_row(lot, of.switching.standard));
    }
    document.add_leading(text("Lots", subheading), 14);
    document.add(lots);

    Table acts{{{"Date", 1}, {"Class", 0.6}, {"Act", 1.5}, {"By", 1.3}, {"Reason", 4}}, {}};
    for (const db::SwitchingAct& act : of.switching.acts) {
        acts.rows.push_back({db::local_date_text(act.time), specs::capitalised(specs::name_of(act.severity)),
                             check_label(db::name_of(act.kind)), act.who, act.reason});
    }
    if (!acts.rows.empty()) {
        document.add_leading(text("Engineers' decisions on switching", subheading), 14);
        document.add(acts);
    }
}

}  // namespace

pdf::Document document_of(const SupplyHistory& history) {
    const HistoryRequest& request = history.request;
    const db::Source& any = history.sources.front().source;
    const bool alone = history.sources.size() == 1;
    const std::string supplier = alone || !request.supplier.empty() ? any.supplier : "";
    const std::string part = alone || !request.part.empty() ? any.part : "";
    const std::string name = !request.supplier.empty() || part.empty() ? supplier : part;

    db::Time first = history.sources.front().lots.front().time;
    db::Time last = first;
    std::size_t lots = 0;
    for (const SourceHistory& of : history.sources) {
        first = std::min(first, of.lots.front().time);
        last = std::max(last, of.lots.back().time);
        lots += of.lots.size();
    }
    const std::string subject = name.empty() ? "All suppliers and parts" : name;
    Document document = begin_document(
        name == part && !part.empty() ? "Part history" : "Supplier history", subject, history.simulated, subject,
        joined({name == part ? supplier : part, fmt::format("{}, {} to {}", counted(lots, "lot"),
                                                            db::local_date_text(first), db::local_date_text(last))},
               " · "));
    document.add(
        text("Figures and charts are of first submissions that have been closed. The switching state is today's.",
             aside),
        4);
    if (!alone) {
        add_comparison(document, history);
    }
    for (const SourceHistory& of : history.sources) {
        if (!alone) {
            const std::string heading =
                joined({supplier.empty() ? of.source.supplier : "", part.empty() ? of.source.part : ""}, " · ");
            document.add_heading(heading);
            document.add_leading(stack({}), 0);
            document.continue_with(text(heading + ", continued", aside.lines(1)));
        }
        add_source(document, of);
    }
    return document;
}

}  // namespace reports
