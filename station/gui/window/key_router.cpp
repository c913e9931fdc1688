#include "station/gui/window/key_router.hpp"

#include <GLFW/glfw3.h>
#include <glib.h>

#include <array>
#include <utility>

namespace station::gui {
namespace {

// Scanners send a key every 1 to 40 ms. A fast typist reaches that for two keys, but not for a word and Enter.
constexpr auto longest_gap_in_scan = std::chrono::milliseconds(60);
constexpr std::size_t fewest_in_scan = 3;

constexpr auto between_looks_for_answers = std::chrono::milliseconds(15);

bool ends_scans(int key) {
    return key == GLFW_KEY_ENTER || key == GLFW_KEY_KP_ENTER || key == GLFW_KEY_TAB;
}

/// A scanner may hold Shift or Ctrl, but it never moves the cursor or erases.
bool is_editing_key(int key) {
    return GLFW_KEY_ESCAPE <= key && key <= GLFW_KEY_F25 && key != GLFW_KEY_CAPS_LOCK && key != GLFW_KEY_NUM_LOCK;
}

std::vector<unsigned> code_points_of(const std::string& utf8) {
    std::vector<unsigned> code_points;
    if (g_utf8_validate(utf8.c_str(), -1, nullptr) == TRUE) {
        for (const char* at = utf8.c_str(); *at != 0; at = g_utf8_find_next_char(at, nullptr)) {
            code_points.push_back(g_utf8_get_char(at));
        }
    }
    return code_points;
}

}  // namespace

void KeyRouter::add_key(int key, int scancode, int action, int modifiers) {
    const KeyEvent event{key, scancode, action, modifiers};
    key_came_ |= action == GLFW_PRESS;
    if (action == GLFW_PRESS && ends_scans(key) && burst_.size() >= fewest_in_scan) {
        end_scan(event);
        return;
    }
    if (action == GLFW_REPEAT || (action == GLFW_PRESS && is_editing_key(key))) {
        burst_.clear();
    }
    if (method_.has_focus() || !held_.empty()) {
        held_.push_back(event);
    } else {
        pass_on(event);
    }
}

void KeyRouter::add_character(unsigned code_point) {
    std::array<char, 8> bytes{};
    burst_.append(bytes.data(), static_cast<std::size_t>(g_unichar_to_utf8(code_point, bytes.data())));
    key_came_ = true;
    if (held_.empty()) {
        queue_.add_character(code_point);
    } else {
        held_.back().characters.push_back(code_point);
    }
}

void KeyRouter::add_scan(std::string_view code) {
    release_keys();
    burst_ = code;
    held_ = {{.key = GLFW_KEY_UNKNOWN, .characters = code_points_of(burst_)}};
    end_scan({.key = GLFW_KEY_ENTER, .action = GLFW_PRESS});
}

void KeyRouter::end_scan(const KeyEvent& ending) {
    method_.reset();
    for (const KeyEvent& event : std::exchange(held_, {})) {
        pass_on(event);
    }
    queue_.add_scan_end(ending.key, ending.scancode, std::exchange(burst_, {}));
}

void KeyRouter::pass_on(const KeyEvent& event) {
    queue_.add_key(event.key, event.scancode, event.action, event.modifiers);
    for (const unsigned character : event.characters) {
        queue_.add_character(character);
    }
}

void KeyRouter::release_keys() {
    burst_.clear();
    for (const KeyEvent& event : std::exchange(held_, {})) {
        const bool down = event.action != GLFW_RELEASE;
        if (down) {
            offered_[event.scancode] = event;
        }
        if (!method_.offer(event.scancode, down, event.modifiers)) {
            pass_on(event);
        }
        take_answers();
    }
}

void KeyRouter::take_answers() {
    for (const InputMethod::Answer& answer : method_.answers()) {
        if (const auto* composed = std::get_if<std::string>(&answer)) {
            // A word that comes after the focus has gone belongs to no field.
            pass_on({.key = GLFW_KEY_UNKNOWN, .characters = code_points_of(method_.has_focus() ? *composed : "")});
        } else if (const auto key = offered_.find(std::get<InputMethod::ReturnedKey>(answer).scancode);
                   key != offered_.end()) {
            pass_on(key->second);
        }
    }
}

KeyRouter::Clock::time_point KeyRouter::serve(const std::optional<KeyboardFocus>& focus) {
    // A pause counts only when a poll has found no key, so a slow frame cannot cut a scan in two.
    const Clock::time_point now = Clock::now();
    if (std::exchange(key_came_, false)) {
        last_key_ = now;
    } else if (now - last_key_ >= longest_gap_in_scan) {
        release_keys();
    }
    take_answers();
    if (focus && focus->takes_words) {
        method_.take_focus(static_cast<int>(focus->left), static_cast<int>(focus->bottom));
    } else {
        method_.drop_focus();
    }
    if (method_.has_focus()) {
        return now + between_looks_for_answers;
    }
    return burst_.empty() && held_.empty() ? Clock::time_point::max() : last_key_ + longest_gap_in_scan;
}

}  // namespace station::gui
