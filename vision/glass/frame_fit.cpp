#include "vision/glass/frame_fit.hpp"

#include <map>
#include <opencv2/imgproc.hpp>
#include <utility>

#include "vision/numeric.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr float not_judged = 1e3F;

float least_noise(const FrameFit& fit) {
    return std::max(tuning.model.least_noise, tuning.model.least_noise_share * fit.plain_noise);
}

/// Buffers that are reused from one patch to the next.
struct Renderer {
    Patch patch;
    cv::Mat1f light;
    cv::Mat1f extra;

    /// For each row y, `take(y)` returns a function. That is called for each pixel with its column, the light beyond
    /// what is expected, the background's light and the noise.
    template <typename Take>
    [[gnu::always_inline]] void each_pixel(const FrameFit& fit, cv::Rect area, const Take& take) {
        patch.area = area;
        fit.dots.render(area, 1, patch.expected);
        fit.noise.render(area, 0, patch.noise);
        fit.background.render_smooth(area, light);
        fit.extra_noise.render_stepped(area, extra);
        const float least = least_noise(fit);
        for (int y = 0; y < area.height; ++y) {
            const auto [seen, bare, expected, noise, share] = std::array<const float*, 5>{
                fit.image[area.y + y] + area.x, light[y], patch.expected[y], patch.noise[y], extra[y]};
            const auto take_in_row = take(y);

            for (int x = 0; x < area.width; ++x) {
                take_in_row(x, seen[x] - bare[x] * expected[x], bare[x],
                            std::sqrt(squared(noise[x] > least ? noise[x] : least) + squared(share[x] * expected[x])));
            }
        }
    }

    LCDQC_WIDE_VECTORS void render(const FrameFit& fit, cv::Rect area) {
        patch.residual.create(area.size());
        each_pixel(fit, area, [&](int y) {
            return
                [residuals = patch.residual[y], noises = patch.noise[y]](int x, float excess, float bare, float noise) {
                    residuals[x] = excess / bare;
                    noises[x] = noise;
                };
        });
    }

    LCDQC_WIDE_VECTORS void score(const FrameFit& fit, cv::Rect area, ZScores& scores) {
        patch.residual.create(area.size());
        each_pixel(fit, area, [&](int y) {
            return [row = patch.residual[y]](int x, float excess, float bare, float noise) {
                row[x] = excess / (bare * noise);
            };
        });
        patch.residual.convertTo(scores(area), CV_8S, steps_per_z);
    }
};

/// Calls `visit` with each block that lies outside the dots, and its place on the glass.
template <typename Visit>
void each_margin_block(const Blocks& blocks, const Grid& grid, const Visit& visit) {
    const cv::Rect inner(grid.area_of({1, 1}).tl() / blocks.side,
                         grid.area_of(cv::Point(grid.slots()) - cv::Point(1, 1)).tl() / blocks.side);
    std::vector<double> xs(blocks.values.cols);
    for (int x = 0; x < blocks.values.cols; ++x) {
        xs[x] = grid.x.to_mm(blocks.to_pixel({1.0 * x, 0}).x);
    }
    for (int y = 0; y < blocks.values.rows; ++y) {
        const double y_mm = grid.y.to_mm(blocks.to_pixel({0, 1.0 * y}).y);
        for (int x = 0; x < blocks.values.cols; ++x) {
            if (inner.contains({x, y})) {
                x = inner.br().x - 1;
            } else {
                visit(cv::Point(x, y), specs::PointMm{xs[x], y_mm});
            }
        }
    }
}

float residual_in_margin(const FrameFit& fit, cv::Point block) {
    const cv::Point pixel = fit.background.to_pixel(block);
    return fit.image(pixel) / fit.background.values(block) - 1;
}

/// Estimates the noise in the margin. It has no dots, but along one side and at one depth it looks much the same:
/// grain, leads, or the bezel's burrs.
void add_margin_noise(FrameFit& fit, const GlassArea& glass) {
    const double block_mm = fit.background.side * glass.grid.step_mm;
    const cv::Rect tiled = grown(glass.grid.tiled_area(), 1);
    struct Member {
        cv::Point block;
        int side;
        int depth;
        int stretch;
        float size = -1;  ///< of its residual, if that tells of the noise
    };
    std::vector<Member> members;
    std::array<std::vector<std::vector<float>>, 4> sizes;
    each_margin_block(fit.background, glass.grid, [&](cv::Point block, specs::PointMm at) {
        const double depth_mm = glass.window.depth_mm(at);
        float& extra = fit.extra_noise.values(block);
        if (depth_mm < tuning.window.edge_mm) {
            extra = not_judged;
            return;
        }
        const int side = glass.window.nearest_side(at);
        const int stretch = 4 * rounded((side % 2 == 0 ? at.y : at.x) / tuning.model.stretch_mm) + side;
        Member& member = members.emplace_back(Member{block, side, static_cast<int>(depth_mm / block_mm), stretch});
        sizes[member.side].resize(std::max<std::size_t>(sizes[member.side].size(), member.depth + 1));
        const float approved = glass.approved.at(at);
        if (approved == 0 && (block.x + block.y) % 2 == 0 && !tiled.contains(block * fit.background.side)) {
            // Away from the rim, only what changes along the side is noise. A band that follows it is a mark.
            const cv::Point next = block + (side % 2 == 0 ? cv::Point(0, 3) : cv::Point(3, 0));
            const float own = residual_in_margin(fit, block);
            const bool is_rim = depth_mm < tuning.window.rim_mm || !bounds_of(fit.background.values).contains(next);
            member.size = is_rim ? std::abs(own) : std::abs(own - residual_in_margin(fit, next)) / std::sqrt(2.0F);
            sizes[side][member.depth].push_back(member.size);
        }
        extra += approved / tuning.model.structure_sigmas;
    });

    // Take the median over neighbouring depths, or a scratch that runs along a side would be taken for noise.
    const int reach = rounded(tuning.model.widest_mark_mm / 2 / block_mm);
    std::array<std::vector<float>, 4> noises;
    in_parallel(4, [&](int side) {
        std::vector<float> own;
        for (std::vector<float>& row : sizes[side]) {
            own.push_back(row.empty() && !own.empty() ? own.back() : quantile_in_place(row, 0.95) / 1.96F);
        }
        for (int depth = 0; depth < std::ssize(own); ++depth) {
            const float near = median({own.begin() + std::max(depth - reach, 0),
                                       own.begin() + std::min<int>(depth + reach + 1, std::ssize(own))});
            noises[side].push_back(depth * block_mm < tuning.window.rim_mm ? std::max(own[depth], near) : near);
        }
    });
    // Grain shows more where the light is stronger, so each stretch of a side has a factor of its own.
    std::map<int, std::vector<float>> shares;
    for (const Member& member : members) {
        if (member.size >= 0) {
            shares[member.stretch].push_back(member.size / std::max(noises[member.side][member.depth], 1e-6F));
        }
    }
    std::map<int, float> factors;
    for (auto& [stretch, values] : shares) {
        factors[stretch] = std::clamp(quantile_in_place(values, 0.8) / 1.28F, 0.6F, 2.0F);
    }
    for (const Member& member : members) {
        const float noise = noises[member.side][member.depth] * factors.try_emplace(member.stretch, 1.0F).first->second;
        float& extra = fit.extra_noise.values(member.block);
        extra = std::sqrt(squared(extra) + std::max(squared(noise) - squared(least_noise(fit)), 0.0F));
    }
}

/// Exposure and stray light can differ from frame to frame, but only smoothly.
Blocks adjusted_to(const Blocks& background, const Blocks& seen, const Grid& grid) {
    constexpr int reduction = 4;
    Blocks ratio{{}, background.side * reduction};
    cv::resize(seen.values / background.values, ratio.values, seen.values.size() / reduction, 0, 0, cv::INTER_AREA);
    cv::Mat1f gain;
    cv::resize(without_marks(ratio, tuning.model.gain_reach_mm, grid).values, gain, seen.values.size());
    return {background.values.mul(gain), background.side};
}

float usual_noise(const TileModel& noise, const Tiles& tiles) {
    constexpr std::size_t enough = 50;
    std::vector<float> tile(tiles.pixels.cols);
    std::vector<float> usual;
    for (std::size_t i = 0; i < tiles.slots.size(); i += tiles.slots.size() / enough + 1) {
        noise.predict(tiles.slots[i], tile.data());
        usual.push_back(quantile_in_place(tile, 0.5));
    }
    return std::max(quantile_in_place(usual, 0.25), tuning.model.least_noise);
}

}  // namespace

Patch FrameFit::patch(cv::Rect area) const {
    area.x = std::clamp(area.x, 1 - area.width, image.cols - 1);
    area.y = std::clamp(area.y, 1 - area.height, image.rows - 1);
    Renderer renderer;
    renderer.render(*this, area & bounds_of(image));
    return renderer.patch;
}

ZScores FrameFit::z_scores() const {
    // In pieces that stay in the cache, and that cut few tiles in two.
    const cv::Rect tiled = dots.grid().tiled_area();
    const cv::Size piece(16 * dots.grid().x.pitch_px(), dots.grid().y.pitch_px());
    const int top = tiled.y % piece.height - piece.height;
    ZScores scores(image.size(), 0);
    const auto score_rows = [&](const cv::Range& rows) {
        Renderer renderer;
        for (int left = tiled.x % piece.width - piece.width; left < image.cols; left += piece.width) {
            for (int row = rows.start; row < rows.end; ++row) {
                const cv::Rect area = cv::Rect({left, top + row * piece.height}, piece) & grown(bounds_of(image), -1);
                if (!area.empty()) {
                    renderer.score(*this, area, scores);
                }
            }
        }
    };
    cv::parallel_for_({0, (image.rows - top) / piece.height + 1}, score_rows, 4.0 * cv::getNumThreads());
    return scores;
}

FrameFit fit_frame(cv::Mat1f image, DotStates states, const GlassArea& glass, const FrameFit* first) {
    const Grid& grid = glass.grid;
    states.bare_light = states.bare_light.clone();
    for (int row = 0; first != nullptr && row < states.lit.rows; ++row) {
        for (int column = 0; column < states.lit.cols; ++column) {
            const cv::Point2d centre = grid.to_pixel(glass.geometry.centre_of({column, row}));
            states.bare_light(row, column) = sample(first->background.values, first->background.to_block(centre));
        }
    }
    const bool any_lit = cv::countNonZero(states.lit) > 0;
    TileModel dots = ideal_dots(states, grid);
    Blocks seen;
    Blocks background;
    Tiles residuals;
    // The background and the dots are fitted in turn, each with the other taken out. Only on dots are strong enough to
    // need a second round.
    for (int round = 0; round < (any_lit && first == nullptr ? 2 : 1); ++round) {
        seen = light_without_dots(image, dots, grid);
        background = first != nullptr ? adjusted_to(first->background, seen, grid)
                                      : without_marks(seen, tuning.model.widest_mark_mm, grid);
        residuals = learn_dots(dots, sample_tiles(image, background, states, grid));
    }
    const TileModel noise = learn_noise(dots, residuals, grid);
    FrameFit fit{std::move(image),
                 seen,
                 background,
                 dots,
                 noise,
                 steepness_of(background),
                 any_lit ? Optics(dots, grid) : Optics(),
                 states.lit,
                 usual_noise(noise, residuals)};
    add_margin_noise(fit, glass);
    return fit;
}

FixedStructure structure_in_margin(const FrameFit& fit, const GlassArea& glass) {
    FixedStructure structure = FixedStructure::blank(glass.geometry);
    const int side = fit.background.side;
    each_margin_block(fit.background, glass.grid, [&](cv::Point block, specs::PointMm at) {
        if (glass.window.depth_mm(at) < tuning.window.rim_mm) {
            return;  // the bezel slides against the dots
        }
        float strongest = 0;
        for (int pixel = 0; pixel < side * side; ++pixel) {
            const float seen = fit.image(block * side + cv::Point(pixel % side, pixel / side));
            strongest = std::max(strongest, std::abs(seen / fit.background.values(block) - 1));
        }
        if (strongest > tuning.search.seed_z * fit.plain_noise) {
            structure.mark(at, std::min(strongest, tuning.model.strongest_structure));
        }
    });
    // Another module's bezel may uncover what this one's hides, and the leads run on there.
    const int reach = rounded((2 * glass.geometry.bezel_play_mm + tuning.window.rim_mm) / FixedStructure::cell_mm);
    cv::Mat1b nearby;
    cv::dilate(structure.contrast, nearby, cv::Mat1b::ones(2 * reach + 1, 2 * reach + 1));
    structure.contrast.forEach([&](uchar& cell, const int* at) {
        cell = glass.window.depth_mm(structure.centre_of({at[1], at[0]})) < tuning.window.rim_mm ? nearby(at[0], at[1])
                                                                                                 : cell;
    });
    return structure;
}

}  // namespace vision
