#include "reports/history.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "db/lots/suppliers.hpp"
#include "db/names.hpp"
#include "db/records/results.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace reports {

SupplyHistory supply_history(db::Database& database, const HistoryRequest& request) {
    db::LotFilter filter{request.supplier, request.part,  {}, request.simulated.value_or(false),
                         request.from,     request.before};
    std::vector<db::Lot> lots = db::find_lots(database, filter, db::no_limit);
    if (lots.empty() && !request.simulated) {
        filter.simulated = true;
        lots = db::find_lots(database, filter, db::no_limit);
    }
    if (lots.empty()) {
        throw specs::Error(tr("There is no lot{}{}{}. `lcdqc lot list` shows the lots that there are.",
                              request.part.empty() ? "" : " of " + specs::in_quotes(request.part),
                              request.supplier.empty() ? "" : " from " + specs::in_quotes(request.supplier),
                              request.from || request.before ? " in that period" : ""));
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
