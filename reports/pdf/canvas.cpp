#include "reports/pdf/canvas.hpp"

#include <cairo-ft.h>
#include <cairo-pdf.h>
#include <fmt/core.h>
#include <pango/pangocairo.h>

#include <algorithm>
#include <array>
#include <numbers>
#include <regex>
#include <set>
#include <utility>

#include "db/origin.hpp"
#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

#ifdef __SANITIZE_ADDRESS__
// Fontconfig links its tables by offsets, which LeakSanitizer cannot follow.
// Cairo 1.16 loses one array of its own, some 800 bytes, with each PDF.
extern "C" const char* __lsan_default_suppressions() {
    return "leak:libfontconfig\nleak:libcairo.so";
}

// Its note on what it suppressed would come on standard error.
extern "C" const char* __lsan_default_options() {
    return "print_suppressions=0";
}
#endif

namespace reports::pdf {
namespace {

template <typename T>
using Object = specs::CHandle<T, g_object_unref>;
using Surface = specs::CHandle<cairo_surface_t, cairo_surface_destroy>;

constexpr const char* simplified_fonts = "Inter, Noto Sans CJK SC, sans-serif";
constexpr const char* traditional_fonts = "Inter, Noto Sans CJK TC, sans-serif";
// Inter would otherwise turn a typed "128x64" or "->" into other signs.
constexpr const char* font_features = "calt 0, liga 0";
constexpr double leading = 1.36;
constexpr int lines_on_a_page = 50;

cairo_status_t append(void* text, const unsigned char* bytes, unsigned int count) {
    static_cast<std::string*>(text)->append(reinterpret_cast<const char*>(bytes), count);
    return CAIRO_STATUS_SUCCESS;
}

/// Valid UTF-8 in one paragraph: Pango's limit on lines holds for each paragraph, so breaks become line separators.
std::string printable(std::string_view words) {
    if (words.empty()) {
        return "";
    }
    const specs::CHandle<char, g_free> valid(g_utf8_make_valid(words.data(), static_cast<gssize>(words.size())));
    std::string result;
    for (const char letter : std::string_view(valid.get())) {
        if (letter == '\n') {
            result += "\u2028";
        } else {
            result += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
        }
    }
    return result;
}

/// A plan's "Ac 1, Re 2" is read as one word.
void keep_plans_whole(const std::string& text, PangoAttrList* attributes) {
    static const std::regex plan(R"(Ac \d{1,9}(, |，)Re \d{1,9})");
    if (text.find("Ac ") == std::string::npos) {
        return;
    }
    for (std::sregex_iterator match(text.begin(), text.end(), plan), end; match != end; ++match) {
        PangoAttribute* whole = pango_attr_allow_breaks_new(FALSE);
        whole->start_index = static_cast<guint>(match->position());
        whole->end_index = static_cast<guint>(match->position() + match->length());
        pango_attr_list_insert(attributes, whole);
    }
}

int pango_units(double points) {
    return pango_units_from_double(points);
}

void set_colour(cairo_t* cairo, Colour colour) {
    const auto channel = [&](int shift) { return ((colour.rgb >> shift) & 0xffU) / 255.0; };
    cairo_set_source_rgb(cairo, channel(16), channel(8), channel(0));
}

void stroke(cairo_t* cairo, const Pen& pen) {
    constexpr std::array dashes{2.5, 2.0};
    set_colour(cairo, pen.colour);
    cairo_set_line_width(cairo, pen.width);
    cairo_set_dash(cairo, dashes.data(), pen.dashed ? static_cast<int>(dashes.size()) : 0, 0);
    cairo_stroke(cairo);
}

void trace(cairo_t* cairo, const std::vector<Point>& points) {
    cairo_new_path(cairo);
    for (const Point& point : points) {
        cairo_line_to(cairo, point.x, point.y);
    }
}

void trace_circle(cairo_t* cairo, Point centre, double radius) {
    cairo_new_path(cairo);
    cairo_arc(cairo, centre.x, centre.y, radius, 0, 2 * std::numbers::pi);
    cairo_close_path(cairo);
}

Surface png_surface(std::span<const std::uint8_t> bytes) {
    const auto read = [](void* closure, unsigned char* into, unsigned int count) {
        auto& rest = *static_cast<std::span<const std::uint8_t>*>(closure);
        if (count > rest.size()) {
            return CAIRO_STATUS_READ_ERROR;
        }
        std::ranges::copy(rest.first(count), into);
        rest = rest.subspan(count);
        return CAIRO_STATUS_SUCCESS;
    };
    return Surface(cairo_image_surface_create_from_png_stream(read, &bytes));
}

/// A PDF surface takes the attached JPEG in place of the pixels, which are never decoded.
Surface jpeg_surface(std::span<const std::uint8_t> bytes, PixelSize size) {
    Surface image(cairo_image_surface_create(CAIRO_FORMAT_RGB24, size.width, size.height));
    auto* copy = static_cast<unsigned char*>(g_memdup2(bytes.data(), bytes.size()));
    if (cairo_surface_set_mime_data(image.get(), CAIRO_MIME_TYPE_JPEG, copy, bytes.size(), g_free, copy) !=
        CAIRO_STATUS_SUCCESS) {
        g_free(copy);
        throw specs::Error(tr("A picture is too large to put into the report."));
    }
    return image;
}

/// Cairo's subset of a Noto CJK font can leave a character blank (如, with Cairo 1.16). A face that Cairo takes for
/// synthetic is embedded from its outlines instead, and this flag, being neither bold nor oblique, alters none.
void embed_chinese_by_outlines(const PangoLayoutLine* line) {
    constexpr unsigned int no_effect = 1U << 15U;
    for (const GSList* run = line->runs; run != nullptr; run = run->next) {
        PangoFont* font = static_cast<const PangoGlyphItem*>(run->data)->item->analysis.font;
        if (font != nullptr && pango_font_has_char(font, U'如') != 0) {
            cairo_scaled_font_t* scaled = pango_cairo_font_get_scaled_font(reinterpret_cast<PangoCairoFont*>(font));
            if (scaled != nullptr) {
                cairo_ft_font_face_set_synthesize(cairo_scaled_font_get_font_face(scaled), no_effect);
            }
        }
    }
}

void note_missing_glyphs(const PangoLayoutLine* line, std::set<gunichar>& missing) {
    for (const GSList* run = line->runs; run != nullptr; run = run->next) {
        const PangoGlyphString* glyphs = static_cast<const PangoGlyphItem*>(run->data)->glyphs;
        for (const PangoGlyphInfo& info : std::span(glyphs->glyphs, glyphs->num_glyphs)) {
            const gunichar code = info.glyph & ~PANGO_GLYPH_UNKNOWN_FLAG;
            if (info.glyph != PANGO_GLYPH_EMPTY && code != info.glyph && g_unichar_isspace(code) == 0) {
                missing.insert(code);
            }
        }
    }
}

}  // namespace

std::optional<PixelSize> image_size(std::span<const std::uint8_t> bytes) {
    if (const std::optional<PixelSize> size = jpeg_size(bytes)) {
        return size;
    }
    const Surface png = png_surface(bytes);
    if (cairo_surface_status(png.get()) != CAIRO_STATUS_SUCCESS) {
        return std::nullopt;
    }
    return PixelSize{cairo_image_surface_get_width(png.get()), cairo_image_surface_get_height(png.get())};
}

std::optional<PixelSize> jpeg_size(std::span<const std::uint8_t> bytes) {
    const auto word = [&](std::size_t at) { return bytes[at] << 8 | bytes[at + 1]; };
    constexpr int start_of_image = 0xffd8;
    constexpr int baseline_frame = 0xffc0;
    constexpr int progressive_frame = 0xffc2;
    if (bytes.size() < 2 || word(0) != start_of_image) {
        return std::nullopt;
    }
    for (std::size_t at = 2; at + 9 <= bytes.size() && bytes[at] == 0xff; at += 2 + word(at + 2)) {
        if (word(at) >= baseline_frame && word(at) <= progressive_frame) {
            const PixelSize size{word(at + 7), word(at + 5)};
            return size.width > 0 && size.height > 0 ? std::optional(size) : std::nullopt;
        }
    }
    return std::nullopt;
}

struct Canvas::Handles {
    std::string bytes;
    Surface surface;
    specs::CHandle<cairo_t, cairo_destroy> cairo;
    Object<PangoContext> context;
    Object<PangoLayout> layout;
    std::set<gunichar> missing;
    Languages languages;

    /// A width of zero gives one line of any length.
    PangoLayout* lay_out(std::string_view words, const Style& style, double width) const {
        const specs::CHandle<PangoFontDescription, pango_font_description_free> font(pango_font_description_new());
        pango_font_description_set_family_static(
            font.get(), languages.first() == specs::Language::zh_tw ? traditional_fonts : simplified_fonts);
        pango_font_description_set_absolute_size(font.get(), style.size * PANGO_SCALE);
        pango_font_description_set_weight(font.get(), style.bold ? PANGO_WEIGHT_SEMIBOLD : PANGO_WEIGHT_NORMAL);
        pango_layout_set_font_description(layout.get(), font.get());

        const specs::CHandle<PangoAttrList, pango_attr_list_unref> attributes(pango_attr_list_new());
        pango_attr_list_insert(attributes.get(), pango_attr_font_features_new(font_features));
        pango_attr_list_insert(attributes.get(), pango_attr_insert_hyphens_new(FALSE));
        if (style.tracking != 0) {
            pango_attr_list_insert(attributes.get(), pango_attr_letter_spacing_new(pango_units(style.tracking)));
        }
        const std::string text = printable(words);
        keep_plans_whole(text, attributes.get());
        pango_layout_set_attributes(layout.get(), attributes.get());
        pango_layout_set_width(layout.get(), width > 0 ? pango_units(width) : -1);
        pango_layout_set_height(layout.get(), -style.most_lines);
        pango_layout_set_text(layout.get(), text.c_str(), -1);
        return layout.get();
    }

    double width_of(const std::string& words, const Style& style) const {
        int width = 0;
        pango_layout_get_size(lay_out(words, style, 0), &width, nullptr);
        return pango_units_to_double(width);
    }

    /// In the document's languages, for that width; zero is any width.
    std::string shown(const Text& words, const Style& style, double width) const {
        const auto cased = [&](const std::string& line) { return style.capitals ? specs::upper_case(line) : line; };
        const std::string all = cased(languages.shown(words, [&](const std::string& line) {
            return style.most_lines == 1 || (!style.stacked && (width <= 0 || width_of(cased(line), style) < width));
        }));
        static const std::regex first_bracket(R"((^|\n)([^\n(]{1,200}?)(?: (\()|(（)))");
        return style.breaks_at_bracket ? std::regex_replace(all, first_bracket, "$1$2\n$3$4") : all;
    }

    /// Gives the height, and draws only if `visible`.
    double write(const std::string& words, const Style& style, Point corner, double width, bool visible) {
        PangoLayout* laid_out = lay_out(words, style, width);
        const int lines = std::min(pango_layout_get_line_count(laid_out), style.most_lines);
        const double step = style.size * leading;
        for (int i = 0; i < lines && visible; ++i) {
            show(pango_layout_get_line_readonly(laid_out, i), style, {corner.x, corner.y + i * step}, width);
        }
        return lines * step;
    }

    /// Lines are placed here and not by Pango, so that a Chinese font's taller lines do not shift their neighbours.
    void show(PangoLayoutLine* line, const Style& style, Point corner, double width) {
        note_missing_glyphs(line, missing);
        embed_chinese_by_outlines(line);
        constexpr double capital_height = 0.73;
        PangoRectangle extent;
        pango_layout_line_get_extents(line, nullptr, &extent);
        const double spare = width - pango_units_to_double(extent.width);
        const double indent = style.align == Align::left ? 0 : style.align == Align::centre ? spare / 2 : spare;
        set_colour(cairo.get(), style.colour);
        cairo_move_to(cairo.get(), corner.x + indent, corner.y + style.size * (leading + capital_height) / 2);
        pango_cairo_show_layout_line(cairo.get(), line);
    }
};

Canvas::Canvas(const Text& document_title, Languages languages, double width, double height)
    : handles_(std::make_unique<Handles>()) {
    Handles& to = *handles_;
    to.languages = languages;
    to.surface.reset(cairo_pdf_surface_create_for_stream(append, &to.bytes, width, height));
    cairo_pdf_surface_set_metadata(to.surface.get(), CAIRO_PDF_METADATA_TITLE,
                                   printable(languages.side_by_side(document_title)).c_str());
    cairo_pdf_surface_set_metadata(to.surface.get(), CAIRO_PDF_METADATA_CREATOR,
                                   fmt::format("lcdqc {}", db::program_version()).c_str());
    to.cairo.reset(cairo_create(to.surface.get()));
    cairo_set_line_join(to.cairo.get(), CAIRO_LINE_JOIN_ROUND);

    to.context.reset(pango_font_map_create_context(pango_cairo_font_map_get_default()));
    const specs::CHandle<cairo_font_options_t, cairo_font_options_destroy> options(cairo_font_options_create());
    cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_NONE);
    pango_cairo_context_set_font_options(to.context.get(), options.get());
    pango_context_set_round_glyph_positions(to.context.get(), FALSE);
    pango_context_set_language(to.context.get(),
                               pango_language_from_string(std::string(name_of(languages.first())).c_str()));

    to.layout.reset(pango_layout_new(to.context.get()));
    pango_layout_set_wrap(to.layout.get(), PANGO_WRAP_WORD_CHAR);
    pango_layout_set_ellipsize(to.layout.get(), PANGO_ELLIPSIZE_END);
}

Canvas::~Canvas() = default;

double Canvas::text(const Text& words, const Style& style, Point corner, double width) {
    const std::string shown = handles_->shown(words, style, width);
    if (!handles_->languages.doubles(words)) {
        return handles_->write(shown, style, corner, width, !measuring_);
    }
    if (style.most_lines > 1) {
        return handles_->write(shown, style.lines(std::min(2 * style.most_lines, lines_on_a_page)), corner, width,
                               !measuring_);
    }
    constexpr double least_scale = 0.7;
    const double height = style.size * leading;
    text_in(words, style, {corner.x, corner.y, width, height}, least_scale * style.size);
    return height;
}

bool Canvas::fits(const Text& words, const Style& style, const Box& box) {
    const double height =
        handles_->write(handles_->shown(words, style, box.width), style.lines(lines_on_a_page), {}, box.width, false);
    return height <= std::min(box.height, style.most_lines * style.size * leading) + 0.01;
}

void Canvas::text_in(const Text& words, const Style& style, const Box& box, double smallest) {
    constexpr double shrinking = 0.96;
    Style fitted = style;
    while (fitted.size > smallest && !fits(words, fitted, box)) {
        fitted.size = std::max(smallest, fitted.size * shrinking);
    }
    const std::string shown = handles_->shown(words, fitted, box.width);
    fitted.most_lines = std::clamp(static_cast<int>(box.height / (fitted.size * leading) + 0.01), 1, style.most_lines);
    const double height = handles_->write(shown, fitted, {}, box.width, false);
    handles_->write(shown, fitted, {box.x, box.y + (box.height - height) / 2}, box.width, !measuring_);
}

void Canvas::text_at(const Text& words, const Style& style, Point at) {
    if (!measuring_) {
        const std::string shown = handles_->shown(words, style, 0);
        handles_->write(shown, style, {at.x, at.y - handles_->write(shown, style, {}, 0, false) / 2}, 0, true);
    }
}

double Canvas::width_of(const Text& words, const Style& style) {
    return handles_->width_of(handles_->shown(words, style, 0), style);
}

void Canvas::line(const std::vector<Point>& points, const Pen& pen) {
    if (!measuring_) {
        trace(handles_->cairo.get(), points);
        stroke(handles_->cairo.get(), pen);
    }
}

void Canvas::fill(const std::vector<Point>& corners, Colour colour) {
    if (!measuring_) {
        trace(handles_->cairo.get(), corners);
        set_colour(handles_->cairo.get(), colour);
        cairo_fill(handles_->cairo.get());
    }
}

void Canvas::fill(const Box& box, Colour colour) {
    fill({{box.x, box.y}, {box.right(), box.y}, {box.right(), box.bottom()}, {box.x, box.bottom()}}, colour);
}

void Canvas::fill_as_one(const std::vector<Box>& boxes, Colour colour) {
    if (!measuring_) {
        cairo_new_path(handles_->cairo.get());
        for (const Box& box : boxes) {
            cairo_rectangle(handles_->cairo.get(), box.x, box.y, box.width, box.height);
        }
        set_colour(handles_->cairo.get(), colour);
        cairo_fill(handles_->cairo.get());
    }
}

void Canvas::outline(const Box& box, const Pen& pen) {
    if (!measuring_) {
        cairo_new_path(handles_->cairo.get());
        cairo_rectangle(handles_->cairo.get(), box.x, box.y, box.width, box.height);
        stroke(handles_->cairo.get(), pen);
    }
}

void Canvas::disc(Point centre, double radius, Colour colour) {
    if (!measuring_) {
        trace_circle(handles_->cairo.get(), centre, radius);
        set_colour(handles_->cairo.get(), colour);
        cairo_fill(handles_->cairo.get());
    }
}

void Canvas::ring(Point centre, double radius, const Pen& pen) {
    if (!measuring_) {
        trace_circle(handles_->cairo.get(), centre, radius);
        stroke(handles_->cairo.get(), pen);
    }
}

void Canvas::image(std::span<const std::uint8_t> bytes, const Box& box) {
    if (measuring_) {
        return;
    }
    const PixelSize size = image_size(bytes).value();
    const Surface image = jpeg_size(bytes) ? jpeg_surface(bytes, size) : png_surface(bytes);
    cairo_t* cairo = handles_->cairo.get();
    cairo_save(cairo);
    cairo_translate(cairo, box.x, box.y);
    cairo_scale(cairo, box.width / size.width, box.height / size.height);
    cairo_set_source_surface(cairo, image.get(), 0, 0);
    cairo_paint(cairo);
    cairo_restore(cairo);
}

void Canvas::bookmark(const Text& name, double y) {
    if (!measuring_) {
        cairo_pdf_surface_add_outline(
            handles_->surface.get(), CAIRO_PDF_OUTLINE_ROOT, printable(handles_->languages.side_by_side(name)).c_str(),
            fmt::format("page={} pos=[0 {:.0f}]", page_, y).c_str(), CAIRO_PDF_OUTLINE_FLAG_OPEN);
    }
}

double Canvas::height_of(const Element& element, double width) {
    const bool was_measuring = std::exchange(measuring_, true);
    const double height = element(*this, {}, width);
    measuring_ = was_measuring;
    return height;
}

std::vector<std::string> Canvas::missing_characters() const {
    constexpr std::size_t most = 5;
    std::vector<std::string> names;
    for (const gunichar code : handles_->missing) {
        if (std::array<char, 7> letter{}; names.size() < most) {
            g_unichar_to_utf8(code, letter.data());
            names.push_back(fmt::format("{} (U+{:04X})", letter.data(), code));
        }
    }
    return names;
}

void Canvas::end_page() {
    cairo_show_page(handles_->cairo.get());
    ++page_;
}

std::string Canvas::finish() {
    cairo_surface_finish(handles_->surface.get());
    for (const cairo_status_t status :
         {cairo_status(handles_->cairo.get()), cairo_surface_status(handles_->surface.get())}) {
        if (status != CAIRO_STATUS_SUCCESS) {
            throw specs::Error(tr("The PDF could not be drawn: {}.", cairo_status_to_string(status)));
        }
    }
    return std::move(handles_->bytes);
}

}  // namespace reports::pdf
