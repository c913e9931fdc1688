#include "station/lots/admission.hpp"

#include <set>

#include "db/hinted_error.hpp"
#include "db/records/results.hpp"
#include "specs/support/strings.hpp"

namespace station {
namespace {

void require_method(const db::Lot& lot, bool by_eye) {
    if (lot.by_eye && !by_eye) {
        throw db::HintedError(tr("Lot {} is inspected by eye, and takes no camera's result.", lot.name),
                              "Use `lcdqc eye`.");
    }
    if (!lot.by_eye && by_eye) {
        throw db::HintedError(tr("Lot {} is inspected by the station, and takes no result by eye.", lot.name),
                              "Open one with --by-eye.");
    }
}

void require_room(db::Database& database, const db::Lot& lot, const std::string& serial) {
    const std::vector<db::PartCounts> counts =
        db::count_results(database, {.part = lot.part, .lot = lot.id, .simulated = lot.simulated});
    if (counts.empty() || counts.front().total() < lot.quantity) {
        return;
    }
    std::set<std::string> serials;
    for (const db::ResultSummary& result : db::find_results(database, {.lot = lot.id}, db::no_limit)) {
        if (!result.is_void()) {
            serials.insert(specs::lower_case(result.serial));
        }
    }
    const std::string name = serial.empty() ? db::next_serial(database, lot.id, lot.name) : serial;
    if (std::ssize(serials) >= lot.quantity && !serials.contains(specs::lower_case(name))) {
        throw specs::Error(
            tr("Lot {} has a quantity of {}, and {} would be one unit more. Void a test that was a mis-scan, "
               "or correct the lot's quantity.",
               lot.name, lot.quantity, name));
    }
}

}  // namespace

void admit_to_lot(db::Database& database, const db::Lot& lot, const db::ResultSummary& test) {
    require_method(lot, test.source == db::ResultSource::eye);
    if (test.purpose == db::Purpose::known_sample || test.purpose == db::Purpose::agreement) {
        throw specs::Error(tr("That test checks the station, and belongs to no lot. Leave the lot out."));
    }
    require_room(database, lot, test.serial);
}

void require_own_frames(db::Database& database, const db::Result& test) {
    if (test.lot.empty() || test.source != db::ResultSource::files || test.frames_id.empty()) {
        return;
    }
    const std::string serial = test.serial.empty() ? db::next_serial(database, test.lot, test.lot_name) : test.serial;
    for (const db::ResultSummary& earlier : db::find_results(database, {.frames_id = test.frames_id}, db::no_limit)) {
        if (earlier.simulated) {
            throw specs::Error(tr("These frames came from the simulator (result {}), so a real lot does not take them.",
                                  db::short_id(earlier.id)));
        }
        if (!earlier.lot.empty() && !earlier.is_void() &&
            (earlier.lot != test.lot || !specs::same_name(earlier.serial, serial))) {
            throw specs::Error(
                tr("These are the frames of unit {} in lot {}, and one set of frames serves one unit. Give "
                   "this unit's own. If that "
                   "serial was a mistake, correct it or void result {}.",
                   earlier.serial, earlier.lot_name, db::short_id(earlier.id)));
        }
    }
}

}  // namespace station
