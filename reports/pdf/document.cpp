#include "reports/pdf/document.hpp"

namespace reports::pdf {
namespace {

// The margins leave room for punched holes, and the text fits US Letter too.
constexpr double left = 52;
constexpr double text_width = Canvas::page_width - 2 * left;
constexpr double head_rule = 52;
constexpr double top = head_rule + 18;
constexpr double foot_rule = Canvas::page_height - 44;
constexpr double bottom = foot_rule - 14;

/// The mark in the page's head: a checker of dots.
void draw_emblem(Canvas& canvas, Point corner) {
    constexpr double pitch = 3.4;
    for (int row = 0; row < 3; ++row) {
        for (int column = 0; column < 3; ++column) {
            canvas.fill({corner.x + column * pitch, corner.y + row * pitch, 2.8, 2.8},
                        (row + column) % 2 == 0 ? accent : light_accent);
        }
    }
}

}  // namespace

Document::Document(Identity identity) : identity_(std::move(identity)) {}

void Document::add(Element element, double space_above) {
    blocks_.push_back({std::move(element), space_above, false, false, reminder_});
}

void Document::add_leading(Element element, double space_above) {
    add(std::move(element), space_above);
    blocks_.back().leads = true;
}

void Document::add(const Table& table, double space_above) {
    const Element head = table_head(table.columns);
    const Element reminder = reminder_ ? stack({reminder_, head}, 0) : head;
    add_leading(head, space_above);
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
        // Neither the first row nor the last stands alone on a page.
        const bool leads = i + 1 < table.rows.size() && (i == 0 || i + 2 == table.rows.size());
        blocks_.push_back({table_row(table.columns, table.rows[i]), 0, leads, false, reminder});
    }
}

void Document::add_bullets(const std::vector<Text>& lines) {
    for (const Text& line : lines) {
        add(bullet(line, small), 2.5);
    }
}

void Document::add_heading(const Text& name, const Text& explanation) {
    reminder_ = nullptr;
    add_leading(
        [name](Canvas& canvas, Point corner, double width) {
            canvas.bookmark(name, corner.y);
            return canvas.text(name, section_heading, corner, width);
        },
        20);
    if (!explanation.empty()) {
        add_leading(text(explanation, aside), 1);
    }
}

void Document::continue_with(Element reminder) {
    reminder_ = reminder ? stack({std::move(reminder), text("", Style{2})}, 0) : nullptr;
}

void Document::add_at_foot(Element element) {
    blocks_.push_back({std::move(element), 20, false, true, nullptr});
}

std::vector<Document::Page> Document::paginate(Canvas& canvas) const {
    std::vector<double> heights;
    for (const Block& block : blocks_) {
        heights.push_back(canvas.height_of(block.element, text_width));
    }
    std::vector<Page> pages(1);
    double y = top;
    for (std::size_t i = 0; i < blocks_.size(); ++i) {
        const Block& block = blocks_[i];
        double together = block.space_above + heights[i];
        // Blocks that lead each other move together, as far as one page holds them.
        for (std::size_t next = i + 1; next < blocks_.size() && blocks_[next - 1].leads; ++next) {
            const double with_next = together + blocks_[next].space_above + heights[next];
            if (with_next > bottom - top) {
                break;
            }
            together = with_next;
        }
        const bool led = i > 0 && blocks_[i - 1].leads;
        const double needed = led ? block.space_above + heights[i] : together;
        if (!pages.back().empty() && y + needed > bottom) {
            pages.emplace_back();
            y = top;
            if (block.reminder) {
                pages.back().push_back({&block.reminder, y});
                y += canvas.height_of(block.reminder, text_width);
            }
        }
        if (!pages.back().empty()) {
            y = block.at_foot ? bottom - heights[i] : y + block.space_above;
        }
        pages.back().push_back({&block.element, y});
        y += heights[i];
    }
    return pages;
}

void Document::draw_margins(Canvas& canvas, std::size_t page, std::size_t pages) const {
    constexpr double right = left + text_width;
    constexpr double head_line = head_rule - 11;
    constexpr double reference_width = 170;
    draw_emblem(canvas, {left, head_line - 4.8});
    constexpr double kind_width = 172;
    canvas.text(identity_.kind, small.strong().lines(1), {left + 16, head_line - 5.1}, kind_width);
    if (identity_.simulated) {
        constexpr Box flag{left + text_width / 2 - 52, head_line - 7, 104, 14};
        canvas.fill(flag, doubtful.pale);
        canvas.outline(flag, {doubtful.strong, 0.6});
        canvas.text(tr("SIMULATED DATA"), Style{7.5, doubtful.strong, true, Align::centre}.lines(1),
                    {flag.x + 3, head_line - 5.1}, flag.width - 6);
    }
    canvas.text(identity_.reference, aside.to(Align::right).lines(1), {right - reference_width, head_line - 5.1},
                reference_width);
    canvas.line({{left, head_rule}, {right, head_rule}}, {ink, 0.6});

    canvas.line({{left, foot_rule}, {right, foot_rule}}, {});
    const Text warning = identity_.simulated ? tr("Simulated: no physical module was tested.") : Text();
    canvas.text(specs::sentences({warning, identity_.origin}), tiny.stacking(), {left, foot_rule + 5}, text_width - 70);
    canvas.text(tr("Page {} of {}", page, pages), tiny.stacking().to(Align::right), {left, foot_rule + 5}, text_width);
}

void Document::add_letterhead(Element element) {
    blocks_.insert(blocks_.begin(), {std::move(element)});
}

std::string Document::render(Languages languages, std::vector<std::string>* missing) const {
    const Text name = identity_.kind + " " + identity_.reference;
    Canvas canvas(identity_.simulated ? tr("{} (simulated)", name) : name, languages);
    const std::vector<Page> pages = paginate(canvas);
    for (std::size_t i = 0; i < pages.size(); ++i) {
        draw_margins(canvas, i + 1, pages.size());
        for (const Placed& placed : pages[i]) {
            (*placed.element)(canvas, {left, placed.y}, text_width);
        }
        canvas.end_page();
    }
    if (missing != nullptr) {
        *missing = canvas.missing_characters();
    }
    return canvas.finish();
}

}  // namespace reports::pdf
