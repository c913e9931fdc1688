#include "station/gui/lots/deliveries_dialog.hpp"

#include <algorithm>
#include <utility>

#include "reports/wording.hpp"
#include "station/gui/dialogs/file_chooser.hpp"
#include "station/gui/widgets/list.hpp"

namespace station::gui {
namespace {

constexpr std::size_t most_problems_listed = 50;

void choose_deliveries_file(Context& context, std::function<void(const std::filesystem::path&)> then) {
    choose_file(context, {tr("A spreadsheet of expected deliveries"), {".xlsx", ".csv", ".tsv", ".txt"}},
                std::move(then));
}

class DeliveriesDialog final : public Dialog {
public:
    DeliveriesDialog(Context& context, std::function<void(const Delivery&)> then)
        : Dialog(tr("Expected deliveries"), 1200, 680), context_(context), then_(std::move(then)) {}

    void load(const std::filesystem::path& file) {
        forget_searches();
        file_ = file;
        awaited_ = {};
        failure_.clear();
        loading_ = true;
        context_.slow.run(
            [file, simulated = context_.simulated](db::Database& database) {
                Deliveries all = read_deliveries(file);
                all.rows = awaited_deliveries(database, all.rows, simulated);
                return all;
            },
            [this, keep = shared_from_this()](Deliveries awaited) {
                loading_ = false;
                awaited_ = std::move(awaited);
            },
            [this, keep = shared_from_this()](const Text& message) {
                loading_ = false;
                failure_ = message;
            });
    }

    void draw() override {
        Box body = body_box();
        if (!awaited_.problems.empty()) {
            draw_problems(body.cut_bottom(px(awaited_.problems.size() == 1 ? 80 : 120)));
        }
        if (failure_.empty()) {
            draw_rows(body);
        } else {
            const Area area("failure", body);
            notice(failure_, colour::bad);
        }
        Box row = button_row();
        const Text another = tr("Another file…");
        if (const ButtonStyle style{.icon = Icon::file, .enabled = !loading_};
            button_in(row.cut_left(button_width(another, style)), another, style)) {
            choose_deliveries_file(
                context_, [this, keep = shared_from_this()](const std::filesystem::path& file) { load(file); });
        }
        draw_text(row.cut_left(px(700)), file_.filename().string(), {.colour = colour::muted});
        buttons();
    }

private:
    void draw_rows(const Box& box) {
        const auto clicked =
            list("deliveries", box,
                 {{tr_in("delivery", "Due"), 11},
                  {tr("Part"), 23},
                  {tr("Supplier"), 28},
                  {tr("Quantity"), 9, Align::right},
                  {tr("Order number"), 18},
                  {tr("Date code"), 11}},
                 awaited_.rows.size(),
                 [this](std::size_t i) -> std::vector<Cell> {
                     const Delivery& row = awaited_.rows[i];
                     const bool doubtful = std::ranges::count(awaited_.problems, row.line, &DeliveryProblem::line) > 0;
                     return {{row.due, colour::muted},
                             {row.part, doubtful ? colour::doubt : colour::text, doubtful ? Icon::error : Icon::none},
                             {row.supplier},
                             {reports::grouped(row.quantity)},
                             {row.order_number},
                             {row.date_code}};
                 },
                 {.empty = loading_ ? tr("Reading the file…") : tr("No delivery is awaited"),
                  .empty_advice = loading_ ? Text() : tr("A row leaves this list once its lot has been opened."),
                  .searchable = true});
        if (clicked) {
            close();
            then_(awaited_.rows[*clicked]);
        }
    }

    void draw_problems(const Box& box) const {
        const std::vector<DeliveryProblem>& problems = awaited_.problems;
        const Area area("problems", box, colour::page);
        caption(tr_n("{} problem in the file", "{} problems in the file", problems.size()));
        for (std::size_t i = 0; i < std::min(problems.size(), most_problems_listed); ++i) {
            text(describe(problems[i]), Face::small, problems[i].left_out ? colour::bad : colour::doubt);
        }
    }

    Context& context_;
    std::function<void(const Delivery&)> then_;
    std::filesystem::path file_;
    Deliveries awaited_;
    Text failure_;
    bool loading_ = false;
};

}  // namespace

void ask_for_delivery(Context& context, std::function<void(const Delivery&)> then) {
    const auto show = [&context, then = std::move(then)](const std::filesystem::path& file) {
        const auto dialog = std::make_shared<DeliveriesDialog>(context, then);
        dialog->load(file);
        context.dialogs.open(dialog);
    };
    if (context.settings.erp.deliveries.empty()) {
        choose_deliveries_file(context, show);
    } else {
        show(context.settings.erp.deliveries);
    }
}

}  // namespace station::gui
