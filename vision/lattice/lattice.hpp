#pragma once

#include <optional>

#include "specs/pattern.hpp"
#include "vision/glass_map.hpp"
#include "vision/picture/picture.hpp"

namespace vision {

/// Where every dot lies in the picture.
struct Lattice {
    GlassMap map;
    /// The part's geometry as this glass has it. Makers vary the dot pitch inside a character cell by a few per cent.
    specs::Geometry geometry;
    bool convincing = true;  ///< the dots agree well with what it expects of them

    double mm_per_pixel() const { return map.mm_per_pixel(map.centre); }
};

struct PatternPicture {
    specs::Pattern pattern;
    Picture picture;
};

struct LatticeSearch {
    std::optional<Lattice> lattice;
    bool dots_switch = true;
};

/// From what differs between two frames. It works through dead lines, dead halves and a wrong image.
LatticeSearch find_lattice(const PatternPicture& first, const PatternPicture& second, const specs::Geometry& geometry,
                           specs::Polarity polarity);

/// From one photograph, which must show roughly its pattern.
std::optional<Lattice> find_lattice(const PatternPicture& shot, const specs::Geometry& geometry,
                                    specs::Polarity polarity);

}  // namespace vision
