#include "station/gui/window/fonts.hpp"

#include <backends/imgui_impl_opengl2.h>
#include <fmt/core.h>
#include <fontconfig/fontconfig.h>
#include <imgui_freetype.h>
#include <imgui_internal.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"
#include "station/gui/window/language.hpp"

namespace station::gui {
namespace {

struct Cut {
    float height;  ///< of a line, in design pixels
    int weight;
};

// In the order of Face.
constexpr std::array cuts{Cut{17, FC_WEIGHT_REGULAR},  Cut{16, FC_WEIGHT_DEMIBOLD}, Cut{20, FC_WEIGHT_REGULAR},
                          Cut{20, FC_WEIGHT_DEMIBOLD}, Cut{26, FC_WEIGHT_DEMIBOLD}, Cut{36, FC_WEIGHT_DEMIBOLD},
                          Cut{112, FC_WEIGHT_BOLD},    Cut{25, FC_WEIGHT_REGULAR}};

// Noto's lines are taller for the same letters, and ImGui sizes a font by its line.
constexpr float noto_line_over_inter_line = 1.448F / 1.21F;
constexpr ImWchar first_beyond_inter = 0x2E80;
constexpr ImWchar last_of_latin1 = 0xFF;
constexpr std::string_view symbols = "…≤≥←→↑↓–—−•“”’";

struct FontFile {
    std::vector<char>* bytes = nullptr;
    int index = 0;
};

struct Atlas {
    std::array<ImFont*, cuts.size()> fonts{};
    std::array<std::set<ImWchar>, cuts.size()> met;
    std::array<std::vector<ImWchar>, cuts.size()> ranges;  ///< ImGui keeps pointers to them
    std::map<std::string, FontFile> matches;
    std::map<std::filesystem::path, std::vector<char>> files;  ///< one holds both kinds of Chinese
    specs::Language language = specs::Language::en;
    float scale = 0;
    bool stale = true;
} atlas;

/// The best installed match, which is another family when this one is missing.
FontFile& font_file(const char* family, int weight) {
    FontFile& file = atlas.matches[fmt::format("{}:{}", family, weight)];
    if (file.bytes != nullptr) {
        return file;
    }
    using Pattern = specs::CHandle<FcPattern, FcPatternDestroy>;
    const Pattern wanted(
        FcPatternBuild(nullptr, FC_FAMILY, FcTypeString, family, FC_WEIGHT, FcTypeInteger, weight, nullptr));
    FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
    FcDefaultSubstitute(wanted.get());
    FcResult result{};
    const Pattern match(FcFontMatch(nullptr, wanted.get(), &result));
    FcChar8* name = nullptr;
    if (match && FcPatternGetString(match.get(), FC_FILE, 0, &name) == FcResultMatch) {
        const std::filesystem::path path = reinterpret_cast<const char*>(name);
        FcPatternGetInteger(match.get(), FC_INDEX, 0, &file.index);
        file.bytes = &atlas.files[path];
        if (!file.bytes->empty()) {
            return file;
        }
        file.bytes->resize(std::filesystem::file_size(path));
        if (std::ifstream(path, std::ios::binary).read(file.bytes->data(), std::ssize(*file.bytes))) {
            return file;
        }
    }
    throw specs::Error(tr("No typeface can be read. Install the packages fonts-inter and fonts-noto-cjk."));
}

ImFont* add_font(FontFile& file, float height, const ImWchar* ranges, bool merge) {
    ImFontConfig config;
    config.FontNo = file.index;
    config.MergeMode = merge;
    config.EllipsisChar = u'…';
    ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
    ImFont* added = fonts.AddFontFromMemoryTTF(file.bytes->data(), static_cast<int>(file.bytes->size()),
                                               std::round(height), &config, ranges);
    // Set in `config`, this flag would make ImGui copy the 20 MB of Noto for each size.
    fonts.ConfigData.back().FontDataOwnedByAtlas = false;
    return added;
}

}  // namespace

ImFont* font(Face face) {
    return atlas.fonts.at(static_cast<std::size_t>(face));
}

void need_glyphs(std::string_view text, Face face) {
    const char* const end = text.data() + text.size();
    for (const char* at = text.data(); at < end;) {
        if (static_cast<unsigned char>(*at) < 0x80) {
            ++at;
            continue;
        }
        unsigned code_point = 0;
        at += std::max(1, ImTextCharFromUtf8(&code_point, at, end));
        if (code_point > last_of_latin1 && code_point != IM_UNICODE_CODEPOINT_INVALID &&
            atlas.met.at(static_cast<std::size_t>(face)).insert(static_cast<ImWchar>(code_point)).second) {
            atlas.stale = true;
        }
    }
}

bool refresh_fonts(float scale) {
    if (!atlas.stale && scale == atlas.scale && language() == atlas.language) {
        return false;
    }
    atlas.language = language();
    atlas.scale = scale;
    ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
    fonts.Clear();
    fonts.FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
    fonts.FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
    const char* const chinese = language() == specs::Language::zh_tw ? "Noto Sans CJK TC" : "Noto Sans CJK SC";
    for (std::size_t i = 0; i < cuts.size(); ++i) {
        const auto face = static_cast<Face>(i);
        const bool capitals_only = face == Face::verdict;
        need_glyphs(capitals_only ? "…" : symbols, face);
        std::vector<ImWchar>& ranges = atlas.ranges[i] = {' ', capitals_only ? ImWchar{'Z'} : last_of_latin1};
        for (const ImWchar character : atlas.met[i]) {
            ranges.insert(ranges.end(), {character, character});
        }
        ranges.push_back(0);
        const float height = cuts[i].height * scale;
        atlas.fonts[i] = add_font(font_file("Inter", cuts[i].weight), height, ranges.data(), false);
        if (*atlas.met[i].rbegin() >= first_beyond_inter) {
            const int weight = cuts[i].weight > FC_WEIGHT_REGULAR ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR;
            add_font(font_file(chinese, weight), height * noto_line_over_inter_line, ranges.data(), true);
        }
    }
    atlas.stale = false;
    if (!fonts.Build()) {
        throw specs::Error(tr("A typeface is damaged. Reinstall the packages fonts-inter and fonts-noto-cjk."));
    }
    ImGui::GetIO().FontDefault = font(Face::body);
    ImGui_ImplOpenGL2_DestroyFontsTexture();
    ImGui_ImplOpenGL2_CreateFontsTexture();
    return true;
}

int missing_glyphs() {
    std::set<ImWchar> missing;
    for (std::size_t i = 0; i < cuts.size(); ++i) {
        std::ranges::copy_if(atlas.met[i], std::inserter(missing, missing.end()), [i](ImWchar character) {
            return atlas.fonts[i]->FindGlyphNoFallback(character) == nullptr;
        });
    }
    return static_cast<int>(missing.size());
}

}  // namespace station::gui
