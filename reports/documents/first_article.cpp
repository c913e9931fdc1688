#include <fmt/core.h>

#include <algorithm>

#include "reports/documents/documents.hpp"
#include "reports/documents/sections.hpp"
#include "reports/wording.hpp"

namespace reports {
namespace {

using namespace pdf;

constexpr std::size_t samples_across = 5;
constexpr std::size_t most_pictured_samples = 6;

Tone tone_of_mark(Mark mark) {
    return mark == Mark::ok ? good : mark == Mark::ng ? bad : mark == Mark::open ? doubtful : neutral;
}

struct Item {
    SheetItem item;
    Text covers;
};

void add_items(Document& document, const FirstArticle& sheet, const Text& heading, const std::vector<Item>& items) {
    constexpr std::size_t most_lines = 8;
    document.add_leading(text(heading, subheading), 11);
    for (const Item& item : items) {
        const SheetLine& line = sheet.line(item.item);
        const Element row = columns({stack({text(label_of(item.item), body.strong()), text(item.covers, tiny)}, 0),
                                     text(lines_of(line.basis), small.lines(most_lines)
                                                                    .in(line.mark == Mark::ng     ? bad.strong
                                                                        : line.mark == Mark::open ? doubtful.strong
                                                                                                  : ink)),
                                     tick_box("OK", line.mark == Mark::ok), tick_box("NG", line.mark == Mark::ng)},
                                    {4.4, 8.6, 1, 1}, 8);
        document.add(
            [row](Canvas& canvas, Point corner, double width) {
                canvas.line({corner, {corner.x + width, corner.y}}, {hairline, 0.4});
                return 3 + row(canvas, {corner.x, corner.y + 3}, width);
            },
            3);
    }
}

void add_readings(Document& document, const FirstArticle& sheet) {
    if (sheet.readings.empty()) {
        return;
    }
    const bool typed = std::ranges::any_of(sheet.readings, &SheetReading::typed);
    document.add_heading(tr("Measured values"), typed ? tr("* Typed in from a meter for this sheet.") : Text());
    for (std::size_t first = 0; first < sheet.samples.size(); first += samples_across) {
        const std::size_t end = std::min(sheet.samples.size(), first + samples_across);
        Table table{{{tr_in("measured", "Quantity"), 2.3}, {tr("Limit"), 1.9}}, {}};
        for (std::size_t i = first; i < end; ++i) {
            table.columns.push_back({sheet.samples[i].serial, 1, Align::right});
        }
        for (const SheetReading& reading : sheet.readings) {
            const std::string_view unit = specs::unit_of(reading.quantity);
            const Text name = specs::capitalised(label_of(reading.quantity));
            Row row{(unit.empty() ? name : tr("{}, {}", name, unit)) + (reading.typed ? Text(" *") : Text()),
                    quiet(limit_text(sheet.spec.part.limit_for(reading.quantity)))};
            for (std::size_t i = first; i < end; ++i) {
                const auto& value = reading.values[i];
                const std::string number =
                    value ? fmt::format("{:.{}f}", value->value, decimals_for(value->value)) : std::string();
                const Mark mark = reading.marks[i];
                row.push_back(!value               ? quiet(verbatim("–"))
                              : mark == Mark::ng   ? toned(verbatim("NG ") + number, bad)
                              : mark == Mark::open ? toned("? " + number, doubtful)
                                                   : Cell(number));
            }
            table.rows.push_back(std::move(row));
        }
        document.add(table, first == 0 ? 4 : 14);
    }
}

void add_samples(Document& document, const FirstArticle& sheet) {
    document.add_heading(tr("Samples"));
    std::vector<db::ResultSummary> tests(sheet.samples.begin(), sheet.samples.end());
    document.add(events_table(tests, true));
    std::vector<Element> pictures;
    for (const db::Result& sample : sheet.samples) {
        if (const db::Evidence* overview = overview_of(sample);
            overview != nullptr && pictures.size() < most_pictured_samples) {
            pictures.push_back(stack({picture(overview->bytes, 160), text(sample.serial, aside)}, 2));
        }
    }
    add_in_pairs(document, pictures, 10);
}

}  // namespace

pdf::Document document_of(const FirstArticle& sheet) {
    const specs::Part& part = sheet.spec.part;
    Document document = begin_document(tr("First-article approval sheet"), part.number, sheet.simulated,
                                       tr("Approval sheet"), part_line(part));
    const Mark conclusion = sheet.conclusion;
    document.add(banner(conclusion == Mark::ok   ? verbatim("OK")
                        : conclusion == Mark::ng ? "NG"
                                                 : tr("Incomplete"),
                        describe(sheet), tone_of_mark(conclusion)),
                 12);
    document.add(
        facts({{tr("Customer"), sheet.request.customer},
               {tr("Maker"), part.worded(part.maker)},
               {tr("Sample quantity"), grouped(sheet.samples.size())},
               {tr("Sample date"), db::local_date_text(std::ranges::max(sheet.samples, {}, &db::Result::time).time)}}),
        12);
    add_items(document, sheet, tr("1  Appearance"),
              {{SheetItem::dimensions, tr("Outline, holes and pin positions")},
               {SheetItem::lcd_colour, tr("Background")},
               {SheetItem::led_colour, tr("Backlight colour and luminance")},
               {SheetItem::others, tr("The customer's own requests")}});
    add_items(document, sheet, tr("2  Electrical characteristics"),
              {{SheetItem::lcd_voltage, tr("Drive voltage")},
               {SheetItem::viewing_angle, tr("Viewing direction in operation")},
               {SheetItem::logic_current, tr("The module without its backlight")},
               {SheetItem::led_current, tr("The backlight")}});
    add_items(document, sheet, tr("3  Inspection by the part's spec"),
              {{SheetItem::display, tr("Every dot, and the glass, by camera")},
               {SheetItem::workmanship, tr("What a camera cannot see")}});
    if (!sheet.request.remarks.empty()) {
        document.add(labelled(tr("Remarks"), text(sheet.request.remarks)), 10);
    }
    document.add_at_foot(
        stack({labelled(tr("Conclusion"),
                        columns({tick_box(tr("May go to mass production, as the samples"), conclusion == Mark::ok),
                                 tick_box(tr("To be revised, as described above"), conclusion == Mark::ng)},
                                {}, 20)),
               signatures({tr("Approved by"), tr("Verified by")})},
              14));
    add_readings(document, sheet);
    add_samples(document, sheet);
    add_assumptions(document, part);
    std::vector<const db::Result*> results;
    for (const db::Result& sample : sheet.samples) {
        results.push_back(&sample);
    }
    add_traceability(document, sheet.spec, results);
    return document;
}

}  // namespace reports
