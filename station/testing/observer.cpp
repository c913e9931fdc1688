#include "station/testing/observer.hpp"

#include "specs/support/error.hpp"
#include "vision/evidence/evidence.hpp"
#include "vision/files/image_file.hpp"

namespace station {
namespace {

/// The standard patterns and a few more. Each one holds a whole frame in memory.
constexpr std::size_t most_pictures = 11;

}  // namespace

vision::Setup setup_for(const specs::Part& part, vision::Transfer transfer) {
    return {.geometry = part.geometry,
            .polarity = part.display.polarity,
            .transfer = transfer,
            .visibility = part.visibility,
            .front_lit = !part.display.backlit};
}

Observer::Observer(const vision::Setup& setup) : transfer_(setup.transfer), analysis_(setup) {}

void Observer::add(vision::Frame frame) {
    frames_.push_back(frame);
    const bool is_misfit = !pictures_.empty() && frame.image.size() != pictures_.front().image.size();
    if (pictures_.size() < most_pictures && !is_misfit) {
        pictures_.push_back({frame.pattern, vision::viewable(frame.image, transfer_)});
    }
    analysis_.add(std::move(frame));
}

Observation Observer::finish() {
    return {{analysis_.finish()}, std::move(pictures_), frames_};
}

Observation observe_files(const vision::Setup& setup, const vision::FrameFolder& folder) {
    Observer observer(setup);
    vision::load_frames(folder.files, [&](vision::Frame frame) { observer.add(std::move(frame)); });
    bool side_is_unreadable = false;
    if (folder.side) {
        try {
            observer.add({folder.side->pattern, vision::read_image(folder.side->image)});
        } catch (const specs::Error&) {
            side_is_unreadable = true;
        }
    }
    Observation seen = observer.finish();
    if (side_is_unreadable) {
        seen.examination.inspection.side_lit = false;
    }
    return seen;
}

}  // namespace station
