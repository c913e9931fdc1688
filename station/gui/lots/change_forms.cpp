#include "station/gui/lots/change_forms.hpp"

#include "db/lots/conflicts.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/lots/units.hpp"

namespace station::gui {
namespace {

std::int64_t count_in(const ChangeField& field) {
    return specs::naming_errors(field.label,
                                [&] { return specs::parse_whole_number(field.value, 0, specs::max_lot_size); });
}

LotCorrection correction_in(const FilledChange& filled) {
    return {filled.fields[0].value, count_in(filled.fields[1]), filled.fields[2].value, filled.fields[3].value};
}

}  // namespace

ChangeForm correction_form(const db::LotStatus& status) {
    const db::Lot& lot = status.lot;
    return {
        .title = tr("Correct lot {}", lot.name),
        .explanation =
            tr("The report shows the old values too. An open lot gets the plan of its new supplier and quantity."),
        .action = tr("Correct"),
        .fields = {{tr("Supplier"), lot.supplier},
                   {tr("Quantity"), std::to_string(lot.quantity), true},
                   {tr("Order number"), lot.order_number, true},
                   {tr("Date code"), lot.date_code, true}},
        .needs_engineer =
            [status](const FilledChange& filled) { return correction_needs_engineer(status, correction_in(filled)); },
        .apply = [id = lot.id](
                     db::Database& database, const FilledChange& filled,
                     const Actor& by) { correct_lot(database, id, correction_in(filled), by, filled.reason); }};
}

ChangeForm disposition_form(const db::Lot& lot) {
    const std::vector<db::Disposition> others = other_dispositions(lot);
    ChangeForm form{
        .title = tr("Change what becomes of lot {}", lot.name),
        .explanation = tr("It was closed with \"{}\". The decision stays, and the report shows both.",
                          label_of(lot.closure->disposition)),
        .action = tr_in("alter", "Change"),
        .needs_engineer = always,
        .apply = [id = lot.id, others](db::Database& database, const FilledChange& filled, const Actor& by) {
            change_disposition(database, id, others[filled.chosen], by.engineer.value(), filled.reason);
        }};
    for (const db::Disposition other : others) {
        form.options.push_back(other == db::Disposition::cancel ? tr("Cancel the lot")
                                                                : specs::capitalised(label_of(other)));
    }
    return form;
}

ChangeForm sort_form(const db::Lot& lot) {
    const bool again = lot.closure->sorted.has_value();
    return {
        .title = tr("The sort of lot {}", lot.name),
        .explanation = tr("The two make up the {} units delivered.", lot.quantity),
        .action = tr("Record"),
        .fields = {{.label = tr_in("units sorted", "Accepted"), .code = true},
                   {.label = tr_in("units sorted", "Returned"), .code = true}},
        .needs_reason = again,
        .needs_engineer = [again](const FilledChange&) { return again; },
        .apply =
            [id = lot.id](db::Database& database, const FilledChange& filled, const Actor& by) {
                record_sort(database, id, {count_in(filled.fields[0]), count_in(filled.fields[1])}, by, filled.reason);
            }};
}

ChangeForm settlement_form(const db::Lot& lot) {
    ChangeForm form{
        .title = tr("Settle lot {}", lot.name),
        .explanation = tr("It has been finished in more than one way, as happens after a backup is restored."),
        .action = tr("Settle"),
        .needs_engineer = always,
        .apply = [id = lot.id](db::Database& database, const FilledChange& filled, const Actor& by) {
            settle_conflict(database, id, filled.chosen, by.engineer.value(), filled.reason);
        }};
    for (std::size_t i = 0; i < lot.rivals.size(); ++i) {
        form.explanation += "\n\n" + tr("{}. {}.", i + 1, specs::capitalised(describe(lot.rivals[i])));
        form.options.push_back(tr("Keep {}: {}", i + 1, label_of(lot.rivals[i].disposition)));
    }
    return form;
}

ChangeForm void_form(const db::ResultSummary& result) {
    return {.title = tr("Void this test of {}", result.serial),
            .explanation =
                tr("For a mis-scan. The test no longer counts, but stays on the report. If the lot is accepted only "
                   "because a failure was voided, an engineer decides."),
            .action = tr_in("action", "Void"),
            .apply = [id = result.id](db::Database& database, const FilledChange& filled, const Actor& by) {
                void_result(database, id, by.name, filled.reason);
            }};
}

ChangeForm serial_form(const db::ResultSummary& result) {
    return {.title = tr("Correct the serial {}", result.serial),
            .explanation = tr("All the unit's tests get the right serial. The report shows the old one too."),
            .action = tr("Correct"),
            .fields = {{.label = tr("Right serial"), .code = true}},
            .apply = [id = result.id](db::Database& database, const FilledChange& filled, const Actor& by) {
                correct_serial(database, id, filled.fields[0].value, by.name, filled.reason);
            }};
}

}  // namespace station::gui
