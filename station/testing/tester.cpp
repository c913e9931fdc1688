#include "station/testing/tester.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <future>

#include "db/ids.hpp"
#include "db/names.hpp"
#include "db/records/results.hpp"
#include "drivers/suitability.hpp"
#include "specs/serial_pattern.hpp"
#include "specs/support/strings.hpp"
#include "station/log.hpp"
#include "station/lots/admission.hpp"
#include "station/lots/units.hpp"
#include "station/lots/workflow.hpp"
#include "station/parts/catalogue.hpp"
#include "station/recorder/recording.hpp"
#include "station/settings.hpp"
#include "station/studies/agreement.hpp"
#include "station/testing/assessment.hpp"
#include "station/testing/evidence.hpp"
#include "station/testing/sequence.hpp"

namespace station {
namespace {

void check_typed_values(const specs::Part& part, const TestRequest& request) {
    specs::judge_answers(part, request.answers);
    for (const specs::Measurement& reading : request.readings) {
        if (!can_be_typed(reading.quantity)) {
            throw specs::Error(tr("The {} is for the camera to measure. Leave it out.", label_of(reading.quantity)));
        }
        if (std::ranges::count(request.readings, reading.quantity, &specs::Measurement::quantity) > 1) {
            throw specs::Error(tr("The {} is given twice. Give it once.", label_of(reading.quantity)));
        }
        if (!(reading.value >= 0)) {
            throw specs::Error(tr("The {} is negative. Exchange the meter's leads.", label_of(reading.quantity)));
        }
    }
}

/// Studies and reference modules have labels of their own. A unit that is on record can always be tested again: the
/// station may have numbered it itself.
void require_fitting_serial(db::Database& database, const specs::Part& part, const db::Result& result) {
    if (result.purpose != db::Purpose::test || result.serial.empty() ||
        specs::fits_serial_pattern(part, result.serial)) {
        return;
    }
    const db::ResultFilter same_unit{
        .part = result.part, .serial = result.serial, .lot = result.lot, .simulated = result.simulated};
    if (db::find_results(database, same_unit, 1).empty()) {
        throw specs::Error(tr("{} is not a serial of {}, whose serials look like {}. Check the label.",
                              specs::in_quotes(result.serial), part.number, part.serial_pattern));
    }
}

db::ResultSource recorded_source(FrameSource source) {
    return source == FrameSource::files ? db::ResultSource::files : db::ResultSource::fixture;
}

/// A fingerprint that shows when one module's frames are used for another. It is of the pixels of the `on` frame, which
/// every pass needs, so it also catches a copy that was renamed or saved in another lossless format.
std::string frames_id_of(const std::vector<vision::Frame>& pictures) {
    const auto on = std::ranges::find(pictures, "on", [](const vision::Frame& frame) { return frame.pattern.name; });
    if (on == pictures.end()) {
        return "";
    }
    const cv::Mat pixels = on->image.isContinuous() ? on->image : on->image.clone();
    return db::content_id({pixels.ptr<char>(), pixels.total() * pixels.elemSize()});
}

/// One test of a unit, from the request to its record.
class UnitTest {
public:
    /// Refuses now whatever would keep the result from being recorded.
    UnitTest(db::Database& database, const Settings& settings, const TestRequest& request, FrameSource source,
             const std::vector<std::filesystem::path>& references = {})
        : database_(database),
          settings_(settings),
          spec_(spec_for(database, request, source == FrameSource::simulator)),
          result_(begin_result(database, spec_, request, recorded_source(source), source == FrameSource::simulator)),
          past_(database, result_),
          assessor_(database, spec_.part, source, settings.transfer, references),
          explain_(request.explain) {
        result_.wiped = result_.wiped || past_.expects_wipe();
        admit_by_known_samples(database, settings, result_);
    }

    const specs::Part& part() const { return spec_.part; }

    vision::Setup setup() const {
        vision::Setup setup = assessor_.setup();
        setup.explain = explain_;
        return setup;
    }

    TestReport record(const Observation& seen) {
        std::future<std::string> frames_id = std::async(std::launch::async, frames_id_of, std::cref(seen.pictures));
        Assessment assessment = assessor_.assess(seen, past_, result_);
        const vision::Inspection& inspection = seen.examination.inspection;
        const vision::Album album{part().geometry, part().display.polarity, seen.pictures, inspection.frames,
                                  inspection.map};
        result_.evidence =
            evidence_of(result_, album, settings_.keep_failed_frames && result_.verdict == specs::Verdict::fail);
        std::vector<Text> notes;
        if (result_.wiped && result_.verdict != specs::Verdict::error && past_.last() != nullptr) {
            notes = account_for_wipe(part(), past_, result_);
            std::ranges::move(wipe_evidence(db::load_result(database_, past_.last()->id), result_, album),
                              std::back_inserter(result_.evidence));
        }
        std::ranges::move(assessment.notes, std::back_inserter(notes));
        result_.duration = std::chrono::round<std::chrono::milliseconds>(std::chrono::steady_clock::now() - started_);

        result_.frames_id = frames_id.get();
        db::Transaction transaction(database_);
        require_own_frames(database_, result_);
        db::record(database_, result_);
        if (const auto serials = withdraw_lens_failures(database_, assessment.lens_sightings); !serials.empty()) {
            const Text units = specs::list_and(verbatim(serials));
            notes.push_back(serials.size() == 1
                                ? tr("Test {} again: the same mark on the lens had failed it.", units)
                                : tr("Test {} again: the same mark on the lens had failed them.", units));
        }
        const std::optional<KnownSampleCheck> check = record_known_sample_check(database_, result_);
        transaction.commit();
        log_result(result_);
        return {std::move(result_),
                inspection.frames,
                std::move(notes),
                seen.pictures,
                inspection.map,
                inspection.explanation,
                check};
    }

private:
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    db::Database& database_;
    const Settings& settings_;
    db::Spec spec_;
    db::Result result_;
    UnitPast past_;
    Assessor assessor_;
    bool explain_;
};

/// The result is recorded by now, so nothing that goes wrong here may hide it.
void offer_frames(const TestHooks& hooks, const std::optional<Recording>& recording) {
    try {
        if (recording && hooks.keep_frames) {
            hooks.keep_frames(*recording);
        }
    } catch (const std::exception& problem) {
        log_warning(problem.what());
    }
}

/// The result is recorded by now, and a lamp that does not light must not hide it.
void light_lamps(drivers::Bench& bench, std::optional<specs::Verdict> verdict) {
    try {
        bench.fixture().set_lamps(verdict);
    } catch (const specs::Error& problem) {
        log_warning(problem.what());
    }
}

/// The unit's outcome over all its tests. There is none while operator checks are open.
std::optional<specs::Verdict> verdict_for_lamps(db::Database& database, const db::Result& result) {
    try {
        return result.verdict == specs::Verdict::error ? result.verdict
                                                       : unit_of(database, result.id).outcome.verdict();
    } catch (const specs::Error& problem) {
        log_warning(problem.what());
        return specs::Verdict::error;
    }
}

}  // namespace

bool can_be_typed(specs::Quantity quantity) {
    return instrument_of(quantity) != specs::Instrument::camera;
}

db::Spec spec_for(db::Database& database, const TestRequest& request, bool simulated) {
    if (!request.lot.empty()) {
        return db::load_spec(database, lot_for_testing(database, request.lot, request.part, simulated).revision);
    }
    if (request.part.empty()) {
        throw specs::Error(verbatim("Name the part with --part, or the unit's lot with --lot."));
    }
    return current_spec(database, request.part);
}

db::Result begin_result(db::Database& database, const db::Spec& spec, const TestRequest& request,
                        db::ResultSource source, bool simulated) {
    database.require_writable();
    check_typed_values(spec.part, request);
    db::Result result;
    result.simulated = simulated;
    result.source = source;
    result.part = spec.part.number;
    result.revision = spec.revision.id;
    result.serial = db::clean_code(request.serial, tr("The serial"));
    result.operator_name = db::clean_name(request.operator_name, tr("The operator's name"));
    result.purpose = request.purpose;
    result.condition = db::clean_name(request.condition, tr("The condition"));
    result.retest_reason = db::clean_reason(request.retest_reason, tr("The reason for the retest"));
    result.wiped = request.wiped || speaks_of_wiping(result.retest_reason);
    result.answers = request.answers;
    if (!request.lot.empty()) {
        const db::Lot lot = db::load_lot(database, request.lot);
        admit_to_lot(database, lot, result);
        result.lot = lot.id;
        result.lot_name = lot.name;
    }
    require_fitting_serial(database, spec.part, result);
    if (result.purpose == db::Purpose::agreement) {
        admit_to_agreement_study(database, result);
    }
    return result;
}

void log_result(const db::Result& result) {
    log_info(fmt::format("{} {} {}: {}. {}", result.id, result.part, result.serial, name_of(result.verdict),
                         headline(result)));
}

TestReport test_unit(db::Database& database, drivers::Bench& bench, const Settings& given_settings,
                     const TestRequest& request, const TestHooks& hooks) {
    try {
        Settings settings = given_settings;
        settings.transfer = transfer_in_force(database, settings.transfer, bench.simulated());
        UnitTest test(database, settings, request, source_of(bench));
        drivers::require_driver(test.part());
        const Observation seen = run_sequence_twice_for_faults(database, bench, settings, test.part(), test.setup(),
                                                               request.readings, hooks);
        TestReport report = test.record(seen);
        light_lamps(bench, verdict_for_lamps(database, report.result));
        offer_frames(hooks, recording_of(database, settings, report.result, seen));
        return report;
    } catch (...) {
        light_lamps(bench, specs::Verdict::error);
        throw;
    }
}

TestReport inspect_unit(db::Database& database, const FramesOnDisk& frames, const Settings& settings,
                        const TestRequest& request, const TestHooks& hooks) {
    UnitTest test(database, settings, request, FrameSource::files, frames.references);
    const vision::FrameFolder folder = vision::list_frames(frames.folder, test.part().geometry);
    Observation seen = observe_files(test.setup(), folder);
    seen.examination.measurements = request.readings;
    TestReport report = test.record(seen);
    report.notes.insert(report.notes.end(), folder.notes.begin(), folder.notes.end());
    offer_frames(hooks, recording_of(database, settings, report.result, seen, folder, frames.references));
    return report;
}

Text headline(const db::Result& result) {
    if (!result.reasons.empty()) {
        return result.reasons.front().text;
    }
    const std::size_t count = result.findings.size();
    return count == 0 ? tr("No defect was found.")
                      : tr_n("{} finding is within the limits.", "{} findings are within the limits.", count);
}

}  // namespace station
