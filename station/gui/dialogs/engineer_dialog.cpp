#include "station/gui/dialogs/engineer_dialog.hpp"

#include <utility>

namespace station::gui {
namespace {

class EngineerDialog final : public Dialog {
public:
    EngineerDialog(Context& context, Text act, const std::vector<std::string>& engineers,
                   std::function<void(const Engineer&)> then)
        : Dialog(engineers.empty() ? tr("Set up the first engineer") : tr("Engineer's password"), 520),
          context_(context),
          act_(std::move(act)),
          then_(std::move(then)),
          first_(engineers.empty()),
          name_known_(engineers.size() == 1),
          name_(name_known_ ? engineers.front() : "") {}

    void draw() override {
        text(tr("{} needs an engineer, and is logged.", act_));
        if (first_) {
            hint(
                tr("This station has no engineer yet. Choose a password of at least {} characters and keep "
                   "it safe: there is no default one, and no way to read it back.",
                   shortest_password));
        }
        space(12);
        text_field(tr("Engineer"), name_, {.focus = !name_known_});
        text_field(tr("Password"), password_,
                   {.focus = name_known_, .focus_now = std::exchange(try_again_, false), .password = true});
        if (first_) {
            text_field(tr("Password again"), repeated_, {.password = true});
        }
        if (!problem_.empty()) {
            space(12);
            notice(problem_, colour::bad);
        }
        // A password may be typed as fast as a scan; a scan taken for one is refused as wrong.
        const bool complete = !checking_ && !name_.empty() && !password_.empty();
        if (buttons(tr("Confirm"), complete) || (complete && (!first_ || !repeated_.empty()) && scan_ended())) {
            check();
        }
    }

private:
    void refuse(Text problem) {
        problem_ = std::move(problem);
        password_.clear();
        repeated_.clear();
        checking_ = false;
        try_again_ = true;
    }

    void check() {
        if (first_ && password_ != repeated_) {
            refuse(tr("The two passwords differ. Type both again."));
            return;
        }
        checking_ = true;
        context_.records.run(
            [first = first_, name = name_, password = password_](db::Database& database) {
                return first ? Engineer::create_first(database, name, password)
                             : Engineer::sign_in(database, name, password);
            },
            [this, keep = shared_from_this()](const Engineer& engineer) {
                if (!closed()) {
                    close();
                    then_(engineer);
                }
            },
            [this, keep = shared_from_this()](const Text& message) { refuse(message); });
    }

    Context& context_;
    Text act_;
    std::function<void(const Engineer&)> then_;
    bool first_;
    bool name_known_;
    std::string name_;
    std::string password_;
    std::string repeated_;
    Text problem_;
    bool checking_ = false;
    bool try_again_ = false;
};

}  // namespace

void as_engineer(Context& context, Text act, std::function<void(const Engineer&)> then) {
    const auto names = [](db::Database& database) {
        require_own_engineers(database);
        return engineer_names(database);
    };
    context.records.run(
        names, [&context, act = std::move(act), then = std::move(then)](const std::vector<std::string>& engineers) {
            context.dialogs.open(std::make_shared<EngineerDialog>(context, act, engineers, then));
        });
}

}  // namespace station::gui
