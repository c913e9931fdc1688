#include "station/testing/shooting.hpp"

#include "station/exposures.hpp"
#include "station/settings.hpp"
#include "station/testing/advice.hpp"
#include "vision/motion/flicker.hpp"

namespace station {
namespace {

/// Where nothing has changed after this share of the time limit, nothing will: the module is dead or the camera stale,
/// and the analysis says which. Cold glass can lie still for a few tenths of a second before it moves.
constexpr int patience_divisor = 3;

/// Spreads a fast camera's burst, which would otherwise fill memory to no purpose.
constexpr auto closest_burst_frames = std::chrono::milliseconds(10);

/// The time for a light to come on or go out: its load switch, and the LED driver's soft start.
constexpr auto lamp_settling = std::chrono::milliseconds(10);

vision::Glimpse glimpse_of(const drivers::Photo& photo, drivers::Time origin) {
    return {photo.preview, drivers::milliseconds_in(photo.exposure_start - origin),
            drivers::milliseconds_in(photo.exposure_end - origin)};
}

}  // namespace

Shooting::Shooting(db::Database& database, drivers::Bench& bench, const Settings& settings, const specs::Part& part,
                   const TestHooks& hooks)
    : bench_(bench), settings_(settings), hooks_(hooks), module_(bench, part) {
    check();
    set_exposure_for(database, bench, display(), part, settings);
    lit_at_ = bench.clock().now();
}

void Shooting::check() {
    if (hooks_.stop_requested && hooks_.stop_requested()) {
        throw Stopped();
    }
    module_.check();
}

drivers::Photo Shooting::capture(drivers::Time not_before) {
    drivers::Photo photo = bench_.camera().capture(not_before);
    check();
    if (photo.exposure_start < not_before) {
        throw specs::Error(advice::stale_frame);
    }
    if (latest_ &&
        (photo.preview.size() != latest_->preview.size() || photo.preview.type() != latest_->preview.type())) {
        throw specs::Error(tr("The camera changed its frame size during the test. Test the module again."));
    }
    if (hooks_.live) {
        hooks_.live(photo.preview);
    }
    latest_ = {photo.exposure_start, photo.exposure_end, photo.preview};
    return photo;
}

Shot Shooting::shoot(const specs::Pattern& pattern, const std::function<void()>& meanwhile) {
    if (!latest_) {
        capture(lit_at_);
    }
    const drivers::Time writing_began = bench_.clock().now();
    display().show(pattern);
    const drivers::Time written = bench_.clock().now();
    if (meanwhile) {
        meanwhile();
    }
    // Each dot starts to move when it is written, so time counts from the middle of the writing.
    const drivers::Duration writing = written - writing_began;
    Shot shot{{}, vision::Transition(latest_->preview, settings_.transfer), drivers::milliseconds_in(writing)};
    for (int frames = 1;; ++frames) {
        shot.photo = capture(written);
        shot.transition.add(glimpse_of(shot.photo, written - writing / 2));
        const drivers::Duration waited = shot.photo.exposure_start - written;
        shot.settled = shot.transition.has_begun() ? shot.transition.has_settled()
                                                   : waited >= settings_.settle_limit / patience_divisor;
        // However slow the camera, it takes a few frames to see a picture at rest.
        constexpr int least_frames = 3;
        if (shot.settled || (waited >= settings_.settle_limit && frames >= least_frames)) {
            return shot;
        }
    }
}

std::optional<drivers::Photo> Shooting::shoot_from_the_side() {
    if (!bench_.fixture().pins().has(drivers::Line::side_light)) {
        return std::nullopt;
    }
    // The next pattern's settling is measured from the last frame in the ordinary light.
    const std::optional<drivers::Photo> ordinary = latest_;
    module_.set_side_light(true);
    drivers::Photo photo = capture(bench_.clock().now() + lamp_settling);
    module_.set_side_light(false);
    bench_.clock().wait(lamp_settling);
    latest_ = ordinary;
    return photo;
}

std::vector<vision::Glimpse> Shooting::burst() {
    const drivers::Time origin = latest_.value().exposure_start;
    std::vector<vision::Glimpse> frames{glimpse_of(*latest_, origin)};
    while (frames.size() < vision::least_burst_frames || frames.back().start_ms < vision::flicker_burst_ms) {
        frames.push_back(glimpse_of(capture(latest_->exposure_start + closest_burst_frames), origin));
    }
    return frames;
}

}  // namespace station
