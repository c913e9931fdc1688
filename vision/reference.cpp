#include "vision/reference.hpp"

#include <opencv2/core.hpp>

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
    const auto quantile_of = [&](const auto& value_of, double share) {
        std::vector<float> values(modules.size());
        std::ranges::transform(modules, values.begin(), value_of);
        return quantile_in_place(values, share);
    };
    const auto middle = [&](const auto& value_of) {
        return (quantile_of(value_of, 0.49) + quantile_of(value_of, 0.51)) / 2;
    };
    Reference reference{first, cv::Mat1f(first.light.size(), 0.0F), static_cast<int>(modules.size())};
    if (modules.size() == 1) {
        return reference;
    }
    GlassRecord& usual = reference.usual;
    usual.window = {{middle([](const GlassRecord& one) { return one.window.size.width; }),
                     middle([](const GlassRecord& one) { return one.window.size.height; })},
                    middle([](const GlassRecord& one) { return one.window.corner_radius_mm; }),
                    {middle([](const GlassRecord& one) { return one.window.centre.x; }),
                     middle([](const GlassRecord& one) { return one.window.centre.y; })}};
    usual.light = first.light.clone();
    usual.light.forEach([&](float& cell, const int* place) {
        const auto light_of = [&](const GlassRecord& one) {
            const cv::Point2d share((place[1] + 0.5) / first.light.cols, (place[0] + 0.5) / first.light.rows);
            return sample(one.light, cv::Point2d(share.x * one.light.cols - 0.5, share.y * one.light.rows - 0.5));
        };
        cell = middle(light_of);
        reference.light_spread(place[0], place[1]) =
            middle([&](const GlassRecord& one) { return std::abs(light_of(one) - cell); });
    });
    usual.structure.contrast = first.structure.contrast.clone();
    usual.structure.contrast.forEach([&](uchar& cell, const int* place) {
        const specs::PointMm at = first.structure.centre_of({place[1], place[0]});
        cell = cv::saturate_cast<uchar>(
            255 * quantile_of([&](const GlassRecord& one) { return one.structure.at(at); }, 0.49));
    });
    return reference;
}

}  // namespace vision
