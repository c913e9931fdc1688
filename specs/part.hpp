#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "specs/controller.hpp"
#include "specs/criteria/criteria.hpp"
#include "specs/geometry.hpp"
#include "specs/sampling/plan.hpp"
#include "specs/visibility.hpp"

namespace specs {

/// In sRGB, as a camera shows it. For drawings and the simulator; nothing is judged by it.
struct Colour {
    std::uint8_t red = 0;
    std::uint8_t green = 0;
    std::uint8_t blue = 0;
    bool operator==(const Colour&) const = default;
};

struct Display {
    std::string mode;  ///< in the datasheet's words: "FSTN, transflective"
    Polarity polarity = Polarity::positive;
    bool backlit = true;            ///< otherwise reflective, and lit from the front
    std::string viewing_direction;  ///< "6 o'clock"
    Colour background{190, 195, 195};
    Colour driven{65, 70, 85};  ///< a dot that is on
    bool operator==(const Display&) const = default;
};

struct Supply {
    double logic_v = 5;
    double backlight_v = 0;   ///< at the module's anode pin; zero without a backlight
    double backlight_ma = 0;  ///< bare LEDs are driven at this current, and `backlight_v` is then only their usual drop

    bool backlight_takes_current() const { return backlight_ma > 0; }
    bool operator==(const Supply&) const = default;
};

/// Sizes of the module and of its glass, which operator checks hold flaws against.
struct Body {
    std::optional<SizeMm> outline;
    std::optional<double> outline_tolerance_mm;
    std::optional<double> thickness_mm;  ///< at most
    std::optional<double> glass_length_mm;
    std::optional<double> glass_thickness_mm;  ///< of one plate
    std::optional<double> seal_distance_mm;    ///< from the glass's edge
    std::optional<double> ledge_width_mm;
    std::optional<double> pad_width_mm;

    bool operator==(const Body&) const = default;
};

struct Packing {
    int units_per_box = 1;
    int boxes_per_carton = 1;
    bool operator==(const Packing&) const = default;
};

/// A stress after which the same serials are tested again: no new defect may show.
struct ReliabilityTest {
    std::string name;
    std::string condition;  ///< "+80 °C for 72 h"
    bool assumed = false;
    bool operator==(const ReliabilityTest&) const = default;
};

/// The words as a spec has them, and what they are in one other language.
using Translations = std::map<std::string, std::string, std::less<>>;

/// What a good module of one part number is.
struct Part {
    std::string number;
    std::string maker;
    std::string description;
    std::string source;  ///< the datasheet and its version
    Geometry geometry;
    Display display;
    Controller controller;
    std::vector<std::string> pinout;  ///< the signal on pin 1, pin 2, ...; see signal_names()
    BusTiming timing;
    Supply supply;
    Sampling sampling;
    std::optional<Packing> packing;
    Visibility visibility;
    std::vector<Limit> limits;  ///< at most one for each quantity, in the order of Quantity
    std::vector<Table> tables;
    std::vector<GroupRule> group_rules;
    std::vector<OperatorCheck> checks;
    std::vector<ReliabilityTest> reliability_tests;
    double reliability_current_factor = 2;  ///< after a stress, current stays under this multiple of its first value
    std::set<std::string> assumed;          ///< keys that the datasheet does not give: "geometry.dot", "sampling.level"

    Body body;
    std::vector<DotTable> dot_tables;
    std::string serial_pattern;  ///< see serial_pattern.hpp; empty when any serial will do
    std::map<Language, Translations> translations;

    /// Words of this spec, such as a table's name, for a person. They read in the spec's own translation, or else in
    /// that of the shipped specs, or else as written.
    Text worded(std::string_view words) const;

    /// Whether a backpack feeds the backlight from VDD and switches it, so that it has no pins of its own.
    bool lights_from_logic() const;
    /// Whether it has its own trimmer or regulator, so that the fixture neither sets nor reads VDD - V0.
    bool makes_own_drive_voltage() const;
    const Limit* limit_for(Quantity quantity) const;  ///< null when the part does not limit it
    const Table* table_named(std::string_view name) const;
    const OperatorCheck* check_named(std::string_view name) const;
    bool has_critical_class() const;
    bool operator==(const Part&) const = default;
};

/// As Part::worded(), where the part is not known.
Text spec_text(std::string_view words);

/// As label_of_check(key), with the spec's own translations.
Text label_of_check(const Part& part, std::string_view key);

/// Every text of the spec that a person sees and that can be translated, once each, in the order of its file.
std::vector<std::string> texts_of(const Part& part);

/// Makes the rows and rules that name one table name another.
void rename_in_references(Part& part, const std::string& old_name, const std::string& new_name);

/// The name of the table that a row or a rule refers to, in whatever letter case.
Text worded_table(const Part& part, const std::string& reference);

std::string_view name_of(Polarity polarity);
Text label_of(Polarity polarity);

}  // namespace specs
