#pragma once

#include <string_view>

#include "reports/pdf/canvas.hpp"

namespace reports::pdf {

/// A QR code of these bytes, as large as the square `box` holds with the blank margin that scanners need.
void draw_qr_code(Canvas& canvas, std::string_view bytes, const Box& box);

}  // namespace reports::pdf
