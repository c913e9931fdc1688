#include <fmt/core.h>

#include <utility>

#include "db/records/audit.hpp"
#include "reports/wording.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"
#include "station/gui/setup/sections.hpp"
#include "station/gui/widgets/list.hpp"

namespace station::gui {
namespace {

constexpr int most_log_entries = 2'000;

/// Asks for a new account, or with a `name` for that account's new password.
class AccountDialog final : public Dialog {
public:
    AccountDialog(Context& context, std::string name, std::function<void()> done)
        : Dialog(name.empty() ? "Add an engineer" : "New password for " + name, 520),
          context_(context),
          adding_(name.empty()),
          name_(std::move(name)),
          done_(std::move(done)) {}

    void draw() override {
        if (adding_) {
            text_field("Name", name_, {.focus = true});
        }
        const std::string rule = fmt::format("At least {} characters", shortest_password);
        text_field("New password", password_, {.hint = rule, .focus = !adding_, .password = true});
        const bool differ = repeated_.size() >= password_.size() && repeated_ != password_;
        text_field("New password again", repeated_, {.problem = differ ? "The two differ." : "", .password = true});
        if (buttons("Continue", !specs::trim(name_).empty() && !password_.empty() && password_ == repeated_)) {
            as_engineer(context_, adding_ ? "Adding an engineer" : "Changing a password",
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
                return std::pair(engineer_names(database), db::audit_log(database, most_log_entries));
            },
            [this](auto found) {
                names_ = std::move(found.first);
                log_ = std::move(found.second);
                chosen_ = 0;
            });
    }

    void draw(Box box) override {
        draw_engineers(box.cut_left(px(300)));
        const Area card("log", box, colour::card);
        heading("Log");
        const auto clicked =
            list("entries", remaining_box(), {{"Time", 21}, {"Who", 16}, {"What", 20}, {"To", 43}}, log_.size(),
                 [this](std::size_t row) -> std::vector<Cell> {
                     const db::AuditEntry& entry = log_[row];
                     return {{db::local_minute_text(entry.time), colour::muted},
                             {entry.who},
                             {reports::check_label(entry.act)},
                             {reports::joined({entry.subject, entry.detail}, ": "), colour::muted}};
                 },
                 {.empty = "Nothing is logged yet",
                  .empty_advice =
                      "Each change of a spec or a calibration, each override and each concession appears here."});
        if (clicked) {
            const db::AuditEntry& entry = log_[*clicked];
            context_.dialogs.tell(reports::check_label(entry.act),
                                  reports::joined({fmt::format("{} by {} at station {}", db::local_text(entry.time),
                                                               entry.who, entry.station),
                                                   entry.subject, entry.detail},
                                                  "\n"));
        }
    }

private:
    void draw_engineers(const Box& box) {
        const Area card("engineers", box, colour::card);
        heading("Engineers");
        Box body = remaining_box();
        const auto offer = [&body](std::string_view name, bool enabled) {
            return button_in(body.cut_bottom(px(control_height), px(8)), name,
                             {.icon = Icon::lock, .enabled = enabled});
        };
        const auto reload = [this] { enter(); };
        if (names_.empty()) {
            if (offer("Set up the first…", true)) {
                as_engineer(context_, "Changing a spec or a verdict", [reload](const Engineer&) { reload(); });
            }
        } else {
            if (offer("Retire…", names_.size() > 1)) {
                retire(names_[chosen_]);
            }
            if (offer("Change password…", true)) {
                context_.dialogs.open(std::make_shared<AccountDialog>(context_, names_[chosen_], reload));
            }
            if (offer("Add an engineer…", true)) {
                context_.dialogs.open(std::make_shared<AccountDialog>(context_, "", reload));
            }
        }
        chosen_ = list("names", body, {{}}, names_.size(),
                       [this](std::size_t row) -> std::vector<Cell> {
                           return {{names_[row], colour::text, Icon::person}};
                       },
                       {.selected = chosen_, .empty = "None yet", .empty_advice = "There is no default password."})
                      .value_or(chosen_);
    }

    void retire(const std::string& name) {
        as_engineer(context_, "Retiring " + name, [this, name](const Engineer& by) {
            context_.records.run([by, name](db::Database& database) { retire_engineer(database, by, name); },
                                 [this] { enter(); });
        });
    }

    Context& context_;
    std::vector<std::string> names_;
    std::size_t chosen_ = 0;
    std::vector<db::AuditEntry> log_;
};

}  // namespace

std::unique_ptr<Panel> make_engineers_section(Context& context) {
    return std::make_unique<EngineersSection>(context);
}

}  // namespace station::gui
