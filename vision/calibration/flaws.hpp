// Finding the camera's own flaws. All pictures are of linear light.
#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>
#include <vector>

#include "vision/camera_flaws.hpp"
#include "vision/glass_map.hpp"

namespace vision {

/// Pixels that stand out from a dark frame. Throws specs::Error when there are too many to be the sensor's doing.
std::vector<cv::Point> hot_pixels_in(const cv::Mat1f& dark);

/// The soft dark patches of one picture: dust, or marks on what was photographed.
struct ShadowView {
    std::vector<DustShadow> shadows;
    std::optional<GlassMap> map;  ///< when it was a module
};

ShadowView shadows_on_sheet(const cv::Mat1f& light);

/// `light` shows the module with every dot off.
ShadowView shadows_on_module(const cv::Mat1f& light, const GlassMap& map, const specs::Geometry& geometry);

/// The shadows that stay in place in most views while the object moves: dust in the camera. Returns nothing when there
/// are too few views or the module was not moved.
std::optional<std::vector<DustShadow>> dust_among(const std::vector<ShadowView>& views);

}  // namespace vision
