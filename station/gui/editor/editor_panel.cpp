#include "station/gui/editor/editor_panel.hpp"

#include "specs/checking/keys.hpp"
#include "station/gui/dialogs/dialogs.hpp"
#include "station/gui/editor/part_list.hpp"
#include "station/gui/editor/paste_dialog.hpp"
#include "station/gui/editor/save_dialog.hpp"
#include "station/gui/editor/sections.hpp"
#include "station/gui/widgets/list.hpp"
#include "station/gui/worker.hpp"
#include "station/parts/catalogue.hpp"

namespace station::gui {
namespace {

enum class Section {
    general,
    geometry,
    wiring,
    limits,
    visibility,
    tables,
    dots,
    group_rules,
    checks,
    lots,
    translations
};

struct SectionEntry {
    Section section;
    Text title;
    std::vector<std::string_view> keys;  ///< whose problems it shows
};

const std::vector<SectionEntry>& sections() {
    static const std::vector<SectionEntry> all{
        {Section::general,
         tr("General"),
         {"number", "maker", "description", "source", "serial_pattern", "display", ""}},
        {Section::geometry, tr("Geometry"), {"geometry"}},
        {Section::wiring, tr("Wiring"), {"controller", "timing", "supply"}},
        {Section::limits, tr("Limits"), {"limits"}},
        {Section::visibility, tr("Visibility"), {"visibility"}},
        {Section::tables, tr("Tables"), {"table"}},
        {Section::dots, tr("Dead dots"), {"dot_table"}},
        {Section::group_rules, tr("Across tables"), {"group_rule"}},
        {Section::checks, tr("Operator checks"), {"check"}},
        {Section::lots, tr("AQL, reliability"), {"sampling", "packing", "reliability", "reliability_test"}},
        {Section::translations, tr("Translations"), {"translations"}}};
    return all;
}

class EditorPanel final : public Panel {
public:
    explicit EditorPanel(Context& context)
        : context_(context),
          photographs_(context),
          parts_(
              context,
              [this](std::optional<CatalogueEntry> base, const specs::Part& start) { open(std::move(base), start); },
              [this](specs::Part content) { open_content(std::move(content)); }) {}

    void enter() override { parts_.load(); }

    void draw(Box box) override {
        if (editing_) {
            draw_editor(box);
        } else {
            parts_.draw(box);
        }
    }

    Text unsaved_work() const override {
        if (!editing_ || !editing_->draft.modified()) {
            return {};
        }
        return base_ ? tr("The changes to {} have not been saved.", base_->spec.part.number)
                     : tr("The new part has not been saved.");
    }

private:
    /// With no `base` it is a new part. `content`, if given, comes as a first change that can be undone.
    void open(std::optional<CatalogueEntry> base, const specs::Part& start,
              const std::optional<specs::Part>& content = {}) {
        base_ = std::move(base);
        editing_ = std::make_shared<Editing>(start, !base_ && !content);
        section_ = Section::general;
        photographs_.load(base_ ? std::optional(base_->spec.part) : std::nullopt);
        if (content) {
            editing_->draft.change([&](specs::Part& part) { part = *content; });
        }
    }

    /// From a file or an earlier revision.
    void open_content(specs::Part content) {
        if (editing_) {
            context_.dialogs.tell(tr("It was not opened"), tr("Another part was opened meanwhile."));
        } else if (const ListedPart* known = parts_.find(content.number)) {
            content.number = known->entry.spec.part.number;
            open(known->entry, known->entry.spec.part, content);
        } else {
            open(std::nullopt, copy_of(content), content);
        }
    }

    void draw_editor(Box box) {
        const std::shared_ptr<Editing> editing = editing_;
        draw_bar(box.cut_top(px(control_height)), *editing);
        draw_navigation(box.cut_left(px(196)), *editing);
        Form form(context_, editing);
        if (pressed_with_control('v') && clipboard_holds_cells()) {
            paste_cells(form);
        }
        switch (section_) {
            case Section::general:
                return draw_general(form, box, !base_);
            case Section::geometry:
                return draw_geometry(form, box);
            case Section::wiring:
                return draw_wiring(form, box);
            case Section::limits:
                return draw_limits(form, box);
            case Section::visibility:
                return draw_visibility(form, box);
            case Section::tables:
                return draw_table(form, box);
            case Section::dots:
                return draw_dot_tables(form, box);
            case Section::group_rules:
                return draw_group_rules(form, box);
            case Section::checks:
                return draw_checks(form, box, photographs_);
            case Section::lots:
                return draw_lots(form, box);
            case Section::translations:
                return draw_translations(form, box);
        }
    }

    void paste_cells(Form& form) {
        form.editing->drop_keyboard();
        if (section_ == Section::tables && form.editing->table < form.part.tables.size()) {
            paste_sheet(form, {.table = form.editing->table});
        } else if (section_ == Section::checks && form.editing->check < form.part.checks.size()) {
            paste_sheet(form, {.check = form.editing->check});
        } else if (section_ == Section::tables || section_ == Section::dots) {
            paste_sheet(form, {});
        } else {
            context_.dialogs.tell(tr("Nothing was pasted"),
                                  tr("The clipboard holds several cells or lines. Copy one at a time."));
        }
    }

    void draw_bar(Box bar, Editing& editing) {
        Draft& draft = editing.draft;
        const auto offer = [&](const Text& name, const ButtonStyle& style) {
            return button_in(bar.cut_right(button_width(name, style), px(8)), name, style);
        };
        const auto mistakes = std::ranges::count_if(draft.problems(), &specs::Problem::error);
        const bool worth_saving = draft.modified() || (base_ && !base_->conflicts.empty());
        const bool can_save = worth_saving && mistakes == 0;
        if (offer(tr("Save…"), {.look = Look::primary, .icon = Icon::lock, .enabled = can_save}) ||
            (can_save && pressed_with_control('s'))) {
            save(draft.part());
        }
        if (offer(tr("Export TOML…"), {.enabled = mistakes == 0})) {
            export_part(context_, draft.part());
        }
        if (offer(tr("Redo"), {.enabled = draft.can_redo()}) || pressed_with_control('y') ||
            pressed_with_control('z', true)) {
            editing.drop_keyboard();
            draft.redo();
        }
        if (offer(tr("Undo"), {.enabled = draft.can_undo()}) || pressed_with_control('z')) {
            editing.drop_keyboard();
            draft.undo();
        }
        if (mistakes > 0 && offer(tr("{} to correct", mistakes), {.look = Look::danger, .icon = Icon::error})) {
            go_to_first_mistake(editing);
        }
        if (button_in(bar.cut_left(px(196)), tr("All parts"), {.icon = Icon::chevron_left})) {
            leave_editor();
        }
        const Text title = draft.part().number.empty() ? tr("New part") : verbatim(draft.part().number);
        draw_text(bar.cut_left(std::min(px(340), text_size(title, Face::heading).x)), title, {Face::heading});
        const Text state = !base_             ? tr("not saved yet")
                           : draft.modified() ? tr("changed, not saved")
                                              : tr("revision {}", base_->spec.revision.label());
        draw_text(bar, state, {Face::small, !base_ || draft.modified() ? colour::doubt : colour::muted});
    }

    void go_to_first_mistake(Editing& editing) {
        const std::vector<specs::Problem>& problems = editing.draft.problems();
        const auto first = std::ranges::find_if(problems, &specs::Problem::error);
        if (first == problems.end()) {
            return;
        }
        for (const SectionEntry& one : sections()) {
            if (std::ranges::any_of(one.keys, [&](std::string_view key) { return specs::is_under(first->key, key); })) {
                section_ = one.section;
            }
        }
        editing.table = specs::index_in(first->key, "table").value_or(editing.table);
        editing.check = specs::index_in(first->key, "check").value_or(editing.check);
        context_.dialogs.toast(first->message);
    }

    void draw_navigation(const Box& box, Editing& editing) {
        fill(box, colour::card);
        const Area area("sections", box.inset(px(8), px(8)));
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, px(0, 1));
        for (const SectionEntry& one : sections()) {
            std::vector<specs::Problem> problems;
            for (const std::string_view key : one.keys) {
                std::ranges::copy(editing.draft.problems_under(key), std::back_inserter(problems));
            }
            const bool is_tables = one.section == Section::tables;
            const std::vector<specs::Table>& tables = editing.draft.part().tables;
            if (entry("section/" + one.title.english(), one.title,
                      one.section == section_ && (!is_tables || tables.empty()), problems)) {
                section_ = one.section;
            }
            for (std::size_t i = 0; is_tables && i < tables.size(); ++i) {
                const std::string key = specs::key_at("table", i);
                if (entry(key, editing.draft.part().worded(tables[i].name),
                          section_ == Section::tables && editing.table == i, editing.draft.problems_under(key), true)) {
                    section_ = Section::tables;
                    editing.table = i;
                }
            }
            if (is_tables && entry("Add a table", "+ " + tr("Add a table"), false, {}, true)) {
                section_ = Section::tables;
                add_table(editing);
            }
        }
        ImGui::PopStyleVar();
    }

    void save(const specs::Part& part) {
        ask_to_save(
            context_, base_ ? std::optional(base_->spec) : std::nullopt, part,
            [this, part, saved_from = editing_](const db::Spec& saved) {
                context_.dialogs.toast(tr("{} is now at revision {}.", saved.part.number, saved.revision.number));
                parts_.select(saved.part.number);
                // The dialog can be closed, and editing go on, while the disk is slow.
                if (editing_ == saved_from && editing_->draft.part() == part) {
                    editing_.reset();
                } else if (editing_ == saved_from) {
                    base_ = CatalogueEntry{saved};
                    photographs_.load(saved.part);
                }
                enter();
            });
    }

    void leave_editor() {
        const auto leave_now = [this] {
            editing_.reset();
            enter();
        };
        if (unsaved_work().empty()) {
            leave_now();
        } else {
            context_.dialogs.confirm(tr("Discard the changes?"), unsaved_work(), tr("Discard"), leave_now,
                                     Look::danger);
        }
    }

    Context& context_;
    CheckPhotographs photographs_;
    PartList parts_;
    std::shared_ptr<Editing> editing_;    ///< null while the list is shown
    std::optional<CatalogueEntry> base_;  ///< what is being edited, unless the part is new
    Section section_ = Section::general;
};

}  // namespace

std::unique_ptr<Panel> make_editor_panel(Context& context) {
    return std::make_unique<EditorPanel>(context);
}

}  // namespace station::gui
