#include "station/gui/input_method/input_method.hpp"

#define GLFW_EXPOSE_NATIVE_X11
#include <GLFW/glfw3.h>
#include <GLFW/glfw3native.h>

#include <chrono>
#include <clocale>
#include <cstdlib>
#include <string_view>

#include "specs/support/c_handle.hpp"

namespace station::gui {
namespace {

constexpr const char* modifiers_variable = "XMODIFIERS";

unsigned x_state_of(int glfw_modifiers) {
    const auto if_held = [&](int modifier, unsigned mask) { return (glfw_modifiers & modifier) != 0 ? mask : 0; };
    return if_held(GLFW_MOD_SHIFT, ShiftMask) | if_held(GLFW_MOD_CONTROL, ControlMask) |
           if_held(GLFW_MOD_ALT, Mod1Mask) | if_held(GLFW_MOD_SUPER, Mod4Mask) | if_held(GLFW_MOD_CAPS_LOCK, LockMask) |
           if_held(GLFW_MOD_NUM_LOCK, Mod2Mask);
}

bool is_configured() {
    const char* const modifiers = std::getenv(modifiers_variable);
    return modifiers != nullptr && std::string_view(modifiers).find("@im=") != std::string_view::npos &&
           std::string_view(modifiers) != "@im=none";
}

}  // namespace

HiddenInputMethod::HiddenInputMethod() {
    // Xlib converts composed text through the locale's charset, which must therefore hold Chinese.
    const char* const locale = std::setlocale(LC_CTYPE, "");
    if (locale == nullptr || MB_CUR_MAX == 1 || XSupportsLocale() == False) {
        std::setlocale(LC_CTYPE, "C.UTF-8");
    }
    if (is_configured()) {
        modifiers_ = std::getenv(modifiers_variable);
        setenv(modifiers_variable, "@im=none", 1);
    }
}

HiddenInputMethod::~HiddenInputMethod() {
    if (!modifiers_.empty()) {
        setenv(modifiers_variable, modifiers_.c_str(), 1);
    }
}

struct InputMethod::Connection {
    specs::CHandle<Display, XCloseDisplay> display;
    ::Window window = 0;
    XIM method = nullptr;
    XIC context = nullptr;
    bool focused = false;
    XPoint spot{};

    void open() {
        XSetLocaleModifiers("");
        method = XOpenIM(display.get(), nullptr, nullptr, nullptr);
        if (method == nullptr) {
            return;
        }
        // When the input method quits, Xlib frees both handles.
        XIMCallback on_end{reinterpret_cast<XPointer>(this), [](XIM, XPointer self, XPointer) {
                               Connection& ended = *reinterpret_cast<Connection*>(self);
                               ended.method = nullptr;
                               ended.context = nullptr;
                               ended.focused = false;
                           }};
        XSetIMValues(method, XNDestroyCallback, &on_end, nullptr);
        context = XCreateIC(method, XNInputStyle, XIMPreeditNothing | XIMStatusNothing, XNClientWindow, window,
                            XNFocusWindow, window, nullptr);
    }

    std::string composed_text(XKeyEvent& event) const {
        Status status = 0;
        std::string text(static_cast<std::size_t>(Xutf8LookupString(context, &event, nullptr, 0, nullptr, &status)), 0);
        Xutf8LookupString(context, &event, text.data(), static_cast<int>(text.size()), nullptr, &status);
        return text;
    }
};

InputMethod::InputMethod(GLFWwindow* window) : connection_(std::make_unique<Connection>()) {
    if (Display* const glfw_display = glfwGetX11Display(); glfw_display != nullptr && is_configured()) {
        connection_->display.reset(XOpenDisplay(XDisplayString(glfw_display)));
        connection_->window = glfwGetX11Window(window);
    }
}

InputMethod::~InputMethod() {
    // XCloseIM() would wait for an answer, for ever if the input method hangs. Closing the display tells it as well.
}

bool InputMethod::take_focus(int left, int bottom) {
    Connection& link = *connection_;
    if (link.display && link.method == nullptr) {
        link.open();
    }
    if (link.context == nullptr) {
        return false;
    }
    if (const XPoint spot{static_cast<short>(left), static_cast<short>(bottom)};
        !link.focused || spot.x != link.spot.x || spot.y != link.spot.y) {
        link.spot = spot;
        const specs::CHandle<void, XFree> place(XVaCreateNestedList(0, XNSpotLocation, &link.spot, nullptr));
        XSetICValues(link.context, XNPreeditAttributes, place.get(), nullptr);
    }
    if (!link.focused && link.context != nullptr) {
        XSetICFocus(link.context);
        link.focused = true;
    }
    return link.focused;
}

void InputMethod::drop_focus() {
    reset();
    if (has_focus()) {
        XUnsetICFocus(connection_->context);
        XFlush(connection_->display.get());
        connection_->focused = false;
    }
}

bool InputMethod::has_focus() const {
    return connection_->focused;
}

void InputMethod::reset() {
    if (has_focus()) {
        const specs::CHandle<char, XFree> unfinished(Xutf8ResetIC(connection_->context));
        answers();
    }
}

bool InputMethod::offer(int scancode, bool down, int modifiers) {
    if (!has_focus()) {
        return false;
    }
    // Input methods tell a tap on Shift from holding it by the events' times.
    const auto now = std::chrono::steady_clock::now().time_since_epoch();
    Display* const display = connection_->display.get();
    XEvent event{};
    event.xkey = {.type = down ? KeyPress : KeyRelease,
                  .display = display,
                  .window = connection_->window,
                  .root = XDefaultRootWindow(display),
                  .time = static_cast<std::uint32_t>(now / std::chrono::milliseconds(1)),
                  .state = x_state_of(modifiers),
                  .keycode = static_cast<unsigned>(scancode),
                  .same_screen = True};
    return XFilterEvent(&event, None) == True;
}

std::vector<InputMethod::Answer> InputMethod::answers() {
    std::vector<Answer> all;
    Display* const display = connection_->display.get();
    while (display != nullptr && XPending(display) > 0) {
        XEvent event;
        XNextEvent(display, &event);
        if (XFilterEvent(&event, None) == True || event.type != KeyPress || connection_->context == nullptr) {
            continue;
        }
        if (event.xkey.keycode == 0) {  // how Xlib announces composed text
            all.emplace_back(connection_->composed_text(event.xkey));
        } else {
            all.emplace_back(ReturnedKey{static_cast<int>(event.xkey.keycode)});
        }
    }
    return all;
}

}  // namespace station::gui
