#include "station/gui/lots/close_lot.hpp"

#include <utility>

#include "specs/support/strings.hpp"
#include "station/erp/outbox.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"
#include "station/gui/lots/lot_figures.hpp"
#include "station/lots/workflow.hpp"

namespace station::gui {
namespace {

class CloseLotDialog final : public Dialog {
public:
    CloseLotDialog(Context& context, const db::LotStatus& status, std::function<void(const db::Lot&)> closed)
        : Dialog(tr("Close lot {}", status.lot.name), 620),
          context_(context),
          lot_id_(status.lot.id),
          colour_(colour_of(status)),
          standing_(standing_text(status)),
          rules_(allowed_dispositions(status)),
          closed_lot_(std::move(closed)),
          chosen_(status.tally.decision == specs::LotDecision::undecided ? rules_.size() : 0) {}

    void draw() override {
        notice(standing_, colour_);
        space(14);
        caption(tr("What becomes of the lot?"));
        for (std::size_t i = 0; i < rules_.size(); ++i) {
            if (button({specs::capitalised(db::label_of(rules_[i].disposition)), "disposition"},
                       {.look = i == chosen_ ? Look::chosen : Look::plain,
                        .icon = i == chosen_               ? Icon::tick
                                : rules_[i].needs_engineer ? Icon::lock
                                                           : Icon::none,
                        .width = fill_width})) {
                chosen_ = i;
            }
        }
        const bool chosen = chosen_ < rules_.size();
        const bool needs_reason = chosen && rules_[chosen_].needs_reason;
        space(14);
        text_field(tr("Reason"), reason_, {.hint = needs_reason ? tr("Needed for this") : tr("Optional")});
        hint(tr("A closed lot takes no more tests and cannot be opened again."));
        const bool complete = chosen && !closing_ && (!needs_reason || !specs::trim(reason_).empty());
        // Not Enter, since a stray scan ends in one.
        if (buttons(tr("Close lot"), complete, Look::primary, Key::f7)) {
            if (rules_[chosen_].needs_engineer) {
                as_engineer(context_, tr("This disposition"),
                            [this, keep = shared_from_this()](const Engineer& engineer) { record(engineer); });
            } else {
                record(context_.operator_name);
            }
        }
    }

private:
    template <typename Who>
    void record(const Who& who) {
        closing_ = true;
        context_.records.run(
            [who, id = lot_id_, disposition = rules_[chosen_].disposition, reason = reason_](db::Database& database) {
                return close_lot(database, id, disposition, who, reason).lot;
            },
            [this, keep = shared_from_this()](const db::Lot& lot) {
                close();
                closed_lot_(lot);
                hand_to_erp(context_, lot.id);
            },
            [this, keep = shared_from_this()](const Text& message) {
                closing_ = false;
                context_.dialogs.tell(tr("The lot was not closed"), message);
            });
    }

    Context& context_;
    std::string lot_id_;
    ImU32 colour_;
    Text standing_;
    std::vector<DispositionRule> rules_;
    std::function<void(const db::Lot&)> closed_lot_;
    std::size_t chosen_;
    std::string reason_;
    bool closing_ = false;
};

}  // namespace

void ask_to_close_lot(Context& context, const db::LotStatus& status, std::function<void(const db::Lot&)> closed) {
    context.dialogs.open(std::make_shared<CloseLotDialog>(context, status, std::move(closed)));
}

void hand_to_erp(Context& context, const std::string& lot_id) {
    context.slow.run([folder = context.settings.erp.outbox,
                      lot_id](db::Database& database) { return tell_erp(database, folder, lot_id); },
                     [&context](const std::optional<Text>& warning) {
                         if (warning) {
                             context.dialogs.tell(tr("Check the link to the ERP system"), *warning);
                         }
                     });
}

}  // namespace station::gui
