#include "specs/format/fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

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

Field text_field(std::string key, Text label, auto at, bool required = false) {
    return {std::move(key),
            std::move(label),
            "",
            Form::text,
            [=](const Part& part) { return at(part); },
            [=](Part& part, Typed typed) { at(part) = trim(typed); },
            {},
            required};
}

Field words_field(std::string key, Text label, auto at) {
    Field field = text_field(std::move(key), std::move(label), at);
    field.translatable = true;
    return field;
}

Field number_field(std::string key, Text label, const std::string& unit, auto at, bool required = true) {
    return {std::move(key),
            std::move(label),
            unit,
            Form::number,
            [=](const Part& part) { return fmt::format("{}", at(part)); },
            [=](Part& part, Typed typed) { at(part) = parse_number(typed, unit); },
            {},
            required};
}

Field flag_field(std::string key, Text label, auto at) {
    return {std::move(key),
            std::move(label),
            "",
            Form::flag,
            [=](const Part& part) { return at(part) ? "yes" : "no"; },
            [=](Part& part, Typed typed) { at(part) = parse_flag(typed); },
            {"yes", "no"}};
}

Field defaulted_field(std::string key, Text label, const std::string& unit, auto at) {
    Field field = number_field(std::move(key), std::move(label), unit, at, false);
    field.assumed_if_absent = true;
    return field;
}

Field unwritten_while(std::string value, Field field) {
    field.required = false;
    field.unwritten = std::move(value);
    return field;
}

Field size_field(std::string key, Text label, SizeMm Geometry::*size) {
    return {std::move(key),
            std::move(label),
            "mm",
            Form::pair,
            [=](const Part& part) { return pair_text((part.geometry.*size).width, (part.geometry.*size).height); },
            [=](Part& part, Typed typed) { part.geometry.*size = parse_size(typed); }};
}

template <typename Value>
Field choice_field(std::string key, Text label, const std::vector<Value>& values, Value (*parse)(Typed), auto at) {
    return {std::move(key),
            std::move(label),
            "",
            Form::text,
            [=](const Part& part) { return std::string(name_of(at(part))); },
            [=](Part& part, Typed typed) { at(part) = parse(typed); },
            names_of(values)};
}

Field colour_field(std::string key, Text label, Colour Display::*member) {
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

Field time_field(const std::string& name, Text label, int BusTiming::*time) {
    return {"timing." + name,
            std::move(label),
            "ns",
            Form::number,
            [=](const Part& part) { return std::to_string(part.timing.*time); },
            [=](Part& part, Typed typed) { part.timing.*time = parse_int(format_number(parse_number(typed, "ns"))); }};
}

Field aql_field(const std::string& name, Text label, double Sampling::*aql) {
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

Field packing_field(const std::string& name, Text label, int Packing::*count) {
    return optional_field(
        {"packing." + name, std::move(label), "", Form::number,
         [=](const Part& part) { return std::to_string(*part.packing.*count); },
         [=](Part& part, Typed typed) { *part.packing.*count = parse_int(typed); }},
        [](auto& part) -> auto& { return part.packing; });
}

Field counts_field(std::string key, Text label, auto at) {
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

Field bytes_field(std::string key, Text label, auto at) {
    return unwritten_while("", {std::move(key), std::move(label), "", Form::addresses,
                                [=](const Part& part) { return bytes_text(at(part)); },
                                [=](Part& part, Typed typed) { at(part) = parse_addresses(typed); }});
}

/// A whole number that only some controllers have.
Field setting_field(const std::string& name, Text label, auto at) {
    const Part plain;
    return unwritten_while(std::to_string(at(plain)), {"controller." + name, std::move(label), "", Form::number,
                                                       [=](const Part& part) { return std::to_string(at(part)); },
                                                       [=](Part& part, Typed typed) { at(part) = parse_int(typed); }});
}

Field body_field(const std::string& name, Text label, std::optional<double> Body::*size) {
    return unwritten_while(
        "", {"geometry." + name, std::move(label), "mm", Form::number,
             [=](const Part& part) { return part.body.*size ? fmt::format("{}", *(part.body.*size)) : ""; },
             [=](Part& part, Typed typed) { part.body.*size = parse_optional_number(typed, "mm"); }});
}

#define AT(member) ([](auto& part) -> auto& { return part.member; })

std::vector<Field> glass_fields() {
    return {
        text_field("number", tr_in("field", "Part number"), AT(number), true),
        text_field("maker", tr_in("field", "Maker"), AT(maker)),
        words_field("description", tr_in("field", "Description"), AT(description)),
        words_field("source", tr_in("field", "Datasheet"), AT(source)),
        text_field("serial_pattern", tr_in("field", "Pattern of serials"), AT(serial_pattern)),
        words_field("display.mode", tr_in("field", "Display mode"), AT(display.mode)),
        choice_field("display.polarity", tr_in("field", "Polarity"),
                     std::vector{Polarity::positive, Polarity::negative}, parse_polarity, AT(display.polarity)),
        flag_field("display.backlit", tr_in("field", "Backlight"), AT(display.backlit)),
        words_field("display.viewing_direction", tr_in("field", "Viewing direction"), AT(display.viewing_direction)),
        colour_field("display.background", tr_in("field", "Background colour"), &Display::background),
        colour_field("display.driven", tr_in("field", "Colour of a dot that is on"), &Display::driven),
        counts_field("geometry.dots", tr_in("field", "Matrix"), AT(geometry)),
        size_field("geometry.dot", tr_in("field", "Dot size"), &Geometry::dot),
        size_field("geometry.pitch", tr_in("field", "Dot pitch"), &Geometry::pitch),
        size_field("geometry.view", tr_in("field", "Viewing area"), &Geometry::view),
        {"geometry.active_offset",
         tr_in("field", "Active area off centre"),
         "mm",
         Form::pair,
         [](const Part& part) { return pair_text(part.geometry.active_offset.x, part.geometry.active_offset.y); },
         [](Part& part, Typed typed) {
             const SizeMm offset = trim(typed).empty() ? SizeMm() : parse_size(typed);
             part.geometry.active_offset = {offset.width, offset.height};
         },
         {},
         false},
        defaulted_field("geometry.bezel_play", tr_in("field", "Play of the bezel"), "mm", AT(geometry.bezel_play_mm)),
        optional_field(counts_field("geometry.cell", tr_in("field", "Character cell"), AT(geometry.cells.value())),
                       AT(geometry.cells)),
        optional_field({"geometry.cell_pitch", tr_in("field", "Character pitch"), "mm", Form::pair,
                        [](const Part& part) {
                            return pair_text(part.geometry.cells->pitch.width, part.geometry.cells->pitch.height);
                        },
                        [](Part& part, Typed typed) { part.geometry.cells->pitch = parse_size(typed); }},
                       AT(geometry.cells)),
        optional_field({"geometry.outline", tr_in("field", "Outline"), "mm", Form::pair,
                        [](const Part& part) { return pair_text(part.body.outline->width, part.body.outline->height); },
                        [](Part& part, Typed typed) { part.body.outline = parse_size(typed); }},
                       AT(body.outline)),
        body_field("outline_tolerance", tr_in("field", "Outline, either way"), &Body::outline_tolerance_mm),
        body_field("thickness", tr_in("field", "Thickness, at most"), &Body::thickness_mm),
        body_field("glass_length", tr_in("field", "Length of the glass"), &Body::glass_length_mm),
        body_field("glass_thickness", tr_in("field", "Thickness of one plate"), &Body::glass_thickness_mm),
        body_field("seal_distance", tr_in("field", "From the edge to the seal"), &Body::seal_distance_mm),
        body_field("ledge_width", tr_in("field", "Width of the ledge"), &Body::ledge_width_mm),
        body_field("pad_width", tr_in("field", "Width of a contact pad"), &Body::pad_width_mm),
    };
}

std::vector<Field> electrical_fields() {
    return {
        choice_field("controller.type", tr_in("field", "Controller type"), all_controller_types(),
                     parse_controller_type, AT(controller.type)),
        words_field("controller.chip", tr_in("field", "Controller chip"), AT(controller.chip)),
        {"controller.bus_bits",
         tr_in("field", "Data bus"),
         "bits",
         Form::number,
         [](const Part& part) { return std::to_string(part.controller.bus_bits); },
         [](Part& part, Typed typed) { part.controller.bus_bits = parse_int(typed); },
         {"8", "4"},
         false},
        {"controller.selects",
         tr_in("field", "Select levels of each chip"),
         "",
         Form::words,
         [](const Part& part) { return join_words(part.controller.selects, ""); },
         [](Part& part, Typed typed) { part.controller.selects = split_list(upper_case(plain_text(typed))); },
         {},
         false},
        {"controller.idle",
         tr_in("field", "Select levels of no chip"),
         "",
         Form::text,
         [](const Part& part) { return part.controller.idle; },
         [](Part& part, Typed typed) { part.controller.idle = upper_case(plain_text(typed)); },
         {},
         false},
        bytes_field("controller.line_addresses", tr_in("field", "DDRAM line addresses"), AT(controller.line_addresses)),
        unwritten_while("6800", choice_field("controller.bus", tr_in("field", "Bus"), all_interfaces(), parse_interface,
                                             AT(controller.bus))),
        unwritten_while("0x27",
                        {"controller.i2c_address", tr_in("field", "I2C address"), "", Form::addresses,
                         [](const Part& part) { return bytes_text({part.controller.backpack.address}); },
                         [](Part& part, Typed typed) { part.controller.backpack.address = parse_address(typed); }}),
        unwritten_while(join_words(Backpack().port, ""),
                        {"controller.backpack", tr_in("field", "Backpack's P0 to P7"), "", Form::words,
                         [](const Part& part) { return join_words(part.controller.backpack.port, ""); },
                         [](Part& part, Typed typed) { part.controller.backpack.port = parse_pinout(typed); }}),
        setting_field("column_offset", tr_in("field", "First column of the RAM"), AT(controller.column_offset)),
        unwritten_while("no", flag_field("controller.mirror_x", tr_in("field", "Mirror x"), AT(controller.mirror_x))),
        unwritten_while("no", flag_field("controller.mirror_y", tr_in("field", "Mirror y"), AT(controller.mirror_y))),
        unwritten_while("1/9", {"controller.bias",
                                tr_in("field", "Bias"),
                                "",
                                Form::text,
                                [](const Part& part) { return fmt::format("1/{}", part.controller.contrast.bias); },
                                [](Part& part, Typed typed) { part.controller.contrast.bias = parse_bias(typed); },
                                {"1/9", "1/7"}}),
        setting_field("regulator_ratio", tr_in("field", "Regulator ratio, 0 to 7"),
                      AT(controller.contrast.regulator_ratio)),
        setting_field("contrast", tr_in("field", "Contrast, 0 to 63"), AT(controller.contrast.volume)),
        bytes_field("controller.start_up", tr_in("field", "Further start-up bytes"), AT(controller.start_up)),
        setting_field("dots_per_byte", tr_in("field", "Dots in a byte"), AT(controller.dots_per_byte)),
        {"controller.pinout",
         tr_in("field", "Pins, from pin 1"),
         "",
         Form::words,
         [](const Part& part) { return join_words(part.pinout, ""); },
         [](Part& part, Typed typed) { part.pinout = parse_pinout(typed); },
         {},
         false},
        time_field("cycle_ns", tr_in("field", "Strobe or clock cycle"), &BusTiming::cycle_ns),
        time_field("e_high_ns", tr_in("field", "Strobe active, clock high"), &BusTiming::e_high_ns),
        time_field("e_low_ns", tr_in("field", "Strobe idle, clock low"), &BusTiming::e_low_ns),
        time_field("address_setup_ns", tr_in("field", "Address set-up"), &BusTiming::address_setup_ns),
        time_field("address_hold_ns", tr_in("field", "Address hold"), &BusTiming::address_hold_ns),
        time_field("data_setup_ns", tr_in("field", "Data set-up"), &BusTiming::data_setup_ns),
        time_field("data_hold_ns", tr_in("field", "Data hold"), &BusTiming::data_hold_ns),
        time_field("read_delay_ns", tr_in("field", "Read delay, at most"), &BusTiming::read_delay_ns),
        number_field("supply.logic_v", tr_in("field", "Logic supply"), "V", AT(supply.logic_v)),
        number_field("supply.backlight_v", tr_in("field", "Backlight supply"), "V", AT(supply.backlight_v), false),
        unwritten_while("0", number_field("supply.backlight_ma", tr_in("field", "Current for bare LEDs, or 0"), "mA",
                                          AT(supply.backlight_ma))),
    };
}

std::vector<Field> lot_fields() {
    return {
        aql_field("major_aql", tr_in("field", "Major AQL"), &Sampling::major_aql),
        aql_field("minor_aql", tr_in("field", "Minor AQL"), &Sampling::minor_aql),
        choice_field("sampling.level", tr_in("field", "Inspection level"), all_inspection_levels(),
                     parse_inspection_level, AT(sampling.level)),
        unwritten_while("mil-std-105e", choice_field("sampling.standard", tr_in("field", "Standard"), all_standards(),
                                                     parse_standard, AT(sampling.standard))),
        unwritten_while("no", flag_field("sampling.one_sample_size", tr_in("field", "One sample size"),
                                         AT(sampling.one_sample_size))),
        packing_field("units_per_box", tr_in("field", "Units in a box"), &Packing::units_per_box),
        packing_field("boxes_per_carton", tr_in("field", "Boxes in a carton"), &Packing::boxes_per_carton),
        number_field("reliability.current_factor", tr_in("field", "Current after a stress, under"), "times",
                     AT(reliability_current_factor), false),
    };
}

std::vector<Field> visibility_fields() {
    return {
        defaulted_field("visibility.mark", tr_in("field", "Faintest spot or line that counts"), "",
                        AT(visibility.mark)),
        defaulted_field("visibility.dim", tr_in("field", "Dots may be weaker by"), "", AT(visibility.dim)),
        defaulted_field("visibility.mura_steps", tr_in("field", "A faint patch may reach"), "steps",
                        AT(visibility.mura_steps)),
        defaulted_field("visibility.cloudiness", tr_in("field", "Cloudiness of a good backlight"), "",
                        AT(visibility.cloudiness)),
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

Text label_of_value(const Field& field, const std::string& value) {
    constexpr std::array words{phrase_in("choice", "yes"),        phrase_in("choice", "no"),
                               phrase_in("polarity", "positive"), phrase_in("polarity", "negative"),
                               phrase_in("choice", "other"),      phrase_in("choice", "3-wire"),
                               phrase_in("choice", "4-wire")};
    if (field.translatable) {
        return spec_text(value);
    }
    if (field.key == "sampling.standard" && std::ranges::count(field.choices, value) > 0) {
        return {value, {.values = {label_of(parse_standard(value))}}};
    }
    const auto* word = std::ranges::find(words, value, &Phrase::id);
    return field.choices.empty() || word == words.end() ? Text(value) : Text(*word);
}

Text label_of_unit(const Field& field) {
    constexpr std::array words{phrase_in("unit", "dots"), phrase_in("unit", "bits"), phrase_in("unit", "times"),
                               phrase_in("unit", "steps")};
    const auto* word = std::ranges::find(words, field.unit, &Phrase::id);
    return word == words.end() ? Text(field.unit) : Text(*word);
}

Text worded_value(const Field& field, const Part& part) {
    const std::string value = field.get(part);
    const Text words = field.translatable ? part.worded(value) : label_of_value(field, value);
    return value.empty() || field.unit.empty() ? words : words + " " + label_of_unit(field);
}

bool applies(const Field& field, const Part& part) {
    return field.section() != "controller" || has_key(part.controller, field.key);
}

const Field* field_at(std::string_view key) {
    const auto found = std::ranges::find(all_fields(), key, &Field::key);
    return found == all_fields().end() ? nullptr : &*found;
}

}  // namespace specs
