#include "station/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/rotating_file_sink.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <memory>

#include "db/origin.hpp"

namespace station {
namespace {

constexpr std::size_t file_bytes = 5'000'000;
constexpr std::size_t older_files = 3;

spdlog::logger& logger() {
    static spdlog::logger the_logger("lcdqc");
    return the_logger;
}

/// Under `sudo -E`, root has an operator's home folder, and would leave a log there that the operator cannot write.
bool is_root_in_anothers_folder(std::filesystem::path folder) {
    struct stat status {};
    while (stat(folder.c_str(), &status) != 0 && folder.has_relative_path()) {
        folder = folder.parent_path();
    }
    return geteuid() == 0 && status.st_uid != 0;
}

}  // namespace

void start_log(bool also_to_standard_error) {
    auto& sinks = logger().sinks();
    sinks.clear();
    if (also_to_standard_error) {
        sinks.push_back(std::make_shared<spdlog::sinks::stderr_sink_mt>());
    }
    try {
        if (const std::filesystem::path folder = db::state_folder(); !is_root_in_anothers_folder(folder)) {
            const std::string file = folder / "lcdqc.log";
            sinks.push_back(std::make_shared<spdlog::sinks::rotating_file_sink_mt>(file, file_bytes, older_files));
        }
    } catch (const std::exception& problem) {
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
