#include "station/lots/switching.hpp"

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

Phrase refusal_of(Act act) {
    if (act == Act::approve_reduced) {
        return phrase("{} from {} has not earned reduced inspection.");
    }
    return act == Act::restore_normal ? phrase("{} from {} is not on reduced inspection.")
                                      : phrase("{} from {} is not discontinued.");
}

}  // namespace

db::History supplier_history(db::Database& database, const db::Source& source) {
    const specs::Part part = find_part(database, source.part).spec.part;
    return db::history_of(database, {source.supplier, part.number, source.simulated}, part.sampling);
}

db::History switch_inspection(db::Database& database, const Engineer& by, const db::Source& source, Act act,
                              std::optional<Severity> severity, std::string_view reason) {
    const std::string why = db::required_remark(reason, tr("The reason"));
    db::Transaction transaction(database);
    const db::History history = supplier_history(database, source);
    std::vector<Text> refusal{refusal_of(act).with(source.part, source.supplier)};
    bool done = false;
    const db::Source named{db::SupplierList(database).name_for(source.supplier),
                           find_part(database, source.part).spec.part.number, source.simulated};
    for (const Severity each : severity ? std::vector{*severity} : std::vector{Severity::major, Severity::minor}) {
        const specs::SwitchingState& state = history.state(each);
        refusal.push_back(tr("For {} defects: {} {}", label_of(each), state.reason, state.outlook));
        if (applies(act, state)) {
            const Text detail = tr("{} defects: {}", label_of(each), why);
            by.log(database, db::name_of(act), tr_in("part from supplier", "{} from {}", named.part, named.supplier),
                   named.simulated ? tr("(simulated) {}", detail) : detail);
            db::add_switching_act(database, named, {act, each, by.name(), why, "", history.next_time()});
            done = true;
        }
    }
    if (!done) {
        throw specs::Error(specs::sentences(refusal));
    }
    transaction.commit();
    return supplier_history(database, source);
}

}  // namespace station
