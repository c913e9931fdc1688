#include "station/gui/window/widget_map.hpp"

#include <fmt/core.h>
#include <imgui_internal.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include "station/gui/window/fonts.hpp"
#include "station/gui/window/language.hpp"

namespace station::gui {
namespace {

const char* const map_file = std::getenv("LCDQC_WIDGET_MAP");
std::string lines;
std::string sounds;

std::string on_one_line(std::string_view text) {
    std::string flat(text);
    std::ranges::replace_if(
        flat, [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
    return flat;
}

/// The innermost window around the current item that can scroll.
const ImGuiWindow* scrolling_window() {
    const ImGuiWindow* window = ImGui::GetCurrentWindowRead();
    while (window->ScrollMax.y <= 0 && (window->Flags & ImGuiWindowFlags_ChildWindow) != 0) {
        window = window->ParentWindow;
    }
    return window;
}

void map_words(std::string_view kind, const Text& words, bool cut_off) {
    if (map_file != nullptr && !words.empty()) {
        lines += fmt::format("{}\t{}\t{}\t{}\n", kind, on_one_line(words.english()), on_one_line(shown(words)),
                             cut_off ? "cut" : "whole");
    }
}

}  // namespace

void map_control(std::string_view name, std::string_view value, bool enabled) {
    if (map_file == nullptr) {
        return;
    }
    ImVec2 at = ImRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax()).GetCenter();
    const ImRect visible = scrolling_window()->InnerRect;
    const char* state = enabled ? "ready" : "disabled";
    if (at.y < visible.Min.y || at.y >= visible.Max.y) {
        // Out of view, its place is given as where the wheel would scroll to it.
        state = at.y < visible.Min.y ? "above" : "below";
        at = {visible.Max.x + 2, visible.GetCenter().y};
    }
    lines +=
        fmt::format("control\t{}\t{}\t{}\t{:.0f}\t{:.0f}\n", on_one_line(name), on_one_line(value), state, at.x, at.y);
}

void map_text(const Text& words, bool cut_off) {
    map_words("text", words, cut_off);
}

void map_hint(const Text& words, bool cut_off) {
    map_words("hint", words, cut_off);
}

void map_sound(std::string_view cue) {
    if (map_file != nullptr) {
        sounds += fmt::format("sound\t{}\n", cue);
    }
}

void clear_map() {
    lines.clear();
}

void publish_map(const WindowState& state) {
    if (map_file == nullptr) {
        return;
    }
    const std::string draft = std::string(map_file) + ".new";
    std::ofstream(draft) << fmt::format("window\t{}\t{}\t{}\t{}\t{}\t{}\n", state.inputs_handled, state.frames_painted,
                                        state.waiting_for_work ? "busy" : "idle", missing_glyphs(),
                                        state.routing.has_input_method ? "input method" : "keys",
                                        state.routing.may_be_scanning ? "typing" : "paused")
                         << lines << sounds;
    std::error_code ignored;  // a test that cannot read the map fails by itself
    std::filesystem::rename(draft, map_file, ignored);
}

}  // namespace station::gui
