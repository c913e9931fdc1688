#include "station/gui/testing/test_dialogs.hpp"

#include <algorithm>
#include <array>
#include <future>
#include <utility>

#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/dirt/wipe.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/sound.hpp"
#include "station/gui/widgets/number_field.hpp"
#include "station/parts/catalogue.hpp"
#include "station/testing/tester.hpp"

namespace station::gui {
namespace {

/// Nothing here answers to Enter or takes typing unasked: a scanner that fires twice must not start a retest.
class RetestDialog final : public Dialog {
public:
    explicit RetestDialog(RetestQuestion question)
        : Dialog(question.scanned_again ? tr("{} has been tested before", question.unit.serial)
                                        : tr("Retest {}", question.unit.serial),
                 620),
          question_(std::move(question)) {}

    void draw() override {
        const db::Unit& unit = question_.unit;
        const db::ResultSummary& earlier = unit.standing();
        status_line(cell_of(unit.outcome), Face::heading);
        const std::string when = db::local_minute_text(earlier.time);
        hint(earlier.lot_name.empty() ? tr("{} by {}, outside any lot", when, earlier.operator_name)
                                      : tr("{} by {}, in lot {}", when, earlier.operator_name, earlier.lot_name));
        if (!unit.outcome.reasons.empty()) {
            text(first_of(unit.outcome.reasons));
        }
        space(14);
        if (question_.finish &&
            button(tr("Finish it without a new test"), {.look = Look::primary, .key = Key::f7, .width = fill_width})) {
            close();
            question_.finish();
        }
        if (question_.scanned_again) {
            notice(
                tr("A unit counts once in a lot, however often it is tested. If this is another module, its label is a "
                   "duplicate: cancel, and tell an engineer."),
                colour::doubt);
        }
        const Text reason = unit.outcome.state == db::UnitState::passed ? tr("Tested again")
                            : asks_for_cleaning(unit.outcome.reasons)   ? Text(glass_wiped)
                                                                        : draw_reason();
        if (reason.is(glass_wiped)) {
            notice(
                tr("Wipe the glass with a lint-free cloth and put the same module back. What stays counts against it."),
                colour::accent);
        }
        if (buttons(tr("Test again"), !reason.empty(), Look::primary, Key::f8)) {
            close();
            question_.retest(reason);
        }
    }

private:
    Text draw_reason() {
        std::vector<Text> reasons{tr("Seated again"), tr("Other")};
        if (question_.may_be_dirty) {
            reasons.insert(reasons.begin(), glass_wiped);
        }
        space(14);
        caption(tr("Reason for the retest"));
        const bool switched = segments(reason_, reasons, fill_width);
        reason_ = pressed(Key::left) ? 0 : pressed(Key::right) ? reasons.size() - 2 : reason_;
        if (reason_ + 1 < reasons.size()) {
            return reasons[reason_];
        }
        text_field(unlabelled("Reason"), other_reason_, {.hint = tr("Say why"), .focus_now = switched});
        return specs::trim(other_reason_);
    }

    RetestQuestion question_;
    std::size_t reason_ = 0;
    std::string other_reason_;
};

class PartDialog final : public Dialog {
public:
    using Then = std::function<void(const Task&)>;

    PartDialog(std::vector<CatalogueEntry> parts, bool has_fixture, Then then)
        : Dialog(tr("Test without a lot")),
          parts_(std::move(parts)),
          then_(std::move(then)),
          part_(parts_.size()),
          has_fixture_(has_fixture),
          by_eye_(!has_fixture) {}

    void draw() override {
        constexpr std::array purposes{db::Purpose::test, db::Purpose::first_article, db::Purpose::reliability_before,
                                      db::Purpose::reliability_after};
        text(tr("Results are recorded, but count towards no sample."), Face::body, colour::muted);
        space(12);
        std::vector<Text> numbers;
        for (const CatalogueEntry& entry : parts_) {
            numbers.emplace_back(entry.spec.part.number);
        }
        if (choice(tr("Part"), part_, numbers)) {
            condition_ = 0;
            by_eye_ = must_go_by_eye(has_fixture_, parts_[part_].spec.part);
        }
        choice(tr("Purpose"), purpose_,
               {tr("Ordinary test"), tr("First article"), tr("Before a reliability stress"),
                tr("After a reliability stress")});
        std::vector<Text> stresses;
        if (part_ < parts_.size() && purposes.at(purpose_) == db::Purpose::reliability_after) {
            for (const specs::ReliabilityTest& test : parts_[part_].spec.part.reliability_tests) {
                stresses.push_back(parts_[part_].spec.part.worded(test.name));
            }
        }
        if (!stresses.empty()) {
            choice(tr("Stress"), condition_, stresses);
        }
        check_box(tr("Inspect by eye"), by_eye_);
        if (buttons(tr("Start"), part_ < parts_.size())) {
            close();
            then_({numbers[part_].english(), purposes.at(purpose_),
                   stresses.empty() ? "" : stresses[condition_].english(), by_eye_});
        }
    }

private:
    std::vector<CatalogueEntry> parts_;
    Then then_;
    std::size_t part_;
    bool has_fixture_;
    bool by_eye_;
    std::size_t purpose_ = 0;
    std::size_t condition_ = 0;
};

class ReadingsDialog final : public Dialog {
public:
    ReadingsDialog(const specs::Part& part, const std::vector<specs::Quantity>& quantities,
                   const std::vector<specs::Measurement>& so_far = {})
        : Dialog(tr("Read the meters"), 720) {
        for (const specs::Quantity quantity : quantities) {
            const specs::Limit* limit = part.limit_for(quantity);
            const auto earlier = std::ranges::find(so_far, quantity, &specs::Measurement::quantity);
            fields_.push_back({quantity, limit == nullptr ? Text() : Text(specs::describe(*limit)),
                               earlier == so_far.end() ? "" : specs::format_number(earlier->value, 6)});
        }
    }

    std::function<void(std::vector<specs::Measurement>)> then;
    std::function<void()> stop_test;  ///< empty when no test is running

    void draw() override {
        text(specs::sentences({stop_test ? tr("The module is powered, and Cancel stops the test.") : Text(),
                               tr("A reading that is left empty is listed as not checked, and holds the unit if the "
                                  "spec requires it.")}));
        space(12);
        std::vector<specs::Measurement> readings;
        bool readable = true;
        const float width = share_of_row(2);
        for (Field& field : fields_) {
            if ((&field - fields_.data()) % 2 == 1) {
                ImGui::SameLine();
            }
            const Number number = number_field(
                specs::capitalised(specs::label_of(field.quantity)), field.typed, specs::unit_of(field.quantity),
                {.width = width, .hint = field.limit, .focus = &field == fields_.data()});
            readable &= !number.wrong;
            if (number.value) {
                readings.push_back({field.quantity, *number.value});
            }
        }
        if (buttons(tr("Continue"), readable)) {
            close();
            then(readings);
        } else if (closed() && stop_test) {
            stop_test();
        }
    }

private:
    struct Field {
        specs::Quantity quantity;
        Text limit;
        std::string typed;
    };

    std::vector<Field> fields_;
};

}  // namespace

void ask_about_retest(Context& context, RetestQuestion question) {
    context.dialogs.open(std::make_shared<RetestDialog>(std::move(question)));
}

void ask_for_task(Context& context, PartDialog::Then then) {
    context.records.run(catalogue, [&context, then = std::move(then)](std::vector<CatalogueEntry> parts) {
        context.dialogs.open(std::make_shared<PartDialog>(std::move(parts), context.has_fixture, then));
    });
}

void ask_for_readings(Context& context, const specs::Part& part, const std::vector<specs::Measurement>& so_far,
                      std::function<void(std::vector<specs::Measurement>)> then) {
    std::vector<specs::Quantity> quantities = specs::all_quantities();
    std::erase_if(quantities, [&](specs::Quantity quantity) {
        return !can_be_typed(quantity) || part.limit_for(quantity) == nullptr;
    });
    const auto dialog = std::make_shared<ReadingsDialog>(part, quantities, so_far);
    dialog->then = std::move(then);
    context.dialogs.open(dialog);
}

std::vector<specs::Measurement> wait_for_readings(Context& context, Rig& rig, const specs::Part& part,
                                                  const std::vector<specs::Quantity>& quantities) {
    const auto dialog = std::make_shared<ReadingsDialog>(part, quantities);
    const auto typed = std::make_shared<std::promise<std::vector<specs::Measurement>>>();
    dialog->then = [typed](std::vector<specs::Measurement> readings) { typed->set_value(std::move(readings)); };
    dialog->stop_test = [&rig] { rig.request_stop(); };
    auto answer = typed->get_future();
    rig.worker.post([&context, dialog] {
        play(Cue::attention);
        context.dialogs.open(dialog);
    });
    while (answer.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
        if (rig.stop_requested()) {
            rig.worker.post([dialog] { dialog->close(); });
            throw Stopped();
        }
    }
    return answer.get();
}

}  // namespace station::gui
