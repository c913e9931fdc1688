// Drawing on the pages of a PDF. Only this knows Cairo and Pango.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reports/languages.hpp"
#include "reports/pdf/style.hpp"

namespace reports::pdf {

/// From the top left of the page.
struct Point {
    double x = 0;
    double y = 0;
};

struct Box {
    double x = 0;
    double y = 0;
    double width = 0;
    double height = 0;

    constexpr double right() const { return x + width; }
    constexpr double bottom() const { return y + height; }
};

struct Pen {
    Colour colour = hairline;
    double width = 0.5;
    bool dashed = false;
};

struct PixelSize {
    int width = 0;
    int height = 0;
};

/// Of a JPEG; nothing when the bytes are not one.
std::optional<PixelSize> jpeg_size(std::span<const std::uint8_t> bytes);

/// Of a JPEG, or of a PNG that can be decoded.
std::optional<PixelSize> image_size(std::span<const std::uint8_t> bytes);

class Canvas;

/// Draws itself downwards from a corner, within a width, and gives the height that it took.
using Element = std::function<double(Canvas&, Point corner, double width)>;

class Canvas {
public:
    static constexpr double page_width = 210 * points_per_mm;
    static constexpr double page_height = 297 * points_per_mm;

    Canvas(const Text& document_title, Languages languages, double width = page_width, double height = page_height);
    ~Canvas();
    Canvas(const Canvas&) = delete;
    Canvas& operator=(const Canvas&) = delete;

    /// Plain text, never markup, wrapped to `width`. Gives its height. Two languages get twice the style's lines, but
    /// a style of one line keeps to it, in smaller type if need be.
    double text(const Text& words, const Style& style, Point corner, double width);

    /// Centred in the box's height. The type shrinks until it fits; at `smallest`, the text is cut short instead.
    void text_in(const Text& words, const Style& style, const Box& box, double smallest);
    bool fits(const Text& words, const Style& style, const Box& box);

    /// Unwrapped, centred on `at` in height, and beginning, centred or ending there as the style aligns it.
    void text_at(const Text& words, const Style& style, Point at);
    double width_of(const Text& words, const Style& style);

    void line(const std::vector<Point>& points, const Pen& pen);
    void fill(const std::vector<Point>& corners, Colour colour);
    void fill(const Box& box, Colour colour);
    void fill_as_one(const std::vector<Box>& boxes, Colour colour);  ///< with no seams between them
    void outline(const Box& box, const Pen& pen);
    void disc(Point centre, double radius, Colour colour);
    void ring(Point centre, double radius, const Pen& pen);

    /// The bytes must have an image_size(). A JPEG's go into the file as they are.
    void image(std::span<const std::uint8_t> bytes, const Box& box);

    /// An entry in the viewer's list of contents, for this height on the present page.
    void bookmark(const Text& name, double y);

    /// Runs the element without drawing.
    double height_of(const Element& element, double width);

    /// The first few that were drawn although no font has them, each with its code: "ꦄ (U+A984)".
    std::vector<std::string> missing_characters() const;

    void end_page();

    /// The file's bytes. Throws specs::Error when anything could not be drawn.
    std::string finish();

private:
    struct Handles;
    std::unique_ptr<Handles> handles_;
    bool measuring_ = false;
    int page_ = 1;
};

}  // namespace reports::pdf
