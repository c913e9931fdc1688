#include "specs/finding.hpp"

#include <algorithm>
#include <array>

namespace specs {
namespace {

struct KindRule {
    Verdict effect;
    Severity severity;
    Phrase statement;
};

struct KindEntry {
    DefectKind kind;
    std::string_view name;
    Phrase label;
    std::optional<KindRule> rule;
};

constexpr std::optional<KindRule> by_tables;
constexpr KindRule display_fault{Verdict::fail, Severity::major, phrase("no display fault is allowed")};
constexpr KindRule visible_patch{Verdict::fail, Severity::minor, phrase("no visible mura is allowed")};
// With a class, so that an operator can decide it.
constexpr KindRule for_a_person{Verdict::review, Severity::minor,
                                phrase("a person judges what the station cannot name")};

constexpr std::array kinds{
    KindEntry{DefectKind::black_spot, "black_spot", phrase_in("defect", "black spot"), by_tables},
    KindEntry{DefectKind::white_spot, "white_spot", phrase_in("defect", "white spot"), by_tables},
    KindEntry{DefectKind::bubble, "bubble", phrase_in("defect", "bubble"), by_tables},
    KindEntry{DefectKind::line, "line", phrase_in("defect", "line"), by_tables},
    KindEntry{DefectKind::pinhole, "pinhole", phrase_in("defect", "pinhole"), by_tables},
    KindEntry{DefectKind::protrusion, "protrusion", phrase_in("defect", "protrusion"), by_tables},
    KindEntry{DefectKind::open, "open", phrase_in("defect", "open circuit"), display_fault},
    KindEntry{DefectKind::short_circuit, "short", phrase_in("defect", "short circuit"), display_fault},
    KindEntry{DefectKind::no_display, "no_display", phrase_in("defect", "no display"), display_fault},
    KindEntry{DefectKind::wrong_image, "wrong_image", phrase_in("defect", "wrong image"), display_fault},
    KindEntry{DefectKind::lc_leak, "lc_leak", phrase_in("defect", "LC leak"), display_fault},
    KindEntry{DefectKind::crack, "crack", phrase_in("defect", "crack"), display_fault},
    KindEntry{DefectKind::dim, "dim", phrase_in("defect", "dim area"), display_fault},
    KindEntry{DefectKind::mura, "mura", phrase_in("defect", "mura"), visible_patch},
    KindEntry{DefectKind::unexplained, "unexplained", phrase_in("defect", "unexplained mark"), for_a_person},
};

const KindEntry& entry_of(DefectKind kind) {
    return *std::ranges::find(kinds, kind, &KindEntry::kind);
}

}  // namespace

std::string_view name_of(DefectKind kind) {
    return entry_of(kind).name;
}

Text label_of(DefectKind kind) {
    return entry_of(kind).label;
}

Text plural_label_of(DefectKind kind) {
    return tr_in("plural of a defect", "{}s", label_of(kind));
}

bool is_measured(DefectKind kind) {
    return !entry_of(kind).rule;
}

std::optional<FixedRule> fixed_rule_for(DefectKind kind) {
    const std::optional<KindRule>& rule = entry_of(kind).rule;
    return rule ? std::optional(FixedRule{rule->effect, rule->severity, rule->statement}) : std::nullopt;
}

std::optional<DefectKind> defect_kind_named(std::string_view name) {
    const auto* entry = std::ranges::find(kinds, name, &KindEntry::name);
    return entry == kinds.end() ? std::nullopt : std::optional(entry->kind);
}

std::string_view name_of(Zone zone) {
    return zone == Zone::a ? "A" : "B";
}

std::string_view name_of(Layer layer) {
    constexpr std::array names{"unknown", "surface", "cell", "lens", "lens_or_glass"};
    return names.at(static_cast<std::size_t>(layer));
}

std::string_view name_of(Sighting sighting) {
    constexpr std::array names{"first", "stayed", "stayed_after_cleaning"};
    return names.at(static_cast<std::size_t>(sighting));
}

Text label_of(Layer layer) {
    constexpr std::array labels{phrase_in("layer", "unknown"), phrase_in("layer", "surface"),
                                phrase_in("layer", "cell"), phrase_in("layer", "lens"),
                                phrase_in("layer", "lens or glass")};
    return labels.at(static_cast<std::size_t>(layer));
}

Text label_of(Sighting sighting) {
    constexpr std::array labels{phrase_in("sighting", "first"), phrase_in("sighting", "stayed"),
                                phrase_in("sighting", "stayed after cleaning")};
    return labels.at(static_cast<std::size_t>(sighting));
}

std::vector<Zone> all_zones() {
    return {Zone::a, Zone::b};
}

std::vector<Layer> all_layers() {
    return {Layer::unknown, Layer::surface, Layer::cell, Layer::lens, Layer::lens_or_glass};
}

std::vector<Sighting> all_sightings() {
    return {Sighting::first, Sighting::stayed, Sighting::stayed_after_cleaning};
}

std::vector<DefectKind> all_defect_kinds() {
    std::vector<DefectKind> all(kinds.size());
    std::ranges::transform(kinds, all.begin(), &KindEntry::kind);
    return all;
}

}  // namespace specs
