#include "station/gui/window/window.hpp"

#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl2.h>
#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <mutex>
#include <string_view>
#include <utility>
#include <vector>

#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"
#include "station/gui/widgets/theme.hpp"
#include "station/gui/window/fonts.hpp"
#include "station/gui/window/imgui_versions.hpp"
#include "station/gui/window/input_queue.hpp"
#include "station/gui/window/key_router.hpp"
#include "station/gui/window/keyboard.hpp"
#include "station/gui/window/picture.hpp"
#include "station/gui/window/widget_map.hpp"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace station::gui {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

const ImVec2 design_size{1366, 768};
constexpr int least_width = 1024;
constexpr int least_height = 600;

// ImGui needs a few frames to size a new dialog and to move the focus. Only the last is painted.
constexpr int least_frames_a_step = 3;
constexpr int most_frames_a_step = 8;
constexpr auto longest_without_painting = 50ms;
constexpr auto longest_sleep = 250ms;  // so that Content::finished() notices a signal

std::atomic<bool> woken = false;
Clock::time_point next_wake = Clock::time_point::max();

std::string last_glfw_error() {
    const char* description = nullptr;
    glfwGetError(&description);
    return description == nullptr ? "no reason given" : description;
}

/// A larger screen gives mostly larger widgets, and also a little more room.
float scale_for(ImVec2 size) {
    constexpr float share_for_widgets = 0.8F;
    constexpr float steps = 20;
    const float ratio = std::min(size.x / design_size.x, size.y / design_size.y);
    const float scale = ratio < 1 ? ratio : 1 + (ratio - 1) * share_for_widgets;
    return std::max(0.5F, std::floor(scale * steps + 0.01F) / steps);
}

std::size_t fingerprint(const ImDrawData& data) {
    auto hash = static_cast<std::size_t>(texture_generation());
    const auto mix = [&hash](const void* bytes, std::size_t count) {
        hash = hash * 31 + std::hash<std::string_view>()({static_cast<const char*>(bytes), count});
    };
    for (int i = 0; i < data.CmdListsCount; ++i) {
        const ImDrawList& list = *data.CmdLists[i];
        mix(list.VtxBuffer.Data, static_cast<std::size_t>(list.VtxBuffer.size_in_bytes()));
        for (const ImDrawCmd& command : list.CmdBuffer) {
            mix(&command.ClipRect, sizeof(ImVec4));
        }
    }
    return hash;
}

struct Glfw {
    Glfw() {
#ifdef GLFW_PLATFORM_X11
        // On Wayland GLFW has no input method, so XWayland is used where there is one.
        if (std::getenv("DISPLAY") != nullptr) {
            glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
        }
#endif
        const HiddenInputMethod hidden;
        if (glfwInit() == GLFW_FALSE) {
            throw specs::Error(
                tr("The window cannot open ({}). Start it from a desktop session, or use the other commands of lcdqc.",
                   last_glfw_error()));
        }
    }
    ~Glfw() {
        glfwTerminate();
    }
    Glfw(const Glfw&) = delete;
    Glfw& operator=(const Glfw&) = delete;
};

GLFWwindow* create_window(const WindowOptions& options) {
    GLFWmonitor* monitor = glfwGetPrimaryMonitor();
    const GLFWvidmode* mode = monitor == nullptr ? nullptr : glfwGetVideoMode(monitor);
    int width = options.width;
    int height = options.height;
    if (width == 0 || options.full_screen) {
        width = mode == nullptr ? static_cast<int>(design_size.x) : mode->width;
        height = mode == nullptr ? static_cast<int>(design_size.y) : mode->height;
        glfwWindowHint(GLFW_MAXIMIZED, GLFW_TRUE);
    }
    glfwWindowHint(GLFW_DEPTH_BITS, 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0);
    glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE);
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "lcdqc");
    glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "lcdqc");
    GLFWwindow* window = glfwCreateWindow(width, height, "lcdqc", options.full_screen ? monitor : nullptr, nullptr);
    if (window == nullptr) {
        throw specs::Error(
            tr("The window needs OpenGL 2 ({}). Install the package libgl1-mesa-dri.", last_glfw_error()));
    }
    glfwSetWindowSizeLimits(window, least_width, least_height, GLFW_DONT_CARE, GLFW_DONT_CARE);
    return window;
}

}  // namespace

struct Window::Parts {
    Glfw glfw;
    specs::CHandle<GLFWwindow, glfwDestroyWindow> window;
    InputQueue input;
    KeyRouter keys;
    std::mutex scans_mutex;
    std::vector<std::string> scans;
    float scale = 0;
    bool damaged = true;  ///< the screen must be painted even if the content is the same
    bool close_requested = false;
    bool is_in_front = true;
    std::size_t painted = 0;
    long frames_painted = 0;

    explicit Parts(const WindowOptions& options)
        : window(create_window(options)), input(window.get()), keys(window.get(), input) {}

    static Parts& of(GLFWwindow* window) { return *static_cast<Parts*>(glfwGetWindowUserPointer(window)); }

    void listen() {
        GLFWwindow* const own = window.get();
        glfwSetWindowUserPointer(own, this);
        glfwSetInputMode(own, GLFW_LOCK_KEY_MODS, GLFW_TRUE);
        glfwSetKeyCallback(own, [](GLFWwindow* w, int key, int scancode, int action, int modifiers) {
            of(w).keys.add_key(key, scancode, action, modifiers);
        });
        glfwSetCharCallback(own, [](GLFWwindow* w, unsigned character) { of(w).keys.add_character(character); });
        glfwSetMouseButtonCallback(own, [](GLFWwindow* w, int button, int action, int modifiers) {
            of(w).keys.release_keys();
            of(w).input.add_button(button, action, modifiers);
        });
        glfwSetCursorPosCallback(own, [](GLFWwindow* w, double x, double y) {
            of(w).input.add_motion({static_cast<float>(x), static_cast<float>(y)});
        });
        glfwSetScrollCallback(own,
                              [](GLFWwindow* w, double, double y) { of(w).input.add_wheel(static_cast<float>(y)); });
        glfwSetWindowFocusCallback(own, [](GLFWwindow* w, int focused) { of(w).is_in_front = focused == GLFW_TRUE; });
        glfwSetWindowRefreshCallback(own, [](GLFWwindow* w) { of(w).damaged = true; });
        glfwSetFramebufferSizeCallback(own, [](GLFWwindow* w, int, int) { of(w).damaged = true; });
        glfwSetWindowCloseCallback(own, [](GLFWwindow* w) { of(w).close_requested = true; });
    }

    /// Returns when it must be called again.
    Clock::time_point route_keys() {
        {
            const std::lock_guard lock(scans_mutex);
            for (const std::string& code : std::exchange(scans, {})) {
                keys.add_scan(code);
            }
        }
        const KeyRouting before = keys.state();
        const Clock::time_point again = keys.serve(is_in_front ? last_focus() : std::nullopt);
        if (keys.state() != before) {
            woken = true;  // the widget map tells of it
        }
        return again;
    }

    /// Returns whether there is now reason to draw.
    bool sleep() {
        const auto due = [this] {
            return woken || damaged || close_requested || !input.empty() || Clock::now() >= next_wake;
        };
        glfwPollEvents();
        const Clock::time_point until = std::min(next_wake, route_keys());
        if (!due()) {
            const Clock::duration wait = std::clamp<Clock::duration>(until - Clock::now(), 1ms, longest_sleep);
            glfwWaitEventsTimeout(std::chrono::duration<double>(wait).count());
            route_keys();
        }
        return due();
    }

    std::size_t lay_out(Content& content, bool next_step) {
        ImGui_ImplGlfw_NewFrame();
        if (const float wanted = scale_for(ImGui::GetIO().DisplaySize); wanted != scale) {
            scale = wanted;
            apply_theme(scale);
        }
        damaged |= refresh_fonts(scale);
        free_unused_textures();
        input.feed(next_step);
        open_keyboard(true);
        clear_map();
        next_wake = Clock::time_point::max();
        ImGui::NewFrame();
        content.draw();
        end_keyboard_frame();
        ImGui::Render();
        return fingerprint(*ImGui::GetDrawData());
    }

    std::size_t settle(Content& content) {
        std::size_t look = lay_out(content, true);
        for (int frames = 2; frames <= most_frames_a_step; ++frames) {
            const std::size_t before = std::exchange(look, lay_out(content, false));
            if (frames >= least_frames_a_step && look == before && !is_placing_a_window()) {
                break;
            }
        }
        return look;
    }

    void paint() {
        int width = 0;
        int height = 0;
        glfwGetFramebufferSize(window.get(), &width, &height);
        glViewport(0, 0, width, height);
        const ImVec4 page = ImGui::ColorConvertU32ToFloat4(colour::page);
        glClearColor(page.x, page.y, page.z, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        ImGui_ImplOpenGL2_RenderDrawData(ImGui::GetDrawData());
        glfwSwapBuffers(window.get());
        ++frames_painted;
    }
};

Window::Window(const WindowOptions& options) : parts_(std::make_unique<Parts>(options)) {
    GLFWwindow* window = parts_->window.get();
    glfwMakeContextCurrent(window);
    glfwSwapInterval(1);
    ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.ConfigInputTextCursorBlink = false;
    configure_imgui_input();
    ImGui_ImplGlfw_InitForOpenGL(window, false);
    ImGui_ImplOpenGL2_Init();
    parts_->listen();
}

Window::~Window() {
    free_unused_textures();
    free_unused_textures();
    ImGui_ImplOpenGL2_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
#ifdef __SANITIZE_ADDRESS__
    // Now instead of at exit: GLFW is about to unload Mesa's driver, whose own memory would then look leaked.
    __lsan_do_leak_check();
#endif
}

void Window::run(Content& content) {
    Parts& parts = *parts_;
    while (!content.finished()) {
        if (!parts.sleep()) {
            continue;
        }
        woken = false;
        if (std::exchange(parts.close_requested, false)) {
            content.close_requested();
        }
        const auto paint_by = Clock::now() + longest_without_painting;
        std::size_t look = 0;
        do {
            look = parts.settle(content);
        } while (!parts.input.empty() && Clock::now() < paint_by);
        if (std::exchange(parts.damaged, false) || look != parts.painted) {
            parts.paint();
            parts.painted = look;
        }
        publish_map({parts.input.handled(), parts.frames_painted, content.waiting_for_work(), parts.keys.state()});
    }
}

void Window::add_scan(std::string code) {
    const std::lock_guard lock(parts_->scans_mutex);
    parts_->scans.push_back(std::move(code));
    wake();
}

void wake() {
    woken = true;
    glfwPostEmptyEvent();
}

void wake_at(Clock::time_point time) {
    next_wake = std::min(next_wake, time);
}

}  // namespace station::gui
