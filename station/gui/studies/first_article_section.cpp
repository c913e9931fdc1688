#include <algorithm>
#include <array>

#include "reports/dossier.hpp"
#include "reports/reports.hpp"
#include "reports/sheet_entries.hpp"
#include "reports/wording.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/studies/study_section.hpp"
#include "station/gui/widgets/list.hpp"
#include "station/gui/widgets/number_field.hpp"

namespace station::gui {
namespace {

using reports::FirstArticle;
using reports::FirstArticleRequest;
using reports::Mark;
using StoreEntries = std::function<void(const FirstArticleRequest&)>;

constexpr std::array typed_quantities{specs::Quantity::backlight_luminance, specs::Quantity::backlight_x,
                                      specs::Quantity::backlight_y};

Cell mark_cell(Mark mark) {
    constexpr std::array inks{colour::muted, colour::good, colour::doubt, colour::bad};
    constexpr std::array icons{Icon::minus, Icon::pass, Icon::ring, Icon::fail};
    const auto index = static_cast<std::size_t>(mark);
    return {label_of(mark), inks.at(index), icons.at(index)};
}

/// In the flow, and as tall as its basis needs, which a list would cut off. Returns whether it was clicked.
bool draw_sheet_line(const reports::SheetLine& line) {
    const Text item = label_of(line.item);
    const Cell mark = mark_cell(line.mark);
    const Text basis = specs::sentences(line.basis);
    const float item_width = px(160);
    const float mark_width = px(100);
    const float basis_width = remaining_box().width() - item_width - mark_width - px(20);
    const float basis_height = text_size(basis, Face::small, basis_width).y;
    Box row = remaining_box().cut_top(std::max(px(32), basis_height + px(8)));
    const Touch touched = touch(row, "items/" + item.english() + " " + mark.text.english());
    fill(row, touched.hovered ? colour::raised : colour::none, px(4));
    fill(Box(row).cut_bottom(1), mix(colour::card, colour::line, 0.35F), 0);
    row = row.inset(px(10), 0);
    draw_text(row.cut_left(item_width, 0), item);
    Box mark_box = row.cut_left(mark_width, 0);
    draw_icon(mark.icon, mark_box.cut_left(px(18), px(8)).centre(), px(18), mark.colour);
    draw_text(mark_box, mark.text, {.colour = mark.colour});
    draw_wrapped(row.inset(0, (row.height() - basis_height) / 2), basis, {Face::small, colour::muted});
    return touched.clicked;
}

/// Starts from all the stored entries, so what it hands back replaces them all.
class EntriesDialog final : public Dialog {
public:
    EntriesDialog(const FirstArticle& sheet, StoreEntries then)
        : Dialog(tr("Customer, remarks and readings"), 860), request_(sheet.request), then_(std::move(then)) {
        for (std::size_t i = 0; i < sheet.samples.size(); ++i) {
            Sample& sample = samples_.emplace_back(Sample{sheet.samples[i].serial});
            for (std::size_t q = 0; q < typed_quantities.size(); ++q) {
                const auto& values = request_.readings[typed_quantities.at(q)];
                sample.typed.at(q) = i < values.size() && values[i] ? specs::format_number(*values[i], 6) : "";
            }
        }
        request_.afresh = true;
    }

    void draw() override {
        text_field(tr("Customer"), request_.customer, {.focus = true});
        text_field(tr("Remarks"), request_.remarks, {.hint = tr("What to revise, or anything else to say")});
        request_.readings.clear();
        bool readable = true;
        const float width = share_of_row(typed_quantities.size());
        for (Sample& sample : samples_) {
            space(8);
            text(sample.serial, Face::strong);
            ImGui::PushID(&sample);
            for (std::size_t q = 0; q < typed_quantities.size(); ++q) {
                const specs::Quantity quantity = typed_quantities.at(q);
                if (q > 0) {
                    ImGui::SameLine();
                }
                const Number number = number_field(specs::capitalised(label_of(quantity)), sample.typed.at(q),
                                                   unit_of(quantity), {.width = width});
                readable &= !number.wrong;
                request_.readings[quantity].push_back(number.value);
            }
            ImGui::PopID();
        }
        if (buttons(tr("Store"), readable)) {
            close();
            then_(request_);
        }
    }

private:
    struct Sample {
        std::string serial;
        std::array<std::string, typed_quantities.size()> typed;
    };

    FirstArticleRequest request_;
    StoreEntries then_;
    std::vector<Sample> samples_;
};

class ItemDialog final : public Dialog {
public:
    ItemDialog(reports::SheetLine line, std::function<void(bool ok)> then)
        : Dialog(label_of(line.item), 720), line_(std::move(line)), then_(std::move(then)) {}

    void draw() override {
        text(reports::lines_of(line_.basis));
        space(12);
        const bool ok = button(verbatim("OK"), {.look = Look::good,
                                                .key = Key::left,
                                                .width = share_of_row(2),
                                                .enabled = line_.item != reports::SheetItem::display});
        ImGui::SameLine();
        if (button(tr("Not good"), {.look = Look::danger, .key = Key::right, .width = fill_width}) || ok) {
            close();
            then_(ok);
        }
        buttons();
    }

private:
    reports::SheetLine line_;
    std::function<void(bool)> then_;
};

class FirstArticleSection final : public StudySection {
public:
    FirstArticleSection(Workbench& shared, const StartTask& start_task)
        : StudySection(
              shared, start_task, tr("First article"),
              tr("The approval sheet of a new part's samples. Test them, type in the backlight's readings, and "
                 "click each open item to judge it.")) {}

private:
    FirstArticleRequest request() const { return {.part = part().number, .simulated = context().simulated}; }

    void clear() override { sheet_.reset(); }
    void load() override { store(request()); }

    /// Reads the sheet again, with whatever has just been typed.
    void store(const FirstArticleRequest& typed) {
        fetch(
            [typed, who = context().operator_name](db::Database& database) -> std::optional<FirstArticle> {
                if (reports::judged_results(
                        database,
                        {.part = typed.part, .purpose = db::Purpose::first_article, .simulated = typed.simulated})
                        .empty()) {
                    return std::nullopt;
                }
                FirstArticle sheet = reports::first_article(database, typed);
                if (reports::has_entries(typed)) {
                    reports::store_entries(database, typed, sheet, who);
                }
                return sheet;
            },
            [this](std::optional<FirstArticle> sheet) { sheet_ = std::move(sheet); });
    }

    void draw_controls() override {
        if (step(tr("1.  Test the samples"), {.look = sheet_ ? Look::plain : Look::primary})) {
            start({part().number, db::Purpose::first_article, "", must_go_by_eye(context().has_fixture, part())});
        }
        if (step(tr("2.  Type in readings…"), {.enabled = sheet_.has_value()})) {
            context().dialogs.open(
                std::make_shared<EntriesDialog>(*sheet_, [this](const FirstArticleRequest& typed) { store(typed); }));
        }
    }

    void draw_results(Box box) override {
        if (!sheet_) {
            draw_placeholder(box, tr("No sample has been tested"), tr("Three to five are usual."));
            return;
        }
        offer_report(box, {"First article " + part().number,
                           [wanted = request()](db::Database& database, const reports::Destination& to) {
                               reports::write_first_article_report(database, wanted, to);
                           }});
        {
            const Area summary("summary", box.cut_top(px(76), 0));
            notice(describe(*sheet_), mark_cell(sheet_->conclusion).colour);
        }
        const Area items("items", box);
        for (const reports::SheetLine& line : sheet_->lines) {
            if (draw_sheet_line(line)) {
                ask_to_judge(line);
            }
        }
    }

    void ask_to_judge(const reports::SheetLine& line) {
        context().dialogs.open(std::make_shared<ItemDialog>(line, [this, item = line.item](bool ok) {
            FirstArticleRequest typed = request();
            typed.by_eye[item] = ok;
            store(typed);
        }));
    }

    std::optional<FirstArticle> sheet_;
};

}  // namespace

std::unique_ptr<Panel> make_first_article_section(Workbench& workbench, const StartTask& start) {
    return std::make_unique<FirstArticleSection>(workbench, start);
}

}  // namespace station::gui
