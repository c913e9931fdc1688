// Fits how dots' edges look, one direction at a time.
#pragma once

#include <array>
#include <opencv2/core.hpp>
#include <vector>

#include "vision/glass/blur.hpp"

namespace vision {

/// The columns of dots, or the rows, in flat pixels.
struct DotLines {
    std::vector<double> centres;
    std::vector<double> from_cell_centre;  ///< in pitches; zero on a graphic module
    double dot_size = 0;

    /// The two lines whose light may reach a position: the second is the first plus one, and either may not exist.
    int first_near(double position) const;
    bool has(int line) const { return line >= 0 && line < static_cast<int>(centres.size()); }
};

/// In flat pixels.
struct EdgeShape {
    double shift = 0;   ///< of the dots from where the lattice has them
    double growth = 0;  ///< of each edge, outwards
    Blur blur;
    double spread = 0;  ///< added to the pitch inside a character cell

    double from_centre(const DotLines& lines, int line, double position) const {
        return position - lines.centres[line] - shift - spread * lines.from_cell_centre[line];
    }
    /// How much of a line's level shows at a position.
    double cover(const DotLines& lines, int line, double position) const {
        return blur.band(from_centre(lines, line, position), lines.dot_size + 2 * growth);
    }
};

/// For shift, growth, sigma, halo and spread.
using EdgeVector = cv::Vec<double, 5>;

/// Cuts through a few dots' middles, all over the same stretch of one axis.
struct Cuts {
    struct Cut {
        std::vector<float> seen;   ///< light over the background's, from `first` on
        std::vector<float> depth;  ///< of each dot crossed, from `first_line` on; NaN for one to leave out
    };

    int first = 0;
    int first_line = 0;
    std::vector<Cut> cuts;
};

/// Least squares for an EdgeShape.
struct EdgeEquations {
    cv::Matx<double, 5, 5> normal;
    EdgeVector right;

    void add(const Cuts& cuts, const DotLines& lines, const EdgeShape& shape);

    /// One step from `shape`, held towards `prior` by the deviations given.
    EdgeShape solve(const EdgeShape& shape, const EdgeShape& prior, const EdgeVector& deviations) const;
};

}  // namespace vision
