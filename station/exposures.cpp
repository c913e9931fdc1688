#include "station/exposures.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "db/origin.hpp"
#include "db/records/documents.hpp"
#include "drivers/exposure.hpp"
#include "specs/support/error.hpp"

namespace station {
namespace {

constexpr int format = 1;

}  // namespace

std::optional<drivers::Duration> known_exposure(db::Database& database, drivers::Bench& bench, const specs::Part& part,
                                                const Settings& settings) {
    if (settings.exposure) {
        return settings.exposure;
    }
    const std::optional<db::Document> document =
        db::latest_document(database, db::DocumentKind::exposure, part.number, bench.simulated());
    if (!document) {
        return std::nullopt;
    }
    if (document->format > format) {
        throw specs::Error(tr("A newer lcdqc recorded the exposure for {}. Update this one.", part.number));
    }
    try {
        const nlohmann::json body = nlohmann::json::parse(document->body);
        if (body.at("camera") != bench.camera().state().name) {
            return std::nullopt;
        }
        return drivers::from_milliseconds(body.at("exposure_ms").get<double>());
    } catch (const nlohmann::json::exception&) {
        throw specs::Error(
            tr("The stored exposure for {} is damaged. Photograph its approval sample again.", part.number));
    }
}

void set_exposure_for(db::Database& database, drivers::Bench& bench, drivers::Display& display, const specs::Part& part,
                      const Settings& settings) {
    if (bench.simulated()) {
        return;
    }
    if (const auto known = known_exposure(database, bench, part, settings)) {
        const drivers::CameraState camera = bench.camera().state();
        constexpr double rounding = 1.02;
        if (camera.shortest_exposure != camera.longest_exposure && *known > camera.longest_exposure * rounding) {
            throw specs::Error(
                tr("The exposure for {} is {:.3g} ms, but the camera exposes for at most {:.3g} ms at its frame rate. "
                   "Lower the frame rate, or {}.",
                   part.number, drivers::milliseconds_in(*known), drivers::milliseconds_in(camera.longest_exposure),
                   settings.exposure ? tr_in("lower it", "camera.exposure_ms")
                                     : tr("photograph the approval sample again")));
        }
        bench.camera().set_exposure(*known);
    } else {
        find_exposure_again(database, bench, display, part);
    }
}

drivers::Duration find_exposure_again(db::Database& database, drivers::Bench& bench, drivers::Display& display,
                                      const specs::Part& part) {
    const drivers::Duration exposure = drivers::find_exposure(bench, display, part);
    const nlohmann::json body{{"camera", bench.camera().state().name},
                              {"exposure_ms", drivers::milliseconds_in(exposure)}};
    db::add_document(
        database, {db::DocumentKind::exposure, part.number, bench.simulated(), format, body.dump(), db::login_name()});
    return exposure;
}

}  // namespace station
