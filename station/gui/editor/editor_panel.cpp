#include "station/gui/editor/editor_panel.hpp"

#include <fmt/core.h>

#include "specs/checking/keys.hpp"
#include "specs/format/outline.hpp"
#include "specs/format/part_file.hpp"
#include "specs/input/text.hpp"
#include "station/gui/dialogs/dialogs.hpp"
#include "station/gui/editor/row_grid.hpp"
#include "station/gui/editor/save_dialog.hpp"
#include "station/gui/editor/sections.hpp"
#include "station/gui/widgets/list.hpp"
#include "station/gui/worker.hpp"
#include "station/parts/catalogue.hpp"

namespace station::gui {
namespace {

enum class Section { general, geometry, wiring, limits, tables, group_rules, checks, lots };

struct SectionEntry {
    Section section;
    std::string title;
    std::vector<std::string_view> keys;  ///< whose problems it shows
};

const std::vector<SectionEntry>& sections() {
    static const std::vector<SectionEntry> all{
        {Section::general, "General", {"number", "maker", "description", "source", "display", ""}},
        {Section::geometry, "Geometry", {"geometry"}},
        {Section::wiring, "Wiring", {"controller", "timing", "supply"}},
        {Section::limits, "Limits", {"limits"}},
        {Section::tables, "Tables", {"table"}},
        {Section::group_rules, "Across tables", {"group_rule"}},
        {Section::checks, "Operator checks", {"check"}},
        {Section::lots, "AQL, reliability", {"sampling", "packing", "reliability", "reliability_test"}}};
    return all;
}

struct ListedPart {
    CatalogueEntry entry;
    std::vector<db::SpecRevision> revisions;  ///< newest first
    std::size_t assumed = 0;
};

std::vector<ListedPart> load_parts(db::Database& database) {
    std::vector<ListedPart> parts;
    for (CatalogueEntry& entry : catalogue(database)) {
        std::vector<db::SpecRevision> revisions = db::revisions_of(database, entry.spec.part.number);
        std::ranges::reverse(revisions);
        if (revisions.empty()) {
            revisions.push_back(entry.spec.revision);
        }
        const std::size_t assumed = specs::assumptions(entry.spec.part).size();
        parts.push_back({std::move(entry), std::move(revisions), assumed});
    }
    return parts;
}

void export_part(Context& context, const specs::Part& part) {
    save_text_as(context, {"Export the part", {".toml"}, part.number}, specs::write_part(part));
}

class EditorPanel final : public Panel {
public:
    explicit EditorPanel(Context& context) : context_(context) {}

    void enter() override {
        context_.records.run(load_parts, [this](std::vector<ListedPart> parts) { parts_ = std::move(parts); });
    }

    void draw(Box box) override { editing_ ? draw_editor(box) : draw_parts(box); }

    std::string unsaved_work() const override {
        if (!editing_ || !editing_->draft.modified()) {
            return {};
        }
        return base_ ? fmt::format("The changes to {} have not been saved.", base_->spec.part.number)
                     : "The new part has not been saved.";
    }

private:
    const ListedPart* listed(std::string_view number) const {
        const auto found = std::ranges::find_if(
            parts_, [&](const ListedPart& one) { return specs::same_name(one.entry.spec.part.number, number); });
        return found == parts_.end() ? nullptr : &*found;
    }

    /// With no `base` it is a new part. `content`, if given, comes as a first change that can be undone.
    void open(std::optional<CatalogueEntry> base, const specs::Part& start,
              const std::optional<specs::Part>& content = {}) {
        base_ = std::move(base);
        editing_ = std::make_shared<Editing>(start);
        section_ = Section::general;
        if (content) {
            editing_->draft.change([&](specs::Part& part) { part = *content; });
        }
    }

    /// From a file or an earlier revision.
    void open_content(specs::Part content) {
        if (editing_) {
            context_.dialogs.tell("It was not opened", "Another part was opened meanwhile.");
        } else if (const ListedPart* known = listed(content.number)) {
            content.number = known->entry.spec.part.number;
            open(known->entry, known->entry.spec.part, content);
        } else {
            open(std::nullopt, copy_of(content), content);
        }
    }

    void import_part() {
        choose_file(context_, {"Import a part", {".toml"}}, [this](const std::filesystem::path& file) {
            context_.records.run(
                [file](db::Database&) {
                    return specs::read_part(specs::read_spec_text(file), file.filename().string());
                },
                [this](specs::Part part) { open_content(std::move(part)); });
        });
    }

    void draw_parts(Box box) {
        const ListedPart* chosen = listed(selected_);
        chosen = chosen == nullptr && !parts_.empty() ? &parts_.front() : chosen;
        const Box side = box.cut_right(px(400));
        {
            const Area card("parts", box, colour::card);
            text_field("##Search parts", search_,
                       {.width = remaining_box().width() - px(210), .hint = "Part number, maker or description"});
            ImGui::SameLine();
            if (button("Import TOML…", {.icon = Icon::file, .width = fill_width})) {
                import_part();
            }
            draw_list(chosen);
        }
        const Area card("part", side, colour::card);
        if (chosen != nullptr) {
            draw_summary(*chosen);
        }
    }

    void draw_list(const ListedPart* chosen) {
        const std::string search = specs::lower_case(specs::plain_text(search_));
        std::vector<const ListedPart*> shown;
        ListStyle style{.empty = parts_.empty() ? "Loading…" : "No part matches"};
        for (const ListedPart& one : parts_) {
            const specs::Part& part = one.entry.spec.part;
            if (specs::lower_case(specs::plain_text(part.number + " " + part.maker + " " + part.description))
                    .find(search) != std::string::npos) {
                style.selected = &one == chosen ? shown.size() : style.selected;
                shown.push_back(&one);
            }
        }
        const auto cells_of = [&](std::size_t row) -> std::vector<Cell> {
            const CatalogueEntry& entry = shown[row]->entry;
            const db::SpecRevision& revision = entry.spec.revision;
            return {{entry.spec.part.number},
                    {entry.spec.part.description, colour::muted},
                    entry.conflicts.empty()
                        ? Cell{revision.shipped() ? "shipped" : std::to_string(revision.number), colour::muted}
                        : Cell{"conflict", colour::doubt, Icon::error}};
        };
        if (const auto row = list("parts", remaining_box(), {{"Part", 25}, {"Description", 63}, {"Revision", 12}},
                                  shown.size(), cells_of, style)) {
            selected_ = shown[*row]->entry.spec.part.number;
        }
    }

    void draw_summary(const ListedPart& chosen) {
        const specs::Part& part = chosen.entry.spec.part;
        heading(part.number);
        hint(fmt::format("Tables: {}  ·  Operator checks: {}  ·  Assumed: {}", part.tables.size(), part.checks.size(),
                         chosen.assumed));
        if (!chosen.entry.conflicts.empty()) {
            notice("It was changed at two stations at once. Open the revision that should stand, and save it.",
                   colour::doubt);
        }
        if (button("Edit", {.look = Look::primary, .width = share_of_row(2)})) {
            open(chosen.entry, part);
        }
        ImGui::SameLine();
        if (button("Export TOML…", {.width = fill_width})) {
            export_part(context_, part);
        }
        if (button("New part from a copy", {.icon = Icon::plus, .width = fill_width})) {
            open(std::nullopt, copy_of(part));
        }
        space(16);
        caption("Revisions");
        const Area revisions("revisions", remaining_box());
        for (const db::SpecRevision& revision : chosen.revisions) {
            rule();
            const bool in_force = revision.id == chosen.entry.spec.revision.id;
            {
                Line line(30);
                const Box action = line.right(84);
                if (in_force) {
                    draw_text(action, "in force", {Face::small, colour::good, Align::centre});
                } else if (button_in(action, "Open##" + revision.id)) {
                    context_.records.run(
                        [id = revision.id](db::Database& database) { return db::load_spec(database, id).part; },
                        [this](specs::Part earlier) { open_content(std::move(earlier)); });
                }
                draw_text(line.box, specs::capitalised(revision.label()));
            }
            if (!revision.shipped()) {
                hint(fmt::format("{}, {}: {}", revision.author, db::local_minute_text(revision.time), revision.reason));
            }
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
            case Section::tables:
                return draw_table(form, box);
            case Section::group_rules:
                return draw_group_rules(form, box);
            case Section::checks:
                return draw_checks(form, box);
            case Section::lots:
                return draw_lots(form, box);
        }
    }

    void paste_cells(Form& form) {
        form.editing->drop_keyboard();
        if (section_ == Section::tables && form.editing->table < form.part.tables.size()) {
            paste_rows(form, {false, form.editing->table});
        } else if (section_ == Section::checks && form.editing->check < form.part.checks.size()) {
            paste_rows(form, {true, form.editing->check});
        } else {
            context_.dialogs.tell("Nothing was pasted",
                                  "The clipboard holds several cells or lines. Copy one at a time.");
        }
    }

    void draw_bar(Box bar, Editing& editing) {
        Draft& draft = editing.draft;
        const auto offer = [&](std::string_view name, const ButtonStyle& style) {
            return button_in(bar.cut_right(button_width(name, style), px(8)), name, style);
        };
        const auto mistakes = std::ranges::count_if(draft.problems(), &specs::Problem::error);
        const bool worth_saving = draft.modified() || (base_ && !base_->conflicts.empty());
        const bool can_save = worth_saving && mistakes == 0;
        if (offer("Save…", {.look = Look::primary, .icon = Icon::lock, .enabled = can_save}) ||
            (can_save && pressed_with_control('s'))) {
            save(draft.part());
        }
        if (offer("Export TOML…", {.enabled = mistakes == 0})) {
            export_part(context_, draft.part());
        }
        if (offer("Redo", {.enabled = draft.can_redo()}) || pressed_with_control('y') ||
            pressed_with_control('z', true)) {
            editing.drop_keyboard();
            draft.redo();
        }
        if (offer("Undo", {.enabled = draft.can_undo()}) || pressed_with_control('z')) {
            editing.drop_keyboard();
            draft.undo();
        }
        if (mistakes > 0 &&
            offer(fmt::format("{} to correct", mistakes), {.look = Look::danger, .icon = Icon::error})) {
            go_to_first_mistake(editing);
        }
        if (button_in(bar.cut_left(px(196)), "All parts", {.icon = Icon::chevron_left})) {
            leave_editor();
        }
        const std::string title = draft.part().number.empty() ? "New part" : draft.part().number;
        draw_text(bar.cut_left(std::min(px(340), text_size(title, Face::heading).x)), title, {Face::heading});
        const std::string state = !base_             ? "not saved yet"
                                  : draft.modified() ? "changed, not saved"
                                                     : "revision " + base_->spec.revision.label();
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
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, px(0, 3));
        for (const SectionEntry& one : sections()) {
            std::vector<specs::Problem> problems;
            for (const std::string_view key : one.keys) {
                std::ranges::copy(editing.draft.problems_under(key), std::back_inserter(problems));
            }
            const bool is_tables = one.section == Section::tables;
            const std::vector<specs::Table>& tables = editing.draft.part().tables;
            if (entry("section/" + one.title, one.title, one.section == section_ && (!is_tables || tables.empty()),
                      problems)) {
                section_ = one.section;
            }
            for (std::size_t i = 0; is_tables && i < tables.size(); ++i) {
                const std::string key = specs::key_at("table", i);
                if (entry(key, tables[i].name, section_ == Section::tables && editing.table == i,
                          editing.draft.problems_under(key), true)) {
                    section_ = Section::tables;
                    editing.table = i;
                }
            }
            if (is_tables && entry("Add a table", "+ Add a table", false, {}, true)) {
                section_ = Section::tables;
                add_table(editing);
            }
        }
        ImGui::PopStyleVar();
    }

    void save(const specs::Part& part) {
        ask_to_save(context_, base_ ? std::optional(base_->spec) : std::nullopt, part,
                    [this, part, saved_from = editing_](const db::Spec& saved) {
                        context_.dialogs.toast(
                            fmt::format("{} is now at revision {}.", saved.part.number, saved.revision.number));
                        selected_ = saved.part.number;
                        // The dialog can be closed, and editing go on, while the disk is slow.
                        if (editing_ == saved_from && editing_->draft.part() == part) {
                            editing_.reset();
                        } else if (editing_ == saved_from) {
                            base_ = CatalogueEntry{saved};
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
            context_.dialogs.confirm("Discard the changes?", unsaved_work(), "Discard", leave_now, Look::danger);
        }
    }

    Context& context_;
    std::vector<ListedPart> parts_;
    std::string selected_;
    std::string search_;
    std::shared_ptr<Editing> editing_;    ///< null while the list is shown
    std::optional<CatalogueEntry> base_;  ///< what is being edited, unless the part is new
    Section section_ = Section::general;
};

}  // namespace

std::unique_ptr<Panel> make_editor_panel(Context& context) {
    return std::make_unique<EditorPanel>(context);
}

}  // namespace station::gui
