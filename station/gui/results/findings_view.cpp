#include "station/gui/results/findings_view.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "reports/wording.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/results/fitted_list.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/widgets/controls.hpp"
#include "station/testing/evidence.hpp"
#include "station/testing/tester.hpp"
#include "station/testing/wording.hpp"
#include "vision/evidence/evidence.hpp"
#include "vision/evidence/outline.hpp"

namespace station::gui {
namespace {

constexpr std::size_t most_marks = 150;  // the worst; more would hide the picture
constexpr double least_span_mm = 4;      // enough dots around a speck to judge it by
constexpr double least_clearance_mm = 0.1;
constexpr std::size_t most_outline_points = 5'000;  // ImGui takes 65,000 vertices in one window
constexpr float list_row_height = 34;
constexpr std::size_t most_rows_in_view = 3;
constexpr ImU32 signal_red = IM_COL32(255, 72, 62, 255);  // colour::bad is too pale on lit glass
constexpr ImU32 plate_colour = IM_COL32(10, 13, 17, 225);

/// The map's whole coordinates are the centres of pixels, and a Placement's are their corners.
ImVec2 in_picture(const vision::GlassMap& map, specs::PointMm at) {
    const cv::Point2d pixel = map.to_pixel(at);
    return {static_cast<float>(pixel.x + 0.5), static_cast<float>(pixel.y + 0.5)};
}

struct Mark {
    std::vector<std::vector<ImVec2>> outlines;
    Box bounds{{FLT_MAX, FLT_MAX}, {-FLT_MAX, -FLT_MAX}};
};

/// It stands clear of the finding at any zoom, so that the finding's edge can be judged.
Mark mark_of(const specs::Finding& finding, const specs::Geometry& geometry, const vision::GlassMap& map,
             const Placement& placement, float clearance) {
    const double clearance_mm = clearance / placement.zoom * map.mm_per_pixel(map.centre) + least_clearance_mm;
    Mark mark;
    for (const vision::Polygon& polygon : vision::outlines_of(finding, geometry, clearance_mm)) {
        std::vector<ImVec2>& outline = mark.outlines.emplace_back();
        for (const specs::PointMm corner : polygon) {
            const ImVec2 at = outline.emplace_back(placement.to_screen(in_picture(map, corner)));
            mark.bounds = {{std::min(mark.bounds.min.x, at.x), std::min(mark.bounds.min.y, at.y)},
                           {std::max(mark.bounds.max.x, at.x), std::max(mark.bounds.max.y, at.y)}};
        }
    }
    return mark;
}

/// One without a number is drawn faintly.
void draw_mark(const Mark& mark, specs::Standing standing, const std::string& number) {
    const ImU32 ink = standing == specs::Standing::rejected ? signal_red : colour_of(standing);
    for (const std::vector<ImVec2>& outline : mark.outlines) {
        const auto stroke = [&outline](ImU32 pen, float width) {
            ImGui::GetWindowDrawList()->AddPolyline(outline.data(), static_cast<int>(outline.size()), pen,
                                                    ImDrawFlags_Closed, width);
        };
        if (number.empty()) {
            stroke(colour::faint, px(1));
        } else {
            stroke(plate_colour, px(3) + 2);
            stroke(ink, px(3));
        }
    }
    if (!number.empty()) {
        const ImVec2 size{text_size(number, Face::label).x + px(14), px(22)};
        const Box tag = box_around({mark.bounds.max.x + px(5) + size.x / 2, mark.bounds.centre().y}, size);
        fill(tag, ink, px(4));
        draw_text(tag, number, {Face::label, colour::ink, Align::centre});
    }
}

Text title_of(const specs::Finding& finding) {
    return specs::capitalised(specs::label_of(finding.kind));
}

/// The sizes that the tables go by, on one line.
std::string judged_size(const specs::Finding& finding) {
    const std::string size = reports::size_text(finding).english();  // only symbols and figures
    const std::size_t end = size.find('\n');
    if (finding.kind != specs::DefectKind::line) {
        return size.substr(0, end);
    }
    return size.substr(0, size.find(" mm")) + ", " + size.substr(end + 1);
}

}  // namespace

FindingsView::FindingsView(const TestReport& report, const specs::Part& part) {
    take_findings(report.result, part);
    if (report.pictures.empty()) {
        return;
    }
    for (const vision::Frame& frame : report.pictures) {
        sheets_.push_back({frame.pattern.name, Picture(frame.image), report.map});
    }
    const vision::Album album{part.geometry, part.display.polarity, report.pictures, report.frames, report.map};
    for (std::size_t i = 0; i < std::min(order_.size(), most_marks); ++i) {
        const vision::Frame& best = vision::best_frame(album, findings_[order_[i]].finding);
        sheet_of_finding_[order_[i]] = static_cast<std::size_t>(&best - report.pictures.data());
    }
    sheet_ = home_sheet_ = order_.empty() ? 0 : sheet_of_finding_[order_.front()];
}

FindingsView::FindingsView(const db::Result& result, const specs::Part& part) {
    take_findings(result, part);
    for (const db::Evidence& evidence : result.evidence) {
        if (evidence.role == db::EvidenceRole::wipe) {
            continue;
        }
        if (evidence.role == db::EvidenceRole::overview) {
            sheet_ = home_sheet_ = sheets_.size();
        } else if (evidence.finding) {
            sheet_of_finding_[*evidence.finding] = sheets_.size();
        }
        const bool is_frame = evidence.role == db::EvidenceRole::frame;
        sheets_.push_back({is_frame ? evidence.name : "", Picture(vision::viewable(image_of(evidence))),
                           placement_of(evidence), !is_frame});
    }
}

void FindingsView::take_findings(const db::Result& result, const specs::Part& part) {
    geometry_ = part.geometry;
    findings_ = result.findings;
    gallery_ = Gallery(result);
    by_eye_ = result.source == db::ResultSource::eye;
    order_.resize(findings_.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater(), [this](std::size_t i) { return findings_[i].grade.standing; });
}

void FindingsView::show_doubt() {
    const auto first = std::ranges::find(order_, specs::Standing::doubtful,
                                         [this](std::size_t i) { return findings_[i].grade.standing; });
    if (first != order_.end()) {
        select(*first);
    }
}

void FindingsView::select(std::optional<std::size_t> finding) {
    selected_ = finding;
    gallery_shown_ = false;
    view_.fit();
    const bool has_sheet = finding && sheet_of_finding_.contains(*finding);
    sheet_ = has_sheet ? sheet_of_finding_[*finding] : home_sheet_;
    if (!finding || sheets_.empty() || !sheets_[sheet_].map || (has_sheet && sheets_[sheet_].annotated)) {
        return;
    }
    const vision::GlassMap& map = *sheets_[sheet_].map;
    const Box bounds = mark_of(findings_[*finding].finding, geometry_, map, {}, 0).bounds;
    const auto least_span = static_cast<float>(least_span_mm / map.mm_per_pixel(map.centre));
    view_.show(bounds.centre(), std::max({least_span, 1.6F * bounds.width(), 1.6F * bounds.height()}));
}

void FindingsView::follow_keys() {
    const std::ptrdiff_t step = pressed(Key::down) ? 1 : pressed(Key::up) ? -1 : 0;
    if (step != 0) {
        const std::ptrdiff_t now = selected_ ? std::ranges::find(order_, *selected_) - order_.begin() : -1;
        const std::ptrdiff_t next = std::min(now + step, std::ssize(order_) - 1);
        select(next < 0 ? std::nullopt : std::optional(order_[static_cast<std::size_t>(next)]));
    }
}

void FindingsView::draw(Box box) {
    if (!order_.empty()) {
        const auto rows = static_cast<float>(
            std::min(order_.size(), box.height() < px(440) ? most_rows_in_view - 1 : most_rows_in_view));
        draw_list(box.cut_bottom(rows * px(list_row_height) + px(32) + 2 * px(6)));
    }
    if (!gallery_.empty() && !sheets_.empty()) {
        place_at(box.cut_top(px(control_height), px(8)));
        std::size_t tab = gallery_shown_ ? 1 : 0;
        segments(tab, {tr("This test"), gallery_.title()});
        gallery_shown_ = tab == 1;
    }
    if (!gallery_.empty() && (gallery_shown_ || sheets_.empty())) {
        gallery_.draw(box);
    } else if (sheets_.empty()) {
        fill(box, colour::well);
        draw_placeholder(box, by_eye_ ? tr("Inspected by eye") : tr("No picture"),
                         by_eye_ ? Text() : tr("The test ended before the camera had one to keep."));
    } else {
        draw_picture(box);
    }
}

void FindingsView::draw_picture(const Box& box) {
    const Sheet& sheet = sheets_[sheet_];
    Placement placed;
    const double mm_per_pixel = sheet.map ? sheet.map->mm_per_pixel(sheet.map->centre) : 0;
    const auto overlay = [&](const Placement& placement) {
        placed = placement;
        draw_marks(sheet, placement);
        draw_callout(box);
        Box tabs = box.inset(px(10), px(10)).cut_top(px(control_height));
        const auto named = [](const Sheet& other) { return !other.name.empty(); };
        if (std::ranges::any_of(sheets_, named)) {
            const Name label{named(sheet) ? label_of_pattern(sheet.name) : tr_in("picture", "marked"), "pattern"};
            if (button_in(tabs.cut_right(button_width(label, {.icon = Icon::eye})), label, {.icon = Icon::eye})) {
                do {
                    sheet_ = (sheet_ + 1) % sheets_.size();
                } while (!named(sheets_[sheet_]));
            }
        }
    };
    // An annotated picture has its own scale until it is zoomed into.
    const bool needs_scale = !sheet.annotated || view_.zoomed();
    const bool was_zoomed = view_.zoomed();
    const auto click = view_.draw("picture", box, sheet.picture, needs_scale ? mm_per_pixel : 0, overlay);
    if (click) {
        if (const auto finding = finding_at(*click, placed)) {
            select(finding);
        }
    } else if (was_zoomed && !view_.zoomed() && !sheet.annotated) {
        selected_.reset();
    }
}

std::optional<std::size_t> FindingsView::finding_at(ImVec2 screen, const Placement& placement) const {
    const Sheet& sheet = sheets_[sheet_];
    for (std::size_t i = 0; sheet.map && i < std::min(order_.size(), most_marks); ++i) {
        const Box near = mark_of(findings_[order_[i]].finding, geometry_, *sheet.map, placement, px(20)).bounds;
        if (near.min.x <= screen.x && screen.x <= near.max.x && near.min.y <= screen.y && screen.y <= near.max.y) {
            return order_[i];
        }
    }
    return std::nullopt;
}

void FindingsView::draw_marks(const Sheet& sheet, const Placement& placement) const {
    if (!sheet.map) {
        return;
    }
    struct Drawn {
        std::size_t finding;
        Mark mark;
    };
    std::vector<Drawn> marks;
    std::size_t points = 0;
    const auto add = [&](std::size_t finding) {
        Mark mark = mark_of(findings_[finding].finding, geometry_, *sheet.map, placement, px(9));
        std::erase_if(mark.outlines,
                      [&](const auto& outline) { return (points += outline.size()) > most_outline_points; });
        marks.push_back({finding, std::move(mark)});
    };
    if (selected_ && !(sheet.annotated && findings_[*selected_].grade.counts())) {
        add(*selected_);
    }
    for (std::size_t i = 0; !sheet.annotated && i < std::min(order_.size(), most_marks); ++i) {
        if (order_[i] != selected_) {
            add(order_[i]);
        }
    }
    // The worst are drawn last, on top.
    std::ranges::reverse(marks);
    for (const Drawn& drawn : marks) {
        const specs::Grade& grade = findings_[drawn.finding].grade;
        draw_mark(drawn.mark, grade.standing,
                  grade.counts() || drawn.finding == selected_ ? std::to_string(drawn.finding + 1) : "");
    }
}

void FindingsView::draw_callout(const Box& box) const {
    if (!selected_) {
        return;
    }
    const specs::Finding& finding = findings_[*selected_].finding;
    const Text title = title_of(finding) + Text("   " + judged_size(finding));
    const Text details =
        reports::lines_of({reports::clauses({reports::place_text(finding), reports::remark_text(finding)}),
                           findings_[*selected_].grade.rule});

    const float most_width = box.width() - px(270);
    const ImVec2 size = text_size(details, Face::small, most_width);
    const float width = std::min(most_width, std::max(size.x, text_size(title, Face::strong).x) + 1);
    Box plate = box.inset(px(10), px(10)).cut_top(size.y + px(42)).cut_left(width + px(24));
    fill(plate, plate_colour, px(6));
    plate = plate.inset(px(12), px(8));
    draw_text(plate.cut_top(px(22), px(4)), title, {Face::strong});
    draw_wrapped(plate, details, {Face::small, colour::muted});
}

void FindingsView::draw_list(const Box& box) {
    fill(box, colour::card);
    ListStyle style{.row_height = list_row_height};
    if (selected_) {
        style.selected = static_cast<std::size_t>(std::ranges::find(order_, *selected_) - order_.begin());
    }
    const auto clicked = fitted_list(
        "findings", box.inset(px(6), px(6)),
        {{tr_n("{} finding", "{} findings", reports::Grouped(order_.size())), 110},
         {tr("Size or place"), 150},
         {tr("Judged by"), 200}},
        order_.size(),
        [this](std::size_t row) -> std::vector<Cell> {
            const auto& [finding, grade] = findings_[order_[row]];
            const Icon icon = grade.standing == specs::Standing::rejected   ? Icon::fail
                              : grade.standing == specs::Standing::doubtful ? Icon::review
                              : grade.counts()                              ? Icon::ring
                                                                            : Icon::dot;
            return {{Text(fmt::format("{}  ", order_[row] + 1)) + title_of(finding), colour_of(grade.standing), icon},
                    {specs::is_measured(finding.kind)
                         ? reports::separated(
                               {judged_size(finding), finding.zone ? reports::place_text(finding) : Text()}, ", ")
                         : reports::place_text(finding)},
                    {grade.rule, colour::muted}};
        },
        style);
    if (clicked) {
        select(order_[*clicked] == selected_ ? std::nullopt : std::optional(order_[*clicked]));
    }
}

}  // namespace station::gui
