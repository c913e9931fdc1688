#include "vision/dots/wrong_image.hpp"

#include <fmt/core.h>

#include <functional>
#include <opencv2/core.hpp>

namespace vision {
namespace {

struct Hypothesis {
    Rearrangement rearrangement;
    std::function<bool(const specs::Pattern&, int column, int row)> shows;
};

std::vector<Hypothesis> hypotheses(int columns, int rows) {
    using specs::Pattern;
    const int half = columns / 2;
    std::vector<Hypothesis> all{
        {{tr("the image is upside down"), true},
         [=](const Pattern& p, int c, int r) { return p.on(columns - 1 - c, rows - 1 - r); }},
        {{tr("the halves are exchanged")},
         [=](const Pattern& p, int c, int r) { return p.on((c + half) % columns, r); }},
        {{tr("the image is mirrored left to right")},
         [=](const Pattern& p, int c, int r) { return p.on(columns - 1 - c, r); }},
        {{tr("the image is mirrored top to bottom")},
         [=](const Pattern& p, int c, int r) { return p.on(c, rows - 1 - r); }},
        {{tr("each half is mirrored")},
         [=](const Pattern& p, int c, int r) { return p.on(c < half ? half - 1 - c : columns + half - 1 - c, r); }},
        {{tr("both halves show the left half")}, [=](const Pattern& p, int c, int r) { return p.on(c % half, r); }},
        {{tr("both halves show the right half")},
         [=](const Pattern& p, int c, int r) { return p.on(half + c % half, r); }},
        {{tr("the image is inverted, as with the wrong polariser")},
         [](const Pattern& p, int c, int r) { return !p.on(c, r); }},
    };
    for (int shift = 1; shift < rows; ++shift) {
        all.push_back({{tr("the image is shifted up by {} of its {} rows", shift, rows)},
                       [=](const Pattern& p, int c, int r) { return p.on(c, (r + shift) % rows); }});
    }
    for (int shift = 1; shift < columns; ++shift) {
        all.push_back({{tr("the image is shifted left by {} of its {} columns", shift, columns)},
                       [=](const Pattern& p, int c, int r) { return p.on((c + shift) % columns, r); }});
    }
    return all;
}

bool explains(const Hypothesis& hypothesis, const DotReading& reading, int most_misses) {
    int misses = 0;
    for (const DotReading::Shown& shown : reading.frames) {
        for (int row = 0; row < shown.drive.rows; ++row) {
            for (int column = 0; column < shown.drive.cols; ++column) {
                misses += hypothesis.shows(shown.pattern, column, row) != (shown.drive(row, column) > 0.5F) ? 1 : 0;
            }
            if (misses > most_misses) {
                return false;
            }
        }
    }
    return true;
}

}  // namespace

std::optional<Rearrangement> find_rearrangement(const DotReading& reading) {
    int wrong = 0;
    for (const DotReading::Shown& shown : reading.frames) {
        wrong += cv::countNonZero(shown.wrong);
    }
    if (wrong < reading.swing.rows || reading.swing.cols < 2) {
        return std::nullopt;
    }
    // The close fit comes first, or a shift by five would be taken for one by three. The loose one allows for a dead
    // line as well.
    for (const int most_misses : {wrong / 200, wrong / 5}) {
        for (const Hypothesis& hypothesis : hypotheses(reading.swing.cols, reading.swing.rows)) {
            if (explains(hypothesis, reading, most_misses)) {
                return hypothesis.rearrangement;
            }
        }
    }
    return std::nullopt;
}

}  // namespace vision
