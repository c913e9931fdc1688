#include "station/gui/results/looks.hpp"

#include "reports/wording.hpp"
#include "specs/support/strings.hpp"

namespace station::gui {

Cell cell_of(specs::Verdict verdict, std::optional<specs::Severity> severity) {
    const Text words = reports::verdict_text(verdict, severity);
    switch (verdict) {
        case specs::Verdict::pass:
            return {words, colour::good, Icon::pass};
        case specs::Verdict::fail:
            return {words, colour::bad, Icon::fail};
        case specs::Verdict::review:
            return {words, colour::doubt, Icon::review};
        case specs::Verdict::error:
            break;
    }
    return {words, colour::muted, Icon::error};
}

Cell cell_of(const db::ResultSummary& result) {
    if (result.is_void()) {
        return {tr_in("result", "Void"), colour::muted, Icon::minus};
    }
    return result.aborted ? Cell{tr("Stopped"), colour::muted, Icon::stop} : cell_of(result.verdict, result.severity);
}

Cell cell_of(const db::Outcome& outcome) {
    switch (outcome.state) {
        case db::UnitState::passed:
            return cell_of(specs::Verdict::pass, {});
        case db::UnitState::failed:
            return cell_of(specs::Verdict::fail, outcome.severity);
        case db::UnitState::in_review:
            return cell_of(specs::Verdict::review, {});
        case db::UnitState::checks_open:
            return {tr("Checks open"), colour::accent, Icon::ring};
        case db::UnitState::voided:
            return {tr_in("result", "Void"), colour::muted, Icon::minus};
        case db::UnitState::untested:
            break;
    }
    return {tr("Not judged"), colour::muted, Icon::error};
}

Cell cell_of(const db::Lot& lot) {
    if (!lot.closure) {
        return {tr_in("lot state", "Open"), colour::accent, Icon::ring};
    }
    if (!lot.rivals.empty()) {
        return {tr("Conflict"), colour::doubt, Icon::review};
    }
    switch (lot.closure->disposition) {
        case db::Disposition::accept:
            return {tr("Accepted"), colour::good, Icon::pass};
        case db::Disposition::return_to_supplier:
            return {tr("Returned"), colour::bad, Icon::fail};
        case db::Disposition::sort:
            return {tr("Sorted"), colour::doubt, Icon::error};
        case db::Disposition::concession:
            return {tr("Concession"), colour::doubt, Icon::error};
        case db::Disposition::cancel:
            break;
    }
    return {tr("Cancelled"), colour::muted, Icon::minus};
}

ImU32 colour_of(specs::Standing standing) {
    switch (standing) {
        case specs::Standing::rejected:
            return colour::bad;
        case specs::Standing::doubtful:
            return colour::doubt;
        case specs::Standing::counted:
            return colour::accent;
        case specs::Standing::disregarded:
            break;
    }
    return colour::muted;
}

Text first_of(const std::vector<specs::Reason>& reasons) {
    if (reasons.empty()) {
        return {};
    }
    const Text first = specs::capitalised(reasons.front().text);
    return reasons.size() == 1 ? first : tr("{} (and {} more)", first, reasons.size() - 1);
}

void status_line(const Cell& cell, Face face) {
    const float height = font(face)->FontSize;
    Box line = reserve_box(height);
    draw_icon(cell.icon, line.cut_left(height, px(8)).centre(), height * 0.9F, cell.colour);
    draw_text(line, cell.text, {face, cell.colour});
}

}  // namespace station::gui
