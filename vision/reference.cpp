#include "vision/reference.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/numeric.hpp"

namespace vision {

FixedStructure FixedStructure::blank(const specs::Geometry& geometry) {
    constexpr double spare_mm = 2;
    const specs::RectMm view = geometry.viewing_area();
    const auto cells = [](double mm) { return rounded((mm + 2 * spare_mm) / cell_mm); };
    return {{view.left - spare_mm, view.top - spare_mm},
            cv::Mat1b::zeros(cells(geometry.view.height), cells(geometry.view.width))};
}

cv::Point FixedStructure::cell_of(specs::PointMm at) const {
    return {cvFloor((at.x - origin.x) / cell_mm), cvFloor((at.y - origin.y) / cell_mm)};
}

void FixedStructure::mark(specs::PointMm at, float strength) {
    const cv::Rect around = grown({cell_of(at), cv::Size(1, 1)}, 1) & bounds_of(contrast);
    for (int y = around.y; y < around.br().y; ++y) {
        for (int x = around.x; x < around.br().x; ++x) {
            contrast(y, x) = std::max(contrast(y, x), cv::saturate_cast<uchar>(255 * strength));
        }
    }
}

float FixedStructure::at(specs::PointMm at) const {
    const cv::Point cell = cell_of(at);
    return bounds_of(contrast).contains(cell) ? static_cast<float>(contrast(cell)) / 255 : 0;
}

Reference combine(const std::vector<GlassRecord>& modules) {
    const GlassRecord& first = modules.at(0);
    const auto middle = [&](const auto& value_of, double share = 0.5) {
        std::vector<float> values(modules.size());
        std::ranges::transform(modules, values.begin(), value_of);
        return quantile_in_place(values, share);
    };
    Reference reference{first, cv::Mat1f(first.light.size(), 0.0F), static_cast<int>(modules.size())};
    if (modules.size() == 1) {
        return reference;
    }
    GlassRecord& usual = reference.usual;
    usual.window = {{middle([](const GlassRecord& one) { return one.window.size.width; }),
                     middle([](const GlassRecord& one) { return one.window.size.height; })},
                    middle([](const GlassRecord& one) { return one.window.corner_radius_mm; })};
    usual.light = cv::Mat1f(first.light.size(), 0.0F);
    cv::Mat1f squares(first.light.size(), 0.0F);
    for (const GlassRecord& one : modules) {
        cv::Mat1f light;
        cv::resize(one.light, light, first.light.size());
        usual.light += light / reference.modules;
        squares += light.mul(light) / reference.modules;
    }
    cv::sqrt(cv::max(squares - usual.light.mul(usual.light), 0), reference.light_spread);
    usual.structure.contrast = first.structure.contrast.clone();
    usual.structure.contrast.forEach([&](uchar& cell, const int* place) {
        const specs::PointMm at{first.structure.origin.x + (place[1] + 0.5) * FixedStructure::cell_mm,
                                first.structure.origin.y + (place[0] + 0.5) * FixedStructure::cell_mm};
        cell = cv::saturate_cast<uchar>(255 * middle([&](const GlassRecord& one) { return one.structure.at(at); }, 0.49));
    });
    return reference;
}

}  // namespace vision
