#include "station/gui/app.hpp"

#include <algorithm>
#include <memory>
#include <vector>

#include "db/names.hpp"
#include "station/erp/outbox.hpp"
#include "station/gui/editor/editor_panel.hpp"
#include "station/gui/lots/lots_panel.hpp"
#include "station/gui/results/history_panel.hpp"
#include "station/gui/setup/setup_panel.hpp"
#include "station/gui/sign_in.hpp"
#include "station/gui/sound.hpp"
#include "station/gui/stray_scan.hpp"
#include "station/gui/studies/studies_panel.hpp"
#include "station/gui/testing/practice_dialog.hpp"
#include "station/gui/testing/test_panel.hpp"
#include "station/gui/widgets/list.hpp"
#include "station/scanning/scanner_port.hpp"

namespace station::gui {
namespace {

struct Page {
    Text title;
    Key key;
    std::unique_ptr<Panel> panel;
};

void draw_logo(Box box) {
    // Three by three dots of a display, one of which is faulty.
    const Box mark = box_around(box.cut_left(px(26), px(10)).centre(), px(26, 26));
    for (const float row : {0.0F, 1.0F, 2.0F}) {
        for (const float column : {0.0F, 1.0F, 2.0F}) {
            const ImVec2 at{mark.min.x + column * px(9), mark.min.y + row * px(9)};
            fill({at, {at.x + px(7), at.y + px(7)}}, row == 1 && column == 2 ? colour::doubt : colour::accent, px(1));
        }
    }
    draw_text(box, verbatim("lcdqc"), {Face::heading});
}

class App final : public Content {
public:
    App(const StationOptions& options, Window& window)
        : options_(options),
          window_(window),
          records_(new_worker()),
          slow_(new_worker()),
          bench_(new_worker()),
          rig_(bench_, options.settings, options.simulated),
          context_{dialogs_,
                   records_,
                   slow_,
                   options.simulated,
                   db::clean_name(options.operator_name, tr("The operator's name")),
                   options.simulated || options.settings.wiring.has_value(),
                   options.settings.letterhead,
                   options.settings,
                   [this](const Settings& saved) { take_settings(saved); }},
          sign_in_(context_) {
        auto test = std::make_unique<TestPanel>(context_, rig_, [this](const db::Lot& lot) {
            lots_->select(lot.id);
            wanted_ = lots_;
        });
        auto lots = std::make_unique<LotsPanel>(context_, [this](const db::Lot& lot) {
            test_->take_lot(lot);
            wanted_ = test_;
        });
        wanted_ = test_ = test.get();
        lots_ = lots.get();
        pages_.push_back({tr_in("page", "Test"), Key::f1, std::move(test)});
        pages_.push_back({tr_in("page", "Lots"), Key::f2, std::move(lots)});
        pages_.push_back({tr_in("page", "History"), Key::f3, make_history_panel(context_)});
        pages_.push_back({tr_in("page", "Parts"), Key::f4, make_editor_panel(context_)});
        const StartTask start = [this](const Task& task) {
            test_->take_task(task);
            wanted_ = test_;
        };
        pages_.push_back({tr_in("page", "Set-up"), Key::f5, make_setup_panel(context_, rig_, start)});
        pages_.push_back({tr_in("page", "Studies"), Key::f9, make_studies_panel(context_, rig_, start)});
        sign_in_.enter();
        speak(options.language.value_or(options.settings.language));
        if (!options.language && !context_.operator_name.empty()) {
            sign_in_.recall_language();
        }
        take_settings(options.settings);
        slow_.run([outbox = options.settings.erp.outbox](db::Database& database) { return tell_erp(database, outbox); },
                  [this](const std::optional<Text>& warning) {
                      if (warning) {
                          dialogs_.tell(tr("The ERP system has not been told"), *warning);
                      }
                  });
    }

    ~App() override {
        scanner_.reset();
        rig_.request_stop();
        for (Worker* worker : {&bench_, &records_, &slow_}) {
            worker->finish();
        }
    }
    App(const App&) = delete;
    App& operator=(const App&) = delete;

    void draw() override {
        for (Worker* worker : {&bench_, &records_, &slow_}) {
            worker->deliver();
        }
        Box screen{{0, 0}, ImGui::GetIO().DisplaySize};
        ImGui::SetNextWindowPos(screen.min);
        ImGui::SetNextWindowSize(screen.size());
        ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
        ImGui::Begin("station", nullptr,
                     ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoBackground |
                         ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoBringToFrontOnFocus);
        ImGui::PopStyleVar();
        stray_scan_.before_drawing(dialogs_);
        open_keyboard(!dialogs_.any_open());
        draw_top_bar(screen.cut_top(px(56), 0));
        if (context_.simulated) {
            draw_simulated_banner(screen.cut_top(px(36), 0));
        }
        const Box status_line = screen.cut_bottom(px(status_line_height), 0);
        screen.cut_top(0);
        draw_page(screen.inset(px(gap), 0));
        dialogs_.draw(status_line, scanner_trouble_);
        stray_scan_.after_drawing(dialogs_);
        ImGui::End();
    }

    void close_requested() override {
        Text at_stake;
        for (const Page& page : pages_) {
            const Text work = page.panel->unsaved_work();
            at_stake += work.empty() || at_stake.empty() ? work : "\n" + work;
        }
        if (at_stake.empty()) {
            closed_ = true;
        } else {
            dialogs_.confirm(
                tr("Close the station?"), at_stake, tr("Close anyway"), [this] { closed_ = true; }, Look::danger);
        }
    }

    bool finished() const override { return closed_ || options_.interrupted(); }
    bool waiting_for_work() const override { return records_.busy() || slow_.busy() || bench_.busy(); }

private:
    Worker new_worker() {
        return {options_.database, {.station = options_.settings.name}, [this](const Text& message) {
                    dialogs_.tell(tr("That did not work"), message);
                }};
    }

    void take_settings(const Settings& settings) {
        context_.settings = settings;
        context_.letterhead = settings.letterhead;
        loudspeaker_.reset();
        if (settings.sound) {
            loudspeaker_.emplace();
        }
        scanner_.reset();
        const auto show = [this](const Text& trouble) {
            records_.post([this, trouble] { scanner_trouble_ = trouble; });
        };
        show({});
        if (settings.scanner) {
            scanner_.emplace(
                *settings.scanner, [this](const std::string& code) { window_.add_scan(code); }, show);
        }
    }

    void draw_top_bar(Box bar) {
        fill(bar, colour::card, 0);
        bar = bar.inset(px(gap), px(6));
        bar.cut_left(px(padding), 0);
        draw_logo(bar.cut_left(px(130)));
        if (pressed_with_control('q') || button_in(bar.cut_right(px(control_height), px(4)), unlabelled("Quit"),
                                                   {.look = Look::quiet, .icon = Icon::cross})) {
            close_requested();
        }
        if (context_.operator_name.empty()) {
            return;
        }
        for (const Page& page : pages_) {
            const ButtonStyle style{.look = page.panel.get() == shown_ ? Look::chosen : Look::quiet, .key = page.key};
            if (button_in(bar.cut_left(button_width(page.title, style), px(4)), page.title, style)) {
                wanted_ = page.panel.get();
            }
        }
        const Box languages = bar.cut_right(px(132), px(4));
        place_at(languages);
        if (auto chosen = static_cast<std::size_t>(language());
            choice(unlabelled("Language"), chosen, language_names(), languages.width())) {
            sign_in_.choose_language(specs::all_languages.at(chosen));
        }
        const Name name{context_.operator_name, "operator"};
        const ButtonStyle style{.look = Look::quiet, .icon = Icon::person};
        if (button_in(bar.cut_right(std::min(bar.width(), button_width(name, style))), name, style)) {
            context_.operator_name.clear();
            sign_in_.enter();
        }
    }

    void draw_simulated_banner(Box banner) {
        fill(banner, colour::simulated, 0);
        banner = banner.inset(px(gap + padding), px(3));
        draw_text(banner.cut_left(text_size(tr("SIMULATED"), Face::strong).x, px(14)), tr("SIMULATED"), {Face::strong});
        if (shown_ == test_) {
            const Name label{tr("Next module: {}", describe(rig_.practice)), "practice"};
            const ButtonStyle style{.key = Key::f6};
            if (button_in(banner.cut_right(std::min(px(520), button_width(label, style))), label, style)) {
                ask_for_practice(context_, rig_.practice);
            }
        }
        draw_text(banner, tr("No real module is tested. These results never count in a real lot."));
    }

    void draw_page(const Box& box) {
        Panel* const due = context_.operator_name.empty() ? nullptr : wanted_;
        if (due != shown_) {
            if (shown_ != nullptr) {
                shown_->leave();
            }
            shown_ = due;
            forget_searches();
            if (shown_ != nullptr) {
                shown_->enter();
            }
        }
        if (shown_ == nullptr) {
            sign_in_.draw(box);
            return;
        }
        ImGui::PushID(shown_);
        shown_->draw(box);
        ImGui::PopID();
    }

    const StationOptions& options_;
    Window& window_;
    Dialogs dialogs_;
    Worker records_;
    Worker slow_;
    Worker bench_;
    Rig rig_;
    Context context_;
    SignIn sign_in_;
    StrayScan stray_scan_;
    std::optional<Loudspeaker> loudspeaker_;
    std::optional<SerialScanner> scanner_;
    Text scanner_trouble_;
    std::vector<Page> pages_;
    TestPanel* test_ = nullptr;
    LotsPanel* lots_ = nullptr;
    Panel* shown_ = nullptr;
    Panel* wanted_ = nullptr;
    bool closed_ = false;
};

}  // namespace

void run_station(const StationOptions& options) {
    Window window(options.window);
    App app(options, window);
    window.run(app);
}

}  // namespace station::gui
