#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "station/eye/by_eye.hpp"
#include "station/gui/testing/cooldown.hpp"
#include "station/gui/testing/job.hpp"
#include "station/gui/testing/module_light.hpp"
#include "station/gui/testing/recent_units.hpp"
#include "station/gui/testing/tested.hpp"

namespace station::gui {

/// The unit that is being inspected by eye.
struct UnderLoupe {
    std::string serial;
    Text retest_reason;
    std::vector<std::string> checks;  ///< the operator checks that go with it
    int visit = 0;                    ///< another for each unit
};

/// The state behind the Test page. It shows only what the records hold, so a restart loses nothing.
class TestSession {
public:
    TestSession(Context& context, Rig& rig);

    const std::optional<Job>& job() const { return job_; }
    std::optional<Tested>& tested() { return tested_; }
    const Text& fault() const { return fault_; }  ///< why the last test could not be made or recorded
    const std::optional<std::string>& serial_under_test() const { return under_test_; }
    const std::optional<UnderLoupe>& under_loupe() const { return under_loupe_; }

    /// A test, an answer or a decision is on its way to the records.
    bool working() const { return working_; }

    /// The unit on the screen owes a decision or its checks, so no other may start.
    bool unfinished() const;

    /// Whether the operator has had time, since the last verdict, to change or wipe the module.
    bool has_had_time() const { return after_verdict_.is_over(); }
    bool may_start_unnumbered() const;

    /// Without a serial, a new unit cannot be told from the last one. So the operator must show that the module was
    /// changed: by opening and closing the lid, or with a key that never starts a test.
    bool module_was_changed() const { return module_was_changed_; }
    void note_change_of_module() { module_was_changed_ = true; }

    void take_lot(const std::string& lot_id);
    void take_task(const Task& task);
    void leave_job();
    void refresh();  ///< after another page may have changed the lot or the spec

    /// Tests the unit, first asking if it has been tested before. An empty scan gets a number, and one that holds no
    /// serial is refused. A known sample is told by its serial, and is tested outside the lot.
    void start(const std::string& scanned);
    void retest();  ///< the unit on the screen
    void record_by_eye(const EyeInspection& inspection, const std::vector<specs::OperatorAnswer>& answers,
                       const std::vector<specs::Measurement>& readings);

    ModuleLight& light() { return light_; }  ///< whatever the operator does next switches it off
    RecentUnits& recent() { return recent_; }

    void answer(const std::vector<specs::OperatorAnswer>& answers, const std::vector<db::Photograph>& photographs);
    void decide(specs::Verdict verdict);
    void give_reason_for_retest(const Text& reason);
    void set_aside();
    void resume_owing_unit();

private:
    struct Update;
    using Amend = std::function<db::Unit(db::Database&, const std::string& result_id, const std::string& who)>;

    void test(const std::string& serial, const Text& retest_reason);
    TestRequest request_for(const std::string& serial, const Text& retest_reason) const;
    void take_job(std::function<Job(db::Database&)> load);
    void open_bench();
    void ask_about(const Tested& earlier);
    void resume(const std::string& result_id);
    void amend(Amend how);
    void take(Update update);
    void show_fault(const Text& message);
    Worker::Failed begin_work(Cue on_failure = Cue::attention);  ///< returns what to do if it fails
    std::string lot_id() const { return job_ ? job_->lot_id() : ""; }

    Context& context_;
    Rig& rig_;
    std::optional<Job> job_;
    std::optional<Tested> tested_;
    Text fault_;
    std::optional<std::string> under_test_;
    std::optional<UnderLoupe> under_loupe_;
    int visits_ = 0;
    unsigned unnumbered_ = 0;
    std::string last_unnumbered_;  ///< the serial that it was given
    bool working_ = false;
    bool module_was_changed_ = true;
    ModuleLight light_;
    RecentUnits recent_;
    Cooldown after_verdict_;
};

}  // namespace station::gui
