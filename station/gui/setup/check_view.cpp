#include "station/gui/setup/check_view.hpp"

#include "station/gui/widgets/text.hpp"

namespace station::gui {

Cell look_of(const Check& check) {
    const Text name = specs::capitalised(check.name);
    switch (check.health) {
        case Health::ok:
            return {name, colour::good, Icon::pass};
        case Health::warning:
            return {name, colour::doubt, Icon::error};
        case Health::problem:
            return {name, colour::bad, Icon::fail};
        case Health::skipped:
            break;
    }
    return {name, colour::faint, Icon::minus};
}

void draw_check(const Check& check) {
    const Cell look = look_of(check);
    const float name_width = px(170);
    const float width = remaining_box().width() - name_width - px(gap);
    const Text found = specs::capitalised(check.found);
    const float found_height = text_size(found, Face::body, width).y;
    const float remedy_height = check.remedy.empty() ? 0 : text_size(check.remedy, Face::strong, width).y + px(4);
    Box row = reserve_box(found_height + remedy_height);
    Box name = row.cut_left(name_width).cut_top(px(20));
    draw_icon(look.icon, name.cut_left(px(20), px(10)).centre(), px(20), look.colour);
    draw_text(name, look.text, {Face::strong});
    draw_wrapped(row.cut_top(found_height, px(4)), found, {.colour = colour::muted});
    draw_wrapped(row, check.remedy, {Face::strong, look.colour});
    rule();
}

}  // namespace station::gui
