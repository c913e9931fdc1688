#pragma once

#include <functional>

#include "station/lots/changes.hpp"
#include "station/lots/switching.hpp"
#include "station/lots/units.hpp"
#include "station/lots/workflow.hpp"
#include "tests/support/records.hpp"

namespace tests {

/// A station's records, worked through the lot workflow. A lot of 150 has n 20 on normal inspection, with Ac 2 for
/// major defects and Ac 3 for minor ones.
struct Workshop : Records {
    using Records::Records;

    static station::LotRequest request(std::int64_t quantity = 150) {
        return {.supplier = "Example Supplier", .part = "EXAMPLE-1", .quantity = quantity, .opened_by = "operator 1"};
    }

    db::Lot open(const station::LotRequest& asked = request()) { return station::open_lot(database, asked); }

    /// Puts a revision of the example part in force.
    void revise(const std::function<void(specs::Part&)>& change) {
        change(spec.part);
        spec.revision = db::next_revision(spec.part, {spec.revision}, "engineer 1", "An example change");
        db::add_revision(database, spec.revision);
    }

    /// A passing test that has its reason.
    db::Result reseat(const db::Lot& lot, const std::string& serial) {
        db::Result retest = add_test(lot, serial);
        station::give_retest_reason(database, retest.id, "operator 1", "reseated");
        return retest;
    }

    db::LotStatus status(const db::Lot& lot) { return db::lot_status(database, lot); }

    /// Opens a lot, tests its sample and closes it as its decision says.
    db::Lot work_lot(int majors, int minors = 0, const station::LotRequest& asked = request()) {
        const db::Lot lot = open(asked);
        test_sample(lot, majors, minors);
        const db::Disposition usual = station::allowed_dispositions(status(lot)).front().disposition;
        return station::close_lot(database, lot.id, usual, "operator 1").lot;
    }

    db::History history(bool simulated = false) {
        return station::supplier_history(database, {"Example Supplier", "EXAMPLE-1", simulated});
    }

    const station::Engineer& engineer() {
        if (!signed_in) {
            const auto how = station::engineer_names(database).empty() ? station::Engineer::create_first
                                                                       : station::Engineer::sign_in;
            signed_in = how(database, "engineer 1", "example password");
        }
        return *signed_in;
    }

    std::optional<station::Engineer> signed_in;
};

}  // namespace tests
