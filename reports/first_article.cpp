#include "reports/first_article.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "db/hinted_error.hpp"
#include "db/lots/outcome.hpp"
#include "db/names.hpp"
#include "reports/dossier.hpp"
#include "reports/sheet_entries.hpp"
#include "reports/wording.hpp"
#include "specs/support/choice.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace reports {
namespace {

using specs::Quantity;

constexpr const char* first_article_hint = "`lcdqc test` takes --purpose first-article.";

struct ItemEntry {
    SheetItem item;
    std::string_view name;
    Phrase label;
};

constexpr std::array items{
    ItemEntry{SheetItem::dimensions, "dimensions", phrase("Outer dimensions")},
    ItemEntry{SheetItem::lcd_colour, "lcd_colour", phrase("LCD colour")},
    ItemEntry{SheetItem::led_colour, "led_colour", phrase("LED colour")},
    ItemEntry{SheetItem::others, "others", phrase("Others")},
    ItemEntry{SheetItem::lcd_voltage, "lcd_voltage", phrase("LCD voltage")},
    ItemEntry{SheetItem::viewing_angle, "viewing_angle", phrase("Viewing angle")},
    ItemEntry{SheetItem::logic_current, "logic_current", phrase("Logic current")},
    ItemEntry{SheetItem::led_current, "led_current", phrase("LED current")},
    ItemEntry{SheetItem::display, "display", phrase("Display")},
    ItemEntry{SheetItem::workmanship, "workmanship", phrase("Workmanship")},
};

SheetItem item_of(Quantity quantity) {
    switch (quantity) {
        case Quantity::colour_shift:
            return SheetItem::lcd_colour;
        case Quantity::backlight_luminance:
        case Quantity::backlight_x:
        case Quantity::backlight_y:
            return SheetItem::led_colour;
        case Quantity::drive_voltage:
            return SheetItem::lcd_voltage;
        case Quantity::logic_current:
            return SheetItem::logic_current;
        case Quantity::backlight_current:
        case Quantity::backlight_voltage:
            return SheetItem::led_current;
        default:
            return SheetItem::display;
    }
}

/// Specs name their checks freely, so a word of the name says which of the sheet's items it answers.
SheetItem item_of(const specs::OperatorCheck& check) {
    const std::string name = specs::lower_case(check.name);
    const auto has = [&](std::string_view word) { return name.find(word) != std::string::npos; };
    if (has("dimension")) {
        return SheetItem::dimensions;
    }
    if (has("viewing")) {
        return SheetItem::viewing_angle;
    }
    if (has("colour") || has("color")) {
        return has("backlight") ? SheetItem::led_colour : SheetItem::lcd_colour;
    }
    return SheetItem::workmanship;
}

Mark mark_of(const std::vector<specs::Reason>& reasons) {
    const specs::Verdict effect = specs::worst_effect(reasons);
    return effect == specs::Verdict::pass ? Mark::ok : effect == specs::Verdict::fail ? Mark::ng : Mark::open;
}

void weigh(SheetLine& line, Mark mark, Text basis) {
    line.mark = std::max(line.mark, mark);
    line.basis.push_back(std::move(basis));
}

/// The tests of each sample, by the newest revision that any was tested by.
std::vector<std::vector<db::ResultSummary>> sample_tests(db::Database& database, const FirstArticleRequest& request) {
    db::ResultFilter filter;
    filter.part = request.part;
    filter.simulated = request.simulated;
    std::vector<db::ResultSummary> tests;
    if (request.serials.empty()) {
        filter.purpose = db::Purpose::first_article;
        tests = judged_results(database, filter);
        if (tests.empty()) {
            throw db::HintedError(
                tr("No unit of {} has been tested as a first article. Test the samples as such, or name their serials.",
                   specs::in_quotes(request.part)),
                first_article_hint);
        }
        const std::string revision = tests.back().revision;
        std::erase_if(tests, [&](const db::ResultSummary& test) { return test.revision != revision; });
    }
    for (const std::string& serial : request.serials) {
        filter.serial = serial;
        filter.purpose = db::Purpose::first_article;
        std::vector<db::ResultSummary> own = judged_results(database, filter);
        if (own.empty()) {
            filter.purpose = db::Purpose::test;
            own = judged_results(database, filter);
        }
        const std::string revision = !tests.empty() ? tests.front().revision : own.empty() ? "" : own.back().revision;
        std::erase_if(own, [&](const db::ResultSummary& test) { return test.revision != revision; });
        if (own.empty()) {
            throw db::HintedError(tests.empty()
                                      ? tr("The serial {} has no test as {}. Test it as a first article.",
                                           specs::in_quotes(serial), specs::in_quotes(request.part))
                                      : tr("The serial {} has no test as {} by the same spec revision as the other "
                                           "samples. Test it as a first article.",
                                           specs::in_quotes(serial), specs::in_quotes(request.part)),
                                  first_article_hint);
        }
        filter.simulated = own.front().simulated;
        tests.insert(tests.end(), own.begin(), own.end());
    }

    std::vector<std::vector<db::ResultSummary>> samples;
    for (const db::ResultSummary& test : tests) {
        const auto sample = std::ranges::find_if(samples, [&](const auto& known) {
            return db::name_key(known.front().serial) == db::name_key(test.serial);
        });
        (sample == samples.end() ? samples.emplace_back() : *sample).push_back(test);
    }
    return samples;
}

Text samples_text(std::size_t count) {
    return tr_n("{} sample", "{} samples", Grouped(count));
}

void check_typed(const FirstArticleRequest& request, std::size_t samples) {
    for (const auto& [quantity, values] : request.readings) {
        if (values.size() > samples) {
            throw specs::Error(tr("There are {} values of the {} for {}. Give one for each sample.", values.size(),
                                  specs::label_of(quantity), samples_text(samples)));
        }
        const bool coordinate = quantity == Quantity::backlight_x || quantity == Quantity::backlight_y;
        for (const std::optional<double> typed : values) {
            const double value = typed.value_or(0);
            if (!std::isfinite(value) || value < 0 || (coordinate && value > 1)) {
                throw specs::Error(
                    coordinate ? tr("The {} cannot be {}. Give a value from 0 to 1.", label_of(quantity), value)
                               : tr("The {} cannot be {}. Give a value of 0 or more.", label_of(quantity), value));
            }
        }
    }
    if (const auto display = request.by_eye.find(SheetItem::display);
        display != request.by_eye.end() && display->second) {
        throw specs::Error(
            tr("The display item is the station's own verdict, and cannot be marked OK by eye. Decide the "
               "review, or test the sample again."));
    }
}

/// What the station measured comes before what was typed.
SheetReading reading_of(const FirstArticle& sheet, Quantity quantity) {
    const specs::Part& part = sheet.spec.part;
    const specs::Limit* limit = part.limit_for(quantity);
    const auto typed = sheet.request.readings.find(quantity);
    SheetReading reading{quantity};
    for (std::size_t i = 0; i < sheet.samples.size(); ++i) {
        const auto& measurements = sheet.samples[i].measurements;
        const auto measured = std::ranges::find(measurements, quantity, &specs::Measurement::quantity);
        const bool is_typed = typed != sheet.request.readings.end() && i < typed->second.size() && typed->second[i];
        std::optional<specs::Measurement> value;
        if (measured != measurements.end() && is_typed) {
            throw specs::Error(tr("The {} of {} is on record as {}. Leave the typed value out.",
                                  specs::label_of(quantity), specs::in_quotes(sheet.samples[i].serial),
                                  value_text(*measured)));
        }
        if (measured != measurements.end()) {
            value = *measured;
        } else if (is_typed) {
            value = specs::Measurement{quantity, *typed->second[i], 0};
            reading.typed = true;
        }
        const bool judged = value && limit != nullptr && limit->judges();
        reading.values.push_back(value);
        reading.marks.push_back(judged ? mark_of(specs::judge_measurements(part, {*value})) : Mark::not_applicable);
    }
    return reading;
}

void weigh_reading(SheetLine& line, const SheetReading& reading, const specs::Limit* limit) {
    std::vector<double> values;
    for (const auto& value : reading.values) {
        if (value) {
            values.push_back(value->value);
        }
    }
    const Text label = specs::capitalised(specs::label_of(reading.quantity));
    const bool judges = limit != nullptr && limit->judges();
    if (values.empty()) {
        if (judges) {
            weigh(line, Mark::open, tr("{}: not measured.", label));
        }
        return;
    }
    const auto [least, most] = std::ranges::minmax(values);
    const std::string low = specs::format_number(least, decimals_for(least));
    const std::string high = specs::format_number(most, decimals_for(most));
    const Text range =
        separated({low == high ? low : tr("{} to {}", low, high), verbatim(specs::unit_of(reading.quantity))}, " ");
    const Text measured = values.size() < reading.values.size()
                              ? tr("{} on {} of {} samples", range, values.size(), reading.values.size())
                              : range;
    const Text allowed = !judges          ? tr("no limit")
                         : limit->assumed ? tr("limit: {}, assumed", describe(*limit))
                                          : tr("limit: {}", describe(*limit));
    weigh(line, std::ranges::max(reading.marks), tr("{}: {} ({}).", label, measured, allowed));
}

void weigh_checks(FirstArticle& sheet, const std::vector<db::Outcome>& outcomes) {
    std::map<SheetItem, std::vector<Text>> passed;
    std::map<SheetItem, std::vector<Text>> unanswered;
    for (const specs::OperatorCheck& check : sheet.spec.part.checks) {
        const SheetItem item = item_of(check);
        Mark worst = Mark::ok;
        bool all_answered = true;
        for (std::size_t i = 0; i < outcomes.size(); ++i) {
            const auto answer = std::ranges::find(outcomes[i].answers, check.name, &specs::OperatorAnswer::check);
            if (answer == outcomes[i].answers.end()) {
                all_answered = false;
                continue;
            }
            for (const specs::Reason& reason : specs::judge_answers(sheet.spec.part, {*answer})) {
                worst = std::max(worst, mark_of({reason}));
                weigh(sheet.line(item), mark_of({reason}), tr("{}: {}", sheet.samples[i].serial, reason.text));
            }
        }
        if (!all_answered || worst == Mark::ok) {
            (all_answered ? passed : unanswered)[item].push_back(sheet.spec.part.worded(check.name));
        }
    }
    for (const auto& [item, names] : passed) {
        weigh(sheet.line(item), Mark::ok, tr("Passed the operator's check: {}.", clauses(names)));
    }
    for (const auto& [item, names] : unanswered) {
        weigh(sheet.line(item), Mark::open, tr("Answers are not on record for: {}.", clauses(names)));
    }
}

void weigh_display(FirstArticle& sheet, const std::vector<db::Outcome>& outcomes) {
    const auto has_own_item = [&](const specs::Reason& reason) {
        const auto quantity = specs::quantity_named(reason.check);
        return sheet.spec.part.check_named(reason.check) != nullptr ||
               (quantity && item_of(*quantity) != SheetItem::display);
    };
    SheetLine& line = sheet.line(SheetItem::display);
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
        for (const specs::Reason& reason : outcomes[i].reasons) {
            if (!has_own_item(reason)) {
                weigh(line, mark_of({reason}), tr("{}: {}", sheet.samples[i].serial, reason.text));
            }
        }
        if (outcomes[i].overruled) {
            weigh(line, Mark::ok, tr("{}: an engineer overrode the station's verdict.", sheet.samples[i].serial));
        }
    }
    if (line.mark == Mark::not_applicable) {
        weigh(line, Mark::ok, tr("No display fault, and no defect beyond the part's tables."));
    }
}

void settle(SheetLine& line, const FirstArticle& sheet) {
    if (const auto eye = sheet.request.by_eye.find(line.item); eye != sheet.request.by_eye.end()) {
        line.basis.emplace_back(eye->second ? tr("Marked OK by the inspector.") : tr("Marked NG by the inspector."));
        line.mark = eye->second && line.mark != Mark::ng ? Mark::ok : Mark::ng;
    }
    if (line.mark != Mark::not_applicable) {
        return;
    }
    const bool led = line.item == SheetItem::led_colour || line.item == SheetItem::led_current;
    if (led && !sheet.spec.part.display.backlit) {
        line.basis.emplace_back(tr("The part has no backlight."));
    } else if (line.item == SheetItem::others || line.item == SheetItem::workmanship) {
        line.basis.emplace_back(tr("None."));
    } else {
        weigh(line, Mark::open, tr("To be judged by the inspector."));
    }
}

}  // namespace

std::string_view name_of(SheetItem item) {
    return std::ranges::find(items, item, &ItemEntry::item)->name;
}

Text label_of(SheetItem item) {
    return std::ranges::find(items, item, &ItemEntry::item)->label;
}

std::vector<SheetItem> all_sheet_items() {
    std::vector<SheetItem> all(items.size());
    std::ranges::transform(items, all.begin(), &ItemEntry::item);
    return all;
}

SheetItem parse_sheet_item(std::string_view typed) {
    std::string name = specs::lower_case(specs::plain_text(typed));
    if (name.ends_with("color")) {
        name.insert(name.size() - 1, "u");
    }
    return specs::parse_choice(name, tr("an item of the approval sheet"), all_sheet_items());
}

std::string_view name_of(Mark mark) {
    constexpr std::array<std::string_view, 4> names{"not_applicable", "ok", "open", "ng"};
    return names.at(static_cast<std::size_t>(mark));
}

Text label_of(Mark mark) {
    const std::array<Text, 4> labels{tr("n/a"), "OK", tr_in("mark", "Open"), "NG"};
    return labels.at(static_cast<std::size_t>(mark));
}

FirstArticle first_article(db::Database& database, const FirstArticleRequest& request) {
    const auto tests = sample_tests(database, request);
    check_typed(request, tests.size());
    FirstArticle sheet{request, db::load_spec(database, tests[0][0].revision), tests[0][0].simulated};
    sheet.request.customer = db::clean_name(request.customer, tr("The customer's name"));
    sheet.request.remarks = db::clean_remark(request.remarks, tr("The remark"));

    std::vector<db::Outcome> outcomes;
    for (const auto& of_sample : tests) {
        outcomes.push_back(db::outcome_of(sheet.spec.part, of_sample));
        sheet.samples.push_back(pictured_result(database, of_sample[outcomes.back().standing].id));
    }
    add_stored_entries(database, sheet);
    for (const SheetItem item : all_sheet_items()) {
        sheet.lines.push_back({item, Mark::not_applicable, {}});
    }
    std::vector<Text> left_out;
    for (const Quantity quantity : specs::all_quantities()) {
        const SheetReading reading = reading_of(sheet, quantity);
        const specs::Limit* limit = sheet.spec.part.limit_for(quantity);
        // The station's verdict covers the display's own figures, unless they were typed in afterwards.
        if (item_of(quantity) != SheetItem::display || reading.typed) {
            weigh_reading(sheet.line(item_of(quantity)), reading, limit);
        }
        if (std::ranges::any_of(reading.values, [](const auto& value) { return value.has_value(); })) {
            sheet.readings.push_back(reading);
        } else if (limit != nullptr && limit->judges() && item_of(quantity) == SheetItem::display) {
            left_out.emplace_back(specs::label_of(quantity));
        }
    }
    weigh_checks(sheet, outcomes);
    weigh_display(sheet, outcomes);
    if (!left_out.empty()) {
        sheet.line(SheetItem::display).basis.push_back(tr("Not measured: {}.", clauses(left_out)));
    }
    sheet.conclusion = Mark::ok;
    for (SheetLine& line : sheet.lines) {
        settle(line, sheet);
        sheet.conclusion = std::max(sheet.conclusion, line.mark);
    }
    return sheet;
}

Text describe(const FirstArticle& sheet) {
    std::vector<Text> labels;
    for (const SheetLine& line : sheet.lines) {
        if (line.mark == sheet.conclusion) {
            labels.emplace_back(label_of(line.item));
        }
    }
    if (sheet.conclusion == Mark::ok) {
        return tr("Every item is OK on {}, so mass production may start.", samples_text(sheet.samples.size()));
    }
    return sheet.conclusion == Mark::ng ? tr("To be revised: {}.", clauses(labels))
                                        : tr("Still to be judged: {}.", clauses(labels));
}

}  // namespace reports
