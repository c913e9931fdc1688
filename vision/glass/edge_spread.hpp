// Derives the point-spread function from the learnt dot pictures, so that sizing can take the blur out of an outline.
#pragma once

#include <array>
#include <vector>

#include "vision/glass/blur.hpp"
#include "vision/glass/tile_model.hpp"

namespace vision {

/// How lit dots' edges look along one direction, in pixels.
struct EdgeSpread {
    double shift = 0;   ///< the dots' offset from where the lattice puts them
    double growth = 0;  ///< how far each edge lies outside its nominal place
    Blur blur;
    double shade = 0;  ///< the shadow in the gaps, as a share of the dots' contrast
};

class Optics {
public:
    Optics() = default;  ///< for a frame in which no dot is lit

    /// The first nine terms of `dots` must be for the dots' drive.
    Optics(const TileModel& dots, const Grid& grid);

    Blur blur() const { return mean_blur(overall_); }
    Blur blur_in(int region) const { return regions_.empty() ? blur() : mean_blur(regions_[region]); }
    double worst_sigma() const;  ///< in the worse direction; the 90th percentile of the regions
    double worst_shift() const;  ///< the largest offset of a region from the overall shift
    double growth() const { return (overall_[0].growth + overall_[1].growth) / 2; }
    cv::Point2d shift() const { return {overall_[0].shift, overall_[1].shift}; }

    cv::Point2d shift_in(int region) const {
        return regions_.empty() ? shift() : cv::Point2d(regions_[region][0].shift, regions_[region][1].shift);
    }

    /// The light in the gaps, as a share of what their nominal width would give. Shadows and wide dots lessen it.
    double gap_share() const { return gap_share_; }
    double apparent_growth() const { return apparent_growth_; }  ///< the edge growth that would do the same

private:
    using Both = std::array<EdgeSpread, 2>;
    static Blur mean_blur(const Both& both);

    Both overall_;
    std::vector<Both> regions_;
    double gap_share_ = 1;
    double apparent_growth_ = 0;
};

}  // namespace vision
