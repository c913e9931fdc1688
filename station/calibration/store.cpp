#include "station/calibration/store.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "reports/wording.hpp"
#include "specs/support/error.hpp"

namespace station {
namespace {

using nlohmann::json;

constexpr int calibration_format = 1;

json body_of(const vision::Calibration& calibration) {
    const vision::CameraFlaws& flaws = calibration.flaws;
    json body{{"frame_width", flaws.frame_size.width},
              {"frame_height", flaws.frame_size.height},
              {"lens", nullptr},
              {"hot_pixels", calibration.hot_pixels_mapped ? json::array() : json()},
              {"dust", calibration.dust_mapped ? json::array() : json()}};
    if (const auto& lens = calibration.lens) {
        body["lens"] = {{"mm_per_pixel", lens->mm_per_pixel},
                        {"scale_uncertainty", lens->scale_uncertainty},
                        {"k1", lens->k1},
                        {"k2", lens->k2},
                        {"keystone_x", lens->keystone.x},
                        {"keystone_y", lens->keystone.y},
                        {"reach", lens->reach},
                        {"residual_px", lens->residual_px}};
    }
    if (const auto& tone = calibration.tone) {
        body["tone"] = {{"curve", tone->curve}, {"departure", tone->departure}, {"adapts", tone->adapts}};
    }
    for (const cv::Point& pixel : flaws.hot_pixels) {
        body["hot_pixels"].push_back({pixel.x, pixel.y});
    }
    for (const vision::DustShadow& dust : flaws.dust) {
        body["dust"].push_back({{"x", dust.centre.x}, {"y", dust.centre.y}, {"radius_px", dust.radius_px}});
    }
    return body;
}

vision::Calibration calibration_in(const json& body) {
    vision::Calibration calibration;
    vision::CameraFlaws& flaws = calibration.flaws;
    flaws.frame_size = {body.at("frame_width").get<int>(), body.at("frame_height").get<int>()};
    if (const json& lens = body.at("lens"); !lens.is_null()) {
        const auto number = [&](const char* key) { return lens.at(key).get<double>(); };
        calibration.lens =
            vision::Lens{flaws.frame_size, number("mm_per_pixel"), number("scale_uncertainty"),
                         number("k1"),     number("k2"),           {number("keystone_x"), number("keystone_y")},
                         number("reach"),  number("residual_px")};
    }
    if (body.contains("tone")) {
        const json& tone = body["tone"];
        calibration.tone = {tone.at("curve").get<vision::ToneCurve>(), tone.at("departure"), tone.at("adapts")};
    }
    calibration.hot_pixels_mapped = !body.at("hot_pixels").is_null();
    for (const json& pixel : body.at("hot_pixels")) {
        flaws.hot_pixels.emplace_back(pixel.at(0).get<int>(), pixel.at(1).get<int>());
    }
    calibration.dust_mapped = !body.at("dust").is_null();
    for (const json& dust : body.at("dust")) {
        flaws.dust.push_back(
            {{dust.at("x").get<double>(), dust.at("y").get<double>()}, dust.at("radius_px").get<double>()});
    }
    return calibration;
}

/// A calibration that cannot be read must not stand in the way of the one that replaces it.
std::optional<StoredCalibration> latest_readable(db::Database& database, bool simulated) {
    try {
        return latest_calibration(database, simulated);
    } catch (const specs::Error&) {
        return std::nullopt;
    }
}

/// A new curve puts the approval samples out of date, so the old one is kept when the two differ only by noise.
bool is_same_curve(const std::optional<vision::Tone>& one, const std::optional<vision::Tone>& other) {
    return one && other && !one->curve.empty() && !other->curve.empty() &&
           tone_difference(vision::Transfer(one->curve), vision::Transfer(other->curve), CV_8U) <= vision::same_tone;
}

}  // namespace

std::optional<StoredCalibration> latest_calibration(db::Database& database, bool simulated) {
    const auto document = db::latest_document(database, db::DocumentKind::calibration, "", simulated);
    if (!document) {
        return std::nullopt;
    }
    if (document->format > calibration_format) {
        throw specs::Error(
            tr("The station's calibration was made by a newer lcdqc. Update this one, or calibrate again."));
    }
    try {
        return StoredCalibration{calibration_in(json::parse(document->body)), document->author, document->time};
    } catch (const json::exception&) {
        throw specs::Error(tr("The stored calibration is damaged. Calibrate the camera again."));
    }
}

StoredCalibration save_calibration(db::Database& database, const Engineer& by, vision::Calibration calibration,
                                   bool simulated) {
    const auto last = latest_readable(database, simulated);
    if (last && last->calibration.flaws.frame_size == calibration.flaws.frame_size) {
        const vision::Calibration& old = last->calibration;
        if (!calibration.lens) {
            calibration.lens = old.lens;
        }
        if (!calibration.tone || is_same_curve(calibration.tone, old.tone)) {
            calibration.tone = old.tone;
        }
        if (!calibration.hot_pixels_mapped) {
            calibration.hot_pixels_mapped = old.hot_pixels_mapped;
            calibration.flaws.hot_pixels = old.flaws.hot_pixels;
        }
        if (!calibration.dust_mapped) {
            calibration.dust_mapped = old.dust_mapped;
            calibration.flaws.dust = old.flaws.dust;
        }
    }
    const db::Document stored = save_document(database, by,
                                              {.kind = db::DocumentKind::calibration,
                                               .simulated = simulated,
                                               .format = calibration_format,
                                               .body = body_of(calibration).dump(),
                                               .reason = describe(calibration).front()});
    return {std::move(calibration), stored.author, stored.time};
}

vision::Transfer transfer_in_force(db::Database& database, const vision::Transfer& assumed, bool simulated) {
    const std::optional<StoredCalibration> stored = latest_calibration(database, simulated);
    const bool has_curve = stored && stored->calibration.tone && stored->calibration.tone->curve.size() > 1;
    return has_curve ? vision::Transfer(stored->calibration.tone->curve) : assumed;
}

Text describe(const std::optional<vision::Tone>& tone) {
    if (!tone) {
        return tr("not measured");
    }
    if (tone->adapts) {
        return tr("none holds, because the camera's processing changes with the picture");
    }
    return tone->curve.empty()
               ? tr("as assumed")
               : tr("measured, and in use; the assumed one puts contrast out by {:.0f} %", 100 * tone->departure);
}

std::vector<Text> describe(const vision::Calibration& calibration) {
    const vision::CameraFlaws& flaws = calibration.flaws;
    std::vector<Text> lines;
    if (const auto& lens = calibration.lens) {
        lines.push_back(tr("Scale: {:.5f} mm a pixel, within {:.1f} %, for frames of {} x {}", lens->mm_per_pixel,
                           100 * lens->scale_uncertainty, lens->frame_size.width, lens->frame_size.height));
        lines.push_back(
            tr("Distortion: {:.2f} % {}, measured {:.0f} % of the way to the corners; {:.2f} pixels unexplained",
               100 * std::abs(lens->distortion()),
               lens->distortion() < 0 ? tr_in("distortion", "barrel") : tr_in("distortion", "pincushion"),
               100 * lens->reach, lens->residual_px));
    } else {
        lines.push_back(tr("Scale and distortion: not measured"));
    }
    lines.push_back(calibration.hot_pixels_mapped ? tr("Hot pixels: {}", reports::grouped(flaws.hot_pixels.size()))
                                                  : tr("Hot pixels: not mapped"));
    lines.push_back(!calibration.dust_mapped ? tr("Dust: not mapped")
                    : flaws.dust.empty()     ? tr("Dust: none")
                                             : tr_n("Dust: {} shadow. Clean the lens and calibrate again when you can",
                                                    "Dust: {} shadows. Clean the lens and calibrate again when you can",
                                                    reports::Grouped(flaws.dust.size())));
    lines.push_back(tr("Tone curve: {}", describe(calibration.tone)));
    return lines;
}

void to_json(json& document, const StoredCalibration& stored) {
    document = body_of(stored.calibration);
    document["author"] = stored.author;
    document["time"] = db::iso_text(stored.time);
}

}  // namespace station
