#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/database.hpp"
#include "db/time.hpp"

namespace db {

enum class DocumentKind {
    calibration,         ///< of the station; the subject is empty
    approval_sample,     ///< the subject is the part number
    exposure,            ///< the subject is the part number
    study,               ///< a gauge study; the subject is the part number
    known_samples,       ///< a part's reference modules; the subject is the part number
    known_sample_check,  ///< how the station judged one of them; the subject is the part number
    first_article,       ///< what was typed into a part's approval sheet; the subject is the part number
};

std::string_view name_of(DocumentKind kind);

/// What a station has learnt of itself or of a part. A new one supersedes the last and both are kept.
struct Document {
    DocumentKind kind = DocumentKind::calibration;
    std::string subject;
    bool simulated = false;  ///< the simulator's documents and the bench's never stand in for each other
    int format = 1;          ///< the version of `body`, which is its writer's to define
    std::string body;        ///< JSON
    std::string author;
    Text reason;

    // Set when it is stored.
    std::string id;
    std::string station;
    Time time;
};

/// Calibrations and approval samples need an engineer: store those through station::save_document().
Document add_document(Database& database, Document document);

std::optional<Document> latest_document(Database& database, DocumentKind kind, std::string_view subject,
                                        bool simulated);

/// Newest first.
std::vector<Document> documents(Database& database, DocumentKind kind, std::string_view subject, bool simulated,
                                int limit = no_limit);

}  // namespace db
