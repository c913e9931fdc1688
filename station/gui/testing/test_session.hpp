#pragma once

#include <chrono>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "db/lots/status.hpp"
#include "station/gui/context.hpp"
#include "station/gui/results/findings_view.hpp"
#include "station/gui/rig.hpp"
#include "station/lots/draw.hpp"

namespace station::gui {

/// What units are being tested for.
struct Job {
    db::Spec spec;
    std::optional<db::LotStatus> lot;
    std::vector<Pick> picks;
    db::Purpose purpose = db::Purpose::test;
    std::string condition;  ///< of a reliability test
};

/// The unit on the screen.
struct Tested {
    db::Unit unit;
    FindingsView findings;
    std::vector<std::string> notes;  ///< what the station could not check, and why

    const db::ResultSummary& latest() const { return unit.results.back(); }
    bool awaits_decision() const;
    bool awaits_checks() const;
};

/// The state behind the Test page. It shows only what the records hold, so a restart loses nothing.
class TestSession {
public:
    TestSession(Context& context, Rig& rig);

    const std::optional<Job>& job() const { return job_; }
    std::optional<Tested>& tested() { return tested_; }
    const std::string& fault() const { return fault_; }  ///< why the last test could not be made or recorded
    const std::optional<std::string>& serial_under_test() const { return under_test_; }

    /// A test, an answer or a decision is on its way to the records.
    bool working() const { return working_; }

    /// The unit on the screen owes a decision or its checks, so no other may start.
    bool unfinished() const;

    /// Nobody changes a module in under a second, so a second press that soon is a slip of the foot.
    bool may_start_unnumbered() const;

    void take_lot(const std::string& lot_id);
    void take_part(const std::string& part, db::Purpose purpose, const std::string& condition);
    void leave_job();
    void refresh();  ///< after another page may have changed the lot or the spec

    /// Tests the unit, first asking if it has been tested before. An empty serial gets a number.
    void start(const std::string& serial);
    void retest();  ///< the unit on the screen

    /// Powers the module for checks by eye that need it lit. Whatever the operator does next switches it off.
    void light(bool on);
    bool lit() const { return !light_.stop_requested() && light_.stop_possible(); }

    void answer(const std::vector<specs::OperatorAnswer>& answers);
    void decide(specs::Verdict verdict);
    void give_reason_for_retest(const std::string& reason);
    void set_aside();
    void resume_owing_unit();

private:
    struct Update;
    using Amend = std::function<db::Unit(db::Database&, const std::string& result_id, const std::string& who)>;

    void test(const std::string& serial, const std::string& retest_reason);
    void open_bench();
    void ask_about(const db::Unit& earlier);
    void resume(const std::string& result_id);
    void amend(Amend how);
    void take(Update update);
    Worker::Failed begin_work();  ///< returns what to do if it fails
    std::string lot_id() const;

    Context& context_;
    Rig& rig_;
    std::optional<Job> job_;
    std::optional<Tested> tested_;
    std::string fault_;
    std::optional<std::string> under_test_;
    unsigned unnumbered_ = 0;
    bool working_ = false;
    std::stop_source light_{std::nostopstate};
    std::chrono::steady_clock::time_point finished_at_;
};

}  // namespace station::gui
