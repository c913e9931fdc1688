#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/database.hpp"
#include "db/time.hpp"
#include "specs/part.hpp"

namespace db {

enum class Disposition {
    accept,
    return_to_supplier,
    sort,        ///< every unit is inspected and the good ones are kept
    concession,  ///< used although it was not accepted; needs an engineer
    cancel,      ///< opened by mistake; never counts for or against the supplier
};

std::string_view name_of(Disposition disposition);   ///< "accept", "return", "sort", "concession", "cancel"
std::string_view label_of(Disposition disposition);  ///< "use under concession"
std::vector<Disposition> all_dispositions();
Disposition parse_disposition(std::string_view typed);  ///< throws specs::Error

/// How one class of defect is sampled in a lot.
struct ClassSampling {
    double aql = 0;
    specs::Strictness strictness = specs::Strictness::normal;
    std::string why;  ///< a sentence on why the strictness was what it was
    bool operator==(const ClassSampling&) const = default;
};

/// How a lot ended. It carries the counts, so that other stations need none of the lot's results.
struct Closure {
    specs::LotTally tally;  ///< with the decision
    int units_tested = 0;
    int first_pass_units = 0;
    Disposition disposition = Disposition::accept;
    std::string who;
    std::string reason;

    // Set when it is stored.
    std::string station;
    Time time;
    bool operator==(const Closure&) const = default;
};

/// A delivery of one part from one supplier. All but `closure` is fixed when it is opened.
struct Lot {
    std::string id;    ///< unique across stations
    std::string name;  ///< what people call it
    std::string supplier;
    std::string part;
    std::string revision;  ///< SpecRevision::id
    std::int64_t quantity = 0;
    std::string order_number;
    std::string date_code;
    std::optional<specs::Packing> packing;
    std::string first_submission;  ///< of a resubmitted lot: the id of the first
    bool simulated = false;

    bool full_inspection = false;  ///< every unit is tested, and switching takes no notice
    specs::InspectionLevel level = specs::InspectionLevel::general_2;
    ClassSampling major;
    ClassSampling minor;
    specs::LotPlan plan;
    std::int64_t draw_seed = 0;  ///< fixes which units to draw
    bool by_eye = false;         ///< its units are inspected with a loupe, and none by the camera

    std::string opened_by;
    std::string station;
    Time time;
    bool remote = false;  ///< it came from the plant's server, and its units' results are not here
    std::optional<Closure> closure;

    const ClassSampling& sampling(specs::Severity severity) const {
        return severity == specs::Severity::major ? major : minor;
    }
    /// Closed, and neither cancelled nor a resubmission: only such a lot says anything of the supplier's process.
    bool is_closed_original() const {
        return closure && closure->disposition != Disposition::cancel && first_submission.empty();
    }
    bool may_be_resubmitted() const {
        return closure &&
               (closure->disposition == Disposition::return_to_supplier || closure->disposition == Disposition::sort);
    }
    bool operator==(const Lot&) const = default;
};

/// These only store: the rules are those of station/lots/workflow.hpp. add_lot() sets `id`, `station` and `time`.
void add_lot(Database& database, Lot& lot);
void add_closure(Database& database, const Lot& lot, Closure closure);

/// By id, or by name in any letter case; this station's lot wins over another's of the same name.
std::optional<Lot> find_lot(Database& database, std::string_view name_or_id);

/// As find_lot(), but throws specs::Error when there is none.
Lot load_lot(Database& database, std::string_view name_or_id);

/// Empty fields match everything. Names match in any letter case.
struct LotFilter {
    std::string supplier;
    std::string part;
    std::optional<bool> open;
    std::optional<bool> simulated;
    std::optional<Time> from;  ///< of the opening
    std::optional<Time> before;
};

/// Newest first.
std::vector<Lot> find_lots(Database& database, const LotFilter& filter, int limit = 200);

/// Those with a lot, real or simulated as asked, by name.
std::vector<std::string> suppliers(Database& database, bool simulated);

}  // namespace db
