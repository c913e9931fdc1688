#include "station/gui/editor/part_list.hpp"

#include <algorithm>

#include "db/time.hpp"
#include "specs/format/fields.hpp"
#include "specs/format/outline.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "specs/support/strings.hpp"
#include "station/gui/dialogs/dialogs.hpp"
#include "station/gui/dialogs/file_chooser.hpp"
#include "station/gui/editor/form.hpp"
#include "station/gui/widgets/list.hpp"
#include "station/gui/widgets/search.hpp"
#include "station/gui/worker.hpp"
#include "station/parts/catalogue.hpp"

namespace station::gui {
namespace {

constexpr std::size_t revisions_in_view = 4;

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

class TemplateDialog final : public Dialog {
public:
    explicit TemplateDialog(PartList::Edit edit)
        : Dialog(tr("A new part from a template"), 1140, 660), edit_(std::move(edit)) {
        for (const specs::Part& part : specs::shipped_parts()) {
            if (specs::is_template(part)) {
                templates_.push_back(&part);
            }
        }
    }

    void draw() override {
        const auto cells_of = [&](std::size_t row) -> std::vector<Cell> {
            const specs::Part& part = *templates_[row];
            return {
                {part.number},
                {part.worded(part.description), colour::muted},
                {specs::label_of_value(*specs::field_at("controller.bus"), std::string(name_of(part.controller.bus))),
                 colour::muted}};
        };
        if (const auto row = list("templates", body_box(), {{tr("Template"), 32}, {tr("Module"), 58}, {tr("Bus"), 10}},
                                  templates_.size(), cells_of, {.row_height = 38, .searchable = true})) {
            close();
            edit_(std::nullopt, copy_of(*templates_[*row]));
        }
        buttons();
    }

private:
    PartList::Edit edit_;
    std::vector<const specs::Part*> templates_;
};

}  // namespace

PartList::PartList(Context& context, Edit edit, OpenContent open_content)
    : context_(context), edit_(std::move(edit)), open_content_(std::move(open_content)) {}

void PartList::load() {
    context_.records.run(load_parts, [this](std::vector<ListedPart> parts) { parts_ = std::move(parts); });
}

const ListedPart* PartList::find(std::string_view number) const {
    const auto found = std::ranges::find_if(
        parts_, [&](const ListedPart& one) { return specs::same_name(one.entry.spec.part.number, number); });
    return found == parts_.end() ? nullptr : &*found;
}

void PartList::import_part() {
    choose_file(context_, {tr("Import a part"), {".toml"}}, [this](const std::filesystem::path& file) {
        context_.records.run([file](db::Database&) { return specs::read_part_file(file, file.filename().string()); },
                             [this](specs::PartReading reading) {
                                 open_content_(std::move(*reading.part));
                                 // The editor shows each of the others beside its value.
                                 for (const specs::Problem& warning : reading.problems) {
                                     if (warning.key.empty()) {
                                         context_.dialogs.tell(tr("Check the imported text"), warning.message);
                                     }
                                 }
                             });
    });
}

void PartList::draw(Box box) {
    const ListedPart* chosen = find(selected_);
    chosen = chosen == nullptr && !parts_.empty() ? &parts_.front() : chosen;
    const Box side = box.cut_right(px(400));
    {
        const Area card("parts", box, colour::card);
        search_field(unlabelled("Search parts"), search_,
                     {.width = remaining_box().width() - px(440), .hint = tr("Part number, maker or description")});
        ImGui::SameLine();
        if (button(tr("From a template…"), {.icon = Icon::plus, .width = px(220)})) {
            context_.dialogs.open(std::make_shared<TemplateDialog>(edit_));
        }
        ImGui::SameLine();
        if (button(tr("Import TOML…"), {.icon = Icon::file, .width = fill_width})) {
            import_part();
        }
        draw_list(chosen);
    }
    const Area card("part", side, colour::card);
    if (chosen != nullptr) {
        draw_summary(*chosen);
    }
}

void PartList::draw_list(const ListedPart* chosen) {
    std::vector<const ListedPart*> found;
    ListStyle style{.empty = parts_.empty() ? tr("Loading…") : tr("No part matches")};
    for (const ListedPart& one : parts_) {
        const specs::Part& part = one.entry.spec.part;
        if (matches({part.number, part.maker, part.worded(part.description)}, search_)) {
            style.selected = &one == chosen ? found.size() : style.selected;
            found.push_back(&one);
        }
    }
    const auto cells_of = [&](std::size_t row) -> std::vector<Cell> {
        const CatalogueEntry& entry = found[row]->entry;
        const db::SpecRevision& revision = entry.spec.revision;
        return {{entry.spec.part.number},
                {entry.spec.part.worded(entry.spec.part.description), colour::muted},
                entry.conflicts.empty() ? Cell{revision.shipped() ? tr_in("revision", "shipped")
                                                                  : verbatim(std::to_string(revision.number)),
                                               colour::muted}
                                        : Cell{tr("conflict"), colour::doubt, Icon::error}};
    };
    if (const auto row =
            list("parts", remaining_box(), {{tr("Part"), 25}, {tr("Description"), 63}, {tr("Revision"), 12}},
                 found.size(), cells_of, style)) {
        selected_ = found[*row]->entry.spec.part.number;
    }
}

void PartList::draw_summary(const ListedPart& chosen) {
    const specs::Part& part = chosen.entry.spec.part;
    heading(part.number);
    hint(tr("Tables: {}  ·  Operator checks: {}  ·  Assumed: {}", part.tables.size(), part.checks.size(),
            chosen.assumed));
    if (!chosen.entry.conflicts.empty()) {
        notice(tr("It was changed at two stations at once. Open the revision that should stand, and save it."),
               colour::doubt);
    }
    if (button(tr("Edit"), {.look = Look::primary, .width = share_of_row(2)})) {
        edit_(chosen.entry, part);
    }
    ImGui::SameLine();
    if (button(tr("Export TOML…"), {.width = fill_width})) {
        export_part(context_, part);
    }
    if (button(tr("New part from a copy"), {.icon = Icon::plus, .width = fill_width})) {
        edit_(std::nullopt, copy_of(part));
    }
    space(16);
    caption(tr("Revisions"));
    const bool searchable = chosen.revisions.size() > revisions_in_view;
    if (searchable) {
        text_field(unlabelled("Search revisions"), revision_search_,
                   {.height = px(cell_height), .hint = tr("Number, author, date or reason")});
    }
    const Area revisions("revisions", remaining_box());
    for (const db::SpecRevision& revision : chosen.revisions) {
        const Text story = revision.shipped() ? Text()
                                              : tr("{}, {}: {}", revision.author, db::local_minute_text(revision.time),
                                                   revision.reason);
        if (searchable && !matches({revision.label(), story}, revision_search_)) {
            continue;
        }
        rule();
        const bool in_force = revision.id == chosen.entry.spec.revision.id;
        {
            Line line(30);
            const Box action = line.right(84);
            if (in_force) {
                draw_text(action, tr("in force"), {Face::small, colour::good, Align::centre});
            } else if (button_in(action, {tr_in("revision", "Open"), revision.id})) {
                context_.records.run(
                    [id = revision.id](db::Database& database) { return db::load_spec(database, id).part; },
                    [this](specs::Part earlier) { open_content_(std::move(earlier)); });
            }
            draw_text(line.box, specs::capitalised(revision.label()));
        }
        if (!story.empty()) {
            hint(story);
        }
    }
}

void export_part(Context& context, const specs::Part& part) {
    save_text_as(context, {tr("Export the part"), {".toml"}, part.number}, specs::write_part(part));
}

}  // namespace station::gui
