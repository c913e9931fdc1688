#include "drivers/sim/ready_defects.hpp"

#include <fmt/core.h>

#include <string>

#include "drivers/sim/dice.hpp"
#include "drivers/sim/dust.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace drivers::sim {
namespace {

using specs::DefectKind;

/// Picks places on one module and adds defects there.
struct Planter {
    Module& module;
    Dice dice;

    const specs::Geometry& geometry() const { return module.glass.geometry; }
    int column() { return 1 + dice.below(std::max(1, geometry().columns - 3)); }
    int row() { return 1 + dice.below(std::max(1, geometry().rows - 3)); }
    double angle() { return dice.between(0, 180); }

    void add(Defect defect) {
        Dice own(module.seed, Dice::Use::opacity, module.glass.defects.size());
        module.glass.defects.push_back(with_any_opacity(std::move(defect), own));
    }

    specs::PointMm place() {
        const specs::RectMm active = geometry().active_area();
        return {active.right * dice.between(0.1, 0.9), active.bottom * dice.between(0.25, 0.75)};
    }

    void add_spot(DefectKind kind, double length_mm, double width_mm) {
        const specs::PointMm at = place();
        add(spot(kind, at, length_mm, width_mm, angle()));
    }

    /// A line and one near it on the glass: not one across the gap between two characters.
    static std::vector<int> pair_at(int line, int per_cell, int apart = 1) {
        const int first = per_cell > apart ? line - std::max(0, line % per_cell + apart + 1 - per_cell) : line;
        return {first, first + apart};
    }
};

struct Recipe {
    ReadyDefect defect;
    void (*plant)(Planter&);
};

// Sizes lie well clear of the usual limits unless the label says otherwise.
const std::vector<Recipe> recipes = {
    {{"dust", tr("Dust on the glass, 0.1 to 0.5 mm")},
     [](Planter& p) {
         for (const double size_mm : {0.5, 0.3, 0.1}) {
             Defect speck = speck_of_dust(p.geometry(), size_mm, p.dice);
             const specs::PointMm at = p.place();
             speck.finding.x_mm = at.x;
             speck.finding.y_mm = at.y;
             p.module.glass.defects.push_back(speck);
         }
     }},
    {{"surface-scratch", tr("Scratch that glints, 5 x 0.07 mm")},
     [](Planter& p) {
         const specs::PointMm at = p.place();
         const Defect line = hair(at, 5, 0.07, p.dice.between(10, 30));
         p.add(on_surface(line, p.dice));
     }},
    {{"speck", tr("Speck in the cell, 0.08 mm")}, [](Planter& p) { p.add_spot(DefectKind::black_spot, 0.085, 0.075); }},
    {{"small-spot", tr("Black spot, 0.17 mm")}, [](Planter& p) { p.add_spot(DefectKind::black_spot, 0.185, 0.16); }},
    {{"borderline-spot", tr("Black spot on a limit, 0.20 mm")},
     [](Planter& p) { p.add_spot(DefectKind::black_spot, 0.2, 0.2); }},
    {{"black-spot", tr("Black spot, 0.45 mm")}, [](Planter& p) { p.add_spot(DefectKind::black_spot, 0.5, 0.4); }},
    {{"white-spot", tr("White spot, 0.45 mm")}, [](Planter& p) { p.add_spot(DefectKind::white_spot, 0.5, 0.4); }},
    {{"bubble", tr("Polariser bubble, 1.2 mm")}, [](Planter& p) { p.add_spot(DefectKind::bubble, 1.25, 1.15); }},
    {{"hair", tr("Curved hair, 6 x 0.07 mm")},
     [](Planter& p) {
         const specs::PointMm at = p.place();
         p.add(hair(at, 6, 0.07, p.dice.within(25), 70));
     }},
    {{"scratch", tr("Scratch, 5 x 0.07 mm")},
     [](Planter& p) {
         const specs::PointMm at = p.place();
         p.add(scratch(at, 5, 0.07, p.dice.between(10, 30)));
     }},
    {{"pinhole", tr("Pinhole, 0.33 mm")},
     [](Planter& p) {
         p.add(spot(DefectKind::pinhole, p.geometry().centre_of({p.column(), p.row()}), 0.35, 0.31));
     }},
    {{"protrusion", tr("Protrusion, 0.4 x 0.3 mm")},
     [](Planter& p) {
         p.add(protrusion(p.geometry(), {{p.column(), 0}, Side::top}, 0.4, 0.3));
     }},
    {{"lc-leak", tr("Liquid-crystal leak")}, [](Planter& p) { p.add(spot(DefectKind::lc_leak, p.place(), 8, 5, 0)); }},
    {{"open-column", tr("Open column")}, [](Planter& p) { p.add(open_lines({p.column()}, {})); }},
    {{"open-row", tr("Open row")}, [](Planter& p) { p.add(open_lines({}, {p.row()})); }},
    {{"short-columns", tr("Two columns shorted")},
     [](Planter& p) {
         const auto& cells = p.geometry().cells;
         p.add(shorted_lines(Planter::pair_at(p.column(), cells ? cells->columns : 0), {}));
     }},
    {{"short-rows", tr("Two rows shorted")},
     [](Planter& p) {
         const auto& cells = p.geometry().cells;
         p.add(shorted_lines({}, Planter::pair_at(p.row(), cells ? cells->rows : 0)));
     }},
    {{"short-two-apart", tr("Columns two apart shorted")},
     [](Planter& p) {
         const auto& cells = p.geometry().cells;
         p.add(shorted_lines(Planter::pair_at(p.column(), cells ? cells->columns : 0, 2), {}));
     }},
    {{"dim-column", tr("Dim column")}, [](Planter& p) { p.add(dim_dots({p.column()}, {}, 0.6)); }},
    {{"dim-half", tr("Dim half")},
     [](Planter& p) {
         const int half = p.geometry().columns / 2;
         p.add(dim_dots(lines_from(half, p.geometry().columns - half), {}, 0.7));
     }},
    {{"mura", tr("Mura: a soft dark patch")},
     [](Planter& p) {
         const specs::PointMm at = p.place();
         p.add(mura(at, 7, 5, 0.8, -0.25, p.angle()));
     }},
    {{"dead-led", tr("One dead backlight LED")},
     [](Planter& p) { p.add(dead_led(p.geometry(), Side::left, p.dice.between(0.3, 0.7), 14, 8, 0.45)); }},
    {{"dead-dot", tr("One dead dot")},
     [](Planter& p) {
         const int column = p.column();
         p.add(open_lines({column}, {p.row()}));
     }},
    {{"dead-pair", tr("Two dead dots side by side")},
     [](Planter& p) {
         const auto& cells = p.geometry().cells;
         const std::vector<int> columns = Planter::pair_at(p.column(), cells ? cells->columns : 0);
         p.add(open_lines(columns, {p.row()}));
     }},
    {{"five-dead-dots", tr("Five dead dots, far apart")},
     [](Planter& p) {
         for (int dot = 1; dot <= 5; ++dot) {
             p.add(open_lines({dot * p.geometry().columns / 6}, {p.row()}));
         }
     }},
    {{"lit-dot", tr("One dot that stays on")},
     [](Planter& p) {
         const int column = p.column();
         p.add(shorted_lines({column}, {p.row()}));
     }},
    {{"blank", tr("No display")}, [](Planter& p) { p.add(no_display()); }},
    {{"dim", tr("Dim: weak contrast")}, [](Planter& p) { p.module.glass.drive = 0.45; }},
    {{"ghost", tr("Ghosting")}, [](Planter& p) { p.module.glass.ghost = 0.25; }},
    {{"wrong-colour", tr("Wrong background colour")},
     [](Planter& p) {
         for (Colour* colour : {&p.module.glass.off_colour, &p.module.glass.on_colour}) {
             *colour = colour->mul({0.5F, 0.95F, 1.25F});
         }
     }},
    {{"rainbow", tr("Rainbow")}, [](Planter& p) { p.module.glass.rainbow = 0.25; }},
    {{"tilt", tr("Dots turned 2.6 degrees in the window")}, [](Planter& p) { p.module.glass.tilt_deg = 2.6; }},
    {{"flicker", tr("Flicker")}, [](Planter& p) { p.module.flicker = 0.2; }},
    {{"slow", tr("Slow response")},
     [](Planter& p) {
         p.module.rise_time = p.module.rise_time * 5 / 2;
         p.module.fall_time = p.module.fall_time * 5 / 2;
     }},
    {{"dead-chip", tr("Dead controller chip")}, [](Planter& p) { p.module.board.dead_chip = p.module.chips - 1; }},
    {{"swapped-halves", tr("Halves exchanged")}, [](Planter& p) { p.module.board.swapped_halves = true; }},
    {{"stuck-line", tr("Stuck data line")},
     [](Planter& p) {
         p.module.board.stuck_line = {4 + p.dice.below(4), p.dice.below(2) == 1};
     }},
    {{"bridged-lines", tr("Bridged data lines")},
     [](Planter& p) {
         const int bit = 4 + p.dice.below(3);
         p.module.board.bridged_lines = {bit, bit + 1};
     }},
    {{"open-strobe", tr("Strobe or clock line open")}, [](Planter& p) { p.module.board.open_strobe = true; }},
    {{"wrong-font", tr("Another font ROM")}, [](Planter& p) { p.module.board.other_font = true; }},
    {{"stuck-busy", tr("Controller stays busy")}, [](Planter& p) { p.module.board.stuck_busy = true; }},
    {{"bad-ram", tr("Bad RAM bit")},
     [](Planter& p) {
         p.module.board.bad_ram_bit = {0, p.dice.below(8), p.dice.below(8), true};
     }},
    {{"high-current", tr("Logic current too high")},
     [](Planter& p) { p.module.logic_current_ma = std::min(25 + p.module.logic_current_ma, 48.0); }},
    {{"over-current", tr("Short across the supply")}, [](Planter& p) { p.module.logic_current_ma = 180; }},
    {{"dead-backlight", tr("Dead backlight")}, [](Planter& p) { p.module.backlight_current_ma = 0; }},
    {{"upside-down", tr("Module upside down")}, [](Planter& p) { p.module.upside_down = true; }},
    {{"empty", tr("Empty fixture")}, [](Planter& p) { p.module.present = false; }},
};

}  // namespace

std::vector<ReadyDefect> ready_defects() {
    std::vector<ReadyDefect> defects;
    for (const Recipe& recipe : recipes) {
        defects.push_back(recipe.defect);
    }
    return defects;
}

void plant(Module& module, std::string_view name) {
    std::vector<std::string> names;
    for (const Recipe& recipe : recipes) {
        if (specs::same_name(recipe.defect.name, name)) {
            Planter planter{module, Dice(module.seed, Dice::Use::planting, module.glass.defects.size())};
            recipe.plant(planter);
            return;
        }
        names.emplace_back(recipe.defect.name);
    }
    throw specs::Error(tr("The simulator has no defect named {}. Choose from {}.", specs::in_quotes(name),
                          specs::list_or(verbatim(names))));
}

}  // namespace drivers::sim
