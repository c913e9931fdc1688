#include "station/testing/approval.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "drivers/powered_module.hpp"
#include "station/exposures.hpp"
#include "station/testing/sequence.hpp"

namespace station {
namespace {

constexpr int document_format = 1;

db::Document document_of(const specs::Part& part, const ApprovalSample& sample) {
    const nlohmann::json body{
        {"from_files", sample.source == FrameSource::files},
        {"exposure_ms", sample.exposure_ms},
        {"on_level", sample.appearance.on_level},
        {"off_level", sample.appearance.off_level},
        {"in_colour", sample.appearance.in_colour},
        {"background_uv", sample.appearance.background_uv},
    };
    return {db::DocumentKind::approval_sample, part.number, sample.source == FrameSource::simulator, document_format,
            body.dump()};
}

ApprovalSample sample_in(const db::Document& document) {
    const auto unreadable = [&](std::string_view why) {
        return specs::Error(
            fmt::format("The approval sample of {} {}, or run `lcdqc approve` again.", document.subject, why));
    };
    if (document.format > document_format) {
        throw unreadable("was stored by a newer lcdqc. Update this one");
    }
    try {
        const auto body = nlohmann::json::parse(document.body);
        const FrameSource photographed = document.simulated ? FrameSource::simulator : FrameSource::bench;
        return {body.at("from_files") ? FrameSource::files : photographed,
                {body.at("on_level"), body.at("off_level"), body.at("in_colour"), body.at("background_uv")},
                body.at("exposure_ms"),
                document.author,
                document.reason,
                document.time};
    } catch (const nlohmann::json::exception&) {
        throw unreadable("is damaged. Restore a backup");
    }
}

}  // namespace

FrameSource source_of(const drivers::Bench& bench) {
    return bench.simulated() ? FrameSource::simulator : FrameSource::bench;
}

vision::Appearance ApprovalSample::appearance_at(double other_exposure_ms) const {
    const double gain = exposure_ms > 0 && other_exposure_ms > 0 ? other_exposure_ms / exposure_ms : 1;
    vision::Appearance scaled = appearance;
    scaled.on_level *= gain;
    scaled.off_level *= gain;
    return scaled;
}

ApprovalSample sample_from(const specs::Part& part, const Observation& seen, FrameSource source) {
    // Specks do not change a module's contrast or colour, so a minor defect is no obstacle.
    for (const specs::Reason& reason : conclude(part, seen.examination).reasons) {
        const bool fails_major = reason.effect == specs::Verdict::fail && reason.severity == specs::Severity::major;
        if (fails_major || (!reason.severity && reason.check != "resolution")) {
            throw specs::Error("This cannot be the approval sample. " + reason.text);
        }
    }
    return {source, seen.examination.inspection.appearance.value(), seen.exposure_ms};
}

ApprovalSample measure_sample(db::Database& database, drivers::Bench& bench, const Settings& settings,
                              const specs::Part& part, const TestHooks& hooks) {
    if (!bench.simulated() && !settings.exposure) {
        drivers::PoweredModule module(bench, part);
        find_exposure_again(database, bench, module.display(), part);
    }
    return sample_from(part, run_sequence(database, bench, settings, part, {}, {}, hooks), source_of(bench));
}

ApprovalSample approve(db::Database& database, const Engineer& by, const specs::Part& part,
                       const ApprovalSample& sample, const std::string& reason) {
    db::Document document = document_of(part, sample);
    document.reason = reason;
    return sample_in(save_document(database, by, document));
}

void approve_simulated(db::Database& database, const specs::Part& part, const ApprovalSample& sample,
                       const std::string& author) {
    db::Document document = document_of(part, sample);
    if (!document.simulated) {
        throw specs::Error("A real approval sample needs an engineer's password. Run `lcdqc approve`.");
    }
    document.author = author;
    db::add_document(database, document);
}

std::optional<ApprovalSample> approval_sample(db::Database& database, const specs::Part& part, FrameSource source) {
    for (const db::Document& document :
         db::documents(database, db::DocumentKind::approval_sample, part.number, source == FrameSource::simulator)) {
        if (ApprovalSample sample = sample_in(document); sample.source == source) {
            return sample;
        }
    }
    return std::nullopt;
}

}  // namespace station
