#include "station/lots/switching.hpp"

#include <fmt/core.h>

#include "db/lots/suppliers.hpp"
#include "db/names.hpp"
#include "specs/support/error.hpp"
#include "station/parts/catalogue.hpp"

namespace station {
namespace {

using Act = specs::SwitchingEvent::Kind;
using specs::Severity;

bool applies(Act act, const specs::SwitchingState& state) {
    switch (act) {
        case Act::approve_reduced:
            return state.may_reduce;
        case Act::restore_normal:
            return state.strictness == specs::Strictness::reduced;
        case Act::corrective_action:
            return state.discontinued;
        case Act::lot:
            break;
    }
    return false;
}

std::string_view refusal_of(Act act) {
    if (act == Act::approve_reduced) {
        return "has not earned reduced inspection";
    }
    return act == Act::restore_normal ? "is not on reduced inspection" : "is not discontinued";
}

}  // namespace

db::History supplier_history(db::Database& database, const db::Source& source) {
    const specs::Part part = find_part(database, source.part).spec.part;
    return db::history_of(database, {source.supplier, part.number, source.simulated}, part.sampling);
}

db::History switch_inspection(db::Database& database, const Engineer& by, const db::Source& source, Act act,
                              std::optional<Severity> severity, std::string_view reason) {
    const std::string why = db::required_remark(reason, "The reason");
    db::Transaction transaction(database);
    const db::History history = supplier_history(database, source);
    std::string states;
    bool done = false;
    const db::Source named{db::SupplierList(database).name_for(source.supplier),
                           find_part(database, source.part).spec.part.number, source.simulated};
    for (const Severity each : severity ? std::vector{*severity} : std::vector{Severity::major, Severity::minor}) {
        const specs::SwitchingState& state = history.state(each);
        states += fmt::format(" For {} defects: {} {}", name_of(each), state.reason, state.outlook);
        if (applies(act, state)) {
            by.log(database, db::name_of(act), fmt::format("{} from {}", named.part, named.supplier),
                   fmt::format("{}{} defects: {}", named.simulated ? "(simulated) " : "", name_of(each), why));
            db::add_switching_act(database, named, {act, each, by.name(), why, "", history.next_time()});
            done = true;
        }
    }
    if (!done) {
        throw specs::Error(tr("{} from {} {}.{}", source.part, source.supplier, refusal_of(act), states));
    }
    transaction.commit();
    return supplier_history(database, source);
}

}  // namespace station
