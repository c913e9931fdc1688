#include "db/records/revisions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "db/ids.hpp"
#include "db/origin.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"
#include "specs/format/part_file.hpp"

namespace db {
namespace {

std::string spaced(const std::vector<std::string>& ids) {
    std::string text;
    for (const std::string& id : ids) {
        text += (text.empty() ? "" : " ") + id;
    }
    return text;
}

SpecRevision read_revision(const Query& row) {
    SpecRevision revision{.id = row.text("id"),
                          .part = row.text("part"),
                          .number = row.count("number"),
                          .toml = row.text("toml"),
                          .author = row.text("author"),
                          .reason = row.words("reason"),
                          .station = row.text("station"),
                          .time = row.time("recorded_at")};
    std::istringstream parents(row.text("parents"));
    for (std::string parent; parents >> parent;) {
        revision.parents.push_back(parent);
    }
    return revision;
}

/// Each step of a unit asks for the same spec again, and reading one takes milliseconds.
specs::Part part_of(const SpecRevision& revision) {
    thread_local std::optional<std::pair<std::string, specs::Part>> last;
    if (!last || last->first != revision.toml) {
        try {
            last.emplace(revision.toml, specs::read_part(revision.toml));
        } catch (const specs::Error& problem) {
            throw UnreadableSpec(tr("Revision {} of {}, saved at {}, cannot be read by this release. Update lcdqc. {}",
                                    revision.label(), revision.part, revision.station, problem.text()));
        }
    }
    return last->second;
}

SpecRevision with_id(SpecRevision revision) {
    revision.id = content_id(fmt::format("{}\n{}\n{}", revision.number, spaced(revision.parents), revision.toml));
    return revision;
}

}  // namespace

Text SpecRevision::label() const {
    return shipped() ? tr("as shipped ({})", id.substr(0, 8)) : Text(fmt::format("{} ({})", number, id.substr(0, 8)));
}

SpecRevision next_revision(const specs::Part& part, const std::vector<SpecRevision>& parents, std::string author,
                           const Remark& reason) {
    SpecRevision revision{.part = part.number,
                          .number = 1,
                          .toml = specs::write_part(part),
                          .author = std::move(author),
                          .reason = reason.words,
                          .time = now()};
    for (const SpecRevision& parent : parents) {
        revision.number = std::max(revision.number, parent.number + 1);
        revision.parents.push_back(parent.id);
    }
    std::ranges::sort(revision.parents);
    return with_id(std::move(revision));
}

SpecRevision shipped_revision(const specs::Part& part) {
    return with_id({.part = part.number,
                    .toml = specs::write_part(part),
                    .author = "lcdqc",
                    .reason = tr("Shipped with lcdqc {}", program_version()),
                    .time = now()});
}

void add_revision(Database& database, const SpecRevision& revision) {
    Connection& connection = database.connection();
    const auto stored = [&] { return connection.integer("SELECT 1 FROM spec_revisions WHERE id = ?", {revision.id}); };
    if (stored() != 0) {
        return;
    }
    Transaction transaction(database);
    if (stored() == 0) {
        append(connection, "spec_revisions",
               {{"id", revision.id},
                {"part", revision.part},
                {"number", revision.number},
                {"parents", spaced(revision.parents)},
                {"toml", revision.toml},
                {"author", revision.author},
                {"reason", revision.reason},
                {"station", database.station()},
                {"recorded_at", revision.time}});
    }
    transaction.commit();
}

Spec load_spec(Database& database, std::string_view revision_id) {
    Query row(database.connection(), "SELECT * FROM spec_revisions WHERE id = ?", {revision_id});
    if (!row.next()) {
        throw specs::Error(tr("The database has no spec revision {}.", revision_id));
    }
    SpecRevision revision = read_revision(row);
    specs::Part part = part_of(revision);
    return {std::move(part), std::move(revision)};
}

std::vector<SpecRevision> revisions_of(Database& database, std::string_view part) {
    std::vector<SpecRevision> revisions;
    for (Query row(database.connection(),
                   "SELECT * FROM spec_revisions WHERE part = ? ORDER BY number, recorded_at, id", {part});
         row.next();) {
        revisions.push_back(read_revision(row));
    }
    return revisions;
}

std::vector<std::string> edited_parts(Database& database) {
    std::vector<std::string> parts;
    for (Query row(database.connection(), "SELECT DISTINCT part FROM spec_revisions WHERE number > 0"); row.next();) {
        parts.push_back(row.text("part"));
    }
    return parts;
}

}  // namespace db
