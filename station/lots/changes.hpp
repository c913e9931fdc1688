// Putting a lot right after it was opened or closed. Each change is a new row with who, when and why, and each
// function throws specs::Error for what the rules forbid.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/lots/status.hpp"
#include "station/access/engineer.hpp"

namespace station {

/// An operator by name, or an engineer, whose act is logged.
struct Actor {
    Actor(std::string operator_name) : name(std::move(operator_name)) {}
    Actor(const char* operator_name) : name(operator_name) {}
    Actor(const Engineer& by) : name(by.name()), engineer(by) {}

    std::string name;
    std::optional<Engineer> engineer;
};

/// What is absent stays as it is.
struct LotCorrection {
    std::optional<std::string> supplier;
    std::optional<std::int64_t> quantity;
    std::optional<std::string> order_number;
    std::optional<std::string> date_code;
    bool new_supplier = false;  ///< as in LotRequest
};

/// Another supplier or quantity means another plan or history, so it takes an engineer once a unit has failed or the
/// lot is closed.
bool correction_needs_engineer(const db::LotStatus& status, const LotCorrection& correction);

/// An open lot gets the plan of its new supplier and quantity. A closed one keeps its plan, and so its quantity.
db::LotStatus correct_lot(db::Database& database, std::string_view lot, const LotCorrection& correction,
                          const Actor& by, std::string_view reason);

/// What a closed lot's disposition can become. Its decision stays.
std::vector<db::Disposition> other_dispositions(const db::Lot& lot);

db::LotStatus change_disposition(db::Database& database, std::string_view lot, db::Disposition disposition,
                                 const Engineer& by, std::string_view reason);

/// The two make up the lot, and no fewer go back than had failed. Changing them later takes an engineer and a reason.
db::LotStatus record_sort(db::Database& database, std::string_view lot, db::SortedQuantities quantities,
                          const Actor& by, std::string_view reason = "");

/// Ends a conflict in favour of that one of db::Lot::rivals.
db::LotStatus settle_conflict(db::Database& database, std::string_view lot, std::size_t rival, const Engineer& by,
                              std::string_view reason);

}  // namespace station
