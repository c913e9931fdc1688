#include "vision/glass/dot_pictures.hpp"

#include <atomic>
#include <opencv2/imgproc.hpp>

#include "vision/glass/blur.hpp"
#include "vision/numeric.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

template <typename Value>
cv::Mat_<Value> in_slots(const cv::Mat_<Value>& of_dots, const Grid& grid) {
    cv::Mat_<Value> slots(grid.slots(), Value{});
    for (int row = 0; row < of_dots.rows; ++row) {
        for (int column = 0; column < of_dots.cols; ++column) {
            slots(grid.slot_of({column, row})) = of_dots(row, column);
        }
    }
    return slots;
}

cv::Mat1f rectangles(const Grid& grid, float depth) {
    const auto cover = [](const GridAxis& axis, int slots_away) {
        cv::Mat1f shares(1, axis.pitch_px());
        for (int phase = 0; phase < shares.cols; ++phase) {
            const double from_centre = phase + 0.5 - axis.pitch_px() * (0.5 + slots_away);
            shares(phase) = static_cast<float>(Blur{}.band(from_centre, axis.dot_px()));
        }
        return shares;
    };
    cv::Mat1f pictures;
    for (int term = 0; term < neighbourhood; ++term) {
        pictures.push_back(
            cv::Mat(depth * cover(grid.y, term / 3 - 1).t() * cover(grid.x, term % 3 - 1)).reshape(1, 1));
    }
    return pictures;
}

Tiles residuals_of(const TileModel& model, const Tiles& tiles) {
    Tiles residuals{tiles.slots, cv::Mat1f(tiles.pixels.size()), tiles.weights};
    in_parallel(tiles.pixels.rows, [&](int tile) {
        float* out = residuals.pixels[tile];
        model.predict(tiles.slots[tile], out);
        std::transform(out, out + tiles.pixels.cols, tiles.pixels[tile], out,
                       [](float is, float seen) { return seen - is; });
    });
    return residuals;
}

/// A tile that fits far worse than those like it holds a defect. Tiles by a lit dot are noisier, and so kept apart.
void discount_misfits(const TileModel& dots, const Tiles& residuals, std::vector<float>& weights) {
    std::vector<float> misfits;
    std::vector<int> kinds;
    std::array<std::vector<float>, 2> by_kind;
    for (int tile = 0; tile < residuals.pixels.rows; ++tile) {
        misfits.push_back(static_cast<float>(cv::norm(residuals.pixels.row(tile), cv::NORM_L2SQR)) + 1e-9F);
        kinds.push_back(std::any_of(dots.terms().begin(), dots.terms().begin() + neighbourhood,
                                    [&](const Term& term) { return term(residuals.slots[tile]) > 0.5F; }));
        by_kind[kinds.back()].push_back(misfits.back());
    }
    const std::array usual{median(by_kind[0]), median(by_kind[1])};
    for (std::size_t tile = 0; tile < misfits.size(); ++tile) {
        weights[tile] *= std::min(tuning.model.most_misfit * usual[kinds[tile]] / misfits[tile], 1.0F);
    }
}

}  // namespace

TileModel ideal_dots(const DotStates& states, const Grid& grid) {
    constexpr float least_depth = 0.01F;
    const int lit = cv::countNonZero(states.lit);
    const bool any_off = lit + cv::countNonZero(states.frozen & ~states.lit) < static_cast<int>(states.lit.total());
    std::vector<Term> terms;
    cv::Mat1f pictures;
    const auto add = [&](const cv::Mat1f& levels, float depth) {
        std::ranges::copy(with_neighbours(in_slots(levels, grid)), std::back_inserter(terms));
        pictures.push_back(rectangles(grid, depth));
    };
    if (lit > 0) {
        const cv::Mat1f change((states.light - (any_off ? states.off_light : states.bare_light)) / states.bare_light);
        const auto mean = static_cast<float>(cv::mean(change, states.lit)[0]);
        const float depth = std::copysign(std::max(std::abs(mean), least_depth), mean);
        add(change / depth, depth);
    }
    if (any_off || lit == 0) {
        const cv::Mat1f change(states.off_light / states.bare_light - 1);
        const auto mean = static_cast<float>(cv::mean(change)[0]);
        add(std::abs(mean) > least_depth ? cv::Mat1f(change / mean) : cv::Mat1f(change.size(), 1.0F), mean);
    }
    // Cameras are not quite linear, so a border between an on dot and an off dot gets terms of its own.
    for (int side = 1; lit > 0 && any_off && side < neighbourhood; side += 2) {
        terms.emplace_back(cv::abs(terms[own_term] - terms[side]));
        pictures.push_back(cv::Mat1f(1, pictures.cols, 0.0F));
    }
    // The dots of a character cell are never spaced quite as the lattice has them, so their picture shifts across it.
    for (int axis = 0; lit > 0 && grid.x.slots() > states.lit.cols + 2 && axis < 2; ++axis) {
        terms.emplace_back(terms[own_term].clone()).forEach([&](float& level, const int* at) {
            level *= axis == 0 ? grid.x.place_in_cell(at[1]) : grid.y.place_in_cell(at[0]);
        });
        pictures.push_back(cv::Mat1f(1, pictures.cols, 0.0F));
    }
    return {grid, terms, pictures,
            static_cast<float>(tuning.model.least_noise / 4 /
                               std::max<double>(cv::norm(pictures, cv::NORM_INF), least_depth))};
}

Tiles sample_tiles(const cv::Mat1f& image, const Blocks& background, const DotStates& states, const Grid& grid) {
    constexpr int one_in = 7;  // one in so many is sampled of the tiles whose neighbours are all in the same state
    cv::Mat1b is_border;
    cv::morphologyEx(in_slots(cv::Mat1b(states.lit / 2 + 1), grid), is_border, cv::MORPH_GRADIENT, cv::Mat());
    cv::Mat1b is_spoilt;
    cv::dilate(in_slots(states.frozen, grid), is_spoilt, cv::Mat());
    Tiles tiles;
    for (int y = 0; y < is_border.rows; ++y) {
        for (int x = 0; x < is_border.cols; ++x) {
            if (is_spoilt(y, x) == 0 && (is_border(y, x) != 0 || (x + 3 * y) % one_in == 0)) {
                tiles.slots.emplace_back(x, y);
                tiles.weights.push_back(is_border(y, x) != 0 ? 1 : one_in / 2);
            }
        }
    }
    tiles.pixels.create(static_cast<int>(tiles.slots.size()), grid.tile().area());
    const auto read_tiles = [&](const cv::Range& range) {
        cv::Mat1f light;
        std::vector<int> columns(grid.x.pitch_px());
        for (int tile = range.start; tile < range.end; ++tile) {
            const cv::Point slot = tiles.slots[tile];
            const cv::Rect area = grid.area_of(slot);
            background.render_smooth(area, light);
            for (int phase = 0; phase < grid.x.pitch_px(); ++phase) {
                columns[phase] = grid.x.pixel_at(slot.x, phase) - area.x;
            }
            float* out = tiles.pixels[tile];
            for (int phase = 0; phase < grid.y.pitch_px(); ++phase) {
                const int y = grid.y.pixel_at(slot.y, phase);
                const float* seen = image[y] + area.x;
                const float* bare = light[y - area.y];
                out = std::transform(columns.begin(), columns.end(), out, [&](int x) { return seen[x] / bare[x] - 1; });
            }
        }
    };
    cv::parallel_for_({0, tiles.pixels.rows}, read_tiles, 4.0 * cv::getNumThreads());
    return tiles;
}

Tiles learn_dots(TileModel& dots, const Tiles& tiles) {
    dots.learn(tiles);
    Tiles residuals = residuals_of(dots, tiles);
    Tiles trusted = tiles;
    discount_misfits(dots, residuals, trusted.weights);
    if (trusted.weights == tiles.weights) {
        return residuals;
    }
    dots.learn(trusted);
    return residuals_of(dots, tiles);
}

TileModel learn_noise(const TileModel& dots, const Tiles& residuals, const Grid& grid) {
    std::vector<Term> terms;
    for (const Term& term : dots.terms()) {
        terms.emplace_back(cv::abs(term));
    }
    terms.emplace_back(grid.slots(), 1.0F);
    Tiles sizes{residuals.slots, cv::abs(residuals.pixels), residuals.weights};
    cv::Mat1f flat(static_cast<int>(terms.size()), grid.tile().area(), 0.0F);
    const auto mean_size = static_cast<float>(sizes.pixels.empty() ? 0 : cv::mean(sizes.pixels)[0]);
    flat.row(flat.rows - 1) = mean_size;
    const float least_size = std::max(tuning.model.least_noise, mean_size);
    TileModel noise(grid, terms, flat, 0.1F);
    noise.learn(sizes);
    // A defect must not pass for noise, so each tile is cut off where it lies far beyond what the others predict.
    for (int round = 0; round < 2; ++round) {
        std::atomic<bool> any_defect = false;
        in_parallel(sizes.pixels.rows, [&](int tile) {
            cv::AutoBuffer<float, 2048> usual(sizes.pixels.cols);
            noise.predict(sizes.slots[tile], usual.data());
            const float own_share = std::min(noise.leverage(sizes.slots[tile], sizes.weights[tile]), 0.9F);
            auto* size = sizes.pixels[tile];
            int cut_off = 0;
            for (int pixel = 0; pixel < sizes.pixels.cols; ++pixel) {
                const float by_others = (usual[pixel] - own_share * size[pixel]) / (1 - own_share);
                const float most = tuning.model.noise_cap * (by_others > least_size ? by_others : least_size);
                cut_off += size[pixel] > most ? 1 : 0;
                size[pixel] = size[pixel] > most ? most : size[pixel];
            }
            if (cut_off > 2) {
                any_defect = true;
            }
        });
        if (!any_defect) {
            break;
        }
        noise.learn(sizes);
    }

    // So far the model gives the mean absolute residual. Scale it by the tails, which in real noise are longer than a
    // Gaussian's.
    constexpr int enough = 30'000;
    const int tiles_apart = static_cast<int>(residuals.pixels.total()) / enough / 3 + 1;
    std::vector<float> usual(residuals.pixels.cols);
    std::vector<float> ratios;
    for (int tile = 0; tile < residuals.pixels.rows; tile += tiles_apart) {
        noise.predict(residuals.slots[tile], usual.data());
        const auto start = std::ssize(ratios);
        for (int pixel = tile % 3; pixel < residuals.pixels.cols; pixel += 3) {
            ratios.push_back(residuals.pixels(tile, pixel) / std::max(usual[pixel], tuning.model.least_noise / 2));
        }
        if (std::any_of(ratios.begin() + start, ratios.end(),
                        [](float ratio) { return std::abs(ratio) > 2 * tuning.search.plain_z; })) {
            ratios.resize(start);  // the tile holds a defect
        }
    }
    noise.scale(deviation_by_tails(ratios));
    return noise;
}

}  // namespace vision
