#include "station/gui/widgets/controls.hpp"

#include <imgui_stdlib.h>

#include <algorithm>

#include "station/gui/widgets/search.hpp"
#include "station/gui/window/imgui_versions.hpp"
#include "station/gui/window/widget_map.hpp"

namespace station::gui {
namespace {

constexpr float icon_size = 18;
constexpr float label_space = 9;
constexpr float side_margin = 16;
constexpr int most_options_in_view = 9;

ImVec2 size_of(float width, float height, float natural_width) {
    const float wanted = width == fill_width ? ImGui::GetContentRegionAvail().x : width == 0 ? natural_width : width;
    return {std::max(1.0F, wanted), height == 0 ? px(control_height) : height};
}

Box at_cursor(ImVec2 size) {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    return {at, {at.x + size.x, at.y + size.y}};
}

ImU32 fill_of(Look look) {
    switch (look) {
        case Look::primary:
            return colour::accent_fill;
        case Look::good:
            return colour::good_fill;
        case Look::danger:
            return colour::bad_fill;
        case Look::chosen:
            return colour::selected;
        case Look::quiet:
            return colour::none;
        case Look::plain:
            break;
    }
    return colour::raised;
}

float content_width(const Text& label, const ButtonStyle& style) {
    float width = label.empty() ? -px(label_space) : text_size(label, Face::strong).x;
    width += style.icon == Icon::none ? 0 : px(icon_size) + px(label_space);
    return width + (style.key ? key_cap_width(cap_of(*style.key)) + px(label_space) : 0);
}

/// Draws the label above a field, and keeps both together for SameLine().
class Labelled {
public:
    Labelled(const Name& name, float width) {
        ImGui::BeginGroup();
        if (!name.label.empty()) {
            const Box box = at_cursor({width, font(Face::label)->FontSize});
            draw_text(box, name.label, {Face::label, colour::muted});
            ImGui::Dummy({width, box.height() + px(5) - ImGui::GetStyle().ItemSpacing.y});
        }
    }
    ~Labelled() { ImGui::EndGroup(); }
    Labelled(const Labelled&) = delete;
    Labelled& operator=(const Labelled&) = delete;
};

bool option_row(const Text& option, std::size_t index, bool chosen) {
    ImGui::PushID(static_cast<int>(index));
    const Box row = at_cursor({ImGui::GetContentRegionAvail().x, px(control_height - 4)});
    ImGui::InvisibleButton("option", row.size());
    const bool clicked = ImGui::IsItemDeactivated() && ImGui::IsItemHovered();
    map_control("option/" + option.english());
    if (chosen || ImGui::IsItemHovered()) {
        fill(row, chosen ? colour::selected : colour::raised, px(4));
    }
    if (chosen && ImGui::IsWindowAppearing()) {
        ImGui::SetScrollHereY();
    }
    draw_text(row.inset(px(8), 0), option);
    ImGui::PopID();
    return clicked;
}

std::string option_query;  // of the one drop-down list that is open

/// The rows of an open drop-down list that fit what was typed. Returns whether it is done with.
bool pick_option(const std::vector<Text>& options, std::size_t& chosen) {
    type_into(option_query);
    const bool narrowed = !option_query.empty();
    if (narrowed) {
        draw_text(reserve_box(px(control_height - 4)).inset(px(8), 0), option_query, {.colour = colour::accent});
    }
    const std::size_t before = chosen;
    std::optional<std::size_t> first;
    bool clicked = false;
    for (std::size_t i = 0; i < options.size(); ++i) {
        if (narrowed && !matches({options[i]}, option_query)) {
            continue;
        }
        first = first.value_or(i);
        if (option_row(options[i], i, i == (narrowed ? *first : before))) {
            chosen = i;
            clicked = true;
        }
    }
    if (pressed(Key::enter) || (first && scan_ended())) {
        chosen = narrowed ? first.value_or(before) : before;
        return true;
    }
    return clicked || pressed(Key::escape);
}

}  // namespace

float key_cap_width(const Text& cap) {
    return std::max(px(24), text_size(cap, Face::label).x + px(12));
}

void draw_key_cap(const Box& box, const Text& cap, ImU32 colour) {
    const Box key = box_around(box.centre(), {key_cap_width(cap), px(24)});
    const ImU32 clear = colour & ~IM_COL32_A_MASK;
    outline(key, mix(colour, clear, 0.6F), 1, px(4));
    draw_text(key, cap, {Face::label, mix(colour, clear, 0.15F), Align::centre});
}

Touch touch(const Box& box, std::string_view name, std::string_view value, bool enabled) {
    place_at(box);
    const bool clicked =
        ImGui::InvisibleButton(std::string(name).c_str(), {std::max(1.0F, box.width()), std::max(1.0F, box.height())});
    map_control(name.starts_with("##") ? name.substr(2) : name, value, enabled);
    return {clicked && enabled, ImGui::IsItemHovered() && enabled};
}

float button_width(const Name& name, const ButtonStyle& style) {
    const Text& label = name.label;
    return label.empty() && !style.key ? px(control_height) : content_width(label, style) + 2 * px(side_margin);
}

bool button(const Name& name, const ButtonStyle& style) {
    const Box box = at_cursor(size_of(style.width, style.height, button_width(name, style)));
    const bool clicked = ImGui::InvisibleButton(name.key().c_str(), box.size());
    map_control(name.key(), style.look == Look::chosen ? "chosen" : "", style.enabled);

    ImU32 background = fill_of(style.look);
    ImU32 ink = style.look == Look::quiet ? colour::muted : colour::text;
    if (!style.enabled) {
        background = style.look == Look::quiet ? colour::none : mix(colour::raised, colour::card, 0.55F);
        ink = colour::faint;
    } else if (ImGui::IsItemHovered()) {
        const ImU32 base = style.look == Look::quiet ? colour::card : background;
        background = mix(base, colour::text, ImGui::IsItemActive() ? 0.2F : 0.1F);
        ink = colour::text;
    }
    fill(box, background, px(corner - 2));
    if (style.look == Look::chosen) {
        outline(box, colour::accent_fill, 1, px(corner - 2));
    }

    const Text& label = name.label;
    Box content = box_around(box.centre(), {std::min(content_width(label, style), box.width() - px(8)), box.height()});
    if (style.icon != Icon::none) {
        draw_icon(style.icon, content.cut_left(px(icon_size), px(label_space)).centre(), px(icon_size), ink,
                  background);
    }
    if (style.key) {
        const Text cap = cap_of(*style.key);
        draw_key_cap(content.cut_right(key_cap_width(cap), px(label_space)), cap, ink);
    }
    if (!label.empty()) {
        draw_text(content, label, {Face::strong, ink});
    }
    return style.enabled && (clicked || (style.key && pressed(*style.key)));
}

bool button_in(const Box& box, const Name& name, ButtonStyle style) {
    place_at(box);
    style.width = std::max(1.0F, box.width());
    style.height = std::max(1.0F, box.height());
    return button(name, style);
}

Edit text_field(const Name& name, std::string& value, const FieldStyle& style) {
    const ImVec2 size = size_of(style.width, style.height, px(200));
    const Labelled labelled(name, size.x);
    const Box box = at_cursor(size);
    need_glyphs(value);
    const std::string hint = shown(style.hint);
    need_glyphs(hint);
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {px(10), (size.y - ImGui::GetFontSize()) / 2});
    ImGui::PushStyleColor(ImGuiCol_Text, style.enabled ? colour::text : colour::faint);
    ImGui::SetNextItemWidth(size.x);
    const bool wants_focus = style.focus_now || (style.focus && ImGui::IsWindowAppearing());
    if (wants_focus) {
        focus_next_field();
    }
    // Entered by keyboard, the text is selected, so that typing or a scan replaces it.
    const ImGuiInputTextFlags flags =
        (style.password ? ImGuiInputTextFlags_Password : 0) | (style.enabled ? 0 : ImGuiInputTextFlags_ReadOnly) |
        (ImGui::IsMouseDown(ImGuiMouseButton_Left) ? 0 : ImGuiInputTextFlags_AutoSelectAll);
    Edit edit;
    edit.changed = ImGui::InputTextWithHint(("##" + name.key()).c_str(), hint.c_str(), &value, flags);
    if (wants_focus) {
        focus_last_field();
    }
    edit.finished = ImGui::IsItemDeactivatedAfterEdit();
    const bool active = ImGui::IsItemActive() && style.enabled;
    ImGui::PopStyleColor();
    ImGui::PopStyleVar();
    if (active) {
        report_focus({!style.code && !style.password, box.min.x, box.max.y});
    }
    if (value.empty()) {
        map_hint(style.hint, text_size(style.hint).x > size.x - px(10));
    }
    map_control(name.key(), style.password ? std::string(value.size(), '*') : value, style.enabled);
    const ImU32 edge = !style.problem.empty() ? colour::bad : active ? colour::accent : colour::line;
    outline(box, edge, active ? px(2) : 1, px(corner - 2));
    if (!style.problem.empty() && !name.label.empty()) {
        const Box below = at_cursor({size.x, text_size(style.problem, Face::small, size.x).y});
        draw_wrapped(below, style.problem, {Face::small, colour::bad});
        ImGui::Dummy(below.size());
    }
    return edit;
}

bool choice(const Name& name, std::size_t& chosen, const std::vector<Text>& options, float width, float height) {
    const ImVec2 size = size_of(width, height, px(200));
    const Labelled labelled(name, size.x);
    const std::string id = name.key();
    const bool known = chosen < options.size();
    Box box = at_cursor(size);
    const Box whole = box;
    if (ImGui::InvisibleButton(id.c_str(), size)) {
        ImGui::OpenPopup(id.c_str());
        option_query.clear();
    }
    map_control(name.key(), known ? options[chosen].english() : "");
    fill(box, mix(colour::raised, colour::text, ImGui::IsItemHovered() ? 0.1F : 0), px(corner - 2));
    draw_icon(Icon::chevron_down, box.cut_right(px(32), 0).centre(), px(16), colour::muted);
    box.cut_left(px(10), 0);
    draw_text(box, known ? options[chosen] : tr("Choose…"), {.colour = known ? colour::text : colour::muted});
    if (!ImGui::IsPopupOpen(id.c_str())) {
        return false;
    }

    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    const std::size_t lines = options.size() + (option_query.empty() ? 0 : 1);
    const auto rows = static_cast<float>(std::clamp<std::size_t>(lines, 1, most_options_in_view));
    ImVec2 list{whole.width(), rows * px(control_height - 4) + 2 * px(6)};
    for (const Text& option : options) {
        list.x = std::min(screen.x, std::max(list.x, text_size(option).x + px(44)));
    }
    const bool fits_below = whole.max.y + px(4) + list.y <= screen.y;
    ImGui::SetNextWindowPos({std::min(whole.min.x, screen.x - list.x),
                             fits_below ? whole.max.y + px(4) : std::max(0.0F, whole.min.y - px(4) - list.y)});
    ImGui::SetNextWindowSize(list);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, px(6, 6));
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
    const std::size_t before = chosen;
    if (ImGui::BeginPopup(id.c_str(), ImGuiWindowFlags_NoMove)) {
        if (pick_option(options, chosen)) {
            ImGui::CloseCurrentPopup();
        }
        ImGui::EndPopup();
    }
    ImGui::PopStyleVar(2);
    return chosen != before;
}

bool segments(std::size_t& chosen, const std::vector<Text>& options, float width) {
    const std::size_t before = chosen;
    const auto count = static_cast<float>(options.size());
    const float each = width == 0 ? 0 : (size_of(width, 0, 0).x - px(4) * (count - 1)) / count;
    ImGui::BeginGroup();
    for (std::size_t i = 0; i < options.size(); ++i) {
        if (i > 0) {
            ImGui::SameLine(0, px(4));
        }
        if (button(options[i], {.look = i == before ? Look::chosen : Look::quiet, .width = each})) {
            chosen = i;
        }
    }
    ImGui::EndGroup();
    return chosen != before;
}

bool check_box(const Name& name, bool& value) {
    const Text& label = name.label;
    Box box = at_cursor({px(26) + (label.empty() ? 0 : px(10) + text_size(label).x), px(control_height - 8)});
    const bool clicked = ImGui::InvisibleButton(name.key().c_str(), box.size());
    value = value != clicked;
    map_control(name.key(), value ? "on" : "off");
    const Box square = box_around(box.cut_left(px(26), px(10)).centre(), px(26, 26));
    fill(square, value ? colour::accent_fill : colour::well, px(5));
    outline(square, ImGui::IsItemHovered() ? colour::accent : value ? colour::accent_fill : colour::line, 1, px(5));
    if (value) {
        draw_icon(Icon::tick, square.centre(), px(17), colour::text);
    }
    draw_text(box, label);
    return clicked;
}

}  // namespace station::gui
