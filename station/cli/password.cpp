#include "station/cli/password.hpp"

#include <fmt/core.h>
#include <termios.h>
#include <unistd.h>

#include <cstdio>

#include "db/origin.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/terminal.hpp"

namespace station::cli {
namespace {

constexpr std::size_t longest_input = 4 * specs::kibibyte;

/// Hides what is typed. Ctrl-C ends the line instead of the program, which would leave the terminal without its echo.
class HiddenTyping {
public:
    HiddenTyping() {
        tcgetattr(STDIN_FILENO, &before_);
        termios hidden = before_;
        hidden.c_lflag &= ~static_cast<tcflag_t>(ECHO | ISIG);
        hidden.c_cc[VEOL] = before_.c_cc[VINTR];
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &hidden);
    }
    ~HiddenTyping() { tcsetattr(STDIN_FILENO, TCSANOW, &before_); }
    HiddenTyping(const HiddenTyping&) = delete;
    HiddenTyping& operator=(const HiddenTyping&) = delete;

    int interrupt_key() const { return before_.c_cc[VINTR]; }

private:
    termios before_{};
};

std::string line_of_input(int interrupt_key = EOF) {
    std::string line;
    for (int c = std::getchar(); c != EOF && c != '\n' && line.size() < longest_input; c = std::getchar()) {
        if (c == interrupt_key) {
            throw specs::Error("Interrupted. Nothing was changed.");
        }
        line += static_cast<char>(c);
    }
    return line;
}

std::string typed_after(const std::string& prompt) {
    const HiddenTyping hidden;
    std::fputs(prompt.c_str(), stderr);
    std::string line = line_of_input(hidden.interrupt_key());
    tell("");
    return line;
}

bool is_typed(const std::filesystem::path& file) {
    return file.empty() && isatty(STDIN_FILENO) != 0;
}

std::string read_password(const std::string& prompt, const std::filesystem::path& file) {
    std::string text;
    if (is_typed(file)) {
        text = typed_after(prompt);
    } else {
        text = file.empty() ? specs::decode_text(line_of_input()) : specs::read_text_file(file, longest_input);
    }
    text.resize(std::min(text.size(), text.find('\n')));
    if (text.empty()) {
        throw specs::Error(
            "This needs an engineer's password. Type it at the terminal, or give it on standard input or in the file "
            "named by --password-file.");
    }
    return text;
}

}  // namespace

std::vector<Option> with_engineer_options(std::vector<Option> options) {
    options.push_back({"--engineer", "NAME", "The engineer (default: the only one, or else the login name)"});
    options.push_back({"--password-file", "FILE", "Holds the engineer's password (default: ask, or standard input)"});
    return options;
}

Engineer sign_in(db::Database& database, const Arguments& arguments) {
    const std::vector<std::string> names = engineer_names(database);
    std::string name = arguments.text("--engineer");
    if (name.empty()) {
        name = names.size() == 1 ? names.front() : db::login_name();
    }
    const std::filesystem::path file = arguments.path("--password-file");
    if (names.empty()) {
        require_own_engineers(database);
        tell(fmt::format("This station has no engineer yet. The password given now makes the account of {}.", name));
        return Engineer::create_first(database, name, new_password(name, file));
    }
    return Engineer::sign_in(database, name, read_password(fmt::format("Password of {}: ", name), file));
}

std::string new_password(const std::string& name, const std::filesystem::path& file) {
    std::string password = read_password(fmt::format("New password of {}: ", name), file);
    if (is_typed(file) && typed_after("The same again: ") != password) {
        throw specs::Error("The two passwords differ. Nothing was changed.");
    }
    return password;
}

}  // namespace station::cli
