#include "station/gui/eye/check_drawing.hpp"

#include <cmath>
#include <numbers>
#include <string>

#include "specs/criteria/guidance.hpp"
#include "station/gui/eye/sketch.hpp"
#include "station/gui/widgets/icons.hpp"

namespace station::gui {
namespace {

constexpr ImU32 top_tint = IM_COL32(44, 58, 76, 255);
constexpr ImU32 side_tint = IM_COL32(28, 38, 51, 255);
constexpr ImU32 board_tint = IM_COL32(24, 62, 46, 255);
constexpr ImU32 copper_tint = IM_COL32(132, 98, 48, 255);
constexpr ImU32 solder_tint = IM_COL32(150, 160, 174, 255);
constexpr ImU32 flaw_tint = IM_COL32(128, 40, 40, 255);
constexpr float half_turn = std::numbers::pi_v<float>;

// The glass that the chips are drawn on, in the sheet's units.
constexpr float glass_long = 170;
constexpr float glass_wide = 120;
constexpr float plate_thick = 20;
constexpr float ledge_wide = 64;

/// A place on glass that is seen from the front, above and right: x along its edge, y inwards and z down.
ImVec2 on_glass(float x, float y, float z) {
    return {36 + x + 0.55F * y, 100 - 0.5F * y + z};
}

void draw_plate(const Sketch& pen, float front, float top) {
    const float bottom = top + plate_thick;
    pen.shape({on_glass(0, front, top), on_glass(0, glass_wide, top), on_glass(glass_long, glass_wide, top),
               on_glass(glass_long, front, top)},
              top_tint);
    pen.rectangle(on_glass(0, front, top), on_glass(glass_long, front, bottom), side_tint);
    pen.shape({on_glass(glass_long, front, top), on_glass(glass_long, glass_wide, top),
               on_glass(glass_long, glass_wide, bottom), on_glass(glass_long, front, bottom)},
              side_tint);
}

void draw_both_plates(const Sketch& pen) {
    draw_plate(pen, 0, plate_thick);
    draw_plate(pen, 0, 0);
    pen.dimension("A", on_glass(0, glass_wide, 0), on_glass(glass_long, glass_wide, 0), {0, -12});
    pen.dimension("T", on_glass(0, 0, 0), on_glass(0, 0, plate_thick), {-10, 0});
}

void draw_ledge(const Sketch& pen) {
    draw_plate(pen, 0, 0);
    for (const float x : {14.0F, 36.0F, 58.0F, 80.0F, 102.0F, 124.0F}) {
        pen.shape(
            {on_glass(x, 38, 0), on_glass(x, ledge_wide, 0), on_glass(x + 13, ledge_wide, 0), on_glass(x + 13, 38, 0)},
            copper_tint, copper_tint);
    }
    draw_plate(pen, ledge_wide, -plate_thick);
    pen.dimension("A", on_glass(0, glass_wide, -plate_thick), on_glass(glass_long, glass_wide, -plate_thick), {0, -3});
    pen.dimension("T", on_glass(0, 0, 0), on_glass(0, 0, plate_thick), {-10, 0});
    pen.dimension("L", on_glass(0, 0, 0), on_glass(0, ledge_wide, 0), {-14, 0});
    pen.dimension("P", on_glass(36, 38, 0), on_glass(49, 38, 0), {-2, 2});
}

/// A shell-shaped flaw on the front edge. It is a chip when `reach` is positive, and otherwise a burr.
void draw_shell(const Sketch& pen, float reach, float depth, float glass_bottom) {
    constexpr float left = 62;
    constexpr float right = 118;
    constexpr int steps = 16;
    Sketch::Points on_top;
    Sketch::Points in_front;
    for (int i = 0; i <= steps; ++i) {
        const float angle = half_turn * static_cast<float>(i) / steps;
        const float x = (left + right) / 2 - (right - left) / 2 * std::cos(angle);
        on_top.push_back(on_glass(x, reach * std::sin(angle), 0));
        in_front.push_back(on_glass(x, 0, depth * std::sin(angle)));
    }
    pen.shape(in_front, mix(flaw_tint, colour::well, 0.35F), colour::bad);
    pen.shape(on_top, flaw_tint, colour::bad);
    const float middle = (left + right) / 2;
    pen.dimension("X", on_glass(left, 0, 0), on_glass(right, 0, 0), {0, glass_bottom + 8});
    pen.dimension("Y", on_glass(middle, 0, 0), on_glass(middle, reach, 0), {44, 0});
    pen.dimension("Z", on_glass(middle, 0, 0), on_glass(middle, 0, depth), {-42, 0});
}

void draw_chip_by_seal(const Sketch& pen, float depth) {
    constexpr float seal = 58;
    draw_both_plates(pen);
    pen.dashed(on_glass(0, seal, 0), on_glass(glass_long, seal, 0));
    pen.dimension("S", on_glass(0, 0, 0), on_glass(0, seal, 0), {-14, 0});
    draw_shell(pen, 40, depth, 2 * plate_thick);
}

void draw_corner_chip(const Sketch& pen) {
    const ImVec2 corner = on_glass(glass_long, 0, 0);
    const ImVec2 along = on_glass(glass_long - 46, 0, 0);
    const ImVec2 inwards = on_glass(glass_long, 36, 0);
    const ImVec2 down = on_glass(glass_long, 0, 15);
    draw_ledge(pen);
    pen.shape({along, inwards, down}, flaw_tint, colour::bad);
    pen.dimension("X", along, corner, {0, plate_thick + 12});
    pen.dimension("Y", corner, inwards, {46, 0});
    pen.dimension("Z", corner, down, {-62, 0});
}

void draw_burr(const Sketch& pen) {
    constexpr float left = 70;
    constexpr float right = 122;
    constexpr float out = -34;
    constexpr float depth = 13;
    draw_both_plates(pen);
    pen.shape({on_glass(right, out, 0), on_glass(right, 0, 0), on_glass(right, 0, depth), on_glass(right, out, depth)},
              mix(flaw_tint, colour::well, 0.35F), colour::bad);
    pen.rectangle(on_glass(left, out, 0), on_glass(right, out, depth), mix(flaw_tint, colour::well, 0.35F),
                  colour::bad);
    pen.shape({on_glass(left, out, 0), on_glass(left, 0, 0), on_glass(right, 0, 0), on_glass(right, out, 0)}, flaw_tint,
              colour::bad);
    pen.dimension("X", on_glass(left, 0, 0), on_glass(right, 0, 0), {6, -12});
    pen.dimension("Y", on_glass(right, out, 0), on_glass(right, 0, 0), {30, 0});
    pen.dimension("Z", on_glass(left, out, 0), on_glass(left, out, depth), {-12, 0});
}

void draw_crack(const Sketch& pen) {
    draw_both_plates(pen);
    pen.line({on_glass(84, 0, plate_thick), on_glass(78, 0, 9), on_glass(82, 0, 0), on_glass(70, 22, 0),
              on_glass(86, 38, 0), on_glass(72, 62, 0), on_glass(80, 88, 0)},
             colour::bad, 2.5F);
}

void draw_module_outline(const Sketch& pen) {
    draw_plate(pen, 0, 0);
    pen.shape({on_glass(18, 24, 0), on_glass(18, 96, 0), on_glass(152, 96, 0), on_glass(152, 24, 0)}, board_tint);
    pen.dimension("X", on_glass(0, 0, plate_thick), on_glass(glass_long, 0, plate_thick), {0, 14});
    pen.dimension("Y", on_glass(0, 0, 0), on_glass(0, glass_wide, 0), {-20, 0});
    pen.dimension("Z", on_glass(0, 0, 0), on_glass(0, 0, plate_thick), {-12, 0});
}

void draw_clock_face(const Sketch& pen, std::optional<int> hour) {
    const ImVec2 centre{150, 85};
    const auto towards = [&centre](int at, float across, float down) {
        const float angle = half_turn * static_cast<float>(at) / 6;
        return ImVec2{centre.x + across * std::sin(angle), centre.y - down * std::cos(angle)};
    };
    pen.rectangle({92, 57}, {208, 113}, side_tint);
    pen.rectangle({101, 66}, {199, 104}, board_tint);
    pen.label(centre, "123", colour::text);  // shows which way up the module is
    for (int at = 1; at <= 12; ++at) {
        if (at == hour || at % 3 == 0) {
            pen.label(towards(at, 122, 73), std::to_string(at), at == hour ? colour::accent : colour::faint);
        }
    }
    if (hour) {
        pen.arrow(towards(*hour, 106, 61), towards(*hour, 62, 31), colour::accent);
        const ImVec2 number = towards(*hour, 122, 73);
        const ImVec2 eye = *hour % 6 == 0 ? ImVec2{number.x + 28, number.y}
                                          : ImVec2{number.x, number.y + (number.y > 120 ? -22.0F : 22.0F)};
        draw_icon(Icon::eye, pen.on_screen(eye), 22 * pen.scale(), colour::accent);
    }
}

/// From the side: a sound joint on the left, and on the right a lifted lead and a solder ball.
void draw_joints(const Sketch& pen) {
    pen.rectangle({10, 120}, {290, 140}, board_tint);
    pen.rectangle({24, 114}, {96, 120}, copper_tint);
    pen.rectangle({194, 114}, {256, 120}, copper_tint);
    pen.shape({{26, 114}, {46, 100}, {86, 100}, {94, 114}}, solder_tint);
    pen.line({{46, 104}, {80, 104}, {94, 72}, {112, 72}}, colour::text, 4);
    pen.line({{178, 72}, {196, 72}, {210, 104}, {246, 88}}, colour::bad, 4);
    pen.rectangle({108, 54}, {182, 100}, top_tint);
    ImGui::GetWindowDrawList()->AddCircleFilled(pen.on_screen({274, 113}), 7 * pen.scale(), colour::bad);
    pen.label({58, 40}, "OK", colour::good);
    pen.label({240, 40}, "NG", colour::bad);
}

/// From above: a component's end that has slid along its pad and across it.
void draw_placement(const Sketch& pen) {
    pen.rectangle({50, 44}, {128, 112}, copper_tint);
    pen.rectangle({150, 66}, {240, 130}, top_tint);
    pen.rectangle({88, 66}, {150, 130}, solder_tint);
    pen.dashed({128, 66}, {128, 112});
    pen.dashed({88, 112}, {128, 112});
    pen.dimension("X", {88, 66}, {128, 66}, {0, -34});
    pen.dimension("Z", {88, 130}, {150, 130}, {0, 12});
    pen.dimension("Y", {88, 112}, {88, 130}, {-52, 0});
    pen.dimension("D", {240, 66}, {240, 130}, {14, 0});
}

/// From above: a contact that has slid off the pad of its own size.
void draw_contact_shift(const Sketch& pen) {
    pen.rectangle({60, 44}, {200, 100}, copper_tint);
    pen.rectangle({100, 66}, {240, 122}, solder_tint);
    pen.dimension("X", {60, 44}, {100, 44}, {0, -12});
    pen.dashed({100, 44}, {100, 66});
    pen.dimension("Z", {100, 122}, {240, 122}, {0, 14});
    pen.dimension("Y", {60, 44}, {60, 66}, {-14, 0});
    pen.dashed({60, 66}, {100, 66});
    pen.dimension("D", {240, 66}, {240, 122}, {14, 0});
}

/// An oval flaw on a surface, with these half axes.
void draw_blemish(const Sketch& pen, ImVec2 half) {
    const ImVec2 centre{140, 72};
    constexpr int steps = 32;
    pen.rectangle({10, 12}, {290, 158}, side_tint, colour::line);
    Sketch::Points oval;
    for (int i = 0; i < steps; ++i) {
        const float angle = 2 * half_turn * static_cast<float>(i) / steps;
        oval.emplace_back(centre.x + half.x * std::cos(angle), centre.y + half.y * std::sin(angle));
    }
    pen.shape(oval, flaw_tint, colour::bad);
    pen.dimension("L", {centre.x - half.x, centre.y}, {centre.x + half.x, centre.y}, {0, half.y + 18});
    pen.dimension("W", {centre.x, centre.y - half.y}, {centre.x, centre.y + half.y}, {half.x + 18, 0});
    if (pen.size("S") != nullptr) {
        pen.label(centre, "S", colour::text);
    }
}

}  // namespace

void draw_check_drawing(const Box& box, const specs::Part& part, const specs::OperatorCheck& check) {
    using specs::CheckDrawing;
    const Sketch pen(box, check);
    switch (specs::drawing_of(part, check)) {
        case CheckDrawing::none:
            break;
        case CheckDrawing::viewing_direction:
            draw_clock_face(pen, specs::viewing_hour(part));
            break;
        case CheckDrawing::outline:
            draw_module_outline(pen);
            break;
        case CheckDrawing::edge_chip:
            draw_chip_by_seal(pen, 0.7F * plate_thick);
            break;
        case CheckDrawing::seal_chip:
            draw_chip_by_seal(pen, 1.6F * plate_thick);
            break;
        case CheckDrawing::pad_chip:
            draw_ledge(pen);
            draw_shell(pen, 30, 0.7F * plate_thick, plate_thick);
            break;
        case CheckDrawing::corner_chip:
            draw_corner_chip(pen);
            break;
        case CheckDrawing::burr:
            draw_burr(pen);
            break;
        case CheckDrawing::crack:
            draw_crack(pen);
            break;
        case CheckDrawing::solder:
            draw_joints(pen);
            break;
        case CheckDrawing::placement:
            draw_placement(pen);
            break;
        case CheckDrawing::contact_shift:
            draw_contact_shift(pen);
            break;
        case CheckDrawing::scratch:
            draw_blemish(pen, {92, 8});
            break;
        case CheckDrawing::spot:
            draw_blemish(pen, {44, 30});
            break;
    }
}

}  // namespace station::gui
