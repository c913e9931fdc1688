#include "specs/format/fields.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "specs/families.hpp"
#include "specs/format/values.hpp"
#include "specs/support/choice.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

using Form = Field::Form;
using Typed = std::string_view;

int parse_int(Typed typed) {
    return static_cast<int>(parse_whole_number(typed, 0, 10'000'000));
}

std::string pair_text(auto first, auto second) {
    return fmt::format("{} x {}", first, second);
}

std::string bytes_text(const std::vector<int>& bytes) {
    std::vector<std::string> words;
    for (const int byte : bytes) {
        words.push_back(fmt::format("0x{:02X}", byte));
    }
    return join_words(words, "");
}

// Each of these takes `at`, which leads from a part, const or not, to the value.

Field text_field(std::string key, std::string label, auto at, bool required = false) {
    return {std::move(key),
            std::move(label),
            "",
            Form::text,
            [=](const Part& part) { return at(part); },
            [=](Part& part, Typed typed) { at(part) = trim(typed); },
            {},
            required};
}

Field number_field(std::string key, std::string label, const std::string& unit, auto at, bool required = true) {
    return {std::move(key),
            std::move(label),
            unit,
            Form::number,
            [=](const Part& part) { return fmt::format("{}", at(part)); },
            [=](Part& part, Typed typed) { at(part) = parse_number(typed, unit); },
            {},
            required};
}

Field flag_field(std::string key, std::string label, auto at) {
    return {std::move(key),
            std::move(label),
            "",
            Form::flag,
            [=](const Part& part) { return at(part) ? "yes" : "no"; },
            [=](Part& part, Typed typed) { at(part) = parse_flag(typed); },
            {"yes", "no"}};
}

Field defaulted_field(std::string key, std::string label, const std::string& unit, auto at) {
    Field field = number_field(std::move(key), std::move(label), unit, at, false);
    field.assumed_if_absent = true;
    return field;
}

Field unwritten_while(std::string value, Field field) {
    field.required = false;
    field.unwritten = std::move(value);
    return field;
}

Field size_field(std::string key, std::string label, SizeMm Geometry::*size) {
    return {std::move(key),
            std::move(label),
            "mm",
            Form::pair,
            [=](const Part& part) { return pair_text((part.geometry.*size).width, (part.geometry.*size).height); },
            [=](Part& part, Typed typed) { part.geometry.*size = parse_size(typed); }};
}

template <typename Value>
Field choice_field(std::string key, std::string label, const std::vector<Value>& values, Value (*parse)(Typed),
                   auto at) {
    return {std::move(key),
            std::move(label),
            "",
            Form::text,
            [=](const Part& part) { return std::string(name_of(at(part))); },
            [=](Part& part, Typed typed) { at(part) = parse(typed); },
            names_of(values)};
}

Field colour_field(std::string key, std::string label, Colour Display::*member) {
    const auto get = [=](const Part& part) {
        const Colour colour = part.display.*member;
        return fmt::format("#{:02X}{:02X}{:02X}", colour.red, colour.green, colour.blue);
    };
    return {std::move(key),
            std::move(label),
            "",
            Form::text,
            get,
            [=](Part& part, Typed typed) { part.display.*member = parse_colour(typed); },
            {},
            false};
}

Field time_field(const std::string& name, std::string label, int BusTiming::*time) {
    return {"timing." + name,
            std::move(label),
            "ns",
            Form::number,
            [=](const Part& part) { return std::to_string(part.timing.*time); },
            [=](Part& part, Typed typed) { part.timing.*time = parse_int(format_number(parse_number(typed, "ns"))); }};
}

Field aql_field(const std::string& name, std::string label, double Sampling::*aql) {
    Field field{"sampling." + name,
                std::move(label),
                "%",
                Form::number,
                [=](const Part& part) { return format_number(part.sampling.*aql); },
                [=](Part& part, Typed typed) { part.sampling.*aql = parse_aql(typed); }};
    for (const double choice : all_aqls()) {
        if (choice <= max_percent_defective_aql) {
            field.choices.push_back(format_number(choice));
        }
    }
    return field;
}

/// A value of a group that a part may lack: typing one makes the group, and clearing one removes it.
Field optional_field(Field field, auto group_of) {
    field.required = false;
    field.get = [=, get = field.get](const Part& part) { return group_of(part) ? get(part) : ""; };
    field.set = [=, set = field.set](Part& part, Typed typed) {
        Part changed = part;
        auto& group = group_of(changed);
        if (trim(typed).empty()) {
            group.reset();
        } else {
            if (!group) {
                group.emplace();
            }
            set(changed, typed);
        }
        part = std::move(changed);
    };
    return field;
}

Field packing_field(const std::string& name, std::string label, int Packing::*count) {
    return optional_field(
        {"packing." + name, std::move(label), "", Form::number,
         [=](const Part& part) { return std::to_string(*part.packing.*count); },
         [=](Part& part, Typed typed) { *part.packing.*count = parse_int(typed); }},
        [](auto& part) -> auto& { return part.packing; });
}

Field counts_field(std::string key, std::string label, auto at) {
    return {std::move(key),
            std::move(label),
            "dots",
            Form::pair,
            [=](const Part& part) { return pair_text(at(part).columns, at(part).rows); },
            [=](Part& part, Typed typed) {
                const auto [columns, rows] = split_pair(typed);
                std::tie(at(part).columns, at(part).rows) = std::pair(parse_int(columns), parse_int(rows));
            }};
}

Field bytes_field(std::string key, std::string label, auto at) {
    return unwritten_while("", {std::move(key), std::move(label), "", Form::addresses,
                                [=](const Part& part) { return bytes_text(at(part)); },
                                [=](Part& part, Typed typed) { at(part) = parse_addresses(typed); }});
}

/// A whole number that only some controllers have.
Field setting_field(const std::string& name, std::string label, auto at) {
    const Part plain;
    return unwritten_while(std::to_string(at(plain)), {"controller." + name, std::move(label), "", Form::number,
                                                       [=](const Part& part) { return std::to_string(at(part)); },
                                                       [=](Part& part, Typed typed) { at(part) = parse_int(typed); }});
}

Field body_field(const std::string& name, std::string label, std::optional<double> Body::*size) {
    return unwritten_while(
        "", {"geometry." + name, std::move(label), "mm", Form::number,
             [=](const Part& part) { return part.body.*size ? fmt::format("{}", *(part.body.*size)) : ""; },
             [=](Part& part, Typed typed) { part.body.*size = parse_optional_number(typed, "mm"); }});
}

#define AT(member) ([](auto& part) -> auto& { return part.member; })

std::vector<Field> glass_fields() {
    return {
        text_field("number", "Part number", AT(number), true),
        text_field("maker", "Maker", AT(maker)),
        text_field("description", "Description", AT(description)),
        text_field("source", "Datasheet", AT(source)),
        text_field("display.mode", "Display mode", AT(display.mode)),
        choice_field("display.polarity", "Polarity", std::vector{Polarity::positive, Polarity::negative},
                     parse_polarity, AT(display.polarity)),
        flag_field("display.backlit", "Backlight", AT(display.backlit)),
        text_field("display.viewing_direction", "Viewing direction", AT(display.viewing_direction)),
        colour_field("display.background", "Background colour", &Display::background),
        colour_field("display.driven", "Colour of a dot that is on", &Display::driven),
        counts_field("geometry.dots", "Matrix", AT(geometry)),
        size_field("geometry.dot", "Dot size", &Geometry::dot),
        size_field("geometry.pitch", "Dot pitch", &Geometry::pitch),
        size_field("geometry.view", "Viewing area", &Geometry::view),
        {"geometry.active_offset",
         "Active area off centre",
         "mm",
         Form::pair,
         [](const Part& part) { return pair_text(part.geometry.active_offset.x, part.geometry.active_offset.y); },
         [](Part& part, Typed typed) {
             const SizeMm offset = trim(typed).empty() ? SizeMm() : parse_size(typed);
             part.geometry.active_offset = {offset.width, offset.height};
         },
         {},
         false},
        defaulted_field("geometry.bezel_play", "Play of the bezel", "mm", AT(geometry.bezel_play_mm)),
        optional_field(counts_field("geometry.cell", "Character cell", AT(geometry.cells.value())), AT(geometry.cells)),
        optional_field({"geometry.cell_pitch", "Character pitch", "mm", Form::pair,
                        [](const Part& part) {
                            return pair_text(part.geometry.cells->pitch.width, part.geometry.cells->pitch.height);
                        },
                        [](Part& part, Typed typed) { part.geometry.cells->pitch = parse_size(typed); }},
                       AT(geometry.cells)),
        optional_field({"geometry.outline", "Outline", "mm", Form::pair,
                        [](const Part& part) { return pair_text(part.body.outline->width, part.body.outline->height); },
                        [](Part& part, Typed typed) { part.body.outline = parse_size(typed); }},
                       AT(body.outline)),
        body_field("outline_tolerance", "Outline, either way", &Body::outline_tolerance_mm),
        body_field("thickness", "Thickness, at most", &Body::thickness_mm),
        body_field("glass_length", "Length of the glass", &Body::glass_length_mm),
        body_field("glass_thickness", "Thickness of one plate", &Body::glass_thickness_mm),
        body_field("seal_distance", "From the edge to the seal", &Body::seal_distance_mm),
        body_field("ledge_width", "Width of the ledge", &Body::ledge_width_mm),
        body_field("pad_width", "Width of a contact pad", &Body::pad_width_mm),
    };
}

std::vector<Field> electrical_fields() {
    return {
        choice_field("controller.type", "Controller type", all_controller_types(), parse_controller_type,
                     AT(controller.type)),
        text_field("controller.chip", "Controller chip", AT(controller.chip)),
        {"controller.bus_bits",
         "Data bus",
         "bits",
         Form::number,
         [](const Part& part) { return std::to_string(part.controller.bus_bits); },
         [](Part& part, Typed typed) { part.controller.bus_bits = parse_int(typed); },
         {"8", "4"},
         false},
        {"controller.selects",
         "Select levels of each chip",
         "",
         Form::words,
         [](const Part& part) { return join_words(part.controller.selects, ""); },
         [](Part& part, Typed typed) { part.controller.selects = split_list(upper_case(plain_text(typed))); },
         {},
         false},
        {"controller.idle",
         "Select levels of no chip",
         "",
         Form::text,
         [](const Part& part) { return part.controller.idle; },
         [](Part& part, Typed typed) { part.controller.idle = upper_case(plain_text(typed)); },
         {},
         false},
        bytes_field("controller.line_addresses", "DDRAM line addresses", AT(controller.line_addresses)),
        unwritten_while("6800",
                        choice_field("controller.bus", "Bus", all_interfaces(), parse_interface, AT(controller.bus))),
        unwritten_while("0x27",
                        {"controller.i2c_address", "I2C address", "", Form::addresses,
                         [](const Part& part) { return bytes_text({part.controller.backpack.address}); },
                         [](Part& part, Typed typed) { part.controller.backpack.address = parse_address(typed); }}),
        unwritten_while(join_words(Backpack().port, ""),
                        {"controller.backpack", "Backpack's P0 to P7", "", Form::words,
                         [](const Part& part) { return join_words(part.controller.backpack.port, ""); },
                         [](Part& part, Typed typed) { part.controller.backpack.port = parse_pinout(typed); }}),
        setting_field("column_offset", "First column of the RAM", AT(controller.column_offset)),
        unwritten_while("no", flag_field("controller.mirror_x", "Mirror x", AT(controller.mirror_x))),
        unwritten_while("no", flag_field("controller.mirror_y", "Mirror y", AT(controller.mirror_y))),
        unwritten_while("1/9", {"controller.bias",
                                "Bias",
                                "",
                                Form::text,
                                [](const Part& part) { return fmt::format("1/{}", part.controller.contrast.bias); },
                                [](Part& part, Typed typed) { part.controller.contrast.bias = parse_bias(typed); },
                                {"1/9", "1/7"}}),
        setting_field("regulator_ratio", "Regulator ratio, 0 to 7", AT(controller.contrast.regulator_ratio)),
        setting_field("contrast", "Contrast, 0 to 63", AT(controller.contrast.volume)),
        bytes_field("controller.start_up", "Further start-up bytes", AT(controller.start_up)),
        setting_field("dots_per_byte", "Dots in a byte", AT(controller.dots_per_byte)),
        {"controller.pinout",
         "Pins, from pin 1",
         "",
         Form::words,
         [](const Part& part) { return join_words(part.pinout, ""); },
         [](Part& part, Typed typed) { part.pinout = parse_pinout(typed); },
         {},
         false},
        time_field("cycle_ns", "Strobe or clock cycle", &BusTiming::cycle_ns),
        time_field("e_high_ns", "Strobe active, clock high", &BusTiming::e_high_ns),
        time_field("e_low_ns", "Strobe idle, clock low", &BusTiming::e_low_ns),
        time_field("address_setup_ns", "Address set-up", &BusTiming::address_setup_ns),
        time_field("address_hold_ns", "Address hold", &BusTiming::address_hold_ns),
        time_field("data_setup_ns", "Data set-up", &BusTiming::data_setup_ns),
        time_field("data_hold_ns", "Data hold", &BusTiming::data_hold_ns),
        time_field("read_delay_ns", "Read delay, at most", &BusTiming::read_delay_ns),
        number_field("supply.logic_v", "Logic supply", "V", AT(supply.logic_v)),
        number_field("supply.backlight_v", "Backlight supply", "V", AT(supply.backlight_v), false),
        unwritten_while(
            "0", number_field("supply.backlight_ma", "Current for bare LEDs, or 0", "mA", AT(supply.backlight_ma))),
    };
}

std::vector<Field> lot_fields() {
    return {
        aql_field("major_aql", "Major AQL", &Sampling::major_aql),
        aql_field("minor_aql", "Minor AQL", &Sampling::minor_aql),
        choice_field("sampling.level", "Inspection level", all_inspection_levels(), parse_inspection_level,
                     AT(sampling.level)),
        unwritten_while("mil-std-105e", choice_field("sampling.standard", "Standard", all_standards(), parse_standard,
                                                     AT(sampling.standard))),
        unwritten_while("no", flag_field("sampling.one_sample_size", "One sample size", AT(sampling.one_sample_size))),
        packing_field("units_per_box", "Units in a box", &Packing::units_per_box),
        packing_field("boxes_per_carton", "Boxes in a carton", &Packing::boxes_per_carton),
        number_field("reliability.current_factor", "Current after a stress, under", "times",
                     AT(reliability_current_factor), false),
    };
}

std::vector<Field> visibility_fields() {
    return {
        defaulted_field("visibility.mark", "Faintest spot or line that counts", "", AT(visibility.mark)),
        defaulted_field("visibility.dim", "Dots may be weaker by", "", AT(visibility.dim)),
        defaulted_field("visibility.mura_steps", "A faint patch may reach", "steps", AT(visibility.mura_steps)),
        defaulted_field("visibility.cloudiness", "Cloudiness of a good backlight", "", AT(visibility.cloudiness)),
    };
}

#undef AT

}  // namespace

std::string Field::section() const {
    const std::size_t dot = key.find('.');
    return dot == std::string::npos ? "" : key.substr(0, dot);
}

std::string Field::name() const {
    return key.substr(key.find('.') + 1);
}

const std::vector<Field>& all_fields() {
    static const std::vector<Field> fields = [] {
        std::vector<Field> all = glass_fields();
        std::ranges::move(electrical_fields(), std::back_inserter(all));
        std::ranges::move(lot_fields(), std::back_inserter(all));
        std::ranges::move(visibility_fields(), std::back_inserter(all));
        return all;
    }();
    return fields;
}

bool applies(const Field& field, const Part& part) {
    return field.section() != "controller" || has_key(part.controller, field.key);
}

const Field* field_at(std::string_view key) {
    const auto found = std::ranges::find(all_fields(), key, &Field::key);
    return found == all_fields().end() ? nullptr : &*found;
}

}  // namespace specs
