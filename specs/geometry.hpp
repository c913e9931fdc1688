// Glass coordinates: mm from the top-left corner of the top-left dot, x right and y down.
#pragma once

#include <optional>

namespace specs {

struct PointMm {
    double x = 0;
    double y = 0;
    bool operator==(const PointMm&) const = default;
};

struct SizeMm {
    double width = 0;
    double height = 0;
    bool operator==(const SizeMm&) const = default;
};

struct RectMm {
    double left = 0;
    double top = 0;
    double right = 0;
    double bottom = 0;

    bool contains(PointMm at) const { return left <= at.x && at.x <= right && top <= at.y && at.y <= bottom; }
};

struct Dot {
    int column = 0;
    int row = 0;
    auto operator<=>(const Dot&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
};

/// How a character module groups its dots.
struct Cells {
    int columns = 5;  ///< dots across one character
    int rows = 8;
    SizeMm pitch;
    bool operator==(const Cells&) const = default;
};

enum class Polarity { positive, negative };  ///< a dot that is on is dark on a positive display

struct Geometry {
    int columns = 0;  ///< dots, counted straight across a character module's cells
    int rows = 0;
    SizeMm dot;
    SizeMm pitch;
    SizeMm view;
    PointMm active_offset;  ///< of the active area's centre from the viewing area's
    std::optional<Cells> cells;
    double bezel_play_mm = 0.4;  ///< how far the window may lie from where the drawing has it, either way

    double column_left_mm(int column) const;
    double row_top_mm(int row) const;
    PointMm centre_of(Dot which) const;
    Dot nearest_dot(PointMm at) const;
    RectMm active_area() const;   ///< zone A
    RectMm viewing_area() const;  ///< zones A and B
    bool operator==(const Geometry&) const = default;
};

}  // namespace specs
