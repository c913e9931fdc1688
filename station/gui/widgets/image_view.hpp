#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "station/gui/widgets/layout.hpp"
#include "station/gui/window/picture.hpp"

namespace station::gui {

/// Where a picture lies on the screen. Picture coordinates count pixels from its top-left corner.
struct Placement {
    ImVec2 origin;
    float zoom = 1;  ///< screen pixels for each of the picture's

    ImVec2 to_screen(ImVec2 at) const { return {origin.x + at.x * zoom, origin.y + at.y * zoom}; }
    ImVec2 to_picture(ImVec2 at) const { return {(at.x - origin.x) / zoom, (at.y - origin.y) / zoom}; }
};

/// A picture that zooms by wheel or buttons and pans by dragging.
class ImageView {
public:
    /// There is a scale bar when `mm_per_pixel` is not zero. `overlay` draws on top of the picture.
    /// Returns the place on the screen that was clicked without dragging.
    std::optional<ImVec2> draw(std::string_view name, const Box& box, const Picture& picture, double mm_per_pixel = 0,
                               const std::function<void(const Placement&)>& overlay = {});

    void fit() { window_.reset(); }
    bool zoomed() const { return window_.has_value(); }

    /// Shows a square of the picture, `span` of its pixels wide, as large as the view allows.
    void show(ImVec2 centre, float span) { window_ = Window{centre, span}; }

private:
    struct Window {
        ImVec2 centre;
        float span;  ///< picture pixels along the view's shorter side
    };

    Placement place(const Box& box, ImVec2 picture_size);
    void zoom_by(float factor, ImVec2 fixed_point, const Box& box, ImVec2 picture_size);

    std::optional<Window> window_;  ///< without one, the whole picture is shown
    bool dragged_ = false;
};

/// A bar of a round number of mm in the bottom-left corner of the box.
void draw_scale_bar(const Box& box, double mm_per_screen_pixel);

/// Draws the picture as large as fits the box, and returns where it lies.
Box draw_fitted(const Box& box, const Picture& picture);

}  // namespace station::gui
