// Fits how dots' edges look, one direction at a time.
#pragma once

#include <array>
#include <opencv2/core.hpp>
#include <vector>

#include "vision/glass/blur.hpp"

namespace vision {

/// In flat pixels.
struct EdgeShape {
    double shift = 0;   ///< of the dots from where the lattice has them
    double growth = 0;  ///< of each edge, outwards
    Blur blur;

    /// How much of a dot's level shows at `distance` from its centre.
    double cover(double distance, double dot_size) const { return blur.band(distance - shift, dot_size + 2 * growth); }
};

/// The columns of dots, or the rows, in flat pixels.
struct DotLines {
    std::vector<double> centres;
    double dot_size = 0;

    /// The two lines whose light may reach a position: the second is the first plus one, and either may not exist.
    int first_near(double position) const;
    bool has(int line) const { return line >= 0 && line < static_cast<int>(centres.size()); }
};

/// Cuts through a few dots' middles, all over the same stretch of one axis.
struct Cuts {
    struct Cut {
        std::vector<float> seen;   ///< light over the background's, from `first` on
        std::vector<float> depth;  ///< of each dot crossed, from `first_line` on
    };

    int first = 0;
    int first_line = 0;
    std::vector<Cut> cuts;
};

/// Least squares for shift, growth, sigma and halo, in that order.
struct EdgeEquations {
    cv::Matx44d normal;
    cv::Vec4d right;

    void add(const Cuts& cuts, const DotLines& lines, const EdgeShape& shape);

    /// One step from `shape`, held towards `prior` by the deviations given.
    EdgeShape solve(const EdgeShape& shape, const EdgeShape& prior, const cv::Vec4d& deviations) const;
};

}  // namespace vision
