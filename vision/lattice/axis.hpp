#pragma once

#include "specs/geometry.hpp"

namespace vision {

/// One direction of the lattice, continued without end: equal groups of dots, `period` apart.
/// A group is a character cell, or on a graphic module a single dot.
struct Axis {
    int count = 0;
    int per_group = 1;
    double dot = 0;
    double pitch = 0;
    double period = 0;

    int groups() const { return count / per_group; }
    double group_extent() const { return (per_group - 1) * pitch + dot; }
    double extent() const { return (groups() - 1) * period + group_extent(); }
    double centre(int group, int within) const { return group * period + within * pitch + dot / 2; }
    double centre(int index) const { return centre(index / per_group, index % per_group); }

    static Axis across(const specs::Geometry& g) {
        return of(g.columns, g.cells ? g.cells->columns : 1, g.dot.width, g.pitch.width,
                  g.cells ? g.cells->pitch.width : g.pitch.width);
    }

    static Axis down(const specs::Geometry& g) {
        return of(g.rows, g.cells ? g.cells->rows : 1, g.dot.height, g.pitch.height,
                  g.cells ? g.cells->pitch.height : g.pitch.height);
    }

private:
    // A module with one line of characters need not state a cell pitch.
    static Axis of(int count, int per_group, double dot, double pitch, double period) {
        return {count, per_group, dot, pitch, count > per_group ? period : (per_group + 1) * pitch};
    }
};

}  // namespace vision
