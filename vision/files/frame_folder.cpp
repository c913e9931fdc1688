#include "vision/files/frame_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "specs/format/pbm.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "specs/support/system_message.hpp"
#include "vision/files/image_file.hpp"

namespace vision {
namespace {

namespace fs = std::filesystem;
using FilesByPattern = std::map<std::string, std::vector<fs::path>>;

constexpr std::array<std::string_view, 8> image_endings{".png",  ".jpg", ".jpeg", ".tif",
                                                        ".tiff", ".bmp", ".pgm",  ".ppm"};

std::string ending_of(const fs::path& file) {
    return specs::lower_case(specs::trim(file.extension().string()));
}

/// "Checker_Inv.PNG" is the frame of "checker-inv". So is "checker-inv.png.png", as saved by someone whose file manager
/// hides extensions.
std::string pattern_name_of(const fs::path& file) {
    fs::path stem = file.stem();
    if (has_image_ending(stem) || ending_of(stem) == ".pbm") {
        stem = stem.stem();
    }
    std::string name = stem.string();
    name = specs::lower_case(specs::is_utf8(name) ? specs::plain_text(name) : name);
    std::ranges::replace(name, '_', '-');
    std::ranges::replace(name, ' ', '-');
    return name;
}

/// In the order of their names, without hidden files and subfolders.
std::vector<fs::path> files_in(const fs::path& folder) {
    std::vector<fs::path> files;
    std::size_t entries = 0;
    std::error_code problem;
    for (fs::directory_iterator entry(folder, problem), end; !problem && entry != end; entry.increment(problem)) {
        if (++entries > most_folder_entries) {
            throw specs::Error(tr("{} holds more than {} files. Put one module's frames in a folder of their own.",
                                  folder.string(), most_folder_entries));
        }
        std::error_code unknown;
        if (!entry->path().filename().string().starts_with('.') && !entry->is_directory(unknown)) {
            files.push_back(entry->path());
        }
    }
    if (problem) {
        throw specs::Error(tr("The frames folder {} cannot be read: {}. Give the folder that holds the images.",
                              folder.string(), specs::system_message(problem.value())));
    }
    std::ranges::sort(files);
    return files;
}

const fs::path& only_one(const std::vector<fs::path>& files) {
    if (files.size() > 1) {
        throw specs::Error(tr("{} and {} are for the same pattern. Remove the one that is not meant.",
                              files[0].string(), files[1].filename().string()));
    }
    if (std::error_code left_to_the_reader; fs::is_other(files.front(), left_to_the_reader)) {
        throw specs::Error(tr("{} is a pipe or a device. Put an ordinary file in its place.", files.front().string()));
    }
    return files.front();
}

void note_unused(const FilesByPattern& unused, const Text& why, std::vector<Text>& notes) {
    constexpr std::size_t most_named = 5;
    std::vector<Text> names;
    for (const auto& [name, files] : unused) {
        for (const fs::path& file : files) {
            names.push_back(specs::in_quotes(file.filename().string()));
        }
    }
    if (names.size() > most_named) {
        names[most_named] = tr("{} more", names.size() - most_named);
        names.resize(most_named + 1);
    }
    if (!names.empty()) {
        notes.push_back(tr("Not used, {}: {}.", why, specs::list_and(names)));
    }
}

}  // namespace

bool has_image_ending(const fs::path& file) {
    return std::ranges::count(image_endings, ending_of(file)) > 0;
}

FrameFolder list_frames(const fs::path& folder, const specs::Geometry& geometry) {
    FilesByPattern images;
    FilesByPattern bitmaps;
    FilesByPattern others;
    for (const fs::path& file : files_in(folder)) {
        FilesByPattern& kind = ending_of(file) == ".pbm" ? bitmaps : others;
        (has_image_ending(file) ? images : kind)[pattern_name_of(file)].push_back(file);
    }

    FrameFolder found;
    const specs::Pattern side = specs::side_pattern(geometry);
    bitmaps.erase(side.name);
    if (const auto image = images.extract(side.name)) {
        found.side = {side, image.mapped().front()};
    }
    FilesByPattern in_other_formats;
    std::vector<std::string> standard_names;
    for (const specs::Pattern& pattern : specs::standard_patterns(geometry)) {
        standard_names.push_back(pattern.name);
        bitmaps.erase(pattern.name);
    }
    for (specs::Pattern& pattern : specs::test_patterns(geometry)) {
        const auto bitmap = bitmaps.extract(pattern.name);
        if (const auto image = images.extract(pattern.name)) {
            if (bitmap) {
                pattern.dots = specs::read_pbm(only_one(bitmap.mapped()), geometry).dots;
            }
            found.files.push_back({std::move(pattern), only_one(image.mapped())});
        } else {
            in_other_formats.insert(others.extract(pattern.name));
        }
    }
    if (const auto font = specs::font_screen(geometry); font && !found.files.empty() && !bitmaps.contains(font->name)) {
        if (const auto image = images.extract(font->name)) {
            found.files.push_back({*font, only_one(image.mapped())});
        }
    }
    FilesByPattern without_image;
    for (const auto& [name, files] : bitmaps) {
        const auto image = images.extract(name);
        if (!image) {
            without_image[name] = files;
        } else if (found.files.size() < most_frames) {
            found.files.push_back({specs::read_pbm(only_one(files), geometry), only_one(image.mapped())});
        } else {
            throw specs::Error(
                tr("{} holds more than {} frames. Leave some patterns out.", folder.string(), most_frames));
        }
    }
    note_unused(images, tr("since no pattern or .pbm file has the name"), found.notes);
    note_unused(without_image, tr("since no image has the name"), found.notes);
    note_unused(in_other_formats, tr("being in another format"), found.notes);

    if (found.files.empty()) {
        Text message = tr(
            "{} holds no frames. It needs .png, .jpg, .tif, .bmp or .pgm images named {}, or an image with a .pbm file "
            "of its name.",
            folder.string(), specs::list_and(verbatim(standard_names)));
        for (const Text& note : found.notes) {
            message = specs::sentences({message, note});
        }
        throw specs::Error(message);
    }
    return found;
}

bool needs_bitmap(const specs::Pattern& pattern) {
    return pattern.name != specs::side_frame_name && pattern.codes.empty() &&
           !specs::standard_pattern(pattern.name, {pattern.columns, pattern.rows});
}

void save_frames(const fs::path& folder, const std::vector<Frame>& frames) {
    std::error_code problem;
    fs::create_directories(folder, problem);
    if (problem) {
        throw specs::Error(tr("The folder {} cannot be made: {}. Choose another.", folder.string(),
                              specs::system_message(problem.value())));
    }
    for (const Frame& frame : frames) {
        const specs::Pattern& pattern = frame.pattern;
        write_image(folder / (pattern.name + ".png"), frame.image);
        if (needs_bitmap(pattern)) {
            specs::write_pbm(folder / (pattern.name + ".pbm"), pattern);
        }
    }
}

}  // namespace vision
