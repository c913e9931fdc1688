#include "station/gui/window/picture.hpp"

#include <GLFW/glfw3.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <opencv2/imgproc.hpp>
#include <vector>

namespace station::gui {
namespace {

constexpr int largest_level_pixels = 4096;  // the most that a Raspberry Pi takes as one texture
constexpr int smallest_level_pixels = 256;

struct Texture {
    std::shared_ptr<const cv::Mat> pixels;
    GLuint id = 0;
    bool used = true;
};

std::vector<Texture> textures;
long generation = 0;

cv::Mat reduced(const cv::Mat& image, int factor) {
    if (factor == 1) {
        return image.isContinuous() ? image : image.clone();
    }
    cv::Mat small;
    cv::resize(image, small, {std::max(1, image.cols / factor), std::max(1, image.rows / factor)}, 0, 0,
               cv::INTER_AREA);
    return small;
}

GLuint upload(const cv::Mat& image) {
    GLuint id = 0;
    glGenTextures(1, &id);
    glBindTexture(GL_TEXTURE_2D, id);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, image.cols, image.rows, 0, image.channels() == 1 ? GL_LUMINANCE : GL_BGR,
                 GL_UNSIGNED_BYTE, image.data);
    ++generation;
    return id;
}

}  // namespace

/// Each is half the size of the one before. A dot matrix drawn from too fine a level shows moiré.
struct Picture::Levels {
    std::vector<cv::Mat> images;
};

Picture::Picture(const cv::Mat& image) : size_(static_cast<float>(image.cols), static_cast<float>(image.rows)) {
    if (image.empty()) {
        return;
    }
    auto levels = std::make_shared<Levels>();
    const int factor = (std::max(image.cols, image.rows) + largest_level_pixels - 1) / largest_level_pixels;
    levels->images.push_back(reduced(image, factor));
    while (levels->images.back().cols / 2 >= smallest_level_pixels) {
        levels->images.push_back(reduced(levels->images.back(), 2));
    }
    levels_ = std::move(levels);
}

ImTextureID Picture::texture(float shown_width) const {
    constexpr float tolerated_stretch = 1.25F;
    const cv::Mat* level = &levels_->images.front();
    for (const cv::Mat& smaller : levels_->images) {
        if (static_cast<float>(smaller.cols) * tolerated_stretch >= shown_width) {
            level = &smaller;
        }
    }
    auto known = std::ranges::find(textures, level, [](const Texture& texture) { return texture.pixels.get(); });
    if (known == textures.end()) {
        known = textures.insert(known, {std::shared_ptr<const cv::Mat>(levels_, level), upload(*level)});
    }
    known->used = true;
    return std::bit_cast<ImTextureID>(std::uintptr_t{known->id});
}

void free_unused_textures() {
    for (const Texture& texture : textures) {
        if (!texture.used) {
            glDeleteTextures(1, &texture.id);
        }
    }
    std::erase_if(textures, [](const Texture& texture) { return !texture.used; });
    for (Texture& texture : textures) {
        texture.used = false;
    }
}

long texture_generation() {
    return generation;
}

}  // namespace station::gui
