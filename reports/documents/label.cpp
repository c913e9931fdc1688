#include "reports/documents/label.hpp"

#include <algorithm>
#include <tuple>

#include "reports/pdf/elements.hpp"
#include "reports/pdf/qr_code.hpp"
#include "reports/wording.hpp"
#include "specs/support/error.hpp"

namespace reports {
namespace {

using namespace pdf;

constexpr double label_width = 100 * points_per_mm;
constexpr double label_height = 60 * points_per_mm;

// Label printers feed to within about 2 mm.
constexpr Box printed{7, 6, label_width - 14, label_height - 12};
constexpr Box decision_band{printed.x, printed.y, printed.width, 36};
constexpr double code_size = 80;
constexpr Box code_box{printed.right() - code_size + 3, decision_band.bottom() + 1, code_size, code_size};
constexpr Box facts_box{printed.x, decision_band.bottom() + 3, code_box.x - printed.x, 92};
constexpr Box flag_box{code_box.x + 3, code_box.bottom(), code_size - 6, 12};
constexpr Box foot_box{printed.x, facts_box.bottom() + 2, printed.width, printed.bottom() - facts_box.bottom() - 2};

constexpr double smallest_type = 5;  ///< still legible at 203 dpi
constexpr Style foot_style{7.5, black, true};

/// Only a lot that goes into stock as it is has a white band. Any other stands out in black from across a store.
void draw_decision(Canvas& canvas, const db::LotStatus& status) {
    constexpr double padding = 6;
    constexpr double decision_width = 128;
    const db::Disposition disposition = status.lot.closure->disposition;
    const bool accepted = disposition == db::Disposition::accept;
    const Box& band = decision_band;
    canvas.fill(band, accepted ? paper : black);
    canvas.outline(band, {black, 1.5});
    const Style large = Style{21, accepted ? black : paper, true}.in_capitals();
    const double divide = band.x + decision_width;
    canvas.line({{divide, band.y + 4}, {divide, band.bottom() - 4}}, {large.colour, 0.8});
    canvas.text_in(decision_text(status.lot, status.tally.decision), large.stacking(),
                   {band.x + padding, band.y, decision_width - 2 * padding, band.height}, smallest_type);
    canvas.text_in(specs::capitalised(label_of(disposition)), Style{14, large.colour, true}.stacking(),
                   {divide + padding, band.y, band.right() - divide - 2 * padding, band.height}, smallest_type);
}

void draw_facts(Canvas& canvas, const db::Lot& lot) {
    constexpr double name_height = 7;
    constexpr double gap = 4;
    const db::Closure& closure = *lot.closure;
    const std::vector<std::pair<Fact, Fact>> rows{
        {{tr("Part"), lot.part}, {tr("Quantity"), grouped(lot.quantity)}},
        {{tr("Lot"), lot.name}, {tr("Date code"), lot.date_code}},
        {{tr("Supplier"), lot.supplier}, {tr("Order number"), lot.order_number}},
        {{tr("Inspector"), closure.who}, {tr("Date"), db::local_date_text(closure.time)}}};
    const double pitch = facts_box.height / static_cast<double>(rows.size());
    double y = facts_box.y;
    for (const auto& [left, right] : rows) {
        double x = facts_box.x;
        for (const auto& [fact, share] : {std::pair{left, 0.62}, {right, 0.38}}) {
            const double width = share * facts_box.width - gap;
            canvas.text_in(fact.name, Style{5.5, black}.lines(1), {x, y, width, name_height + 1}, smallest_type - 1);
            canvas.text_in(fact.value.empty() ? verbatim("–") : fact.value, Style{10, black, true},
                           {x, y + name_height, width, pitch - name_height - 1}, smallest_type);
            x += width + gap;
        }
        y += pitch;
    }
}

/// The count is always whole, and is followed by as many serials as there is room for.
Text kept_out_text(Canvas& canvas, const db::LotStatus& status) {
    std::vector<std::string> serials;
    for (const db::Unit& unit : status.units) {
        const db::UnitState state = unit.outcome.state;
        if (state == db::UnitState::failed || state == db::UnitState::untested || state == db::UnitState::in_review) {
            serials.push_back(unit.serial);
        }
    }
    if (std::ssize(status.units) < status.units_tested) {
        return tr("Units to keep out of stock: see the report of the station {}.", status.lot.station);
    }
    if (serials.empty()) {
        return tr("Units to keep out of stock: none");
    }
    constexpr std::size_t most_tried = 40;
    const Text heading = tr_n("Keep {} unit out of stock", "Keep {} units out of stock", Grouped(serials.size()));
    const Text heading_of_some = tr("{} (the report lists them all)", heading);
    for (std::size_t named = std::min(serials.size(), most_tried); named > 0; --named) {
        const bool all = named == serials.size();
        const std::string list = joined({serials.begin(), serials.begin() + static_cast<std::ptrdiff_t>(named)}, ", ");
        Text words = lines_of({all ? heading : heading_of_some, all ? list : list + ", …"});
        if (canvas.fits(words, foot_style.sized(smallest_type + 1), foot_box)) {
            return words;
        }
    }
    return heading_of_some;
}

Text foot_text(Canvas& canvas, const db::LotStatus& status) {
    const db::Closure& closure = *status.lot.closure;
    if (closure.disposition == db::Disposition::accept || closure.disposition == db::Disposition::concession) {
        return kept_out_text(canvas, status);
    }
    if (closure.disposition == db::Disposition::sort && closure.sorted) {
        return tr("After the sort: {} accepted, {} returned", grouped(closure.sorted->accepted),
                  grouped(closure.sorted->returned));
    }
    return closure.disposition == db::Disposition::sort ? tr("Keep the whole lot out of stock until it is sorted")
                                                        : tr("Keep the whole lot out of stock");
}

/// ISO 15434, format 06. A field is never cut short, since it would then name another part or order.
std::string code_message(const db::Lot& lot, std::vector<Text>& left_out) {
    constexpr std::size_t longest_field = 64;  // bytes; with more, the cells would get too small to scan
    std::string message =
        "[)>\x1E"
        "06";
    for (const auto& [identifier, name, value] : {std::tuple{"P", tr("Part"), lot.part},
                                                  {"Q", tr("Quantity"), std::to_string(lot.quantity)},
                                                  {"K", tr("Order number"), lot.order_number},
                                                  {"1T", tr("Lot"), lot.name},
                                                  {"10D", tr("Date code"), lot.date_code}}) {
        if (value.size() > longest_field) {
            left_out.push_back(name);
        } else if (!value.empty()) {
            message.append("\x1D").append(identifier).append(value);
        }
    }
    return message + "\x1E\x04";
}

}  // namespace

LotLabel lot_label(const db::LotStatus& status, Languages languages) {
    const db::Lot& lot = status.lot;
    if (!lot.closure) {
        throw specs::Error(tr("Lot {} is still open. Close it before you print its label.", lot.name));
    }
    if (!lot.rivals.empty()) {
        throw specs::Error(
            tr("Lot {} was finished in more than one way. It gets a label once an engineer has settled which holds.",
               lot.name));
    }
    LotLabel made;
    Canvas canvas(tr("Label of lot {}", lot.name), languages, label_width, label_height);
    draw_decision(canvas, status);
    draw_facts(canvas, lot);
    draw_qr_code(canvas, code_message(lot, made.not_in_code), code_box);
    if (lot.simulated) {
        canvas.fill(flag_box, black);
        canvas.text_in(tr("SIMULATED"), Style{8, paper, true, Align::centre}.lines(1), flag_box, smallest_type);
    }
    canvas.line({{foot_box.x, foot_box.y - 1}, {foot_box.right(), foot_box.y - 1}}, {black, 0.8});
    canvas.text_in(foot_text(canvas, status), foot_style, foot_box, smallest_type);
    canvas.end_page();
    made.missing_characters = canvas.missing_characters();
    made.pdf = canvas.finish();
    return made;
}

}  // namespace reports
