#include "station/parts/trial.hpp"

#include <algorithm>
#include <cstdlib>

#include "db/records/documents.hpp"
#include "db/records/revisions.hpp"

namespace station {

TrialRecords::Folder::Folder() {
    std::string name = std::filesystem::temp_directory_path() / "lcdqc-trial-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
        throw specs::Error(tr("{} cannot be made. Set TMPDIR to a folder that can be written.", name));
    }
    path = name;
}

TrialRecords::Folder::~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
}

TrialRecords::TrialRecords(db::Database& real, const specs::Part& part)
    : database_(folder_.path / "lcdqc.db", {real.station()}) {
    db::add_revision(database_, db::next_revision(part, {}, "nobody", tr("A trial")));
    const auto copy = [&](db::DocumentKind kind, const std::string& subject, bool simulated) {
        std::vector<db::Document> documents = db::documents(real, kind, subject, simulated);
        std::ranges::reverse(documents);
        for (const db::Document& document : documents) {
            db::add_document(database_, document);
        }
    };
    for (const bool simulated : {false, true}) {
        copy(db::DocumentKind::calibration, "", simulated);
        copy(db::DocumentKind::approval_sample, part.number, simulated);
    }
}

}  // namespace station
