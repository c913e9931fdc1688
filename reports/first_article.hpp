// The approval sheet of the datasheets' cover page: OK or NG for each item, on a few samples.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/records/result.hpp"
#include "db/records/revisions.hpp"

namespace reports {

enum class SheetItem {
    dimensions,
    lcd_colour,
    led_colour,
    others,  ///< the customer's own requests
    lcd_voltage,
    viewing_angle,
    logic_current,
    led_current,
    display,      ///< the station's own verdict
    workmanship,  ///< the operator checks that no other item takes
};

std::string_view name_of(SheetItem item);  ///< "lcd_colour"
Text label_of(SheetItem item);             ///< "LCD colour"
std::vector<SheetItem> all_sheet_items();
SheetItem parse_sheet_item(std::string_view typed);  ///< throws specs::Error

/// In the order of precedence: one NG outweighs anything, and one open point outweighs any OK.
enum class Mark { not_applicable, ok, open, ng };

std::string_view name_of(Mark mark);  ///< "not_applicable"
Text label_of(Mark mark);             ///< "n/a"

struct FirstArticleRequest {
    std::string part;
    std::vector<std::string> serials;  ///< none takes every unit tested as a first article
    std::optional<bool> simulated;     ///< when absent: real tests, or simulated ones if there are no others
    std::string customer;
    std::string remarks;

    /// Typed in from a meter: a value for each sample, in their order. A single value is of the first sample.
    std::map<specs::Quantity, std::vector<std::optional<double>>> readings;

    /// Judged by eye, true for OK. It settles an item that nothing else does, and never lifts an NG.
    std::map<SheetItem, bool> by_eye;

    bool afresh = false;  ///< else what was stored for these samples fills in whatever is not given here
};

struct SheetLine {
    SheetItem item = SheetItem::dimensions;
    Mark mark = Mark::open;
    std::vector<Text> basis;  ///< what the mark rests on, or what is missing
};

/// One quantity across the samples.
struct SheetReading {
    specs::Quantity quantity = specs::Quantity::contrast_ratio;
    bool typed = false;
    std::vector<std::optional<specs::Measurement>> values;  ///< one for each sample
    std::vector<Mark> marks;                                ///< not_applicable where nothing was judged
};

struct FirstArticle {
    FirstArticleRequest request;  ///< with the stored entries
    db::Spec spec;
    bool simulated = false;
    std::vector<db::Result> samples;
    std::vector<SheetLine> lines;  ///< one for each SheetItem, in that order
    std::vector<SheetReading> readings;
    Mark conclusion = Mark::open;  ///< ok: mass production may start; ng: to be revised

    SheetLine& line(SheetItem item) { return lines.at(static_cast<std::size_t>(item)); }
    const SheetLine& line(SheetItem item) const { return lines.at(static_cast<std::size_t>(item)); }
};

FirstArticle first_article(db::Database& database, const FirstArticleRequest& request);

/// The conclusion in a sentence.
Text describe(const FirstArticle& sheet);

}  // namespace reports
