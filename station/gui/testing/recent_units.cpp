#include "station/gui/testing/recent_units.hpp"

#include <algorithm>
#include <utility>

#include "db/records/results.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/results/result_dialog.hpp"

namespace station::gui {
namespace {

constexpr int most_recent_results = 30;
constexpr std::size_t most_chips = 5;
constexpr std::chrono::hours longest_shift(12);  // how far back to look outside a lot

std::vector<db::Unit> last_units(db::Database& database, const db::ResultFilter& filter) {
    std::vector<db::ResultSummary> newest;
    for (db::ResultSummary& result : db::find_results(database, filter, most_recent_results)) {
        if (result.lot == filter.lot && !result.is_void() &&
            std::ranges::count(newest, result.serial, &db::ResultSummary::serial) == 0) {
            newest.push_back(std::move(result));
        }
    }
    return db::units_of(database, newest);
}

Text pace_text(const Pace& pace, const Job& job) {
    const int left = job.lot && !job.lot->can_be_decided() ? job.lot->units_to_test : 0;
    const auto minutes = pace.time_for(left).count();
    return left == 0 ? tr("{} s a unit", pace.each.count())
           : minutes < 100
               ? tr("{} s a unit · about {} min to go", pace.each.count(), minutes)
               : tr("{} s a unit · about {:.1f} h to go", pace.each.count(), static_cast<double>(minutes) / 60);
}

/// Serials mostly differ at the end, so a long one loses its start.
std::string end_of_serial(std::string serial, float width) {
    std::string ellipsis;
    while (!serial.empty() && text_size(ellipsis + serial, Face::small).x > width) {
        ellipsis = "…";
        serial.erase(0, specs::characters_of(serial).front().size());
    }
    return ellipsis + serial;
}

}  // namespace

void RecentUnits::clear() {
    ++loads_;
    units_.clear();
    pace_.reset();
}

void RecentUnits::load(const Job& job) {
    db::ResultFilter filter{.lot = job.lot_id()};
    if (!job.lot) {
        filter = {.part = job.spec.part.number,
                  .from = db::now() - longest_shift,
                  .purpose = job.task.purpose,
                  .simulated = context_.simulated};
    }
    context_.records.run([filter](db::Database& database) { return last_units(database, filter); },
                         [this, load = ++loads_](std::vector<db::Unit> units) {
                             if (load != loads_) {
                                 return;
                             }
                             units_ = std::move(units);
                             std::vector<db::Time> times;
                             for (const db::Unit& unit : units_) {
                                 if (unit.outcome.is_tested()) {
                                     times.push_back(unit.results.front().time);
                                 }
                             }
                             pace_ = pace_of(std::move(times));
                         });
}

void RecentUnits::draw(Box box, const Job& job, bool may_open, const std::function<void()>& changed) {
    if (pace_) {
        const Text words = pace_text(*pace_, job);
        draw_text(box.cut_right(text_size(words, Face::small).x + px(4)), words, {Face::small, colour::muted});
    }
    for (std::size_t i = 0; i < std::min(units_.size(), most_chips); ++i) {
        const db::Unit& unit = units_[i];
        const Cell look = cell_of(unit.outcome);
        const std::string serial = end_of_serial(unit.serial, px(120));
        const float width = std::max(px(72), text_size(serial, Face::small).x + px(46));
        if (width > box.width()) {
            break;
        }
        Box chip = box.cut_left(width, px(6));
        const Touch touched = touch(chip, "recent/" + unit.serial, look.text.english(), may_open);
        fill(chip, touched.hovered && may_open ? colour::raised : colour::card, px(6));
        chip = chip.inset(px(9), 0);
        draw_icon(look.icon, chip.cut_left(px(18), px(7)).centre(), px(18), look.colour);
        draw_text(chip, serial, {Face::small});
        if (touched.clicked && may_open) {
            show_result(context_, unit.standing().id, changed);
        }
    }
}

}  // namespace station::gui
