#include "station/demo.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "db/lots/suppliers.hpp"
#include "drivers/sim/ready_defects.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "specs/format/shipped.hpp"
#include "specs/serial_pattern.hpp"
#include "station/lots/units.hpp"
#include "station/lots/workflow.hpp"
#include "station/settings.hpp"
#include "station/testing/approval.hpp"

namespace station {
namespace {

constexpr int lot_quantity = 240;  // a sample of a few dozen

// A modest camera, of about 6 megapixels for a graphic module: drawing its frames is most of the demo's time.
constexpr double demo_mm_per_pixel = 0.024;
constexpr auto demo_frame_period = std::chrono::milliseconds(80);

const std::string who = "simulated operator";

/// What happens to one unit of the sample. All others are good.
struct Incident {
    int unit = 0;
    std::string_view defect;
    Phrase remedy;  ///< if any, the unit is then tested again without the defect
};

constexpr std::array incidents{
    Incident{3, "speck"},
    Incident{5, "black-spot"},
    Incident{7, "small-spot"},
    Incident{9, "open-column"},
    Incident{12, "dust", phrase("Wiped the glass")},
    Incident{14, "stuck-line"},
    Incident{16, "empty", phrase("Put the module in")},
    Incident{18, "dim"},
    Incident{20, "short-rows"},
    Incident{23, "pinhole"},
    Incident{27, "bubble"},
    Incident{30, "scratch"},
};

Text label_of_defect(std::string_view name) {
    const auto defects = drivers::sim::ready_defects();
    const auto found = std::ranges::find(defects, name, &drivers::sim::ReadyDefect::name);
    return found == defects.end() ? Text() : found->label;
}

/// A supplier with no lots yet. With the same one each time, the demo's rejected lots would tighten the sampling and
/// in the end stop it.
std::string new_supplier(db::Database& database) {
    const std::vector<std::string> known = db::suppliers(database, true);
    for (int number = 1;; ++number) {
        std::string name = fmt::format("Example supplier {}", number);
        if (std::ranges::find(known, name) == known.end()) {
            return name;
        }
    }
}

class Demo {
public:
    Demo(db::Database& database, db::Lot lot, const DemoHooks& hooks)
        : database_(database),
          lot_(std::move(lot)),
          part_(db::load_spec(database, lot_.revision).part),
          hooks_(hooks) {}

    db::LotStatus run() {
        if (!approval_sample(database_, part_, FrameSource::simulator)) {
            bench_.load(part_, drivers::sim::good_module(part_, 0));
            approve_simulated(database_, part_, measure_sample(database_, bench_, settings_, part_, test_hooks_), who);
        }
        for (int unit = 1; unit <= units_; ++unit) {
            const auto* incident = std::ranges::find(incidents, unit, &Incident::unit);
            const Incident happens = incident == incidents.end() ? Incident{} : *incident;
            db::Result result = test(unit, serial_for(unit), happens.defect, {});
            if (!happens.remedy.id.empty()) {
                result = test(unit, result.serial, "", happens.remedy);
            }
            play_operator(result.id, !happens.defect.empty() && happens.remedy.id.empty());
        }
        const db::LotStatus status = db::lot_status(database_, lot_);
        return close_lot(database_, lot_.id, allowed_dispositions(status).at(0).disposition, who, tr("Demonstration"));
    }

private:
    /// Empty where the part's serials look otherwise, so that the station numbers the unit.
    std::string serial_for(int unit) const {
        const std::string serial = fmt::format("SIM-{:03}", unit);
        return specs::fits_serial_pattern(part_, serial) ? serial : "";
    }

    db::Result test(int unit, const std::string& serial, std::string_view defect, const Text& retest_reason) {
        drivers::sim::Module module = drivers::sim::good_module(part_, unit);
        if (!defect.empty()) {
            drivers::sim::plant(module, defect);
        }
        bench_.load(part_, module);
        const TestRequest request{
            .serial = serial, .lot = lot_.id, .operator_name = who, .retest_reason = retest_reason};
        db::Result result = test_unit(database_, bench_, settings_, request, test_hooks_).result;
        hooks_.tested({unit, units_, label_of_defect(defect), result});
        if (result.aborted) {
            throw Stopped();
        }
        return result;
    }

    /// The simulator has only glass and controllers, so its operator finds nothing wrong with the rest.
    void play_operator(const std::string& result, bool has_defect) {
        const db::Outcome outcome = unit_of(database_, result).outcome;
        if (outcome.needs_review && operator_may_decide(outcome)) {
            decide_review(database_, result, has_defect ? specs::Verdict::fail : specs::Verdict::pass, who);
        }
        std::vector<specs::OperatorAnswer> answers;
        for (const std::string& check : unit_of(database_, result).outcome.unanswered) {
            answers.push_back({check});
        }
        if (!answers.empty()) {
            answer_checks(database_, result, answers, who);
        }
    }

    db::Database& database_;
    const db::Lot lot_;
    const specs::Part part_;
    const DemoHooks& hooks_;
    const int units_ = db::lot_status(database_, lot_).units_to_test;
    const TestHooks test_hooks_{.stop_requested = hooks_.stop_requested};
    const Settings settings_{};
    drivers::sim::SimBench bench_{
        {.conditions = {.mm_per_pixel = demo_mm_per_pixel}, .frame_period = demo_frame_period}};
};

}  // namespace

db::LotStatus run_demo(db::Database& database, const std::string& part, const DemoHooks& hooks) {
    const auto table_count = [](const specs::Part& shipped) { return shipped.tables.size(); };
    const db::Lot lot = open_lot(
        database,
        {.supplier = new_supplier(database),
         .part = part.empty() ? std::ranges::max_element(specs::shipped_parts(), {}, table_count)->number : part,
         .quantity = lot_quantity,
         .order_number = "DEMO",
         .simulated = true,
         .opened_by = who,
         .new_supplier = true});
    hooks.opened(lot);
    return Demo(database, lot, hooks).run();
}

}  // namespace station
