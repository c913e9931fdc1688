// Opening and closing lots. db::lot_status() says where one stands in between.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/lots/status.hpp"
#include "station/access/engineer.hpp"

namespace station {

struct LotRequest {
    std::string name;  ///< made up when empty
    std::string supplier;
    std::string part;
    std::int64_t quantity = 0;
    std::string order_number;
    std::string date_code;
    std::optional<specs::Packing> packing;  ///< the part's own when absent
    std::string resubmits;                  ///< the name or id of the lot that came back
    bool full_inspection = false;
    bool simulated = false;
    std::string opened_by;
    bool by_eye = false;
    bool new_supplier = false;  ///< although its name is like a known one
};

/// The lot as open_lot() would open it, with its plan. It writes nothing, and throws what open_lot() would.
db::Lot preview_lot(db::Database& database, const LotRequest& request);

/// Fixes the spec revision and the plan. Throws specs::Error for a name in use, a supplier's name that may be a
/// slip, a resubmission that cannot be one, or when sampling is discontinued.
db::Lot open_lot(db::Database& database, const LotRequest& request);

/// Throws specs::Error for a closed lot, and for another station's.
void require_open(const db::Lot& lot);

/// The lot that a test may be recorded in. Call it before testing, and judge by db::load_spec() of its revision.
/// Throws specs::Error when the lot is unknown, closed or of another part (unless `part` is empty), or when one of
/// test and lot is simulated and the other is not.
db::Lot lot_for_testing(db::Database& database, std::string_view name_or_id, std::string_view part, bool simulated);

/// Whether a unit has failed, even if an operator has taken that back.
bool has_had_failures(const db::LotStatus& status);

/// What closing with one disposition takes.
struct DispositionRule {
    db::Disposition disposition = db::Disposition::accept;
    bool needs_reason = false;
    bool needs_engineer = false;
};

/// The dispositions that the lot allows as it stands; for a decided lot, the usual one is first.
std::vector<DispositionRule> allowed_dispositions(const db::LotStatus& status);

/// Records the decision and the disposition, after which the lot takes nothing more.
db::LotStatus close_lot(db::Database& database, std::string_view name_or_id, db::Disposition disposition,
                        std::string_view who, const db::Remark& reason = {});
db::LotStatus close_lot(db::Database& database, std::string_view name_or_id, db::Disposition disposition,
                        const Engineer& by, const db::Remark& reason);

}  // namespace station
