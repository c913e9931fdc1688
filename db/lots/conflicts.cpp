#include "db/lots/conflicts.hpp"

#include <algorithm>
#include <array>

#include "db/lots/lot_rows.hpp"
#include "db/lots/status.hpp"
#include "db/names.hpp"

namespace db {
namespace {

bool come_to_the_same(const Closure& a, const Closure& b) {
    return a.disposition == b.disposition && a.tally.decision == b.tally.decision &&
           a.tally.major.decision == b.tally.major.decision && a.tally.minor.decision == b.tally.minor.decision;
}

}  // namespace

void note_other_closure(Database& database, const std::string& lot_id, const Closure& other) {
    Connection& connection = database.connection();
    Closure own;
    if (Query row(connection, "SELECT * FROM lot_closures WHERE id = ?", {lot_id}); row.next()) {
        own = read_closure(row);
    }
    const bool is_known =
        connection.integer(
            "SELECT 1 FROM lot_rulings WHERE lot = ? AND kind = 'rival' AND recorded_at = ? AND disposition = ?",
            {lot_id, other.time, name_of(other.disposition)}) != 0;
    if (is_known || come_to_the_same(own, other)) {
        return;
    }
    const Lot lot = load_lot(database, lot_id);
    for (const Closure& rival : {other, own}) {
        if (std::ranges::count(lot.rivals, rival) == 0) {
            add_ruling(database, lot_id, rival,
                       {LotChange::Kind::rival, tr("Found {}", describe(rival)), std::string(the_station.id)});
        }
    }
}

void note_uncounted_results(Database& database, const std::string& lot_id) {
    const LotStatus status = status_if_open(database, load_lot(database, lot_id));
    const specs::LotTally tally = with_referrals_decided(status.tally, status.referrals, specs::LotDecision::reject);
    const std::optional<Closure>& closure = status.lot.closure;
    if (closure && closure->tally.decision != specs::LotDecision::reject &&
        tally.decision == specs::LotDecision::reject) {
        note_other_closure(database, lot_id,
                           {.tally = tally,
                            .units_tested = status.units_tested,
                            .first_pass_units = status.first_pass_units,
                            .disposition = Disposition::return_to_supplier,
                            .who = std::string(the_station.id),
                            .reason = tr("Counted again, with the results of both the station and the server."),
                            .station = database.station(),
                            .time = now(),
                            .decided = time_of_decision(status)});
    }
}

Text describe(const Closure& closure) {
    constexpr std::array words{phrase_in("closure", "undecided"), phrase_in("closure", "accepted"),
                               phrase_in("closure", "rejected")};
    return tr("{} ({}) by {} at {} on {}, with {} major and {} minor defectives",
              words.at(static_cast<std::size_t>(closure.tally.decision)), label_of(closure.disposition),
              label_of_who(closure.who), closure.station, zoned_text(closure.time), closure.tally.major.defectives,
              closure.tally.minor.defectives);
}

}  // namespace db
