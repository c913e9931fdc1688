#include "vision/glass/dot_model.hpp"

#include <utility>

#include "vision/lattice/axis.hpp"
#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr int tile_size = 256;
constexpr int most_cuts = 5;  // of a tile whose dots are all alike; in text, any row may hold the only lit ones
constexpr std::size_t tiles_for_whole_fit = 14;
constexpr double most_shake_dots = 0.3;

// How far an edge's shape may stray: from a plain guess for the frame, and from the frame's for a tile.
constexpr double held = 1e-4;
const EdgeVector rough_freedom{5, held, 2, held, held};
const EdgeVector frame_freedom{5, 0.5, 2, 0.3, 0.2};
const EdgeVector tile_freedom{0.3, 0.15, 0.25, held, held};

float weight_of(const Cuts& cuts) {
    float weight = 0;
    for (const Cuts::Cut& cut : cuts.cuts) {
        for (const float depth : cut.depth) {
            weight += std::isnan(depth) ? 0 : squared(depth);
        }
    }
    return weight;
}

}  // namespace

DotModel::DotModel(const cv::Mat1f& flat, const FlatGrid& grid, const specs::Geometry& geometry, DotLight light)
    : light_(std::move(light)), tiles_across_((flat.cols + tile_size - 1) / tile_size) {
    const std::array axes{Axis::across(geometry), Axis::down(geometry)};
    for (int axis = 0; axis < 2; ++axis) {
        const Axis& along = axes[axis];
        for (int line = 0; line < along.count; ++line) {
            lines_[axis].centres.push_back((along.centre(line) - (axis == 0 ? grid.origin.x : grid.origin.y)) /
                                           grid.step_mm);
            lines_[axis].from_cell_centre.push_back(line % along.per_group - (along.per_group - 1) / 2.0);
        }
        lines_[axis].dot_size = along.dot / grid.step_mm;
    }
    for (int top = 0; top < flat.rows; top += tile_size) {
        for (int left = 0; left < flat.cols; left += tile_size) {
            tiles_.push_back({cv::Rect(left, top, tile_size, tile_size) & bounds_of(flat)});
        }
    }
    const int count = static_cast<int>(tiles_.size());
    std::vector<std::array<Cuts, 2>> cuts(count);
    in_parallel(count, [&](int i) { cuts[i] = {cut(flat, tiles_[i].area, 0), cut(flat, tiles_[i].area, 1)}; });
    in_parallel(2, [&](int axis) { fit_whole(cuts, axis); });
    in_parallel(count, [&](int i) { fit_tile(tiles_[i], cuts[i]); });
}

Cuts DotModel::cut(const cv::Mat1f& flat, cv::Rect area, int axis) const {
    const DotLines& along = lines_[axis];
    const DotLines& beside = lines_[1 - axis];
    // A tile that takes in only the rim of some dots learns from the whole of them.
    area = grown(area, rounded(0.75 * std::max(along.dot_size, beside.dot_size))) & bounds_of(flat);
    const cv::Rect turned = axis == 0 ? area : cv::Rect(area.y, area.x, area.height, area.width);
    const int last_line = std::min(along.first_near(turned.br().x) + 2, static_cast<int>(along.centres.size()) - 1);
    Cuts cuts{turned.x, std::max(along.first_near(turned.x) - 1, 0), {}};
    const int first = beside.first_near(turned.y) + 1;
    const int count = beside.first_near(turned.br().y - 1) + 1 - first;
    const int spread = rounded(beside.dot_size / 6);
    const int limit = (axis == 0 ? flat.rows : flat.cols) - 1;
    const auto at = [axis](const cv::Mat1f& values, int position, int other) {
        return axis == 0 ? values(other, position) : values(position, other);
    };
    const int taken = light_.all_alike ? std::min(count, most_cuts) : count;
    for (int index = 0; index < taken; ++index) {
        const int line = first + (2 * index + 1) * count / (2 * taken);
        const int middle = rounded(beside.centres[line]);
        Cuts::Cut cut;
        for (int dot = cuts.first_line; dot <= last_line; ++dot) {
            const bool frozen = (axis == 0 ? light_.frozen(line, dot) : light_.frozen(dot, line)) != 0;
            cut.depth.push_back(frozen ? NAN : at(light_.depth, dot, line));
        }
        cut.seen.reserve(turned.width);
        for (int position = turned.x, dot = cuts.first_line; position < turned.br().x; ++position) {
            while (dot < last_line && 2 * position > along.centres[dot] + along.centres[dot + 1]) {
                ++dot;
            }
            const float sum = at(flat, position, std::max(middle - spread, 0)) + at(flat, position, middle) +
                              at(flat, position, std::min(middle + spread, limit));
            cut.seen.push_back(sum / 3 / at(light_.background, dot, line));
        }
        cuts.cuts.push_back(std::move(cut));
    }
    return cuts;
}

void DotModel::fit_whole(const std::vector<std::array<Cuts, 2>>& cuts, int axis) {
    std::vector<float> weights(cuts.size());
    std::ranges::transform(cuts, weights.begin(), [&](const auto& pair) { return weight_of(pair[axis]); });
    const float strong = quantile(weights, 0.9);
    std::vector<const Cuts*> telling;
    for (std::size_t i = 0; i < cuts.size(); ++i) {
        if (weights[i] > 0.3 * strong) {
            telling.push_back(&cuts[i][axis]);
        }
    }
    const auto equations_for = [&](const EdgeShape& shape, std::size_t tiles) {
        EdgeEquations equations;
        tiles = std::min(tiles, telling.size());
        for (std::size_t i = 0; i < tiles; ++i) {
            equations.add(*telling[(2 * i + 1) * telling.size() / (2 * tiles)], lines_[axis], shape);
        }
        return equations;
    };

    // A wide blur reaches a shaken frame's edges from afar, and narrows by itself as the fit closes in.
    const EdgeShape plain;
    EdgeShape shape{0, 0, {std::max(plain.blur.sigma, most_shake_dots * lines_[axis].dot_size / 3), 0}};
    constexpr int rough_rounds = 5;
    constexpr int fine_rounds = 4;
    EdgeEquations equations;
    for (int round = 0; round < rough_rounds + fine_rounds; ++round) {
        const bool rough = round < rough_rounds;
        equations = equations_for(shape, rough ? tiles_for_whole_fit / 3 : tiles_for_whole_fit);
        shape = equations.solve(shape, plain, rough ? rough_freedom : frame_freedom);
    }
    constexpr double located_to_px = 0.25;
    located_[axis] = equations.normal(0, 0) > 1 / squared(located_to_px) &&
                     std::abs(shape.shift) < most_shake_dots * lines_[axis].dot_size;
    whole_[axis] = located_[axis] ? shape : plain;
}

void DotModel::fit_tile(Tile& tile, const std::array<Cuts, 2>& cuts) const {
    constexpr double settled_px = 0.1;
    constexpr int most_rounds = 4;
    for (int axis = 0; axis < 2; ++axis) {
        EdgeShape& shape = tile.shapes[axis];
        shape = whole_[axis];
        for (int round = 0; round < most_rounds; ++round) {
            EdgeEquations equations;
            equations.add(cuts[axis], lines_[axis], shape);
            tile.has_dots = (axis == 0 || tile.has_dots) && equations.normal(2, 2) > 1 / squared(settled_px);
            const EdgeShape before = std::exchange(shape, equations.solve(shape, whole_[axis], tile_freedom));
            if (std::hypot(shape.shift - before.shift, shape.blur.sigma - before.blur.sigma) < settled_px) {
                break;
            }
        }
        const DotLines& lines = lines_[axis];
        const int first = axis == 0 ? tile.area.x : tile.area.y;
        const int last_pair = std::max(static_cast<int>(lines.centres.size()) - 2, 0);
        for (int position = first; position < first + (axis == 0 ? tile.area.width : tile.area.height); ++position) {
            Mix mix{std::clamp(lines.first_near(position - shape.shift), 0, last_pair)};
            for (int side = 0; side < 2 && lines.has(mix.line + side); ++side) {
                mix.shares[side] = static_cast<float>(shape.cover(lines, mix.line + side, position));
            }
            tile.mixes[axis].push_back(mix);
        }
    }
}

void DotModel::render(cv::Rect area, cv::Mat1f& factor) const {
    factor.create(area.size());
    for (int y = area.y / tile_size; y <= (area.br().y - 1) / tile_size; ++y) {
        for (int x = area.x / tile_size; x <= (area.br().x - 1) / tile_size; ++x) {
            const Tile& tile = tiles_[y * tiles_across_ + x];
            const cv::Rect part = tile.area & area;
            render_tile(tile, part, factor(part - area.tl()));
        }
    }
}

LCDQC_WIDE_VECTORS void DotModel::render_tile(const Tile& tile, cv::Rect part, cv::Mat1f factor) const {
    std::array<std::array<float, tile_size>, 2> rows;
    const auto draw_row = [&](int line) {
        std::array<float, tile_size>& out = rows[line % 2];
        const float* depth = light_.depth[std::min(line, light_.depth.rows - 1)];
        const int next = light_.depth.cols > 1 ? 1 : 0;
        for (int x = 0; x < part.width; ++x) {
            const Mix& mix = tile.mixes[0][part.x - tile.area.x + x];
            out[x] = mix.shares[0] * depth[mix.line] + mix.shares[1] * depth[mix.line + next];
        }
    };
    for (int y = 0, drawn = -1; y < part.height; ++y) {
        const Mix mix = tile.mixes[1][part.y - tile.area.y + y];
        while (drawn <= mix.line) {
            drawn = std::max(drawn + 1, mix.line);
            draw_row(drawn);
        }
        const float* upper = rows[mix.line % 2].data();
        const float* lower = rows[1 - mix.line % 2].data();
        float* __restrict out = factor[y];
        for (int x = 0; x < part.width; ++x) {
            out[x] = 1 + mix.shares[0] * upper[x] + mix.shares[1] * lower[x];
        }
    }
}

double DotModel::gap_share() const {
    double share = 0;
    for (int axis = 0; axis < 2; ++axis) {
        const DotLines& lines = lines_[axis];
        const double gap = lines.has(1) ? lines.centres[1] - lines.centres[0] - lines.dot_size : 0;
        share += gap > 0 ? (1 - 2 * whole_[axis].growth / gap) / 2 : 0.5;
    }
    return share;
}

Blur DotModel::mean_blur(const Shapes& shapes) {
    return {(shapes[0].blur.sigma + shapes[1].blur.sigma) / 2, (shapes[0].blur.halo + shapes[1].blur.halo) / 2};
}

Blur DotModel::blur_at(cv::Point pixel) const {
    const auto distance = [&](const Tile& tile) {
        const cv::Point away = (tile.area.tl() + tile.area.br()) / 2 - pixel;
        return tile.has_dots ? away.ddot(away) : 1e18;
    };
    return mean_blur(std::ranges::min_element(tiles_, {}, distance)->shapes);
}

Blur DotModel::worst_blur() const {
    std::vector<float> sigmas{static_cast<float>(blur().sigma)};
    for (const Tile& tile : tiles_) {
        if (tile.has_dots) {
            sigmas.push_back(static_cast<float>(mean_blur(tile.shapes).sigma));
        }
    }
    return {quantile(sigmas, 0.92), blur().halo};
}

}  // namespace vision
