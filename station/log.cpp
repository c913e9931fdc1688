#include "station/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/rotating_file_sink.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <cstdlib>
#include <filesystem>
#include <memory>

namespace station {
namespace {

constexpr std::size_t file_bytes = 5'000'000;
constexpr std::size_t older_files = 3;

spdlog::logger& logger() {
    static spdlog::logger the_logger("lcdqc");
    return the_logger;
}

/// Empty for a user without a home.
std::filesystem::path state_folder() {
    const char* state = std::getenv("XDG_STATE_HOME");
    if (state != nullptr && state[0] == '/') {
        return state;
    }
    const char* home = std::getenv("HOME");
    return home != nullptr && home[0] == '/' ? std::filesystem::path(home) / ".local/state" : std::filesystem::path();
}

}  // namespace

void start_log(bool also_to_standard_error) {
    auto& sinks = logger().sinks();
    sinks.clear();
    if (also_to_standard_error) {
        sinks.push_back(std::make_shared<spdlog::sinks::stderr_sink_mt>());
    }
    try {
        if (const std::filesystem::path folder = state_folder(); !folder.empty()) {
            const std::string file = folder / "lcdqc/lcdqc.log";
            sinks.push_back(std::make_shared<spdlog::sinks::rotating_file_sink_mt>(file, file_bytes, older_files));
        }
    } catch (const spdlog::spdlog_ex& problem) {
        log_warning(problem.what());
    }
    logger().set_pattern("%Y-%m-%dT%H:%M:%S.%eZ %P %l: %v", spdlog::pattern_time_type::utc);
    logger().flush_on(spdlog::level::info);
    logger().set_error_handler([](const std::string&) {});  // a full disk is reported by the database
}

void log_info(std::string_view message) {
    logger().log(spdlog::level::info, spdlog::string_view_t(message.data(), message.size()));
}

void log_warning(std::string_view message) {
    logger().log(spdlog::level::warn, spdlog::string_view_t(message.data(), message.size()));
}

void log_error(std::string_view message) {
    logger().log(spdlog::level::err, spdlog::string_view_t(message.data(), message.size()));
}

}  // namespace station
