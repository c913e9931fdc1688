#include "station/gui/lots/lots_panel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "db/lots/cautions.hpp"
#include "db/names.hpp"
#include "db/records/results.hpp"
#include "reports/reports.hpp"
#include "reports/wording.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"
#include "station/gui/lots/change_forms.hpp"
#include "station/gui/lots/close_lot.hpp"
#include "station/gui/lots/lot_figures.hpp"
#include "station/gui/lots/open_lot_dialog.hpp"
#include "station/gui/results/fitted_list.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/results/report_buttons.hpp"
#include "station/gui/results/result_dialog.hpp"
#include "station/gui/widgets/search.hpp"
#include "station/lots/switching.hpp"

namespace station::gui {
namespace {

constexpr int most_lots = 5'000;
constexpr float lot_row_height = 62;
constexpr std::size_t most_units_unsearched = 5;  // so few are all in view

db::Source source_of(const db::Lot& lot) {
    return {lot.supplier, lot.part, lot.simulated};
}

std::vector<Text> searched_in(const db::Lot& lot) {
    return {lot.name, lot.supplier, lot.part, lot.order_number, lot.date_code, db::local_date_text(lot.time)};
}

Cell remark_on(const db::Unit& unit) {
    const Text caution =
        specs::sentences({unit.outcome.taken_back() ? tr("A failure was taken back.") : Text(),
                          unit.failed_in.empty() ? Text() : tr("It failed in lot {}.", unit.failed_in)});
    return {specs::sentences(
                {caution, unit.outcome.overruled ? tr("Overridden by an engineer") : first_of(unit.outcome.reasons)}),
            caution.empty() ? colour::muted : colour::doubt};
}

bool draw_lot_row(const db::Lot& lot, bool selected) {
    Box row = remaining_box().cut_top(px(lot_row_height));
    const Touch touched = touch(row, "lots/" + lot.name, selected ? "chosen" : "");
    if (selected || touched.hovered) {
        fill(row, selected ? colour::selected : colour::raised, px(6));
    }
    row = row.inset(px(10), px(9));
    Box top = row.cut_top(px(24), 0);
    const Cell state = cell_of(lot);
    draw_text(top.cut_right(text_size(state.text, Face::label).x, px(6)), state.text, {Face::label, state.colour});
    draw_icon(state.icon, top.cut_right(px(16)).centre(), px(16), state.colour);
    draw_text(top, lot.name, {Face::strong});
    const std::string day = db::local_date_text(lot.time);
    draw_text(row.cut_right(text_size(day, Face::small).x), day, {Face::small, colour::muted});
    draw_text(row, lot.part + " · " + lot.supplier, {Face::small, colour::muted});
    return touched.clicked;
}

}  // namespace

LotsPanel::LotsPanel(Context& context, std::function<void(const db::Lot&)> test_lot)
    : context_(context), test_lot_(std::move(test_lot)) {}

void LotsPanel::enter() {
    context_.records.run(
        [simulated = context_.simulated](db::Database& database) {
            return db::find_lots(database, {.simulated = simulated}, most_lots);
        },
        [this](std::vector<db::Lot> lots) {
            lots_ = std::move(lots);
            if (!lots_.empty()) {
                select(selected_.empty() ? lots_.front().id : selected_);
            }
        });
}

void LotsPanel::select(const std::string& lot_id) {
    if (lot_id != selected_) {
        selected_ = lot_id;
        details_.reset();
        forget_searches();
    }
    context_.records.run(
        [lot_id](db::Database& database) {
            Details details{db::lot_status(database, lot_id)};
            details.charts = charts_of_lot(database, details.status);
            details.picks = units_to_draw(details.status.lot);
            details.history = supplier_history(database, source_of(details.status.lot));
            return details;
        },
        [this](Details details) {
            if (details.status.lot.id == selected_) {
                details_ = std::move(details);
            }
        });
}

void LotsPanel::draw(Box box) {
    draw_list(box.cut_left(px(400)));
    if (details_) {
        draw_details(box);
        return;
    }
    fill(box, colour::card);
    if (selected_.empty()) {
        draw_placeholder(box, tr("No lot yet"),
                         tr("A lot is one delivery of one part. Open one to get its sampling plan."));
    }
}

void LotsPanel::draw_list(const Box& box) {
    const Area card("lot list", box, colour::card);
    if (button(tr("Open a lot"), {.look = Look::primary, .icon = Icon::plus, .width = fill_width})) {
        ask_to_open_lot(context_, test_lot_);
    }
    search_field(unlabelled("Search lots"), search_, {.hint = tr("Lot, supplier, part, order or date")});
    segments(which_, {tr("All"), tr_in("lots", "Open"), tr_in("lots", "Closed")}, fill_width);

    std::vector<const db::Lot*> listed;
    for (const db::Lot& lot : lots_) {
        if ((which_ == 0 || lot.closure.has_value() == (which_ == 2)) &&
            (search_.empty() || matches(searched_in(lot), search_))) {
            listed.push_back(&lot);
        }
    }
    const Area rows("lots", remaining_box());
    if (listed.empty() && !lots_.empty()) {
        draw_placeholder(remaining_box(), tr("No lot matches"));
    }
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(listed.size()), px(lot_row_height) + ImGui::GetStyle().ItemSpacing.y);
    while (clipper.Step()) {
        for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
            const db::Lot& lot = *listed[static_cast<std::size_t>(i)];
            ImGui::PushID(i);
            if (draw_lot_row(lot, lot.id == selected_)) {
                select(lot.id);
            }
            ImGui::PopID();
        }
    }
}

void LotsPanel::draw_details(const Box& box) {
    const Area card("lot", box, colour::card);
    const db::LotStatus& status = details_->status;
    const db::Lot& lot = status.lot;
    Box body = remaining_box();
    Box top = body.cut_top(px(64), px(8));
    draw_counts(top.cut_right(px(500)), status);
    draw_text(top.cut_top(px(34), 0), lot.name, {Face::heading});
    draw_text(top, lot.part + " · " + lot.supplier, {.colour = colour::muted});
    place_at(body);
    notice(standing_text(status), colour_of(status));
    body.min.y = remaining_box().min.y;
    draw_actions(body.cut_bottom(px(control_height)));
    Box tabs = body.cut_top(px(control_height), px(8));
    if (lot.closure) {
        offer_label(tabs);
    }
    place_at(tabs);
    segments(tab_, {tr("Units"), tr("Charts"), tr("Units to draw"), tr("Plan and details")});
    if (tab_ == 0) {
        draw_units(body);
    } else if (tab_ == 1) {
        details_->charts.draw(body);
    } else if (tab_ == 2) {
        draw_picks(body);
    } else {
        draw_plan(body);
    }
}

void LotsPanel::offer_label(Box& row) {
    const db::Lot& lot = details_->status.lot;
    const Text name = tr("Print label");
    const ButtonStyle style{.look = Look::primary, .icon = Icon::barcode};
    if (button_in(row.cut_right(button_width(name, style)), name, style)) {
        open_report(context_, {shown(tr_in("file name", "Label {} {}", lot.name, db::short_id(lot.id))),
                               [id = lot.id](db::Database& database, const reports::Destination& to) {
                                   reports::write_lot_label(database, id, to);
                               }});
    }
}

void LotsPanel::draw_actions(Box row) {
    const db::Lot& lot = details_->status.lot;
    const auto offer = [&row](const Name& name, const ButtonStyle& style) {
        return button_in(row.cut_right(button_width(name, style), px(8)), name, style);
    };
    const bool decided = details_->status.can_be_decided();
    if (!lot.rivals.empty()) {
        if (offer(tr("Settle…"), {.look = Look::primary, .icon = Icon::lock})) {
            change(settlement_form(lot));
        }
    } else if (!lot.closure && !lot.remote) {
        if (offer(tr("Test this lot"), {.look = decided ? Look::plain : Look::primary, .icon = Icon::play})) {
            test_lot_(lot);
        }
        if (offer(tr("Close lot…"), {.look = decided ? Look::primary : Look::plain})) {
            ask_to_close_lot(context_, details_->status, [this](const db::Lot&) { enter(); });
        }
    } else if (lot.may_be_resubmitted() && offer(tr("It has come back…"), {})) {
        ask_to_open_lot(context_, test_lot_, &lot);
    }
    if (lot.may_be_resubmitted() && lot.closure->disposition == db::Disposition::sort &&
        offer(tr("Record the sort…"), {.look = lot.closure->sorted ? Look::plain : Look::primary})) {
        change(sort_form(lot));
    }
    report_buttons(context_, row,
                   {shown(tr_in("file name", "Lot {} {}", lot.name, db::short_id(lot.id))),
                    [id = lot.id](db::Database& database, const reports::Destination& to) {
                        reports::write_lot_report(database, id, to);
                    }});
}

void LotsPanel::change(ChangeForm form) {
    ask_for_change(context_, std::move(form),
                   [this, id = selected_, closed = details_->status.lot.closure.has_value()] {
                       enter();
                       if (closed) {
                           hand_to_erp(context_, id);
                       }
                   });
}

void LotsPanel::draw_units(const Box& box) {
    const std::vector<db::Unit>& units = details_->status.units;
    const bool remote = details_->status.lot.remote;
    const auto clicked = fitted_list(
        "units", box, {{tr("No."), 40, Align::right}, {tr("Serial"), 110}, {tr("Verdict"), 130}, {tr("Reason"), 200}},
        units.size(),
        [&units](std::size_t row) -> std::vector<Cell> {
            const db::Unit& unit = units[row];
            return {{unit.position > 0 ? std::to_string(unit.position) : "", colour::muted},
                    {unit.serial},
                    cell_of(unit.outcome),
                    remark_on(unit)};
        },
        {.empty = remote ? tr("Tested at station {}", details_->status.lot.station) : tr("No unit has been tested"),
         .empty_advice =
             remote ? tr("This station has the lot's decision only. Its units are listed at that station.") : Text(),
         .searchable = units.size() > most_units_unsearched});
    if (clicked) {
        show_result(context_, units[*clicked].standing().id, [this] { enter(); });
    }
}

void LotsPanel::draw_picks(const Box& box) const {
    const std::vector<Pick>& picks = details_->picks;
    const std::vector<db::Unit>& units = details_->status.units;
    list("picks", box, {{tr("No."), 6, Align::right}, {tr("Take from the delivery"), 50}, {tr("Tested as"), 44}},
         picks.size(),
         [&](std::size_t row) -> std::vector<Cell> {
             const bool tested = row < units.size() && units[row].position > 0;
             return {{std::to_string(row + 1), colour::muted},
                     {specs::capitalised(describe(picks[row]))},
                     {tested ? units[row].serial : "", colour::muted}};
         },
         {.empty = tr("Every unit is tested"), .clickable = false});
}

void LotsPanel::draw_facts(const Box& box) {
    const Area facts("facts", box, colour::page);
    const db::LotStatus& status = details_->status;
    const db::Lot& lot = status.lot;
    const bool may_dispose = !other_dispositions(lot).empty();
    if ((lot.closure || !lot.remote) && button(tr("Correct…"), {})) {
        change(correction_form(status));
    }
    if (may_dispose) {
        ImGui::SameLine();
        if (button(tr("Change disposition…"), {.icon = Icon::lock})) {
            change(disposition_form(lot));
        }
    }
    const auto optional_fact = [](const Text& name, const Text& value) {
        if (!value.empty()) {
            fact(name, value);
        }
    };
    fact(tr("Supplier"), lot.supplier);
    fact(tr("Quantity"), reports::grouped(lot.quantity));
    optional_fact(tr("Order number"), lot.order_number);
    optional_fact(tr("Date code"), lot.date_code);
    fact(tr("Spec revision"), status.spec.revision.label());
    fact(tr("Opened"), tr("{} by {}", db::local_minute_text(lot.time), lot.opened_by));
    optional_fact(tr("Station"), lot.remote ? Text(lot.station) : Text());
    if (may_dispose) {
        fact(tr("Closed"),
             tr("{} by {}", db::local_minute_text(lot.closure->time), db::label_of_who(lot.closure->who)));
        fact(tr("Disposition"), specs::capitalised(db::label_of(lot.closure->disposition)));
        optional_fact(tr("Reason"), lot.closure->reason);
    }
    for (const db::LotChange& made : lot.changes) {
        hint(reports::change_text(made));
    }
    for (const Text& caution : db::cautions_of(status)) {
        text(caution, Face::small, colour::doubt);
    }
}

void LotsPanel::draw_plan(Box box) {
    const db::Lot& lot = details_->status.lot;
    draw_facts(box.cut_left((box.width() - px(gap)) / 2));
    const Area plan("plan", box, colour::page);
    describe_plan(lot);
    draw_switching();
}

void LotsPanel::draw_switching() {
    using Kind = specs::SwitchingEvent::Kind;
    const db::History& history = details_->history;
    space(14);
    rule();
    text(tr("This supplier's next lot"), Face::strong);
    hint(tr("Major: {}", specs::sentences({history.major.reason, history.major.outlook})));
    hint(tr("Minor: {}", specs::sentences({history.minor.reason, history.minor.outlook})));
    if (history.major.discontinued || history.minor.discontinued) {
        offer_switch(tr("Resume sampling"), Kind::corrective_action,
                     tr("What has the supplier done to put things right?"));
    }
    if (history.major.may_reduce || history.minor.may_reduce) {
        offer_switch(tr("Approve reduced inspection"), Kind::approve_reduced, tr("Why may fewer units be tested?"));
    }
    if (history.major.strictness == specs::Strictness::reduced ||
        history.minor.strictness == specs::Strictness::reduced) {
        offer_switch(tr("End reduced inspection"), Kind::restore_normal, tr("Why is normal inspection needed again?"));
    }
}

void LotsPanel::offer_switch(const Text& action, specs::SwitchingEvent::Kind act, const Text& question) {
    if (!button(action + verbatim("…"), {.icon = Icon::lock, .width = fill_width})) {
        return;
    }
    const db::Source source = source_of(details_->status.lot);
    context_.dialogs.ask(action, question, tr("Reason"), tr("Continue"), [this, act, source](const Text& reason) {
        as_engineer(context_, tr("Switching inspection"), [=, this](const Engineer& engineer) {
            context_.records.run(
                [=](db::Database& database) {
                    switch_inspection(database, engineer, source, act, std::nullopt, reason.english());
                },
                [this] { enter(); });
        });
    });
}

}  // namespace station::gui
