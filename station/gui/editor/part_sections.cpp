#include <fmt/core.h>

#include "specs/checking/keys.hpp"
#include "specs/format/fields.hpp"
#include "specs/judging/resolution.hpp"
#include "specs/serial_pattern.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/editor/glass_drawing.hpp"
#include "station/gui/editor/sections.hpp"
#include "station/gui/widgets/text.hpp"

namespace station::gui {
namespace {

using specs::Part;

Box left_half(Box& box) {
    return box.cut_left((box.width() - px(gap)) / 2);
}

Text meaning_of(specs::Quantity quantity) {
    switch (scale_of(quantity)) {
        case specs::Scale::share:
            return tr("share of 1");
        case specs::Scale::ratio:
            return tr_in("unit", "ratio");
        case specs::Scale::count:
            return tr_in("unit", "count");
        case specs::Scale::colour_distance:
            return verbatim("u'v'");
        case specs::Scale::plain:
            break;
    }
    return verbatim(unit_of(quantity));
}

constexpr float limit_label_width = 300;
constexpr float limit_cell_width = 96;

void draw_limit(Form& form, specs::Quantity quantity) {
    using specs::Limit;
    const std::array bounds{std::pair(".min", &Limit::min), std::pair(".typical", &Limit::typical),
                            std::pair(".max", &Limit::max)};
    const std::string key = fmt::format("limits.{}", name_of(quantity));
    const Limit* limit = form.part.limit_for(quantity);
    {
        Line line;
        draw_text(line.left(limit_label_width), specs::capitalised(label_of(quantity)),
                  {.colour = limit == nullptr ? colour::muted : colour::text});
        for (const auto& bound : bounds) {
            const bool is_set = limit != nullptr && limit->*bound.second;
            form.cell(line.left(limit_cell_width), key + bound.first,
                      is_set ? specs::format_number(*(limit->*bound.second)) : "", [&](const std::string& typed) {
                          form.draft.type_limit(quantity, bound.second, key + bound.first, typed);
                      });
        }
        line.label(meaning_of(quantity), 90);
        const auto at = [&](Part& part) -> Limit& {
            return *std::ranges::find(part.limits, quantity, &Limit::quantity);
        };
        if (limit != nullptr && form.draft.part().limit_for(quantity) != nullptr) {
            const Box class_box = line.left(limit_cell_width);
            if (limit->judges()) {
                form.class_cell(
                    class_box, key, limit->severity, [&](Part & part) -> auto& { return at(part).severity; });
            }
            const Box required_box = line.left(104);
            if (limit->judges() || limit->required) {
                form.flag_cell(
                    required_box, {tr("required"), key},
                    limit->required, [&](Part & part) -> auto& { return at(part).required; });
            }
            form.flag_cell(
                line.box, assumed_box(key), limit->assumed, [&](Part & part) -> auto& { return at(part).assumed; });
        }
    }
    for (const specs::Problem& problem : form.draft.problems_under(key)) {
        text(problem.message, Face::small, problem.error ? colour::bad : colour::doubt);
    }
}

void draw_reliability_test(Form& form, std::size_t index) {
    const std::string key = specs::key_at("reliability_test", index);
    const specs::ReliabilityTest& test = form.part.reliability_tests[index];
    const auto at = [&](Part & part) -> auto& {
        return part.reliability_tests.at(index);
    };
    bool fits = true;
    {
        Line line;
        const Box remove = line.right(cell_height);
        const Box assumed = line.right(28);
        form.text_cell(
            line.left(250), key + ".name", test.name, [&](Part & part) -> auto& { return at(part).name; });
        fits = text_size(test.condition).x < line.box.width() - px(20);
        form.text_cell(
            line.box, key + ".condition", test.condition, [&](Part & part) -> auto& { return at(part).condition; },
            tr("+80 °C for 72 h"));
        form.flag_cell(
            assumed, unlabelled("assumed " + key),
            test.assumed, [&](Part & part) -> auto& { return at(part).assumed; });
        if (button_in(remove, unlabelled("remove " + key), {.look = Look::quiet, .icon = Icon::cross})) {
            form.draft.change([&](Part& part) { erase_at(part.reliability_tests, index); });
        }
    }
    if (!fits) {
        hint(test.condition);
    }
    hint_translation(form.part, {test.name, test.condition});
    form.messages(key + ".name", tr("Stress"));
    form.messages(key + ".condition", tr("Condition"));
}

void draw_serial_pattern(Form& form) {
    heading(tr("The part's serials"));
    form.field("serial_pattern", tr("Empty takes any serial"), 124);
    hint(
        tr("# is a digit, @ a letter, ? any one character and * any run of them. | separates alternatives, as in "
           "SN####|X@*."));
    Line line;
    line.label(tr("Try a serial"), 124);
    const Box answer = line.right(112);
    std::string& serial = form.editing->trial_serial;
    place_at(line.box);
    text_field(unlabelled("trial serial"), serial,
               {.width = line.box.width(), .height = line.box.height(), .code = true});
    if (!specs::trim(serial).empty() && !form.has_errors_under("serial_pattern")) {
        const bool fits = specs::fits_serial_pattern(form.part, specs::trim(serial));
        draw_text(answer, fits ? tr("It fits") : tr("It is refused"),
                  {Face::strong, fits ? colour::good : colour::bad});
    }
}

}  // namespace

void draw_general(Form& form, Box box, bool is_new) {
    {
        const Area card("identity", left_half(box), colour::card);
        heading(tr("Part"));
        if (is_new) {
            form.field("number", tr("As on the datasheet"), 100);
        } else {
            Line line;
            line.label(tr("Part number"), 100);
            draw_text(line.box, form.part.number, {Face::strong});
        }
        for (const char* key : {"maker", "description", "source"}) {
            form.field(key, {}, 100);
        }
        space(16);
        hint(
            tr("Reports list each value that is ticked as assumed. In a copy that is every value, until you edit it or "
               "take its tick away."));
        space(16);
        draw_serial_pattern(form);
    }
    const Area card("display", box, colour::card);
    heading(tr("Display"));
    form.field("display.mode", tr("FSTN, transflective"));
    form.field("display.polarity");
    form.field("display.backlit");
    form.field("display.viewing_direction", tr("6 o'clock"));
    form.field("display.background", verbatim("#RRGGBB"));
    form.field("display.driven", verbatim("#RRGGBB"));
    hint(tr("A dot that is on is dark on a positive display. The colours serve the drawing and the simulator only."));
}

void draw_geometry(Form& form, Box box) {
    {
        const Area card("geometry", box.cut_left(px(540)), colour::card);
        heading(tr("Geometry"));
        for (const char* key : {"geometry.dots", "geometry.dot", "geometry.pitch", "geometry.view"}) {
            form.field(key, tr("width x height"), 210);
        }
        form.field("geometry.active_offset", tr("right x down"), 210);
        form.field("geometry.bezel_play", tr("either way"), 210);
        space(16);
        caption(tr("Only a character module has cells, usually of 5 x 8"));
        form.field("geometry.cell", tr_in("value", "none"), 210);
        form.field("geometry.cell_pitch", tr_in("value", "none"), 210);
        hint(tr("Write each as width x height. Dots are counted straight across the cells, so a 16 x 2 has 80 x 16."));
        space(16);
        heading(tr("Outline and glass"));
        hint(tr("Operator checks hold flaws against these. The operator is asked for any that is left empty."));
        for (const char* key :
             {"geometry.outline", "geometry.outline_tolerance", "geometry.thickness", "geometry.glass_length",
              "geometry.glass_thickness", "geometry.seal_distance", "geometry.ledge_width", "geometry.pad_width"}) {
            form.field(key, tr("unknown"), 210);
        }
    }
    const Area card("drawing", box, colour::card);
    if (form.has_errors_under("geometry")) {
        draw_placeholder(remaining_box(), tr("No drawing"), tr("It returns when the values on the left fit together."));
    } else {
        if (!form.has_errors_under("table")) {
            hint(tr("The camera needs {}.", describe(specs::camera_need(form.part))));
        }
        draw_glass(remaining_box(), form.part);
    }
}

void draw_limits(Form& form, Box box) {
    const Area card("limits", box, colour::card);
    heading(tr("Limits"));
    hint(
        tr("A quantity with neither a min nor a max is recorded and not judged. Tick \"required\", and no unit passes "
           "without that reading."));
    {
        Line titles(20);
        titles.left(limit_label_width);
        for (const Text& title : {tr("Min"), tr("Typical"), tr("Max")}) {
            titles.label(title, limit_cell_width);
        }
        titles.label(tr_in("of measure", "Unit"), 90);
        titles.label(tr("Class"), limit_cell_width);
    }
    const Area rows("limit rows", remaining_box());
    // The electrical ones first, since every datasheet has them.
    std::vector<specs::Quantity> quantities = specs::all_quantities();
    std::rotate(quantities.begin(), std::ranges::find(quantities, specs::Quantity::logic_current), quantities.end());
    for (const specs::Quantity quantity : quantities) {
        draw_limit(form, quantity);
    }
}

void draw_visibility(Form& form, Box box) {
    const Area card("visibility", box.cut_left(px(680)), colour::card);
    heading(tr("What an inspector can see"));
    hint(tr("Datasheets leave this to the eye. Shares are of 1, so 10 % is 0.1. A lower number is stricter."));
    for (const auto& [key, meaning] : {
             std::pair("visibility.mark", tr("Its contrast, as a share of the light around it.")),
             {"visibility.dim",
              tr("A share of their neighbours' contrast. A weaker line, half or patch is a major fault.")},
             {"visibility.mura_steps",
              tr("Just-noticeable steps; three are plain to anyone. More is mura, a minor fault.")},
             {"visibility.cloudiness", tr("The contrast that its soft clouds may have, as a share of the light.")},
         }) {
        space(12);
        form.field(key, {}, 290);
        hint(meaning);
    }
}

void draw_lots(Form& form, Box box) {
    {
        const Area card("sampling", box.cut_left(px(400)), colour::card);
        heading(tr("Sampling"));
        form.field("sampling.standard", {}, 76);
        for (const char* key :
             {"sampling.major_aql", "sampling.minor_aql", "sampling.level", "sampling.one_sample_size"}) {
            form.field(key, {}, 140);
        }
        if (!form.has_errors_under("sampling")) {
            const auto plans =
                specs::lot_plan(1000, form.part.sampling, specs::Strictness::normal, specs::Strictness::normal);
            const specs::Plan major = plans.of(specs::Severity::major);
            const specs::Plan minor = plans.of(specs::Severity::minor);
            hint(
                tr("A lot of 1000 on normal inspection: {} units with Ac {} for majors, and {} units with Ac {} for "
                   "minors.",
                   major.n, major.ac, minor.n, minor.ac));
        }
        space(16);
        heading(tr("Packing"));
        form.field("packing.units_per_box", tr("unknown"), 140);
        form.field("packing.boxes_per_carton", tr("unknown"), 140);
        hint(tr("With it, the station says which carton and box to draw each unit from."));
    }
    const Area card("reliability", box, colour::card);
    heading(tr("Reliability tests"));
    if (!form.part.reliability_tests.empty()) {
        Line titles(20);
        draw_text(titles.right(90), tr("Assumed"), {Face::small, colour::muted});
        titles.label(tr("Stress"), 250);
        titles.label(tr("Condition"), 120);
    }
    for (std::size_t i = 0; i < form.part.reliability_tests.size(); ++i) {
        draw_reliability_test(form, i);
    }
    form.messages("reliability_test");
    if (button(tr("Add a test"), {.icon = Icon::plus, .height = px(cell_height)})) {
        form.draft.change([](Part& part) {
            part.reliability_tests.push_back({unused_name(part.reliability_tests, tr("New test"))});
        });
    }
    form.field("reliability.current_factor", {}, 280);
}

}  // namespace station::gui
