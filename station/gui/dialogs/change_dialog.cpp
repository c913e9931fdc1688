#include "station/gui/dialogs/change_dialog.hpp"

#include "specs/support/strings.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"

namespace station::gui {
namespace {

class ChangeDialog final : public Dialog {
public:
    ChangeDialog(Context& context, ChangeForm form, std::function<void()> done)
        : Dialog(form.title, 620),
          context_(context),
          form_(std::move(form)),
          done_(std::move(done)),
          filled_{form_.fields, form_.options.size()} {}

    void draw() override {
        text(form_.explanation);
        space(12);
        draw_options();
        for (ChangeField& field : filled_.fields) {
            text_field(field.label, field.value, {.focus = &field == filled_.fields.data(), .code = field.code});
        }
        text_field(tr("Reason"), filled_.reason,
                   {.hint = form_.needs_reason ? Text() : tr("Optional"), .focus = filled_.fields.empty()});
        if (!problem_.empty()) {
            space(12);
            notice(problem_, colour::bad);
        }
        const bool complete = (form_.options.empty() || filled_.chosen < form_.options.size()) &&
                              (!form_.needs_reason || !specs::trim(filled_.reason).empty());
        // Not Enter, since a scan ends in one.
        if (buttons(form_.action, complete && !recording_, Look::primary, Key::f7)) {
            submit();
        }
    }

private:
    void draw_options() {
        constexpr std::size_t most_buttons = 6;
        if (form_.options.size() > most_buttons) {
            choice(unlabelled("Options"), filled_.chosen, form_.options);
            return;
        }
        for (std::size_t i = 0; i < form_.options.size(); ++i) {
            const bool chosen = i == filled_.chosen;
            if (button({form_.options[i], "option"}, {.look = chosen ? Look::chosen : Look::plain,
                                                      .icon = chosen ? Icon::tick : Icon::none,
                                                      .width = fill_width})) {
                filled_.chosen = i;
            }
        }
    }

    void submit() {
        try {
            if (form_.needs_engineer && form_.needs_engineer(filled_)) {
                as_engineer(context_, tr("This change"),
                            [this, keep = shared_from_this()](const Engineer& by) { record(by); });
            } else {
                record(context_.operator_name);
            }
        } catch (const specs::Error& mistake) {
            problem_ = mistake.text();
        }
    }

    void record(const Actor& by) {
        recording_ = true;
        context_.records.run(
            [apply = form_.apply, filled = filled_, by](db::Database& database) { apply(database, filled, by); },
            [this, keep = shared_from_this()] {
                close();
                done_();
            },
            [this, keep = shared_from_this()](const Text& message) {
                recording_ = false;
                problem_ = message;
            });
    }

    Context& context_;
    ChangeForm form_;
    std::function<void()> done_;
    FilledChange filled_;
    Text problem_;
    bool recording_ = false;
};

}  // namespace

void ask_for_change(Context& context, ChangeForm form, std::function<void()> done) {
    context.dialogs.open(std::make_shared<ChangeDialog>(context, std::move(form), std::move(done)));
}

}  // namespace station::gui
