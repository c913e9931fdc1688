#include "station/gui/editor/paste_dialog.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "specs/sheets/splitting.hpp"
#include "specs/support/strings.hpp"

namespace station::gui {
namespace {

std::string clipboard() {
    const char* text = ImGui::GetClipboardText();
    return text == nullptr ? "" : text;
}

class PasteDialog final : public Dialog {
public:
    PasteDialog(Context& context, std::shared_ptr<Editing> editing, specs::SheetTarget target, specs::Sheet sheet)
        : Dialog(tr("Check the table"), 1300, 720),
          context_(context),
          editing_(std::move(editing)),
          target_(target),
          sheet_(std::move(sheet)) {
        for (std::size_t column = 0; column < sheet_.columns.size(); ++column) {
            if (std::ranges::any_of(sheet_.lines,
                                    [&](const specs::SheetLine& line) { return !line.cells[column].empty(); })) {
                shown_.push_back(column);
            }
        }
        for (const specs::SheetLine& line : sheet_.lines) {
            const std::string& first = line.cells.front();
            is_prose_.push_back(specs::text_of(line) == first && !specs::heads_a_row(first));
        }
        read_again();
    }

    void draw() override {
        Box body = body_box();
        {
            const Area head("columns", body.cut_top(px(66), px(4)));
            hint(tr(
                "Say what each column holds. Correct a red line in its cells, or take its tick away to leave it out. "
                "Check a yellow one."));
            draw_roles();
        }
        {
            const Area lines("lines", body);
            if (!sheet_.code_page_warning.empty()) {
                notice(sheet_.code_page_warning, colour::doubt);
            }
            for (std::size_t line = 0; line < sheet_.lines.size(); ++line) {
                draw_line(line);
            }
        }
        draw_text(button_row().cut_left(px(900)), summary(),
                  {Face::body, reading_.is_sound() ? colour::muted : colour::bad});
        // Not Enter, which ends the typing in a cell.
        if (buttons(tr("Take it"), reading_.is_sound(), Look::primary, Key::f7)) {
            editing_->drop_keyboard();
            editing_->draft.change([&](specs::Part& part) { specs::apply_sheet(reading_, target_, part); });
            context_.dialogs.toast(tr("The table was taken. Undo brings the old one back."));
            close();
        }
    }

private:
    static constexpr float tick_width = 28;

    void read_again() { reading_ = specs::read_sheet(sheet_, editing_->draft.part(), target_); }

    Text summary() const {
        std::vector<Text> mistakes;
        for (std::size_t line = 0; line < reading_.lines.size(); ++line) {
            if (!reading_.lines[line].problem.empty()) {
                mistakes.push_back(specs::in_quotes(text_of(sheet_.lines[line])));
            }
        }
        if (!reading_.is_sound()) {
            return !reading_.problem.empty() ? reading_.problem
                                             : tr_n("{} line needs a hand: {}", "{} lines need a hand: {}",
                                                    mistakes.size(), specs::comma_list(mistakes));
        }
        const specs::Part& part = editing_->draft.part();
        std::vector<std::string> names;
        if (!reading_.rows.empty()) {
            names.push_back(target_.check ? part.checks.at(*target_.check).name
                                          : part.tables.at(target_.table.value()).name);
        }
        std::ranges::transform(reading_.dot_tables, std::back_inserter(names), &specs::DotTable::name);
        std::ranges::transform(reading_.tables, std::back_inserter(names), &specs::Table::name);
        std::vector<Text> labels(names.size());
        std::ranges::transform(names, labels.begin(), [&](const std::string& name) { return part.worded(name); });
        return labels.empty() ? Text() : tr("It gives the rows of {}.", specs::list_and(labels));
    }

    /// Columns of sizes get twice the room of others.
    Box next_cell(Line& line, std::size_t column) const {
        const auto weight = [&](std::size_t one) {
            return sheet_.columns[one] == specs::ColumnRole::size ? 2.0F : 1.0F;
        };
        float all = 0;
        for (const std::size_t one : shown_) {
            all += weight(one);
        }
        return line.box.cut_left(px(740) * weight(column) / all - px(4), px(4));
    }

    void draw_roles() {
        const std::vector<Text> labels = labels_of(specs::all_column_roles());
        Line line;
        line.left(tick_width);
        for (const std::size_t column : shown_) {
            const auto chosen = pick(next_cell(line, column), fmt::format("column {}", column + 1),
                                     static_cast<std::size_t>(sheet_.columns[column]), labels);
            if (chosen) {
                sheet_.columns[column] = specs::all_column_roles().at(*chosen);
                read_again();
            }
        }
        draw_text(line.box.inset(px(8), 0), tr("Read as"), {Face::small, colour::muted});
    }

    void draw_line(std::size_t index) {
        specs::SheetLine& source = sheet_.lines[index];
        const specs::LineReading read = reading_.lines[index];
        const ImU32 shade = !read.problem.empty() ? colour::bad : !read.doubt.empty() ? colour::doubt : colour::muted;
        const bool is_prose = is_prose_[index];
        bool changed = false;
        {
            Line line(30);
            place_at(line.left(tick_width));
            changed = check_box(unlabelled(fmt::format("use line {}", index + 1)), source.used);
            for (std::size_t place = 0; place < (is_prose ? 1 : shown_.size()); ++place) {
                const std::size_t column = is_prose ? 0 : shown_[place];
                const Box box = is_prose ? line.box.cut_left(px(736), px(4)) : next_cell(line, column);
                place_at(box);
                if (text_field(unlabelled(fmt::format("line {} cell {}", index + 1, column + 1)), source.cells[column],
                               {.width = box.width(),
                                .height = box.height(),
                                .problem = read.problem.empty() ? Text() : Text("!")})
                        .changed) {
                    source.problem.clear();
                    changed = true;
                }
            }
            draw_text(line.box.inset(px(8), 0), read.problem.empty() ? read.meaning : Text(), {Face::small, shade});
        }
        if (shade != colour::muted) {
            text(read.problem.empty() ? read.doubt : read.problem, Face::small, shade);
        }
        if (changed) {
            read_again();
        }
    }

    Context& context_;
    std::shared_ptr<Editing> editing_;
    specs::SheetTarget target_;
    specs::Sheet sheet_;
    std::vector<std::size_t> shown_;  ///< the columns that hold anything
    std::vector<bool> is_prose_;      ///< by line: a title or a note, which is shown across the columns
    specs::SheetReading reading_;
};

}  // namespace

void paste_sheet(Form& form, specs::SheetTarget target) {
    try {
        form.context.dialogs.open(
            std::make_shared<PasteDialog>(form.context, form.editing, target, specs::split_sheet(clipboard())));
    } catch (const specs::Error& error) {
        form.context.dialogs.tell(tr("Nothing was pasted"), error.text());
    }
}

void import_sheet(Form& form, specs::SheetTarget target) {
    choose_file(form.context, {tr("Import a table"), {".csv", ".tsv", ".txt"}},
                [&context = form.context, editing = form.editing, target](const std::filesystem::path& file) {
                    context.records.run(
                        [file](db::Database&) { return specs::read_sheet_file(file); },
                        [&context, editing, target, asked_of = editing->draft.part()](const specs::Sheet& sheet) {
                            if (editing->draft.part() == asked_of) {
                                context.dialogs.open(std::make_shared<PasteDialog>(context, editing, target, sheet));
                            } else {
                                context.dialogs.tell(tr("Nothing was imported"),
                                                     tr("The part changed while the file was read."));
                            }
                        });
                });
}

bool clipboard_holds_cells() {
    return specs::trim(clipboard()).find_first_of("\t\r\n") != std::string::npos;
}

}  // namespace station::gui
