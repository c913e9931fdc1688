#include "station/gui/lots/lot_figures.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "db/lots/cautions.hpp"
#include "reports/wording.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/widgets/text.hpp"

namespace station::gui {

ImU32 colour_of(specs::LotDecision decision) {
    return decision == specs::LotDecision::accept   ? colour::good
           : decision == specs::LotDecision::reject ? colour::bad
                                                    : colour::accent;
}

ImU32 colour_of(const db::LotStatus& status) {
    return status.is_referred() || !status.lot.rivals.empty() ? colour::doubt : colour_of(status.tally.decision);
}

Text standing_text(const db::LotStatus& status) {
    std::vector<Text> lines{db::describe(status)};
    if (status.is_referred() || !status.lot.rivals.empty() ||
        (status.lot.closure && !status.lot.closure->referral.empty())) {
        lines.push_back(db::cautions_of(status).front());
    }
    lines.push_back(db::units_to_set_aside(status));
    return reports::lines_of(lines);
}

int units_done(const db::LotStatus& status) {
    return std::max(status.tally.major.inspected, status.tally.minor.inspected);
}

void draw_figure(Box box, const Text& title, const Text& value, const Text& remark, ImU32 colour) {
    box = box_around(box.centre(), {box.width(), px(52)});
    draw_text(box.cut_top(px(16), 0), title, {Face::label, colour::muted});
    draw_text(box.cut_left(std::min(box.width(), text_size(value, Face::figure).x), px(10)), value,
              {Face::figure, colour});
    box.cut_top(px(8), 0);
    draw_text(box, remark, {.colour = colour::muted});
}

void draw_counts(Box box, const db::LotStatus& status) {
    const float third = (box.width() - 2 * px(gap)) / 3;
    const int n = status.lot.plan.units_to_draw();
    const Box units = box.cut_left(third);
    draw_figure(units, tr("Units done"), std::to_string(units_done(status)), tr("of {}", n));
    Box bar = box_around({units.centre().x, units.centre().y + px(29)}, {units.width(), px(4)});
    bar.cut_right(px(24), 0);
    fill(bar, colour::raised, px(2));
    if (units_done(status) > 0) {
        const float share = static_cast<float>(units_done(status)) / static_cast<float>(n);
        fill(bar.cut_left(std::max(px(4), bar.width() * share)), colour_of(status), px(2));
    }
    for (const specs::Severity severity : specs::sampled_severities) {
        if (const int critical = status.tally.critical_defectives; critical > 0 && severity == specs::Severity::major) {
            draw_figure(box.cut_left(third), tr("Criticals"), std::to_string(critical), verbatim("Ac 0  Re 1"),
                        colour::bad);
            continue;
        }
        const specs::Plan& plan = status.lot.plan.of(severity);
        const int count = status.tally.of(severity).defectives;
        const ImU32 ink = count >= plan.re ? colour::bad : count > 0 && count >= plan.ac ? colour::doubt : colour::text;
        const Text defectives = severity == specs::Severity::major ? tr("Majors") : tr("Minors");
        const Text title = plan.n < n ? tr("{} in the first {}", defectives, plan.n) : defectives;
        draw_figure(box.cut_left(third), title, std::to_string(count), fmt::format("Ac {}  Re {}", plan.ac, plan.re),
                    ink);
    }
}

void describe_plan(const db::Lot& lot) {
    hint(lot.full_inspection        ? tr("Every unit is tested.")
         : has_levels(lot.standard) ? tr("{}, code letter {}", reports::standard_text(lot), lot.plan.major.letter)
                                    : reports::standard_text(lot));
    if (lot.by_eye) {
        hint(tr("By eye, and judged by the part's tables."));
    }
    for (const specs::Severity severity : specs::sampled_severities) {
        const specs::Plan& plan = lot.plan.of(severity);
        const db::ClassSampling& sampling = lot.sampling(severity);
        space(14);
        text(tr("{} defects, AQL {}", specs::capitalised(specs::label_of(severity)), reports::aql_text(sampling.aql)),
             Face::strong);
        text(tr("In {}: accept up to {}, reject at {}", reports::units_text(plan.n), plan.ac, plan.re));
        hint(reports::plan_reason(lot, severity));
    }
}

}  // namespace station::gui
