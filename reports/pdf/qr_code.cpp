#include "reports/pdf/qr_code.hpp"

#include <qrencode.h>

#include <cmath>
#include <vector>

#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"

namespace reports::pdf {

void draw_qr_code(Canvas& canvas, std::string_view bytes, const Box& box) {
    const specs::CHandle<QRcode, QRcode_free> code(QRcode_encodeData(
        static_cast<int>(bytes.size()), reinterpret_cast<const unsigned char*>(bytes.data()), 0, QR_ECLEVEL_M));
    if (!code) {
        throw specs::Error(tr("The label's 2D code could not be made."));
    }
    // A cell is a whole number of the dots of a 203 dpi label printer, so that all cells print alike.
    constexpr double printer_dot = points_per_mm / 8;
    constexpr int margin_cells = 4;
    const auto in_dots = [](double points) { return std::floor(points / printer_dot) * printer_dot; };
    const int across = code->width;
    const double cell = in_dots(box.width / (across + 2 * margin_cells));
    const double margin = (box.width - cell * across) / 2;
    const Point corner{in_dots(box.x + margin), in_dots(box.y + margin)};
    std::vector<Box> dark;
    for (int row = 0; row < across; ++row) {
        for (int column = 0; column < across; ++column) {
            if ((code->data[row * across + column] & 1U) != 0) {
                dark.push_back({corner.x + column * cell, corner.y + row * cell, cell, cell});
            }
        }
    }
    canvas.fill_as_one(dark, black);
}

}  // namespace reports::pdf
