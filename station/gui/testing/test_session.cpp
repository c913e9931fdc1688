#include "station/gui/testing/test_session.hpp"

#include <algorithm>
#include <utility>

#include "db/records/results.hpp"
#include "drivers/powered_module.hpp"
#include "specs/support/strings.hpp"
#include "station/dirt/wipe.hpp"
#include "station/eye/photographs.hpp"
#include "station/gui/testing/test_dialogs.hpp"
#include "station/gui/window/window.hpp"
#include "station/lots/units.hpp"
#include "station/parts/catalogue.hpp"
#include "station/scanning/serial.hpp"
#include "station/testing/sequence.hpp"
#include "station/testing/tester.hpp"

namespace station::gui {
namespace {

constexpr auto quickest_change_of_module = std::chrono::seconds(1);
constexpr auto longest_lighting = std::chrono::minutes(1);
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

KnownSampleStatus known_samples_of(db::Database& database, const Rig& rig, const std::string& part) {
    return known_sample_status(database, rig.settings, part, db::ResultSource::fixture, rig.simulated());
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

bool Tested::checks_the_station() const {
    return latest().purpose == db::Purpose::known_sample || latest().purpose == db::Purpose::agreement;
}

bool Tested::awaits_cleaning() const {
    return latest().verdict != specs::Verdict::error && asks_for_cleaning(unit.outcome.reasons);
}

bool Tested::awaits_decision() const {
    return latest().verdict != specs::Verdict::error && !checks_the_station() && unit.outcome.needs_review &&
           operator_may_decide(unit.outcome);
}

bool Tested::awaits_checks() const {
    return latest().verdict != specs::Verdict::error && !checks_the_station() && !unit.outcome.needs_review &&
           !unit.outcome.unanswered.empty();
}

struct TestSession::Update {
    db::Unit unit;
    std::optional<db::LotStatus> lot;
    std::optional<FindingsView> findings;  ///< absent when the picture stays
    std::vector<std::string> notes;
    bool may_be_dirty = false;
    std::optional<KnownSampleCheck> known_sample;
    std::optional<KnownSampleStatus> known_samples;  ///< absent when they are as they were

    static Update after(db::Database& database, const TestReport& report, const specs::Part& part,
                        const std::string& lot) {
        return {unit_of(database, report.result.id),
                status_of(database, lot),
                FindingsView(report, part),
                report.result.verdict == specs::Verdict::error ? std::vector<std::string>() : report.notes,
                station::may_be_dirty(report.result),
                report.known_sample};
    }
};

TestSession::TestSession(Context& context, Rig& rig) : context_(context), rig_(rig) {}

std::string TestSession::lot_id() const {
    return job_ && job_->lot ? job_->lot->lot.id : "";
}

bool TestSession::unfinished() const {
    return tested_ && (tested_->awaits_decision() || tested_->awaits_checks());
}

bool TestSession::has_had_time() const {
    const auto allowed_from = finished_at_ + quickest_change_of_module;
    if (std::chrono::steady_clock::now() < allowed_from) {
        wake_at(allowed_from);
        return false;
    }
    return true;
}

bool TestSession::may_start_unnumbered() const {
    return has_had_time() && !working_ && !unfinished() && !under_loupe_ && !(tested_ && tested_->awaits_cleaning());
}

Worker::Failed TestSession::begin_work() {
    light(false);
    working_ = true;
    return [this](const std::string& message) {
        working_ = false;
        context_.dialogs.tell("Nothing was recorded", message);
    };
}

void TestSession::take_job(std::function<Job(db::Database&)> load) {
    rig_.worker.run(
        [&rig = rig_, load = std::move(load)](db::Database& database) {
            Job job = load(database);
            job.known_samples = known_samples_of(database, rig, job.spec.part.number);
            return job;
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

void TestSession::take_lot(const std::string& lot_id) {
    take_job([lot_id](db::Database& database) {
        const db::LotStatus status = db::lot_status(database, lot_id);
        return Job{
            status.spec, status, units_to_draw(status.lot), {.part = status.lot.part, .by_eye = status.lot.by_eye}};
    });
}

void TestSession::take_task(const Task& task) {
    take_job([task](db::Database& database) { return Job{.spec = find_part(database, task.part).spec, .task = task}; });
}

/// Ahead of the first test, so that the pedal works and missing hardware is told at once.
void TestSession::open_bench() {
    if (job_->task.by_eye) {
        return;
    }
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
    under_loupe_.reset();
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
        KnownSampleStatus known_samples;
    };
    rig_.worker.run(
        [&rig = rig_, lot = lot_id(), part = job_->spec.part.number,
         result = tested_ ? tested_->latest().id : ""](db::Database& database) {
            Fresh fresh{status_of(database, lot)};
            fresh.spec = fresh.lot ? fresh.lot->spec : find_part(database, part).spec;
            fresh.unit = result.empty() ? std::nullopt : std::optional(unit_of(database, result));
            fresh.known_samples = known_samples_of(database, rig, part);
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
            if (fresh.spec.revision.id != job_->spec.revision.id) {
                under_loupe_.reset();
            }
            job_->known_samples = std::move(fresh.known_samples);
            job_->lot = std::move(fresh.lot);
            job_->spec = std::move(fresh.spec);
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
        [&rig = rig_, filter, scanned, task = job_->task,
         lot = job_->lot ? std::optional(job_->lot->lot) : std::nullopt](db::Database& database) {
            db::ResultFilter clean = filter;
            clean.serial = scanned.empty() ? "" : serial_in_scan(database, scanned, filter.part, lot ? &*lot : nullptr);
            return Before{clean.serial, known_samples_of(database, rig, filter.part),
                          clean.serial.empty() ? std::nullopt : earlier_unit(database, clean, task)};
        },
        [this](Before before) {
            const std::string& serial = before.serial;
            working_ = false;
            under_test_.reset();
            job_->known_samples = std::move(before.known_samples);
            const bool is_known = request_for(serial, "").purpose == db::Purpose::known_sample;
            if (!is_known && !job_->obstacle().empty()) {
                set_aside();
                context_.dialogs.toast("It was not tested: the known samples come first.");
            } else if (!is_known && before.earlier) {
                ask_about(*before.earlier);
            } else {
                test(serial, "");
            }
        },
        [this, failed = begin_work()](const std::string& message) {
            under_test_.reset();
            failed(message);
        });
}

void TestSession::ask_about(const Tested& earlier) {
    RetestQuestion question{.unit = earlier.unit, .scanned_again = true, .may_be_dirty = earlier.may_be_dirty};
    question.retest = [this, serial = earlier.unit.serial](const std::string& reason) {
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
    if (tested_->awaits_cleaning()) {
        again(glass_wiped);
    } else if (tested_->unit.outcome.state == db::UnitState::untested) {
        again("");
    } else {
        ask_about_retest(context_, {.unit = tested_->unit, .may_be_dirty = tested_->may_be_dirty, .retest = again});
    }
}

TestRequest TestSession::request_for(const std::string& serial, const std::string& retest_reason) const {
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

void TestSession::test(const std::string& serial, const std::string& retest_reason) {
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
        [this](const std::string& message) {
            working_ = false;
            under_test_.reset();
            fault_ = message;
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

void TestSession::give_reason_for_retest(const std::string& reason) {
    amend([reason](db::Database& database, const std::string& id, const std::string& who) {
        return give_retest_reason(database, id, who, reason);
    });
}

void TestSession::take(Update update) {
    working_ = false;
    under_test_.reset();
    under_loupe_.reset();
    fault_.clear();
    finished_at_ = std::chrono::steady_clock::now();
    module_was_changed_ = false;
    rig_.take_lid_closing();  // which was for this unit
    if (!job_) {
        return;
    }
    job_->lot = std::move(update.lot);
    if (update.known_samples) {
        job_->known_samples = std::move(*update.known_samples);
    }
    if (update.findings) {
        tested_ = Tested{std::move(update.unit), std::move(*update.findings), std::move(update.notes),
                         update.may_be_dirty, std::move(update.known_sample)};
    } else if (tested_) {
        tested_->unit = std::move(update.unit);
    }
    if (tested_ && tested_->awaits_decision()) {
        tested_->findings.show_doubt();
    }
}

}  // namespace station::gui
