// The parts that a station knows: those shipped in the program, and the revisions that engineers have saved.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "db/records/revisions.hpp"
#include "station/access/engineer.hpp"

namespace station {

struct CatalogueEntry {
    db::Spec spec;  ///< the revision in force

    /// Revisions made apart from it at other stations, which no later one replaces. The newest is in force until an
    /// engineer saves a revision, which settles the conflict.
    std::vector<db::SpecRevision> conflicts;
};

/// By part number. It writes nothing. A part that only a newer release can read is left out, so that the others can
/// still be tested; find_part() says why.
std::vector<CatalogueEntry> catalogue(db::Database& database);

/// The number matches in any letter case. It writes nothing. Throws specs::Error, listing the parts that there are.
CatalogueEntry find_part(db::Database& database, std::string_view number);

/// The revision in force, stored if it was not, so that results and lots can name it.
db::Spec current_spec(db::Database& database, std::string_view number);

/// Makes `part` the revision in force, or a new part. Open lots keep theirs. Saving what is in force already makes no
/// revision, unless that settles a conflict. `based_on` is the id of the revision that was edited: when given, and
/// another has come into force since, nothing is saved. Throws specs::Error for that, and for a part with mistakes.
db::Spec save_spec(db::Database& database, const Engineer& by, const specs::Part& part, const db::Remark& reason,
                   std::string_view based_on = "");

}  // namespace station
