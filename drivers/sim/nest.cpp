#include "drivers/sim/nest.hpp"

#include <utility>

namespace drivers::sim {
namespace {

constexpr double stray_light = 0.003;      // in the closed fixture, as a share of a backlight's
constexpr double side_light_spill = 0.04;  // into the cell, likewise
const Colour empty_nest(0.012F, 0.012F, 0.012F);

// Writes that follow each other more closely are one change of picture to the liquid crystal.
constexpr std::chrono::milliseconds one_change(10);

/// Gives the camera a field of view before the first module is loaded.
specs::Part stand_in() {
    return {.geometry = {128, 64, {0.48, 0.48}, {0.52, 0.52}, {72, 40}}};
}

}  // namespace

Nest::Nest(Clock& clock, BenchOptions options) : clock_(clock), options_(std::move(options)) {
    set_input(Line::lid, true);
    Module nothing{{stand_in().geometry}};
    nothing.present = false;
    load(stand_in(), nothing);
}

void Nest::load(const specs::Part& part, Module module) {
    const std::lock_guard lock(mutex_);
    if (load_ && load_->board.level_of(Line::module_power)) {
        throw specs::Error(tr("The simulated fixture's power is on, so its module cannot be changed now."));
    }
    load_.emplace(Load{module, {part, module, options_.read_back}, LiquidCrystal(module)});
    load_->board.set(Line::shifter_direction, levels_[static_cast<std::size_t>(Line::shifter_direction)], clock_.now());
}

void Nest::place_again() {
    const std::lock_guard lock(mutex_);
    ++load_->placings;
    load_->renderers.reset();
    load_->crystal = LiquidCrystal(load_->module);  // it has come to rest meanwhile
}

void Nest::set_input(Line line, bool level) {
    const std::lock_guard lock(mutex_);
    levels_[static_cast<std::size_t>(line)] = level;
}

bool Nest::level_of(Line line) const {
    const std::lock_guard lock(mutex_);
    return levels_[static_cast<std::size_t>(line)];
}

bool Nest::is_safe() const {
    const std::lock_guard lock(mutex_);
    return load_->board.is_safe();
}

specs::Pattern Nest::driven() const {
    const std::lock_guard lock(mutex_);
    return load_->board.driven();
}

Time Nest::last_change() const {
    const std::lock_guard lock(mutex_);
    return std::max(load_->board.last_change(), lit_since_);
}

void Nest::follow_drive() {
    const Board& board = load_->board;
    if (board.last_change() > load_->crystal.driven_since()) {
        DotLevels target = settled_levels(load_->module.glass, board.driven());
        if (!board.level_of(Line::module_power)) {
            std::ranges::fill(target, 0.0F);
        }
        load_->crystal.drive(std::move(target), board.last_change());
    }
}

std::pair<Renderer, Renderer> Nest::make_renderers() const {
    const Module& module = load_->module;
    const unsigned placing = module.seed + load_->placings * 0x9E3779B9U;
    Conditions conditions = placed_anew(options_.conditions, placing);
    conditions.turn_deg += module.upside_down ? 180 : 0;
    const Renderer full(module.present ? module.glass : Glass{module.glass.geometry, {}, empty_nest, empty_nest},
                        conditions, module.seed);
    return {full, full.binned(Photo::preview_shrink)};
}

Nest::View Nest::view_at(Time time) {
    const std::lock_guard lock(mutex_);
    follow_drive();
    if (!load_->renderers) {
        load_->renderers = make_renderers();
    }
    const Module& module = load_->module;
    const bool lit = module.glass.reflective || (load_->board.is_lit() && module.backlight_current_ma > 0);
    const double side = load_->board.level_of(Line::side_light) ? 1 : 0;
    return {load_->renderers->first,
            load_->renderers->second,
            {load_->crystal.levels_at(time), 0, (lit ? 1 : stray_light) + side * side_light_spill, side}};
}

bool Nest::has(Line line) const {
    if (line == Line::side_light) {
        return options_.side_light;
    }
    return options_.read_back || (line != Line::shifter_direction && line != Line::shifter_enable);
}

void Nest::set(Line line, bool level) {
    if (!has(line)) {
        return;
    }
    const std::lock_guard lock(mutex_);
    const Time now = clock_.now();
    if (now - load_->board.last_change() > one_change) {
        follow_drive();
    }
    const bool changes = std::exchange(levels_[static_cast<std::size_t>(line)], level) != level;
    const bool was_lit = load_->board.is_lit();
    load_->board.set(line, level, now);
    if (load_->board.is_lit() != was_lit || (changes && line == Line::side_light)) {
        lit_since_ = now;
    }
}

void Nest::drive_data(std::uint8_t byte) {
    const std::lock_guard lock(mutex_);
    load_->board.drive_data(byte & wired_bits(), clock_.now());
}

void Nest::release_data() {
    const std::lock_guard lock(mutex_);
    load_->board.release_data(clock_.now());
}

std::uint8_t Nest::read_data() {
    const std::lock_guard lock(mutex_);
    return load_->board.read_data(clock_.now()) & wired_bits();
}

std::vector<specs::Measurement> Nest::read() {
    if (!options_.meters) {
        return {};
    }
    const std::lock_guard lock(mutex_);
    const Module& module = load_->module;
    const auto reading = [&](specs::Quantity quantity, Line supply, double value, double step) {
        const double shown = module.present && load_->board.level_of(supply) ? value : 0;
        return specs::Measurement{quantity, std::round(shown / step) * step, step + 0.002 * shown};
    };
    const bool lit_from_logic = load_->board.is_lit() && !load_->board.level_of(Line::backlight);
    return {
        reading(specs::Quantity::logic_current, Line::module_power,
                module.logic_current_ma + (lit_from_logic ? module.backlight_current_ma : 0), 0.01),
        reading(specs::Quantity::backlight_current, Line::backlight, module.backlight_current_ma, 0.1),
        reading(specs::Quantity::backlight_voltage, Line::backlight, module.backlight_voltage, 0.005),
        reading(specs::Quantity::drive_voltage, Line::module_power, module.drive_voltage, 0.005),
    };
}

}  // namespace drivers::sim
