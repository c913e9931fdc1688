#include "vision/lattice/seed.hpp"

#include <numbers>
#include <opencv2/imgproc.hpp>

#include "vision/lattice/axis.hpp"
#include "vision/lattice/map_fit.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

constexpr int seed_samples_per_pitch = 10;
constexpr int graphic_reach_dots = 12;  // near enough for a lens to be straight, far enough to fix the pitch to 0.5 %
constexpr double character_reach_cells = 2.6;

/// The signal summed across one direction, and how much it changes along it.
struct Profile {
    cv::Mat1f strength;
    cv::Mat1f edges;
    double step_mm = 0;

    float read(const cv::Mat1f& values, double mm) const {
        return sample(values, {static_cast<float>(mm / step_mm + (values.cols - 1) / 2.0), 0});
    }
    double reach_mm() const { return step_mm * (strength.cols - 1) / 2; }
};

struct Comb {
    double offset_mm = 0;  ///< from the middle of the profile to the start of a group
    double scale = 1;
    double stretch = 1;  ///< of the dots within a group, on top of `scale`
    double score = -1e9;
};

double reach_of(const Axis& axis, double view_mm) {
    if (axis.per_group == 1) {
        return std::min(graphic_reach_dots * axis.pitch, axis.extent() / 2);
    }
    return axis.groups() > 2 * character_reach_cells ? character_reach_cells * axis.period : view_mm * 0.55;
}

/// `along` and `across` are pixels for each mm.
Profile project(const Signal& signal, cv::Point2d origin, cv::Point2d along, cv::Point2d across, double pitch,
                cv::Size2d reach_mm) {
    constexpr int lines = 48;
    const double step = pitch / seed_samples_per_pitch;
    const int half = rounded(reach_mm.width / step);
    Profile profile{cv::Mat1f(1, 2 * half + 1, 0.0F), cv::Mat1f(1, 2 * half + 1, 0.0F), step};
    std::vector<float> line(2 * half + 3);
    for (int index = 0; index < lines; ++index) {
        const cv::Point2d middle = origin + across * (reach_mm.height * (2.0 * index / (lines - 1) - 1));
        signal.read_line(middle - along * ((half + 1) * step), along * step, line);
        for (int i = 0; i <= 2 * half; ++i) {
            profile.strength(i) += signal.dot_strength(line[i + 1]);
            profile.edges(i) += std::abs(line[i + 2] - line[i + 1]) + std::abs(line[i + 1] - line[i]);
        }
    }
    return profile;
}

double sharpness(const Profile& profile) {
    cv::Scalar mean;
    cv::Scalar deviation;
    cv::meanStdDev(profile.edges, mean, deviation);
    return deviation[0];
}

/// Keeps one strong edge, such as the bezel's, from outvoting a row of weak ones.
void level(cv::Mat1f& values) {
    const std::vector<float> all(values.begin(), values.end());
    const float low = quantile(all, 0.1);
    const float high = quantile(all, 0.95);
    values = cv::max(cv::min((values - low) / std::max(high - low, 1e-6F), 1.2), -0.2);
}

/// Scores a comb, which is a trial offset and scale for the dots. Edges should lie between dots and not inside them,
/// and nothing should be on between character cells.
double comb_score(const Profile& profile, const Axis& axis, const Comb& comb, int first_group, int last_group) {
    const double pitch = axis.pitch * comb.scale * comb.stretch;
    double edge_score = 0;
    double strength_score = 0;
    int dots = 0;
    for (int group = first_group; group <= last_group; ++group) {
        const double start = comb.offset_mm + group * axis.period * comb.scale + pitch * axis.dot / axis.pitch / 2;
        const double beside = axis.per_group == 1 ? 0.5 : 0.75;
        const float between = (profile.read(profile.strength, start - beside * pitch) +
                               profile.read(profile.strength, start + (axis.per_group - 1 + beside) * pitch)) /
                              2;
        for (int within = 0; within < axis.per_group; ++within) {
            const double centre = start + within * pitch;
            if (std::abs(centre) + pitch < profile.reach_mm()) {
                edge_score += (profile.read(profile.edges, centre - pitch / 2) +
                               profile.read(profile.edges, centre + pitch / 2)) /
                                  2 -
                              profile.read(profile.edges, centre);
                strength_score += profile.read(profile.strength, centre) - between;
                ++dots;
            }
        }
    }
    const bool whole = last_group - first_group + 1 == axis.groups();
    return (edge_score + 0.5 * strength_score) / std::max(whole ? axis.count : dots, 1);
}

Comb best_comb(Profile profile, const Axis& axis, bool may_stretch) {
    level(profile.edges);
    level(profile.strength);
    const bool whole = axis.per_group > 1 && axis.groups() <= 2 * character_reach_cells;
    const int either_side = static_cast<int>(profile.reach_mm() / axis.period * tuning.lattice.most_scale_error) + 1;
    const int stretches = may_stretch && axis.per_group > 1 && axis.groups() > 1 ? 4 : 0;
    const double scale_step = profile.step_mm / profile.reach_mm();
    const int scales = static_cast<int>(std::log(tuning.lattice.most_scale_error) / scale_step);
    std::vector<Comb> best(2 * scales + 1);
    in_parallel(2 * scales + 1, [&](int index) {
        const double scale = std::exp((index - scales) * scale_step);
        const double first = whole ? -profile.reach_mm() : -axis.period * scale / 2;
        const double span = whole ? 2 * profile.reach_mm() - 0.9 * axis.extent() * scale : axis.period * scale;
        for (int stretch = -stretches; stretch <= stretches; ++stretch) {
            for (int slide = 0; slide * profile.step_mm < span; ++slide) {
                Comb comb{first + slide * profile.step_mm, scale, 1 + 0.02 * stretch};
                comb.score = whole ? comb_score(profile, axis, comb, 0, axis.groups() - 1)
                                   : comb_score(profile, axis, comb, -either_side, either_side);
                if (comb.score > best[index].score) {
                    best[index] = comb;
                }
            }
        }
    });
    return *std::ranges::max_element(best, {}, &Comb::score);
}

/// The start of the group that the outline puts nearest to where the comb found one.
double nominal_start(const Axis& axis, const Comb& comb, double place) {
    const bool whole = axis.per_group > 1 && axis.groups() <= 2 * character_reach_cells;
    return whole ? 0 : std::round((place + comb.offset_mm) / axis.period) * axis.period;
}

}  // namespace

std::vector<specs::PointMm> seed_places(const Signal& signal, const GlassMap& outline,
                                        const specs::Geometry& geometry) {
    const specs::RectMm active = geometry.active_area();
    const cv::Size2d reach(std::min(reach_of(Axis::across(geometry), geometry.view.width), active.right / 2),
                           std::min(reach_of(Axis::down(geometry), geometry.view.height), active.bottom / 2));
    std::vector<std::pair<double, specs::PointMm>> rated;
    for (const double dy : geometry.cells ? std::vector{0.0} : std::vector{0.0, -0.25, 0.25}) {
        for (const double dx : {0.0, -0.15, 0.15, -0.3, 0.3}) {
            const specs::PointMm place{active.right * (0.5 + dx), active.bottom * (0.5 + dy)};
            const LocalMap local(outline, place);
            const Profile profile =
                project(signal, local.origin, local.along_x, local.along_y, geometry.pitch.width, reach);
            rated.emplace_back(cv::mean(profile.edges)[0] * (1 - std::hypot(dx, dy)), place);
        }
    }
    std::ranges::sort(rated, [](const auto& a, const auto& b) { return a.first > b.first; });
    return {rated[0].second, rated[1].second, rated[2].second};
}

Lattice seed_lattice(const Signal& signal, const GlassMap& outline, const specs::Geometry& geometry,
                     specs::PointMm place, bool may_stretch) {
    const Axis across = Axis::across(geometry);
    const Axis down = Axis::down(geometry);
    const double reach_x = reach_of(across, geometry.view.width);
    const double reach_y = reach_of(down, geometry.view.height);
    const LocalMap local(outline, place);
    const auto turned = [](double angle, double x, double y) {
        return specs::PointMm{x * std::cos(angle) - y * std::sin(angle), x * std::sin(angle) + y * std::cos(angle)};
    };

    constexpr int turns = 6;
    std::vector<std::array<Profile, 2>> profiles(2 * turns + 1);
    const auto angle_of = [](int index) {
        return (index - turns) * tuning.lattice.most_turn_deg / turns * std::numbers::pi / 180;
    };
    in_parallel(2 * turns + 1, [&](int index) {
        const specs::PointMm x = turned(angle_of(index), 1, 0);
        const cv::Point2d along_x = local.along_x * x.x + local.along_y * x.y;
        const cv::Point2d along_y = local.along_y * x.x - local.along_x * x.y;
        profiles[index] = {project(signal, local.origin, along_x, along_y, across.pitch,
                                   {reach_x, std::min(reach_y, down.extent() / 2)}),
                           project(signal, local.origin, along_y, along_x, down.pitch,
                                   {reach_y, std::min(reach_x, across.extent() / 2)})};
    });
    const auto sharpest = std::ranges::max_element(
        profiles, {}, [](const auto& pair) { return sharpness(pair[0]) + sharpness(pair[1]); });
    const double angle = angle_of(static_cast<int>(sharpest - profiles.begin()));
    const Comb comb_x = best_comb((*sharpest)[0], across, may_stretch);
    const Comb comb_y = best_comb((*sharpest)[1], down, may_stretch);

    Lattice lattice{{}, geometry};
    lattice.geometry.pitch = {geometry.pitch.width * comb_x.stretch, geometry.pitch.height * comb_y.stretch};
    lattice.geometry.dot = {geometry.dot.width * comb_x.stretch, geometry.dot.height * comb_y.stretch};
    const specs::PointMm start{nominal_start(across, comb_x, place.x), nominal_start(down, comb_y, place.y)};
    lattice.map = map_like(geometry, [&](specs::PointMm at) {
        const specs::PointMm away = turned(angle, comb_x.offset_mm + (at.x - start.x) * comb_x.scale,
                                           comb_y.offset_mm + (at.y - start.y) * comb_y.scale);
        return outline.to_pixel({place.x + away.x, place.y + away.y});
    });
    return lattice;
}

}  // namespace vision
