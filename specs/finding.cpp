#include "specs/finding.hpp"

#include <algorithm>
#include <array>

namespace specs {
namespace {

struct KindEntry {
    DefectKind kind;
    std::string_view name;
    std::string_view label;
    bool measured;
};

constexpr std::array kinds{
    KindEntry{DefectKind::black_spot, "black_spot", "black spot", true},
    KindEntry{DefectKind::white_spot, "white_spot", "white spot", true},
    KindEntry{DefectKind::bubble, "bubble", "bubble", true},
    KindEntry{DefectKind::line, "line", "line", true},
    KindEntry{DefectKind::pinhole, "pinhole", "pinhole", true},
    KindEntry{DefectKind::protrusion, "protrusion", "protrusion", true},
    KindEntry{DefectKind::open, "open", "open circuit", false},
    KindEntry{DefectKind::short_circuit, "short", "short circuit", false},
    KindEntry{DefectKind::no_display, "no_display", "no display", false},
    KindEntry{DefectKind::wrong_image, "wrong_image", "wrong image", false},
    KindEntry{DefectKind::lc_leak, "lc_leak", "LC leak", false},
    KindEntry{DefectKind::dim, "dim", "dim area", false},
    KindEntry{DefectKind::mura, "mura", "mura", false},
    KindEntry{DefectKind::unexplained, "unexplained", "unexplained mark", false},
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
    return entry_of(kind).measured;
}

std::optional<DefectKind> defect_kind_named(std::string_view name) {
    const auto* entry = std::ranges::find(kinds, name, &KindEntry::name);
    return entry == kinds.end() ? std::nullopt : std::optional(entry->kind);
}

std::vector<DefectKind> all_defect_kinds() {
    std::vector<DefectKind> all(kinds.size());
    std::ranges::transform(kinds, all.begin(), &KindEntry::kind);
    return all;
}

}  // namespace specs
