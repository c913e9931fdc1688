#include "station/gui/editor/row_grid.hpp"

#include "specs/checking/keys.hpp"
#include "specs/format/table_csv.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/dialogs/dialogs.hpp"
#include "station/gui/dialogs/file_chooser.hpp"
#include "station/gui/editor/paste_dialog.hpp"
#include "station/gui/editor/size_map.hpp"
#include "station/gui/widgets/text.hpp"
#include "station/gui/worker.hpp"

namespace station::gui {
namespace {

using Rows = std::vector<specs::Row>;

auto& rows_of(auto& part, RowOwner owner) {
    return owner.is_check ? part.checks.at(owner.index).rows : part.tables.at(owner.index).rows;
}

void export_rows(Form& form, RowOwner owner) {
    const std::string& name = owner.is_check ? form.part.checks[owner.index].name : form.part.tables[owner.index].name;
    save_text_as(form.context, {tr("Export the table"), {".csv"}, specs::trim(form.part.number + " " + name)},
                 specs::write_table_csv(rows_of(form.part, owner)));
}

/// The same cuts for the titles and for each row.
struct Cells {
    explicit Cells(Line& line, RowOwner owner)
        : number(line.left(24)),
          remove(line.box.cut_right(px(30), 0)),
          raise(line.box.cut_right(px(30), px(4))),
          assumed(line.right(28)),
          allow(line.box.cut_right(owner.is_check ? px(110) : line.box.width() * 0.4F, px(8))),
          when(line.box) {}

    Box number;
    Box remove;
    Box raise;
    Box assumed;
    Box allow;
    Box when;
};

void draw_row(Form& form, RowOwner owner, const std::string& list, std::size_t index) {
    const specs::Row& row = rows_of(form.part, owner)[index];
    const std::string key = specs::key_at(list, index);
    const auto at = [&](specs::Part& part) -> specs::Row& { return rows_of(part, owner).at(index); };
    bool fits = true;
    {
        Line line;
        const Cells cells(line, owner);
        fits = text_size(row.when).x < cells.when.width() - px(20) &&
               text_size(outcome_of(row)).x < cells.allow.width() - px(20);
        draw_row_number(cells.number, index, !owner.is_check);
        form.code_cell(
            cells.when, key + ".when", row.when, [&](specs::Part & part) -> auto& { return at(part).when; },
            verbatim(owner.is_check ? "X <= 2 and Z <= T/2" : "0.1 < d <= 0.2"));
        const auto set = [&](specs::Part& part, const std::string& typed) { set_outcome(at(part), typed); };
        form.words_cell(
            cells.allow, key + ".allow", outcome_of(row),
            [&](const std::string& typed) { form.draft.type(key + ".allow", typed, set); }, tr("2, or any"),
            key + ".judge_as");
        form.flag_cell(
            cells.assumed, unlabelled("assumed " + key),
            row.assumed, [&](specs::Part & part) -> auto& { return at(part).assumed; });
        const Touch raise = touch(cells.raise, "raise " + key, "", index > 0);
        draw_text(cells.raise, verbatim(index > 0 ? "↑" : ""),
                  {Face::strong, raise.hovered ? colour::text : colour::muted, Align::centre});
        if (raise.clicked) {
            form.draft.change([&](specs::Part& part) { std::swap(at(part), rows_of(part, owner).at(index - 1)); });
        }
        if (button_in(cells.remove, unlabelled("remove " + key), {.look = Look::quiet, .icon = Icon::cross})) {
            form.draft.change([&](specs::Part& part) { erase_at(rows_of(part, owner), index); });
        }
    }
    if (!fits) {
        hint(describe(form.part, row));
    }
    form.messages(key + ".when", form.has_errors_under(key + ".when") ? tr("Size") : Text());
    form.messages(key + ".allow", tr("Allowed"));
    form.messages(key + ".judge_as", tr("Allowed"));
}

}  // namespace

void draw_rows(Form& form, RowOwner owner) {
    const std::string list = specs::key_at(owner.is_check ? "check" : "table", owner.index) + ".rows";
    const Rows& rows = rows_of(form.part, owner);
    if (!rows.empty()) {
        Line titles(18);
        const Cells cells(titles, owner);
        const TextStyle style{Face::small, colour::muted};
        draw_text(cells.when, owner.is_check ? tr("Sizes of the flaw") : tr("Size (mm)"), style);
        draw_text(cells.allow, tr("Allowed"), style);
        draw_text({cells.assumed.min, cells.remove.max}, tr("Assumed"), style);
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
        draw_row(form, owner, list, i);
    }
    form.messages(list);
    Line line;
    const auto offer = [&](const Text& name, const ButtonStyle& style) {
        return button_in(line.box.cut_left(button_width(name, style), px(6)), name, style);
    };
    if (offer(tr("Add a row"), {.icon = Icon::plus})) {
        form.draft.change([&](specs::Part& part) { rows_of(part, owner).emplace_back(); });
    }
    specs::SheetTarget target;
    (owner.is_check ? target.check : target.table) = owner.index;
    if (offer(tr("Paste"), {})) {
        paste_sheet(form, target);
    }
    if (offer(tr("Copy"), {.enabled = !rows.empty()})) {
        ImGui::SetClipboardText(specs::write_table_cells(rows).c_str());
        form.context.dialogs.toast(tr("The rows are on the clipboard, for a spreadsheet or another table."));
    }
    if (offer(tr("Import CSV…"), {})) {
        import_sheet(form, target);
    }
    if (offer(tr("Export CSV…"), {.enabled = !rows.empty()})) {
        export_rows(form, owner);
    }
}

}  // namespace station::gui
