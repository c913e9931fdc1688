// The stored revisions of parts' specs. station/parts/catalogue.hpp says which one is in force.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/database.hpp"
#include "db/names.hpp"
#include "db/time.hpp"
#include "specs/part.hpp"
#include "specs/support/error.hpp"

namespace db {

struct SpecRevision {
    std::string id;  ///< follows from the text and the parents, so a shipped part has the same one at every station
    std::string part;
    int number = 0;                    ///< 0 as shipped, then 1, 2, ...; two that were made apart may share a number
    std::vector<std::string> parents;  ///< the revisions that it replaces; more than one when it settles a conflict
    std::string toml;
    std::string author;
    Text reason;
    std::string station;
    Time time;

    bool shipped() const { return number == 0; }
    Text label() const;  ///< "2 (5f3a9c1e)", "as shipped (0b77d2aa)"
};

/// A part as one revision has it.
struct Spec {
    specs::Part part;
    SpecRevision revision;
};

/// The revision that would follow `parents`, not yet stored.
SpecRevision next_revision(const specs::Part& part, const std::vector<SpecRevision>& parents, std::string author,
                           const Remark& reason);
SpecRevision shipped_revision(const specs::Part& part);

/// Does nothing when it is there already. Edits need an engineer: store those through station::save_spec().
void add_revision(Database& database, const SpecRevision& revision);

/// A revision that a newer release saved at another station.
class UnreadableSpec : public specs::Error {
public:
    using specs::Error::Error;
};

/// Throws specs::Error when there is none of that id, or UnreadableSpec.
Spec load_spec(Database& database, std::string_view revision_id);

/// Oldest first. The part number matches in any letter case.
std::vector<SpecRevision> revisions_of(Database& database, std::string_view part);

/// The part numbers that have a revision other than a shipped one.
std::vector<std::string> edited_parts(Database& database);

}  // namespace db
