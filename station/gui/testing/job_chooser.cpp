#include "station/gui/testing/job_chooser.hpp"

#include <algorithm>

#include "station/gui/lots/lot_figures.hpp"
#include "station/gui/lots/open_lot_dialog.hpp"
#include "station/gui/testing/test_dialogs.hpp"
#include "station/gui/widgets/list.hpp"

namespace station::gui {
namespace {

constexpr int most_open_lots = 50;               // the newest; the Lots page has them all
constexpr std::size_t most_lots_unsearched = 5;  // so few are all in view

}  // namespace

void JobChooser::load() {
    forget_searches();
    context_.records.run(
        [simulated = context_.simulated](db::Database& database) {
            std::vector<db::LotStatus> lots;
            for (const db::Lot& lot : db::find_lots(database, {.open = true, .simulated = simulated}, db::no_limit)) {
                if (!lot.remote && std::ssize(lots) < most_open_lots) {
                    lots.push_back(db::lot_status(database, lot));
                }
            }
            return lots;
        },
        [this](std::vector<db::LotStatus> lots) {
            open_lots_ = std::move(lots);
            current_ = 0;
        });
}

void JobChooser::draw(Box box) {
    const Area card("job", box_around(box.centre(), {std::min(box.width(), px(1040)), std::min(box.height(), px(540))}),
                    colour::card);
    Box body = remaining_box().inset(px(12), px(12));
    draw_text(body.cut_top(px(40), px(8)), tr("What are you testing?"), {Face::figure});
    Box row = body.cut_bottom(px(56), px(padding));

    if (pressed(Key::up) && current_ > 0) {
        --current_;
    }
    if (pressed(Key::down) && current_ + 1 < open_lots_.size()) {
        ++current_;
    }
    fill(body, colour::page);
    std::optional<std::size_t> chosen =
        list("open lots", body.inset(px(6), px(6)),
             {{tr_in("column", "Open lot"), 20},
              {tr("Part"), 23},
              {tr("Supplier"), 28},
              {tr("Opened"), 14},
              {tr("Units done"), 13, Align::right}},
             open_lots_.size(),
             [this](std::size_t i) -> std::vector<Cell> {
                 const db::Lot& lot = open_lots_[i].lot;
                 return {{lot.name},
                         {lot.part},
                         {lot.supplier},
                         {db::local_date_text(lot.time), colour::muted},
                         {tr_in("count", "{} of {}", units_done(open_lots_[i]), lot.plan.units_to_draw())}};
             },
             {.selected = current_,
              .empty = tr("No lot is open"),
              .empty_advice =
                  tr("Open a lot for each delivery. The station then says how many units to test, and decides it."),
              .row_height = 48,
              .searchable = open_lots_.size() > most_lots_unsearched});

    const bool resumable = !open_lots_.empty();
    if (resumable &&
        button_in(row.cut_right(px(280)), tr("Resume this lot"), {.look = Look::primary, .key = Key::enter})) {
        chosen = current_;
    }
    if (button_in(row.cut_right(px(280)), tr("Open a new lot"),
                  {.look = resumable ? Look::plain : Look::primary, .icon = Icon::plus})) {
        ask_to_open_lot(context_, [this](const db::Lot& lot) { session_.take_lot(lot.id); });
    }
    if (button_in(row.cut_left(px(240)), tr("Test without a lot"))) {
        ask_for_task(context_, [this](const Task& task) { session_.take_task(task); });
    }
    if (chosen) {
        session_.take_lot(open_lots_[*chosen].lot.id);
    }
}

}  // namespace station::gui
