#pragma once

#include <array>
#include <vector>

#include "vision/glass/edge_fit.hpp"
#include "vision/glass/flat.hpp"

namespace vision {

/// The light of each dot in one frame.
struct DotLight {
    cv::Mat1f background;  ///< what the glass would give there without the dot
    cv::Mat1f depth;       ///< the dot's light over the background's, less 1
    cv::Mat1b frozen;      ///< dots that do not switch, and tell nothing of the others
    bool all_alike = false;
    bool all_on = false;
};

/// What flawless dots would look like in one frame, learnt from the frame's own thousands of dots: their place, size
/// and blur, tile by tile.
class DotModel {
public:
    DotModel(const cv::Mat1f& flat, const FlatGrid& grid, const specs::Geometry& geometry, DotLight light);

    /// The factor by which the dots change the background's light. `area` must lie in the grid.
    void render(cv::Rect area, cv::Mat1f& factor) const;

    const DotLight& light() const { return light_; }
    Blur blur_at(cv::Point pixel) const;
    Blur blur() const { return mean_blur(whole_); }
    Blur worst_blur() const;  ///< of all but the odd tile

    /// The light in the gaps, as a share of what their nominal width would give. Shadows and wide dots lessen it.
    double gap_share() const;

    double growth() const { return (whole_[0].growth + whole_[1].growth) / 2; }

    /// How far the camera had moved in this frame; zero when the dots are too faint to tell.
    cv::Point2d shift() const { return {whole_[0].shift, whole_[1].shift}; }
    bool is_located() const { return located_[0] && located_[1]; }

private:
    using Shapes = std::array<EdgeShape, 2>;

    /// The share of two neighbouring lines' levels that shows at one position.
    struct Mix {
        int line = 0;
        std::array<float, 2> shares{};
    };

    struct Tile {
        cv::Rect area;
        Shapes shapes;
        bool has_dots = false;
        std::array<std::vector<Mix>, 2> mixes;
    };

    static Blur mean_blur(const Shapes& shapes);
    Cuts cut(const cv::Mat1f& flat, cv::Rect area, int axis) const;
    void fit_whole(const std::vector<std::array<Cuts, 2>>& cuts, int axis);
    void fit_tile(Tile& tile, const std::array<Cuts, 2>& cuts) const;
    void render_tile(const Tile& tile, cv::Rect part, cv::Mat1f factor) const;

    DotLight light_;
    std::array<DotLines, 2> lines_;
    Shapes whole_;
    std::array<bool, 2> located_{};
    int tiles_across_ = 0;
    std::vector<Tile> tiles_;
};

}  // namespace vision
