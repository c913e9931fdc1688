// A lot can be finished twice when a backup is restored. Then neither end holds until an engineer has chosen.
#pragma once

#include <string>

#include "db/lots/lot.hpp"

namespace db {

/// Makes rivals of this station's closure and `other`, unless they agree or the matter is already on record.
void note_other_closure(Database& database, const std::string& lot_id, const Closure& other);

/// For a lot that was closed without some of its results: makes a rival of the rejection, if all of them come to one.
void note_uncounted_results(Database& database, const std::string& lot_id);

/// "rejected (return to the supplier) by operator 1 at bench 1 on ..., with 4 major and 0 minor defectives".
Text describe(const Closure& closure);

}  // namespace db
