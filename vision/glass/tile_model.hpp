// A linear model of the tiles of a rectified image. Each tile is the sum of a few pictures, each times a number that is
// known for that tile, such as the level of the dot to its left. The pictures are learnt, region by region.
#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "vision/glass/grid.hpp"

namespace vision {

/// The numbers that one picture is multiplied by, slot by slot.
using Term = cv::Mat1f;

/// Nine shifted copies of a value for each slot, so that a dot can affect its own tile and the eight around it. They
/// are in reading order, with the unshifted one at `own_term`.
std::vector<Term> with_neighbours(const cv::Mat1f& of_slots);
constexpr int neighbourhood = 9;
constexpr int own_term = 4;

/// Tiles to learn from.
struct Tiles {
    std::vector<cv::Point> slots;
    cv::Mat1f pixels;  ///< a row for each
    std::vector<float> weights;
};

class TileModel {
public:
    /// `pictures` has a row for each term, and applies to every region until learn() is called. Tiles whose terms
    /// differ by less than `slack` may be rendered alike.
    TileModel(Grid grid, std::vector<Term> terms, const cv::Mat1f& pictures, float slack);

    /// Ridge regression for each region. A region with few tiles of a kind relies on its neighbours, then on the whole
    /// glass, and then on the starting pictures.
    void learn(const Tiles& tiles);

    void predict(cv::Point slot, float* tile) const;

    /// The share of a learnt tile's prediction that comes from the tile itself. It is large where few are like it.
    float leverage(cv::Point slot, float weight) const;

    /// `base` plus the prediction, which is zero beyond the slots.
    void render(cv::Rect area, float base, cv::Mat1f& image) const;

    void scale(float factor);

    const Grid& grid() const { return grid_; }
    const std::vector<Term>& terms() const { return terms_; }
    cv::Size regions() const { return regions_; }
    int region_of(cv::Point slot) const;
    const cv::Mat1f& pictures(int region) const { return pictures_[region]; }
    const cv::Mat1f& overall_pictures() const { return overall_; }

private:
    Grid grid_;
    std::vector<Term> terms_;
    cv::Size regions_;
    cv::Mat1f first_guess_;
    cv::Mat1f overall_;
    std::vector<cv::Mat1f> pictures_;
    float slack_;
    std::vector<cv::Mat1f> influences_;  // of each region: a quadratic form in a tile's terms that gives its leverage
};

}  // namespace vision
