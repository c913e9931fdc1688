// Whether the pictures are good enough to judge a module by.
#pragma once

#include <optional>
#include <vector>

#include "vision/frame.hpp"
#include "vision/inspection.hpp"
#include "vision/lattice/window.hpp"

namespace vision {

/// No sensor gives the same pixels twice, so a frame that equals an earlier one is stale.
std::optional<PictureProblem> check_repeat(const Frame& frame, const std::vector<Frame>& earlier);

/// Clipping and darkness, inside the window.
std::optional<PictureProblem> check_exposure(const std::vector<PatternPicture>& shots, const Lattice& lattice);

std::optional<PictureProblem> check_resolution(double mm_per_pixel);
std::optional<PictureProblem> check_focus(double blur_mm, double mm_per_pixel, const specs::Geometry& geometry);
std::optional<PictureProblem> check_noise(double noise);
std::optional<PictureProblem> check_compression(const Picture& picture, const Lattice& lattice);
std::optional<PictureProblem> check_glare(double share_of_light);

/// `error_dots` is how far some of the dots lie from where the lattice has them.
std::optional<PictureProblem> check_lattice(const Lattice& lattice, double faulty_share, double error_dots);

std::optional<PictureProblem> check_framing(const Picture& picture, const Lattice& lattice, const Window& window);

/// Detects movement by comparing the window's position in each frame.
std::optional<PictureProblem> check_stillness(const std::vector<PatternPicture>& shots, const Lattice& lattice);

/// Checks the window's size and place, since a dark band along a whole side looks just like the bezel.
std::optional<PictureProblem> check_opening(const Window& window);

/// Why no lattice or window was found.
PictureProblem nothing_found(const Picture& picture, bool dots_switch);
PictureProblem wrong_part();
PictureProblem upside_down();
PictureProblem too_many_marks();

}  // namespace vision
