#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "specs/checking/checker.hpp"
#include "specs/format/fields.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

constexpr int max_dots_a_side = 1024;
constexpr double least_mm = 0.01;
constexpr double most_mm = 1000;
constexpr double rounding_mm = 1e-6;

std::string size_text(double width, double height) {
    return fmt::format("{} x {} mm", format_number(width), format_number(height));
}

bool check_size(Checker& checker, SizeMm size, const std::string& key) {
    const auto is_sound = [](double mm) { return mm >= least_mm && mm <= most_mm; };
    return checker.require(is_sound(size.width) && is_sound(size.height), key,
                           tr("Both numbers must be from {} to {} mm.", least_mm, most_mm));
}

bool check_cells(const Geometry& geometry, Checker& checker) {
    const Cells& cells = *geometry.cells;
    if (!checker.require(cells.columns > 0 && cells.rows > 0 && geometry.columns % cells.columns == 0 &&
                             geometry.rows % cells.rows == 0,
                         "geometry.cell",
                         tr("{} x {} dots are no whole number of such cells. Count dots, not characters.",
                            geometry.columns, geometry.rows)) ||
        !check_size(checker, cells.pitch, "geometry.cell_pitch")) {
        return false;
    }
    const double width = (cells.columns - 1) * geometry.pitch.width + geometry.dot.width;
    const double height = (cells.rows - 1) * geometry.pitch.height + geometry.dot.height;
    return checker.require(cells.pitch.width + rounding_mm >= width && cells.pitch.height + rounding_mm >= height,
                           "geometry.cell_pitch",
                           tr("It is less than a character, which is {}.", size_text(width, height)));
}

/// Whether the dots can be counted on by later checks.
bool check_geometry(const Geometry& geometry, Checker& checker) {
    bool sound = checker.require(
        std::min(geometry.columns, geometry.rows) >= 2 && std::max(geometry.columns, geometry.rows) <= max_dots_a_side,
        "geometry.dots", tr("Both numbers must be from 2 to {}.", max_dots_a_side));
    sound &= check_size(checker, geometry.dot, "geometry.dot");
    sound &= check_size(checker, geometry.pitch, "geometry.pitch");
    sound &= check_size(checker, geometry.view, "geometry.view");
    sound = sound &&
            checker.require(geometry.dot.width <= geometry.pitch.width && geometry.dot.height <= geometry.pitch.height,
                            "geometry.dot",
                            tr("The dot is larger than its pitch of {}. A pitch is the dot and the gap together.",
                               size_text(geometry.pitch.width, geometry.pitch.height)));
    if (!sound || (geometry.cells && !check_cells(geometry, checker))) {
        return false;
    }
    const RectMm active = geometry.active_area();
    const double spare_x = (geometry.view.width - active.right) / 2 + rounding_mm;
    const double spare_y = (geometry.view.height - active.bottom) / 2 + rounding_mm;
    checker.require(spare_x >= 0 && spare_y >= 0, "geometry.view",
                    tr("It is smaller than the active area, which is {}.", size_text(active.right, active.bottom))) &&
        checker.require(std::abs(geometry.active_offset.x) <= spare_x && std::abs(geometry.active_offset.y) <= spare_y,
                        "geometry.active_offset", tr("It puts dots outside the viewing area."));
    return true;
}

void check_body(const Part& part, Checker& checker) {
    const Body& body = part.body;
    if (body.outline && check_size(checker, *body.outline, "geometry.outline") &&
        (body.outline->width < part.geometry.view.width || body.outline->height < part.geometry.view.height)) {
        checker.warn("geometry.outline", tr("It is smaller than the viewing area."));
    }
    for (const Field& field : all_fields()) {
        if (field.section() == "geometry" && field.form == Field::Form::number && !field.assumed_if_absent &&
            !field.get(part).empty()) {
            const double size = parse_number(field.get(part));
            checker.require(size >= least_mm && size <= most_mm, field.key,
                            tr("It must be from {} to {} mm.", least_mm, most_mm));
        }
    }
}

void check_timing_and_supply(const Part& part, Checker& checker) {
    constexpr double most_ns = 1'000'000;
    for (const Field& field : all_fields()) {
        if (field.section() == "timing") {
            const double time = parse_number(field.get(part));
            checker.require(time >= 0 && time <= most_ns, field.key, tr("It must be from 0 to 1000000 ns."));
        }
    }
    checker.require(part.timing.e_high_ns > 0, "timing.e_high_ns", tr("It must be more than 0."));
    checker.require(part.timing.cycle_ns >= std::max(part.timing.e_high_ns, part.timing.e_low_ns), "timing.cycle_ns",
                    tr("It is shorter than E's high or low time."));
    checker.require(part.supply.logic_v >= 1.5 && part.supply.logic_v <= 5.5, "supply.logic_v",
                    tr("It must be from 1.5 to 5.5 V."));
    if (part.lights_from_logic()) {
        checker.require(part.supply.backlight_v == 0 && part.supply.backlight_ma == 0, "supply.backlight_v",
                        tr("With no pin A, the backpack feeds the backlight from VDD, so it must be 0."));
    } else if (part.display.backlit) {
        checker.require(part.supply.backlight_v > 0 && part.supply.backlight_v <= 24, "supply.backlight_v",
                        tr("A part with a backlight needs its voltage, up to 24 V."));
        const Limit* rated = part.limit_for(Quantity::backlight_current);
        const double driven = part.supply.backlight_ma;
        checker.require(driven >= 0 && driven <= 3000, "supply.backlight_ma", tr("It must be from 0 to 3000 mA."));
        checker.require(driven <= 0 || rated == nullptr ||
                            (rated->min.value_or(driven) <= driven && driven <= rated->max.value_or(driven)),
                        "supply.backlight_ma",
                        tr("It lies outside the limits of backlight_current, so every module would fail."));
    } else {
        checker.require(part.supply.backlight_v == 0, "supply.backlight_v",
                        tr("The part has no backlight, so it must be 0."));
        checker.require(part.supply.backlight_ma == 0, "supply.backlight_ma",
                        tr("The part has no backlight, so it must be 0."));
    }
}

}  // namespace

void check_geometry_and_wiring(const Part& part, Checker& checker) {
    check_controller(part, check_geometry(part.geometry, checker), checker);
    check_body(part, checker);
    check_timing_and_supply(part, checker);
}

}  // namespace specs
