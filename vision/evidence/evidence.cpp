#include "vision/evidence/evidence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "vision/evidence/outline.hpp"

namespace vision {
namespace {

constexpr int widest_overview_px = 1400;
constexpr int narrowest_overview_px = 640;
constexpr int crop_px = 360;
constexpr double bezel_mm = 1.2;         // shown around the viewing area
constexpr double least_field_mm = 2;     // a crop shows some dots, for a sense of size
constexpr double fault_field_dots = 10;  // enough of the pattern to see how an open or a short breaks it
constexpr std::size_t most_outlined = 300;
constexpr std::size_t most_numbered = 40;

constexpr int font = cv::FONT_HERSHEY_SIMPLEX;
constexpr double font_scale = 0.5;
constexpr int text_line_px = 22;
constexpr int padding_px = 8;
const cv::Scalar ink(240, 240, 240);
const cv::Scalar paper(32, 28, 26);

cv::Scalar colour_of(Emphasis emphasis) {
    switch (emphasis) {
        case Emphasis::strong:
            return {50, 50, 240};
        case Emphasis::medium:
            return {0, 175, 255};
        case Emphasis::slight:
            return {235, 200, 60};
        default:
            return {150, 150, 150};
    }
}

std::vector<cv::Point> in_pixels(const Polygon& outline, const GlassMap& map, int fraction_bits = 0) {
    std::vector<cv::Point> points(outline.size());
    std::ranges::transform(outline, points.begin(),
                           [&](specs::PointMm at) { return cv::Point(map.to_pixel(at) * (1 << fraction_bits)); });
    return points;
}

/// `area` of the frame at another size.
Illustration cut(const Frame& frame, const std::optional<GlassMap>& map, cv::Rect area, cv::Size size) {
    Illustration picture{{}, frame.pattern.name, map};
    cv::resize(frame.image(area), picture.image, size, 0, 0,
               size.width < area.width ? cv::INTER_AREA : cv::INTER_CUBIC);
    if (picture.image.channels() == 1) {
        cv::cvtColor(picture.image, picture.image, cv::COLOR_GRAY2BGR);
    }
    if (picture.map) {
        const double scale = 1.0 * size.width / area.width;
        const cv::Point2d half_pixel(0.5, 0.5);
        auto& terms = picture.map->terms;
        terms[0] += half_pixel - cv::Point2d(area.tl());
        for (cv::Point2d& term : terms) {
            term *= scale;
        }
        terms[0] -= half_pixel;
    }
    return picture;
}

/// Returns the box around the first outline.
cv::Rect draw_outlines(Illustration& picture, const specs::Geometry& geometry, const Mark& mark, double clearance_px) {
    constexpr int fraction_bits = 4;
    const double clearance_mm = clearance_px * picture.map->mm_per_pixel(picture.map->centre);
    std::vector<Polygon> outlines = outlines_of(*mark.finding, geometry, clearance_mm);
    outlines.resize(std::min(outlines.size(), most_outlined));
    for (const Polygon& outline : outlines) {
        cv::polylines(picture.image, in_pixels(outline, *picture.map, fraction_bits), true, colour_of(mark.emphasis),
                      mark.emphasis == Emphasis::none ? 1 : 2, cv::LINE_AA, fraction_bits);
    }
    return cv::boundingRect(in_pixels(outlines.front(), *picture.map));
}

void write(cv::Mat& image, const std::string& text, cv::Point at, const cv::Scalar& colour) {
    cv::putText(image, text, at, font, font_scale, colour, 1, cv::LINE_AA);
}

int width_of(const std::string& text) {
    return cv::getTextSize(text, font, font_scale, 1, nullptr).width;
}

/// A tag beside `box`, at the first place where it is whole and covers nothing in `taken`, if there is one.
void draw_tag(cv::Mat& image, const std::string& text, cv::Rect box, Emphasis emphasis, std::vector<cv::Rect>& taken) {
    const cv::Size size(width_of(text) + padding_px, text_line_px - 2);
    const int left = box.x - size.width;
    const int top = box.y - size.height / 2;
    const int bottom = box.br().y - size.height / 2;
    const cv::Rect whole({}, image.size());
    for (const cv::Point corner : {cv::Point(box.br().x, top),
                                   {box.br().x, bottom},
                                   {left, top},
                                   {left, bottom},
                                   {box.x, box.y - size.height},
                                   box.tl()}) {
        const cv::Rect tag(corner, size);
        if ((tag & whole) == tag &&
            std::ranges::all_of(taken, [&](const cv::Rect& other) { return (tag & other).empty(); })) {
            cv::rectangle(image, tag, colour_of(emphasis), cv::FILLED);
            write(image, text, tag.tl() + cv::Point(padding_px / 2, size.height - 5),
                  emphasis == Emphasis::strong ? ink : paper);
            taken.push_back(tag);
            return;
        }
    }
}

/// The longest of 1, 2 and 5 times a power of ten that is at most `most`.
double round_length(double most) {
    const double power = std::pow(10, std::floor(std::log10(most)));
    return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
}

/// Lines of text below the picture, and a scale at the right of the last.
void add_caption(Illustration& picture, const std::vector<std::string>& lines, specs::PointMm scale_at) {
    cv::Mat& image = picture.image;
    const int top = image.rows;
    cv::copyMakeBorder(image, image, 0, static_cast<int>(lines.size()) * text_line_px + padding_px, 0, 0,
                       cv::BORDER_CONSTANT, paper);
    int baseline = top - 2;
    for (const std::string& line : lines) {
        baseline += text_line_px;
        write(image, line, {padding_px, baseline}, ink);
    }
    if (picture.map) {
        const double mm_per_pixel = picture.map->mm_per_pixel(scale_at);
        const double bar_mm = round_length(mm_per_pixel * std::min(image.cols * 0.27, 200.0));
        const int bar_px = cvRound(bar_mm / mm_per_pixel);
        const cv::Rect bar(image.cols - padding_px - bar_px, baseline - 7, bar_px, 5);
        const std::string length = fmt::format("{:g} mm", bar_mm);
        cv::rectangle(image, bar, ink, cv::FILLED);
        write(image, length, {bar.x - padding_px - width_of(length), baseline}, ink);
    }
}

std::string tag_of(const Mark& mark) {
    return fmt::format("#{}", mark.number);
}

std::string source_of(const Illustration& picture, const std::string& remark) {
    // The font has ASCII only.
    const bool printable = std::ranges::all_of(picture.pattern, [](char c) { return c >= ' ' && c <= '~'; });
    return (printable ? picture.pattern.substr(0, 12) : "?") + (remark.empty() ? "" : ", " + remark);
}

void draw_tags(cv::Mat& image, const std::vector<Mark>& marks, const std::vector<cv::Rect>& boxes) {
    const auto is_tagged = [&](std::size_t i) { return i < most_numbered && marks[i].emphasis != Emphasis::none; };
    std::vector<cv::Rect> taken;
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        // A tag could hide the whole of one that is this small.
        if (is_tagged(i) && std::max(boxes[i].width, boxes[i].height) < 3 * text_line_px) {
            taken.push_back(boxes[i]);
        }
    }
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        if (is_tagged(i)) {
            draw_tag(image, tag_of(marks[i]), boxes[i], marks[i].emphasis, taken);
        }
    }
}

/// Where to look at an open or a short: its first wrong dot, which is where a broken line breaks.
specs::PointMm place_of_fault(const Album& album, const Frame& frame, const specs::Finding& fault) {
    const specs::Dot middle{fault.columns.empty() ? album.geometry.columns / 2 : fault.columns.front(),
                            fault.rows.empty() ? album.geometry.rows / 2 : fault.rows.front()};
    const auto reading = std::ranges::find(album.readings, frame.pattern.name, &FrameReading::name);
    if (reading != album.readings.end()) {
        for (const specs::Dot dot : reading->wrong_dots) {
            if ((fault.columns.empty() || dot.column == middle.column) &&
                (fault.rows.empty() || dot.row == middle.row)) {
                return album.geometry.centre_of(dot);
            }
        }
    }
    return album.geometry.centre_of(middle);
}

const Frame& frame_for_overview(const Album& album, const std::vector<Mark>& marks) {
    if (album.map && !marks.empty() && marks.front().emphasis != Emphasis::none) {
        return best_frame(album, *marks.front().finding);
    }
    // The block shows both shades and which way up the module lay, and takes few bytes.
    const auto block = std::ranges::find_if(album.frames, [](const Frame& f) { return f.pattern.name == "block"; });
    return block == album.frames.end() ? album.frames.front() : *block;
}

}  // namespace

Illustration overview(const Album& album, const std::vector<Mark>& marks, const std::string& remark) {
    const Frame& frame = frame_for_overview(album, marks);
    cv::Rect area({}, frame.image.size());
    if (album.map) {
        const cv::Rect window =
            area & cv::boundingRect(in_pixels(outline_of(album.geometry.viewing_area(), bezel_mm), *album.map));
        area = window.empty() ? area : window;
    }
    // Scale by whole factors only, which OpenCV does several times faster.
    const int shrink =
        std::min((std::max(area.width, area.height) - 1) / widest_overview_px + 1, std::min(area.width, area.height));
    const int grow = std::max(narrowest_overview_px / std::max(area.width, area.height), 1);
    area -= cv::Size(area.width % shrink, area.height % shrink);
    Illustration picture = cut(frame, album.map, area, area.size() / shrink * grow);

    if (picture.map) {
        constexpr double clearance_px = 10;
        std::vector<cv::Rect> boxes(std::min(marks.size(), most_outlined));
        for (std::size_t i = boxes.size(); i-- > 0;) {
            boxes[i] = draw_outlines(picture, album.geometry, marks[i], clearance_px);
        }
        draw_tags(picture.image, marks, boxes);
    }
    add_caption(picture, {source_of(picture, remark)}, picture.map ? picture.map->centre : specs::PointMm{});
    return picture;
}

std::optional<Illustration> crop(const Album& album, const Mark& mark, const std::string& remark) {
    const specs::Finding& finding = *mark.finding;
    const bool is_on_lines = !finding.columns.empty() || !finding.rows.empty();
    if (!album.map || (!is_on_lines && finding.length_mm <= 0)) {
        return std::nullopt;
    }
    const Frame& frame = best_frame(album, finding);
    const specs::PointMm centre =
        is_on_lines ? place_of_fault(album, frame, finding) : specs::PointMm{finding.x_mm, finding.y_mm};
    const double field_mm = is_on_lines ? fault_field_dots * album.geometry.pitch.width
                                        : std::max(least_field_mm, 1.4 * finding.length_mm + least_field_mm / 2);
    const cv::Size whole = frame.image.size();
    const int side =
        std::clamp(cvRound(field_mm / album.map->mm_per_pixel(centre)), 1, std::min(whole.width, whole.height));
    const cv::Point corner = cv::Point(album.map->to_pixel(centre)) - cv::Point(side, side) / 2;
    const cv::Rect area(std::clamp(corner.x, 0, whole.width - side), std::clamp(corner.y, 0, whole.height - side), side,
                        side);

    Illustration picture = cut(frame, album.map, area, {crop_px, crop_px});
    constexpr double clearance_px = 36;
    draw_outlines(picture, album.geometry, mark, is_on_lines ? clearance_px / 3 : clearance_px);
    std::string title = tag_of(mark);
    if (!is_on_lines) {
        title += fmt::format(", {:.3f} x {:.3f} mm", finding.length_mm, finding.width_mm);
    }
    add_caption(picture, {mark.title.empty() ? title : mark.title, source_of(picture, remark)}, centre);
    return picture;
}

}  // namespace vision
