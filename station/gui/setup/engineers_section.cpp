#include <algorithm>
#include <tuple>
#include <utility>

#include "db/records/audit.hpp"
#include "reports/wording.hpp"
#include "specs/support/strings.hpp"
#include "station/access/password_reset.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"
#include "station/gui/setup/sections.hpp"
#include "station/gui/widgets/list.hpp"

namespace station::gui {
namespace {

constexpr int most_log_entries = 2'000;

/// "Retire engineer" for the key retire_engineer.
Text title_of_act(const db::AuditEntry& entry) {
    const Text label = db::label_of_act(entry.act);
    std::string english = label.english();
    std::ranges::replace(english, '_', ' ');
    return specs::capitalised(label.code() == nullptr ? Text(english) : Text(english, *label.code()));
}

/// Asks for a new account, or with a `name` for that account's new password.
class AccountDialog final : public Dialog {
public:
    AccountDialog(Context& context, std::string name, std::function<void()> done)
        : Dialog(name.empty() ? tr("Add an engineer") : tr("New password for {}", name), 520),
          context_(context),
          adding_(name.empty()),
          name_(std::move(name)),
          done_(std::move(done)) {}

    void draw() override {
        if (adding_) {
            text_field(tr_in("person", "Name"), name_, {.focus = true});
        }
        const Text rule = tr("At least {} characters", shortest_password);
        text_field(tr("New password"), password_, {.hint = rule, .focus = !adding_, .password = true});
        const bool differ = repeated_.size() >= password_.size() && repeated_ != password_;
        text_field(tr("New password again"), repeated_,
                   {.problem = differ ? tr("The two differ.") : Text(), .password = true});
        if (buttons(tr("Continue"), !specs::trim(name_).empty() && !password_.empty() && password_ == repeated_)) {
            as_engineer(context_, adding_ ? tr("Adding an engineer") : tr("Changing a password"),
                        [this, keep = shared_from_this()](const Engineer& by) { record(by); });
        }
    }

private:
    void record(const Engineer& by) {
        context_.records.run(
            [by, adding = adding_, name = name_, password = password_](db::Database& database) {
                (adding ? add_engineer : change_password)(database, by, name, password);
            },
            [this, keep = shared_from_this()] {
                close();
                done_();
            });
    }

    Context& context_;
    bool adding_;
    std::string name_;
    std::function<void()> done_;
    std::string password_;
    std::string repeated_;
};

class EngineersSection final : public Panel {
public:
    explicit EngineersSection(Context& context) : context_(context) {}

    void enter() override {
        context_.records.run(
            [](db::Database& database) {
                return std::tuple(engineer_names(database), password_reset_notes(database),
                                  db::audit_log(database, most_log_entries));
            },
            [this](auto found) {
                std::tie(names_, resets_, log_) = std::move(found);
                chosen_ = 0;
            });
    }

    void draw(Box box) override {
        draw_engineers(box.cut_left(px(300)));
        const Area card("log", box, colour::card);
        heading(tr("Log"));
        const auto clicked =
            list("entries", remaining_box(),
                 {{tr("Time"), 21}, {tr("Who"), 16}, {tr("What"), 20}, {tr_in("log", "To"), 43}}, log_.size(),
                 [this](std::size_t row) -> std::vector<Cell> {
                     const db::AuditEntry& entry = log_[row];
                     return {{db::local_minute_text(entry.time), colour::muted},
                             {entry.who},
                             {title_of_act(entry)},
                             {entry.subject.empty() || entry.detail.empty() ? entry.subject + entry.detail
                                                                            : tr("{}: {}", entry.subject, entry.detail),
                              colour::muted}};
                 },
                 {.empty = tr("Nothing is logged yet"),
                  .empty_advice =
                      tr("Each change of a spec or a calibration, each override and each concession appears here."),
                  .searchable = true});
        if (clicked) {
            const db::AuditEntry& entry = log_[*clicked];
            context_.dialogs.tell(
                title_of_act(entry),
                reports::lines_of({tr("{} by {} at station {}", db::local_text(entry.time), entry.who, entry.station),
                                   entry.subject, entry.detail}));
        }
    }

private:
    void draw_engineers(const Box& box) {
        const Area card("engineers", box, colour::card);
        heading(tr("Engineers"));
        if (!names_.empty()) {
            hint(
                tr("If a password is lost, another engineer can set a new one here. So can the computer's "
                   "administrator, with sudo lcdqc engineer reset."));
        }
        for (const Text& reset : resets_) {
            text(reset, Face::small, colour::doubt);
        }
        Box body = remaining_box();
        const auto offer = [&body](const Text& name, bool enabled) {
            return button_in(body.cut_bottom(px(control_height), px(8)), name,
                             {.icon = Icon::lock, .enabled = enabled});
        };
        const auto reload = [this] { enter(); };
        if (names_.empty()) {
            if (offer(tr("Set up the first…"), true)) {
                as_engineer(context_, tr("Changing a spec or a verdict"), [reload](const Engineer&) { reload(); });
            }
        } else {
            if (offer(tr("Retire…"), names_.size() > 1)) {
                retire(names_[chosen_]);
            }
            if (offer(tr("Change password…"), true)) {
                context_.dialogs.open(std::make_shared<AccountDialog>(context_, names_[chosen_], reload));
            }
            if (offer(tr("Add an engineer…"), true)) {
                context_.dialogs.open(std::make_shared<AccountDialog>(context_, "", reload));
            }
        }
        chosen_ =
            list("names", body, {{}}, names_.size(),
                 [this](std::size_t row) -> std::vector<Cell> {
                     return {{names_[row], colour::text, Icon::person}};
                 },
                 {.selected = chosen_, .empty = tr("None yet"), .empty_advice = tr("There is no default password.")})
                .value_or(chosen_);
    }

    void retire(const std::string& name) {
        as_engineer(context_, tr("Retiring {}", name), [this, name](const Engineer& by) {
            context_.records.run([by, name](db::Database& database) { retire_engineer(database, by, name); },
                                 [this] { enter(); });
        });
    }

    Context& context_;
    std::vector<std::string> names_;
    std::vector<Text> resets_;
    std::size_t chosen_ = 0;
    std::vector<db::AuditEntry> log_;
};

}  // namespace

std::unique_ptr<Panel> make_engineers_section(Context& context) {
    return std::make_unique<EngineersSection>(context);
}

}  // namespace station::gui
