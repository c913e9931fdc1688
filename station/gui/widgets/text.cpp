#include "station/gui/widgets/text.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "station/gui/window/widget_map.hpp"

namespace station::gui {
namespace {

void paint(ImVec2 at, std::string_view words, Face face, ImU32 colour, float wrap_width) {
    if (!words.empty()) {
        ImGui::GetWindowDrawList()->AddText(font(face), font(face)->FontSize, {std::round(at.x), std::round(at.y)},
                                            colour, words.data(), words.data() + words.size(), wrap_width);
    }
}

std::string shortened(std::string_view words, Face face, float width) {
    const char* end = nullptr;
    font(face)->CalcTextSizeA(font(face)->FontSize, std::max(0.0F, width - text_size("…", face).x), 0, words.data(),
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

ImVec2 text_size(std::string_view words, Face face, float wrap_width) {
    if (words.empty()) {
        return {0, font(face)->FontSize};
    }
    need_glyphs(words);
    const ImVec2 size =
        font(face)->CalcTextSizeA(font(face)->FontSize, FLT_MAX, wrap_width, words.data(), words.data() + words.size());
    return {std::ceil(size.x), size.y};
}

void text(std::string_view words, Face face, ImU32 colour) {
    const float width = std::max(1.0F, remaining_box().width());
    ImGui::PushFont(font(face));
    ImGui::PushStyleColor(ImGuiCol_Text, colour);
    ImGui::PushTextWrapPos(ImGui::GetCursorPosX() + width);
    need_glyphs(words);
    ImGui::TextUnformatted(std::string(words).c_str());
    ImGui::PopTextWrapPos();
    ImGui::PopStyleColor();
    ImGui::PopFont();
    map_text(words);
}

void heading(std::string_view words) {
    text(words, Face::heading);
}

void caption(std::string_view words) {
    text(words, Face::label, colour::muted);
}

void hint(std::string_view words) {
    text(words, Face::small, colour::muted);
}

void fact(std::string_view name, std::string_view value, ImU32 colour) {
    const float name_width = std::min(px(150), remaining_box().width() * 0.36F);
    const float value_width = remaining_box().width() - name_width - px(gap);
    Box row =
        reserve_box(std::max(text_size(value, Face::body, value_width).y, text_size(name, Face::body, name_width).y));
    draw_wrapped(row.cut_left(name_width), name, {.colour = colour::muted});
    draw_wrapped(row, value, {.colour = colour});
}

void notice(std::string_view words, ImU32 colour) {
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

void draw_text(const Box& box, std::string_view words, const TextStyle& style) {
    map_text(words);
    std::string line(words);
    std::ranges::replace(line, '\n', ' ');
    if (text_size(line, style.face).x > box.width() + 1) {
        line = shortened(line, style.face, box.width());
    }
    const ImVec2 size = text_size(line, style.face);
    paint({left_for(box, size.x, style.align), box.centre().y - size.y / 2}, line, style.face, style.colour, 0);
}

void draw_wrapped(const Box& box, std::string_view words, const TextStyle& style) {
    map_text(words);
    const float wrap_width = std::max(1.0F, box.width());
    const float width = text_size(words, style.face, wrap_width).x;
    ImGui::PushClipRect(box.min, box.max, true);
    paint({left_for(box, width, style.align), box.min.y}, words, style.face, style.colour, wrap_width);
    ImGui::PopClipRect();
}

void draw_placeholder(const Box& box, std::string_view title, std::string_view advice) {
    const float width = std::min(px(460), box.width() - px(2 * padding));
    const float advice_height = advice.empty() ? 0 : text_size(advice, Face::small, width).y + px(4);
    Box middle = box_around(box.centre(), {width, px(26) + advice_height});
    draw_text(middle.cut_top(px(26), px(4)), title, {Face::strong, colour::muted, Align::centre});
    if (!advice.empty()) {
        draw_wrapped(middle, advice, {Face::small, colour::faint, Align::centre});
    }
}

}  // namespace station::gui
