#include "specs/sampling/switching.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace specs {
namespace {

constexpr std::size_t tightening_window = 5;  // two rejections within so many lots
constexpr std::size_t acceptances_to_relax = 5;
constexpr std::size_t rejections_to_discontinue = 5;
constexpr std::size_t acceptances_to_reduce = 10;
constexpr int score_to_reduce = 30;

/// A row of Table VIII.
struct LimitRow {
    std::int64_t least_units;
    std::size_t first_column;  ///< at smaller AQLs the units are too few
    std::vector<int> limits;
};

const std::vector<LimitRow>& limit_rows() {
    static const std::vector<LimitRow> rows{
        {20, 15, {0, 0, 2, 4, 8, 14, 22, 40, 68, 115, 181}},
        {30, 14, {0, 0, 1, 3, 7, 13, 22, 36, 63, 105, 178, 277}},
        {50, 13, {0, 0, 2, 3, 7, 14, 25, 40, 63, 110, 181, 301}},
        {80, 12, {0, 0, 2, 4, 7, 14, 24, 42, 68, 105, 181, 297}},
        {130, 11, {0, 0, 2, 4, 7, 13, 25, 42, 72, 115, 177, 301, 490}},
        {200, 10, {0, 0, 2, 4, 8, 14, 22, 40, 68, 115, 181, 277, 471}},
        {320, 9, {0, 0, 1, 4, 8, 14, 24, 39, 68, 113, 189}},
        {500, 8, {0, 0, 2, 3, 7, 14, 25, 40, 63, 110, 181}},
        {800, 7, {0, 0, 2, 4, 7, 14, 24, 42, 68, 105, 181}},
        {1250, 6, {0, 0, 2, 4, 7, 13, 24, 40, 69, 110, 169}},
        {2000, 5, {0, 0, 2, 4, 8, 14, 22, 40, 68, 115, 181}},
        {3150, 4, {0, 0, 1, 4, 8, 14, 24, 38, 67, 111, 186}},
        {5000, 3, {0, 0, 2, 3, 7, 14, 25, 40, 63, 110}},
        {8000, 2, {0, 0, 2, 4, 7, 14, 24, 42, 68, 105, 181}},
        {12500, 1, {0, 0, 2, 4, 7, 13, 24, 40, 69, 110, 169}},
        {20000, 0, {0, 0, 2, 4, 8, 14, 22, 40, 68, 115, 181}},
        {31500, 0, {0, 1, 4, 8, 14, 24, 38, 67, 111, 186}},
    };
    return rows;
}

bool rejected(const SwitchingEvent& lot) {
    return lot.lost || lot.defectives >= lot.re;
}

/// What a lot adds to the switching score; zero resets it.
int points_for(const SwitchingEvent& lot) {
    // The acceptance numbers of normal inspection. One AQL step tighter has the one before, for the same sample.
    constexpr std::array numbers{1, 2, 3, 5, 7, 10, 14, 21};
    if (rejected(lot)) {
        return 0;
    }
    if (lot.ac < 2) {
        return 2;
    }
    return lot.defectives <= *(std::ranges::lower_bound(numbers, lot.ac) - 1) ? 3 : 0;
}

Text more_accepted_lots(std::size_t count) {
    return tr_n("{} more accepted lot in a row", "{} more accepted lots in a row", count);
}

/// Walks through a history. A spell is the lots since the last change.
class Switch {
public:
    Switch(double aql, Standard standard) : aql_(aql), standard_(standard) {
        state_.reason = tr("Normal: nothing has called for a change yet.");
    }

    void apply(const SwitchingEvent& event) {
        using Kind = SwitchingEvent::Kind;
        const Text by = event.label.empty() ? tr("an engineer") : Text(event.label);
        if (state_.discontinued) {
            if (event.kind == Kind::corrective_action) {
                change(Strictness::tightened, tr("resumed after a corrective action recorded by {}", by));
            }
        } else if (event.kind == Kind::lot) {
            // A lot that was opened before the last change earns nothing here, but its rejection is still one.
            if (had_due_plan(event) || rejected(event)) {
                spell_.push_back(&event);
                after_lot(event);
            }
        } else if (event.kind == Kind::approve_reduced && state_.strictness == Strictness::normal) {
            if (const Record record = record_for_reduction(); record.qualifies) {
                change(Strictness::reduced, tr("{}, and {} approved", record.text, by));
            }
        } else if (event.kind == Kind::restore_normal && state_.strictness == Strictness::reduced) {
            change(Strictness::normal, tr("{} ended reduced inspection", by));
        }
    }

    SwitchingState state() const {
        SwitchingState state = state_;
        if (follows_iso(standard_) && state.strictness == Strictness::normal) {
            state.score = score();
        }
        if (state.discontinued) {
            state.outlook = tr("A recorded corrective action resumes inspection, on tightened.");
        } else if (state.strictness == Strictness::tightened) {
            state.outlook = tr(
                "Normal inspection returns after {}; it is discontinued after {}.",
                more_accepted_lots(acceptances_to_relax - accepted_in_a_row()),
                tr_n("{} more rejected lot", "{} more rejected lots", rejections_to_discontinue - rejections().size()));
        } else if (state.strictness == Strictness::reduced) {
            state.outlook = tr("A lot with more defectives than Ac restores normal inspection.");
        } else if (const std::size_t run = accepted_in_a_row(); run < spell_.size() && run + 1 < tightening_window) {
            state.outlook =
                tr_n("Inspection is tightened by a rejection within {} more lot.",
                     "Inspection is tightened by a rejection within {} more lots.", tightening_window - 1 - run);
        } else {
            const Record record = record_for_reduction();
            state.may_reduce = record.qualifies;
            state.outlook = record.qualifies ? tr("An engineer may approve reduced inspection: {}.", record.text)
                                             : tr("Reduced inspection needs {}.", record.text);
        }
        return state;
    }

private:
    struct Record {
        bool qualifies;
        Text text;  ///< why it does, or what is missing
    };

    void change(Strictness to, const Text& why) {
        state_ = {.strictness = to, .reason = tr_in("switching", "{}: {}.", capitalised(label_of(to)), why)};
        spell_.clear();
    }

    bool had_due_plan(const SwitchingEvent& lot) const {
        return lot.strictness.value_or(state_.strictness) == state_.strictness;
    }

    int score() const {
        int score = 0;
        for (const SwitchingEvent* lot : spell_) {
            const int points = points_for(*lot);
            score = points == 0 ? 0 : score + points;
        }
        return score;
    }

    std::size_t accepted_in_a_row(std::size_t skipping_last = 0) const {
        const auto from = spell_.rbegin() + static_cast<std::ptrdiff_t>(skipping_last);
        return std::find_if(from, spell_.rend(), [](const auto* lot) { return rejected(*lot); }) - from;
    }

    std::vector<std::string> rejections() const {
        std::vector<std::string> labels;
        for (const SwitchingEvent* lot : spell_) {
            if (rejected(*lot) && had_due_plan(*lot)) {
                labels.push_back(lot->label);
            }
        }
        return labels;
    }

    void after_lot(const SwitchingEvent& lot) {
        if (state_.strictness == Strictness::reduced) {
            if (rejected(lot)) {
                change(Strictness::normal, had_due_plan(lot)
                                               ? tr("lot {} was rejected on reduced inspection", lot.label)
                                               : tr("lot {} was rejected", lot.label));
            } else if (lot.defectives > lot.ac) {
                change(Strictness::normal, tr("lot {} was accepted with {} defective, above its Ac of {}", lot.label,
                                              lot.defectives, lot.ac));
            }
        } else if (state_.strictness == Strictness::tightened) {
            if (accepted_in_a_row() == acceptances_to_relax) {
                change(Strictness::normal, tr("{} lots in a row were accepted on tightened, the last being {}",
                                              acceptances_to_relax, lot.label));
            } else if (rejections().size() == rejections_to_discontinue) {
                state_.discontinued = true;
                state_.reason = tr("Discontinued: {} lots were rejected on tightened inspection ({}).",
                                   rejections_to_discontinue, list_and(verbatim(rejections())));
            }
        } else if (rejected(lot)) {
            const std::size_t span = accepted_in_a_row(1) + 2;
            if (span <= spell_.size() && span <= tightening_window) {
                change(Strictness::tightened, tr("2 of {} consecutive lots were rejected ({} and {})", span,
                                                 spell_[spell_.size() - span]->label, lot.label));
            }
        }
    }

    Record record_for_reduction() const {
        if (follows_iso(standard_)) {
            const int reached = score();
            return reached >= score_to_reduce
                       ? Record{true, tr("the switching score reached {}", reached)}
                       : Record{false, tr("a switching score of {}; it is {}", score_to_reduce, reached)};
        }
        const std::size_t run = accepted_in_a_row();
        if (run < acceptances_to_reduce) {
            return {false, more_accepted_lots(acceptances_to_reduce - run)};
        }
        Record by_limit = record_by_limit_number(run);
        if (by_limit.qualifies || standard_ != Standard::z1_4) {
            return by_limit;
        }
        return {true, tr("the last {} lots were accepted (Z1.4's optional limit number would need {})",
                         acceptances_to_reduce, by_limit.text)};
    }

    Record record_by_limit_number(std::size_t run) const {
        std::int64_t units = 0;
        std::int64_t defectives = 0;
        for (std::size_t count = 1; count <= run; ++count) {
            units += spell_[spell_.size() - count]->inspected;
            defectives += spell_[spell_.size() - count]->defectives;
            const auto limit = count < acceptances_to_reduce ? std::nullopt : limit_number(units, aql_);
            if (limit) {
                const Text text =
                    tr("the last {} lots were accepted with {} defective in {} units, where the limit is {}", count,
                       defectives, units, *limit);
                return defectives <= *limit ? Record{true, text} : Record{false, tr("fewer defectives: {}", text)};
            }
        }
        return {false, tr("more accepted lots: {} sampled units are too few at this AQL", units)};
    }

    double aql_;
    Standard standard_;
    SwitchingState state_;
    std::vector<const SwitchingEvent*> spell_;
};

}  // namespace

SwitchingState switching_state(double aql, const std::vector<SwitchingEvent>& history, Standard standard) {
    if (!has_levels(standard)) {
        return {.reason = tr("c=0 plans have no switching.")};
    }
    Switch walk(aql, standard);
    for (const SwitchingEvent& event : history) {
        walk.apply(event);
    }
    return walk.state();
}

std::optional<int> limit_number(std::int64_t sampled_units, double aql) {
    const std::size_t column = aql_column(aql);
    const std::vector<LimitRow>& rows = limit_rows();
    const auto row =
        std::find_if(rows.rbegin(), rows.rend(), [&](const LimitRow& at) { return at.least_units <= sampled_units; });
    if (row == rows.rend() || column < row->first_column) {
        return std::nullopt;
    }
    if (column - row->first_column < row->limits.size()) {
        return row->limits[column - row->first_column];
    }
    // Past its printed cells the table goes on by its own rule: what a process at the AQL beats once in ten times.
    constexpr double one_in_ten_deviations = 1.2816;
    const double expected = static_cast<double>(row->least_units) * aql / 100;
    return static_cast<int>(expected - one_in_ten_deviations * std::sqrt(expected));
}

}  // namespace specs
