// Squeglia's c=0 sample sizes.
#pragma once

#include <array>
#include <limits>

namespace specs::zero_acceptance {

constexpr int all = std::numeric_limits<int>::max();

/// A row for each band of lot sizes, as in the table of code letters, and a column for each AQL from 0.010 to 10.
inline constexpr std::array<std::array<int, 16>, 15> sample_sizes{{
    {all, all, all, all, all, all, all, all, all, all, all, all, 5, 3, 2, 2},
    {all, all, all, all, all, all, all, all, all, all, 13, 8, 5, 3, 2, 2},
    {all, all, all, all, all, all, all, all, all, 20, 13, 8, 5, 3, 3, 2},
    {all, all, all, all, all, all, all, all, 32, 20, 13, 8, 5, 5, 5, 3},
    {all, all, all, all, all, all, 80, 50, 32, 20, 13, 8, 7, 6, 5, 4},
    {all, all, all, all, all, 125, 80, 50, 32, 20, 13, 12, 11, 7, 6, 5},
    {all, all, all, all, 200, 125, 80, 50, 32, 20, 20, 19, 13, 10, 7, 6},
    {all, all, all, 315, 200, 125, 80, 50, 48, 47, 29, 21, 16, 11, 9, 7},
    {all, 800, 500, 315, 200, 125, 80, 75, 73, 47, 34, 27, 19, 15, 11, 8},
    {1250, 800, 500, 315, 200, 125, 120, 116, 73, 53, 42, 35, 23, 18, 13, 9},
    {1250, 800, 500, 315, 200, 192, 189, 116, 86, 68, 50, 38, 29, 22, 15, 9},
    {1250, 800, 500, 315, 300, 294, 189, 135, 108, 77, 60, 46, 35, 29, 15, 9},
    {1250, 800, 500, 490, 476, 294, 218, 170, 123, 96, 74, 56, 40, 29, 15, 9},
    {1250, 800, 750, 715, 476, 345, 270, 200, 156, 119, 90, 64, 40, 29, 15, 9},
    {1250, 1200, 1112, 715, 556, 435, 303, 244, 189, 143, 102, 64, 40, 29, 15, 9},
}};

}  // namespace specs::zero_acceptance
