#include "station/gui/testing/test_session.hpp"

#include <algorithm>
#include <utility>

#include "db/names.hpp"
#include "db/records/results.hpp"
#include "drivers/powered_module.hpp"
#include "station/gui/testing/test_dialogs.hpp"
#include "station/gui/window/window.hpp"
#include "station/lots/units.hpp"
#include "station/parts/catalogue.hpp"
#include "station/testing/sequence.hpp"
#include "station/testing/unit_test.hpp"

namespace station::gui {
namespace {

constexpr auto quickest_change_of_module = std::chrono::seconds(1);
constexpr auto longest_lighting = std::chrono::minutes(1);
constexpr int earlier_tests_to_consider = 20;

std::optional<db::LotStatus> status_of(db::Database& database, const std::string& lot_id) {
    return lot_id.empty() ? std::nullopt : std::optional(db::lot_status(database, lot_id));
}

/// The unit as it was last judged: in this lot if it has been, or else anywhere.
std::optional<db::Unit> earlier_unit(db::Database& database, db::ResultFilter filter) {
    for (const std::string& lot : {std::string(filter.lot), std::string()}) {
        filter.lot = lot;
        for (const db::ResultSummary& result : db::find_results(database, filter, earlier_tests_to_consider)) {
            if (result.verdict != specs::Verdict::error) {
                return unit_of(database, result.id);
            }
        }
    }
    return std::nullopt;
}

/// What the fixture's lamps show: nothing while the operator's checks are open.
std::optional<specs::Verdict> lamps_for(const db::Outcome& outcome) {
    if (outcome.state == db::UnitState::checks_open) {
        return std::nullopt;
    }
    return outcome.state == db::UnitState::passed      ? specs::Verdict::pass
           : outcome.state == db::UnitState::in_review ? specs::Verdict::review
                                                       : specs::Verdict::fail;
}

}  // namespace

bool Tested::awaits_decision() const {
    return latest().verdict != specs::Verdict::error && unit.outcome.needs_review && operator_may_decide(unit.outcome);
}

bool Tested::awaits_checks() const {
    return latest().verdict != specs::Verdict::error && !unit.outcome.needs_review && !unit.outcome.unanswered.empty();
}

struct TestSession::Update {
    db::Unit unit;
    std::optional<db::LotStatus> lot;
    std::optional<FindingsView> findings;  ///< absent when the picture stays
    std::vector<std::string> notes;
};

TestSession::TestSession(Context& context, Rig& rig) : context_(context), rig_(rig) {}

std::string TestSession::lot_id() const {
    return job_ && job_->lot ? job_->lot->lot.id : "";
}

bool TestSession::unfinished() const {
    return tested_ && (tested_->awaits_decision() || tested_->awaits_checks());
}

bool TestSession::may_start_unnumbered() const {
    const auto allowed_from = finished_at_ + quickest_change_of_module;
    if (std::chrono::steady_clock::now() < allowed_from) {
        wake_at(allowed_from);
        return false;
    }
    return !working_ && !unfinished();
}

Worker::Failed TestSession::begin_work() {
    light(false);
    working_ = true;
    return [this](const std::string& message) {
        working_ = false;
        context_.dialogs.tell("Nothing was recorded", message);
    };
}

void TestSession::take_lot(const std::string& lot_id) {
    rig_.worker.run(
        [lot_id](db::Database& database) {
            db::LotStatus status = db::lot_status(database, lot_id);
            return Job{status.spec, status, units_to_draw(status.lot)};
        },
        [this](Job job) {
            leave_job();
            working_ = false;
            job_ = std::move(job);
            open_bench();
            resume_owing_unit();
        },
        begin_work());
}

void TestSession::take_part(const std::string& part, db::Purpose purpose, const std::string& condition) {
    rig_.worker.run([part](db::Database& database) { return find_part(database, part).spec; },
                    [this, purpose, condition](db::Spec spec) {
                        leave_job();
                        working_ = false;
                        job_ = Job{.spec = std::move(spec), .purpose = purpose, .condition = condition};
                        open_bench();
                    },
                    begin_work());
}

/// Ahead of the first test, so that the pedal works and missing hardware is told at once.
void TestSession::open_bench() {
    rig_.worker.run([&rig = rig_](db::Database&) { rig.bench(); }, [] {},
                    [this](const std::string& message) { fault_ = message; });
}

void TestSession::leave_job() {
    job_.reset();
    set_aside();
}

void TestSession::set_aside() {
    light(false);
    tested_.reset();
    fault_.clear();
}

void TestSession::refresh() {
    if (!job_ || working_) {
        return;
    }
    struct Fresh {
        std::optional<db::LotStatus> lot;
        db::Spec spec;
        std::optional<db::Unit> unit;
    };
    rig_.worker.run(
        [lot = lot_id(), part = job_->spec.part.number,
         result = tested_ ? tested_->latest().id : ""](db::Database& database) {
            Fresh fresh{status_of(database, lot)};
            fresh.spec = fresh.lot ? fresh.lot->spec : find_part(database, part).spec;
            fresh.unit = result.empty() ? std::nullopt : std::optional(unit_of(database, result));
            return fresh;
        },
        [this](Fresh fresh) {
            working_ = false;
            if (!job_ || (fresh.lot && fresh.lot->lot.closure)) {
                leave_job();
                return;
            }
            // The unit on the screen goes when it was judged by another revision, or has been tested again elsewhere.
            if (tested_ && fresh.unit && fresh.unit->results.back().id == tested_->latest().id &&
                fresh.spec.revision.id == job_->spec.revision.id) {
                tested_->unit = std::move(*fresh.unit);
            } else {
                tested_.reset();
            }
            job_->lot = std::move(fresh.lot);
            job_->spec = std::move(fresh.spec);
            open_bench();
        },
        begin_work());
}

void TestSession::start(const std::string& serial) {
    rig_.prepare(test_steps(job_->spec.part));
    if (serial.empty()) {
        test(serial, "");
        return;
    }
    const db::ResultFilter filter{.part = job_->spec.part.number,
                                  .serial = serial,
                                  .lot = lot_id(),
                                  .purpose = job_->purpose,
                                  .simulated = context_.simulated};
    under_test_ = serial;
    rig_.worker.run(
        [filter](db::Database& database) {
            db::ResultFilter clean = filter;
            clean.serial = db::clean_code(filter.serial, "The serial");
            return earlier_unit(database, clean);
        },
        [this, serial](const std::optional<db::Unit>& earlier) {
            if (earlier) {
                working_ = false;
                under_test_.reset();
                ask_about(*earlier);
            } else {
                test(serial, "");
            }
        },
        [this, failed = begin_work()](const std::string& message) {
            under_test_.reset();
            failed(message);
        });
}

void TestSession::ask_about(const db::Unit& earlier) {
    RetestQuestion question{.unit = earlier, .scanned_again = true};
    question.retest = [this, serial = earlier.serial](const std::string& reason) {
        rig_.prepare(test_steps(job_->spec.part));
        test(serial, reason);
    };
    const Tested as_shown{earlier};
    if (earlier.standing().lot == lot_id() && earlier.standing().revision == job_->spec.revision.id &&
        (as_shown.awaits_checks() || as_shown.awaits_decision())) {
        question.finish = [this, id = earlier.standing().id] { resume(id); };
    }
    ask_about_retest(context_, std::move(question));
}

void TestSession::light(bool on) {
    light_.request_stop();
    if (!on) {
        return;
    }
    rig_.prepare();
    light_ = {};
    rig_.worker.run(
        [&rig = rig_, part = job_->spec.part, off = light_.get_token()](db::Database&) {
            drivers::Bench& bench = rig.bench_with(part, 0);
            drivers::PoweredModule module(bench, part);
            module.display().show(specs::standard_pattern("checker", part.geometry).value());
            const drivers::Time end = bench.clock().now() + longest_lighting;
            while (!off.stop_requested() && !rig.stop_requested() && bench.clock().now() < end) {
                module.check();
                bench.clock().wait(std::chrono::milliseconds(30));
            }
        },
        [source = light_]() mutable { source.request_stop(); },
        [this, source = light_](const std::string& message) mutable {
            source.request_stop();
            context_.dialogs.toast(message);
        });
}

void TestSession::retest() {
    light(false);
    const auto again = [this, serial = tested_->unit.serial](const std::string& reason) {
        rig_.prepare(test_steps(job_->spec.part));
        test(serial, reason);
    };
    if (tested_->unit.outcome.state == db::UnitState::untested) {
        again("");
    } else {
        ask_about_retest(context_, {.unit = tested_->unit, .retest = again});
    }
}

void TestSession::test(const std::string& serial, const std::string& retest_reason) {
    set_aside();
    working_ = true;
    under_test_ = serial;
    const TestRequest request{.part = job_->spec.part.number,
                              .serial = serial,
                              .lot = lot_id(),
                              .operator_name = context_.operator_name,
                              .purpose = job_->purpose,
                              .condition = job_->condition,
                              .retest_reason = retest_reason};
    TestHooks hooks = rig_.hooks();
    hooks.ask_readings = [&context = context_, &rig = rig_, part = job_->spec.part](const auto& quantities) {
        return wait_for_readings(context, rig, part, quantities);
    };
    // On the simulator, the same serial is the same module.
    const auto seed = serial.empty() ? ++unnumbered_ : static_cast<unsigned>(std::hash<std::string>()(serial));
    rig_.worker.run(
        [&rig = rig_, request, hooks, seed, part = job_->spec.part, practice = rig_.practice](db::Database& database) {
            drivers::Bench& bench = rig.bench_with(part, seed, practice);
            const TestReport report = test_unit(database, bench, rig.settings, request, hooks);
            Update update{unit_of(database, report.result.id)};
            if (report.result.verdict != specs::Verdict::error) {
                rig.set_lamps(lamps_for(update.unit.outcome));
                update.notes = report.notes;
            }
            update.lot = status_of(database, request.lot);
            update.findings = FindingsView(report, part);
            return update;
        },
        [this](Update update) { take(std::move(update)); },
        [this](const std::string& message) {
            working_ = false;
            under_test_.reset();
            fault_ = message;
        });
}

void TestSession::resume_owing_unit() {
    if (!job_->lot) {
        return;
    }
    const auto owing = std::ranges::find_if(
        job_->lot->units, [](const db::Unit& unit) { return unit.position > 0 && !unit.outcome.settled(); });
    if (owing != job_->lot->units.end()) {
        resume(owing->standing().id);
    }
}

void TestSession::resume(const std::string& result_id) {
    rig_.worker.run(
        [result_id, lot = lot_id(), part = job_->spec.part](db::Database& database) {
            Update update{unit_of(database, result_id), status_of(database, lot),
                          FindingsView(db::load_result(database, result_id), part)};
            // A later test that broke off says nothing of what the unit still owes.
            update.unit.results.resize(update.unit.outcome.standing + 1);
            return update;
        },
        [this](Update update) { take(std::move(update)); }, begin_work());
}

void TestSession::amend(Amend how) {
    rig_.worker.run(
        [&rig = rig_, how = std::move(how), id = tested_->latest().id, lot = lot_id(),
         who = context_.operator_name](db::Database& database) {
            Update update{how(database, id, who), status_of(database, lot)};
            std::vector<db::ResultSummary>& results = update.unit.results;
            results.erase(std::ranges::find(results, id, &db::ResultSummary::id) + 1, results.end());
            rig.set_lamps(lamps_for(update.unit.outcome));
            return update;
        },
        [this](Update update) { take(std::move(update)); }, begin_work());
}

void TestSession::answer(const std::vector<specs::OperatorAnswer>& answers) {
    amend([answers](db::Database& database, const std::string& id, const std::string& who) {
        return answer_checks(database, id, answers, who);
    });
}

void TestSession::decide(specs::Verdict verdict) {
    amend([verdict](db::Database& database, const std::string& id, const std::string& who) {
        return decide_review(database, id, verdict, who);
    });
}

void TestSession::give_reason_for_retest(const std::string& reason) {
    amend([reason](db::Database& database, const std::string& id, const std::string& who) {
        return give_retest_reason(database, id, who, reason);
    });
}

void TestSession::take(Update update) {
    working_ = false;
    under_test_.reset();
    fault_.clear();
    finished_at_ = std::chrono::steady_clock::now();
    if (!job_) {
        return;
    }
    job_->lot = std::move(update.lot);
    if (update.findings) {
        tested_ = Tested{std::move(update.unit), std::move(*update.findings), std::move(update.notes)};
    } else if (tested_) {
        tested_->unit = std::move(update.unit);
    }
    if (tested_ && tested_->awaits_decision()) {
        tested_->findings.show_doubt();
    }
}

}  // namespace station::gui
