// A folder with one image for each pattern, named after it.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "specs/language/text.hpp"
#include "vision/frame.hpp"

namespace vision {

constexpr std::size_t most_frames = 32;
constexpr std::size_t most_folder_entries = 10'000;

struct FrameFile {
    specs::Pattern pattern;
    std::filesystem::path image;
};

struct FrameFolder {
    std::vector<FrameFile> files;   ///< in the order of specs::test_patterns(), then any others by name
    std::vector<Text> notes;        ///< about files that look like frames but are not used
    std::optional<FrameFile> side;  ///< the side-lit frame, which may differ in brightness and type
};

/// Whether the name ends as a format that read_image() takes, in any letter case.
bool has_image_ending(const std::filesystem::path& file);

/// Decodes no image. Throws specs::Error when the folder cannot be read, has no frame or has two for one pattern.
FrameFolder list_frames(const std::filesystem::path& folder, const specs::Geometry& geometry);

/// Hands each frame to `take`, in order and on the calling thread, while the next ones are decoded. All have one size
/// and type; 10, 12 or 14 bits in 16 are stretched to the whole range, and grey saved as colour is grey again.
/// Throws specs::Error, naming the file.
void load_frames(const std::vector<FrameFile>& files, const std::function<void(Frame)>& take);

std::vector<Frame> load_frames(const std::filesystem::path& folder, const specs::Geometry& geometry);

/// Whether a folder needs a .pbm file to say what the pattern is.
bool needs_bitmap(const specs::Pattern& pattern);

/// Writes a folder that load_frames() reads back exactly, with a .pbm for each pattern that is not standard.
/// Throws specs::Error.
void save_frames(const std::filesystem::path& folder, const std::vector<Frame>& frames);

}  // namespace vision
