#include <algorithm>

#include "reports/dossier.hpp"
#include "reports/reports.hpp"
#include "reports/wording.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/results/result_dialog.hpp"
#include "station/gui/studies/study_section.hpp"

namespace station::gui {
namespace {

class ReliabilitySection final : public StudySection {
public:
    ReliabilitySection(Workbench& shared, const StartTask& start_task)
        : StudySection(shared, start_task, tr("Reliability"),
                       tr("Each serial is tested before a stress and after it, and compared with itself. The stress is "
                          "applied outside the station.")) {}

private:
    reports::ReliabilityRequest request() const { return {.part = part().number, .simulated = context().simulated}; }

    void clear() override {
        report_.reset();
        stress_ = 0;
    }

    void load() override {
        fetch(
            [wanted = request()](db::Database& database) {
                const db::ResultFilter after{
                    .part = wanted.part, .purpose = db::Purpose::reliability_after, .simulated = wanted.simulated};
                return reports::judged_results(database, after).empty()
                           ? std::nullopt
                           : std::optional(reports::reliability(database, wanted));
            },
            [this](std::optional<reports::Reliability> report) { report_ = std::move(report); });
    }

    void draw_controls() override {
        std::vector<Text> stresses;
        for (const specs::ReliabilityTest& test : part().reliability_tests) {
            stresses.push_back(part().worded(test.name));
        }
        if (!stresses.empty()) {
            choice(tr("Stress"), stress_, stresses);
        }
        Task task{.part = part().number, .by_eye = must_go_by_eye(context().has_fixture, part())};
        if (stress_ < stresses.size()) {
            const specs::ReliabilityTest& test = part().reliability_tests[stress_];
            task.condition = test.name;
            hint(part().worded(test.condition));
        }
        for (const auto& [name, purpose] :
             {std::pair{tr("1.  Test before the stress"), db::Purpose::reliability_before},
              {tr("2.  Test after the stress"), db::Purpose::reliability_after}}) {
            task.purpose = purpose;
            if (step(name)) {
                start(task);
            }
        }
    }

    void draw_results(Box box) override {
        if (!report_) {
            draw_placeholder(box, tr("No unit has come back from a stress"));
            return;
        }
        offer_report(box, {"Reliability " + part().number,
                           [wanted = request()](db::Database& database, const reports::Destination& to) {
                               reports::write_reliability_report(database, wanted, to);
                           }});
        {
            const Area summary("summary", box.cut_top(px(76), 0));
            notice(describe(*report_), cell_of(report_->verdict, {}).colour);
        }
        const auto clicked =
            list("units", box, {{tr("Serial"), 18}, {tr("Stress"), 28}, {tr("Result"), 16}, {tr("Remarks"), 38}},
                 report_->units.size(),
                 [this](std::size_t row) -> std::vector<Cell> {
                     const reports::UnitComparison& unit = report_->units[row];
                     return {{unit.serial},
                             {part().worded(unit.test)},
                             cell_of(unit.verdict, {}),
                             {specs::sentences(unit.reasons), colour::muted}};
                 },
                 {.searchable = true});
        if (clicked) {
            const reports::UnitComparison& unit = report_->units[*clicked];
            show_result(context(), (unit.after ? unit.after : unit.before).value().id, [this] { load(); });
        }
    }

    std::optional<reports::Reliability> report_;
    std::size_t stress_ = 0;
};

}  // namespace

std::unique_ptr<Panel> make_reliability_section(Workbench& workbench, const StartTask& start) {
    return std::make_unique<ReliabilitySection>(workbench, start);
}

}  // namespace station::gui
