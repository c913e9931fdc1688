#include "vision/glass/tile_model.hpp"

#include <numeric>
#include <opencv2/core.hpp>
#include <utility>

#include "vision/numeric.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

LCDQC_WIDE_VECTORS void add_multiple(const float* values, float factor, int count, float* __restrict sums) {
    for (int i = 0; i < count; ++i) {
        sums[i] += factor * values[i];
    }
}

/// The sum of the rows, each times its factor. Three rows at a time spare most of the loads and stores.
LCDQC_WIDE_VECTORS void combine_rows(const cv::Mat1f& rows, const float* factors, float* __restrict out) {
    std::fill_n(out, rows.cols, 0.0F);
    for (int row = 0; row < rows.rows; row += 3) {
        const auto factor = [&](int i) { return row + i < rows.rows ? factors[row + i] : 0.0F; };
        const auto values = [&](int i) { return rows[std::min(row + i, rows.rows - 1)]; };
        const auto [a, b, c] = std::array{factor(0), factor(1), factor(2)};
        const auto [u, v, w] = std::array{values(0), values(1), values(2)};
        for (int i = 0, count = a != 0 || b != 0 || c != 0 ? rows.cols : 0; i < count; ++i) {
            out[i] += a * u[i] + b * v[i] + c * w[i];
        }
    }
}

/// The normal equations. Every pixel of a tile has the same terms, so one matrix serves them all.
struct Equations {
    cv::Mat1f normal;
    cv::Mat1f right;

    explicit Equations(cv::Size pictures) : normal(pictures.height, pictures.height, 0.0F), right(pictures, 0.0F) {}

    void add(const Equations& other, float weight) {
        add_multiple(other.normal[0], weight, static_cast<int>(normal.total()), normal[0]);
        add_multiple(other.right[0], weight, static_cast<int>(right.total()), right[0]);
    }

    /// Ridge regression: the prior counts as much as `prior_tiles` tiles.
    cv::Mat1f solve(const cv::Mat1f& prior, float prior_tiles, cv::Mat1f& inverse) && {
        add_multiple(prior[0], prior_tiles, static_cast<int>(right.total()), right[0]);
        cv::Mat1d held;
        normal.convertTo(held, CV_64F);
        held.diag() += prior_tiles;
        inverse = cv::Mat1f(held.inv(cv::DECOMP_CHOLESKY));
        cv::Mat1f pictures(right.size());
        for (int term = 0; term < pictures.rows; ++term) {
            combine_rows(right, inverse[term], pictures[term]);
        }
        return pictures;
    }
};

constexpr std::size_t most_terms = 28;

std::array<float, most_terms> factors_at(const std::vector<Term>& terms, cv::Point slot) {
    std::array<float, most_terms> factors{};
    std::ranges::transform(terms, factors.begin(), [&](const Term& term) { return term(slot); });
    return factors;
}

}  // namespace

std::vector<Term> with_neighbours(const cv::Mat1f& of_slots) {
    cv::Mat1f padded;
    cv::copyMakeBorder(of_slots, padded, 1, 1, 1, 1, cv::BORDER_CONSTANT, 0);
    std::vector<Term> terms(neighbourhood);
    for (int index = 0; index < neighbourhood; ++index) {
        terms[index] = padded(cv::Rect({index % 3, index / 3}, of_slots.size()));
    }
    return terms;
}

TileModel::TileModel(Grid grid, std::vector<Term> terms, const cv::Mat1f& pictures, float slack)
    : grid_(std::move(grid)),
      terms_(std::move(terms)),
      regions_(std::max(rounded(grid_.x.slots() / tuning.model.region_dots), 1),
               std::max(rounded(grid_.y.slots() / tuning.model.region_dots), 1)),
      first_guess_(pictures),
      overall_(pictures),
      pictures_(regions_.area(), pictures),
      slack_(slack) {
    CV_Assert(terms_.size() <= most_terms && pictures.size() == cv::Size(grid_.tile().area(), std::ssize(terms_)));
}

int TileModel::region_of(cv::Point slot) const {
    return slot.y * regions_.height / grid_.y.slots() * regions_.width + slot.x * regions_.width / grid_.x.slots();
}

void TileModel::learn(const Tiles& tiles) {
    std::vector<std::vector<int>> members(regions_.area());
    std::vector<Equations> own;
    for (int tile = 0; tile < tiles.pixels.rows; ++tile) {
        members[region_of(tiles.slots[tile])].push_back(tile);
    }
    std::generate_n(std::back_inserter(own), regions_.area(), [&] { return Equations(first_guess_.size()); });
    in_parallel(regions_.area(), [&](int region) {
        Equations& sums = own[region];
        for (const int tile : members[region]) {
            const auto factors = factors_at(terms_, tiles.slots[tile]);
            for (int term = 0; term < sums.right.rows; ++term) {
                if (const float weight = tiles.weights[tile] * factors[term]; weight != 0) {
                    add_multiple(factors.data(), weight, sums.normal.cols, sums.normal[term]);
                    add_multiple(tiles.pixels[tile], weight, sums.right.cols, sums.right[term]);
                }
            }
        }
    });
    Equations all(first_guess_.size());
    for (const Equations& sums : own) {
        all.add(sums, 1);
    }
    cv::Mat1f overall_inverse;
    influences_.assign(regions_.area(), {});
    overall_ = std::move(all).solve(first_guess_, tuning.model.prior_tiles, overall_inverse);
    in_parallel(regions_.area(), [&](int region) {
        const cv::Point at(region % regions_.width, region / regions_.width);
        const cv::Rect around = grown({at, cv::Size(1, 1)}, 1) & cv::Rect({}, regions_);
        Equations near(first_guess_.size());
        for (int y = around.y; y < around.br().y; ++y) {
            for (int x = around.x; x < around.br().x; ++x) {
                const float share = tuning.model.neighbour_share;
                near.add(own[y * regions_.width + x], (x == at.x ? 1 : share) * (y == at.y ? 1 : share));
            }
        }
        pictures_[region] = std::move(near).solve(overall_, tuning.model.prior_tiles, influences_[region]);
        // A tile also pulls on its region through the pictures of the whole glass.
        influences_[region] += tuning.model.prior_tiles * influences_[region] * overall_inverse;
    });
}

float TileModel::leverage(cv::Point slot, float weight) const {
    const auto factors = factors_at(terms_, slot);
    std::array<float, most_terms> pulls{};
    combine_rows(influences_.at(region_of(slot)), factors.data(), pulls.data());
    return weight * std::inner_product(pulls.begin(), pulls.end(), factors.begin(), 0.0F);
}

void TileModel::predict(cv::Point slot, float* tile) const {
    combine_rows(pictures_[region_of(slot)], factors_at(terms_, slot).data(), tile);
}

LCDQC_WIDE_VECTORS void TileModel::render(cv::Rect area, float base, cv::Mat1f& image) const {
    image.create(area.size());
    if ((area & grid_.tiled_area()) != area) {
        for (int y = 0; y < image.rows; ++y) {
            std::fill_n(image[y], image.cols, base);
        }
    }
    cv::AutoBuffer<float, 2048> tile(grid_.tile().area());
    const int pitch = grid_.x.pitch_px();
    int last_region = -1;
    std::array<float, most_terms> last_factors{};
    for (int row = grid_.y.slot_at(area.y); row <= grid_.y.slot_at(area.br().y - 1); ++row) {
        for (int column = grid_.x.slot_at(area.x); column <= grid_.x.slot_at(area.br().x - 1); ++column) {
            const cv::Rect whole = grid_.area_of({column, row});
            const cv::Rect part = whole & area;
            // Where all dots are alike, one tile serves for many.
            const auto factors = factors_at(terms_, {column, row});
            const auto is_alike = [&](float a, float b) { return std::abs(a - b) < slack_; };
            if (const int region = region_of({column, row});
                !part.empty() && (region != last_region || !std::ranges::equal(factors, last_factors, is_alike))) {
                combine_rows(pictures_[region], factors.data(), tile.data());
                last_region = region;
                last_factors = factors;
            }
            for (int y = part.y; y < part.br().y; ++y) {
                const float* in =
                    tile.data() +
                    std::ptrdiff_t{whole.height == grid_.y.pitch_px() ? y - whole.y : grid_.y.phase_of(row, y)} * pitch;
                float* __restrict out = image[y - area.y] + (part.x - area.x);
                if (whole.width == pitch) {
                    std::transform(in + (part.x - whole.x), in + (part.br().x - whole.x), out,
                                   [base](float value) { return base + value; });
                    continue;
                }
                for (int x = 0; x < part.width; ++x) {
                    out[x] = base + in[grid_.x.phase_of(column, part.x + x)];
                }
            }
        }
    }
}

void TileModel::scale(float factor) {
    for (cv::Mat1f& pictures : pictures_) {
        pictures = cv::Mat1f(pictures * factor);
    }
}

}  // namespace vision
