#include "reports/documents/sections.hpp"

#include <algorithm>
#include <array>

#include "db/names.hpp"
#include "db/origin.hpp"
#include "db/records/results.hpp"
#include "reports/pdf/charts.hpp"
#include "reports/wording.hpp"
#include "specs/format/outline.hpp"

namespace reports {
namespace {

using namespace pdf;

constexpr double card_height = 125;

const db::Evidence* crop_of(const db::Result& result, std::size_t finding) {
    const auto crop = std::ranges::find_if(result.evidence, [&](const db::Evidence& evidence) {
        return evidence.role == db::EvidenceRole::crop && evidence.finding == finding && !evidence.bytes.empty();
    });
    return crop == result.evidence.end() ? nullptr : &*crop;
}

Element finding_caption(const db::Result& result, std::size_t index) {
    const specs::Finding& finding = result.findings[index].finding;
    const specs::Grade& grade = result.findings[index].grade;
    const bool rejected = grade.standing == specs::Standing::rejected;
    std::vector<Element> lines{text(tr("No. {}: {}", index + 1, specs::label_of(finding.kind)),
                                    body.strong().in(rejected ? bad.strong : ink))};
    for (const auto& [words, style] : {std::pair{size_text(finding), small},
                                       {lines_of({place_text(finding), remark_text(finding)}), aside},
                                       {grade.rule, aside.stacking().breaking_at_bracket()}}) {
        if (!words.empty()) {
            lines.push_back(text(words, style));
        }
    }
    return stack(std::move(lines), 3);
}

Element locator(const db::Result& result, const specs::Geometry& geometry, const std::vector<std::size_t>& findings,
                std::size_t most_numbered) {
    std::vector<db::LocatedFinding> located;
    std::vector<std::size_t> numbers;
    for (const std::size_t index : findings) {
        located.push_back({result.id, result.serial, result.findings[index]});
        if (located.size() <= most_numbered) {
            numbers.insert(numbers.end(), defect_map(geometry, {located.back()}).marks.size(), index + 1);
        }
    }
    const Element map = glass_locator(geometry, defect_map(geometry, located), numbers);
    return columns({stack({}), stack({map, text(tr("Place in the viewing area"), tiny)}, 3)}, {1, 2}, 0);
}

/// About how many lines it takes in one of two columns, in English.
std::size_t lines_in_a_column(const Text& line) {
    constexpr std::size_t letters_in_a_line = 66;
    return 1 + line.english().size() / letters_in_a_line;
}

Element two_columns(std::span<const Text> lines) {
    std::size_t below = 0;
    for (const Text& line : lines) {
        below += lines_in_a_column(line);
    }
    std::size_t above = 0;
    std::array<std::vector<Element>, 2> sides;
    for (const Text& line : lines) {
        sides.at(above < below ? 0 : 1).push_back(bullet(line, Style{6.8}.lines(3)));
        above += lines_in_a_column(line);
        below -= lines_in_a_column(line);
    }
    return columns({stack(sides[0], 1.5), stack(sides[1], 1.5)});
}

/// Whether the sentence already has the rule in it. One that was recorded without a code can only be searched.
bool quotes(const Text& sentence, const Text& rule) {
    if (sentence.code() == nullptr) {
        return sentence.english().find(rule.english()) != std::string::npos;
    }
    return sentence == rule ||
           std::ranges::any_of(sentence.code()->values, [&](const Text& value) { return quotes(value, rule); });
}

/// Each distinct text once, in the order met, and at most a line's worth of them.
class Distinct {
public:
    void add(const Text& text) {
        if (std::ranges::find(texts_, text) == texts_.end()) {
            texts_.push_back(text);
        }
    }
    Text text() const {
        constexpr std::size_t most = 12;
        if (texts_.size() <= most) {
            return clauses(texts_);
        }
        return tr("{}; and {} more", clauses({texts_.begin(), texts_.begin() + most}), texts_.size() - most);
    }

private:
    std::vector<Text> texts_;
};

}  // namespace

Document begin_document(const Text& kind, const Text& reference, bool simulated, const Text& name,
                        const Text& subtitle) {
    Document document({kind, reference,
                       tr("Written by lcdqc {} on {}.", db::program_version(), db::zoned_text(db::now())), simulated});
    constexpr std::size_t long_title = 48;  // bytes
    Style style = title;
    style.size = name.english().size() > long_title ? 14 : title.size;
    document.add(stack({text(name, style), text(subtitle, Style{9.5, muted})}, 0));
    return document;
}

Tone tone_of(specs::Verdict verdict) {
    using specs::Verdict;
    return verdict == Verdict::pass     ? good
           : verdict == Verdict::fail   ? bad
           : verdict == Verdict::review ? doubtful
                                        : neutral;
}

Tone tone_of(db::UnitState state) {
    using db::UnitState;
    return state == UnitState::passed                                   ? good
           : state == UnitState::failed                                 ? bad
           : state == UnitState::untested || state == UnitState::voided ? neutral
                                                                        : doubtful;
}

Tone tone_of(specs::LotDecision decision) {
    return decision == specs::LotDecision::accept ? good : decision == specs::LotDecision::reject ? bad : neutral;
}

Cell toned(Text words, Tone tone) {
    return {std::move(words), small.strong().in(tone.strong)};
}

Cell quiet(Text words) {
    return {std::move(words), aside};
}

Text part_line(const specs::Part& part) {
    return dotted({part.number, part.worded(part.description)});
}

Element continued(const Text& name) {
    return text(tr("{}, continued", name), aside.lines(1));
}

Element unit_heading(const Text& name, const Text& state, Tone tone) {
    const Element line =
        columns({text(name, subheading), text(state, subheading.in(tone.strong).to(Align::right))}, {4, 1});
    return [line](Canvas& canvas, Point corner, double width) {
        constexpr double padding = 6;
        const Box band{corner.x, corner.y, width, canvas.height_of(line, width - 2 * padding) + padding};
        canvas.fill(band, wash);
        line(canvas, {corner.x + padding, corner.y + padding / 2}, width - 2 * padding);
        return band.height;
    };
}

Element reason_list(const std::vector<specs::Reason>& reasons) {
    constexpr std::size_t most_reasons = 7;
    std::vector<Element> rows;
    for (std::size_t i = 0; i < std::min(reasons.size(), most_reasons); ++i) {
        const specs::Reason& reason = reasons[i];
        const bool classed = reason.effect == specs::Verdict::fail && reason.severity;
        const Text word = classed ? label_of(*reason.severity) : label_of(reason.effect);
        std::vector<Element> lines{text(specs::capitalised(reason.text), body.lines(5))};
        if (!reason.rule.empty() && !quotes(reason.text, reason.rule)) {
            lines.push_back(text(tr("Spec: {}", reason.rule), aside.lines(2)));
        }
        rows.push_back(hanging(text(specs::capitalised(word), body.strong().in(tone_of(reason.effect).strong)), 38,
                               stack(std::move(lines), 0)));
    }
    if (reasons.size() > most_reasons) {
        rows.push_back(text(tr("And {} more.", reasons.size() - most_reasons), aside));
    }
    return stack(std::move(rows));
}

const db::Evidence* overview_of(const db::Result& result) {
    const auto found = std::ranges::find(result.evidence, db::EvidenceRole::overview, &db::Evidence::role);
    return found == result.evidence.end() || found->bytes.empty() ? nullptr : &*found;
}

void add_evidence(Document& document, const db::Result& result, const specs::Geometry& geometry,
                  const std::vector<std::size_t>& findings, std::size_t most) {
    std::vector<Element> cards;
    for (std::size_t i = 0; i < std::min(findings.size(), most); ++i) {
        const db::Evidence* crop = crop_of(result, findings[i]);
        const Element caption = finding_caption(result, findings[i]);
        cards.push_back(crop != nullptr ? columns({picture(crop->bytes, card_height), caption}, {}, 8) : caption);
    }
    const auto placed = [&](std::size_t index) {
        const specs::Finding& finding = result.findings[index].finding;
        return has_place(finding) && finding.columns.empty() && finding.rows.empty();
    };
    if (std::ranges::any_of(findings, placed)) {
        cards.insert(cards.begin() + 1, locator(result, geometry, findings, most));
    }
    add_in_pairs(document, cards, 7);
    if (findings.size() > most) {
        document.add(text(tr("And {} more, which the workbook lists.", findings.size() - most), aside), 4);
    }
}

void add_wipe_pairs(Document& document, const db::Result& result, bool only_stayed) {
    std::vector<Element> pairs;
    for (const db::Evidence& evidence : result.evidence) {
        if (evidence.role == db::EvidenceRole::wipe && (!only_stayed || evidence.name == "stayed")) {
            pairs.push_back(stack({picture(evidence.bytes, card_height), text(wipe_caption(evidence), aside)}, 2));
        }
    }
    add_in_pairs(document, pairs, 7);
}

void add_photographs(Document& document, const std::vector<db::Photograph>& photographs) {
    constexpr double photograph_height = 170;
    std::vector<Element> cards;
    for (const db::Photograph& photograph : photographs) {
        cards.push_back(
            stack({picture(photograph.jpeg, photograph_height), text(photograph.caption, small.lines(6))}, 2));
    }
    add_in_pairs(document, cards, 7);
}

void add_in_pairs(Document& document, const std::vector<Element>& elements, double space_above) {
    for (std::size_t i = 0; i < elements.size(); i += 2) {
        document.add(columns({elements[i], i + 1 < elements.size() ? elements[i + 1] : stack({})}, {}, 12),
                     space_above);
    }
}

Table events_table(const std::vector<db::ResultSummary>& tests, bool with_serial) {
    Table table{{{with_serial ? tr("Serial") : tr("Result"), 1.1},
                 {tr("Time"), 1.6},
                 {tr("Event"), 1.5},
                 {tr_in("person", "By"), 1},
                 {tr("Reason"), 2.6}},
                {}};
    for (const db::ResultSummary& test : tests) {
        const std::string name = with_serial ? test.serial : db::short_id(test.id);
        table.rows.push_back(
            {name, db::zoned_text(test.time), test_text(test), test.operator_name,
             lines_of({test.retest_reason.empty() ? Text() : tr("Retest: {}", test.retest_reason),
                       test.reasons.empty() ? Text() : specs::capitalised(test.reasons.front().text)})});
        for (const db::Amendment& amendment : test.amendments) {
            if (!with_serial || amendment.kind != db::Amendment::Kind::answers || !amendment.reason.empty()) {
                table.rows.push_back({name, db::zoned_text(amendment.time), amendment_text(amendment),
                                      db::label_of_who(amendment.who), amendment.reason});
            }
        }
    }
    return table;
}

void add_deciding_assumptions(Document& document, const std::vector<Text>& deciding) {
    if (!deciding.empty()) {
        document.add_heading(tr("Assumed limits that decided a verdict"),
                             tr("The datasheet does not give these values, and no engineer has confirmed them yet."));
        document.add_bullets(deciding);
    }
}

void add_assumptions(Document& document, const specs::Part& part, const std::vector<Text>& deciding) {
    std::vector<Text> lines = specs::assumptions(part);
    std::erase_if(lines, [&](const Text& line) { return std::ranges::count(deciding, line) > 0; });
    if (!lines.empty()) {
        document.add_heading(
            deciding.empty() ? tr("Appendix: assumed values") : tr("Appendix: the other assumed values"),
            tr("The datasheet does not give these values, and no engineer has confirmed them yet."));
        // Down one column and then down the other, in pieces short enough to break between.
        constexpr std::size_t most_items = 40;
        constexpr std::size_t most_lines = 64;  // a page holds that many in two languages
        for (std::size_t first = 0, end = 0; first < lines.size(); first = end) {
            for (std::size_t taken = 0; end < lines.size() && end - first < most_items && taken < most_lines; ++end) {
                taken += lines_in_a_column(lines[end]);
            }
            document.add(two_columns(std::span(lines).subspan(first, end - first)), 4);
        }
    }
}

void add_traceability(Document& document, const db::Spec& spec, const std::vector<const db::Result*>& results) {
    const db::SpecRevision& revision = spec.revision;
    Distinct stations;
    Distinct calibrations;
    Distinct versions;
    Distinct operators;
    Distinct resolutions;
    Distinct known_samples;
    bool by_eye = false;
    bool by_camera = false;
    bool from_files = false;
    for (const db::Result* result : results) {
        stations.add(result->station);
        if (result->source == db::ResultSource::eye) {
            by_eye = true;
        } else {
            by_camera = true;
            from_files = from_files || result->source == db::ResultSource::files;
            calibrations.add(result->calibrated ? db::local_date_text(*result->calibrated) : tr("none"));
            known_samples.add(result->known_samples_passed ? db::zoned_text(*result->known_samples_passed)
                                                           : tr("none"));
        }
        versions.add(verbatim("lcdqc ") + result->program_version);
        operators.add(result->operator_name);
        if (result->mm_per_pixel > 0) {
            resolutions.add(tr("{:.3f} mm a pixel", result->mm_per_pixel));
        }
    }
    document.add_heading(
        tr("Traceability"),
        specs::sentences(
            {by_eye
                 ? tr("Sizes by eye are the inspector's, from a loupe or a film gauge. Zone A is the active area, and "
                      "B the rest of the viewing area.")
                 : Text(),
             by_eye && !by_camera
                 ? Text()
                 : tr("The station measures sizes against the module's own dot pitch, and ± gives the 95 % "
                      "interval. Places are in mm from the top-left dot."),
             from_files ? tr("Results from files were judged from images that the station did not take itself.")
                        : Text(),
             tr("A spot's size d is the mean of its length L and width W.")}));
    const Text change = revision.shipped()
                            ? Text()
                            : tr("{}, {}: {}", revision.author, db::local_date_text(revision.time), revision.reason);
    document.add(facts({{tr("Spec revision"), lines_of({revision.label(), change})},
                        {tr("Datasheet"), spec.part.worded(spec.part.source)},
                        {tr_in("software", "Program"), versions.text()},
                        {tr("Operators"), operators.text()},
                        {tr("Station"), stations.text()},
                        {tr("Calibration date"), calibrations.text()},
                        {tr("Resolution"), resolutions.text()},
                        {tr("Known samples last right"), known_samples.text()}}));
}

}  // namespace reports
