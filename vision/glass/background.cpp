#include "vision/glass/background.hpp"

#include <opencv2/imgproc.hpp>

#include "vision/glass/medians.hpp"
#include "vision/numeric.hpp"

namespace vision {
namespace {

constexpr double usual_block_mm = 0.08;
constexpr double fine_reach_mm = 1.3;  // a mark narrower than this never gets into the background
constexpr double coarse_reach_mm = 6;
constexpr double edge_band_mm = 0.2;  // the bezel's own edge, burrs and all
constexpr float not_judged = 1e3F;

LCDQC_WIDE_VECTORS void add_row(const float* row, std::vector<float>& sums) {
    std::transform(sums.begin(), sums.end(), row, sums.begin(), std::plus{});
}

cv::Mat1f block_light(const cv::Mat1f& flat, const DotModel& dots, int block) {
    constexpr int blocks_per_band = 4;
    cv::Mat1f light(flat.rows / block, flat.cols / block);
    const int width = light.cols * block;
    const auto measure_bands = [&](const cv::Range& range) {
        cv::Mat1f factor;
        std::vector<float> seen(width);
        std::vector<float> expected(width);
        for (int y = range.start * blocks_per_band; y < std::min(range.end * blocks_per_band, light.rows); ++y) {
            if (y % blocks_per_band == 0) {
                dots.render(cv::Rect(0, y * block, width, blocks_per_band * block) & bounds_of(flat), factor);
            }
            std::ranges::fill(seen, 0);
            std::ranges::fill(expected, 0);
            for (int row = 0; row < block; ++row) {
                add_row(flat[y * block + row], seen);
                add_row(factor[y % blocks_per_band * block + row], expected);
            }
            for (int x = 0; x < light.cols; ++x) {
                float seen_sum = 0;
                float expected_sum = 0;
                for (int i = x * block; i < (x + 1) * block; ++i) {
                    seen_sum += seen[i];
                    expected_sum += expected[i];
                }
                light(y, x) = std::max(seen_sum / std::max(expected_sum, 1e-3F), 1e-4F);
            }
        }
    };
    cv::parallel_for_({0, (light.rows + blocks_per_band - 1) / blocks_per_band}, measure_bands,
                      2.0 * cv::getNumThreads());
    return light;
}

/// By how much the values change across most of an outline.
float usual_step(const cv::Mat1f& values, const std::vector<cv::Point>& outline) {
    std::vector<float> steps;
    for (const cv::Point at : outline) {
        double low = 0;
        double high = 0;
        cv::minMaxLoc(values(grown({at, cv::Size(1, 1)}, 2) & bounds_of(values)), &low, &high);
        steps.push_back(static_cast<float>(high - low));
    }
    return quantile(steps, 0.3);
}

/// A mark too wide for the fine background differs from uneven light by being very dark or by having an edge.
void remove_blotches(cv::Mat1f& fine, const cv::Mat1f& coarse, const cv::Mat1b& outside) {
    constexpr double least_depth = 0.15;
    constexpr double plainly_dirt = 0.45;
    cv::Mat1f depth = fine / coarse - 1;
    depth.setTo(0, outside);
    std::vector<std::vector<cv::Point>> outlines;
    cv::findContours(cv::abs(depth) > least_depth, outlines, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_NONE);
    for (int index = 0; index < static_cast<int>(outlines.size()); ++index) {
        const cv::Rect box = grown(cv::boundingRect(outlines[index]), 4) & bounds_of(fine);
        double darkest = 0;
        double brightest = 0;
        cv::minMaxLoc(depth(box), &darkest, &brightest);
        const double deepest = std::max(-darkest, brightest);
        cv::Mat1b mask = cv::Mat1b::zeros(box.size());
        cv::drawContours(mask, outlines, index, 255, cv::FILLED, cv::LINE_8, cv::noArray(), 0, -box.tl());
        cv::dilate(mask, mask, cv::Mat(), {-1, -1}, 3);
        // A ripple on the slope of a reflection has an edge too, but does not stand on level ground.
        const bool stands_alone = std::abs(cv::mean(depth(box), ~(mask | outside(box)))[0]) < deepest / 3;
        if (darkest < -plainly_dirt || (stands_alone && usual_step(depth, outlines[index]) > 0.6 * deepest)) {
            coarse(box).copyTo(fine(box), mask);
        }
    }
}

/// The blocks that lie less than `band_mm` inside the window.
cv::Mat1b outside_of(const Window& window, double band_mm, const FlatGrid& grid, int block, cv::Size size) {
    cv::Mat1b outside(size, 255);
    const cv::Point2d middle((block - 1) / 2.0, (block - 1) / 2.0);
    for (int y = 1; y < size.height - 1; ++y) {
        const auto is_inside = [&](int x) {
            return window.depth_mm(grid.to_glass(cv::Point2d(x, y) * block + middle)) > band_mm;
        };
        int first = 1;
        int end = size.width - 1;
        while (first < end && !is_inside(first)) {
            ++first;
        }
        while (end > first && !is_inside(end - 1)) {
            --end;
        }
        std::fill(outside[y] + first, outside[y] + end, 0);
    }
    return outside;
}

/// By what share the light changes across half a block. `room` has the light's size, and is written to.
cv::Mat1f steepness_of(const cv::Mat1f& light, cv::Mat1f room) {
    for (int y = 1; y < light.rows - 1; ++y) {
        const std::array rows{light[y - 1], light[y], light[y + 1]};
        float* __restrict out = room[y];
        for (int x = 1, end = light.cols - 1; x < end; ++x) {
            out[x] = (std::abs(rows[1][x + 1] - rows[1][x - 1]) + std::abs(rows[2][x] - rows[0][x])) / (4 * rows[1][x]);
        }
    }
    return room;
}

}  // namespace

Background::Background(const cv::Mat1f& flat, const DotModel& dots, const FlatGrid& grid,
                       const specs::Geometry& geometry, const Window& window)
    : block_(std::max(2, rounded(usual_block_mm / grid.step_mm))), light_(block_light(flat, dots, block_)) {
    const double mm = block_ * grid.step_mm;
    const double band = edge_band_mm + 2 * dots.blur().sigma * grid.step_mm;
    const int edge_blocks = rounded(band / mm);
    const int stride = std::max(2, rounded(fine_reach_mm / 2 / mm));
    const bool has_shadows = geometry.cells && dots.light().all_on;
    const cv::Mat1f shadows = has_shadows ? cell_shadows(light_, grid, block_, geometry) : cv::Mat1f();
    if (has_shadows) {
        light_ /= shadows;
    }

    cv::Mat1f scratch(light_.size());
    for (const MarkFilter filter : {MarkFilter{1, 1, edge_blocks}, {stride, 3, edge_blocks}, {1, 1, edge_blocks}}) {
        filter.apply(light_, scratch);
    }
    cv::Mat1f coarse = light_.clone();
    MarkFilter{rounded(coarse_reach_mm / 2 / mm), 1, edge_blocks}.apply(coarse, scratch);
    MarkFilter{stride, 1, edge_blocks}.apply(coarse, scratch);
    const cv::Mat1b outside = outside_of(window, band, grid, block_, light_.size());
    remove_blotches(light_, coarse, outside);
    doubt_ = steepness_of(light_, scratch);
    doubt_.setTo(not_judged, outside);
    if (has_shadows) {
        light_ = light_.mul(shadows);
    }
}

LCDQC_WIDE_VECTORS void Background::render(cv::Rect area, cv::Mat1f& light) const {
    light.create(area.size());
    const auto place = [&](int pixel, int blocks) {
        const float at = (static_cast<float>(pixel) + 0.5F) / static_cast<float>(block_) - 0.5F;
        const int index = std::clamp(cvFloor(at), 0, blocks - 2);
        return std::pair(index, std::clamp(at - static_cast<float>(index), 0.0F, 1.0F));
    };
    std::vector<std::pair<int, float>> columns(area.width);
    for (int x = 0; x < area.width; ++x) {
        columns[x] = place(area.x + x, light_.cols);
    }
    std::array<std::vector<float>, 2> rows{std::vector<float>(area.width), std::vector<float>(area.width)};
    const auto widen = [&](int row, std::vector<float>& out) {
        const float* in = light_[row];
        for (int x = 0; x < area.width; ++x) {
            out[x] = in[columns[x].first] + columns[x].second * (in[columns[x].first + 1] - in[columns[x].first]);
        }
    };
    for (int y = 0, widened = -1; y < area.height; ++y) {
        const auto [row, share] = place(area.y + y, light_.rows);
        if (row != widened) {
            if (widened < 0) {
                widen(row, rows[1]);
            }
            std::swap(rows[0], rows[1]);
            widen(row + 1, rows[1]);
            widened = row;
        }
        float* __restrict out = light[y];
        const float* upper = rows[0].data();
        const float* lower = rows[1].data();
        for (int x = 0; x < area.width; ++x) {
            out[x] = upper[x] + share * (lower[x] - upper[x]);
        }
    }
}

void Background::render_doubt(cv::Rect area, cv::Mat1f& doubt) const {
    doubt.create(area.size());
    std::vector<int> columns(area.width);
    for (int x = 0; x < area.width; ++x) {
        columns[x] = std::min((area.x + x) / block_, doubt_.cols - 1);
    }

    for (int y = 0; y < area.height; ++y) {
        if (y > 0 && (area.y + y) % block_ != 0) {
            std::copy_n(doubt[y - 1], area.width, doubt[y]);
            continue;
        }
        const float* in = doubt_[std::min((area.y + y) / block_, doubt_.rows - 1)];
        float* __restrict out = doubt[y];
        for (int x = 0; x < area.width; ++x) {
            out[x] = in[columns[x]];
        }
    }
}

void Background::exclude(cv::Rect area) {
    const cv::Point first(area.x / block_, area.y / block_);
    const cv::Point last(area.br().x / block_ + 1, area.br().y / block_ + 1);
    if (const cv::Rect blocks = cv::Rect(first, last) & bounds_of(doubt_); !blocks.empty()) {
        doubt_(blocks) = not_judged;
    }
}

std::vector<Stain> Background::stains(const FlatGrid& grid, const specs::Geometry& geometry,
                                      const Window& window) const {
    const double middle = (block_ - 1) / 2.0;
    return find_stains(light_, doubt_, {grid.to_glass({middle, middle}), block_ * grid.step_mm, light_.size()}, window,
                       geometry.active_area());
}

}  // namespace vision
