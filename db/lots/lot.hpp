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

std::string_view name_of(Disposition disposition);  ///< "accept", "return", "sort", "concession", "cancel"
Text label_of(Disposition disposition);             ///< "use under concession"
Text short_label_of(
    Disposition disposition);  ///< in English as name_of(), for a message that may be answered by typing
Text list_of(const std::vector<Disposition>& dispositions);  ///< "return, sort or concession"
std::vector<Disposition> all_dispositions();
Disposition parse_disposition(std::string_view typed);  ///< throws specs::Error

/// How one class of defect is sampled in a lot.
struct ClassSampling {
    double aql = 0;
    specs::Strictness strictness = specs::Strictness::normal;
    Text why;  ///< a sentence on why the strictness was what it was
    bool operator==(const ClassSampling&) const = default;
};

/// What a sort came to.
struct SortedQuantities {
    std::int64_t accepted = 0;
    std::int64_t returned = 0;
    bool operator==(const SortedQuantities&) const = default;
};

/// How a lot ended. It carries the counts, so that other stations need none of the lot's results.
struct Closure {
    specs::LotTally tally;  ///< with the decision
    int units_tested = 0;
    int first_pass_units = 0;
    Disposition disposition = Disposition::accept;
    std::string who;
    Text reason;

    // Set when it is stored.
    std::string station;
    Time time;

    Text referral;                ///< why an engineer had to decide; empty when the plan did
    std::optional<Time> decided;  ///< absent where an earlier release closed it, and counted only Purpose::test
    std::optional<SortedQuantities> sorted;
    bool operator==(const Closure&) const = default;
};

/// Something that was changed after a lot was opened or closed. The earlier rows stay.
struct LotChange {
    enum class Kind {
        correction,   ///< of its details
        disposition,  ///< by an engineer
        sort,         ///< the quantities
        rival,        ///< by the station: the lot has been finished in two ways, and this is one
        settlement,   ///< an engineer's choice among those
    };

    Kind kind = Kind::correction;
    Text what;  ///< "Quantity 1000 to 100"
    std::string who;
    Text reason;

    // Set when it is stored.
    std::string station;
    Time time;
    bool operator==(const LotChange&) const = default;
};

std::string_view name_of(LotChange::Kind kind);
Text label_of(LotChange::Kind kind);  ///< the same in English

/// A delivery of one part from one supplier. It is read as its latest changes have it.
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
    bool remote = false;             ///< another station works it; its units are here only after a sync of everything
    std::optional<Closure> closure;  ///< in a conflict, the strictest of the rivals

    specs::Standard standard = specs::Standard::mil_std_105e;
    Time history_reached;            ///< when it was opened; it is not decided earlier, whatever the clock says
    std::vector<LotChange> changes;  ///< oldest first
    std::vector<Closure> rivals;     ///< the ways in which it was finished, until an engineer settles on one

    const ClassSampling& sampling(specs::Severity severity) const {
        return severity == specs::Severity::major ? major : minor;
    }
    /// Closed, and neither cancelled nor a resubmission: only such a lot says anything of the supplier's process.
    bool is_closed_original() const {
        return closure && closure->disposition != Disposition::cancel && first_submission.empty();
    }
    bool may_be_resubmitted() const {
        return closure && rivals.empty() &&
               (closure->disposition == Disposition::return_to_supplier || closure->disposition == Disposition::sort);
    }
    bool operator==(const Lot&) const = default;
};

/// These only store: the rules are those of station/lots/workflow.hpp. add_lot() sets `id`, `station` and `time`.
void add_lot(Database& database, Lot& lot);
void add_closure(Database& database, const Lot& lot, Closure closure,
                 const std::vector<std::string>& failed_serials = {});

/// Each stores the whole of what is now in force. The rules are those of station/lots/changes.hpp.
void add_correction(Database& database, const Lot& corrected, const LotChange& change);
void add_ruling(Database& database, const std::string& lot_id, const Closure& closure, const LotChange& change);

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
    std::string first_submission;  ///< Lot::id: only its resubmissions
    bool only_conflicts = false;
    std::string order_number;  ///< with either of these two, both must match exactly
    std::string date_code;
};

/// Newest first.
std::vector<Lot> find_lots(Database& database, const LotFilter& filter, int limit = 200);

}  // namespace db
