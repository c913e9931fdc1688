// Sizing has to take the blur out of an outline, so it needs the learnt dot pictures as a point-spread function.
#pragma once

#include <array>
#include <vector>

#include "vision/glass/blur.hpp"
#include "vision/glass/tile_model.hpp"

namespace vision {

/// How lit dots' edges look along one direction, in pixels.
struct EdgeSpread {
    double shift = 0;   ///< of the dots from where the lattice has them
    double growth = 0;  ///< of each edge, outwards
    Blur blur;
    double shade = 0;  ///< in the gaps, as a share of the dots' depth
};

class Optics {
public:
    Optics() = default;  ///< for a frame in which no dot is lit

    /// The first nine terms of `dots` must be for the dots' drive.
    Optics(const TileModel& dots, const Grid& grid);

    Blur blur() const { return mean_blur(overall_); }
    Blur blur_in(int region) const { return regions_.empty() ? blur() : mean_blur(regions_[region]); }
    double worst_sigma() const;  ///< in the worse direction, and in all but the odd region
    double worst_shift() const;  ///< of a region from the others
    double growth() const { return (overall_[0].growth + overall_[1].growth) / 2; }
    cv::Point2d shift() const { return {overall_[0].shift, overall_[1].shift}; }

    cv::Point2d shift_in(int region) const {
        return regions_.empty() ? shift() : cv::Point2d(regions_[region][0].shift, regions_[region][1].shift);
    }

    /// The light in the gaps, as a share of what their nominal width would give. Shadows and wide dots lessen it.
    double gap_share() const { return gap_share_; }
    double apparent_growth() const { return apparent_growth_; }  ///< that would lessen it as much

private:
    using Both = std::array<EdgeSpread, 2>;
    static Blur mean_blur(const Both& both);

    Both overall_;
    std::vector<Both> regions_;
    double gap_share_ = 1;
    double apparent_growth_ = 0;
};

}  // namespace vision
