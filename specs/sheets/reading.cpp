#include "specs/sheets/reading.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <regex>

#include "specs/criteria/allowance.hpp"
#include "specs/criteria/condition.hpp"
#include "specs/criteria/sizes.hpp"
#include "specs/format/values.hpp"
#include "specs/sheets/phrases.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

bool has_digit(const std::string& text) {
    return text.find_first_of("0123456789") != std::string::npos;
}

constexpr Phrase size_cell = phrase("In the size {}: {}");
constexpr Phrase count_cell = phrase("In the count {}: {}");

void check_cell(const std::string& text, const Phrase& complaint, const auto& parse) {
    try {
        if (text.empty()) {
            throw Error(tr("It is empty."));
        }
        parse(text);
    } catch (const Error& error) {
        throw Error(complaint.with(in_quotes(text), error.text()));
    }
}

/// A line's cells by what their columns hold.
struct Entry {
    std::vector<std::string> sizes;
    std::string defect;
    std::string outcome;  ///< every count, with its zone or polarity
    std::string taken;    ///< the cells of all columns that are not ignored
    bool assumed = false;
};

Entry entry_of(const SheetLine& line, const std::vector<ColumnRole>& columns) {
    static const std::map<ColumnRole, std::string> qualifiers{{ColumnRole::count, ""},
                                                              {ColumnRole::zone_a, " in A"},
                                                              {ColumnRole::zone_b, " in B"},
                                                              {ColumnRole::positive, " positive"},
                                                              {ColumnRole::negative, " negative"}};
    Entry entry;
    std::vector<std::string> outcomes;
    for (std::size_t column = 0; column < columns.size(); ++column) {
        const std::string cell = trim(line.cells[column]);
        const ColumnRole role = columns[column];
        if (is_blank(cell) || role == ColumnRole::ignored) {
            continue;
        }
        entry.taken += cell + " ";
        if (role == ColumnRole::size) {
            entry.sizes.push_back(cell);
        } else if (role == ColumnRole::defect) {
            entry.defect += cell + " ";
        } else if (role == ColumnRole::assumed) {
            entry.assumed = parse_flag(cell);
        } else if (role == ColumnRole::judge_as) {
            outcomes.push_back("judge as " + cell);
        } else if (const std::string count = count_in(cell).value_or(cell);
                   count == "shared" || lower_case(count).starts_with("judge as ")) {
            outcomes.resize(std::ranges::count(outcomes, count) > 0 ? outcomes.size() : outcomes.size() + 1, count);
        } else {
            outcomes.push_back(count + qualifiers.at(role));
        }
    }
    entry.outcome = join_words(outcomes, "");
    return entry;
}

class SheetReader {
public:
    SheetReader(const Sheet& sheet, const Part& part, SheetTarget target)
        : sheet_(sheet),
          part_(part),
          target_(target),
          check_(target.check ? &part.checks.at(*target.check) : nullptr) {}

    SheetReading read() {
        for (const SheetLine& line : sheet_.lines) {
            reading_.lines.push_back({.problem = line.used ? line.problem : Text()});
        }
        reading_.problem = problem_of_columns();
        tables_.emplace_back();  // the target's
        for (line_ = 0; line_ < sheet_.lines.size() && reading_.problem.empty(); ++line_) {
            attempt(line_, [&] { read_line(sheet_.lines[line_]); });
        }
        fold_into_target();
        for (const RowPlace& place : places_) {
            attempt(place.line, [&] { finish_row(place); });
        }
        if (!tables_.front().rows.empty() && !target_.table && !target_.check) {
            reading_.problem = tr("Some rows name no defect. Name it in their cells, or paste them into a table.");
        }
        reading_.rows = tables_.front().rows;
        reading_.total = tables_.front().total;
        reading_.spacing_mm = tables_.front().spacing_mm;
        reading_.tables.assign(tables_.begin() + 1, tables_.end());
        std::erase_if(reading_.tables, [](const Table& table) { return table.rows.empty(); });
        return std::move(reading_);
    }

private:
    struct RowPlace {
        std::size_t line;
        std::size_t table;
        std::size_t row;
    };

    Text problem_of_columns() const {
        const auto count = [&](ColumnRole role) { return std::ranges::count(sheet_.columns, role); };
        if (!sheet_.other_unit.empty()) {
            return tr("The column {} is not in mm. Give the sizes in mm.", in_quotes(sheet_.other_unit));
        }
        const auto qualified = count(ColumnRole::zone_a) + count(ColumnRole::zone_b) + count(ColumnRole::positive) +
                               count(ColumnRole::negative);
        if (count(ColumnRole::count) > 1 || count(ColumnRole::count) + qualified + count(ColumnRole::judge_as) == 0) {
            return tr("Say which one column holds this part's counts.");
        }
        return count(ColumnRole::size) + count(ColumnRole::defect) == 0 ? tr("Say which column holds the sizes.")
                                                                        : Text();
    }

    void attempt(std::size_t line, const auto& work) {
        try {
            work();
        } catch (const Error& error) {
            Text& problem = reading_.lines[line].problem;
            problem = problem.empty() ? error.text() : problem;
        }
    }

    LineReading& now() { return reading_.lines[line_]; }

    void read_line(const SheetLine& line) {
        const std::string text = text_of(line);
        if (!line.used) {
            const bool is_after_rows = !places_.empty() || !reading_.dot_tables.empty();
            now().doubt = has_size(text) || (is_after_rows && has_digit(text))
                              ? tr("It is left out, and may hold a limit.")
                              : Text();
            return;
        }
        if (!line.problem.empty()) {
            return;
        }
        const Entry entry = entry_of(line, sheet_.columns);
        const std::string label = entry.defect + join_words(entry.sizes, "");
        if (const std::string& words = spacing_in(entry.taken) ? entry.taken : text; spacing_in(words)) {
            read_spacing(words);
        } else if (const std::optional<DotPhrase> dots = check_ == nullptr ? dots_in(label) : std::nullopt) {
            doubt_other_words(label);
            DotTable& table = dot_table_for(dots->shade);
            const DotCount& count = dot_counts.at(dots->count);
            table.*count.most = plain_count(entry.outcome);
            now().meaning =
                tr_in("dot table", "{}, {}: {}", spec_text(table.name), count.label, worded_allowance(entry.outcome));
        } else if (check_ == nullptr && names_total(label) && !has_size(label)) {
            follow_subject(label);
            doubt_other_words(label);
            tables_[table_].total = plain_count(entry.outcome);
            now().meaning = headed(table_, tr("{} counted in all", worded_allowance(entry.outcome)));
        } else {
            read_row(entry);
        }
    }

    static std::optional<int> plain_count(const std::string& outcome) {
        std::optional<int> most;
        check_cell(outcome, count_cell, [&](const std::string& text) {
            const std::vector<Quota> quotas = parse_allowance(text).quotas;
            if (quotas.size() != 1 || quotas[0] != Quota{.most = quotas[0].most}) {
                throw Error(tr("It must be one number, or \"any\"."));
            }
            most = quotas[0].most;
        });
        return most;
    }

    DotTable& dot_table_for(DotShade shade) {
        constexpr std::array names{"Dark dots", "Bright dots", "All dots"};
        std::vector<DotTable>& tables = reading_.dot_tables;
        const auto found = std::ranges::find(tables, shade, &DotTable::shade);
        return found != tables.end() ? *found
                                     : tables.emplace_back(DotTable{names.at(static_cast<std::size_t>(shade)), shade});
    }

    void read_spacing(const std::string& words) {
        const double spacing_mm = spacing_in(words).value();
        if (check_ != nullptr) {
            now().doubt = tr("It is left out, since flaws by eye have no positions. Put it in the instruction.");
            return;
        }
        const Text apart = tr("more than {} mm apart", format_number(spacing_mm));
        if (const std::optional<DotPhrase> dots = dots_in(words)) {
            dot_table_for(dots->shade).spacing_mm = spacing_mm;
            now().meaning = tr("{}: {}", spec_text(dot_table_for(dots->shade).name), apart);
        } else {
            // Only a defect that has rows here takes it away from the table above.
            const std::optional<Subject> subject = subject_in(words);
            const auto named = std::ranges::find(tables_, subject ? subject->name : "?", &Table::name);
            const std::size_t table = named == tables_.end() ? table_ : named - tables_.begin();
            tables_[table].spacing_mm = spacing_mm;
            now().meaning = headed(table, apart);
        }
        static const std::regex number(R"(\d+([.,]\d+)?)");
        if (std::distance(std::sregex_iterator(words.begin(), words.end(), number), {}) > 1) {
            now().doubt = tr("Only its distance was taken.");
        }
    }

    void doubt_other_words(const std::string& label) {
        if (says_more(label)) {
            now().doubt = tr("Of {}, only the kind of defect was taken.", in_quotes(trim(label)));
        }
    }

    /// Returns whether the words name a defect. It holds for the lines below too, as a merged cell does.
    bool follow_subject(const std::string& words) {
        const std::optional<Subject> subject = subject_in(words);
        if (subject && check_ == nullptr) {
            doubt_other_words(words);
            table_ = std::ranges::find(tables_, subject->name, &Table::name) - tables_.begin();
            if (table_ == tables_.size()) {
                tables_.push_back({subject->name, subject->defects});
            }
        }
        return subject.has_value();
    }

    void parse_when(const std::string& when) const {
        if (check_ == nullptr) {
            parse_size_region(when, part_.geometry.dot.width);
        } else {
            parse_condition(when, symbols_of(*check_));
        }
    }

    std::string condition_in(const std::string& cell) {
        try {
            parse_when(cell);
            return cell;
        } catch (const Error&) {
            const SizePhrase phrase = size_in(cell);
            if (phrase.condition.empty()) {
                return cell;
            }
            if (!follow_subject(phrase.before) && !is_any_size(phrase.before)) {
                return cell;  // with words that may narrow it, such as a zone
            }
            static const std::regex share_of_dot(R"((\d+/\d+) ?(seg|w)\b)", std::regex::icase);
            const std::string condition =
                check_ == nullptr ? std::regex_replace(phrase.condition, share_of_dot, "$1 dot") : phrase.condition;
            now().doubt =
                condition == phrase.condition ? now().doubt : tr("The share was taken to be of a dot's width.");
            return trim(condition + " " + phrase.after);
        }
    }

    void read_row(const Entry& entry) {
        if (!entry.defect.empty() && !follow_subject(entry.defect)) {
            throw Error(tr("{} is no defect that the camera measures. Write spot, line, bubble, pinhole or protrusion.",
                           in_quotes(trim(entry.defect))));
        }
        std::string when;
        for (const std::string& cell : entry.sizes) {
            when += is_any_size(cell) ? "" : (when.empty() ? "" : " and ") + condition_in(cell);
        }
        std::vector<Row>& rows = tables_[table_].rows;
        if (entry.sizes.empty() && !rows.empty() && !rows.back().allow.empty()) {
            rows.back().allow += ", " + entry.outcome;
            now().meaning = tr("More of the count above");
            return;
        }
        when = when.empty() && !entry.sizes.empty() ? "any" : when;
        if (!rows.empty() && (entry.outcome == "shared" || entry.outcome.empty())) {
            check_cell(when, size_cell, [&](const std::string& text) { parse_when(text); });
            rows.back().when += " or " + when;
            now().meaning = tr("Shares the count above");
            now().doubt = entry.outcome.empty()
                              ? tr("It has no count, as in a merged cell. If that is meant, write \"shared\".")
                              : now().doubt;
            return;
        }
        places_.push_back({line_, table_, rows.size()});
        set_outcome(rows.emplace_back(Row{.when = when, .assumed = entry.assumed}), entry.outcome);
    }

    /// Rows of one kind of defect stay in the open table when that judges it.
    void fold_into_target() {
        if (!target_.table || tables_.size() != 2 || !tables_.front().rows.empty()) {
            return;
        }
        const std::vector<DefectKind>& own = part_.tables.at(*target_.table).defects;
        if (std::ranges::find_first_of(own, tables_.back().defects) != own.end()) {
            tables_.back().name.clear();
            tables_.erase(tables_.begin());
            std::ranges::for_each(places_, [](RowPlace& place) { place.table = 0; });
        }
    }

    Text headed(std::size_t table, const Text& words) const {
        return table == 0 ? words : tr("{}: {}", part_.worded(tables_[table].name), words);
    }

    /// "a spot" and "point defect" mean the table of black spots.
    std::string table_meant_by(const std::string& words) const {
        const std::optional<Subject> subject = subject_in(words);
        if (part_.table_named(words) != nullptr || !subject) {
            return words;
        }
        for (const std::vector<Table>* tables : {&tables_, &part_.tables}) {
            for (const Table& table : *tables) {
                if (!table.name.empty() && std::ranges::count(table.defects, subject->defects.front()) > 0) {
                    return table.name;
                }
            }
        }
        return words;
    }

    void finish_row(const RowPlace& place) {
        Row& row = tables_[place.table].rows[place.row];
        row.judge_as = row.judge_as.empty() ? "" : table_meant_by(row.judge_as);
        reading_.lines[place.line].meaning = headed(place.table, describe(part_, row));
        check_cell(row.when, size_cell, [&](const std::string& text) { parse_when(text); });
        if (check_ != nullptr) {
            check_cell(outcome_of(row), count_cell, parse_check_allowance);
        } else if (row.judge_as.empty()) {
            check_cell(row.allow, count_cell, parse_row_allowance);
        }
        if (place.row >= max_rows) {
            throw Error(tr("A table has at most {} rows.", max_rows));
        }
    }

    const Sheet& sheet_;
    const Part& part_;
    SheetTarget target_;
    const OperatorCheck* check_;
    SheetReading reading_;
    std::vector<Table> tables_;
    std::vector<RowPlace> places_;
    std::size_t table_ = 0;
    std::size_t line_ = 0;
};

}  // namespace

bool SheetReading::is_sound() const {
    return problem.empty() && std::ranges::all_of(lines, &Text::empty, &LineReading::problem);
}

SheetReading read_sheet(const Sheet& sheet, const Part& part, SheetTarget target) {
    return SheetReader(sheet, part, target).read();
}

void require_plain(const Sheet& sheet, const SheetReading& reading) {
    const Text warning = sheet.code_page_warning.empty() ? Text() : "\n" + sheet.code_page_warning;
    for (std::size_t line = 0; line < sheet.lines.size(); ++line) {
        for (const Text& complaint : {reading.lines[line].problem, reading.lines[line].doubt}) {
            if (!complaint.empty()) {
                throw Error(tr("Line {}: {}", sheet.lines[line].number, complaint) + warning);
            }
        }
    }
    if (!reading.problem.empty()) {
        throw Error(reading.problem + warning);
    }
}

}  // namespace specs
