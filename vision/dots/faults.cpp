#include "vision/dots/faults.hpp"

#include <numeric>
#include <opencv2/imgproc.hpp>
#include <set>

#include "vision/candidate.hpp"
#include "vision/dots/wrong_image.hpp"
#include "vision/tuning.hpp"

namespace vision {
namespace {

using specs::DefectKind;

constexpr std::size_t most_dot_groups = 60;  // past this, naming each group helps nobody

/// A connected set of dots.
struct Group {
    cv::Rect box;
    cv::Mat1b mask;  ///< the size of `box`
    int dots = 0;
};

std::vector<Group> groups_of(const cv::Mat1b& mask) {
    cv::Mat1i labels;
    cv::Mat1i stats;
    cv::Mat centres;
    const int count = cv::connectedComponentsWithStats(mask, labels, stats, centres, 8);
    std::vector<Group> groups;
    for (int label = 1; label < count; ++label) {
        const cv::Rect box(stats(label, 0), stats(label, 1), stats(label, 2), stats(label, 3));
        groups.push_back({box, labels(box) == label, stats(label, cv::CC_STAT_AREA)});
    }
    return groups;
}

bool is_thick(const Group& group) {
    cv::Mat1b core;
    cv::erode(group.mask, core, cv::Mat(), {-1, -1}, 1, cv::BORDER_CONSTANT, 0);
    return cv::countNonZero(core) > 0;
}

std::vector<int> numbers(int first, int count) {
    std::vector<int> all(count);
    std::iota(all.begin(), all.end(), first);
    return all;
}

class Diagnosis {
public:
    Diagnosis(const DotReading& reading, const std::vector<DotSamples>& samples, const specs::Geometry& geometry)
        : reading_(reading), samples_(samples), geometry_(geometry), size_(reading.swing.size()) {
        cv::Mat1b ever_on = cv::Mat1b::zeros(size_);
        cv::Mat1b ever_lit = cv::Mat1b::zeros(size_);
        cv::Mat1b wrong = cv::Mat1b::zeros(size_);
        cv::Mat1b stray = cv::Mat1b::zeros(size_);
        for (const DotReading::Shown& shown : reading.frames) {
            const cv::Mat1b on = cv::Mat(shown.pattern.dots).reshape(1, size_.height) > 0;
            ever_on |= on;
            ever_lit |= on & ~shown.wrong;
            wrong |= shown.wrong;
            stray |= ~on & shown.wrong;
        }
        dead_ = ever_on & ~ever_lit & ~stray;
        testable_ = ever_on;
        left_ = wrong | dead_;
        faults_.faulty = left_.clone();
        faults_.leaked = cv::Mat1b::zeros(size_);
        faults_.under_dirt = cv::Mat1b::zeros(size_);
    }

    DotFaults run() {
        if (const std::optional<Rearrangement> found = find_rearrangement(reading_)) {
            faults_.upside_down = found->upside_down;
            faults_.findings.push_back({.kind = DefectKind::wrong_image, .note = found->description});
            faults_.faulty = 0;
            return faults_;
        }
        take_leaks();
        take_scrambled_areas();
        take_lines(DefectKind::open, dead_.clone());
        take_lines(DefectKind::short_circuit, left_ & ~dead_);
        take_groups();
        return faults_;
    }

private:
    /// Columns (or, transposed, rows) in which nearly every dot that could show it is in `bad`.
    static std::vector<int> whole_columns(const cv::Mat1b& bad, const cv::Mat1b& testable) {
        std::vector<int> columns;
        for (int column = 0; column < bad.cols; ++column) {
            const int count = cv::countNonZero(bad.col(column));
            if (count >= std::min(4, bad.rows) &&
                count >= tuning.dots.whole_line_share * cv::countNonZero(testable.col(column))) {
                columns.push_back(column);
            }
        }
        return columns;
    }

    specs::Finding fault_at(DefectKind kind, cv::Rect box) const {
        const specs::PointMm first = geometry_.centre_of({box.x, box.y});
        const specs::PointMm last = geometry_.centre_of({box.br().x - 1, box.br().y - 1});
        return {.kind = kind, .x_mm = (first.x + last.x) / 2, .y_mm = (first.y + last.y) / 2};
    }

    /// Electrical faults follow rows and columns. A thick, irregular blotch of dots that do not switch is a leak of
    /// liquid crystal.
    void take_leaks() {
        cv::Mat1b frozen = left_ & (reading_.swing < 0.5);
        cv::Mat1b off_lines = frozen.clone();
        for (const int column : whole_columns(frozen, testable_)) {
            off_lines.col(column) = 0;
        }
        for (const int row : whole_columns(frozen.t(), testable_.t())) {
            off_lines.row(row) = 0;
        }
        for (Group& group : groups_of(frozen)) {
            const cv::Mat1b loose = group.mask & off_lines(group.box);
            const bool rectangular = group.dots > tuning.dots.rectangle_share * group.box.area();
            if (rectangular || group.dots < tuning.dots.least_leak_dots || !is_thick({group.box, loose})) {
                continue;
            }
            if (cv::countNonZero(loose) * 3 < group.dots || group.box.width == size_.width) {
                group.mask = loose;  // a dead line runs through it, and is named by itself
            }
            cv::Mat1b blotch = cv::Mat1b::zeros(size_);
            group.mask.copyTo(blotch(group.box));
            const cv::Rect box = cv::boundingRect(blotch);
            specs::Finding leak = fault_at(DefectKind::lc_leak, box);
            const specs::PointMm first = geometry_.centre_of({box.x, box.y});
            const auto [width, length] = std::minmax({2 * (leak.x_mm - first.x) + geometry_.pitch.width,
                                                      2 * (leak.y_mm - first.y) + geometry_.pitch.height});
            leak.length_mm = length;
            leak.width_mm = width;
            faults_.findings.push_back(leak);
            cv::dilate(blotch, blotch, cv::Mat());
            faults_.leaked |= blotch;
            left_ &= ~blotch;
            dead_ &= ~blotch;
        }
    }

    /// A wide area of dots that switch fully, at the wrong times, has the wrong data rather than a short.
    void take_scrambled_areas() {
        cv::Mat1b half_tone = cv::Mat1b::zeros(size_);
        for (const DotReading::Shown& shown : reading_.frames) {
            half_tone |= cv::abs(shown.drive - 0.5) < 0.25;
        }
        const cv::Mat1b scrambled = left_ & (reading_.swing > tuning.dots.full_swing) & ~half_tone;
        if (cv::countNonZero(scrambled) > std::max(tuning.dots.scrambled_share * size_.area(), 4.0 * size_.height) &&
            std::ranges::any_of(groups_of(scrambled), is_thick)) {
            specs::Finding finding = fault_at(DefectKind::wrong_image, cv::boundingRect(scrambled));
            finding.note = tr("the dots do not follow the pattern");
            faults_.findings.push_back(finding);
            left_ &= ~scrambled;
        }
    }

    /// Pairs of shorted columns (or, transposed, rows): their dots are wrong exactly where the two are commanded
    /// differently.
    std::vector<int> joined_columns(const cv::Mat1b& bad, bool transposed) const {
        std::vector<cv::Mat1b> commands;
        for (const DotReading::Shown& shown : reading_.frames) {
            const cv::Mat1b dots = cv::Mat(shown.pattern.dots).reshape(1, size_.height);
            commands.push_back(transposed ? dots : cv::Mat1b(dots.t()));
        }
        const cv::Mat1b wrong = bad.t();
        const auto explains = [&](int line, int other) {
            int differing = 0;
            int misses = 0;
            for (int dot = 0; dot < wrong.cols; ++dot) {
                const bool differs =
                    std::ranges::any_of(commands, [&](const cv::Mat1b& on) { return on(line, dot) != on(other, dot); });
                differing += differs ? 1 : 0;
                misses += (differs ? wrong(line, dot) + wrong(other, dot) == 0 : wrong(line, dot) != 0) ? 1 : 0;
            }
            return misses <= (1 - tuning.dots.whole_line_share) * differing;
        };
        std::set<int> joined;
        for (int line = 0; line < wrong.rows && commands.size() > 2; ++line) {
            const int count = cv::countNonZero(wrong.row(line));
            for (int other = 0; other < wrong.rows && count > 1 && count < tuning.dots.whole_line_share * wrong.cols;
                 ++other) {
                if (other != line && explains(line, other)) {
                    joined.insert({line, other});
                    break;
                }
            }
        }
        return {joined.begin(), joined.end()};
    }

    void take_lines(DefectKind kind, const cv::Mat1b& bad) {
        // The longer lines first, since a short one fits a few wrong dots by chance.
        for (const bool of_rows : {size_.width > 2 * size_.height, size_.width <= 2 * size_.height}) {
            const auto upright = [&](const cv::Mat1b& mask) { return of_rows ? cv::Mat1b(mask.t()) : mask; };
            const cv::Mat1b testable = kind == DefectKind::open ? testable_ : cv::Mat1b(size_, 255);
            std::vector<int> lines = whole_columns(upright(bad & left_), upright(testable & unexplained_or_right()));
            if (kind == DefectKind::short_circuit) {
                std::vector<int> all;
                std::ranges::set_union(lines, joined_columns(upright(bad & left_), of_rows), std::back_inserter(all));
                lines = all;
            }
            cv::Rect box;
            for (const int line : lines) {
                const cv::Rect dots = of_rows ? cv::Rect(0, line, size_.width, 1) : cv::Rect(line, 0, 1, size_.height);
                left_(dots) = 0;
                faults_.faulty(dots) = 255;
                box |= dots;
            }
            if (!lines.empty()) {
                faults_.findings.push_back(fault_at(kind, box));
                (of_rows ? faults_.findings.back().rows : faults_.findings.back().columns) = lines;
            }
        }
    }

    cv::Mat1b unexplained_or_right() const { return left_ | ~faults_.faulty; }

    /// Dirt that hides a whole dot also reaches into its neighbours, which an electrical fault never does.
    bool is_under_dirt(const Group& group) const {
        if (group.dots >= tuning.dots.least_leak_dots ||
            cv::countNonZero(group.mask & (reading_.swing(group.box) < 0.5)) == 0) {
            return false;
        }
        const cv::Rect around = grown(group.box, 1) & cv::Rect({}, size_);
        int hidden_points = 0;
        for (int row = around.y; row < around.br().y; ++row) {
            for (int column = around.x; column < around.br().x; ++column) {
                hidden_points += faults_.faulty(row, column) == 0 ? points_hidden(column, row) : 0;
            }
        }
        return hidden_points >= 2;
    }

    int points_hidden(int column, int row) const {
        const std::size_t index = static_cast<std::size_t>(row) * size_.width + column;
        const float healthy = std::abs(reading_.levels.on(row, column) - reading_.levels.off(row, column));
        int hidden = 0;
        for (std::size_t point = 0; point < samples_[0].points[index].size(); ++point) {
            const auto [least, most] = std::ranges::minmax_element(
                samples_, {}, [&](const DotSamples& frame) { return frame.points[index][point]; });
            hidden +=
                most->points[index][point] - least->points[index][point] < tuning.dots.hidden_swing * healthy ? 1 : 0;
        }
        return std::isnan(reading_.swing(row, column)) ? 0 : hidden;
    }

    bool is_half_lit_in_one_picture(const Group& group) const {
        const cv::Mat1b clear = cv::abs(reading_.frames[0].drive(group.box) - 0.5) > 0.25;
        return reading_.frames.size() == 1 && cv::countNonZero(clear & group.mask) == 0;
    }

    /// A finding covers every dot where its columns and rows cross. A group small enough for a table to count must be
    /// described exactly, so it is split into runs along its rows, unless it is a rectangle with one kind of fault.
    std::vector<Group> countable_pieces(const Group& group) const {
        const cv::Mat1b dead = dead_(group.box) & group.mask;
        const int dead_dots = cv::countNonZero(dead);
        if (group.dots > specs::most_dots_in_group || (group.dots == group.box.area() && dead_dots % group.dots == 0)) {
            return {group};
        }
        std::vector<Group> runs;
        for (const cv::Mat1b& kind : {dead, cv::Mat1b(group.mask & ~dead)}) {
            for (int row = 0; row < kind.rows; ++row) {
                for (Group& run : groups_of(kind.row(row))) {
                    run.box += group.box.tl() + cv::Point(0, row);
                    runs.push_back(std::move(run));
                }
            }
        }
        return runs;
    }

    /// Single dots, and lines that are broken part of the way along.
    void take_groups() {
        std::vector<Group> groups = groups_of(left_);
        if (groups.size() > most_dot_groups) {
            faults_.findings.push_back(
                {.kind = DefectKind::wrong_image, .note = tr("dots are wrong all over the display")});
            return;
        }
        for (const Group& group : groups) {
            if (is_under_dirt(group)) {
                faults_.faulty(group.box).setTo(0, group.mask);
                faults_.under_dirt(group.box).setTo(255, group.mask);
                continue;
            }
            for (const Group& piece : countable_pieces(group)) {
                const bool dead = 2 * cv::countNonZero(dead_(piece.box) & piece.mask) > piece.dots;
                specs::Finding finding = fault_at(dead ? DefectKind::open : DefectKind::short_circuit, piece.box);
                finding.columns = numbers(piece.box.x, piece.box.width);
                finding.rows = numbers(piece.box.y, piece.box.height);
                if (is_half_lit_in_one_picture(group)) {
                    cast_doubt(finding, tr("one picture cannot tell a half-lit dot from dirt"));
                }
                faults_.findings.push_back(finding);
            }
        }
    }

    const DotReading& reading_;
    const std::vector<DotSamples>& samples_;
    const specs::Geometry& geometry_;
    cv::Size size_;
    cv::Mat1b dead_;      // never lit when commanded, and never lit otherwise
    cv::Mat1b testable_;  // commanded on in some frame
    cv::Mat1b left_;      // wrong, and not yet accounted for
    DotFaults faults_;
};

}  // namespace

DotFaults name_faults(const DotReading& reading, const std::vector<DotSamples>& samples,
                      const specs::Geometry& geometry) {
    return Diagnosis(reading, samples, geometry).run();
}

}  // namespace vision
