#include "specs/verdict.hpp"

#include <algorithm>
#include <array>

#include "specs/part.hpp"

namespace specs {
namespace {

struct StationCheck {
    std::string_view key;
    Phrase label;
};

constexpr std::array station_checks{
    StationCheck{"aborted", phrase_in("check", "Aborted")},
    StationCheck{"approval_sample", phrase_in("check", "Approval sample")},
    StationCheck{"calibration", phrase_in("check", "Calibration")},
    StationCheck{"clipping", phrase_in("check", "Clipping")},
    StationCheck{"compression", phrase_in("check", "Compression")},
    StationCheck{"controller", phrase_in("check", "Controller")},
    StationCheck{"darkness", phrase_in("check", "Darkness")},
    StationCheck{"dirt", phrase_in("check", "Dirt")},
    StationCheck{"dots", phrase_in("check", "Dots")},
    StationCheck{"focus", phrase_in("check", "Focus")},
    StationCheck{"font", phrase_in("check", "Font")},
    StationCheck{"framing", phrase_in("check", "Framing")},
    StationCheck{"glare", phrase_in("check", "Glare")},
    StationCheck{"glass", phrase_in("check", "Glass")},
    StationCheck{"intermittent", phrase_in("check", "Intermittent")},
    StationCheck{"lattice", phrase_in("check", "Lattice")},
    StationCheck{"lens", phrase_in("check", "Lens")},
    StationCheck{"movement", phrase_in("check", "Movement")},
    StationCheck{"no_module", phrase_in("check", "No module")},
    StationCheck{"noise", phrase_in("check", "Noise")},
    StationCheck{"orientation", phrase_in("check", "Orientation")},
    StationCheck{"override", phrase_in("check", "Override")},
    StationCheck{"patterns", phrase_in("check", "Patterns")},
    StationCheck{"repeated_frame", phrase_in("check", "Repeated frame")},
    StationCheck{"required_reading", phrase_in("check", "Required reading")},
    StationCheck{"resolution", phrase_in("check", "Resolution")},
    StationCheck{"settling", phrase_in("check", "Settling")},
    StationCheck{"station", phrase_in("check", "Station")},
    StationCheck{"steady_light", phrase_in("check", "Steady light")},
    StationCheck{"test", phrase_in("check", "Test")},
    StationCheck{"window", phrase_in("check", "Window")},
    StationCheck{"wipe", phrase_in("check", "Wipe")},
};

}  // namespace

std::string_view name_of(Verdict verdict) {
    constexpr std::array<std::string_view, 4> names{"pass", "fail", "error", "review"};
    return names.at(static_cast<std::size_t>(verdict));
}

std::string_view name_of(Severity severity) {
    constexpr std::array<std::string_view, 3> names{"minor", "major", "critical"};
    return names.at(static_cast<std::size_t>(severity));
}

std::optional<Verdict> verdict_named(std::string_view name) {
    for (const Verdict verdict : {Verdict::pass, Verdict::fail, Verdict::error, Verdict::review}) {
        if (name_of(verdict) == name) {
            return verdict;
        }
    }
    return std::nullopt;
}

std::optional<Severity> severity_named(std::string_view name) {
    for (const Severity severity : all_severities) {
        if (name_of(severity) == name) {
            return severity;
        }
    }
    return std::nullopt;
}

Text label_of(Verdict verdict) {
    constexpr std::array labels{phrase_in("verdict", "pass"), phrase_in("verdict", "fail"),
                                phrase_in("verdict", "error"), phrase_in("verdict", "review")};
    return labels.at(static_cast<std::size_t>(verdict));
}

Text label_of(Severity severity) {
    constexpr std::array labels{phrase_in("class", "minor"), phrase_in("class", "major"),
                                phrase_in("class", "critical")};
    return labels.at(static_cast<std::size_t>(severity));
}

Text label_of_check(std::string_view key) {
    if (const std::optional<DefectKind> kind = defect_kind_named(key)) {
        return capitalised(label_of(*kind));
    }
    for (const Quantity quantity : all_quantities()) {
        // A figure that could not be measured is recorded under its label.
        if (key == name_of(quantity) || label_of(quantity) == key) {
            return capitalised(label_of(quantity));
        }
    }
    const auto* own = std::ranges::find(station_checks, key, &StationCheck::key);
    return own == station_checks.end() ? capitalised(spec_text(key)) : Text(own->label);
}

}  // namespace specs
