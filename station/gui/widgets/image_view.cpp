#include "station/gui/widgets/image_view.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "station/gui/widgets/controls.hpp"

namespace station::gui {
namespace {

constexpr float least_span = 24;  // picture pixels; closer than this shows nothing new
constexpr float button_zoom = 2;
constexpr float wheel_zoom = 1.3F;
constexpr ImU32 backing = IM_COL32(10, 13, 17, 215);

float shorter_side(const Box& box) {
    return std::max(1.0F, std::min(box.width(), box.height()));
}

float fitting_zoom(const Box& box, ImVec2 picture_size) {
    return std::max(1e-3F, std::min(box.width() / picture_size.x, box.height() / picture_size.y));
}

/// Keeps the view filled with picture along one axis, or the picture centred where it is too small for that.
float confined(float centre, float picture, float view) {
    return view >= picture ? picture / 2 : std::clamp(centre, view / 2, picture - view / 2);
}

}  // namespace

Placement ImageView::place(const Box& box, ImVec2 picture_size) {
    float zoom = fitting_zoom(box, picture_size);
    ImVec2 centre{picture_size.x / 2, picture_size.y / 2};
    if (window_) {
        window_->span = std::max(least_span, window_->span);
        if (const float wanted = shorter_side(box) / window_->span; wanted > zoom * 1.001F) {
            zoom = wanted;
            centre = window_->centre = {confined(window_->centre.x, picture_size.x, box.width() / zoom),
                                        confined(window_->centre.y, picture_size.y, box.height() / zoom)};
        } else {
            fit();
        }
    }
    return {{box.centre().x - centre.x * zoom, box.centre().y - centre.y * zoom}, zoom};
}

void ImageView::zoom_by(float factor, ImVec2 fixed_point, const Box& box, ImVec2 picture_size) {
    const Placement before = place(box, picture_size);
    const float zoom = std::min(before.zoom * factor, shorter_side(box) / least_span);
    const ImVec2 under = before.to_picture(fixed_point);
    show({under.x + (box.centre().x - fixed_point.x) / zoom, under.y + (box.centre().y - fixed_point.y) / zoom},
         shorter_side(box) / zoom);
}

std::optional<ImVec2> ImageView::draw(std::string_view name, const Box& box, const Picture& picture,
                                      double mm_per_pixel, const std::function<void(const Placement&)>& overlay) {
    fill(box, colour::well);
    if (!picture) {
        return std::nullopt;
    }
    const Area area(name, box);
    const Placement placement = place(box, picture.size());
    ImGui::GetWindowDrawList()->AddImage(picture.texture(picture.size().x * placement.zoom), placement.origin,
                                         placement.to_screen(picture.size()));
    if (overlay) {
        overlay(placement);
    }
    if (mm_per_pixel > 0) {
        draw_scale_bar(box, mm_per_pixel / placement.zoom);
    }

    // The buttons come before the picture's own control, so that they get the clicks.
    Box tools = box.inset(px(10), px(10)).cut_bottom(px(control_height));
    if (button_in(tools.cut_right(px(control_height), px(6)), unlabelled("Zoom in"), {.icon = Icon::plus})) {
        zoom_by(button_zoom, box.centre(), box, picture.size());
    }
    if (window_) {
        if (button_in(tools.cut_right(px(control_height), px(6)), unlabelled("Zoom out"), {.icon = Icon::minus})) {
            zoom_by(1 / button_zoom, box.centre(), box, picture.size());
        }
        if (button_in(tools.cut_right(button_width(tr("Whole picture"))), tr("Whole picture"))) {
            fit();
        }
    }

    const Touch touched = touch(box, name, fmt::format("{:.2f}", placement.zoom / fitting_zoom(box, picture.size())));
    const ImGuiIO& io = ImGui::GetIO();
    if (ImGui::IsItemActivated()) {
        dragged_ = false;
    } else if (ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left) && window_) {
        dragged_ = true;
        window_->centre.x -= io.MouseDelta.x / placement.zoom;
        window_->centre.y -= io.MouseDelta.y / placement.zoom;
    }
    if (touched.hovered && io.MouseWheel != 0) {
        zoom_by(std::pow(wheel_zoom, io.MouseWheel), io.MousePos, box, picture.size());
    }
    return touched.clicked && !dragged_ ? std::optional(io.MousePos) : std::nullopt;
}

void draw_scale_bar(const Box& box, double mm_per_screen_pixel) {
    const double most_mm = std::min(px(150), box.width() / 3) * mm_per_screen_pixel;
    const double decade = std::pow(10.0, std::floor(std::log10(most_mm)));
    const double mm = decade * (most_mm >= 5 * decade ? 5 : most_mm >= 2 * decade ? 2 : 1);
    const auto length = static_cast<float>(mm / mm_per_screen_pixel);
    const std::string words = fmt::format("{:g} mm", mm);

    Box plate =
        box.inset(px(10), px(10)).cut_bottom(px(30)).cut_left(length + text_size(words, Face::label).x + px(30));
    fill(plate, backing, px(5));
    plate = plate.inset(px(10), px(9));
    Box bar = plate.cut_left(length, px(9));
    fill(box_around(bar.centre(), {bar.width(), px(2)}), colour::text, 0);
    fill(bar.cut_left(px(2)), colour::text, 0);
    fill(bar.cut_right(px(2)), colour::text, 0);
    draw_text(plate, words, {Face::label});
}

Box draw_fitted(const Box& box, const Picture& picture) {
    const float zoom = fitting_zoom(box, picture.size());
    const Box place = box_around(box.centre(), {picture.size().x * zoom, picture.size().y * zoom});
    ImGui::GetWindowDrawList()->AddImage(picture.texture(place.width()), place.min, place.max);
    return place;
}

}  // namespace station::gui
