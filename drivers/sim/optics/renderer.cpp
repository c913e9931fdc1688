#include "drivers/sim/optics/renderer.hpp"

#include <algorithm>
#include <map>
#include <opencv2/core/utility.hpp>
#include <optional>
#include <span>
#include <utility>

#include "drivers/sim/optics/blur.hpp"
#include "drivers/sim/optics/defect_painter.hpp"
#include "drivers/sim/optics/dot_painter.hpp"
#include "drivers/sim/optics/lighting.hpp"
#include "drivers/sim/optics/sensor.hpp"
#include "drivers/sim/optics/shading.hpp"

namespace drivers::sim {
namespace {

constexpr float scatter_over_brightest = 1.4F;  // scattered light escapes the front polariser's loss
constexpr float bezel_glint = 0.1F;             // in the side light
constexpr double most_shake = 3;                // standard deviations
constexpr double focus_ratio = 1.05;            // between neighbouring blurs; a finer step is lost in the noise

// The shadow that a dot casts on the reflector, a glass's thickness below it, under a slanting lamp.
constexpr specs::PointMm shadow_offset_mm{0.07, 0.12};
constexpr double shadow_blur_mm = 0.05;
constexpr float shadow_depth = 0.22F;

Colour scatter_colour(const Glass& glass) {
    Colour colour;
    for (int channel = 0; channel < 3; ++channel) {
        colour[channel] = scatter_over_brightest * std::max(glass.off_colour[channel], glass.on_colour[channel]);
    }
    return colour;
}

/// One copy of the scene in a photograph. Vibration moves it, and a smear is a row of ever fainter ones.
struct Copy {
    cv::Point2f shift_px;
    float share = 1;
    specs::PointMm shift_mm;
};

std::vector<Copy> smeared(cv::Point2f shake_px, const Conditions& conditions) {
    // Copies this close merge into one tail.
    const double step_px = 1.5 * with_pixel_area(conditions.blur_px);
    const int count = static_cast<int>(std::ceil(std::hypot(conditions.smear_px.x, conditions.smear_px.y) / step_px));
    std::vector<Copy> copies{{shake_px, static_cast<float>(count == 0 ? 1 : 1 - conditions.smear_share)}};
    for (int copy = 0; copy < count; ++copy) {
        const double way = (copy + 0.5) / count;
        copies.push_back({shake_px + cv::Point2f(way * conditions.smear_px),
                          static_cast<float>(conditions.smear_share * 2 * (1 - way) / count)});
    }
    return copies;
}

/// All that is the same in every tile of one photograph.
struct Exposure {
    const Instant& instant;
    PaddedLevels levels;
    std::vector<Copy> copies;
    cv::Mat1f grain;
};

using Light = std::array<Plane, 3>;

}  // namespace

struct Renderer::Scene {
    /// What is known at the corner of a tile.
    struct Node {
        specs::PointMm at;
        Colour light;
        float glare;
    };

    struct Focus {
        double blur_px;
        DotPainter dots;
    };

    Scene(Glass the_glass, Conditions the_conditions, unsigned the_seed);
    void draw_tile(const Exposure& exposure, cv::Point tile, Dice& dice, cv::Mat& image) const;
    void shine(const Exposure& exposure, const Copy& copy, cv::Point tile, Light& light) const;
    void mix(const Exposure& exposure, const Copy& copy, cv::Point tile, const Corners& x_mm, const Corners& y_mm,
             Mixture& mixture, Plane& gain) const;

    template <typename Pick>
    Corners corners(cv::Point tile, Pick pick) const {
        const Node* above = &nodes[tile.y * (tiles.width + 1) + tile.x];
        const Node* below = above + tiles.width + 1;
        const auto value = [&](const Node& node) { return static_cast<float>(pick(node)); };
        return {value(above[0]), value(above[1]), value(below[0]), value(below[1])};
    }

    Glass glass;
    Conditions conditions;
    unsigned seed;
    Projection projection;
    cv::Size tiles;
    Lighting lighting;
    Shading shading;
    DefectPainter defects;
    Sensor sensor;
    std::vector<Node> nodes;
    std::map<int, Focus> focuses;
    std::vector<const Focus*> focus_of_column;
    std::optional<DotPainter> shadows;
};

Renderer::Scene::Scene(Glass the_glass, Conditions the_conditions, unsigned the_seed)
    : glass(std::move(the_glass)),
      conditions(std::move(the_conditions)),
      seed(the_seed),
      projection(glass.geometry, conditions),
      tiles(tiles_over(projection.frame_size())),
      lighting(glass, conditions, seed),
      shading(glass, with_pixel_area(conditions.blur_px) * conditions.mm_per_pixel, conditions.mm_per_pixel),
      defects(glass, projection, conditions.mm_per_pixel,
              4 * (conditions.blur_px + conditions.defocus_px) + most_shake * conditions.vibration_px +
                  std::hypot(conditions.smear_px.x, conditions.smear_px.y) + 1,
              seed),
      sensor(conditions) {
    for (int y = 0; y <= tiles.height; ++y) {
        for (int x = 0; x <= tiles.width; ++x) {
            const specs::PointMm at = projection.to_glass(cv::Point(x, y) * tile_side);
            nodes.push_back({at, lighting.light_at(at), lighting.glare_at(at)});
        }
    }
    const double sharpest_px = std::max(conditions.blur_px, 0.1);
    for (int x = 0; x < tiles.width; ++x) {
        const double wanted_px = sharpest_px + conditions.defocus_px * (x + 0.5) / tiles.width;
        const int step = static_cast<int>(std::lround(std::log(wanted_px / sharpest_px) / std::log(focus_ratio)));
        if (!focuses.contains(step)) {
            const double blur_px = sharpest_px * std::pow(focus_ratio, step);
            focuses.emplace(step, Focus{blur_px,
                                        {glass.geometry, with_pixel_area(blur_px) * conditions.mm_per_pixel,
                                         conditions.mm_per_pixel}});
        }
        focus_of_column.push_back(&focuses.at(step));
    }
    if (glass.reflective) {
        shadows.emplace(glass.geometry,
                        std::hypot(shadow_blur_mm, with_pixel_area(sharpest_px) * conditions.mm_per_pixel),
                        conditions.mm_per_pixel);
    }
}

LCDQC_WIDE_VECTORS void Renderer::Scene::mix(const Exposure& exposure, const Copy& copy, cv::Point tile,
                                             const Corners& x_mm, const Corners& y_mm, Mixture& mixture,
                                             Plane& gain) const {
    const Focus& focus = *focus_of_column[tile.x];
    focus.dots.paint(exposure.levels, x_mm, y_mm, mixture.on);
    defects.paint_leaks(x_mm, y_mm, mixture.on);
    std::ranges::transform(mixture.on, mixture.off.begin(), [](float on) { return 1 - on; });
    mixture.bright.fill(0);
    defects.paint_crumbs(exposure.instant.levels, tile, copy.shift_px, static_cast<float>(focus.blur_px), mixture);
    defects.paint_blots(exposure.instant.levels, tile, copy.shift_px, static_cast<float>(focus.blur_px), mixture);

    for (int y = 0; y < tile_side; ++y) {
        const cv::Mat1f& grain = exposure.grain;
        std::copy_n(&grain((tile.y * tile_side + y) % grain.rows, tile.x * tile_side % grain.cols), tile_side,
                    &gain[y * tile_side]);
    }
    if (shadows) {
        Plane shade;
        shadows->paint(exposure.levels, x_mm - shadow_offset_mm.x, y_mm - shadow_offset_mm.y, shade);
        for (int index = 0; index < tile_pixels; ++index) {
            gain[index] *= 1 - shadow_depth * shade[index];
        }
    }
    shading.paint(x_mm, y_mm, gain);
    lighting.paint_lens_dust(tile * tile_side, gain);
}

LCDQC_WIDE_VECTORS void Renderer::Scene::shine(const Exposure& exposure, const Copy& copy, cv::Point tile,
                                               Light& light) const {
    const Corners x_mm = corners(tile, [](const Node& node) { return node.at.x; }) - copy.shift_mm.x;
    const Corners y_mm = corners(tile, [](const Node& node) { return node.at.y; }) - copy.shift_mm.y;
    Mixture mixture;
    Plane gain;
    mix(exposure, copy, tile, x_mm, y_mm, mixture, gain);
    Plane open;
    const double blur_mm = with_pixel_area(focus_of_column[tile.x]->blur_px) * conditions.mm_per_pixel;
    const bool meets_bezel = lighting.paint_window(x_mm, y_mm, blur_mm, open, gain);

    const double brightness = conditions.brightness * exposure.instant.light;
    const Corners glare = corners(tile, [&](const Node& node) { return node.glare * brightness; });
    const Colour scatter = scatter_colour(glass);
    for (int channel = 0; channel < 3; ++channel) {
        const Corners lit = corners(tile, [&](const Node& node) { return node.light[channel] * brightness; });
        const float off = glass.off_colour[channel];
        const float on = glass.on_colour[channel];
        const float bright = scatter[channel];
        Plane& plane = light[channel];
        for (int y = 0; y < tile_side; ++y) {
            const Ramp lamp = along_row(lit, y);
            const Ramp veil = along_row(glare, y);
            for (int x = 0; x < tile_side; ++x) {
                const int index = y * tile_side + x;
                plane[index] = veil.at(x) +
                               lamp.at(x) * gain[index] *
                                   (off * mixture.off[index] + on * mixture.on[index] + bright * mixture.bright[index]);
            }
        }
        if (meets_bezel) {
            const auto bezel = static_cast<float>(glass.bezel_light * brightness);
            for (int index = 0; index < tile_pixels; ++index) {
                plane[index] = bezel + open[index] * (plane[index] - bezel);
            }
        }
    }
    if (exposure.instant.side_light > 0) {
        Plane glints{};
        defects.paint_glints(tile, copy.shift_px, static_cast<float>(focus_of_column[tile.x]->blur_px), glints);
        const auto lamp = static_cast<float>(conditions.brightness * exposure.instant.side_light);
        for (Plane& plane : light) {
            for (int index = 0; index < tile_pixels; ++index) {
                plane[index] += lamp * (glints[index] + (meets_bezel ? bezel_glint * (1 - open[index]) : 0));
            }
        }
    }
}

void Renderer::Scene::draw_tile(const Exposure& exposure, cv::Point tile, Dice& dice, cv::Mat& image) const {
    Light light;
    shine(exposure, exposure.copies.front(), tile, light);
    float so_far = exposure.copies.front().share;
    for (const Copy& copy : std::span(exposure.copies).subspan(1)) {
        Light more;
        shine(exposure, copy, tile, more);
        so_far += copy.share;
        const float weight = copy.share / so_far;
        for (std::size_t channel = 0; channel < light.size(); ++channel) {
            for (int index = 0; index < tile_pixels; ++index) {
                light[channel][index] += weight * (more[channel][index] - light[channel][index]);
            }
        }
    }
    sensor.record(light, tile * tile_side, dice, image);
}

Renderer::Renderer(Glass glass, Conditions conditions, unsigned seed)
    : scene_(std::make_shared<const Scene>(std::move(glass), std::move(conditions), seed)) {}

cv::Mat Renderer::photograph(const specs::Pattern& pattern) {
    return photograph(Instant{settled_levels(scene_->glass, pattern), shots_taken_++});
}

cv::Mat Renderer::photograph(const Instant& instant) const {
    const Scene& scene = *scene_;
    Dice dice(scene.seed, Dice::Use::noise, instant.number);
    const auto shake = [&] {
        return static_cast<float>(scene.conditions.vibration_px * std::clamp(dice.normal(), -most_shake, most_shake));
    };
    const cv::Point2f shake_px{shake(), shake()};
    const cv::Point2d middle(frame_size().width / 2.0, frame_size().height / 2.0);
    const specs::PointMm still = to_glass(middle);
    Exposure exposure{instant,
                      {scene.glass.geometry, instant.levels},
                      smeared(shake_px, scene.conditions),
                      scene.lighting.grain(shake_px)};
    for (Copy& copy : exposure.copies) {
        const specs::PointMm moved = to_glass(middle + cv::Point2d(copy.shift_px));
        copy.shift_mm = {moved.x - still.x, moved.y - still.y};
    }

    cv::Mat image(frame_size(), CV_8UC3);
    const std::uint64_t noise_seed = dice.next();
    cv::parallel_for_(cv::Range(0, scene.tiles.height), [&](const cv::Range& rows) {
        for (int y = rows.start; y < rows.end; ++y) {
            Dice row_dice(noise_seed, Dice::Use::noise, y);
            for (int x = 0; x < scene.tiles.width; ++x) {
                scene.draw_tile(exposure, {x, y}, row_dice, image);
            }
        }
    });
    scene.sensor.finish(image);
    return image;
}

cv::Size Renderer::frame_size() const {
    return scene_->projection.frame_size();
}

cv::Point2d Renderer::to_pixel(specs::PointMm at) const {
    return scene_->projection.to_pixel(at);
}

specs::PointMm Renderer::to_glass(cv::Point2d pixel) const {
    return scene_->projection.to_glass(pixel);
}

Renderer Renderer::binned(int factor) const {
    Conditions coarse = scene_->conditions;
    coarse.frame_size = frame_size() / factor;
    coarse.mm_per_pixel *= factor;
    for (double* in_pixels : {&coarse.blur_px, &coarse.defocus_px, &coarse.vibration_px, &coarse.noise}) {
        *in_pixels /= factor;
    }
    for (LensDust& dust : coarse.lens_dust) {
        dust.centre /= factor;
        dust.radius_px /= factor;
    }
    coarse.smear_px /= factor;
    coarse.sharpening = 0;
    coarse.hot_pixels.clear();
    return {scene_->glass, coarse, scene_->seed};
}

}  // namespace drivers::sim
