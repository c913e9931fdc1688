#include "station/gui/testing/test_session.hpp"

#include <algorithm>
#include <utility>

#include "db/records/results.hpp"
#include "specs/support/strings.hpp"
#include "station/dirt/wipe.hpp"
#include "station/eye/photographs.hpp"
#include "station/gui/testing/test_dialogs.hpp"
#include "station/lots/units.hpp"
#include "station/scanning/serial.hpp"
#include "station/testing/sequence.hpp"
#include "station/testing/tester.hpp"

namespace station::gui {
namespace {

constexpr int earlier_tests_to_consider = 20;

std::optional<db::LotStatus> status_of(db::Database& database, const std::string& lot_id) {
    return lot_id.empty() ? std::nullopt : std::optional(db::lot_status(database, lot_id));
}

/// The unit as it was last judged: in this lot if it has been, or else anywhere.
std::optional<Tested> earlier_unit(db::Database& database, db::ResultFilter filter, const Task& task) {
    for (const std::string& lot : {std::string(filter.lot), std::string()}) {
        filter.lot = lot;
        filter.purpose = lot.empty() ? std::optional(task.purpose) : std::nullopt;
        for (const db::ResultSummary& result : db::find_results(database, filter, earlier_tests_to_consider)) {
            const bool of_this_round =
                task.purpose != db::Purpose::agreement || ((result.source == db::ResultSource::eye) == task.by_eye &&
                                                           specs::same_name(result.condition, task.condition));
            if (result.is_judged() && of_this_round) {
                return Tested{
                    .unit = unit_of(database, result.id),
                    .may_be_dirty = may_be_dirty(db::load_result(database, result.id, db::Pictures::without))};
            }
        }
    }
    return std::nullopt;
}

std::vector<std::string> checks_by_eye(const Job& job) {
    std::vector<std::string> names;
    for (const specs::OperatorCheck& check : checks_for(job.spec.part, job.task.purpose)) {
        if (job.task.purpose != db::Purpose::agreement) {
            names.push_back(check.name);
        }
    }
    return names;
}

}  // namespace

struct TestSession::Update {
    db::Unit unit;
    std::optional<db::LotStatus> lot;
    std::optional<FindingsView> findings;  ///< absent when the picture stays
    std::vector<Text> notes;
    bool may_be_dirty = false;
    std::optional<KnownSampleCheck> known_sample;
    std::optional<KnownSampleStatus> known_samples;  ///< absent when they are as they were
    bool resumed = false;                            ///< its verdict is an old one

    static Update after(db::Database& database, const TestReport& report, const specs::Part& part,
                        const std::string& lot) {
        return {unit_of(database, report.result.id),
                status_of(database, lot),
                FindingsView(report, part),
                report.result.verdict == specs::Verdict::error ? std::vector<Text>() : report.notes,
                station::may_be_dirty(report.result),
                report.known_sample};
    }
};

TestSession::TestSession(Context& context, Rig& rig)
    : context_(context), rig_(rig), light_(context, rig), recent_(context) {}

bool TestSession::unfinished() const {
    return tested_ && (tested_->awaits_decision() || tested_->awaits_checks());
}

bool TestSession::may_start_unnumbered() const {
    return has_had_time() && !working_ && !unfinished() && !under_loupe_ && !(tested_ && tested_->awaits_cleaning());
}

Worker::Failed TestSession::begin_work(Cue on_failure) {
    light_.switch_off();
    working_ = true;
    return [this, on_failure](const Text& message) {
        working_ = false;
        play(on_failure);
        context_.dialogs.tell(tr("Nothing was recorded"), message);
    };
}

void TestSession::take_job(std::function<Job(db::Database&)> load) {
    rig_.worker.run(
        std::move(load),
        [this](Job job) {
            leave_job();
            working_ = false;
            job_ = std::move(job);
            // After a restart, the lot's last unit may still lie in the fixture.
            module_was_changed_ = module_was_changed_ && (!job_->lot || job_->lot->units.empty());
            recent_.load(*job_);
            open_bench();
            resume_owing_unit();
        },
        begin_work());
}

void TestSession::take_lot(const std::string& lot_id) {
    take_job([&rig = rig_, lot_id](db::Database& database) { return job_of_lot(database, rig, lot_id); });
}

void TestSession::take_task(const Task& task) {
    take_job([&rig = rig_, task](db::Database& database) { return job_of_task(database, rig, task); });
}

/// Ahead of the first test, so that the pedal works and missing hardware is told at once.
void TestSession::open_bench() {
    if (job_->task.by_eye) {
        return;
    }
    rig_.worker.run([&rig = rig_](db::Database&) { rig.bench(); }, [] {},
                    [this](const Text& message) { show_fault(message); });
}

void TestSession::show_fault(const Text& message) {
    if (std::exchange(fault_, message) != message) {
        play(Cue::attention);
    }
}

void TestSession::leave_job() {
    job_.reset();
    recent_.clear();
    set_aside();
}

void TestSession::set_aside() {
    light_.switch_off();
    tested_.reset();
    under_loupe_.reset();
    fault_.clear();
}

void TestSession::refresh() {
    if (!job_ || working_) {
        return;
    }
    struct Fresh {
        Job job;
        std::optional<db::Unit> unit;
    };
    rig_.worker.run(
        [&rig = rig_, lot = lot_id(), task = job_->task,
         result = tested_ ? tested_->latest().id : ""](db::Database& database) {
            return Fresh{lot.empty() ? job_of_task(database, rig, task) : job_of_lot(database, rig, lot),
                         result.empty() ? std::nullopt : std::optional(unit_of(database, result))};
        },
        [this](Fresh fresh) {
            working_ = false;
            if (!job_ || (fresh.job.lot && fresh.job.lot->lot.closure)) {
                leave_job();
                return;
            }
            const bool same_revision = fresh.job.spec.revision.id == job_->spec.revision.id;
            // The unit on the screen goes when it was judged by another revision, or has been tested again elsewhere.
            if (tested_ && fresh.unit && fresh.unit->results.back().id == tested_->latest().id && same_revision) {
                tested_->unit = std::move(*fresh.unit);
            } else {
                tested_.reset();
            }
            if (!same_revision) {
                under_loupe_.reset();
            }
            job_ = std::move(fresh.job);
            recent_.load(*job_);
            open_bench();
        },
        begin_work());
}

void TestSession::start(const std::string& scanned) {
    struct Before {
        std::string serial;
        KnownSampleStatus known_samples;  ///< read again, since a new shift may have begun
        std::optional<Tested> earlier;
    };
    const db::ResultFilter filter{.part = job_->spec.part.number,
                                  .lot = lot_id(),
                                  .purpose = job_->task.purpose,
                                  .simulated = context_.simulated};
    if (!job_->task.by_eye) {
        rig_.prepare(test_steps(job_->spec.part));
        under_test_ = scanned;
    }
    rig_.worker.run(
        [&rig = rig_, filter, scanned, task = job_->task, spec = job_->spec, request = request_for("", {}),
         lot = job_->lot ? std::optional(job_->lot->lot) : std::nullopt](db::Database& database) mutable {
            db::ResultFilter clean = filter;
            clean.serial = scanned.empty() ? "" : serial_in_scan(database, scanned, filter.part, lot ? &*lot : nullptr);
            Before before{clean.serial, known_samples_of(database, rig, filter.part),
                          clean.serial.empty() ? std::nullopt : earlier_unit(database, clean, task)};
            const KnownSampleStatus& known = before.known_samples;
            const bool samples_first =
                !task.by_eye && (known.entry(clean.serial) != nullptr || (lot && !known.obstacle().empty()));
            if (!clean.serial.empty() && !before.earlier && !samples_first) {
                // A serial that could not be recorded is refused now, before anyone has inspected the unit.
                request.serial = clean.serial;
                begin_result(database, spec, request, task.by_eye ? db::ResultSource::eye : db::ResultSource::fixture,
                             rig.simulated());
            }
            return before;
        },
        [this](Before before) {
            const std::string& serial = before.serial;
            working_ = false;
            under_test_.reset();
            job_->known_samples = std::move(before.known_samples);
            const bool is_known = request_for(serial, {}).purpose == db::Purpose::known_sample;
            if (!is_known && !job_->obstacle().empty()) {
                set_aside();
                context_.dialogs.refuse(tr("It was not tested: the known samples come first."));
            } else if (!is_known && before.earlier) {
                ask_about(*before.earlier);
            } else {
                test(serial, {});
            }
        },
        [this, failed = begin_work(Cue::refused)](const Text& message) {
            under_test_.reset();
            failed(message);
        });
}

void TestSession::ask_about(const Tested& earlier) {
    play(Cue::refused);
    module_was_changed_ = false;  // the one at hand is no new unit

    RetestQuestion question{.unit = earlier.unit, .scanned_again = true, .may_be_dirty = earlier.may_be_dirty};
    question.retest = [this, serial = earlier.unit.serial](const Text& reason) {
        rig_.prepare(test_steps(job_->spec.part));
        test(serial, reason);
    };
    const db::ResultSummary& standing = earlier.unit.standing();
    if (standing.lot == lot_id() && standing.revision == job_->spec.revision.id &&
        (earlier.awaits_checks() || earlier.awaits_decision())) {
        question.finish = [this, id = standing.id] { resume(id); };
    }
    ask_about_retest(context_, std::move(question));
}

void TestSession::retest() {
    light_.switch_off();
    const auto again = [this, serial = tested_->unit.serial](const Text& reason) {
        rig_.prepare(test_steps(job_->spec.part));
        test(serial, reason);
    };
    if (tested_->awaits_cleaning()) {
        again(glass_wiped);
    } else if (tested_->unit.outcome.state == db::UnitState::untested) {
        again({});
    } else {
        ask_about_retest(context_, {.unit = tested_->unit, .may_be_dirty = tested_->may_be_dirty, .retest = again});
    }
}

TestRequest TestSession::request_for(const std::string& serial, const Text& retest_reason) const {
    TestRequest request{.part = job_->spec.part.number,
                        .serial = serial,
                        .operator_name = context_.operator_name,
                        .retest_reason = retest_reason};
    if (!job_->task.by_eye && job_->task.purpose == db::Purpose::test && job_->known_samples.entry(serial) != nullptr) {
        request.purpose = db::Purpose::known_sample;
    } else {
        request.lot = lot_id();
        request.purpose = job_->task.purpose;
        request.condition = job_->task.condition;
    }
    return request;
}

void TestSession::test(const std::string& serial, const Text& retest_reason) {
    set_aside();
    if (job_->task.by_eye) {
        under_loupe_ = {serial, retest_reason, checks_by_eye(*job_), ++visits_};
        return;
    }
    working_ = true;
    under_test_ = serial;
    TestHooks hooks = rig_.hooks();
    hooks.ask_readings = [&context = context_, &rig = rig_, part = job_->spec.part](const auto& quantities) {
        return wait_for_readings(context, rig, part, quantities);
    };
    // On the simulator, the same serial is the same module.
    const unsigned seed = serial.empty() ? ++unnumbered_ : serial == last_unnumbered_ ? unnumbered_ : seed_of(serial);
    rig_.worker.run(
        [&rig = rig_, request = request_for(serial, retest_reason), hooks, seed, lot = lot_id(), part = job_->spec.part,
         practice = rig_.practice](db::Database& database) {
            drivers::Bench& bench = rig.bench_with(
                part, seed, practice, speaks_of_wiping(request.retest_reason) ? Handling::wiped : Handling::none);
            const TestReport report = test_unit(database, bench, rig.settings, request, hooks);
            Update update = Update::after(database, report, part, lot);
            if (report.result.verdict != specs::Verdict::error && !Tested{update.unit}.checks_the_station()) {
                rig.set_lamps(update.unit.outcome.verdict());
            }
            update.known_samples = known_samples_of(database, rig, part.number);
            return update;
        },
        [this, serial](Update update) {
            last_unnumbered_ = serial.empty() ? update.unit.serial : last_unnumbered_;
            take(std::move(update));
        },
        [this](const Text& message) {
            working_ = false;
            under_test_.reset();
            show_fault(message);
        });
}

void TestSession::record_by_eye(const EyeInspection& inspection, const std::vector<specs::OperatorAnswer>& answers,
                                const std::vector<specs::Measurement>& readings) {
    TestRequest request = request_for(under_loupe_->serial, under_loupe_->retest_reason);
    request.answers = answers;
    request.readings = readings;
    rig_.worker.run(
        [request, inspection, part = job_->spec.part, simulated = context_.simulated](db::Database& database) {
            return Update::after(database, inspect_by_eye(database, request, inspection, simulated), part, request.lot);
        },
        [this](Update update) { take(std::move(update)); }, begin_work());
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
            const db::Result result = db::load_result(database, result_id);
            Update update{unit_of(database, result_id),
                          status_of(database, lot),
                          FindingsView(result, part),
                          {},
                          may_be_dirty(result)};
            update.resumed = true;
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
            rig.set_lamps(update.unit.outcome.verdict());
            return update;
        },
        [this](Update update) { take(std::move(update)); }, begin_work());
}

void TestSession::answer(const std::vector<specs::OperatorAnswer>& answers,
                         const std::vector<db::Photograph>& photographs) {
    amend([answers, photographs](db::Database& database, const std::string& id, const std::string& who) {
        return answer_with_photographs(database, id, answers, photographs, who);
    });
}

void TestSession::decide(specs::Verdict verdict) {
    amend([verdict](db::Database& database, const std::string& id, const std::string& who) {
        return decide_review(database, id, verdict, who);
    });
}

void TestSession::give_reason_for_retest(const Text& reason) {
    amend([reason](db::Database& database, const std::string& id, const std::string& who) {
        return give_retest_reason(database, id, who, reason);
    });
}

void TestSession::take(Update update) {
    working_ = false;
    under_test_.reset();
    under_loupe_.reset();
    fault_.clear();
    after_verdict_.start();
    module_was_changed_ = false;
    rig_.take_lid_closing();  // any closing so far was for this unit
    if (!job_) {
        return;
    }
    job_->lot = std::move(update.lot);
    if (update.known_samples) {
        job_->known_samples = std::move(*update.known_samples);
    }
    // Answers that only confirm a failure do not sound it again.
    const bool same_failure = !update.findings && tested_ && tested_->unit.outcome.state == db::UnitState::failed &&
                              update.unit.outcome.severity == tested_->unit.outcome.severity;
    if (update.findings) {
        tested_ = Tested{std::move(update.unit), std::move(*update.findings), std::move(update.notes),
                         update.may_be_dirty, std::move(update.known_sample)};
    } else if (tested_) {
        tested_->unit = std::move(update.unit);
    }
    if (tested_ && tested_->awaits_decision()) {
        tested_->findings.show_doubt();
    }
    if (tested_ && !same_failure) {
        play(update.resumed ? Cue::attention : tested_->cue());
    }
    recent_.load(*job_);
}

}  // namespace station::gui
