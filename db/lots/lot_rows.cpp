#include "db/lots/lot_rows.hpp"

#include "db/names.hpp"

namespace db {
namespace {

using specs::LotDecision;
using specs::Severity;

/// The columns of one class. A history reads thousands of lots, so the names are put together once.
struct ClassColumns {
    std::string prefix;
    std::string aql = prefix + "aql";
    std::string strictness = prefix + "strictness";
    std::string why = prefix + "why";
    std::string n = prefix + "n";
    std::string ac = prefix + "ac";
    std::string re = prefix + "re";
    std::string inspected = prefix + "inspected";
    std::string defectives = prefix + "defectives";
    std::string decision = prefix + "decision";
};

const ClassColumns& columns_of(Severity severity) {
    static const ClassColumns major{"major_"};
    static const ClassColumns minor{"minor_"};
    return severity == Severity::major ? major : minor;
}

LotDecision decision_in(const Query& row, std::string_view name) {
    static const std::vector all{LotDecision::undecided, LotDecision::accept, LotDecision::reject};
    return row.named(name, all);
}

}  // namespace

Row joined_rows(Row first, const Row& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Row details_row(const Lot& lot) {
    Row row{{"supplier", lot.supplier},
            {"supplier_key", name_key(lot.supplier)},
            {"quantity", lot.quantity},
            {"order_number", lot.order_number},
            {"date_code", lot.date_code},
            {"standard", name_of(lot.standard)},
            {"letter", std::string(1, lot.plan.major.letter)}};
    for (const Severity severity : specs::sampled_severities) {
        const ClassSampling& sampling = lot.sampling(severity);
        const specs::Plan& plan = lot.plan.of(severity);
        row.insert(row.end(), {{columns_of(severity).aql, sampling.aql},
                               {columns_of(severity).strictness, name_of(sampling.strictness)},
                               {columns_of(severity).why, sampling.why},
                               {columns_of(severity).n, plan.n},
                               {columns_of(severity).ac, plan.ac},
                               {columns_of(severity).re, plan.re}});
    }
    return row;
}

void read_lot_details(const Query& row, Lot& lot) {
    const auto sampling = [&](Severity severity) {
        return ClassSampling{row.real(columns_of(severity).aql),
                             row.named(columns_of(severity).strictness, specs::all_strictnesses()),
                             row.words(columns_of(severity).why)};
    };
    const auto plan = [&, letter = row.text("letter")[0]](Severity severity) {
        return specs::Plan{letter, row.count(columns_of(severity).n), row.count(columns_of(severity).ac),
                           row.count(columns_of(severity).re)};
    };
    lot.supplier = row.text("supplier");
    lot.quantity = row.integer("quantity");
    lot.order_number = row.text("order_number");
    lot.date_code = row.text("date_code");
    lot.standard =
        row.is_null("standard") ? specs::Standard::mil_std_105e : row.named("standard", specs::all_standards());
    lot.major = sampling(Severity::major);
    lot.minor = sampling(Severity::minor);
    lot.plan = {plan(Severity::major), plan(Severity::minor)};
}

Row tally_row(const specs::LotTally& tally) {
    Row row{{"decision", name_of(tally.decision)},
            {"remaining", tally.remaining},
            {"critical_defectives", tally.critical_defectives}};
    for (const Severity severity : specs::sampled_severities) {
        row.insert(row.end(), {{columns_of(severity).inspected, tally.of(severity).inspected},
                               {columns_of(severity).defectives, tally.of(severity).defectives},
                               {columns_of(severity).decision, name_of(tally.of(severity).decision)}});
    }
    return row;
}

specs::LotTally read_tally(const Query& row) {
    const auto of_class = [&](Severity severity) {
        return specs::ClassTally{row.count(columns_of(severity).inspected), row.count(columns_of(severity).defectives),
                                 decision_in(row, columns_of(severity).decision)};
    };
    return {of_class(Severity::major), of_class(Severity::minor), row.count("remaining"), decision_in(row, "decision"),
            row.count("critical_defectives")};
}

Row closure_row(const Closure& closure) {
    return joined_rows(tally_row(closure.tally), {{"units_tested", closure.units_tested},
                                                  {"first_pass_units", closure.first_pass_units},
                                                  {"disposition", name_of(closure.disposition)},
                                                  {"who", closure.who},
                                                  {"reason", closure.reason},
                                                  {"station", closure.station},
                                                  {"recorded_at", closure.time},
                                                  {"referral", null_if_empty(closure.referral)},
                                                  {"decided_at", closure.decided}});
}

Closure read_closure(const Query& row) {
    return {.tally = read_tally(row),
            .units_tested = row.count("units_tested"),
            .first_pass_units = row.count("first_pass_units"),
            .disposition = row.named("disposition", all_dispositions()),
            .who = row.text("who"),
            .reason = row.words("reason"),
            .station = row.text("station"),
            .time = row.time("recorded_at"),
            .referral = row.words("referral"),
            .decided = row.time_if_any("decided_at")};
}

Row change_row(const LotChange& change) {
    return {{"kind", name_of(change.kind)},      {"change", change.what},
            {"changed_by", change.who},          {"change_reason", change.reason},
            {"changed_station", change.station}, {"changed_at", change.time}};
}

LotChange read_change(const Query& row) {
    using Kind = LotChange::Kind;
    return {row.named<Kind>("kind", {Kind::correction, Kind::disposition, Kind::sort, Kind::rival, Kind::settlement}),
            row.words("change"),
            row.text("changed_by"),
            row.words("change_reason"),
            row.text("changed_station"),
            row.time("changed_at")};
}

}  // namespace db
