#include "station/gui/testing/test_dialogs.hpp"

#include <fmt/core.h>

#include <array>
#include <future>
#include <utility>

#include "specs/input/text.hpp"
#include "station/gui/results/looks.hpp"
#include "station/gui/widgets/number_field.hpp"
#include "station/parts/catalogue.hpp"

namespace station::gui {
namespace {

/// Nothing here answers to Enter or takes typing unasked: a scanner that fires twice must not start a retest.
class RetestDialog final : public Dialog {
public:
    explicit RetestDialog(RetestQuestion question)
        : Dialog(question.scanned_again ? question.unit.serial + " has been tested before"
                                        : "Wipe and retest " + question.unit.serial,
                 620),
          question_(std::move(question)) {}

    void draw() override {
        const db::Unit& unit = question_.unit;
        const db::ResultSummary& earlier = unit.standing();
        status_line(cell_of(unit.outcome), Face::heading);
        hint(fmt::format("{} by {}, {}", db::local_minute_text(earlier.time), earlier.operator_name,
                         earlier.lot_name.empty() ? "outside any lot" : "in lot " + earlier.lot_name));
        if (!unit.outcome.reasons.empty()) {
            text(first_of(unit.outcome.reasons));
        }
        space(14);
        if (question_.finish &&
            button("Finish it without a new test", {.look = Look::primary, .key = Key::f7, .width = fill_width})) {
            close();
            question_.finish();
        }
        notice(question_.scanned_again ? "A unit counts once in a lot, however often it is tested. If this is "
                                         "another module, its label is a duplicate: cancel, and tell an engineer."
                                       : "Wipe the glass with a lint-free cloth and put the same module back. Both "
                                         "tests stay in the record.",
               question_.scanned_again ? colour::doubt : colour::accent);
        const std::string reason = unit.outcome.state == db::UnitState::passed ? "Tested again" : draw_reason();
        if (buttons("Test again", !reason.empty(), Look::primary, Key::f8)) {
            close();
            question_.retest(reason);
        }
    }

private:
    std::string draw_reason() {
        static const std::vector<std::string> reasons{"Glass wiped", "Seated again", "Other"};
        space(14);
        caption("Reason for the retest");
        const bool switched = segments(reason_, reasons, fill_width);
        reason_ = pressed(Key::left) ? 0 : pressed(Key::right) ? 1 : reason_;
        if (reason_ + 1 < reasons.size()) {
            return reasons[reason_];
        }
        text_field("##Reason", other_reason_, {.hint = "Say why", .focus_now = switched});
        return specs::trim(other_reason_);
    }

    RetestQuestion question_;
    std::size_t reason_ = 0;
    std::string other_reason_;
};

class PartDialog final : public Dialog {
public:
    using Then = std::function<void(const std::string&, db::Purpose, const std::string&)>;

    PartDialog(std::vector<CatalogueEntry> parts, Then then)
        : Dialog("Test without a lot"), parts_(std::move(parts)), then_(std::move(then)), part_(parts_.size()) {}

    void draw() override {
        constexpr std::array purposes{db::Purpose::test, db::Purpose::first_article, db::Purpose::reliability_before,
                                      db::Purpose::reliability_after};
        text("Results are recorded, but count towards no sample.", Face::body, colour::muted);
        space(12);
        std::vector<std::string> numbers;
        for (const CatalogueEntry& entry : parts_) {
            numbers.push_back(entry.spec.part.number);
        }
        condition_ = choice("Part", part_, numbers) ? 0 : condition_;
        choice("Purpose", purpose_,
               {"Ordinary test", "First article", "Before a reliability stress", "After a reliability stress"});
        std::vector<std::string> stresses;
        if (part_ < parts_.size() && purposes.at(purpose_) == db::Purpose::reliability_after) {
            for (const specs::ReliabilityTest& test : parts_[part_].spec.part.reliability_tests) {
                stresses.push_back(test.name);
            }
        }
        if (!stresses.empty()) {
            choice("Stress", condition_, stresses);
        }
        if (buttons("Start", part_ < parts_.size())) {
            close();
            then_(numbers[part_], purposes.at(purpose_), stresses.empty() ? "" : stresses[condition_]);
        }
    }

private:
    std::vector<CatalogueEntry> parts_;
    Then then_;
    std::size_t part_;
    std::size_t purpose_ = 0;
    std::size_t condition_ = 0;
};

class ReadingsDialog final : public Dialog {
public:
    ReadingsDialog(Rig& rig, const specs::Part& part, const std::vector<specs::Quantity>& quantities)
        : Dialog("Read the meters"), rig_(rig) {
        for (const specs::Quantity quantity : quantities) {
            const specs::Limit* limit = part.limit_for(quantity);
            fields_.push_back({quantity, limit == nullptr ? "" : specs::describe(*limit)});
        }
    }

    std::promise<std::vector<specs::Measurement>> answer;

    void draw() override {
        text(
            "The module is powered. A reading that is left empty is listed as not checked, and holds the unit if the "
            "spec requires it. Cancel stops the test.");
        space(12);
        std::vector<specs::Measurement> readings;
        bool readable = true;
        for (Field& field : fields_) {
            const Number number =
                number_field(specs::capitalised(specs::label_of(field.quantity)), field.typed,
                             specs::unit_of(field.quantity), {.hint = field.limit, .focus = &field == fields_.data()});
            readable &= !number.wrong;
            if (number.value) {
                readings.push_back({field.quantity, *number.value});
            }
        }
        if (buttons("Continue", readable)) {
            answer.set_value(readings);
            close();
        } else if (closed()) {
            rig_.request_stop();
        }
    }

private:
    struct Field {
        specs::Quantity quantity;
        std::string limit;
        std::string typed;
    };

    Rig& rig_;
    std::vector<Field> fields_;
};

}  // namespace

void ask_about_retest(Context& context, RetestQuestion question) {
    context.dialogs.open(std::make_shared<RetestDialog>(std::move(question)));
}

void ask_for_part(Context& context, PartDialog::Then then) {
    context.records.run(catalogue, [&context, then = std::move(then)](std::vector<CatalogueEntry> parts) {
        context.dialogs.open(std::make_shared<PartDialog>(std::move(parts), then));
    });
}

std::vector<specs::Measurement> wait_for_readings(Context& context, Rig& rig, const specs::Part& part,
                                                  const std::vector<specs::Quantity>& quantities) {
    const auto dialog = std::make_shared<ReadingsDialog>(rig, part, quantities);
    auto answer = dialog->answer.get_future();
    rig.worker.post([&context, dialog] { context.dialogs.open(dialog); });
    while (answer.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
        if (rig.stop_requested()) {
            rig.worker.post([dialog] { dialog->close(); });
            throw Stopped();
        }
    }
    return answer.get();
}

}  // namespace station::gui
