#include "station/testing/unit_test.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "db/names.hpp"
#include "db/records/results.hpp"
#include "station/calibration/store.hpp"
#include "station/log.hpp"
#include "station/lots/units.hpp"
#include "station/lots/workflow.hpp"
#include "station/parts/catalogue.hpp"
#include "station/settings.hpp"
#include "station/testing/approval.hpp"
#include "station/testing/evidence.hpp"
#include "station/testing/sequence.hpp"

namespace station {
namespace {

void check_typed_values(const specs::Part& part, const TestRequest& request) {
    specs::judge_answers(part, request.answers);
    for (const specs::Measurement& reading : request.readings) {
        if (!can_be_typed(reading.quantity)) {
            throw specs::Error(
                fmt::format("The {} is for the camera to measure. Leave it out.", label_of(reading.quantity)));
        }
        if (std::ranges::count(request.readings, reading.quantity, &specs::Measurement::quantity) > 1) {
            throw specs::Error(fmt::format("The {} is given twice. Give it once.", label_of(reading.quantity)));
        }
        if (!(reading.value >= 0)) {
            throw specs::Error(
                fmt::format("The {} is negative. Exchange the meter's leads.", label_of(reading.quantity)));
        }
    }
}

/// One unit's way from the request to its record.
class UnitTest {
public:
    /// Refuses now whatever would keep the result from being recorded.
    UnitTest(db::Database& database, const TestRequest& request, FrameSource source)
        : database_(database), spec_(spec_for(database, request, source == FrameSource::simulator)) {
        database.require_writable();
        check_typed_values(part(), request);
        result_.simulated = source == FrameSource::simulator;
        result_.part = part().number;
        result_.revision = spec_.revision.id;
        result_.lot = request.lot.empty() ? "" : db::load_lot(database, request.lot).id;
        result_.serial = db::clean_code(request.serial, "The serial");
        result_.operator_name = db::clean_name(request.operator_name, "The operator's name");
        result_.purpose = request.purpose;
        result_.condition = db::clean_name(request.condition, "The condition");
        result_.retest_reason = db::clean_remark(request.retest_reason, "The reason for the retest");
        result_.answers = request.answers;
        sample = approval_sample(database, part(), source);
        calibration_ = latest_calibration(database, result_.simulated);
    }

    const specs::Part& part() const { return spec_.part; }

    vision::Setup setup(const Settings& settings, const TestRequest& request) const {
        vision::Setup setup = setup_for(part(), settings.transfer);
        setup.flaws = calibration_ ? calibration_->calibration.flaws : vision::CameraFlaws{};
        setup.reference = sample ? sample->reference() : nullptr;
        setup.explain = request.explain;
        return setup;
    }

    TestReport record(Observation seen, const Settings& settings) {
        Examination& examination = seen.examination;
        if (sample) {
            examination.approval_sample = sample->appearance_at(seen.exposure_ms);
        }
        check_pitch(seen);
        Conclusion conclusion = conclude(part(), examination);
        take(conclusion, examination);

        const vision::Inspection& inspection = examination.inspection;
        const vision::Album album{part().geometry, part().display.polarity, seen.pictures, inspection.frames,
                                  inspection.map};
        result_.evidence =
            evidence_of(result_, album, settings.keep_failed_frames && result_.verdict == specs::Verdict::fail);
        result_.duration = std::chrono::round<std::chrono::milliseconds>(std::chrono::steady_clock::now() - started_);
        db::record(database_, result_);
        log_info(fmt::format("{} {} {}: {}. {}", result_.id, result_.part, result_.serial, name_of(result_.verdict),
                             headline(result_)));
        return {std::move(result_),       inspection.frames, std::move(conclusion.notes),
                std::move(seen.pictures), inspection.map,    std::move(examination.inspection.explanation)};
    }

    std::optional<ApprovalSample> sample;

private:
    void check_pitch(Observation& seen) {
        const std::optional<vision::GlassMap>& map = seen.examination.inspection.map;
        if (!calibration_ || !map) {
            return;
        }
        const cv::Size frame_size = seen.pictures.at(0).image.size();
        const auto error = vision::pitch_error(calibration_->calibration, *map, part().geometry, frame_size);
        if (error) {
            seen.examination.measurements.push_back(*error);
        }
        if (error || calibration_->calibration.flaws.frame_size == frame_size) {
            result_.calibrated = calibration_->time;
        }
    }

    void take(Conclusion& conclusion, const Examination& examination) {
        result_.verdict = conclusion.verdict;
        result_.severity = conclusion.severity;
        result_.reasons = std::move(conclusion.reasons);
        result_.aborted = examination.bench && examination.bench->aborted;
        result_.mm_per_pixel = examination.inspection.mm_per_pixel;
        result_.measurements = std::move(conclusion.measurements);
        for (std::size_t i = 0; i < conclusion.findings.size(); ++i) {
            result_.findings.push_back({std::move(conclusion.findings[i]), std::move(conclusion.grades.at(i))});
        }
        result_.not_checked = std::move(conclusion.not_checked);
        for (const specs::OperatorAnswer& answer : result_.answers) {
            std::erase(result_.not_checked, answer.check);
        }
    }

    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    db::Database& database_;
    db::Spec spec_;
    std::optional<StoredCalibration> calibration_;
    db::Result result_;
};

/// The result is recorded by now, and a lamp that does not light must not hide it.
void light_lamps(drivers::Bench& bench, specs::Verdict verdict) {
    try {
        bench.fixture().set_lamps(verdict);
    } catch (const specs::Error& problem) {
        log_warning(problem.what());
    }
}

/// A test that passes shows no green while the unit stands failed, by an earlier test or by an operator's check.
specs::Verdict verdict_for_lamps(db::Database& database, const db::Result& result) {
    try {
        const bool stands_failed = result.verdict == specs::Verdict::pass &&
                                   unit_of(database, result.id).outcome.state == db::UnitState::failed;
        return stands_failed ? specs::Verdict::fail : result.verdict;
    } catch (const specs::Error& problem) {
        log_warning(problem.what());
        return specs::Verdict::error;
    }
}

/// A folder named on the spot is not held to all that `approve` asks: any frames that give its levels will do.
ApprovalSample reference_in(const std::filesystem::path& folder, const specs::Part& part, const Settings& settings) {
    const vision::Inspection seen =
        observe_files(sample_setup(part, settings.transfer), vision::list_frames(folder, part.geometry).files)
            .examination.inspection;
    const auto fatal = std::ranges::find(seen.problems, true, &vision::PictureProblem::fatal);
    if (fatal != seen.problems.end() || !seen.appearance || !seen.glass) {
        throw specs::Error(fmt::format("The reference in {} cannot be used. {}", folder.string(),
                                       fatal != seen.problems.end()
                                           ? fatal->message
                                           : "It needs sound frames of a working module, with on and off."));
    }
    return {FrameSource::files, *seen.appearance, 0, {*seen.glass}};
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
        throw specs::Error("Name the part with --part, or the unit's lot with --lot.");
    }
    return current_spec(database, request.part);
}

TestReport test_unit(db::Database& database, drivers::Bench& bench, const Settings& settings,
                     const TestRequest& request, const TestHooks& hooks) {
    try {
        UnitTest test(database, request, source_of(bench));
        TestReport report = test.record(run_sequence(database, bench, settings, test.part(),
                                                     test.setup(settings, request), request.readings, hooks),
                                        settings);
        light_lamps(bench, verdict_for_lamps(database, report.result));
        return report;
    } catch (...) {
        light_lamps(bench, specs::Verdict::error);
        throw;
    }
}

TestReport inspect_unit(db::Database& database, const FramesOnDisk& frames, const Settings& settings,
                        const TestRequest& request) {
    UnitTest test(database, request, FrameSource::files);
    const vision::FrameFolder folder = vision::list_frames(frames.folder, test.part().geometry);
    for (const std::filesystem::path& approved : frames.references) {
        const ApprovalSample sample = reference_in(approved, test.part(), settings);
        test.sample = &approved == frames.references.data() ? sample : sample.added_to(*test.sample);
    }
    Observation seen = observe_files(test.setup(settings, request), folder.files);
    seen.examination.measurements = request.readings;
    TestReport report = test.record(std::move(seen), settings);
    report.notes.insert(report.notes.end(), folder.notes.begin(), folder.notes.end());
    return report;
}

std::string headline(const db::Result& result) {
    if (!result.reasons.empty()) {
        return result.reasons.front().text;
    }
    const std::size_t count = result.findings.size();
    return count == 0 ? "No defect was found."
                      : fmt::format("{} {} within the limits.", count, count == 1 ? "finding is" : "findings are");
}

}  // namespace station
