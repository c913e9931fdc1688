#include <algorithm>
#include <csignal>
#include <cstdio>
#include <exception>

#include "station/cli/answer.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/hints.hpp"
#include "station/cli/parser.hpp"
#include "station/cli/terminal.hpp"
#include "station/heap.hpp"
#include "station/log.hpp"

namespace station::cli {
namespace {

Answer error_answer(const std::string& message) {
    log_error(message);
    tell("lcdqc: " + message);
    return {"", {{"message", message}}, specs::Verdict::error};
}

/// A mistyped --db would otherwise look like lost records, or hide new ones.
class NewDatabaseNotice {
public:
    explicit NewDatabaseNotice(std::filesystem::path file) : file_(std::move(file)), was_there_(is_there()) {}
    NewDatabaseNotice(const NewDatabaseNotice&) = delete;
    NewDatabaseNotice& operator=(const NewDatabaseNotice&) = delete;

    ~NewDatabaseNotice() {
        if (!was_there_ && is_there()) {
            tell("lcdqc: There was no database at " + file_.string() + ", so a new one was started.");
        }
    }

private:
    bool is_there() const {
        std::error_code unreadable;
        return std::filesystem::exists(file_, unreadable);
    }

    std::filesystem::path file_;
    bool was_there_;
};

Answer answer_to(const std::vector<std::string>& words) {
    try {
        const std::vector<Command> commands = all_commands();
        const auto request = parse(commands, words);
        if (const auto* text = std::get_if<std::string>(&request)) {
            return {*text, {{"text", *text}}};
        }
        const auto& [command, arguments] = std::get<Invocation>(request);
        start_log(arguments.has("--verbose"));
        const NewDatabaseNotice notice(arguments.path("--db"));
        return command->run(arguments);
    } catch (const std::bad_alloc&) {
        return error_answer("The computer ran out of memory. Close other programs, or use smaller frames.");
    } catch (const std::exception& problem) {
        return error_answer(with_hints(problem));
    }
}

std::string printed(Answer& answer, bool as_json) {
    if (!as_json) {
        return answer.text + (answer.text.empty() || answer.text.ends_with('\n') ? "" : "\n");
    }
    if (answer.status != specs::Verdict::pass && answer.json.is_object()) {
        answer.json.emplace("verdict", std::string(specs::name_of(answer.status)));
    }
    // A file name need not be UTF-8, and must not cost the whole answer.
    return answer.json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

}  // namespace
}  // namespace station::cli

int main(int argc, char** argv) {
    using namespace station::cli;
    // A reader that goes away must not end the program while a module is powered.
    std::signal(SIGPIPE, SIG_IGN);
    station::tune_heap_for_images();

    const std::vector<std::string> words(argv + 1, argv + argc);
    Answer answer = answer_to(words);
    const std::string output = printed(answer, std::ranges::count(words, "--json") > 0);
    if ((std::fwrite(output.data(), 1, output.size(), stdout) != output.size() || std::fflush(stdout) != 0) &&
        errno != EPIPE) {
        tell("lcdqc: The answer could not be written to standard output. Is the disk full?");
        return static_cast<int>(specs::Verdict::error);
    }
    return static_cast<int>(answer.status);
}
