#include "vision/defects/glints.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/tuning.hpp"

namespace vision {
namespace {

/// The median of a picture's light over the viewing area.
float usual_light(const Picture& picture, const SideView& view) {
    constexpr int steps = 24;
    const specs::RectMm area = view.viewing_area;
    std::vector<float> light;
    for (int down = 0; down < steps; ++down) {
        for (int across = 0; across < steps; ++across) {
            light.push_back(
                picture.light_at(view.map.to_pixel({std::lerp(area.left, area.right, (across + 0.5) / steps),
                                                    std::lerp(area.top, area.bottom, (down + 0.5) / steps)})));
        }
    }
    return median(std::move(light));
}

class GlintFinder {
public:
    explicit GlintFinder(const SideView& view)
        : view_(view),
          side_light_(usual_light(view.side, view)),
          off_light_(usual_light(view.off, view)),
          lamp_stayed_on_(view.front_lit && side_light_ > tuning.glints.lamp_on_share * off_light_) {}

    bool is_lit() const {
        return side_light_ - (lamp_stayed_on_ ? off_light_ : 0) > tuning.glints.least_light &&
               side_light_ < tuning.fitness.clipped_level;
    }

    bool glints(const specs::Finding& finding) const {
        if (finding.path.size() < 2) {
            return glints_at({finding.x_mm, finding.y_mm}, finding.length_mm / 2);
        }
        constexpr std::size_t most_points = 24;
        int points = 0;
        int glinting = 0;
        for (std::size_t i = 0; i < finding.path.size(); i += finding.path.size() / most_points + 1) {
            ++points;
            glinting += glints_at(finding.path[i], finding.width_mm / 2) ? 1 : 0;
        }
        return glinting >= tuning.glints.line_share * points;
    }

private:
    /// Whether any part of the disc outshines both the glass around it and its own look in the ordinary light.
    bool glints_at(specs::PointMm at, double radius_mm) const {
        const cv::Point centre = view_.map.to_pixel(at);
        const double radius = radius_mm / view_.map.mm_per_pixel(at) + tuning.search.most_shake_px;
        const cv::Rect area =
            grown({centre, cv::Size(1, 1)}, rounded(2 * radius + 6)) & cv::Rect({}, view_.side.size());
        if (!area.contains(centre)) {
            return false;
        }
        const cv::Mat1f off = smoothed(view_.off, area);
        cv::Mat1f side = smoothed(view_.side, area);
        if (lamp_stayed_on_) {
            side -= off;
        }
        const auto is_inside = [&](int x, int y) { return cv::norm(area.tl() + cv::Point(x, y) - centre) <= radius; };
        std::vector<float> side_around;
        std::vector<float> off_around;
        for (int y = 0; y < area.height; ++y) {
            for (int x = 0; x < area.width; ++x) {
                if (!is_inside(x, y)) {
                    side_around.push_back(side(y, x));
                    off_around.push_back(off(y, x));
                }
            }
        }
        const float background = std::max(quantile_in_place(side_around, 0.5), 0.0F);
        // Noise is estimated from the darker half of the values, which the bezel and other glints do not affect.
        const float noise = std::max(background - quantile_in_place(side_around, 0.16), 0.0F);
        const float spill = background / std::max(quantile_in_place(off_around, 0.5), tuning.glints.least_light);
        const float margin = std::max(tuning.search.certain_z * noise, tuning.glints.least_light);
        for (int y = 0; y < area.height; ++y) {
            for (int x = 0; x < area.width; ++x) {
                const float expected = std::max(background, spill * off(y, x));
                if (is_inside(x, y) && side(y, x) > tuning.glints.least_ratio * expected + margin) {
                    return true;
                }
            }
        }
        return false;
    }

    static cv::Mat1f smoothed(const Picture& picture, cv::Rect area) {
        cv::Mat1f light(area.size());
        picture.read_light(area, light);
        cv::blur(light, light, {3, 3});
        return light;
    }

    const SideView& view_;
    float side_light_;
    float off_light_;
    bool lamp_stayed_on_;
};

}  // namespace

bool tell_layers(std::vector<specs::Finding>& findings, const SideView& view) {
    const GlintFinder finder(view);
    for (specs::Finding& finding : findings) {
        const bool is_mark = finding.pixel && finding.length_mm > 0 &&
                             (finding.path.size() > 1 || finding.length_mm <= tuning.glints.largest_spot_mm);
        if (is_mark && finder.glints(finding)) {
            finding.layer = specs::Layer::surface;
        } else if (is_mark && finder.is_lit()) {
            finding.layer = specs::Layer::cell;
        }
    }
    return finder.is_lit();
}

}  // namespace vision
