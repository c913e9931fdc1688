#include <algorithm>

#include "station/gui/dialogs/change_dialog.hpp"
#include "station/gui/setup/sections.hpp"
#include "station/gui/widgets/list.hpp"
#include "station/lots/suppliers.hpp"

namespace station::gui {
namespace {

constexpr Phrase own_standard = phrase("Each part's own");

ChangeForm new_supplier_form() {
    return {.title = tr("Add a supplier"),
            .explanation = tr(
                "Opening a lot adds its supplier too. Add one here to set its standard first, or when its name is like "
                "another's."),
            .action = tr("Add"),
            .fields = {{tr("Name")}},
            .apply = [](db::Database& database, const FilledChange& filled, const Actor& by) {
                add_supplier(database, by.engineer.value(), filled.fields[0].value, filled.reason);
            }};
}

ChangeForm alias_form(const db::Supplier& supplier) {
    return {.title = tr("Another name of {}", supplier.name),
            .explanation =
                tr("Lots opened under it count for this supplier. If it is on the list already, the two are merged."),
            .action = tr("Merge"),
            .fields = {{tr("Other name")}},
            .apply = [name = supplier.name](db::Database& database, const FilledChange& filled, const Actor& by) {
                merge_suppliers(database, by.engineer.value(), filled.fields[0].value, name, filled.reason);
            }};
}

ChangeForm split_form(const db::Supplier& supplier) {
    return {.title = tr("Split {}", supplier.name),
            .explanation = tr("The name becomes a supplier of its own, with the lots that it had before the merge."),
            .action = tr("Split"),
            .options = specs::verbatim(supplier.aliases),
            .apply = [aliases = supplier.aliases](db::Database& database, const FilledChange& filled, const Actor& by) {
                split_supplier(database, by.engineer.value(), aliases[filled.chosen], filled.reason);
            }};
}

ChangeForm standard_form(const db::Supplier& supplier) {
    ChangeForm form{
        .title = tr("The standard of {}", supplier.name),
        .explanation = tr("As its contract names it. It holds for all its parts, from the next lot on."),
        .action = tr("Set"),
        .options = {own_standard},
        .apply = [name = supplier.name](db::Database& database, const FilledChange& filled, const Actor& by) {
            const auto standard =
                filled.chosen == 0 ? std::nullopt : std::optional(specs::all_standards()[filled.chosen - 1]);
            set_supplier_standard(database, by.engineer.value(), name, standard, filled.reason);
        }};
    for (const specs::Standard standard : specs::all_standards()) {
        form.options.emplace_back(label_of(standard));
    }
    return form;
}

class SuppliersSection final : public Panel {
public:
    explicit SuppliersSection(Context& context) : context_(context) {}

    void enter() override {
        context_.records.run(
            [simulated = context_.simulated](db::Database& database) {
                const db::SupplierList list(database);
                std::vector<db::Supplier> suppliers = list.all(false);
                std::ranges::copy_if(list.all(true), std::back_inserter(suppliers),
                                     [&](const db::Supplier& one) { return simulated && !one.real; });
                return suppliers;
            },
            [this](std::vector<db::Supplier> suppliers) { suppliers_ = std::move(suppliers); });
    }

    void draw(Box box) override {
        const Area card("suppliers", box, colour::card);
        heading(tr("Suppliers"));
        hint(tr("Letter case, spaces and punctuation make no new supplier."));
        Box body = remaining_box();
        draw_actions(body.cut_bottom(px(control_height)));
        chosen_ = list("suppliers", body, {{tr("Supplier"), 36}, {tr("Standard"), 20}, {tr("Also known as"), 44}},
                       suppliers_.size(),
                       [this](std::size_t row) -> std::vector<Cell> {
                           const db::Supplier& one = suppliers_[row];
                           return {{one.name},
                                   one.standard ? Cell{label_of(*one.standard)} : Cell{own_standard, colour::muted},
                                   {specs::list_and(specs::verbatim(one.aliases)), colour::muted}};
                       },
                       {.selected = chosen_,
                        .empty = tr("No supplier yet"),
                        .empty_advice = tr("Opening a lot adds its supplier."),
                        .searchable = true})
                      .value_or(chosen_);
    }

private:
    void draw_actions(Box row) {
        const auto offer = [&](const Text& name, bool enabled, const auto& make_form) {
            const ButtonStyle style{.icon = Icon::lock, .enabled = enabled};
            if (button_in(row.cut_left(button_width(name, style), px(8)), name, style)) {
                ChangeForm form = make_form();
                form.needs_engineer = always;
                ask_for_change(context_, std::move(form), [this] { enter(); });
            }
        };
        const bool any = chosen_ < suppliers_.size();
        offer(tr("Add a supplier…"), true, new_supplier_form);
        offer(tr("Set the standard…"), any, [this] { return standard_form(suppliers_[chosen_]); });
        offer(tr("Alias or merge…"), any, [this] { return alias_form(suppliers_[chosen_]); });
        offer(tr("Split…"), any && !suppliers_[chosen_].aliases.empty(),
              [this] { return split_form(suppliers_[chosen_]); });
    }

    Context& context_;
    std::vector<db::Supplier> suppliers_;
    std::size_t chosen_ = 0;
};

}  // namespace

std::unique_ptr<Panel> make_suppliers_section(Context& context) {
    return std::make_unique<SuppliersSection>(context);
}

}  // namespace station::gui
