#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "db/lots/history.hpp"
#include "station/gui/context.hpp"
#include "station/gui/dialogs/change_dialog.hpp"
#include "station/gui/results/quality_charts.hpp"
#include "station/lots/draw.hpp"

namespace station::gui {

/// The Lots page: a list of lots, and the chosen one with its units, charts, plan and reports.
class LotsPanel final : public Panel {
public:
    /// `test_lot` turns to the Test page with that lot.
    LotsPanel(Context& context, std::function<void(const db::Lot&)> test_lot);

    void enter() override;
    void draw(Box box) override;

    void select(const std::string& lot_id);

private:
    struct Details {
        db::LotStatus status;
        QualityCharts charts;
        std::vector<Pick> picks;
        db::History history;
    };

    void draw_list(const Box& box);
    void draw_details(const Box& box);
    void offer_label(Box& row);
    void draw_actions(Box row);
    void draw_units(const Box& box);
    void draw_picks(const Box& box) const;
    void draw_facts(const Box& box);
    void draw_plan(Box box);
    void change(ChangeForm form);
    void draw_switching();
    void offer_switch(const Text& action, specs::SwitchingEvent::Kind act, const Text& question);

    Context& context_;
    std::function<void(const db::Lot&)> test_lot_;
    std::vector<db::Lot> lots_;
    std::size_t which_ = 0;
    std::string search_;
    std::string selected_;
    std::optional<Details> details_;
    std::size_t tab_ = 0;
};

}  // namespace station::gui
