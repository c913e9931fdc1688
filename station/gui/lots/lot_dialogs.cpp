#include "station/gui/lots/lot_dialogs.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "reports/wording.hpp"
#include "specs/support/error.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/dialogs/engineer_dialog.hpp"
#include "station/gui/lots/lot_figures.hpp"
#include "station/gui/testing/task.hpp"
#include "station/lots/suppliers.hpp"
#include "station/lots/workflow.hpp"
#include "station/parts/catalogue.hpp"
#include "station/scanning/label.hpp"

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
        : Dialog("Open a lot", 1040, 700), context_(context), choices_(std::move(choices)), opened_(std::move(opened)) {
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
        draw_plan(body.cut_right(px(380), px(24)));
        draw_form(body);
        if (pressed(Key::enter)) {
            take_label();
        }
        // Not Enter, which ends each scan into the form.
        if (buttons("Open lot", plan_ && !opening_ && previews_under_way_ == 0, Look::primary, Key::f7)) {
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
            context_.dialogs.toast(error.what());
        }
    }

    void fill_from(const Label& label) {
        const std::vector<std::string> numbers = label.has_fields ? label.parts : std::vector{label.serial};
        const auto part = std::ranges::find_first_of(part_names_, numbers, specs::same_name);
        if (part != part_names_.end()) {
            take_part(part - part_names_.begin());
        } else if (!numbers.empty()) {
            throw specs::Error(tr("There is no part {}. Fill in the form, or ask an engineer for its spec.",
                                  specs::in_quotes(numbers.front())));
        }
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
        text_field("Carton's label", label_, {.hint = "Scan it, to fill in the form", .focus = true});
        bool changed = choice("Part", part_, part_names_);
        if (changed) {
            take_part(part_);
        }
        changed |= draw_supplier();
        const float half = share_of_row(2);
        changed |= text_field("Quantity", quantity_, {.width = half, .hint = "Units delivered"}).changed;
        ImGui::SameLine();
        changed |= text_field("Lot name", request_.name, {.hint = "Made up if left empty"}).changed;
        changed |= text_field("Order number", request_.order_number, {.width = half, .hint = "Optional"}).changed;
        ImGui::SameLine();
        changed |= text_field("Date code", request_.date_code, {.hint = "Optional"}).changed;
        changed |= text_field("Units in a box", units_per_box_, {.width = half, .hint = "Optional"}).changed;
        ImGui::SameLine();
        changed |= text_field("Boxes in a carton", boxes_per_carton_, {.hint = "Optional"}).changed;
        changed |= check_box("Test every unit (100 % inspection)", request_.full_inspection);
        ImGui::SameLine(0, px(24));
        changed |= check_box("Inspect by eye", request_.by_eye);
        ImGui::PopStyleVar();
        if (changed) {
            preview();
        }
    }

    /// Known suppliers are offered, since another spelling would start another history.
    bool draw_supplier() {
        const auto& known = choices_.suppliers;
        const float width = known.empty() ? fill_width : share_of_row(2);
        bool changed = text_field("Supplier", request_.supplier, {.width = width}).changed;
        request_.new_supplier = request_.new_supplier && !changed;
        if (!known.empty()) {
            ImGui::SameLine();
            auto chosen = static_cast<std::size_t>(std::ranges::find(known, request_.supplier) - known.begin());
            if (choice("Or one used before", chosen, known)) {
                request_.supplier = known[chosen];
                changed = true;
            }
        }
        return changed;
    }

    void draw_supplier_question() {
        notice(fmt::format("There is no supplier {} yet. Is it one of these?", specs::in_quotes(request_.supplier)),
               colour::doubt);
        for (const std::string& known : alike_) {
            if (button(known + "##alike", {.width = fill_width})) {
                request_.supplier = known;
                preview();
                return;
            }
        }
        if (button("No, it is a new supplier", {.look = Look::quiet, .width = fill_width})) {
            request_.new_supplier = true;
            preview();
        }
    }

    void draw_plan(const Box& box) {
        const Area card("plan", box, colour::page);
        caption("Sampling plan");
        if (plan_) {
            text("Test " + reports::counted(plan_->plan.units_to_draw(), "unit"), Face::figure);
            describe_plan(*plan_);
        } else if (!alike_.empty()) {
            draw_supplier_question();
        } else if (!problem_.empty()) {
            notice(problem_, colour::bad);
        } else {
            text("Give the part, the supplier and the quantity to see how many units to test.", Face::body,
                 colour::muted);
        }
        if (!quantity_on_label_.empty() && quantity_ == quantity_on_label_) {
            space(12);
            notice("The quantity is the label's. If there are more cartons, give their total.", colour::doubt);
        }
        if (!resubmitted_.empty()) {
            space(12);
            notice("This is lot " + resubmitted_ + ", submitted again.", colour::accent);
        }
    }

    static std::int64_t whole_number(const char* field, const std::string& typed, std::int64_t most) {
        return specs::naming_errors(field, [&] { return specs::parse_whole_number(typed, 1, most); });
    }

    /// Throws specs::Error for a number that cannot be read.
    void complete_request() {
        request_.part = part_names_[part_];
        request_.quantity = whole_number("Quantity", quantity_, specs::max_lot_size);
        request_.simulated = context_.simulated;
        request_.opened_by = context_.operator_name;
        request_.packing.reset();
        const bool in_cartons = !specs::trim(boxes_per_carton_).empty();
        if (in_cartons || !specs::trim(units_per_box_).empty()) {
            request_.packing = specs::Packing{
                static_cast<int>(whole_number("Units in a box", units_per_box_, most_in_a_package)),
                in_cartons ? static_cast<int>(whole_number("Boxes in a carton", boxes_per_carton_, most_in_a_package))
                           : 1};
        }
    }

    void preview() {
        const int edit = ++edits_;
        if (part_ >= part_names_.size() || specs::trim(request_.supplier).empty() || specs::trim(quantity_).empty()) {
            refuse("");
            return;
        }
        try {
            complete_request();
        } catch (const specs::Error& error) {
            refuse(error.what());
            return;
        }
        ++previews_under_way_;
        context_.records.run(
            [request = request_](db::Database& database) {
                const auto alike = request.new_supplier ? std::vector<std::string>()
                                                        : suppliers_like(database, request.supplier, request.simulated);
                return std::pair(alike.empty() ? std::optional(preview_lot(database, request)) : std::nullopt, alike);
            },
            [this, edit, keep = shared_from_this()](auto found) {
                --previews_under_way_;
                if (edit == edits_) {
                    std::tie(plan_, alike_) = std::move(found);
                }
            },
            [this, edit, keep = shared_from_this()](const std::string& message) {
                --previews_under_way_;
                if (edit == edits_) {
                    refuse(message);
                }
            });
    }

    void refuse(std::string problem) {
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
                             [this, keep = shared_from_this()](const std::string& message) {
                                 opening_ = false;
                                 context_.dialogs.tell("The lot was not opened", message);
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
    std::string problem_;
    bool opening_ = false;
};

class CloseLotDialog final : public Dialog {
public:
    CloseLotDialog(Context& context, const db::LotStatus& status, std::function<void(const db::Lot&)> closed)
        : Dialog("Close lot " + status.lot.name, 620),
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
        caption("What becomes of the lot?");
        for (std::size_t i = 0; i < rules_.size(); ++i) {
            if (button(specs::capitalised(db::label_of(rules_[i].disposition)) + "##disposition",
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
        text_field("Reason", reason_, {.hint = needs_reason ? "Needed for this" : "Optional"});
        hint("A closed lot takes no more tests and cannot be opened again.");
        const bool complete = chosen && !closing_ && (!needs_reason || !specs::trim(reason_).empty());
        // Not Enter, since a stray scan ends in one.
        if (buttons("Close lot", complete, Look::primary, Key::f7)) {
            if (rules_[chosen_].needs_engineer) {
                as_engineer(context_, "This disposition",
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
            },
            [this, keep = shared_from_this()](const std::string& message) {
                closing_ = false;
                context_.dialogs.tell("The lot was not closed", message);
            });
    }

    Context& context_;
    std::string lot_id_;
    ImU32 colour_;
    std::string standing_;
    std::vector<DispositionRule> rules_;
    std::function<void(const db::Lot&)> closed_lot_;
    std::size_t chosen_;
    std::string reason_;
    bool closing_ = false;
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

void ask_to_close_lot(Context& context, const db::LotStatus& status, std::function<void(const db::Lot&)> closed) {
    context.dialogs.open(std::make_shared<CloseLotDialog>(context, status, std::move(closed)));
}

}  // namespace station::gui
