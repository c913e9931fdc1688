// The real program's window on a private X display, worked with real keys and clicks.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tests/support/program.hpp"

namespace tests {

/// Waits until it holds; false when it never does.
bool eventually(const std::function<bool()>& holds);

/// Each action waits until what it needs is on the screen, and returns when the window has taken it in. One that waits
/// in vain throws, with all that the window shows.
///
/// Controls and texts are named in English, whatever the window's language; see Name in
/// station/gui/widgets/controls.hpp. A name that ends in "*" matches any that starts so. LCDQC_TEST_LANGUAGE runs every
/// test in that language, and LCDQC_TEST_AUDIT names a file that gets each text that was cut off or left in English.
class StationWindow {
public:
    /// Runs `lcdqc gui` with these further words. LCDQC_TEST_SCREEN ("1920x1080") chooses another screen size.
    /// `desktop` is a program that is started on the display first, such as an input method.
    explicit StationWindow(const Program& program,
                           const std::vector<std::string>& words = {"--sim", "--operator", "operator 1"},
                           const std::vector<std::string>& desktop = {});
    ~StationWindow();
    StationWindow(const StationWindow&) = delete;
    StationWindow& operator=(const StationWindow&) = delete;

    void click(const std::string& control);  ///< scrolls to it if need be
    void wheel(const std::string& control, int notches);
    void drag(const std::string& control, int right, int down);
    void press(const std::string& keys);  ///< at once, as xdotool names them: "Return", "ctrl+z", "F2 F1"
    void type(const std::string& text);
    void scan(const std::string& code);  ///< the characters and Enter, as fast as a scanner

    /// Types while the program is stopped, so that it finds the keys together however busy the computer is. An input
    /// method may swallow them, so this does not wait for their effect.
    void type_at_once(const std::string& text);

    void copy(const std::string& text);  ///< to the clipboard, as another program would
    void fill(const std::string& field, const std::string& text);
    void choose(const std::string& choice, const std::string& option);

    void wait_for(const std::string& text);  ///< any text that holds this
    void wait_for_control(const std::string& control);
    void wait_until_gone(const std::string& text);
    void wait_for_input_method();  ///< until it has the keyboard
    void wait_until_idle();        ///< no work is under way

    // These look at the window as it is now.
    bool shows(const std::string& text);
    bool is_enabled(const std::string& control);
    std::string value_of(const std::string& control);
    long frames_painted();
    int missing_glyphs();
    bool displays(const std::string& text);   ///< in the window's language, where shows() goes by the English
    std::vector<std::string> sounds();        ///< all that were played: "pass", "fail", "attention", "refused"
    std::vector<std::string> cut_off();       ///< texts that do not fit their place
    std::vector<std::string> english_left();  ///< texts with an English word that no test typed

    /// Saves the screen as NAME.xwd in the folder that LCDQC_SCREENSHOTS names, if it names one.
    void screenshot(const std::string& name);

    /// Sends the program a signal and waits for its end.
    Run end(int signal);

private:
    struct Control {
        std::string name;
        std::string value;
        std::string state;
        int x = 0;
        int y = 0;
    };
    struct Map {
        long inputs_handled = -1;
        long frames_painted = 0;
        bool idle = false;
        bool has_input_method = false;
        bool may_be_scanning = false;
        int missing_glyphs = 0;
        std::vector<Control> controls;
        std::vector<std::string> texts;
        std::vector<std::string> displayed;
        std::vector<std::string> cut_off;
        std::vector<std::string> sounds;

        const Control* find(const std::string& name) const;
        bool shows(const std::string& text) const;
    };

    Map read_map() const;
    Map wait(const std::string& what, const std::function<bool(const Map&)>& holds);
    std::vector<std::string> english_in(const Map& map) const;
    void audit(const Map& map);
    Run run_on_display(const std::vector<std::string>& words) const;
    Control reach(const std::string& control);
    void send(std::vector<std::string> xdotool_words, long inputs);

    ScratchFolder folder_;
    std::optional<Process> server_;
    std::map<std::string, std::string> display_;  ///< the environment of its clients
    std::optional<Process> desktop_;
    std::optional<Process> program_;
    std::optional<Process> clipboard_;
    long inputs_sent_ = 0;
    std::string typed_;  ///< all that the test has typed
    std::set<std::string> audited_;
};

/// Works through the dialog that asks for an engineer, as "engineer 1", making that account if it is the first.
void sign_as_engineer(StationWindow& window);

}  // namespace tests
