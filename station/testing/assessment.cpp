#include "station/testing/assessment.hpp"

#include <algorithm>

#include "specs/judging/resolution.hpp"
#include "station/dirt/marks.hpp"

namespace station {
namespace {

/// A reference folder is checked less strictly than a stored sample: any frames that give its levels will do.
ApprovalSample reference_in(const std::filesystem::path& folder, const specs::Part& part, vision::Transfer transfer) {
    const vision::Inspection seen =
        observe_files(sample_setup(part, transfer), vision::list_frames(folder, part.geometry)).examination.inspection;
    const auto fatal = std::ranges::find(seen.problems, true, &vision::PictureProblem::fatal);
    if (fatal != seen.problems.end() || !seen.appearance || !seen.glass) {
        throw specs::Error(tr("The reference in {} cannot be used. {}", folder.string(),
                              fatal != seen.problems.end()
                                  ? fatal->message
                                  : tr("It needs sound frames of a working module, with on and off.")));
    }
    return {.source = FrameSource::files, .appearance = *seen.appearance, .modules = {*seen.glass}, .font = seen.font};
}

}  // namespace

Assessor::Assessor(db::Database& database, const specs::Part& part, FrameSource source, vision::Transfer transfer,
                   const std::vector<std::filesystem::path>& references)
    : database_(database),
      part_(part),
      transfer_(transfer),
      sample_(references.empty() ? approval_sample(database, part, source) : std::nullopt),
      calibration_(latest_calibration(database, source == FrameSource::simulator)) {
    if (sample_ && sample_->tone != transfer.curve()) {
        sample_.reset();
        sample_is_outdated_ = true;
    }
    for (const std::filesystem::path& folder : references) {
        const ApprovalSample approved = reference_in(folder, part, transfer);
        sample_ = sample_ ? approved.added_to(*sample_, part.geometry) : approved;
    }
}

vision::Setup Assessor::setup() const {
    vision::Setup setup = setup_for(part_, transfer_);
    setup.flaws = calibration_ ? calibration_->calibration.flaws : vision::CameraFlaws{};
    setup.reference = sample_ ? sample_->reference() : nullptr;
    return setup;
}

void Assessor::check_pitch(const Observation& seen, Examination& examination, db::Result& result) const {
    const std::optional<vision::GlassMap>& map = examination.inspection.map;
    if (!calibration_ || !map) {
        return;
    }
    const cv::Size frame_size = seen.pictures.at(0).image.size();
    const auto error = vision::pitch_error(calibration_->calibration, *map, part_.geometry, frame_size);
    if (error) {
        examination.measurements.push_back(*error);
    }
    if (error || calibration_->calibration.flaws.frame_size == frame_size) {
        result.calibrated = calibration_->time;
    }
}

Assessment Assessor::assess(const Observation& seen, const UnitPast& past, db::Result& result) const {
    Examination examination = seen.examination;
    if (sample_) {
        examination.approval_sample = sample_->appearance_at(seen.exposure_ms);
        examination.approved_font = sample_->font;
    }
    if (sample_is_outdated_) {
        examination.inspection.problems.push_back(
            {"approval_sample",
             tr("The camera's tone curve has changed since the approval sample was photographed. Approve it again.")});
    }
    if (examination.bench && !transfer_.curve().empty() && calibration_ && !seen.pictures.empty() &&
        seen.pictures.front().image.size() != calibration_->calibration.flaws.frame_size) {
        examination.inspection.problems.push_back(
            {"calibration",
             tr("The tone curve in use was measured on frames of another size. Calibrate this camera.")});
    }
    check_pitch(seen, examination, result);
    result.aborted = examination.bench && examination.bench->aborted;
    result.mm_per_pixel = examination.inspection.mm_per_pixel;

    std::vector<specs::Finding>& findings = examination.inspection.findings;
    examination.after_wipe = past.recognise(findings, result.wiped);
    if (result.wiped) {
        examination.marks_before_wipe = past.marks_before_wipe();
    }
    LensSightings on_lens = find_lens_marks(database_, result, result.mm_per_pixel, findings);

    Conclusion conclusion = conclude(part_, examination);
    Assessment assessment{std::move(conclusion.notes)};
    if (has_check(conclusion.reasons, "resolution") && !seen.pictures.empty()) {
        const cv::Size frame = seen.pictures.front().image.size();
        if (const specs::CameraNeed need = specs::camera_need(part_); !need.is_met_by(frame.width, frame.height)) {
            assessment.notes.push_back(
                tr("This camera's {} x {} pixels are too few for the window at any distance. It needs {}.", frame.width,
                   frame.height, describe(need)));
        }
    }
    if (examination.bench && calibration_ && calibration_->calibration.tone && calibration_->calibration.tone->adapts) {
        conclusion.not_checked.emplace_back(tr("true contrast, since the camera adapts to each picture"));
    }
    take_conclusion(std::move(conclusion), result);
    if (result.verdict != specs::Verdict::error) {
        assessment.lens_sightings = std::move(on_lens);
    }
    return assessment;
}

void take_conclusion(Conclusion conclusion, db::Result& result) {
    result.verdict = conclusion.verdict;
    result.severity = conclusion.severity;
    result.reasons = std::move(conclusion.reasons);
    result.measurements = std::move(conclusion.measurements);
    result.findings.clear();
    for (std::size_t i = 0; i < conclusion.findings.size(); ++i) {
        result.findings.push_back({std::move(conclusion.findings[i]), std::move(conclusion.grades.at(i))});
    }
    result.not_checked = std::move(conclusion.not_checked);
    for (const specs::OperatorAnswer& answer : result.answers) {
        std::erase(result.not_checked, answer.check);  // a check's English is its name in the spec
    }
}

}  // namespace station
