#include "vision/fitness/checks.hpp"

#include <fmt/core.h>

#include <cstring>

#include "specs/judging/resolution.hpp"
#include "vision/numeric.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr auto& fit = tuning.fitness;
constexpr int probe_count = 3000;
constexpr double advised_mm_per_pixel = 0.02;

bool same_pixels(const cv::Mat& a, const cv::Mat& b) {
    for (int row = 0; row < a.rows; ++row) {
        if (std::memcmp(a.ptr(row), b.ptr(row), a.cols * a.elemSize()) != 0) {
            return false;
        }
    }
    return true;
}

/// Points that fall on every part of a dot, over the viewing area less its rim.
std::vector<cv::Point> probes(const Lattice& lattice) {
    constexpr double rim_mm = 1;
    const specs::RectMm view = lattice.geometry.viewing_area();
    std::vector<cv::Point> points;
    for (int i = 0; i < probe_count; ++i) {
        const double across = std::fmod(i * 0.7548777, 1.0);
        const double down = std::fmod(i * 0.5698403, 1.0);
        points.emplace_back(lattice.map.to_pixel({view.left + rim_mm + across * (view.right - view.left - 2 * rim_mm),
                                                  view.top + rim_mm + down * (view.bottom - view.top - 2 * rim_mm)}));
    }
    return points;
}

PictureProblem too_dark(bool fatal) {
    return {
        "darkness",
        tr("The picture is too dark. Lengthen the exposure, and check the light, the backlight's supply, the lens cap "
           "and that a module is in the fixture."),
        fatal};
}

}  // namespace

std::optional<PictureProblem> check_repeat(const Frame& frame, const std::vector<Frame>& earlier) {
    for (const Frame& other : earlier) {
        if (other.pattern.dots != frame.pattern.dots && same_pixels(other.image, frame.image)) {
            return PictureProblem{
                "repeated_frame",
                tr("The frames '{}' and '{}' have identical pixels, so the camera repeated an old picture. "
                   "Reconnect the camera and take the frames again.",
                   other.pattern.name, frame.pattern.name),
                true};
        }
    }
    return std::nullopt;
}

std::optional<PictureProblem> check_exposure(const std::vector<PatternPicture>& shots, const Lattice& lattice) {
    const std::vector<cv::Point> points = probes(lattice);
    float brightest = 0;
    for (const PatternPicture& shot : shots) {
        std::vector<float> lights;
        int clipped = 0;
        for (const cv::Point point : points) {
            const cv::Vec3f colour = shot.picture.colour_at(point);
            lights.push_back(std::max({colour[0], colour[1], colour[2]}));
            // Green carries the detail. Blue clips on every blue module, and that does no harm.
            clipped += colour[1] > fit.clipped_level ? 1 : 0;
        }
        const double share = clipped / static_cast<double>(points.size());
        if (share > fit.most_clipped_share) {
            return PictureProblem{"clipping",
                                  tr("{:.0f} % of the window is too bright for the camera in the frame '{}', which can "
                                     "hide defects. Shorten the exposure, or shade the glare.",
                                     100 * share, shot.pattern.name)};
        }
        brightest = std::max(brightest, quantile(lights, 0.9));
    }
    return brightest < fit.least_light ? std::optional(too_dark(false)) : std::nullopt;
}

std::optional<PictureProblem> check_resolution(double mm_per_pixel) {
    if (mm_per_pixel <= specs::coarsest_mm_per_pixel) {
        return std::nullopt;
    }
    return PictureProblem{"resolution", tr("At {:.3f} mm a pixel the picture is too coarse to size small defects. "
                                           "Move the camera closer, or use more pixels, for about {} mm a pixel.",
                                           mm_per_pixel, advised_mm_per_pixel)};
}

std::optional<PictureProblem> check_focus(double blur_mm, double mm_per_pixel, const specs::Geometry& geometry) {
    if (blur_mm <= std::max(fit.most_blur_mm, fit.most_blur_px * mm_per_pixel)) {
        return std::nullopt;
    }
    const bool dots_merge = blur_mm > std::min(geometry.dot.width, geometry.dot.height) / 3;
    return PictureProblem{
        "focus",
        tr("The picture is out of focus or smeared: edges are blurred by {:.3f} mm, and {} mm is the most "
           "that will do. Focus on the dots, and check that the module lies flat and still.",
           blur_mm, fit.most_blur_mm),
        dots_merge};
}

std::optional<PictureProblem> check_framing(const Picture& picture, const Lattice& lattice, const Window& window) {
    const specs::RectMm active = lattice.geometry.active_area();
    bool dots_in_view = true;
    for (const double x : {active.left, active.right / 2, active.right}) {
        for (const double y : {active.top, active.bottom}) {
            dots_in_view = dots_in_view && picture.contains(lattice.map.to_pixel({x, y}));
        }
    }
    if (dots_in_view && window.wholly_in_view) {
        return std::nullopt;
    }
    return PictureProblem{
        "framing",
        tr("Part of the window is outside the picture. Seat the module in the fixture, or move the camera "
           "until the bezel shows all round."),
        !dots_in_view};
}

std::optional<PictureProblem> check_stillness(const std::vector<PatternPicture>& shots, const Lattice& lattice) {
    std::vector<cv::Point2d> centres;
    for (const PatternPicture& shot : shots) {
        if (const Window window = find_window(shot.picture, lattice); window.sides_seen == 4) {
            centres.emplace_back(window.shape().centre.x, window.shape().centre.y);
        }
    }
    const auto has_moved = [&](cv::Point2d centre) {
        return cv::norm(centre - centres.front()) > 2 * fit.most_lattice_error * lattice.geometry.dot.width;
    };
    if (std::ranges::none_of(centres, has_moved)) {
        return std::nullopt;
    }
    return PictureProblem{"movement",
                          tr("The module moved between two frames. Seat it firmly, and keep the fixture still.")};
}

std::optional<PictureProblem> check_opening(const Window& window) {
    if (window.slid_by_mm > 0) {
        return PictureProblem{"window", tr("The window lies {:.1f} mm from where the approval sample has it. "
                                           "Look for a bezel that is bent or out of place.",
                                           window.slid_by_mm)};
    }
    if (window.side_covered_by_mm > tuning.window.rim_mm) {
        return PictureProblem{"window", tr("Something covers {:.1f} mm along a part of the window's edge. "
                                           "Look for tape, dirt or a leak along the bezel.",
                                           window.side_covered_by_mm)};
    }
    if (window.too_narrow_by_mm <= fit.most_covered_mm) {
        return std::nullopt;
    }
    return PictureProblem{"window",
                          tr("The window is {:.1f} mm narrower than the part's viewing area, so something covers its "
                             "edge. Look for tape or a leak along the bezel, and check the viewing area in the spec.",
                             window.too_narrow_by_mm)};
}

PictureProblem nothing_found(const Picture& picture, bool dots_switch) {
    constexpr int across = 64;
    std::vector<float> lights;
    for (int y = 0; y < across; ++y) {
        for (int x = 0; x < across; ++x) {
            lights.push_back(picture.light_at({x * picture.size().width / across, y * picture.size().height / across}));
        }
    }
    if (quantile(lights, 0.95) < fit.least_light / 2) {
        return too_dark(true);
    }
    if (quantile(lights, 0.6) > fit.clipped_level) {
        return {"clipping", tr("The picture is too bright to show the dots. Shorten the exposure."), true};
    }
    if (!dots_switch) {
        return {"no_module",
                tr("No module's window shows in the picture. Put the module in the fixture, under the camera."), true};
    }
    return {"lattice",
            tr("The part's dots were not found in the picture. Check the part number, the focus, that the module lies "
               "lengthwise with all of it in view, and that each frame shows the pattern that it is named for."),
            true};
}

PictureProblem wrong_part() {
    return {"lattice",
            tr("Neither the dots nor the window fit this part. Check the part number, and its geometry in the spec."),
            true};
}

PictureProblem upside_down() {
    return {
        "orientation",
        tr("The module is upside down. Turn it round, or correct the camera's orientation in the station's settings."),
        true};
}

PictureProblem too_many_marks() {
    return {"dirt", tr("There are too many marks to size them all. Wipe the glass, clean the lens and test again.")};
}

std::optional<PictureProblem> check_noise(double noise) {
    if (noise <= fit.most_noise) {
        return std::nullopt;
    }
    return PictureProblem{"noise", tr("The picture is too noisy to show faint defects. Give more light and less gain, "
                                      "and compress the frames less.")};
}

std::optional<PictureProblem> check_compression(const Picture& picture, const Lattice& lattice) {
    constexpr int block = 8;
    constexpr double least_step = 0.1 / 255;  // a noiseless picture has none at all
    // By the place in its block of the pixel after the step. A picture that was cropped has its blocks anywhere.
    std::array<float, block> steps{};
    for (const cv::Point point : probes(lattice)) {
        std::array<cv::Point, block + 1> pixels;
        std::array<float, block + 1> lights{};
        for (int i = 0; i <= block; ++i) {
            pixels[i] = {point.x / block * block + i, point.y};
        }
        picture.read_light(pixels, lights.data());
        for (int i = 0; i < block; ++i) {
            steps[i] += std::min(std::abs(std::sqrt(lights[i + 1]) - std::sqrt(lights[i])), fit.least_light / 2);
        }
    }
    const float most = std::ranges::max(steps);
    if (most <= fit.most_blockiness * quantile_in_place(steps, 0.5) + probe_count * least_step) {
        return std::nullopt;
    }
    return PictureProblem{
        "compression", tr("The picture is compressed so much that its blocks show. Save the frames without loss, or as "
                          "JPEG of quality 90 or more.")};
}

std::optional<PictureProblem> check_glare(double share_of_light) {
    if (share_of_light <= fit.most_glare) {
        return std::nullopt;
    }
    return PictureProblem{"glare",
                          tr("A reflection on the glass is bright enough to hide defects. Close the lid, or move "
                             "the lamp so that it does not shine into the lens.")};
}

std::optional<PictureProblem> check_lattice(const Lattice& lattice, double faulty_share, double error_dots) {
    if ((lattice.convincing || faulty_share <= fit.most_misread_share) && error_dots <= fit.most_lattice_error) {
        return std::nullopt;
    }
    return PictureProblem{"lattice",
                          tr("The dots are not quite where the part's geometry has them. Check the part number, "
                             "its geometry in the spec, and that the module lay still.")};
}

}  // namespace vision
