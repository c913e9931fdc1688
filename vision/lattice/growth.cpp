#include "vision/lattice/growth.hpp"

#include <complex>
#include <numbers>
#include <opencv2/core.hpp>

#include "vision/lattice/axis.hpp"
#include "vision/lattice/map_fit.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr int patch_dots = 4;
constexpr int samples_per_pitch = 8;
constexpr int lines_per_dot = 2;
constexpr double patch_error_pitches = 0.02;
constexpr int unknown_count = GlassMap::term_count + 1;  // the last is the stretch of dots within a cell

using Unknowns = cv::Vec<double, unknown_count>;

/// A few neighbouring dots along one axis.
struct Run {
    double centre = 0;
    int dots = 0;
    double from_cell_centre = 0;
};

/// How far a patch's dots lie from where the first map put them, along one axis.
struct Slip {
    double mm = 0;
    double energy = 0;
};

struct Patch {
    std::array<Run, 2> runs;
    std::array<Slip, 2> slips;
    bool measured = false;

    specs::PointMm centre() const { return {runs[0].centre, runs[1].centre}; }
};

std::vector<Run> runs_along(const Axis& axis, double overhang) {
    std::vector<Run> runs;
    const int extra = rounded(overhang * axis.groups());
    if (axis.per_group == 1) {
        for (int first = -extra; first < axis.count + extra; first += patch_dots) {
            const int dots = std::min(patch_dots, axis.count + extra - first);
            runs.push_back({axis.centre(first, 0) + (dots - 1) * axis.pitch / 2, dots, 0});
        }
        return runs;
    }
    for (int group = -extra; group < axis.groups() + extra; ++group) {
        const int dots = (axis.per_group + 1) / 2;
        const double middle = group * axis.period + axis.group_extent() / 2;
        for (const int first : {0, axis.per_group - dots}) {
            const double centre = axis.centre(group, first) + (dots - 1) * axis.pitch / 2;
            runs.push_back({centre, dots, centre - middle});
        }
    }
    return runs;
}

class Fit {
public:
    Fit(const Signal& signal, const Lattice& start, double overhang)
        : signal_(signal), start_(start), axes_{Axis::across(start.geometry), Axis::down(start.geometry)} {
        for (const Run& row : runs_along(axes_[1], overhang)) {
            for (const Run& column : runs_along(axes_[0], overhang)) {
                patches_.push_back({{column, row}, {}});
            }
        }
    }

    /// Measures the patches within `radius_mm` that are not yet measured, and fits all that are.
    void reach(specs::PointMm place, double radius_mm) {
        in_parallel(static_cast<int>(patches_.size()), [&](int index) {
            Patch& patch = patches_[index];
            if (!patch.measured && std::hypot(patch.centre().x - place.x, patch.centre().y - place.y) <= radius_mm) {
                measure(patch);
            }
        });
        in_parallel(2, [&](int axis) {
            // New patches may be a quarter pitch out; after each round the outliers stand out more.
            for (const double tolerance_pitches : {0.45, 0.25, 0.12}) {
                solve(axis, tolerance_pitches);
            }
        });
    }

    Lattice result() const {
        Lattice lattice = start_;
        const double stretch_x = 1 + bends_[0][unknown_count - 1];
        const double stretch_y = 1 + bends_[1][unknown_count - 1];
        specs::Geometry& geometry = lattice.geometry;
        geometry.pitch = {geometry.pitch.width * stretch_x, geometry.pitch.height * stretch_y};
        geometry.dot = {geometry.dot.width * stretch_x, geometry.dot.height * stretch_y};
        // Cells stretch about their centres, but glass coordinates start at a cell's corner.
        const specs::PointMm corner{(1 - stretch_x) * axes_[0].group_extent() / 2,
                                    (1 - stretch_y) * axes_[1].group_extent() / 2};
        lattice.map = map_like(geometry, [&](specs::PointMm at) {
            const Patch point{{Run{at.x + corner.x}, Run{at.y + corner.y}}, {}};
            return start_.map.to_pixel({point.centre().x + slip(point, 0), point.centre().y + slip(point, 1)});
        });
        return lattice;
    }

private:
    Unknowns factors(const Patch& patch, int axis) const {
        Unknowns values;
        std::ranges::copy(start_.map.powers(patch.centre()), values.val);
        values[unknown_count - 1] = axes_[axis].groups() > 1 ? patch.runs[axis].from_cell_centre : 0;
        return values;
    }

    double slip(const Patch& patch, int axis) const { return factors(patch, axis).dot(bends_[axis]); }

    /// Edges lie between dots whatever the pattern, so the phase of their energy tells where the dots are.
    void measure(Patch& patch) const {
        const std::array expected{slip(patch, 0), slip(patch, 1)};
        const LocalMap local(start_.map, {patch.centre().x + expected[0], patch.centre().y + expected[1]});
        for (int axis = 0; axis < 2; ++axis) {
            const cv::Point2d step =
                (axis == 0 ? local.along_x : local.along_y) * axes_[axis].pitch / samples_per_pitch;
            const cv::Point2d aside = (axis == 0 ? local.along_y : local.along_x) * axes_[1 - axis].pitch;
            const int half = (patch.runs[axis].dots + 1) * samples_per_pitch / 2 - 1;
            const int lines = patch.runs[1 - axis].dots * lines_per_dot;
            std::vector<float> energy(2 * static_cast<std::size_t>(half));
            std::vector<float> values(energy.size() + 1);
            for (int line = 0; line < lines; ++line) {
                const cv::Point2d first =
                    local.origin + aside * ((line - (lines - 1) / 2.0) / lines_per_dot) - step * half;
                signal_.read_line(first, step, values);
                for (int i = 0; i < 2 * half; ++i) {
                    energy[i] += squared(values[i + 1] - values[i]);
                }
            }
            std::complex<double> wave;
            double total = 1e-12;
            for (int i = 0; i < 2 * half; ++i) {
                const double pitches = (i + 0.5 - half) / samples_per_pitch + patch.runs[axis].dots / 2.0;
                wave += std::polar<double>(energy[i], 2 * std::numbers::pi * pitches);
                total += energy[i];
            }
            patch.slips[axis] = {expected[axis] + std::arg(wave) / (2 * std::numbers::pi) * axes_[axis].pitch,
                                 std::abs(wave) > tuning.lattice.least_regularity * total ? std::abs(wave) : 0};
        }
        patch.measured = true;
    }

    /// The prior standard deviation of each unknown. It keeps the map from bending more than the dots measured so far
    /// require.
    double prior_deviation(int unknown) const {
        constexpr std::array share_of_reach{0.1, 0.05, 0.015, 0.015, 0.0015, 0.0015};  // by the term's order
        if (unknown == unknown_count - 1) {
            return 0.03;
        }
        const int order = static_cast<int>((std::sqrt(8.0 * unknown + 1) - 1) / 2);
        return share_of_reach[order] * start_.map.reach_mm;
    }

    void solve(int axis, double tolerance_pitches) {
        std::vector<float> energies;
        for (const Patch& patch : patches_) {
            if (patch.slips[axis].energy > 0) {
                energies.push_back(static_cast<float>(patch.slips[axis].energy));
            }
        }
        const double strong = quantile(energies, 0.9);
        const double pitch = axes_[axis].pitch;
        auto normal = cv::Matx<double, unknown_count, unknown_count>::zeros();
        Unknowns right;
        for (const Patch& patch : patches_) {
            const Slip& seen = patch.slips[axis];
            if (seen.energy <= 0.01 * strong) {
                continue;
            }
            const Unknowns row = factors(patch, axis);
            const double trust = 1 - squared((seen.mm - row.dot(bends_[axis])) / (tolerance_pitches * pitch));
            const double weight = std::min(1.0, 2 * seen.energy / strong) * squared(std::max(trust, 0.0)) /
                                  squared(patch_error_pitches * pitch);
            normal += (row * weight) * row.t();
            right += row * (weight * seen.mm);
        }
        for (int unknown = 0; unknown < unknown_count; ++unknown) {
            normal(unknown, unknown) += 1 / squared(prior_deviation(unknown));
        }
        bends_[axis] = normal.solve(right, cv::DECOMP_CHOLESKY);
    }

    const Signal& signal_;
    Lattice start_;
    std::array<Axis, 2> axes_;
    std::vector<Patch> patches_;
    std::array<Unknowns, 2> bends_{};
};

}  // namespace

Lattice grow_lattice(const Signal& signal, const Lattice& seed, specs::PointMm place) {
    constexpr double overhang = 0.12;  // the outline that the seed came from may be this far out
    constexpr double first_radius_dots = 12;
    constexpr double widening = 1.3;
    Fit fit(signal, seed, overhang);
    const double first_radius = first_radius_dots * seed.geometry.pitch.width;
    const int rounds = 1 + rounded(std::log(2.2 * seed.map.reach_mm / first_radius) / std::log(widening));
    for (int round = 0; round < std::max(rounds, 1); ++round) {
        fit.reach(place, first_radius * std::pow(widening, round));
    }
    return fit.result();
}

Lattice polish_lattice(const Signal& signal, const Lattice& lattice) {
    Fit fit(signal, lattice, 0);
    fit.reach(lattice.map.centre, 2 * lattice.map.reach_mm);
    return fit.result();
}

}  // namespace vision
