#include "station/gui/widgets/text.hpp"

#include <imgui_internal.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "station/gui/widgets/line_breaks.hpp"
#include "station/gui/window/widget_map.hpp"

namespace station::gui {
namespace {

constexpr float line_spacing = 1.1F;

float width_of(std::string_view line, Face face) {
    return line.empty()
               ? 0
               : font(face)->CalcTextSizeA(font(face)->FontSize, FLT_MAX, 0, line.data(), line.data() + line.size()).x;
}

void paint(ImVec2 at, std::string_view line, Face face, ImU32 colour) {
    if (!line.empty()) {
        ImGui::GetWindowDrawList()->AddText(font(face), font(face)->FontSize, {std::round(at.x), std::round(at.y)},
                                            colour, line.data(), line.data() + line.size());
    }
}

/// ImGui's own wrapping also breaks after a full stop, which would part "0." from "15".
std::vector<std::string_view> lines_of(std::string_view words, Face face, float width) {
    need_glyphs(words, face);
    std::vector<std::string_view> lines;
    do {
        const std::string_view paragraph = words.substr(0, words.find('\n'));
        std::size_t length = paragraph.size();
        if (width > 0 && !paragraph.empty()) {
            const char* end = nullptr;
            font(face)->CalcTextSizeA(font(face)->FontSize, width + 1, 0, paragraph.data(),
                                      paragraph.data() + paragraph.size(), &end);
            // However narrow the room, a line takes one character.
            length = std::max<std::size_t>(
                end - paragraph.data(),
                ImTextCountUtf8BytesFromChar(paragraph.data(), paragraph.data() + paragraph.size()));
        }
        length = line_end_within(paragraph, length);
        lines.push_back(words.substr(0, length));
        const bool at_separator = length < words.size() && (words[length] == ' ' || words[length] == '\n');
        words.remove_prefix(std::min(words.size(), length + (at_separator ? 1 : 0)));
    } while (!words.empty());
    return lines;
}

float line_step(Face face) {
    return std::round(font(face)->FontSize * line_spacing);
}

std::string shortened(std::string_view words, Face face, float width) {
    const char* end = nullptr;
    font(face)->CalcTextSizeA(font(face)->FontSize, std::max(0.0F, width - width_of("…", face)), 0, words.data(),
                              words.data() + words.size(), &end);
    return std::string(words.data(), end) + "…";
}

float left_for(const Box& box, float width, Align align) {
    const float spare = box.width() - width;
    return box.min.x + (align == Align::left ? 0 : align == Align::centre ? spare / 2 : spare);
}

Icon icon_for(ImU32 colour) {
    return colour == colour::good ? Icon::pass : colour == colour::accent ? Icon::dot : Icon::error;
}

}  // namespace

ImVec2 text_size(const Text& words, Face face, float wrap_width) {
    ImVec2 size{0, font(face)->FontSize - line_step(face)};
    const std::string all = shown(words);
    for (const std::string_view line : lines_of(all, face, wrap_width)) {
        size = {std::max(size.x, std::ceil(width_of(line, face))), size.y + line_step(face)};
    }
    return size;
}

void text(const Text& words, Face face, ImU32 colour) {
    Box box = remaining_box();
    box.max.x = std::max(box.max.x, box.min.x + 1);
    const ImVec2 size = text_size(words, face, box.width());
    draw_wrapped(box.cut_top(size.y), words, {face, colour});
    ImGui::Dummy(size);
}

void heading(const Text& words) {
    text(words, Face::heading);
}

void caption(const Text& words) {
    text(words, Face::label, colour::muted);
}

void hint(const Text& words) {
    text(words, Face::small, colour::muted);
}

void fact(const Text& name, const Text& value, ImU32 colour) {
    const float name_width = std::min(px(150), remaining_box().width() * 0.36F);
    const float value_width = remaining_box().width() - name_width - px(gap);
    Box row =
        reserve_box(std::max(text_size(value, Face::body, value_width).y, text_size(name, Face::body, name_width).y));
    draw_wrapped(row.cut_left(name_width), name, {.colour = colour::muted});
    draw_wrapped(row, value, {.colour = colour});
}

void notice(const Text& words, ImU32 colour) {
    const float icon_room = px(46);
    const ImVec2 margin = px(12, 10);
    const float height = text_size(words, Face::body, remaining_box().width() - icon_room - margin.x).y;
    Box box = reserve_box(height + 2 * margin.y);
    fill(box, mix(colour::card, colour, 0.16F));
    const Box icon = box.cut_left(icon_room, 0).cut_top(font(Face::body)->FontSize + 2 * margin.y);
    draw_icon(icon_for(colour), icon.centre(), px(20), colour);
    box.cut_right(margin.x, 0);
    draw_wrapped(box.inset(0, margin.y), words);
}

void draw_text(const Box& box, const Text& words, const TextStyle& style) {
    if (words.empty()) {
        return;
    }
    std::string line = shown(words);
    std::ranges::replace(line, '\n', ' ');
    const bool too_long = text_size(line, style.face).x > box.width() + 1;
    map_text(words, too_long);
    if (too_long) {
        line = shortened(line, style.face, box.width());
    }
    const ImVec2 size = text_size(line, style.face);
    paint({left_for(box, size.x, style.align), box.centre().y - size.y / 2}, line, style.face, style.colour);
}

void draw_wrapped(const Box& box, const Text& words, const TextStyle& style) {
    const std::string all = shown(words);
    float y = box.min.y;
    for (const std::string_view line : lines_of(all, style.face, std::max(1.0F, box.width()))) {
        paint({left_for(box, width_of(line, style.face), style.align), y}, line, style.face, style.colour);
        y += line_step(style.face);
    }
    map_text(words, y - line_step(style.face) / 2 > box.max.y);  // more than half a line hangs out
}

void draw_placeholder(const Box& box, const Text& title, const Text& advice) {
    const float width = std::min(px(460), box.width() - px(2 * padding));
    const float advice_height = advice.empty() ? 0 : text_size(advice, Face::small, width).y + px(4);
    Box middle = box_around(box.centre(), {width, px(26) + advice_height});
    draw_text(middle.cut_top(px(26), px(4)), title, {Face::strong, colour::muted, Align::centre});
    if (!advice.empty()) {
        draw_wrapped(middle, advice, {Face::small, colour::faint, Align::centre});
    }
}

}  // namespace station::gui
