#include "station/testing/approval.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "db/hinted_error.hpp"
#include "drivers/powered_module.hpp"
#include "station/calibration/store.hpp"
#include "station/exposures.hpp"
#include "station/testing/font.hpp"
#include "station/testing/glass_json.hpp"
#include "station/testing/sequence.hpp"

namespace station {
namespace {

constexpr int document_format = 1;
constexpr const char* approve_hint = "Use `lcdqc approve`.";

db::Document document_of(const specs::Part& part, const ApprovalSample& sample) {
    nlohmann::json body{
        {"from_files", sample.source == FrameSource::files},
        {"exposure_ms", sample.exposure_ms},
        {"on_level", sample.appearance.on_level},
        {"off_level", sample.appearance.off_level},
        {"in_colour", sample.appearance.in_colour},
        {"background_uv", sample.appearance.background_uv},
    };
    if (!sample.tone.empty()) {
        body["tone"] = sample.tone;
    }
    if (!sample.font.empty()) {
        body["font"] = sample.font;
    }
    for (const vision::GlassRecord& glass : sample.modules) {
        body["modules"].push_back(json_of(glass));
    }
    return {db::DocumentKind::approval_sample, part.number, sample.source == FrameSource::simulator, document_format,
            body.dump()};
}

ApprovalSample sample_in(const db::Document& document) {
    if (document.format > document_format) {
        throw db::HintedError(
            tr("The approval sample of {} was stored by a newer lcdqc. Update this one, or approve the sample again.",
               document.subject),
            approve_hint);
    }
    try {
        const auto body = nlohmann::json::parse(document.body);
        const FrameSource photographed = document.simulated ? FrameSource::simulator : FrameSource::bench;
        std::vector<vision::GlassRecord> modules;
        for (const nlohmann::json& glass : body.value("modules", nlohmann::json::array())) {
            modules.push_back(glass_record_in(glass));
        }
        return {body.at("from_files") ? FrameSource::files : photographed,
                {body.at("on_level"), body.at("off_level"), body.at("in_colour"), body.at("background_uv")},
                body.at("exposure_ms"),
                std::move(modules),
                document.author,
                document.reason.english(),
                document.time,
                body.value("tone", vision::ToneCurve()),
                body.value("font", "")};
    } catch (const std::exception&) {
        throw db::HintedError(tr("The approval sample of {} is damaged. Restore a backup, or approve the sample again.",
                                 document.subject),
                              approve_hint);
    }
}

/// What conclude() lists as not checked for want of this sample, or of any.
std::vector<Text> unchecked_with(const specs::Part& part, const std::optional<ApprovalSample>& sample) {
    const auto is_limited = [&](specs::Quantity quantity) {
        return std::ranges::count(specs::unmeasured(part, {}), quantity) > 0;
    };
    std::vector<Text> items;
    if (!sample && is_limited(specs::Quantity::relative_contrast)) {
        items.push_back(tr("contrast"));
    }
    if (!sample && is_limited(specs::Quantity::colour_shift)) {
        items.push_back(tr("colour"));
    }
    if (!sample || sample->modules.empty()) {
        items.push_back(tr("bands and deposits along the bezel"));
        if (part.display.backlit) {
            items.push_back(tr("dead backlight LEDs"));
        }
    }
    if (part.geometry.cells && (!sample || sample->font.empty())) {
        items.push_back(tr("font ROM"));
    }
    return items;
}

bool requires_sample(const specs::Part& part) {
    return std::ranges::any_of(specs::unmeasured(part, {}), [&](specs::Quantity quantity) {
        return is_held_against_sample(quantity) && part.limit_for(quantity)->required;
    });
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

std::shared_ptr<const vision::Reference> ApprovalSample::reference() const {
    return modules.empty() ? nullptr : std::make_shared<const vision::Reference>(vision::combine(modules));
}

ApprovalSample ApprovalSample::added_to(const ApprovalSample& earlier, const specs::Geometry& geometry) const {
    constexpr std::size_t most_modules = 12;
    if (tone != earlier.tone) {
        throw specs::Error(tr("The sample in force was measured with another tone curve. Start a new one."));
    }
    if (const auto fonts = compare_fonts(geometry, font, earlier.font); fonts && fonts->differing > 0) {
        throw specs::Error(
            tr("This module has another font than the sample in force. Start a new one, if that is agreed."));
    }
    ApprovalSample both = *this;
    both.font = font.empty() ? earlier.font : font;
    both.modules.insert(both.modules.begin(), earlier.modules.begin(), earlier.modules.end());
    if (both.modules.size() > most_modules) {
        throw specs::Error(tr("An approval sample holds at most {} modules. Start a new one.", most_modules));
    }
    const double share = static_cast<double>(earlier.modules.size()) / static_cast<double>(both.modules.size());
    const vision::Appearance before = earlier.appearance_at(exposure_ms);
    vision::Appearance& look = both.appearance;
    look.on_level = std::lerp(look.on_level, before.on_level, share);
    look.off_level = std::lerp(look.off_level, before.off_level, share);
    look.in_colour = look.in_colour && before.in_colour;
    std::ranges::transform(look.background_uv, before.background_uv, look.background_uv.begin(),
                           [share](double own, double other) { return std::lerp(own, other, share); });
    return both;
}

vision::Setup sample_setup(const specs::Part& part, vision::Transfer transfer) {
    vision::Setup setup = setup_for(part, transfer);
    setup.record_glass = true;
    return setup;
}

ApprovalSample sample_from(const specs::Part& part, const Observation& seen, FrameSource source) {
    // Specks do not change a module's contrast or colour, so a minor defect is no obstacle. Nor is a window that
    // differs from the drawing, since the sample is there to say what it should be.
    for (const specs::Reason& reason : conclude(part, seen.examination).reasons) {
        const bool fails_major = reason.effect == specs::Verdict::fail && reason.severity >= specs::Severity::major;
        if (fails_major || (!reason.severity && reason.check != "resolution" && reason.check != "window" &&
                            reason.check != required_reading)) {
            throw specs::Error(tr("This cannot be the approval sample. {}", reason.text));
        }
    }
    const vision::Inspection& inspection = seen.examination.inspection;
    if (!inspection.appearance || !inspection.glass) {
        throw specs::Error(
            tr("This cannot be the approval sample. It needs sound frames with all dots on and all off."));
    }
    return {.source = source,
            .appearance = *inspection.appearance,
            .exposure_ms = seen.exposure_ms,
            .modules = {*inspection.glass},
            .font = inspection.font};
}

ApprovalSample measure_sample(db::Database& database, drivers::Bench& bench, const Settings& settings,
                              const specs::Part& part, const TestHooks& hooks) {
    if (!bench.simulated() && !settings.exposure) {
        drivers::PoweredModule module(bench, part);
        find_exposure_again(database, bench, module.display(), part);
    }
    Settings calibrated = settings;
    calibrated.transfer = transfer_in_force(database, settings.transfer, bench.simulated());
    ApprovalSample sample = sample_from(
        part, run_sequence(database, bench, calibrated, part, sample_setup(part, calibrated.transfer), {}, hooks),
        source_of(bench));
    sample.tone = calibrated.transfer.curve();
    return sample;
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
        throw specs::Error(tr("A real approval sample needs an engineer's password."));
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

std::optional<Text> unchecked_without_approval(db::Database& database, const specs::Part& part, bool simulated) {
    std::optional<ApprovalSample> sample;
    try {
        sample = approval_sample(database, part, simulated ? FrameSource::simulator : FrameSource::bench);
        if (sample && sample->tone != transfer_in_force(database, vision::Transfer::by_depth, simulated).curve()) {
            return tr(
                "The camera's tone curve has changed since the approval sample was photographed, so these go "
                "unchecked: {}. No unit can pass until an engineer approves it again.",
                specs::comma_list(unchecked_with(part, std::nullopt)));
        }
    } catch (const specs::Error& unreadable) {
        return unreadable.text();
    }
    const Text items = specs::comma_list(unchecked_with(part, sample));
    if (items.empty()) {
        return std::nullopt;
    }
    if (sample) {
        return tr("The approval sample is incomplete, so these go unchecked until an engineer approves it again: {}.",
                  items);
    }
    return requires_sample(part)
               ? tr("This part has no approval sample, so these go unchecked: {}. Its spec requires one, so no unit "
                    "can "
                    "pass until an engineer approves a sample.",
                    items)
               : tr("This part has no approval sample, so these go unchecked: {}. A unit with such a fault can pass.",
                    items);
}

}  // namespace station
