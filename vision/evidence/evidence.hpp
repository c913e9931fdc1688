// Pictures that show a person what was found. They are stored once and shown in every language, so only numbers, units
// and the pattern's name are drawn into them. The window and the reports put the words beside them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "specs/finding.hpp"
#include "vision/frame.hpp"
#include "vision/inspection.hpp"

namespace vision {

/// The image in 8-bit sRGB, for a screen or a JPEG. One that is so already is not copied.
cv::Mat viewable(const cv::Mat& image, Transfer transfer = Transfer::by_depth);

/// The viewable frames of one module, and what was made of them.
struct Album {
    const specs::Geometry& geometry;
    specs::Polarity polarity;
    const std::vector<Frame>& frames;  ///< at least one
    const std::vector<FrameReading>& readings;
    const std::optional<GlassMap>& map;
};

/// The frame in which a finding stands out most.
const Frame& best_frame(const Album& album, const specs::Finding& finding);

/// How strongly a finding is marked. That is the caller's to say, since vision knows no limits.
enum class Emphasis { none, slight, medium, strong };

struct Mark {
    const specs::Finding* finding = nullptr;
    std::size_t number = 0;  ///< written beside it
    Emphasis emphasis = Emphasis::none;
    std::string title;  ///< replaces the number and size below its crop
};

struct Illustration {
    cv::Mat image;                ///< 8-bit BGR, with a caption and a mm scale below
    std::string pattern;          ///< of the frame that it was cut from
    std::optional<GlassMap> map;  ///< where the glass lies in `image`
};

/// The viewing area with the marks, which come in order of importance. `remark` goes in the caption.
Illustration overview(const Album& album, const std::vector<Mark>& marks, const std::string& remark);

/// One finding, magnified; nothing for a fault that has no one place.
std::optional<Illustration> crop(const Album& album, const Mark& mark, const std::string& remark);

}  // namespace vision
