#include "specs/finding.hpp"

#include <algorithm>
#include <array>

namespace specs {
namespace {

struct KindEntry {
    DefectKind kind;
    std::string_view name;
    std::string_view label;
    std::optional<FixedRule> rule;
};

constexpr std::optional<FixedRule> by_tables;
constexpr FixedRule display_fault{Verdict::fail, Severity::major, "no display fault is allowed"};
constexpr FixedRule visible_patch{Verdict::fail, Severity::minor, "no visible mura is allowed"};
// With a class, so that an operator can decide it.
constexpr FixedRule for_a_person{Verdict::review, Severity::minor, "a person judges what the station cannot name"};

constexpr std::array kinds{
    KindEntry{DefectKind::black_spot, "black_spot", "black spot", by_tables},
    KindEntry{DefectKind::white_spot, "white_spot", "white spot", by_tables},
    KindEntry{DefectKind::bubble, "bubble", "bubble", by_tables},
    KindEntry{DefectKind::line, "line", "line", by_tables},
    KindEntry{DefectKind::pinhole, "pinhole", "pinhole", by_tables},
    KindEntry{DefectKind::protrusion, "protrusion", "protrusion", by_tables},
    KindEntry{DefectKind::open, "open", "open circuit", display_fault},
    KindEntry{DefectKind::short_circuit, "short", "short circuit", display_fault},
    KindEntry{DefectKind::no_display, "no_display", "no display", display_fault},
    KindEntry{DefectKind::wrong_image, "wrong_image", "wrong image", display_fault},
    KindEntry{DefectKind::lc_leak, "lc_leak", "LC leak", display_fault},
    KindEntry{DefectKind::crack, "crack", "crack", display_fault},
    KindEntry{DefectKind::dim, "dim", "dim area", display_fault},
    KindEntry{DefectKind::mura, "mura", "mura", visible_patch},
    KindEntry{DefectKind::unexplained, "unexplained", "unexplained mark", for_a_person},
};

const KindEntry& entry_of(DefectKind kind) {
    return *std::ranges::find(kinds, kind, &KindEntry::kind);
}

}  // namespace

std::string_view name_of(DefectKind kind) {
    return entry_of(kind).name;
}

std::string_view label_of(DefectKind kind) {
    return entry_of(kind).label;
}

bool is_measured(DefectKind kind) {
    return !entry_of(kind).rule;
}

std::optional<FixedRule> fixed_rule_for(DefectKind kind) {
    return entry_of(kind).rule;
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
