// The sections of the Studies page, each in the source file of its name.
#pragma once

#include <string>

#include "station/gui/results/report_buttons.hpp"
#include "station/gui/setup/section_page.hpp"
#include "station/gui/studies/studies_panel.hpp"

namespace station::gui {

/// What a study has shown so far, beside a card that says how to go on.
class StudySection : public Panel {
public:
    StudySection(Workbench& shared, StartTask start_task, Text title, Text purpose);

    void enter() final;
    void draw(Box box) final;

protected:
    // These are called only while a part is chosen.
    virtual void clear() = 0;
    virtual void load() = 0;
    virtual void draw_results(Box box) = 0;
    virtual void draw_controls() = 0;  ///< in the flow of the card

    const specs::Part& part() const { return *workbench.part(); }
    Context& context() const { return workbench.context; }

    /// Runs `read` on a worker and gives its value to `take`, unless another part has been chosen meanwhile.
    template <typename Read, typename Take>
    void fetch(Read read, Take take) {
        context().records.run(std::move(read), [this, number = part().number, take](auto value) {
            if (workbench.part() != nullptr && part().number == number) {
                take(std::move(value));
            }
        });
    }

    /// A button across the card.
    static bool step(const Text& name, ButtonStyle style = {});

    /// Cuts the row of report buttons from the bottom.
    void offer_report(Box& box, const Report& report) const;

    Workbench& workbench;
    StartTask start;

private:
    Text title_;
    Text purpose_;
    std::string loaded_part_;
};

std::unique_ptr<Panel> make_agreement_section(Workbench& workbench, const StartTask& start);
std::unique_ptr<Panel> make_known_samples_section(Workbench& workbench, const StartTask& start);
std::unique_ptr<Panel> make_gauge_section(Workbench& workbench, const StartTask& start);
std::unique_ptr<Panel> make_first_article_section(Workbench& workbench, const StartTask& start);
std::unique_ptr<Panel> make_reliability_section(Workbench& workbench, const StartTask& start);

}  // namespace station::gui
