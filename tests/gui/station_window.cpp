#include "tests/gui/station_window.hpp"

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <random>
#include <regex>
#include <sstream>
#include <stdexcept>
#include <thread>

namespace tests {
namespace {

using namespace std::chrono_literals;

constexpr auto between_looks = 15ms;

// GLFW drops the second press of a key within one millisecond, though not its character.
constexpr const char* milliseconds_between_keys = "5";

std::string setting(const char* name, const char* fallback) {
    const char* value = std::getenv(name);
    return value == nullptr ? fallback : value;
}

std::string contents_of(const std::filesystem::path& file) {
    std::ostringstream bytes;
    bytes << std::ifstream(file).rdbuf();
    return bytes.str();
}

Run stop(Process& process, int signal) {
    process.signal(signal);
    return process.wait();
}

/// An Xauthority file with one random cookie for any display, which keeps other users off this one.
std::string new_authority() {
    using namespace std::string_literals;
    std::string file = "\xFF\xFF\0\0\0\0\0\x12MIT-MAGIC-COOKIE-1\0\x10"s;
    std::random_device random;
    std::generate_n(std::back_inserter(file), 16, [&] { return static_cast<char>(random()); });
    return file;
}

long characters_in(const std::string& utf8) {
    return std::ranges::count_if(utf8, [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0) != 0x80; });
}

}  // namespace

bool eventually(const std::function<bool()>& holds) {
    // Only a failing test waits this long.
    const std::chrono::seconds patience(std::stoi(setting("LCDQC_TEST_PATIENCE", "120")));
    const auto limit = std::chrono::steady_clock::now() + patience;
    while (!holds()) {
        if (std::chrono::steady_clock::now() > limit) {
            return false;
        }
        std::this_thread::sleep_for(between_looks);
    }
    return true;
}

const StationWindow::Control* StationWindow::Map::find(const std::string& name) const {
    // From the end: an open drop-down list is drawn after what it belongs to.
    const auto found = std::find_if(controls.rbegin(), controls.rend(), [&](const Control& control) {
        return name.ends_with('*') ? control.name.starts_with(name.substr(0, name.size() - 1)) : control.name == name;
    });
    return found == controls.rend() ? nullptr : &*found;
}

bool StationWindow::Map::shows(const std::string& text) const {
    return std::ranges::any_of(texts, [&](const std::string& shown) { return shown.find(text) != std::string::npos; });
}

StationWindow::StationWindow(const Program& program, const std::vector<std::string>& words,
                             const std::vector<std::string>& desktop) {
    folder_.write("authority", new_authority());
    // The server picks a free display, and writes its number to descriptor 3 once it is ready.
    server_.emplace(
        std::vector<std::string>{"sh", "-c", R"(exec Xvfb "$@" 3>"$0")", folder_ / "display", "-displayfd", "3",
                                 "-nolisten", "tcp", "-auth", folder_ / "authority", "-terminate", "-fbdir",
                                 folder_.path(), "-screen", "0", setting("LCDQC_TEST_SCREEN", "1366x768") + "x24"},
        std::map<std::string, std::string>{});
    if (!eventually([&] { return contents_of(folder_ / "display").ends_with('\n') || server_->has_ended(); }) ||
        server_->has_ended()) {
        throw std::runtime_error("Xvfb did not start; ./run test installs it. " + stop(*server_, SIGKILL).err);
    }
    display_ = {{"DISPLAY", ":" + std::to_string(std::stoi(contents_of(folder_ / "display")))},
                {"XAUTHORITY", folder_ / "authority"},
                {"LC_ALL", "C.UTF-8"}};

    auto environment = program.environment;
    environment.insert(display_.begin(), display_.end());
    environment["XDG_SESSION_TYPE"] = "x11";
    environment["LCDQC_WIDGET_MAP"] = folder_ / "map";
    environment["LP_NUM_THREADS"] = "0";  // Mesa's own threads gain nothing beside other tests
    std::vector<std::string> command{Program::path(), "gui"};
    command.insert(command.end(), words.begin(), words.end());
    if (const std::string language = setting("LCDQC_TEST_LANGUAGE", "");
        !language.empty() && std::ranges::count(words, "--language") == 0) {
        command.insert(command.end(), {"--language", language});
    }
    environment.try_emplace("ALSA_CONFIG_PATH", "/dev/null");  // tests are silent
    environment.try_emplace("XMODIFIERS", "");
    if (!desktop.empty()) {
        desktop_.emplace(desktop, environment);
    }
    program_.emplace(command, environment);
    wait_until_idle();
}

StationWindow::~StationWindow() {
    program_.reset();
    desktop_.reset();
    stop(*server_, SIGTERM);  // so that it removes its socket
}

StationWindow::Map StationWindow::read_map() const {
    Map map;
    std::istringstream lines(contents_of(folder_ / "map"));
    for (std::string line; std::getline(lines, line);) {
        std::vector<std::string> fields;
        std::istringstream cells(line);
        for (std::string field; std::getline(cells, field, '\t');) {
            fields.push_back(field);
        }
        if (fields.at(0) == "window") {
            map.inputs_handled = std::stol(fields.at(1));
            map.frames_painted = std::stol(fields.at(2));
            map.idle = fields.at(3) == "idle";
            map.missing_glyphs = std::stoi(fields.at(4));
            map.has_input_method = fields.at(5) == "input method";
            map.may_be_scanning = fields.at(6) == "typing";
        } else if (fields[0] == "control") {
            map.controls.push_back(
                {fields.at(1), fields.at(2), fields.at(3), std::stoi(fields.at(4)), std::stoi(fields.at(5))});
        } else if (fields[0] == "sound") {
            map.sounds.push_back(fields.at(1));
        } else {
            if (fields[0] == "text") {
                map.texts.push_back(fields.at(1));
            }
            map.displayed.push_back(fields.at(2));
            if (fields.at(3) == "cut") {
                map.cut_off.push_back(fields[2]);
            }
        }
    }
    return map;
}

StationWindow::Map StationWindow::wait(const std::string& what, const std::function<bool(const Map&)>& holds) {
    Map map;
    bool held = false;
    eventually([&] {
        map = read_map();
        held = map.inputs_handled >= inputs_sent_ && holds(map);
        return held || program_->has_ended();
    });
    if (!held) {
        screenshot("failure");
        throw std::runtime_error("Waited in vain for " + what + ". The window shows:\n" + contents_of(folder_ / "map") +
                                 "The program said:\n" + stop(*program_, SIGKILL).err);
    }
    audit(map);
    return map;
}

std::vector<std::string> StationWindow::english_in(const Map& map) const {
    // Paths, keys of specs, commands and names with digits are not words.
    static const std::regex piece(R"(`[^`]*`|[\w./~-]+)");
    static const std::regex word(R"([A-Za-z][a-z]{2,}([-/][a-z]+)*\.?|[A-Z]{4,})");
    static const std::string untranslated =
        "lcdqc Enter Esc Tab Ctrl Backspace English operator engineer Example Supplier ANSI JSON GPIO SCPI";
    std::vector<std::string> found;
    std::ranges::copy_if(map.displayed, std::back_inserter(found), [&](const std::string& text) {
        return std::any_of(std::sregex_iterator(text.begin(), text.end(), piece), {}, [&](const std::smatch& one) {
            const std::string letters = one.str();
            return std::regex_match(letters, word) &&
                   (" " + untranslated + typed_ + " ").find(" " + letters + " ") == std::string::npos;
        });
    });
    return found;
}

void StationWindow::audit(const Map& map) {
    const std::string file = setting("LCDQC_TEST_AUDIT", "");
    if (file.empty()) {
        return;
    }
    for (const auto& [fault, texts] : {std::pair("cut off: ", map.cut_off), std::pair("English: ", english_in(map))}) {
        for (const std::string& text : texts) {
            if (audited_.insert(fault + text).second) {
                std::ofstream(file, std::ios::app) << fault << text << '\n';
            }
        }
    }
}

Run StationWindow::run_on_display(const std::vector<std::string>& words) const {
    return Process(words, display_).wait();
}

void StationWindow::send(std::vector<std::string> xdotool_words, long inputs) {
    xdotool_words.insert(xdotool_words.begin(), "xdotool");
    // The window may have taken inputs that were not counted here: from an input method, or a serial scanner.
    inputs_sent_ = std::max(inputs_sent_, read_map().inputs_handled);
    const Run run = run_on_display(xdotool_words);
    if (run.status != 0) {
        throw std::runtime_error("xdotool failed: " + run.err);
    }
    inputs_sent_ += inputs;
    wait("the window to take the input", [](const Map&) { return true; });
}

StationWindow::Control StationWindow::reach(const std::string& control) {
    constexpr int most_notches = 100;
    for (int notch = 0; notch < most_notches; ++notch) {
        const Map map = wait("the control \"" + control + "\"", [&](const Map& now) {
            return now.find(control) != nullptr && now.find(control)->state != "disabled";
        });
        const Control& found = *map.find(control);
        if (found.state == "ready") {
            return found;
        }
        send({"mousemove", std::to_string(found.x), std::to_string(found.y), "click", "--delay", "0",
              found.state == "above" ? "4" : "5"},
             1);
    }
    throw std::runtime_error("Cannot scroll to " + control);
}

void StationWindow::click(const std::string& control) {
    const Control found = reach(control);
    send({"mousemove", std::to_string(found.x), std::to_string(found.y), "click", "--delay", "0", "1"}, 1);
}

void StationWindow::wheel(const std::string& control, int notches) {
    const Control found = reach(control);
    send({"mousemove", std::to_string(found.x), std::to_string(found.y), "click", "--delay", "0", "--repeat",
          std::to_string(std::abs(notches)), notches > 0 ? "4" : "5"},
         std::abs(notches));
}

void StationWindow::drag(const std::string& control, int right, int down) {
    const Control found = reach(control);
    send({"mousemove", std::to_string(found.x), std::to_string(found.y), "mousedown", "1", "mousemove",
          std::to_string(found.x + right), std::to_string(found.y + down), "mouseup", "1"},
         1);
}

void StationWindow::press(const std::string& keys) {
    std::vector<std::string> words{"key", "--delay", "0"};
    std::istringstream names(keys);
    const long count = std::ranges::count(keys, ' ') + 1;
    words.insert(words.end(), std::istream_iterator<std::string>(names), {});
    send(words, count);
}

void StationWindow::type(const std::string& text) {
    typed_ += " " + text.substr(0, text.find('\r')) + " ";
    // A scan goes without delays, which a busy computer could stretch into a pause.
    const bool is_one_field = text.find('\t') == std::string::npos;
    send({"type", "--delay", is_one_field ? "0" : milliseconds_between_keys, "--", text}, characters_in(text));
    // Or an Enter that follows would be taken for the end of a scan.
    wait("a pause", [](const Map& map) { return !map.may_be_scanning; });
}

void StationWindow::type_at_once(const std::string& text) {
    program_->signal(SIGSTOP);
    run_on_display({"xdotool", "type", "--delay", milliseconds_between_keys, "--", text});
    program_->signal(SIGCONT);
}

void StationWindow::scan(const std::string& code) {
    type(code + "\r");
}

void StationWindow::fill(const std::string& field, const std::string& text) {
    click(field);
    if (!value_of(field).empty()) {
        press("ctrl+a");
        press("BackSpace");
    }
    if (!text.empty()) {
        type(text);
    }
}

void StationWindow::copy(const std::string& text) {
    clipboard_.emplace(std::vector<std::string>{"xclip", "-quiet", "-selection", "clipboard"}, display_, text);
    const auto is_there = [&] {
        return Process({"xclip", "-out", "-selection", "clipboard"}, display_).wait().out == text;
    };
    if (!eventually(is_there)) {
        throw std::runtime_error("xclip did not take the text; ./run test installs it.");
    }
}

void StationWindow::choose(const std::string& choice, const std::string& option) {
    click(choice);
    click("option/" + option);
}

void StationWindow::wait_for(const std::string& text) {
    wait("the text \"" + text + "\"", [&](const Map& map) { return map.shows(text); });
}

void StationWindow::wait_for_control(const std::string& control) {
    reach(control);
}

void StationWindow::wait_until_gone(const std::string& text) {
    wait("\"" + text + "\" to go", [&](const Map& map) { return !map.shows(text); });
}

void StationWindow::wait_for_input_method() {
    wait("the input method", [](const Map& map) { return map.has_input_method; });
}

void StationWindow::wait_until_idle() {
    wait("all work to end", [](const Map& map) { return map.idle; });
}

bool StationWindow::shows(const std::string& text) {
    return read_map().shows(text);
}

bool StationWindow::is_enabled(const std::string& control) {
    const Map map = read_map();
    return map.find(control) != nullptr && map.find(control)->state != "disabled";
}

std::string StationWindow::value_of(const std::string& control) {
    return wait("the control \"" + control + "\"", [&](const Map& map) { return map.find(control) != nullptr; })
        .find(control)
        ->value;
}

long StationWindow::frames_painted() {
    return read_map().frames_painted;
}

int StationWindow::missing_glyphs() {
    return read_map().missing_glyphs;
}

bool StationWindow::displays(const std::string& text) {
    return std::ranges::any_of(read_map().displayed,
                               [&](const std::string& shown) { return shown.find(text) != std::string::npos; });
}

std::vector<std::string> StationWindow::sounds() {
    return read_map().sounds;
}

std::vector<std::string> StationWindow::cut_off() {
    return read_map().cut_off;
}

std::vector<std::string> StationWindow::english_left() {
    return english_in(read_map());
}

void StationWindow::screenshot(const std::string& name) {
    if (const std::filesystem::path folder = setting("LCDQC_SCREENSHOTS", ""); !folder.empty()) {
        std::filesystem::create_directories(folder);
        std::filesystem::copy_file(folder_ / "Xvfb_screen0", folder / (name + ".xwd"),
                                   std::filesystem::copy_options::overwrite_existing);
    }
}

Run StationWindow::end(int signal) {
    return stop(*program_, signal);
}

void sign_as_engineer(StationWindow& window) {
    const std::string password = "a long enough password";
    window.fill("Engineer", "engineer 1");
    window.fill("Password", password);
    if (window.is_enabled("Password again")) {
        window.fill("Password again", password);
    }
    window.press("Return");
    window.wait_until_gone("needs an engineer, and is logged");
}

}  // namespace tests
