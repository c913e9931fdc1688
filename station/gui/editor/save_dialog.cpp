#include "station/gui/editor/save_dialog.hpp"

#include <fmt/core.h>

#include "specs/checking/check_part.hpp"
#include "specs/checking/problem.hpp"
#include "specs/format/difference.hpp"
#include "specs/format/outline.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/dialogs/dialogs.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"
#include "station/gui/widgets/list.hpp"
#include "station/gui/worker.hpp"
#include "station/parts/catalogue.hpp"
#include "station/parts/what_if.hpp"

namespace station::gui {
namespace {

Cell cell_of(const Ruling& ruling) {
    if (ruling.verdict == specs::Verdict::fail) {
        return {specs::capitalised(name_of(ruling.severity.value_or(specs::Severity::major))), colour::bad, Icon::fail};
    }
    return ruling.verdict == specs::Verdict::pass ? Cell{"Pass", colour::good, Icon::pass}
                                                  : Cell{"Review", colour::doubt, Icon::review};
}

void require_unused_number(db::Database& database, const std::string& number) {
    for (const CatalogueEntry& entry : catalogue(database)) {
        if (specs::same_name(entry.spec.part.number, number)) {
            throw specs::Error(tr("There is a part {} already. Give the new one another number, or edit that one.",
                                  entry.spec.part.number));
        }
    }
}

class SaveDialog final : public Dialog {
public:
    SaveDialog(Context& context, std::optional<db::Spec> before, specs::Part part,
               std::function<void(const db::Spec&)> saved)
        : Dialog((before ? "Save a new revision of " : "Save the new part ") + part.number, 1240, 690),
          context_(context),
          before_(std::move(before)),
          part_(std::move(part)),
          saved_(std::move(saved)),
          differences_(before_ ? specs::differences(before_->part, part_) : std::vector<specs::Difference>()),
          warnings_(specs::check_part(part_)),
          assumptions_(specs::assumptions(part_)) {}

    void start() {
        context_.slow.run(
            [before = before_, part = part_](db::Database& database) {
                if (!before) {
                    require_unused_number(database, part.number);
                }
                return before ? rejudge_stored_units(database, before->part, part) : Rejudging();
            },
            [this, keep = shared_from_this()](Rejudging rejudging) { rejudging_ = std::move(rejudging); },
            [this, keep = shared_from_this()](const std::string& message) { failure_ = message; });
    }

    void draw() override {
        Box body = body_box();
        place_at(body.cut_bottom(px(68)));
        text_field("Reason", reason_,
                   {.hint = before_ ? "Why the spec changes" : "Where the figures come from", .focus = true});
        draw_changes(body.cut_left(px(480)));
        draw_units(body);
        draw_text(button_row().cut_left(px(700)), "Open lots keep the revision that they began with.",
                  {Face::small, colour::muted});
        const bool shown = rejudging_ || (before_ && !failure_.empty());
        if (buttons("Save", shown && !saving_ && !specs::trim(reason_).empty())) {
            as_engineer(context_, "Saving a spec",
                        [this, keep = shared_from_this()](const Engineer& engineer) { save(engineer); });
        }
    }

private:
    void save(const Engineer& engineer) {
        saving_ = true;
        context_.records.run(
            [engineer, before = before_, part = part_, reason = reason_](db::Database& database) {
                if (!before) {
                    require_unused_number(database, part.number);
                }
                return save_spec(database, engineer, part, reason, before ? before->revision.id : "");
            },
            [this, keep = shared_from_this()](const db::Spec& spec) {
                close();
                saved_(spec);
            },
            [this, keep = shared_from_this()](const std::string& message) {
                saving_ = false;
                context_.dialogs.tell("Nothing was saved", message + "\n\nYour changes are still in the editor.");
            });
    }

    void draw_changes(const Box& box) const {
        const Area card("changes", box, colour::page);
        if (before_) {
            text(fmt::format("Changes from revision {}", before_->revision.label()), Face::strong);
        }
        if (before_ && differences_.empty()) {
            hint("None. Saving settles the conflict in this revision's favour.");
        }
        for (const specs::Difference& difference : differences_) {
            caption(difference.what);
            if (!difference.before.empty()) {
                text((difference.after.empty() ? "Removed: " : "Was: ") + difference.before, Face::small,
                     colour::muted);
            }
            if (!difference.after.empty()) {
                text((difference.before.empty() ? "Added: " : "Now: ") + difference.after, Face::small, colour::text);
            }
            rule();
        }
        if (!warnings_.empty()) {
            text("Warnings", Face::strong);
        }
        for (const specs::Problem& warning : warnings_) {
            text(warning.message, Face::small, colour::doubt);
        }
        if (!before_ && !assumptions_.empty()) {
            text("Marked as assumed", Face::strong);
            for (const std::string& assumption : assumptions_) {
                hint(assumption);
            }
        }
    }

    void draw_units(Box box) {
        const Area card("units", box, colour::page);
        if (!failure_.empty()) {
            notice(before_ ? "The stored units could not be judged again. " + failure_ : failure_, colour::bad);
            return;
        }
        if (!rejudging_ || rejudging_->units == 0) {
            draw_placeholder(remaining_box(),
                             rejudging_ ? "No unit of this part has been tested" : "Judging the stored units again…");
            return;
        }
        const std::vector<ChangedUnit>& changed = rejudging_->changed;
        text(fmt::format("{} of {}{} stored unit{} would be judged differently", changed.size(),
                         rejudging_->complete ? "" : "the latest ", rejudging_->units,
                         rejudging_->units == 1 ? "" : "s"),
             Face::strong, changed.empty() ? colour::text : colour::doubt);
        hint("Their records stay as they are.");
        box = remaining_box();
        if (changed.empty()) {
            return;
        }
        const ChangedUnit& unit = changed[selected_];
        draw_wrapped(box.cut_bottom(px(60)), unit.result.serial + ": " + unit.why, {Face::small});
        const auto cells_of = [&](std::size_t row) -> std::vector<Cell> {
            const db::ResultSummary& result = changed[row].result;
            return {{result.serial},
                    {result.lot_name + (result.simulated ? " (simulated)" : ""), colour::muted},
                    {db::local_date_text(result.time), colour::muted},
                    cell_of(changed[row].before),
                    cell_of(changed[row].after)};
        };
        selected_ = list("changed", box, {{"Serial", 24}, {"Lot", 26}, {"Tested", 18}, {"Before", 16}, {"After", 16}},
                         changed.size(), cells_of, {.selected = selected_, .row_height = 34})
                        .value_or(selected_);
    }

    Context& context_;
    std::optional<db::Spec> before_;
    specs::Part part_;
    std::function<void(const db::Spec&)> saved_;
    std::vector<specs::Difference> differences_;
    std::vector<specs::Problem> warnings_;
    std::vector<std::string> assumptions_;
    std::optional<Rejudging> rejudging_;
    std::string failure_;
    std::string reason_;
    std::size_t selected_ = 0;
    bool saving_ = false;
};

}  // namespace

void ask_to_save(Context& context, const std::optional<db::Spec>& before, const specs::Part& part,
                 std::function<void(const db::Spec&)> saved) {
    const auto dialog = std::make_shared<SaveDialog>(context, before, part, std::move(saved));
    dialog->start();
    context.dialogs.open(dialog);
}

}  // namespace station::gui
