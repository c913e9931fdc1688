#pragma once

#include <vector>

#include "db/records/result.hpp"
#include "station/gui/widgets/layout.hpp"
#include "station/gui/window/picture.hpp"

namespace station::gui {

/// A result's marks before and after a wipe, and its photographs. Make it on a worker.
class Gallery {
public:
    Gallery() = default;
    explicit Gallery(const db::Result& result);

    bool empty() const { return cards_.empty(); }
    const Text& title() const { return title_; }
    void draw(const Box& box) const;

private:
    struct Card {
        Picture picture;
        Text caption;
    };

    std::vector<Card> cards_;
    Text title_;
};

/// Throws specs::Error for bytes that are no image.
Picture picture_of(const std::vector<std::uint8_t>& jpeg);

}  // namespace station::gui
