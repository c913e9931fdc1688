#include "station/gui/results/gallery.hpp"

#include <algorithm>

#include "reports/wording.hpp"
#include "station/gui/widgets/image_view.hpp"
#include "station/gui/widgets/text.hpp"
#include "station/testing/evidence.hpp"
#include "vision/evidence/evidence.hpp"

namespace station::gui {

Picture picture_of(const std::vector<std::uint8_t>& jpeg) {
    return Picture(vision::viewable(image_of({.bytes = jpeg})));
}

Gallery::Gallery(const db::Result& result) {
    for (const db::Evidence& evidence : result.evidence) {
        if (evidence.role == db::EvidenceRole::wipe) {
            cards_.push_back({picture_of(evidence.bytes), reports::wipe_caption(evidence)});
        }
    }
    title_ = cards_.empty() ? tr("Photographs") : tr("Before and after");
    for (const db::Photograph& photograph : result.photographs) {
        cards_.push_back({picture_of(photograph.jpeg), photograph.caption});
    }
}

void Gallery::draw(const Box& box) const {
    const Area area("gallery", box, colour::well);
    const std::size_t across = std::min<std::size_t>(cards_.size(), 2);
    const Box room = remaining_box();
    const float width = (room.width() - px(gap) * static_cast<float>(across - 1)) / static_cast<float>(across);
    for (std::size_t first = 0; first < cards_.size(); first += across) {
        Box row = reserve_box(std::min(room.height(), 0.58F * width + px(40)));
        for (std::size_t i = first; i < std::min(first + across, cards_.size()); ++i) {
            Box card = row.cut_left(width);
            draw_wrapped(card.cut_bottom(px(36), px(4)), cards_[i].caption,
                         {Face::small, colour::muted, Align::centre});
            draw_fitted(card, cards_[i].picture);
        }
    }
}

}  // namespace station::gui
