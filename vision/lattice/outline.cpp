#include "vision/lattice/outline.hpp"

#include <array>
#include <opencv2/imgproc.hpp>

#include "vision/lattice/map_fit.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

using Quad = std::array<cv::Point2f, 4>;  // clockwise from the top left
using Contour = std::vector<cv::Point>;

constexpr int thumbnail_width = 640;

Quad in_order(Quad corners) {
    std::ranges::sort(corners, {}, &cv::Point2f::x);
    std::sort(corners.begin(), corners.begin() + 2, [](auto a, auto b) { return a.y < b.y; });
    std::sort(corners.begin() + 2, corners.end(), [](auto a, auto b) { return a.y < b.y; });
    return {corners[0], corners[2], corners[3], corners[1]};
}

Quad box_around(const Contour& points) {
    Quad corners;
    cv::minAreaRect(points).points(corners.data());
    return in_order(corners);
}

double width_of(const Quad& quad) {
    return (cv::norm(quad[1] - quad[0]) + cv::norm(quad[2] - quad[3])) / 2;
}

double height_of(const Quad& quad) {
    return (cv::norm(quad[3] - quad[0]) + cv::norm(quad[2] - quad[1])) / 2;
}

GlassMap map_onto(Quad quad, double reduction, specs::RectMm area, const specs::Geometry& geometry) {
    const cv::Point2f half(0.5F, 0.5F);
    for (cv::Point2f& corner : quad) {
        corner = (corner + half) * reduction - half;
    }
    const Quad glass{cv::Point2d(area.left, area.top), cv::Point2d(area.right, area.top),
                     cv::Point2d(area.right, area.bottom), cv::Point2d(area.left, area.bottom)};
    const cv::Matx33d homography = cv::getPerspectiveTransform(glass.data(), quad.data());
    return map_like(geometry, [&](specs::PointMm at) {
        const cv::Vec3d pixel = homography * cv::Vec3d(at.x, at.y, 1);
        return cv::Point2d(pixel[0], pixel[1]) / pixel[2];
    });
}

std::vector<Contour> contours_by_area(const cv::Mat& mask) {
    std::vector<Contour> contours;
    cv::findContours(mask, contours, cv::RETR_LIST, cv::CHAIN_APPROX_NONE);
    // Outer borders run anticlockwise; the others are holes.
    std::erase_if(contours, [](const Contour& contour) { return cv::contourArea(contour, true) >= 0; });
    std::ranges::sort(contours, std::greater{}, [](const Contour& contour) { return cv::contourArea(contour); });
    return contours;
}

/// Takes the busy area for the active area. A dead half shortens only one of its sides, so the other gives the scale.
std::optional<GlassMap> outline_of_busy_area(const cv::Mat1f& busyness, int reduction, float least,
                                             const specs::Geometry& geometry) {
    const int step = std::max(1, busyness.cols / (thumbnail_width * 3 / 4));
    const cv::Size size(busyness.cols / step, busyness.rows / step);
    cv::Mat1f small;
    cv::resize(busyness(cv::Rect({}, size * step)), small, size, 0, 0, cv::INTER_AREA);
    cv::medianBlur(small, small, 3);  // removes the bezel's edge, which shows when the camera shook
    const float strong = quantile({small.begin(), small.end()}, 0.99);
    if (strong < least) {
        return std::nullopt;
    }
    const std::vector<Contour> contours = contours_by_area(small > 0.4 * strong);
    Contour points;
    for (const Contour& contour : contours) {
        if (cv::contourArea(contour) >= 0.1 * cv::contourArea(contours.front())) {
            points.insert(points.end(), contour.begin(), contour.end());
        }
    }
    if (points.empty()) {
        return std::nullopt;
    }
    const Quad box = box_around(points);
    const specs::RectMm active = geometry.active_area();
    const double scale = std::max(width_of(box) / active.right, height_of(box) / active.bottom);
    const double spare_x = (active.right - width_of(box) / scale) / 2;
    const double spare_y = (active.bottom - height_of(box) / scale) / 2;
    if (std::min(width_of(box), height_of(box)) < 3) {
        return std::nullopt;
    }
    return map_onto(box, step * reduction, {spare_x, spare_y, active.right - spare_x, active.bottom - spare_y},
                    geometry);
}

/// Fits a line to the middle of each side, so that rounded corners and perspective do no harm.
std::optional<Quad> quadrilateral_of(const Contour& contour) {
    const Quad box = box_around(contour);
    std::array<cv::Vec3d, 4> sides;
    for (int side = 0; side < 4; ++side) {
        const cv::Point2f along = box[(side + 1) % 4] - box[side];
        const double depth = cv::norm(box[(side + 3) % 4] - box[side]);
        Contour near;
        for (const cv::Point2f point : contour) {
            const double share = (point - box[side]).dot(along) / along.dot(along);
            if (share > 0.15 && share < 0.85 && along.cross(point - box[side]) / cv::norm(along) < 0.25 * depth) {
                near.push_back(point);
            }
        }
        if (near.size() < 4) {
            return std::nullopt;
        }
        cv::Vec4f line;
        cv::fitLine(near, line, cv::DIST_HUBER, 0, 0.01, 0.01);
        sides[side] = cv::Vec3d(line[2], line[3], 1).cross(cv::Vec3d(line[2] + line[0], line[3] + line[1], 1));
    }
    Quad quad;
    for (int corner = 0; corner < 4; ++corner) {
        const cv::Vec3d crossing = sides[(corner + 3) % 4].cross(sides[corner]);
        quad[corner] = cv::Point2d(crossing[0], crossing[1]) / crossing[2];
        if (!(cv::norm(quad[corner] - box[corner]) < 0.5 * height_of(box))) {
            return std::nullopt;
        }
    }
    return quad;
}

bool looks_like_window(const Quad& quad, const Contour& contour, const specs::Geometry& geometry) {
    const double stretch = width_of(quad) / height_of(quad) / (geometry.view.width / geometry.view.height);
    const double filled = cv::contourArea(contour) / (width_of(quad) * height_of(quad));
    return stretch > 0.7 && stretch < 1.4 && filled > 0.85;
}

/// Brightness and colourfulness, as 8-bit images.
std::array<cv::Mat1b, 2> lit_views(const Picture& small) {
    std::array<cv::Mat1b, 2> views{cv::Mat1b(small.size()), cv::Mat1b(small.size())};
    for (int y = 0; y < small.size().height; ++y) {
        for (int x = 0; x < small.size().width; ++x) {
            const cv::Vec3f colour = small.colour_at({x, y});
            const auto [least, most] = std::minmax({colour[0], colour[1], colour[2]});
            views[0](y, x) = cv::saturate_cast<uchar>(255 * std::sqrt(most));
            views[1](y, x) = cv::saturate_cast<uchar>(255 * (std::sqrt(most) - std::sqrt(least)));
        }
    }
    return views;
}

}  // namespace

std::optional<GlassMap> outline_of_switching(const Signal& difference, const specs::Geometry& geometry) {
    return outline_of_busy_area(cv::abs(difference.values), difference.reduction, tuning.lattice.least_switching,
                                geometry);
}

std::optional<GlassMap> outline_of_texture(const Signal& signal, const specs::Geometry& geometry) {
    cv::Mat1f busyness;
    cv::Laplacian(signal.values, busyness, CV_32F);
    const int reach = std::max(3, signal.values.cols / 100);
    cv::blur(cv::abs(busyness), busyness, {reach, reach});
    return outline_of_busy_area(busyness, signal.reduction, 1e-3F, geometry);
}

std::vector<GlassMap> outlines_of_window(const Picture& picture, const specs::Geometry& geometry, bool unlit) {
    constexpr double least_share_of_width = 0.15;
    constexpr double least_lit = 20;  // of 255, after the square root
    const int reduction = reduction_to(picture, thumbnail_width);
    const Picture small = reduced(picture, reduction);
    std::vector<Quad> quads;
    for (const cv::Mat1b& view : lit_views(small)) {
        cv::Mat mask;
        const double split = cv::threshold(view, mask, 0, 255, cv::THRESH_OTSU);
        for (const double level : {split, 0.6 * split, 1.3 * split}) {
            cv::morphologyEx(unlit ? view < level : view > std::max(level, least_lit), mask, cv::MORPH_OPEN, cv::Mat());
            for (const Contour& contour : contours_by_area(mask)) {
                const cv::Rect extent = cv::boundingRect(contour);
                if (extent.width < least_share_of_width * view.cols || extent.size() == view.size()) {
                    continue;
                }
                const std::optional<Quad> quad = quadrilateral_of(contour);
                const auto same = [&](const Quad& other) {
                    return cv::norm(other[0] - (*quad)[0]) + cv::norm(other[2] - (*quad)[2]) < 0.03 * width_of(other);
                };
                if (quad && looks_like_window(*quad, contour, geometry) && std::ranges::none_of(quads, same)) {
                    quads.push_back(*quad);
                }
            }
        }
    }
    std::vector<GlassMap> maps;
    maps.reserve(quads.size());
    for (const Quad& quad : quads) {
        maps.push_back(map_onto(quad, reduction, geometry.viewing_area(), geometry));
    }
    return maps;
}

}  // namespace vision
