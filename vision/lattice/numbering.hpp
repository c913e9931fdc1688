#pragma once

#include "vision/lattice/lattice.hpp"
#include "vision/lattice/signal.hpp"

namespace vision {

struct Numbering {
    Lattice lattice;
    /// How well dots and signal agree, up to 1. For a difference signal it measures only how cleanly dots switch, since
    /// a faulty module may not follow its pattern.
    double fit = 0;
};

/// Slides a lattice that lies on dots, by whole dots, until each has its right column and row.
/// `expected` has for each dot the sign that the signal should have. Where a dead half leaves a choice, the lattice
/// goes as near to `likely_centre` (pixels) as it can.
Numbering number_dots(const Signal& signal, const Lattice& lattice, const cv::Mat1f& expected,
                      cv::Point2d likely_centre);

}  // namespace vision
