#include <algorithm>

#include "reports/documents/documents.hpp"
#include "reports/pdf/elements.hpp"
#include "specs/calibration_target.hpp"

namespace reports {
namespace {

using namespace pdf;
namespace target = specs::calibration_target;

// More than the largest field that a station needs, so the sheet may lie anyhow under the camera.
constexpr int discs_across = 71;
constexpr int discs_down = 56;

constexpr double mm = points_per_mm;

/// A scale that runs from `start` in the direction `along`, with its ticks pointing `towards`.
void draw_bar(Canvas& canvas, Point start, Point along, Point towards) {
    const auto at = [&](double length_mm, double out) {
        return Point{start.x + along.x * length_mm * mm + towards.x * out,
                     start.y + along.y * length_mm * mm + towards.y * out};
    };
    canvas.line({at(0, 0), at(target::bar_mm, 0)}, {black, 0.4});
    for (int length = 0; length <= target::bar_mm; length += 5) {
        const bool named = length % 50 == 0;
        canvas.line({at(length, 0), at(length, named ? 9 : length % 10 == 0 ? 5.5 : 3)}, {black, 0.3});
        if (named) {
            canvas.text_at(std::to_string(length), small.to(Align::centre), at(length, 18));
        }
    }
}

}  // namespace

std::string calibration_target_pdf(Languages languages) {
    Canvas canvas(tr("Calibration target"), languages);
    const double left = (Canvas::page_width - target::bar_mm * mm) / 2;
    const Element instructions = stack(
        {text(tr("Calibration target"), title),
         text(tr("Discs of {} mm on a {} mm grid, to calibrate the camera", target::disc_diameter_mm, target::pitch_mm),
              Style{9.5, muted}),
         stack({}), bullet(tr("Print this page at 100 % (actual size), on matt white paper, with a laser printer.")),
         bullet(tr("Measure both bars with a steel rule. Each should be {} mm. If they are equal but not "
                   "that, give their length when you calibrate. If they differ, use another printer.",
                   target::bar_mm)),
         bullet(tr("Stick the discs to something flat, and lay them in the fixture at the height of a module's glass. "
                   "They may lie at any angle, and should fill the picture."))});
    // In two languages they start higher, to stay clear of the upper bar.
    const double top = std::min(20 * mm, 77 * mm - canvas.height_of(instructions, target::bar_mm * mm));
    instructions(canvas, {left, top}, target::bar_mm * mm);

    const Point corner{left, 92 * mm};
    draw_bar(canvas, corner, {1, 0}, {0, -1});
    draw_bar(canvas, {corner.x - 6 * mm, corner.y + 8 * mm}, {0, 1}, {-1, 0});
    for (int row = 0; row < discs_down; ++row) {
        for (int column = 0; column < discs_across; ++column) {
            canvas.disc(
                {corner.x + (5 + column * target::pitch_mm) * mm, corner.y + (28 + row * target::pitch_mm) * mm},
                target::disc_diameter_mm / 2 * mm, black);
        }
    }
    canvas.end_page();
    return canvas.finish();
}

}  // namespace reports
