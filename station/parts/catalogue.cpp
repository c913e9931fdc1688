#include "station/parts/catalogue.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "db/hinted_error.hpp"
#include "db/names.hpp"
#include "specs/format/difference.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/log.hpp"

namespace station {
namespace {

/// The edited revisions that no other replaces, oldest first, in an order that is the same at every station.
std::vector<db::SpecRevision> latest_edits(std::vector<db::SpecRevision> revisions) {
    std::set<std::string> replaced;
    for (const db::SpecRevision& revision : revisions) {
        replaced.insert(revision.parents.begin(), revision.parents.end());
    }
    std::erase_if(revisions, [&](const db::SpecRevision& revision) {
        return revision.shipped() || replaced.contains(revision.id);
    });
    std::sort(revisions.begin(), revisions.end(), [](const db::SpecRevision& a, const db::SpecRevision& b) {
        return std::tie(a.time, a.id) < std::tie(b.time, b.id);
    });
    return revisions;
}

std::optional<CatalogueEntry> entry_of(db::Database& database, std::string_view number) {
    const std::vector<db::SpecRevision> stored = db::revisions_of(database, specs::plain_text(number));
    if (std::vector<db::SpecRevision> edits = latest_edits(stored); !edits.empty()) {
        db::Spec spec = db::load_spec(database, edits.back().id);
        std::erase_if(edits, [&](const db::SpecRevision& edit) { return edit.toml == spec.revision.toml; });
        return CatalogueEntry{std::move(spec), std::move(edits)};
    }
    if (const specs::Part* part = specs::find_shipped_part(number)) {
        const db::SpecRevision shipped = db::shipped_revision(*part);
        const auto kept = std::ranges::find(stored, shipped.id, &db::SpecRevision::id);
        return CatalogueEntry{{*part, kept == stored.end() ? shipped : *kept}};
    }
    return std::nullopt;
}

std::vector<std::string> part_numbers(db::Database& database) {
    std::map<std::string, std::string> by_key;
    for (const std::string& number : db::edited_parts(database)) {
        by_key.emplace(specs::lower_case(number), number);
    }
    for (const std::string& number : specs::shipped_numbers()) {
        by_key.emplace(specs::lower_case(number), number);
    }
    std::vector<std::string> numbers;
    for (const auto& [key, number] : by_key) {
        numbers.push_back(number);
    }
    return numbers;
}

Text changes(const std::optional<CatalogueEntry>& before, const specs::Part& after) {
    if (!before) {
        return tr("a new part");
    }
    std::vector<Text> items;
    if (!before->conflicts.empty()) {
        items.push_back(tr("settles a conflict"));
    }
    for (const specs::Difference& difference : specs::differences(before->spec.part, after)) {
        items.push_back(difference.what);
    }
    return specs::joined(items, tr_in("list", "; "));
}

}  // namespace

std::vector<CatalogueEntry> catalogue(db::Database& database) {
    std::vector<CatalogueEntry> entries;
    for (const std::string& number : part_numbers(database)) {
        try {
            entries.push_back(find_part(database, number));
        } catch (const db::UnreadableSpec& problem) {
            log_warning(problem.what());
        }
    }
    return entries;
}

CatalogueEntry find_part(db::Database& database, std::string_view number) {
    std::optional<CatalogueEntry> entry = entry_of(database, number);
    if (!entry) {
        throw db::HintedError(tr("Unknown part {}. The parts are {}.", specs::in_quotes(number),
                                 specs::list_and(verbatim(part_numbers(database)))),
                              "Add another with `lcdqc spec import`.");
    }
    return std::move(*entry);
}

db::Spec current_spec(db::Database& database, std::string_view number) {
    db::Spec spec = find_part(database, number).spec;
    db::add_revision(database, spec.revision);
    return spec;
}

db::Spec save_spec(db::Database& database, const Engineer& by, const specs::Part& part, const db::Remark& reason,
                   std::string_view based_on) {
    const Text why = db::required_reason(reason, tr("The reason for the revision"));
    // Reading the text back finds the part's mistakes, and proves that what is stored can be loaded.
    const specs::Part checked = specs::read_part(specs::write_part(part), part.number);

    db::Transaction transaction(database);
    const std::optional<CatalogueEntry> before = entry_of(database, checked.number);
    std::vector<db::SpecRevision> parents;
    if (before) {
        const db::SpecRevision& in_force = before->spec.revision;
        if (!based_on.empty() && based_on != in_force.id) {
            throw specs::Error(tr(
                "{} has changed meanwhile: revision {} by {} is in force. Nothing was saved. Open the part again, and "
                "make the change in that revision.",
                in_force.part, in_force.label(), in_force.author));
        }
        db::add_revision(database, in_force);
        if (before->spec.part == checked && before->conflicts.empty()) {
            transaction.commit();
            return before->spec;
        }
        parents = in_force.shipped() ? std::vector{in_force} : latest_edits(db::revisions_of(database, in_force.part));
    }
    const db::SpecRevision revision = db::next_revision(checked, parents, by.name(), why);
    by.log(database, "save_spec", checked.number,
           tr("revision {}: {} ({})", revision.label(), why, changes(before, checked)));
    db::add_revision(database, revision);
    transaction.commit();
    return db::load_spec(database, revision.id);
}

}  // namespace station
