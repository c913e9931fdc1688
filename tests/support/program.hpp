// Runs the built program as a user would. Give the test target `add_dependencies(NAME_tests lcdqc)`.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "tests/support/scratch_folder.hpp"

namespace tests {

inline const std::string typed_password = "example password\n";

/// What a finished run left.
struct Run {
    int status = -1;  ///< 128 + the signal's number when a signal ended it
    std::string out;
    std::string err;

    nlohmann::json json() const;  ///< of `out`; throws unless that is exactly one document
};

/// A running program. If it still runs at the end of the scope, it is killed.
class Process {
public:
    /// `words[0]` is looked up in PATH. `environment` is laid over the test's own.
    Process(const std::vector<std::string>& words, const std::map<std::string, std::string>& environment,
            const std::string& input = "");
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    /// Waits until standard error holds `text`; false when the program ends first.
    bool wait_for_message(const std::string& text);
    void signal(int number) const;
    bool has_ended(bool block = false);
    Run wait();

private:
    ScratchFolder streams_;
    pid_t id_ = 0;
    int status_ = -1;
};

/// build/lcdqc for a user of its own, with an empty home folder, so the default database is a new one.
class Program {
public:
    Program();

    static std::filesystem::path path();

    Run run(const std::vector<std::string>& words, const std::string& input = "") const;
    Process start(const std::vector<std::string>& words, const std::string& input = "") const;

    /// Runs with --json, and throws unless the answer is one document whose verdict agrees with the exit status.
    nlohmann::json ask(std::vector<std::string> words, const std::string& input = "") const;

    ScratchFolder home;
    std::map<std::string, std::string> environment;
};

}  // namespace tests
