#include <algorithm>

#include "reports/reports.hpp"
#include "reports/wording.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/results/result_dialog.hpp"
#include "station/gui/studies/study_section.hpp"

namespace station::gui {
namespace {

class AgreementSection final : public StudySection {
public:
    AgreementSection(Workbench& shared, const StartTask& start_task)
        : StudySection(shared, start_task, tr("Agreement study"),
                       tr("The same units go by eye first, and then through the station. Take good and bad ones, each "
                          "with a serial.")) {}

private:
    struct Loaded {
        std::vector<std::string> names;
        std::optional<reports::Agreement> study;
        std::vector<std::pair<Text, Text>> figures;
    };

    void clear() override {
        loaded_ = {};
        name_.clear();
    }

    void load() override {
        fetch(
            [request = request()](db::Database& database) {
                Loaded loaded{reports::agreement_studies(database, request.part, *request.simulated)};
                const auto is_it = [&](const std::string& name) {
                    return request.study.empty() || specs::same_name(name, request.study);
                };
                if (std::ranges::any_of(loaded.names, is_it)) {
                    const auto& study =
                        loaded.study.emplace(reports::agreement(database, request, db::Pictures::without));
                    loaded.figures = {{tr("Misses"), rate_text(study.misses())},
                                      {tr("False alarms"), rate_text(study.false_alarms())},
                                      {tr("Reviews"), rate_text(study.reviews())},
                                      {tr("Kappa"), kappa_text(study)}};
                }
                return loaded;
            },
            [this](Loaded loaded) {
                loaded_ = std::move(loaded);
                name_ = name_.empty() && loaded_.study ? loaded_.study->name : name_;
            });
    }

    reports::AgreementRequest request() const { return {part().number, specs::trim(name_), context().simulated}; }

    void draw_controls() override {
        auto chosen = static_cast<std::size_t>(std::ranges::find(loaded_.names, name_) - loaded_.names.begin());
        if (!loaded_.names.empty() && choice(tr_in("agreement", "Study"), chosen, specs::verbatim(loaded_.names))) {
            name_ = loaded_.names[chosen];
            load();
        }
        if (step(tr("New study…"), {.icon = Icon::plus})) {
            context().dialogs.ask(tr("A new agreement study"), tr("The report goes by this name."), tr("Name"),
                                  tr("Continue"), [this](const Text& name) {
                                      name_ = name.english();
                                      load();
                                  });
        }
        if (name_.empty()) {
            return;
        }
        space(14);
        caption(name_);
        const bool waiting = loaded_.study && !loaded_.study->waiting.empty();
        if (step(tr("1.  Inspect by eye"), {.look = waiting ? Look::plain : Look::primary})) {
            start({part().number, db::Purpose::agreement, name_, true});
        }
        if (step(tr("2.  Test on the station"),
                 {.look = waiting ? Look::primary : Look::plain, .enabled = loaded_.study && context().has_fixture})) {
            start({part().number, db::Purpose::agreement, name_, false});
        }
    }

    void draw_results(Box box) override {
        if (!loaded_.study) {
            draw_placeholder(box, tr("No unit has been inspected"), tr("Name a study, and inspect its units by eye."));
            return;
        }
        const reports::Agreement& study = *loaded_.study;
        if (!study.units.empty()) {
            offer_report(box, {"Agreement " + study.name,
                               [request = request()](db::Database& database, const reports::Destination& to) {
                                   reports::write_agreement_report(database, request, to);
                               }});
        }
        {
            const Area summary("summary", box.cut_top(px(study.units.empty() ? 50 : 200)));
            text(describe(study), Face::strong);
            if (!study.units.empty()) {
                hint(tr("In brackets, the 95 % interval."));
                for (const auto& [name, value] : loaded_.figures) {
                    fact(name, value);
                }
            }
        }
        draw_units(box, study);
    }

    /// The eye's verdict stays hidden until the station has given its own.
    void draw_units(const Box& box, const reports::Agreement& study) {
        const auto clicked =
            list("units", box, {{tr("Serial"), 30}, {tr("By eye"), 24}, {tr_in("verdict by", "Station"), 24}, {"", 22}},
                 study.units.size() + study.waiting.size(),
                 [&study](std::size_t row) -> std::vector<Cell> {
                     if (row >= study.units.size()) {
                         return {{study.waiting[row - study.units.size()]},
                                 {tr("Inspected"), colour::muted},
                                 {tr("Waiting"), colour::muted},
                                 {}};
                     }
                     const reports::ComparedUnit& unit = study.units[row];
                     return {{unit.eye.serial},
                             cell_of(unit.by_eye, unit.eye.severity),
                             cell_of(unit.station),
                             {disagreement_text(unit), unit.is_miss() ? colour::bad : colour::doubt}};
                 },
                 {.searchable = true});
        if (clicked && *clicked < study.units.size()) {
            show_result(context(), study.units[*clicked].station.id, [] {});
        }
    }

    Loaded loaded_;
    std::string name_;
};

}  // namespace

std::unique_ptr<Panel> make_agreement_section(Workbench& workbench, const StartTask& start) {
    return std::make_unique<AgreementSection>(workbench, start);
}

}  // namespace station::gui
