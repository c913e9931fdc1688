#pragma once

#include <imgui.h>

#include <memory>

namespace cv {
class Mat;
}

namespace station::gui {

/// An image made ready for the screen. Make it on a worker; copies are cheap and share the pixels.
class Picture {
public:
    Picture() = default;

    /// From 8-bit grey or BGR pixels in sRGB, which nobody may write to afterwards.
    explicit Picture(const cv::Mat& image);

    explicit operator bool() const { return levels_ != nullptr; }
    ImVec2 size() const { return size_; }

    /// A texture for this frame, with enough detail to be drawn `shown_width` screen pixels wide.
    ImTextureID texture(float shown_width) const;

private:
    struct Levels;
    std::shared_ptr<const Levels> levels_;
    ImVec2 size_;
};

/// Frees the textures that the last frame did not use. Call it between frames, and twice to free all.
void free_unused_textures();

/// Changes with each new texture, since OpenGL reuses their numbers.
long texture_generation();

}  // namespace station::gui
