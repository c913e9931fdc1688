#include "db/records/documents.hpp"

#include <array>

#include "db/ids.hpp"
#include "db/names.hpp"
#include "db/sqlite/ledger.hpp"
#include "db/sqlite/query.hpp"

namespace db {

std::vector<Document> documents(Database& database, DocumentKind kind, std::string_view subject, bool simulated,
                                int limit) {
    std::vector<Document> found;
    for (Query row(database.connection(),
                   "SELECT * FROM documents WHERE kind = ? AND subject = ? AND simulated = ? ORDER BY seq DESC LIMIT ?",
                   {name_of(kind), subject, simulated, limit});
         row.next();) {
        found.push_back({kind, row.text("subject"), simulated, row.count("format"), row.text("body"),
                         row.text("author"), row.words("reason"), row.text("id"), row.text("station"),
                         row.time("recorded_at")});
    }
    return found;
}

std::string_view name_of(DocumentKind kind) {
    constexpr std::array names{"calibration",   "approval_sample",    "exposure",     "study",
                               "known_samples", "known_sample_check", "first_article"};
    return names.at(static_cast<std::size_t>(kind));
}

Document add_document(Database& database, Document document) {
    document.author = clean_name(document.author, tr("The author's name"));
    document.reason = clean_reason(document.reason, tr("The reason"));
    document.id = new_id();
    document.station = database.station();
    document.time = now();
    append(database.connection(), "documents",
           {{"id", document.id},
            {"kind", name_of(document.kind)},
            {"subject", document.subject},
            {"simulated", document.simulated},
            {"author", document.author},
            {"reason", document.reason},
            {"station", document.station},
            {"recorded_at", document.time},
            {"format", document.format},
            {"body", document.body}});
    return document;
}

std::optional<Document> latest_document(Database& database, DocumentKind kind, std::string_view subject,
                                        bool simulated) {
    std::vector<Document> found = documents(database, kind, subject, simulated, 1);
    return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

}  // namespace db
