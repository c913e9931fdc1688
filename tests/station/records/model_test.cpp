// Plays random operator actions, with no engineer, against a model that only remembers what has been seen.
#include <map>
#include <random>

#include "station/lots/admission.hpp"
#include "tests/station/records/workshop.hpp"
#include "tests/support/catch.hpp"

namespace model_test {

using db::Disposition;
using specs::LotDecision;
using specs::Severity;
using specs::Verdict;

class Shift {
public:
    Shift(tests::Workshop& shop, unsigned seed) : shop_(shop), database_(shop.database), random_(seed) {
        station::LotRequest asked = tests::Workshop::request(one_of<int>({2, 5, 9, 16, 26}));
        asked.supplier = "Supplier " + std::to_string(seed);
        lot_ = shop.open(asked);
    }

    /// Returns the lot as it stands at the end.
    db::LotStatus play() {
        db::LotStatus status = shop_.status(lot_);
        for (int step = 0; step < 45 && !status.lot.closure; ++step) {
            try {
                act(status, step);
            } catch (const specs::Error&) {
                ++refusals;
            }
            status = shop_.status(lot_);
            check(status);
        }
        return status;
    }

    bool was_rejected = false;
    int refusals = 0;

private:
    std::size_t below(std::size_t limit) { return random_() % limit; }

    template <typename T>
    T one_of(const std::vector<T>& choices) {
        return choices[below(choices.size())];
    }

    void test(const std::string& serial, bool again) {
        const Verdict verdict = below(again ? 4 : 3) > 0
                                    ? Verdict::pass
                                    : one_of<Verdict>({Verdict::fail, Verdict::fail, Verdict::review, Verdict::error});
        db::Result result = tests::example_result(
            shop_.spec, serial, verdict,
            below(12) == 0 ? Severity::critical : one_of<Severity>({Severity::minor, Severity::major}));
        result.lot = lot_.id;
        result.purpose = below(8) == 0 ? db::Purpose::first_article : db::Purpose::test;
        result.retest_reason = verbatim(again && below(3) > 0 ? "reseated" : "");
        if (below(8) > 0 && verdict != Verdict::error) {
            result.answers = tests::all_ok();
        }
        station::admit_to_lot(database_, station::lot_for_testing(database_, lot_.id, "", false), result);
        db::record(database_, result);
        if (verdict == Verdict::fail) {
            failures_.emplace(result.id, *result.severity);
        }
    }

    void act(const db::LotStatus& status, int step) {
        const std::size_t action = status.units.empty() ? 0 : below(16);
        if (action < 5) {
            test(below(4) == 0 ? "" : "S" + std::to_string(step), false);
            return;
        }
        // An operator who wants the lot to pass works on the units that stand in the way.
        const auto obstacles = status.units_where(
            [](const db::Unit& unit) { return unit.outcome.state != db::UnitState::passed && unit.position > 0; });
        const db::Unit& unit =
            obstacles.empty() || below(4) == 0 ? status.units[below(status.units.size())] : *one_of(obstacles);
        const std::string id = unit.results[below(unit.results.size())].id;
        const specs::OperatorAnswer flaw{one_of<std::string>({"Soldering", "Glass chip"}),
                                         specs::OperatorAnswer::Outcome::not_ok};
        const std::vector<std::function<void()>> actions{
            [&] { test(unit.serial, true); },
            [&] { test(unit.serial, true); },
            [&] { station::give_retest_reason(database_, id, "operator 1", "reseated"); },
            [&] { station::answer_checks(database_, id, tests::all_ok(), "operator 1", "looked again"); },
            [&] {
                station::answer_checks(database_, id, below(3) == 0 ? std::vector{flaw} : tests::all_ok(),
                                       "operator 1");
            },
            [&] { station::decide_review(database_, id, below(3) == 0 ? Verdict::fail : Verdict::pass, "operator 1"); },
            [&] { station::void_result(database_, id, "operator 1", "mis-scan"); },
            [&] { station::correct_serial(database_, id, "S" + std::to_string(below(60)), "operator 1", "mistyped"); },
            [&] {
                station::correct_lot(database_, lot_.id, {.quantity = 1 + below(30)}, "operator 1", "counted again");
            },
            [&] {
                station::correct_lot(database_, lot_.id, {.supplier = "Other " + lot_.supplier}, "operator 1",
                                     "misread");
            },
            [&] {
                const Disposition wish = step < 35 ? Disposition::accept : one_of(db::all_dispositions());
                station::close_lot(database_, lot_.id, wish, "operator 1", "a reason");
            }};
        actions.at(action - 5)();
    }

    void check(const db::LotStatus& status) {
        was_rejected = was_rejected || status.tally.decision == LotDecision::reject;
        const std::optional<db::Closure>& closure = status.lot.closure;
        if (was_rejected) {
            REQUIRE((status.tally.decision == LotDecision::reject || status.is_referred()));
            REQUIRE((!closure || status.lot.may_be_resubmitted()));
            const db::History history = station::supplier_history(database_, {status.lot.supplier, lot_.part});
            REQUIRE(history.lots.size() + history.decided_open_lots.size() == 1);
        }
        std::size_t found = 0;
        for (const db::Unit& unit : status.units) {
            if (unit.outcome.severity) {
                Severity& worst = failures_.emplace(unit.results.front().id, *unit.outcome.severity).first->second;
                worst = std::max(worst, *unit.outcome.severity);
            }
            for (const db::ResultSummary& result : unit.results) {
                if (const auto known = failures_.find(result.id); known != failures_.end()) {
                    ++found;
                    // The report shows a failed unit, and names one whose failure was taken back on its first page.
                    REQUIRE((unit.outcome.severity >= known->second || unit.outcome.taken_back()));
                    REQUIRE((known->second != Severity::critical || status.tally.decision != LotDecision::accept));
                }
            }
        }
        REQUIRE(found == failures_.size());
    }

    tests::Workshop& shop_;
    db::Database& database_;
    std::mt19937 random_;
    db::Lot lot_;
    std::map<std::string, Severity> failures_;  ///< the worst class known of each result's unit
};

TEST_CASE("whatever an operator does, no known failure disappears and no rejection becomes an acceptance") {
    // Equal samples with room for defectives; a smaller one for minors; and a smaller one for majors.
    const std::vector<specs::Sampling> schemes{{10, 10}, {1.5, 6.5}, {4.0, 6.5}};
    const char* const wanted = std::getenv("LCDQC_MODEL_SEEDS");
    const unsigned seeds = wanted == nullptr ? 120 : std::stoul(wanted);
    tests::Workshop shop;
    std::map<std::string, int> seen;
    for (unsigned seed = 0; seed < seeds; ++seed) {
        CAPTURE(seed);
        const db::Transaction never_committed(shop.database);
        const db::Spec original = shop.spec;
        shop.revise([&](specs::Part& part) { part.sampling = schemes[seed % schemes.size()]; });
        Shift shift(shop, seed);
        const db::LotStatus end = shift.play();
        ++seen[end.is_referred() && shift.was_rejected ? "taken back" : std::string(name_of(end.tally.decision))];
        seen["refused"] += shift.refusals;
        shop.spec = original;
    }
    for (const char* ending : {"accept", "reject", "taken back", "refused"}) {
        CAPTURE(ending);
        CHECK(seen[ending] >= 10);
    }
}

}  // namespace model_test
