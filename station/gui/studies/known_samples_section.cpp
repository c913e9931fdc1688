#include <algorithm>

#include "db/records/results.hpp"
#include "reports/wording.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/studies/study_section.hpp"
#include "station/studies/known_samples.hpp"

namespace station::gui {
namespace {

/// What the part's latest plain tests outside a lot would be registered as.
std::vector<KnownSample> candidates_of(db::Database& database, const std::string& part, bool simulated) {
    constexpr int tests_looked_at = 50;
    std::vector<KnownSample> candidates;
    for (const db::ResultSummary& test :
         db::find_results(database, {.part = part, .simulated = simulated}, tests_looked_at)) {
        const bool is_plain = test.verdict == specs::Verdict::pass || test.verdict == specs::Verdict::fail;
        if (is_plain && test.lot.empty() && test.source != db::ResultSource::eye &&
            std::ranges::count(candidates, test.serial, &KnownSample::serial) == 0) {
            candidates.push_back(known_sample_from(db::load_result(database, test.id, db::Pictures::without)));
        }
    }
    return candidates;
}

class RegisterDialog final : public Dialog {
public:
    RegisterDialog(std::vector<KnownSample> candidates, std::function<void(const KnownSample&)> then)
        : Dialog(tr("Register a known sample"), 720), candidates_(std::move(candidates)), then_(std::move(then)) {}

    void draw() override {
        std::vector<std::string> serials(candidates_.size());
        std::ranges::transform(candidates_, serials.begin(), &KnownSample::serial);
        choice(tr("Tested module"), chosen_, specs::verbatim(serials));
        KnownSample sample = candidates_[chosen_];
        notice(describe(sample), sample.verdict == specs::Verdict::pass ? colour::good : colour::bad);
        hint(tr("Confirm this with a loupe first. From now on the station must find the same."));
        text_field(tr("Description"), description_, {.hint = tr("What it is, or where it is kept"), .focus = true});
        if (buttons(tr("Register"))) {
            sample.description = specs::trim(description_);
            close();
            then_(sample);
        }
    }

private:
    std::vector<KnownSample> candidates_;
    std::function<void(const KnownSample&)> then_;
    std::size_t chosen_ = 0;
    std::string description_;
};

class KnownSamplesSection final : public StudySection {
public:
    KnownSamplesSection(Workbench& shared, const StartTask& start_task)
        : StudySection(shared, start_task, tr("Known samples"),
                       tr("Good and bad reference modules show that the station still judges rightly. Scan one on the "
                          "Test page at any time: it joins no lot.")) {}

private:
    void clear() override { status_ = {}; }

    void load() override {
        selected_.reset();
        fetch(
            [&rig = workbench.rig, number = part().number](db::Database& database) {
                return known_sample_status(database, rig.settings, number, db::ResultSource::fixture, rig.simulated());
            },
            [this](KnownSampleStatus status) { status_ = std::move(status); });
    }

    void draw_controls() override {
        if (step(tr("1.  Test a module"), {.enabled = context().has_fixture})) {
            start({part().number});
        }
        if (step(tr("2.  Register it…"), {.look = Look::primary, .icon = Icon::lock})) {
            fetch([number = part().number, simulated = context().simulated](
                      db::Database& database) { return candidates_of(database, number, simulated); },
                  [this](std::vector<KnownSample> candidates) { ask_to_register(std::move(candidates)); });
        }
        if (step(tr("Retire the chosen one…"), {.icon = Icon::lock, .enabled = selected_.has_value()})) {
            change(tr("Retiring a known sample"), retire_known_sample, status_.entries.at(*selected_).sample.serial);
        }
        space(14);
        hint(status_.required ? tr("This station asks for them in each shift, before any lot.")
                              : tr("This station does not ask for them. To have it do so in each shift, give the "
                                   "shifts under Set-up, Settings."));
    }

    void ask_to_register(std::vector<KnownSample> candidates) {
        if (candidates.empty()) {
            context().dialogs.tell(tr("Test the module first"),
                                   tr("No module of this part has lately passed or failed outside a lot."));
            return;
        }
        context().dialogs.open(
            std::make_shared<RegisterDialog>(std::move(candidates), [this](const KnownSample& sample) {
                change(tr("Registering a known sample"), register_known_sample, sample);
            }));
    }

    template <typename Act, typename Subject>
    void change(const Text& what, Act act, const Subject& subject) {
        as_engineer(context(), what, [this, act, subject](const Engineer& by) {
            context().records.run([act, subject, by, number = part().number, simulated = context().simulated](
                                      db::Database& database) { act(database, by, number, simulated, subject); },
                                  [this] { load(); });
        });
    }

    void draw_results(Box box) override {
        if (selected_ || !status_.obstacle().empty()) {
            const Area words("words", box.cut_bottom(px(selected_ ? 170 : 80)));
            if (selected_) {
                const auto& [sample, check, due] = status_.entries.at(*selected_);
                text(sample.description.empty() ? verbatim(sample.serial)
                                                : tr("{}: {}", sample.serial, sample.description),
                     Face::strong);
                text(describe(sample));
                hint(tr("Registered by {} on {}", sample.author, db::local_date_text(sample.time)));
                text(check ? reports::lines_of(check->mistakes) : Text(), Face::body, colour::bad);
            } else {
                notice(status_.obstacle(), colour::doubt);
            }
        }
        const auto clicked = list("samples", box, {{tr("Serial"), 20}, {tr("Expected"), 43}, {tr("Last check"), 37}},
                                  status_.entries.size(),
                                  [this](std::size_t row) -> std::vector<Cell> {
                                      const auto& [sample, check, due] = status_.entries[row];
                                      const Text last = specs::capitalised(describe(check));
                                      return {{sample.serial},
                                              {describe(sample)},
                                              !check                    ? Cell{last, colour::muted, Icon::ring}
                                              : check->mistakes.empty() ? Cell{last, colour::good, Icon::pass}
                                                                        : Cell{last, colour::bad, Icon::error}};
                                  },
                                  {.selected = selected_,
                                   .empty = tr("This part has no known samples"),
                                   .empty_advice = tr("Register at least one good module and one bad."),
                                   .searchable = true});
        if (clicked) {
            selected_ = clicked == selected_ ? std::nullopt : clicked;
        }
    }

    KnownSampleStatus status_;
    std::optional<std::size_t> selected_;
};

}  // namespace

std::unique_ptr<Panel> make_known_samples_section(Workbench& workbench, const StartTask& start) {
    return std::make_unique<KnownSamplesSection>(workbench, start);
}

}  // namespace station::gui
