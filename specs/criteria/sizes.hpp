// The sizes that a table's rows take, as boxes in d, L and W. They are whole nanometres, so that comparisons are exact
// and an open end is a closed one a step away.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace specs {

using Nanometres = std::int64_t;

constexpr Nanometres unbounded = 1'000'000'000'000;

Nanometres to_nanometres(double mm);
double to_mm(Nanometres size);

struct Span {
    Nanometres least = 0;
    Nanometres most = unbounded;
    bool operator==(const Span&) const = default;
};

struct SizeBox {
    Span d;
    Span length;
    Span width;

    bool contains(const SizeBox& other) const;
};

constexpr std::array size_axes{&SizeBox::d, &SizeBox::length, &SizeBox::width};

/// Every size within the uncertainties.
SizeBox box_around(double length_mm, double width_mm, double length_uncertainty_mm = 0,
                   double width_uncertainty_mm = 0);

/// The sizes that satisfy one row's condition.
struct SizeRegion {
    std::vector<SizeBox> boxes;

    bool contains(const SizeBox& cell) const;
};

/// Throws Error.
SizeRegion parse_size_region(std::string_view when, double dot_width_mm);

/// Splits a range of sizes into cells that no row's bound runs through, so that one test speaks for a whole cell.
class SizeCuts {
public:
    void add(const SizeRegion& region);

    /// Only cells that can exist, since d is the mean of L and W.
    std::vector<SizeBox> cells_in(const SizeBox& range) const;

private:
    void insert(std::size_t axis, Nanometres start);

    std::array<std::vector<Nanometres>, size_axes.size()> starts_;  ///< ordered
};

struct ExampleSize {
    Nanometres length = 0;
    Nanometres width = 0;
};

/// Round figures in the cell, no wider than long; nothing when it holds no such size.
std::optional<ExampleSize> example_in(const SizeBox& cell);

}  // namespace specs
