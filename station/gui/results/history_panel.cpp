#include "station/gui/results/history_panel.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "db/lots/suppliers.hpp"
#include "db/names.hpp"
#include "reports/reports.hpp"
#include "reports/statistics.hpp"
#include "reports/wording.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/results/fitted_list.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/results/quality_charts.hpp"
#include "station/gui/results/report_buttons.hpp"
#include "station/gui/results/result_dialog.hpp"
#include "station/parts/catalogue.hpp"
#include "station/scanning/label.hpp"

namespace station::gui {
namespace {

constexpr int most_results = 5'000;
constexpr std::array verdicts{specs::Verdict::pass, specs::Verdict::fail, specs::Verdict::review,
                              specs::Verdict::error};

struct Found {
    std::vector<db::ResultSummary> results;
    std::vector<db::Unit> units;     ///< of each result
    std::vector<db::Unit> distinct;  ///< each tested unit once
    bool is_cut = false;
    QualityCharts charts;
};

/// Pass, fail and review are asked of the unit, and an error of the test.
Found find_in_history(db::Database& database, db::ResultFilter filter) {
    const std::optional<specs::Verdict> of_unit =
        filter.verdict == specs::Verdict::error ? std::nullopt : std::exchange(filter.verdict, std::nullopt);
    filter.only_with_doubts = of_unit && of_unit != specs::Verdict::pass;
    const db::Transaction one_state(database, db::Transaction::Mode::read);
    std::vector<db::ResultSummary> results = db::find_results(database, filter, most_results);
    std::vector<db::Unit> units = db::units_of(database, results);
    Found found{.is_cut = std::ssize(results) == most_results};
    for (std::size_t i = 0; i < results.size(); ++i) {
        if (!of_unit || units[i].outcome.verdict().value_or(specs::Verdict::pass) == of_unit) {
            found.results.push_back(std::move(results[i]));
            found.units.push_back(std::move(units[i]));
        }
    }
    found.distinct = reports::each_unit_once(found.units);
    found.charts = charts_of_units(database, filter, found.distinct);
    return found;
}

/// A list whose first option stands for all the others.
struct Narrowing {
    std::vector<Text> options;
    std::size_t chosen = 0;

    std::string value() const { return chosen == 0 ? "" : options[chosen].english(); }

    void offer(const std::vector<std::string>& names) {
        const Text before = options[chosen];
        options.resize(1);
        options.insert(options.end(), names.begin(), names.end());
        chosen = static_cast<std::size_t>(std::ranges::find(options, before) - options.begin()) % options.size();
    }
};

class HistoryPanel final : public Panel {
public:
    explicit HistoryPanel(Context& context) : context_(context) {}

    void enter() override {
        focus_serial_ = true;
        context_.records.run(
            [simulated = context_.simulated](db::Database& database) {
                std::vector<std::string> parts;
                for (const CatalogueEntry& entry : catalogue(database)) {
                    parts.push_back(entry.spec.part.number);
                }
                return std::pair(parts, db::suppliers(database, simulated));
            },
            [this](const auto& names) {
                part_.offer(names.first);
                supplier_.offer(names.second);
            });
        search();
    }

    void draw(Box box) override {
        draw_filters(box.cut_top(px(66 + 2 * padding)));
        const Area card("results", box, colour::card);
        Box body = remaining_box();
        Box row = body.cut_top(px(control_height));
        place_at(row.cut_left(px(240)));
        segments(tab_, {tr("Results"), tr("Charts")}, px(240));
        Box reports = row.cut_right(report_buttons_width());
        report_buttons(context_, reports, history_report());
        if (problem_.empty()) {
            draw_text(row, summary(), {.colour = colour::muted});
        } else {
            place_at(body);
            notice(problem_, colour::bad);
            body.min.y = remaining_box().min.y;
        }
        if (tab_ == 0) {
            draw_results(body);
        } else {
            found_.charts.draw(body);
        }
    }

private:
    void draw_filters(const Box& box) {
        const Area card("filters", box, colour::card);
        const float unit = share_of_row(6);
        // Taking the keyboard anew selects the text, so that the next scan replaces it.
        const bool scanned = !context_.dialogs.any_open() && (scan_ended() || pressed(Key::enter));
        bool changed =
            text_field(tr("Serial"), serial_,
                       {.width = unit * 1.1F, .hint = tr("Scan or type"), .focus_now = focus_serial_, .code = true})
                .changed;
        focus_serial_ = scanned;
        ImGui::SameLine();
        changed |= choice(tr("Part"), part_.chosen, part_.options, unit * 1.25F);
        ImGui::SameLine();
        changed |= choice(tr("Supplier"), supplier_.chosen, supplier_.options, unit * 1.35F);
        ImGui::SameLine();
        changed |= choice(tr("Verdict"), verdict_, {tr("Any"), tr("Pass"), tr("Fail"), tr("Review"), tr("Error")},
                          unit * 0.7F);
        ImGui::SameLine();
        changed |=
            text_field(tr_in("date", "From"), from_, {.width = unit * 0.8F, .hint = tr("YYYY-MM-DD"), .code = true})
                .changed;
        ImGui::SameLine();
        changed |= text_field(tr_in("date", "To"), to_, {.hint = tr("YYYY-MM-DD"), .code = true}).changed;
        if (changed) {
            search();
        }
    }

    void draw_results(const Box& box) {
        const auto clicked = fitted_list(
            "results", box,
            {{tr("Time"), 130},
             {tr("Serial"), 110},
             {tr("Part"), 130},
             {tr("Lot"), 90},
             {tr("The unit"), 130},
             {tr("This test"), 100},
             {tr("Reason"), 200}},
            found_.results.size(),
            [this](std::size_t row) -> std::vector<Cell> {
                const db::ResultSummary& result = found_.results[row];
                const db::Outcome& outcome = found_.units[row].outcome;
                return {{db::local_minute_text(result.time), colour::muted},
                        {result.serial},
                        {result.part},
                        {result.lot_name},
                        cell_of(outcome),
                        {cell_of(result).text, colour::muted},
                        {first_of(result.reasons.empty() ? outcome.reasons : result.reasons), colour::muted}};
            },
            {.empty = searching_ ? tr("Searching…") : tr("No results"),
             .empty_advice = tr("Every test is listed here as soon as it is made. A serial must match in full.")});
        if (clicked) {
            show_result(context_, found_.results[*clicked].id, [this] { search(); });
        }
    }

    Text summary() const {
        const auto count = [&](db::UnitState state) {
            return std::ranges::count(found_.distinct, state, [](const db::Unit& unit) { return unit.outcome.state; });
        };
        const Text tests = tr_n("{} test", "{} tests", reports::Grouped(found_.results.size()));
        return tr("{} of {}: {} passed, {} failed, {} waiting", found_.is_cut ? tr("The newest {}", tests) : tests,
                  reports::units_text(std::ssize(found_.distinct)), reports::grouped(count(db::UnitState::passed)),
                  reports::grouped(count(db::UnitState::failed)),
                  reports::grouped(count(db::UnitState::in_review) + count(db::UnitState::checks_open)));
    }

    Report history_report() const {
        const reports::HistoryRequest request{filter_.supplier, filter_.part, filter_.from, filter_.before,
                                              context_.simulated};
        return {specs::trim(shown(tr_in("file name", "History {} {}", request.supplier, request.part))),
                [request](db::Database& database, const reports::Destination& to) {
                    reports::write_history_report(database, request, to);
                }};
    }

    /// Throws specs::Error for a field that cannot be read.
    db::ResultFilter typed_filter() const {
        db::ResultFilter filter{.part = part_.value(),
                                .serial = db::clean_code(read_label(serial_).serial, tr("The serial")),
                                .supplier = supplier_.value(),
                                .simulated = context_.simulated};
        if (!specs::trim(from_).empty()) {
            filter.from = db::parse_period(from_).start;
        }
        if (!specs::trim(to_).empty()) {
            filter.before = db::parse_period(to_).end;
        }
        if (verdict_ > 0) {
            filter.verdict = verdicts.at(verdict_ - 1);
        }
        return filter;
    }

    /// One search runs at a time; what is typed meanwhile makes one more.
    void search() {
        try {
            filter_ = typed_filter();
            problem_.clear();
        } catch (const specs::Error& error) {
            problem_ = error.text();
            return;
        }
        stale_ = searching_;
        if (std::exchange(searching_, true)) {
            return;
        }
        context_.slow.run([filter = filter_](db::Database& database) { return find_in_history(database, filter); },
                          [this](Found found) {
                              found_ = std::move(found);
                              searching_ = false;
                              if (stale_) {
                                  search();
                              }
                          },
                          [this](const Text& message) {
                              searching_ = false;
                              found_ = {};
                              problem_ = message;
                          });
    }

    Context& context_;
    std::string serial_;
    Narrowing part_{{tr("All parts")}};
    Narrowing supplier_{{tr("All suppliers")}};
    std::size_t verdict_ = 0;
    std::string from_;
    std::string to_;
    bool focus_serial_ = false;

    db::ResultFilter filter_;
    Text problem_;
    bool searching_ = false;
    bool stale_ = false;
    Found found_;
    std::size_t tab_ = 0;
};

}  // namespace

std::unique_ptr<Panel> make_history_panel(Context& context) {
    return std::make_unique<HistoryPanel>(context);
}

}  // namespace station::gui
