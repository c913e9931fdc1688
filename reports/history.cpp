#include "reports/history.hpp"

#include <algorithm>
#include <map>

#include "db/hinted_error.hpp"
#include "db/lots/suppliers.hpp"
#include "db/names.hpp"
#include "db/records/results.hpp"
#include "specs/support/strings.hpp"

namespace reports {
namespace {

Text no_lot_for(const HistoryRequest& request) {
    const std::string part = specs::in_quotes(request.part);
    const std::string supplier = specs::in_quotes(request.supplier);
    const Text lot = request.part.empty()       ? (request.supplier.empty() ? tr_in("sought", "lot")
                                                                            : tr_in("sought", "lot from {}", supplier))
                     : request.supplier.empty() ? tr_in("sought", "lot of {}", part)
                                                : tr_in("sought", "lot of {} from {}", part, supplier);
    return request.from || request.before ? tr_in("sought", "There is no {} in that period.", lot)
                                          : tr_in("sought", "There is no {}.", lot);
}

}  // namespace

SupplyHistory supply_history(db::Database& database, const HistoryRequest& request) {
    db::LotFilter filter{request.supplier, request.part,  {}, request.simulated.value_or(false),
                         request.from,     request.before};
    std::vector<db::Lot> lots = db::find_lots(database, filter, db::no_limit);
    if (lots.empty() && !request.simulated) {
        filter.simulated = true;
        lots = db::find_lots(database, filter, db::no_limit);
    }
    if (lots.empty()) {
        throw db::HintedError(no_lot_for(request), "`lcdqc lot list` shows the lots that there are.");
    }
    std::ranges::reverse(lots);

    std::map<std::pair<std::string, std::string>, std::vector<db::Lot>> by_source;
    const db::SupplierList list(database);
    for (db::Lot& lot : lots) {
        by_source[{db::name_key(list.name_for(lot.supplier)), db::name_key(lot.part)}].push_back(std::move(lot));
    }
    SupplyHistory history{request, *filter.simulated, {}};
    for (auto& [key, of_source] : by_source) {
        const db::Lot& newest = of_source.back();
        const db::Source source{list.name_for(newest.supplier), newest.part, history.simulated};
        const specs::Sampling sampling{newest.major.aql, newest.minor.aql, newest.level, newest.standard};
        history.sources.push_back({source, sampling, std::move(of_source), db::history_of(database, source, sampling)});
    }
    return history;
}

}  // namespace reports
