#include "station/gui/editor/save_dialog.hpp"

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
        return {specs::capitalised(label_of(ruling.severity.value_or(specs::Severity::major))), colour::bad,
                Icon::fail};
    }
    return ruling.verdict == specs::Verdict::pass
               ? Cell{specs::capitalised(label_of(ruling.verdict)), colour::good, Icon::pass}
               : Cell{specs::capitalised(label_of(ruling.verdict)), colour::doubt, Icon::review};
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
        : Dialog(before ? tr("Save a new revision of {}", part.number) : tr("Save the new part {}", part.number), 1240,
                 690),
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
            [this, keep = shared_from_this()](const Text& message) { failure_ = message; });
    }

    void draw() override {
        Box body = body_box();
        place_at(body.cut_bottom(px(68)));
        text_field(tr("Reason"), reason_,
                   {.hint = before_ ? tr("Why the spec changes") : tr("Where the figures come from"), .focus = true});
        draw_changes(body.cut_left(px(480)));
        draw_units(body);
        draw_text(button_row().cut_left(px(700)), tr("Open lots keep the revision that they began with."),
                  {Face::small, colour::muted});
        const bool shown = rejudging_ || (before_ && !failure_.empty());
        if (buttons(tr("Save"), shown && !saving_ && !specs::trim(reason_).empty())) {
            as_engineer(context_, tr("Saving a spec"),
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
            [this, keep = shared_from_this()](const Text& message) {
                saving_ = false;
                context_.dialogs.tell(tr("Nothing was saved"),
                                      message + "\n\n" + tr("Your changes are still in the editor."));
            });
    }

    void draw_changes(const Box& box) const {
        const Area card("changes", box, colour::page);
        if (before_) {
            text(tr("Changes from revision {}", before_->revision.label()), Face::strong);
        }
        if (before_ && differences_.empty()) {
            hint(tr("None. Saving settles the conflict in this revision's favour."));
        }
        for (const specs::Difference& difference : differences_) {
            caption(difference.what);
            if (!difference.before.empty()) {
                text(difference.after.empty() ? tr("Removed: {}", difference.before) : tr("Was: {}", difference.before),
                     Face::small, colour::muted);
            }
            if (!difference.after.empty()) {
                text(difference.before.empty() ? tr("Added: {}", difference.after) : tr("Now: {}", difference.after),
                     Face::small, colour::text);
            }
            rule();
        }
        if (!warnings_.empty()) {
            text(tr("Warnings"), Face::strong);
        }
        for (const specs::Problem& warning : warnings_) {
            text(warning.message, Face::small, colour::doubt);
        }
        if (!before_ && !assumptions_.empty()) {
            text(tr("Marked as assumed"), Face::strong);
            for (const Text& assumption : assumptions_) {
                hint(assumption);
            }
        }
    }

    void draw_units(Box box) {
        const Area card("units", box, colour::page);
        if (!failure_.empty()) {
            notice(before_ ? specs::sentences({tr("The stored units could not be judged again."), failure_}) : failure_,
                   colour::bad);
            return;
        }
        if (!rejudging_ || rejudging_->units == 0) {
            draw_placeholder(remaining_box(), rejudging_ ? tr("No unit of this part has been tested")
                                                         : tr("Judging the stored units again…"));
            return;
        }
        const std::vector<ChangedUnit>& changed = rejudging_->changed;
        text(rejudging_->complete
                 ? tr_n("{1} of {0} stored unit would be judged differently",
                        "{1} of {0} stored units would be judged differently", rejudging_->units, changed.size())
                 : tr_n("{1} of the latest {0} stored unit would be judged differently",
                        "{1} of the latest {0} stored units would be judged differently", rejudging_->units,
                        changed.size()),
             Face::strong, changed.empty() ? colour::text : colour::doubt);
        hint(tr("Their records stay as they are."));
        box = remaining_box();
        if (changed.empty()) {
            return;
        }
        const ChangedUnit& unit = changed[selected_];
        draw_wrapped(box.cut_bottom(px(60)), tr("{}: {}", unit.result.serial, unit.why), {Face::small});
        const auto cells_of = [&](std::size_t row) -> std::vector<Cell> {
            const db::ResultSummary& result = changed[row].result;
            return {
                {result.serial},
                {result.simulated ? tr("{} (simulated)", result.lot_name) : verbatim(result.lot_name), colour::muted},
                {db::local_date_text(result.time), colour::muted},
                cell_of(changed[row].before),
                cell_of(changed[row].after)};
        };
        selected_ = list("changed", box,
                         {{tr("Serial"), 24},
                          {tr("Lot"), 26},
                          {tr_in("date", "Tested"), 18},
                          {tr_in("change", "Before"), 16},
                          {tr_in("change", "After"), 16}},
                         changed.size(), cells_of, {.selected = selected_, .row_height = 34, .searchable = true})
                        .value_or(selected_);
    }

    Context& context_;
    std::optional<db::Spec> before_;
    specs::Part part_;
    std::function<void(const db::Spec&)> saved_;
    std::vector<specs::Difference> differences_;
    std::vector<specs::Problem> warnings_;
    std::vector<Text> assumptions_;
    std::optional<Rejudging> rejudging_;
    Text failure_;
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
