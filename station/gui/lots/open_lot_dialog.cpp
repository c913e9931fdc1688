#include "station/gui/lots/open_lot_dialog.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "reports/wording.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/lots/deliveries_dialog.hpp"
#include "station/gui/lots/lot_figures.hpp"
#include "station/gui/testing/task.hpp"
#include "station/lots/suppliers.hpp"
#include "station/lots/workflow.hpp"
#include "station/parts/catalogue.hpp"
#include "station/scanning/label.hpp"
#include "station/testing/approval.hpp"

namespace station::gui {
namespace {

constexpr int most_in_a_package = 1'000'000;

struct Choices {
    std::vector<specs::Part> parts;
    std::vector<std::string> suppliers;
};

class OpenLotDialog final : public Dialog {
public:
    OpenLotDialog(Context& context, Choices choices, std::function<void(const db::Lot&)> opened)
        : Dialog(tr("Open a lot"), 1100, 700),
          context_(context),
          choices_(std::move(choices)),
          opened_(std::move(opened)) {
        for (const specs::Part& part : choices_.parts) {
            part_names_.push_back(part.number);
        }
        part_ = part_names_.size();
        request_.by_eye = !context.has_fixture;
    }

    void resubmit(const db::Lot& lot) {
        part_ = static_cast<std::size_t>(std::ranges::find(part_names_, lot.part) - part_names_.begin());
        request_.supplier = lot.supplier;
        request_.order_number = lot.order_number;
        request_.date_code = lot.date_code;
        request_.resubmits = lot.id;
        request_.by_eye = lot.by_eye;
        resubmitted_ = lot.name;
        quantity_ = std::to_string(lot.closure->sorted ? lot.closure->sorted->returned : lot.quantity);
        take_packing(lot.packing);
        preview();
    }

    void draw() override {
        Box body = body_box();
        draw_plan(body.cut_right(px(440), px(24)));
        draw_form(body);
        if (!label_.empty() && (scan_ended() || pressed(Key::enter))) {
            take_label();
        }
        const Text expected = tr("Expected deliveries…");
        if (const ButtonStyle style{.icon = Icon::file, .key = Key::f6};
            button_in(button_row().cut_left(button_width(expected, style)), expected, style)) {
            ask_for_delivery(context_, [this, keep = shared_from_this()](const Delivery& row) { take_delivery(row); });
        }
        // Not Enter, which ends each scan into the form.
        if (buttons(tr("Open lot"), plan_ && !opening_ && previews_under_way_ == 0, Look::primary, Key::f7)) {
            open();
        }
    }

private:
    void take_packing(const std::optional<specs::Packing>& packing) {
        units_per_box_ = packing ? std::to_string(packing->units_per_box) : "";
        boxes_per_carton_ = packing ? std::to_string(packing->boxes_per_carton) : "";
    }

    void take_part(std::size_t index) {
        part_ = index;
        take_packing(choices_.parts[part_].packing);
        request_.by_eye = must_go_by_eye(context_.has_fixture, choices_.parts[part_]);
    }

    void take_label() {
        const std::string scanned = specs::trim(std::exchange(label_, {}));
        if (scanned.empty()) {
            return;
        }
        try {
            fill_from(read_label(scanned));
        } catch (const specs::Error& error) {
            context_.dialogs.refuse(error.text());
        }
    }

    /// Takes the first part that has one of these numbers. Throws specs::Error when none has.
    void take_part_among(const std::vector<std::string>& numbers) {
        const auto part = std::ranges::find_first_of(part_names_, numbers, specs::same_name);
        if (part != part_names_.end()) {
            take_part(part - part_names_.begin());
        } else if (!numbers.empty()) {
            throw specs::Error(tr("There is no part {}. Fill in the form, or ask an engineer for its spec.",
                                  specs::in_quotes(numbers.front())));
        }
    }

    void take_delivery(const Delivery& row) {
        try {
            take_part_among({row.part});
        } catch (const specs::Error& error) {
            context_.dialogs.refuse(error.text());
            return;
        }
        request_.supplier = row.supplier.empty() ? request_.supplier : row.supplier;
        request_.new_supplier = false;
        request_.name = row.lot_name;
        request_.order_number = row.order_number;
        request_.date_code = row.date_code;
        quantity_ = std::to_string(row.quantity);
        quantity_on_label_.clear();
        preview();
    }

    void fill_from(const Label& label) {
        take_part_among(label.has_fields ? label.parts : std::vector{label.serial});
        for (const auto& [field, value] : {std::pair{&quantity_, &label.quantity},
                                           {&request_.order_number, &label.order_number},
                                           {&request_.date_code, &label.date_code}}) {
            *field = value->empty() ? *field : *value;
        }
        quantity_on_label_ = label.quantity.empty() ? quantity_on_label_ : label.quantity;
        preview();
    }

    void draw_form(const Box& box) {
        const Area form("form", box);
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, px(12, 16));
        text_field(tr("Carton's label"), label_,
                   {.hint = tr("Scan it, to fill in the form"), .focus = true, .code = true});
        bool changed = choice(tr("Part"), part_, verbatim(part_names_));
        if (changed) {
            take_part(part_);
        }
        changed |= draw_supplier();
        const float half = share_of_row(2);
        changed |=
            text_field(tr("Quantity"), quantity_, {.width = half, .hint = tr("Units delivered"), .code = true}).changed;
        ImGui::SameLine();
        changed |= text_field(tr("Lot name"), request_.name, {.hint = tr("Made up if left empty")}).changed;
        changed |=
            text_field(tr("Order number"), request_.order_number, {.width = half, .hint = tr("Optional"), .code = true})
                .changed;
        ImGui::SameLine();
        changed |= text_field(tr("Date code"), request_.date_code, {.hint = tr("Optional"), .code = true}).changed;
        changed |=
            text_field(tr("Units in a box"), units_per_box_, {.width = half, .hint = tr("Optional"), .code = true})
                .changed;
        ImGui::SameLine();
        changed |=
            text_field(tr("Boxes in a carton"), boxes_per_carton_, {.hint = tr("Optional"), .code = true}).changed;
        changed |= check_box(tr("Test every unit (100 % inspection)"), request_.full_inspection);
        ImGui::SameLine(0, px(24));
        changed |= check_box(tr("Inspect by eye"), request_.by_eye);
        ImGui::PopStyleVar();
        if (changed) {
            preview();
        }
    }

    /// Known suppliers are offered, since another spelling would start another history.
    bool draw_supplier() {
        const auto& known = choices_.suppliers;
        const float width = known.empty() ? fill_width : share_of_row(2);
        bool changed = text_field(tr("Supplier"), request_.supplier, {.width = width}).changed;
        request_.new_supplier = request_.new_supplier && !changed;
        if (!known.empty()) {
            ImGui::SameLine();
            auto chosen = static_cast<std::size_t>(std::ranges::find(known, request_.supplier) - known.begin());
            if (choice(tr("Or one used before"), chosen, verbatim(known))) {
                request_.supplier = known[chosen];
                changed = true;
            }
        }
        return changed;
    }

    void draw_supplier_question() {
        notice(tr("There is no supplier {} yet. Is it one of these?", specs::in_quotes(request_.supplier)),
               colour::doubt);
        for (const std::string& known : alike_) {
            if (button({known, "alike"}, {.width = fill_width})) {
                request_.supplier = known;
                preview();
                return;
            }
        }
        if (button(tr("No, it is a new supplier"), {.look = Look::quiet, .width = fill_width})) {
            request_.new_supplier = true;
            preview();
        }
    }

    void draw_plan(const Box& box) {
        const Area card("plan", box, colour::page);
        caption(tr("Sampling plan"));
        if (plan_) {
            text(tr("Test {}", reports::units_text(plan_->plan.units_to_draw())), Face::figure);
            if (unchecked_) {
                notice(*unchecked_, colour::doubt);
            }
            describe_plan(*plan_);
        } else if (!alike_.empty()) {
            draw_supplier_question();
        } else if (!problem_.empty()) {
            notice(problem_, colour::bad);
        } else {
            text(tr("Give the part, the supplier and the quantity to see how many units to test."), Face::body,
                 colour::muted);
        }
        if (!quantity_on_label_.empty() && quantity_ == quantity_on_label_) {
            space(12);
            notice(tr("The quantity is the label's. If there are more cartons, give their total."), colour::doubt);
        }
        if (!resubmitted_.empty()) {
            space(12);
            notice(tr("This is lot {}, submitted again.", resubmitted_), colour::accent);
        }
    }

    static std::int64_t whole_number(const Text& field, const std::string& typed, std::int64_t most) {
        return specs::naming_errors(field, [&] { return specs::parse_whole_number(typed, 1, most); });
    }

    /// Throws specs::Error for a number that cannot be read.
    void complete_request() {
        request_.part = part_names_[part_];
        request_.quantity = whole_number(tr("Quantity"), quantity_, specs::max_lot_size);
        request_.simulated = context_.simulated;
        request_.opened_by = context_.operator_name;
        request_.packing.reset();
        const bool in_cartons = !specs::trim(boxes_per_carton_).empty();
        if (in_cartons || !specs::trim(units_per_box_).empty()) {
            request_.packing = specs::Packing{
                static_cast<int>(whole_number(tr("Units in a box"), units_per_box_, most_in_a_package)),
                in_cartons
                    ? static_cast<int>(whole_number(tr("Boxes in a carton"), boxes_per_carton_, most_in_a_package))
                    : 1};
        }
    }

    void preview() {
        const int edit = ++edits_;
        if (part_ >= part_names_.size() || specs::trim(request_.supplier).empty() || specs::trim(quantity_).empty()) {
            refuse({});
            return;
        }
        try {
            complete_request();
        } catch (const specs::Error& error) {
            refuse(error.text());
            return;
        }
        ++previews_under_way_;
        context_.records.run(
            [request = request_, part = choices_.parts[part_]](db::Database& database) {
                const auto alike = request.new_supplier ? std::vector<std::string>()
                                                        : suppliers_like(database, request.supplier, request.simulated);
                return std::tuple(
                    alike.empty() ? std::optional(preview_lot(database, request)) : std::nullopt, alike,
                    request.by_eye ? std::nullopt : unchecked_without_approval(database, part, request.simulated));
            },
            [this, edit, keep = shared_from_this()](auto found) {
                --previews_under_way_;
                if (edit == edits_) {
                    std::tie(plan_, alike_, unchecked_) = std::move(found);
                }
            },
            [this, edit, keep = shared_from_this()](const Text& message) {
                --previews_under_way_;
                if (edit == edits_) {
                    refuse(message);
                }
            });
    }

    void refuse(Text problem) {
        plan_.reset();
        alike_.clear();
        problem_ = std::move(problem);
        opening_ = false;
    }

    void open() {
        opening_ = true;
        context_.records.run([request = request_](db::Database& database) { return open_lot(database, request); },
                             [this, keep = shared_from_this()](const db::Lot& lot) {
                                 close();
                                 opened_(lot);
                             },
                             [this, keep = shared_from_this()](const Text& message) {
                                 opening_ = false;
                                 context_.dialogs.tell(tr("The lot was not opened"), message);
                             });
    }

    Context& context_;
    Choices choices_;
    std::function<void(const db::Lot&)> opened_;
    std::vector<std::string> part_names_;

    std::size_t part_ = 0;
    LotRequest request_;
    std::string label_;
    std::string quantity_;
    std::string quantity_on_label_;
    std::string units_per_box_;
    std::string boxes_per_carton_;
    std::string resubmitted_;

    int edits_ = 0;
    int previews_under_way_ = 0;
    std::optional<db::Lot> plan_;
    std::vector<std::string> alike_;  ///< known suppliers that the typed one may be
    std::optional<Text> unchecked_;   ///< for want of an approval sample
    Text problem_;
    bool opening_ = false;
};

}  // namespace

void ask_to_open_lot(Context& context, std::function<void(const db::Lot&)> opened, const db::Lot* returned) {
    context.records.run(
        [simulated = context.simulated](db::Database& database) {
            Choices choices{.suppliers = db::suppliers(database, simulated)};
            for (CatalogueEntry& entry : catalogue(database)) {
                choices.parts.push_back(std::move(entry.spec.part));
            }
            return choices;
        },
        [&context, opened = std::move(opened),
         first = returned == nullptr ? std::nullopt : std::optional(*returned)](Choices choices) {
            const auto dialog = std::make_shared<OpenLotDialog>(context, std::move(choices), opened);
            if (first) {
                dialog->resubmit(*first);
            }
            context.dialogs.open(dialog);
        });
}

}  // namespace station::gui
