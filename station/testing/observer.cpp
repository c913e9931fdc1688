#include "station/testing/observer.hpp"

#include "vision/evidence/evidence.hpp"

namespace station {
namespace {

/// The standard patterns and a few more. Each one holds a whole frame in memory.
constexpr std::size_t most_pictures = 8;

}  // namespace

vision::Setup setup_for(const specs::Part& part, vision::Transfer transfer) {
    return {part.geometry, part.display.polarity, transfer, {}, part.visibility};
}

Observer::Observer(const vision::Setup& setup) : transfer_(setup.transfer), analysis_(setup) {}

void Observer::add(vision::Frame frame) {
    if (pictures_.size() < most_pictures) {
        pictures_.push_back({frame.pattern, vision::viewable(frame.image, transfer_)});
    }
    analysis_.add(std::move(frame));
}

Observation Observer::finish() {
    return {{analysis_.finish()}, std::move(pictures_)};
}

Observation observe_files(const vision::Setup& setup, const std::vector<vision::FrameFile>& files) {
    Observer observer(setup);
    vision::load_frames(files, [&](vision::Frame frame) { observer.add(std::move(frame)); });
    return observer.finish();
}

}  // namespace station
