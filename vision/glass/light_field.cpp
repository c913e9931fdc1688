#include "vision/glass/light_field.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/numeric.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

using Powers = cv::Vec<double, 6>;

/// A robust least-squares surface, which ignores outliers. It fits the gradients first, since a patch of any width
/// changes those only at its edge.
cv::Mat1f robust_surface(const cv::Mat1f& values, const WindowCells& cells, bool curved) {
    constexpr int apart = 6;
    constexpr int rounds = 5;
    using Samples = std::vector<std::pair<Powers, double>>;
    const auto powers_at = [&](cv::Point at) {
        const double u = 2.0 * at.x / values.cols - 1;
        const double v = 2.0 * at.y / values.rows - 1;
        return curved ? Powers(1, u, v, u * u, u * v, v * v) : Powers(1, u, v);
    };
    const auto is_inside = [&](cv::Point at) {
        return bounds_of(values).contains(at) && cells.depth_mm(at) > tuning.window.shadow_mm;
    };
    Samples levels;
    Samples slopes;
    for (cv::Point at(0, apart / 2); at.y < values.rows; at.y += apart) {
        for (at.x = apart / 2; at.x < values.cols; at.x += apart) {
            for (const cv::Point next : {at + cv::Point(apart, 0), at + cv::Point(0, apart)}) {
                if (is_inside(at) && is_inside(next)) {
                    levels.emplace_back(powers_at(next), values(next));
                    slopes.emplace_back(powers_at(next) - powers_at(at), values(next) - values(at));
                }
            }
        }
    }
    Powers surface;
    const auto refine = [&](const Samples& samples, double scale) {
        for (int round = 0; round < rounds; ++round) {
            cv::Matx66d normal = cv::Matx66d::eye() * 1e-6;
            Powers right;
            for (const auto& [powers, value] : samples) {
                const double weight = 1 / squared(1 + squared((value - powers.dot(surface)) / scale));
                normal += (powers * weight) * powers.t();
                right += powers * (weight * value);
            }
            surface = normal.solve(right, cv::DECOMP_CHOLESKY);
        }
    };
    refine(slopes, tuning.patches.least_contrast / 3);
    std::vector<float> offsets(levels.size());
    std::ranges::transform(levels, offsets.begin(),
                           [&](const auto& one) { return one.second - one.first.dot(surface); });
    surface[0] = median(offsets);
    refine(levels, tuning.patches.least_contrast);
    cv::Mat1f fitted(values.size());
    fitted.forEach([&](float& value, const int* at) {
        value = static_cast<float>(powers_at({at[1], at[0]}).dot(surface));
    });
    return fitted;
}

/// Off dots never look quite like the margin. This is the step in light at the border of the active area, apart from
/// any gradient.
cv::Mat1f step_at_dots(const cv::Mat1f& light, const WindowCells& cells, specs::RectMm dots) {
    constexpr int probes = 40;
    const double reach_mm = 2 * cells.cell_mm();
    std::vector<float> steps;
    const auto probe = [&](cv::Point2d edge, cv::Point2d inward) {
        const auto across = [&](double mm) {
            const auto at = [&](cv::Point2d place) { return sample(light, cells.to_cell({place.x, place.y})); };
            return at(edge + inward * mm) - at(edge - inward * mm);
        };
        steps.push_back(2 * across(reach_mm) - across(2 * reach_mm));
    };
    for (int i = 0; i < probes; ++i) {
        const cv::Point2d along = cv::Point2d(dots.right, dots.bottom) * ((i + 0.5) / probes);
        probe({along.x, 0}, {0, 1});
        probe({along.x, dots.bottom}, {0, -1});
        probe({0, along.y}, {1, 0});
        probe({dots.right, along.y}, {-1, 0});
    }
    cv::Mat1f step(light.size(), median(steps));
    step.forEach([&](float& value, const int* at) {
        const cv::Point2d place = cells.to_glass(cv::Point(at[1], at[0]));
        value = dots.contains({place.x, place.y}) ? value : 0;
    });
    return step;
}

/// The bezel's shadow against depth: for each row, the level that three quarters of it reach. The profile may have no
/// valley, and no hard edge far from the bezel.
std::vector<float> shadow_profile(const cv::Mat1f& rows, double cell_mm) {
    std::vector<float> profile(rows.rows);
    for (int row = 0; row < rows.rows; ++row) {
        std::vector<float> along(rows[row], rows[row] + rows.cols);
        const float low = quantile_in_place(along, 0.25);
        profile[row] = std::clamp(0.0F, low, quantile_in_place(along, 0.75));
    }
    const std::vector<float> seen = profile;
    const auto most_step = static_cast<float>(tuning.window.steepest_shadow * cell_mm);
    profile.back() = 0;
    for (int row = rows.rows - 2; row >= 0; --row) {
        const float nearer = *std::max_element(seen.begin(), seen.begin() + row + 1);
        const float level = std::max(seen[row], std::min(nearer, *std::max_element(seen.begin() + row, seen.end())));
        const float step = level - seen.back() - profile[row + 1];
        profile[row] = profile[row + 1] +
                       (row * cell_mm < tuning.window.shadow_mm ? step : std::clamp(step, -most_step, most_step));
    }
    return profile;
}

/// Adds the shadow along the top side to `flawless`.
void add_shadow(const cv::Mat1f& light, cv::Mat1f& flawless, double cell_mm) {
    const int reach = std::min(rounded(2 * tuning.window.shadow_mm / cell_mm) + 1, light.rows / 3);
    const cv::Rect strip(reach, 0, light.cols - 2 * reach, reach);
    const std::vector<float> profile = shadow_profile(light(strip) - flawless(strip), cell_mm);
    for (int row = 0; row < reach; ++row) {
        flawless.row(row) += profile[row];
    }
}

/// A smooth surface, and a shadow along each side.
cv::Mat1f smooth_light(cv::Mat1f light, const WindowCells& cells) {
    cv::Mat1f smooth = robust_surface(light, cells, true);
    for (int side = 0; side < 4; ++side) {
        add_shadow(light, smooth, cells.cell_mm());
        for (cv::Mat1f* image : {&light, &smooth}) {
            cv::Mat1f turned;
            cv::rotate(*image, turned, cv::ROTATE_90_CLOCKWISE);
            *image = turned;
        }
    }
    return smooth;
}

/// Wide leads show in the light field, and their position against the bezel varies. So the tolerance takes in any light
/// that the sample has a little further along the nearest side.
void allow_for_leads(FlawlessLight& approved, double cell_mm) {
    const int span = 2 * rounded(tuning.model.widest_mark_mm / 3 / cell_mm) + 1;
    std::array<cv::Mat1f, 2> least;
    std::array<cv::Mat1f, 2> most;
    for (const int axis : {0, 1}) {
        const cv::Mat1b along = axis == 0 ? cv::Mat1b::ones(1, span) : cv::Mat1b::ones(span, 1);
        cv::erode(approved.light, least[axis], along);
        cv::dilate(approved.light, most[axis], along);
    }
    const cv::Size size = approved.light.size();
    approved.light.forEach([&](float& light, const int* at) {
        const auto [y, x] = std::pair(at[0], at[1]);
        const int axis = std::min(y, size.height - y) < std::min(x, size.width - x) ? 0 : 1;
        light = (most[axis](y, x) + least[axis](y, x)) / 2;
        approved.tolerance(y, x) += most[axis](y, x) - light;
    });
}

}  // namespace

WindowCells::WindowCells(const Window& window) {
    const specs::SizeMm opening = window.shape().size;
    size = {rounded(opening.width / tuning.patches.cell_mm), rounded(opening.height / tuning.patches.cell_mm)};
    const std::array corners{window.corner(0), window.corner(1), window.corner(2), window.corner(3)};
    across = (corners[1] - corners[0] + corners[2] - corners[3]) / (2 * size.width);
    down = (corners[3] - corners[0] + corners[2] - corners[1]) / (2 * size.height);
    origin = (corners[0] + corners[1] + corners[2] + corners[3]) / 4 - across * (size.width - 1) / 2 -
             down * (size.height - 1) / 2;
    depth_mm.create(size);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const cv::Point2d at = to_glass(cv::Point(x, y));
            depth_mm(y, x) = static_cast<float>(window.depth_mm({at.x, at.y}));
        }
    }
}

cv::Point WindowCells::to_cell(specs::PointMm at) const {
    const cv::Point2d away = cv::Point2d(at.x, at.y) - origin;
    return cv::Point2d(away.cross(down), across.cross(away)) / across.cross(down);
}

LightField light_field_of(const FrameFit& fit, const GlassArea& glass) {
    LightField field{WindowCells(glass.window)};
    cv::Mat2f places(field.cells.size);
    in_parallel(places.rows, [&](int y) {
        for (int x = 0; x < places.cols; ++x) {
            const cv::Point2d at = field.cells.to_glass(cv::Point(x, y));
            places(y, x) = cv::Point2f(fit.light.to_block(glass.grid.to_pixel({at.x, at.y})));
        }
    });
    const auto in_cells = [&](const Blocks& blocks) {
        cv::Mat1f values;
        cv::remap(blocks.values, values, places, cv::noArray(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
        cv::log(values, values);
        return values;
    };
    field.background = in_cells(fit.background);
    const cv::Mat1f step = step_at_dots(field.background, field.cells, glass.geometry.active_area());
    field.background -= step;
    field.with_marks = in_cells(fit.light) - step;
    return field;
}

FlawlessLight flawless_light(const LightField& field, const Reference* reference) {
    const WindowCells& cells = field.cells;
    if (reference == nullptr) {
        return {smooth_light(field.background, cells), cv::Mat1f(cells.size, 0.0F)};
    }
    FlawlessLight approved;
    cv::resize(reference->usual.light, approved.light, cells.size);
    cv::resize(reference->light_spread, approved.tolerance, cells.size);
    allow_for_leads(approved, cells.cell_mm());
    // Where the light is steep, a bezel that sits a little differently changes it much.
    cv::Mat1f range;
    cv::morphologyEx(approved.light, range, cv::MORPH_GRADIENT, cv::Mat());
    approved.tolerance += range * (tuning.window.edge_mm / cells.cell_mm() / 2);
    approved.light += robust_surface(field.background - approved.light, cells, false);
    // No two LEDs are equally bright, and it is no fault to lack a dark patch that the sample has.
    const cv::Mat1f smooth = smooth_light(approved.light, cells);
    approved.tolerance += tuning.patches.hot_spot_spread * cv::max(approved.light - smooth, 0);
    approved.light = cv::max(approved.light, cv::Mat1f(cv::min(smooth, field.background)));
    return approved;
}

}  // namespace vision
