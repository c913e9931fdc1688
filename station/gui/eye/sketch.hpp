#pragma once

#include <string_view>
#include <vector>

#include "specs/criteria/criteria.hpp"
#include "station/gui/widgets/layout.hpp"

namespace station::gui {

/// A pen for a check's line drawing, on a sheet of 300 by 170 units that is fitted into a box.
class Sketch {
public:
    using Points = std::vector<ImVec2>;

    Sketch(const Box& box, const specs::OperatorCheck& check);

    void line(const Points& points, ImU32 ink = colour::muted, float weight = 1.2F) const;
    void dashed(ImVec2 from, ImVec2 to) const;
    void shape(const Points& convex, ImU32 tint, ImU32 ink = colour::muted) const;
    void rectangle(ImVec2 min, ImVec2 max, ImU32 tint, ImU32 ink = colour::muted) const;
    void arrow(ImVec2 from, ImVec2 to, ImU32 ink) const;
    void label(ImVec2 centre, std::string_view symbol, ImU32 ink) const;

    /// A dimension line, moved `aside` from the two points that it measures, with its symbol beyond it.
    /// It is left out when the check has no size with that symbol.
    void dimension(std::string_view symbol, ImVec2 from, ImVec2 to, ImVec2 aside) const;

    const specs::CheckSize* size(std::string_view symbol) const;  ///< null when the check has none of that name
    ImVec2 on_screen(ImVec2 at) const { return {origin_.x + at.x * scale_, origin_.y + at.y * scale_}; }
    float scale() const { return scale_; }

private:
    void arrow_head(ImVec2 from, ImVec2 tip, float length, ImU32 ink) const;

    const specs::OperatorCheck& check_;
    float scale_;
    ImVec2 origin_;
};

}  // namespace station::gui
