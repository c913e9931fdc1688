#include "station/gui/widgets/icons.hpp"

#include <algorithm>
#include <initializer_list>
#include <numbers>

namespace station::gui {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

/// Draws in a square that runs from -1 to 1.
struct Pen {
    ImVec2 centre;
    float reach;
    ImU32 colour;
    ImDrawList* list = ImGui::GetWindowDrawList();

    ImVec2 at(ImVec2 point) const { return {centre.x + point.x * reach, centre.y + point.y * reach}; }
    float nib() const { return std::max(1.5F, reach * 0.22F); }

    void stroke(std::initializer_list<ImVec2> points) const {
        for (const ImVec2 point : points) {
            list->PathLineTo(at(point));
        }
        list->PathStroke(colour, 0, nib());
    }
    /// The points run clockwise.
    void solid(std::initializer_list<ImVec2> points) const {
        for (const ImVec2 point : points) {
            list->PathLineTo(at(point));
        }
        list->PathFillConvex(colour);
    }
    void disc(ImVec2 middle, float radius) const { list->AddCircleFilled(at(middle), radius * reach, colour); }
    void block(ImVec2 from, ImVec2 to, float radius = 0) const {
        list->AddRectFilled(at(from), at(to), colour, radius * reach);
    }
    void arc(ImVec2 middle, float radius, float from, float to) const {
        list->PathArcTo(at(middle), radius * reach, from, to, 20);
    }
    void finish() const { list->PathStroke(colour, 0, nib()); }

    void tick(float size) const {
        stroke({{-0.8F * size, 0.05F * size}, {-0.25F * size, 0.6F * size}, {0.8F * size, -0.55F * size}});
    }
    void cross(float size) const {
        stroke({{-size, -size}, {size, size}});
        stroke({{-size, size}, {size, -size}});
    }
};

void draw_verdict(Icon icon, const Pen& pen, const Pen& mark) {
    if (icon == Icon::pass) {
        pen.disc({0, 0}, 1);
        mark.tick(0.65F);
    } else if (icon == Icon::fail) {
        pen.block({-0.92F, -0.92F}, {0.92F, 0.92F}, 0.14F);
        mark.cross(0.46F);
    } else if (icon == Icon::review) {
        // Not a diamond, which with its question mark is the sign of a character that cannot be shown.
        pen.solid({{0, -1.1F}, {0.95F, -0.55F}, {0.95F, 0.55F}, {0, 1.1F}, {-0.95F, 0.55F}, {-0.95F, -0.55F}});
        mark.arc({0, -0.24F}, 0.27F, pi, pi * 2.3F);
        mark.list->PathLineTo(mark.at({0, 0.1F}));
        mark.list->PathLineTo(mark.at({0, 0.26F}));
        mark.finish();
        mark.disc({0, 0.52F}, 0.14F);
    } else {
        pen.solid({{0, -0.98F}, {1.08F, 0.88F}, {-1.08F, 0.88F}});
        mark.stroke({{0, -0.34F}, {0, 0.3F}});
        mark.disc({0, 0.57F}, 0.14F);
    }
}

}  // namespace

void draw_icon(Icon icon, ImVec2 centre, float size, ImU32 colour, ImU32 behind) {
    const Pen pen{centre, size / 2, colour};
    switch (icon) {
        case Icon::none:
            break;
        case Icon::pass:
        case Icon::fail:
        case Icon::review:
        case Icon::error:
            draw_verdict(icon, pen, {centre, size / 2, behind});
            break;
        case Icon::tick:
            pen.tick(1);
            break;
        case Icon::cross:
            pen.cross(0.65F);
            break;
        case Icon::ring:
            pen.list->AddCircle(centre, pen.reach * 0.8F, colour, 0, pen.nib() * 0.7F);
            break;
        case Icon::dot:
            pen.disc({0, 0}, 0.55F);
            break;
        case Icon::plus:
            pen.stroke({{0, -0.8F}, {0, 0.8F}});
            [[fallthrough]];
        case Icon::minus:
            pen.stroke({{-0.8F, 0}, {0.8F, 0}});
            break;
        case Icon::chevron_down:
            pen.stroke({{-0.65F, -0.3F}, {0, 0.35F}, {0.65F, -0.3F}});
            break;
        case Icon::chevron_left:
            pen.stroke({{0.3F, -0.65F}, {-0.35F, 0}, {0.3F, 0.65F}});
            break;
        case Icon::play:
            pen.solid({{-0.6F, -0.8F}, {0.8F, 0}, {-0.6F, 0.8F}});
            break;
        case Icon::stop:
            pen.block({-0.75F, -0.75F}, {0.75F, 0.75F}, 0.15F);
            break;
        case Icon::lock:
            pen.arc({0, -0.3F}, 0.45F, pi * 0.85F, pi * 2.15F);
            pen.finish();
            pen.block({-0.72F, -0.15F}, {0.72F, 0.9F}, 0.18F);
            break;
        case Icon::person:
            pen.disc({0, -0.5F}, 0.42F);
            pen.arc({0, 0.92F}, 0.85F, pi, pi * 2);
            pen.list->PathFillConvex(colour);
            break;
        case Icon::eye:
            pen.arc({0, 0.62F}, 1.28F, pi * 1.165F, pi * 1.835F);
            pen.arc({0, -0.62F}, 1.28F, pi * 0.165F, pi * 0.835F);
            pen.list->PathFillConvex(colour);
            pen.list->AddCircle(centre, pen.reach * 0.38F, behind, 0, pen.nib());
            break;
        case Icon::barcode:
            for (const ImVec2 bar :
                 {ImVec2(-1, -0.85F), {-0.7F, -0.4F}, {-0.25F, -0.1F}, {0.15F, 0.3F}, {0.45F, 0.7F}, {0.85F, 1}}) {
                pen.block({bar.x, -0.7F}, {bar.y, 0.7F});
            }
            break;
        case Icon::folder:
            pen.block({-0.95F, -0.75F}, {-0.05F, 0}, 0.15F);
            pen.block({-0.95F, -0.5F}, {0.95F, 0.75F}, 0.15F);
            break;
        case Icon::file:
            pen.solid({{-0.65F, -0.9F}, {0.2F, -0.9F}, {0.65F, -0.45F}, {0.65F, 0.9F}, {-0.65F, 0.9F}});
            break;
    }
}

}  // namespace station::gui
